-- The description of a sketch, and new sketches made from it.
local core = require("kiku.core").sketch

local copy = {}

---@class kiku.SketchPose
---@field points kiku.SketchPoints
---@field radii? table<string|integer, number> Of the circles.

---@param sketch kiku.Sketch
---@param pose? kiku.SketchPose By default the sketch's own.
---@return kiku.SketchDescription
function copy.description(sketch, pose)
  local lines, circles, arcs = core.curves(sketch)
  for name, circle in pairs(circles) do
    circle.radius = pose and pose.radii and pose.radii[name] or circle.radius
  end
  local points = pose and pose.points or core.points(sketch)
  return {
    points = points,
    lines = lines,
    circles = circles,
    arcs = arcs,
    constraints = core.constraints(sketch),
  }
end

---@param description kiku.SketchDescription
---@param tolerance number
---@return userdata?, string?, kiku.Detail?
function copy.handle(description, tolerance)
  local d = description
  return core.new(
    d.points,
    d.lines,
    d.circles,
    d.arcs,
    d.constraints == nil and {} or d.constraints,
    tolerance
  )
end

---The handle of a sketch like this one, perhaps in another pose or with other constraints.
---@param sketch kiku.Sketch
---@param pose? kiku.SketchPose
---@param constraints? kiku.SketchConstraint[]
---@return userdata?, string?, kiku.Detail?
function copy.variant(sketch, pose, constraints)
  local description, _, _, tolerance = copy.description(sketch, pose), core.size(sketch)
  description.constraints = constraints or description.constraints
  return copy.handle(description, tolerance)
end

return copy
