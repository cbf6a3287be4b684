-- A rough plane figure with dimensions.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local condition_of = require("kiku.sketch.condition")
local copy = require("kiku.sketch.copy")
local core = require("kiku.core").sketch
local diagnose = require("kiku.sketch.diagnosis")
local picture = require("kiku.sketch.picture")
local plan_of = require("kiku.sketch.plan")
local profile = require("kiku.sketch.profile")
local sensitivity_of = require("kiku.sketch.sensitivity")
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

---@alias kiku.SketchConstraint any[] A kind, its points and curves, and its value if it has one.
---@alias kiku.SketchPoints table<string|integer, number[]>

---@class kiku.SketchDescription
---@field points kiku.SketchPoints
---@field lines? table<string|integer, { from: string|integer, to: string|integer }>
---@field circles? table<string|integer, { centre: string|integer, radius: number }>
---@field arcs? table<string|integer, { centre: string|integer, from: string|integer, to: string|integer }>
---@field constraints? kiku.SketchConstraint[]

---@class kiku.Sketch
---@field private _handle userdata
local Sketch = class.with_handle("kiku.Sketch", function(self)
  local points, constraints, _, curves = core.size(self)
  local drawn = text.count(points, "point") .. (curves > 0 and ", " .. text.count(curves, "curve") or "")
  return ("sketch of %s and %s"):format(drawn, text.count(constraints, "constraint"))
end)

---@class kiku.SketchHierarchy : kiku.Order
local Hierarchy = require("kiku.rigidity.order")("kiku.SketchHierarchy", core.hierarchy, "constraint")

local UNCHANGED = {}
local FIELDS = text.word_set("points lines circles arcs constraints")

---Makes a sketch from a rough drawing and a list of constraints.
---@param description kiku.SketchDescription
---@param options? { tolerance?: number }
---@return kiku.Sketch?, string?, kiku.Detail?
local function new(description, options)
  check.keys(check.type(description, "table", "the sketch"), FIELDS, "field")
  local tolerance = check.options(options, { tolerance = "number" }).tolerance or 1e-8
  if tolerance < 1e-14 or tolerance > 0.1 then
    check.misuse("the option 'tolerance' must be from 1e-14 to 0.1, not %s", text.describe(tolerance))
  end
  return class.wrap(Sketch, copy.handle(description, tolerance))
end

---A copy of the points: the rough drawing at first, later the last solution.
---@return kiku.SketchPoints
function Sketch:points() return core.points(check.instance(self, Sketch)) end

---The radius of each circle, by its name.
---@return table<string|integer, number>
function Sketch:radii() return core.radii(check.instance(self, Sketch)) end

---The sketch as it now is, in the form that `kiku.sketch` takes.
---@return kiku.SketchDescription
function Sketch:description() return copy.description(check.instance(self, Sketch)) end

---A copy of the constraints, with their present values.
---@return kiku.SketchConstraint[]
function Sketch:constraints() return core.constraints(check.instance(self, Sketch)) end

---Appends a constraint, without solving, and returns its number.
---@param constraint kiku.SketchConstraint
---@return integer?, string?, kiku.Detail?
function Sketch:add(constraint) return core.add(check.instance(self, Sketch), constraint) end

---Takes out a constraint and returns it; those after it move down by one.
---@param number integer
---@return kiku.SketchConstraint?, string?, kiku.Detail?
function Sketch:remove(number) return core.remove(check.instance(self, Sketch), number) end

---Tells what freedom is left and which constraints are redundant, conflicting or impossible.
---@return kiku.SketchDiagnosis?, string?, kiku.Detail?
function Sketch:diagnose()
  local diagnosis, message, detail = diagnose(check.instance(self, Sketch))
  if not diagnosis then return nil, message, detail end
  return diagnosis
end

---The steps by which the figure can be drawn.
---@return kiku.SketchPlan?, string?, kiku.Detail?
function Sketch:plan() return plan_of(check.instance(self, Sketch)) end

---Which constraints rest on which, angles included.
---@return kiku.SketchHierarchy?, string?, kiku.Detail?
function Sketch:hierarchy() return class.wrap(Hierarchy, core.hierarchy.new(check.instance(self, Sketch))) end

---Moves the points as little as it takes to satisfy the constraints, and returns them.
---@return kiku.SketchPoints?, string?, kiku.Detail?
function Sketch:solve()
  return words.unless_unsolved(self, UNCHANGED, core.solve(check.instance(self, Sketch)))
end

---Changes one dimension, or all in a table from number to value, and solves on the same branch.
---@param number integer|table<integer, number|number[]>
---@param value? number|number[]
---@return kiku.SketchPoints?, string?, kiku.Detail?
function Sketch:set(number, value)
  check.instance(self, Sketch)
  local changes, numbers, values = number, { number }, { value }
  if type(number) == "table" then
    numbers = text.sorted_keys(changes)
    for i, key in ipairs(numbers) do
      values[i] = changes[key]
    end
  else
    changes = { [check.number(number, "the constraint's number")] = value }
  end
  return words.unless_unsolved(self, changes, core.set(self, numbers, values))
end

---Pulls a point as near to a goal as the constraints allow, and returns all the points.
---@param label string|integer
---@param goal number[]
---@return kiku.SketchPoints?, string?, kiku.Detail?
function Sketch:drag(label, goal)
  return words.unless_unsolved(self, UNCHANGED, core.drag(check.instance(self, Sketch), label, goal))
end

---Lists the solutions on all branches, up to `most` of them, with the sketch's own first.
---@param options? { most?: integer }
---@return kiku.SketchPoints[]?
---@return table[]|string|nil radii Those of each solution, if the sketch has circles; or else the message.
---@return kiku.Detail?
function Sketch:branches(options)
  check.instance(self, Sketch)
  local most = check.options(options, { most = "number" }).most or 64
  local poses, message, detail = words.unless_unsolved(self, UNCHANGED, core.branches(self, most))
  if not poses then return nil, message, detail end
  local branches, radii = {}, {}
  for i, pose in ipairs(poses) do
    branches[i], radii[i] = pose.points, pose.radii
  end
  if next(radii[1]) == nil then return branches end
  return branches, radii
end

---How fast each point moves with each dimension, with warnings near a special position.
---@param options? { margin?: number, dimensions?: integer[] }
---@return kiku.SketchSensitivity?, string?, kiku.Detail?
function Sketch:sensitivity(options) return sensitivity_of(check.instance(self, Sketch), options) end

---The factors whose vanishing makes a position of this sketch special.
---@return kiku.SketchCondition?, string?, kiku.Detail?
function Sketch:pure_condition() return condition_of(check.instance(self, Sketch)) end

---The numbers of the constraints of which any one could give way to a new constraint.
---@param constraint kiku.SketchConstraint
---@return integer[]?, string?, kiku.Detail?
function Sketch:replaceable(constraint)
  local constraints = check.instance(self, Sketch):constraints()
  local added = #constraints + 1
  constraints[added] = check.type(constraint, "table", "the constraint")
  local trial, message, detail = class.wrap(Sketch, copy.variant(self, nil, constraints))
  if not trial then return nil, message, detail end
  local found
  found, message, detail = core.circuits(trial)
  trial:close()
  if not found then return nil, message, detail end
  local members = {}
  for _, dependency in ipairs(found.dependencies) do
    local circuit = dependency.constraints
    for i = 1, circuit[#circuit] == added and #circuit - 1 or 0 do
      members[circuit[i]] = true
    end
  end
  return text.sorted_keys(members)
end

---Radii and distances, measured on the solution, that would take away all the freedom left.
---@return kiku.SketchConstraint[]?, string?, kiku.Detail?
function Sketch:completion()
  local found, message, detail =
    words.unless_unsolved(self, UNCHANGED, core.dimensions(check.instance(self, Sketch)))
  if not found then return nil, message, detail end
  return found.constraints
end

---A new sketch of the same figure, with lengths in place of angles, parallels and right angles.
---@return kiku.Sketch?, string?, kiku.Detail?
function Sketch:without_angles()
  local found, message, detail =
    words.unless_unsolved(self, UNCHANGED, core.dimensions(check.instance(self, Sketch), true))
  if not found then return nil, message, detail end
  return class.wrap(Sketch, copy.variant(self, found, found.constraints))
end

---A picture with the dimensions, in which the culprits and what can move are marked.
---@return string?, string?, kiku.Detail?
function Sketch:svg()
  local diagnosis, pose, detail = diagnose(check.instance(self, Sketch), true)
  if not diagnosis then return nil, pose, detail end
  return picture.svg(copy.description(self, pose), diagnosis)
end

---The description of the sketch at a solution.
---@param self kiku.Sketch
---@return kiku.SketchDescription?, string?, kiku.Detail?
local function solved(self)
  local pose, message, detail = words.unless_unsolved(self, UNCHANGED, core.solution(self))
  if not pose then return nil, message, detail end
  return copy.description(self, pose)
end

---The solved figure and its dimensions as the text of a DXF file.
---@return string?, string?, kiku.Detail?
function Sketch:dxf()
  local figure, message, detail = solved(check.instance(self, Sketch))
  if not figure then return nil, message, detail end
  return picture.dxf(figure)
end

---@param self kiku.Sketch
---@param without? (string|integer)[]
---@return table[]? strokes
---@return kiku.SketchDescription|string figure Or else the message.
---@return kiku.Detail?
local function closed_strokes(self, without)
  local figure, message, detail = solved(self)
  if not figure then return nil, message, detail end
  local strokes
  strokes, message, detail = profile.strokes(figure, without)
  return strokes, message or figure, detail
end

---The solved curves that form closed loops, as the strokes that a block of a solid takes.
---@param options? { without?: (string|integer)[] } Construction curves.
---@return table[]?, string?, kiku.Detail?
function Sketch:profile(options)
  check.instance(self, Sketch)
  local strokes, message, detail = closed_strokes(self, check.options(options, { without = "table" }).without)
  if not strokes then return nil, message, detail end
  return strokes
end

---The solid that the closed profiles sweep from z = 0 to z = length.
---@param length number
---@param options? { without?: (string|integer)[] }
---@return kiku.Solid?, string?, kiku.Detail?
function Sketch:extrude(length, options)
  check.instance(self, Sketch)
  if check.number(length, "the length") == 0 then check.misuse("the length must not be zero") end
  local strokes, message, detail = self:profile(options)
  if not strokes then return nil, message, detail end
  return profile.extruded(strokes, length)
end

---The solid that the closed profiles sweep about the line through two points.
---@param a string|integer
---@param b string|integer
---@param options? { without?: (string|integer)[], angle?: number }
---@return kiku.Solid?, string?, kiku.Detail?
function Sketch:revolve(a, b, options)
  local points = check.instance(self, Sketch):points()
  options = check.options(options, { without = "table", angle = "number" })
  if not points[a] then check.misuse("unknown point %s", text.describe(a)) end
  if not points[b] then check.misuse("unknown point %s", text.describe(b)) end
  if a == b then check.misuse("the axis runs from %s to itself", text.describe(a)) end
  local angle = check.positive(options.angle or 2 * math.pi, "the option 'angle'")
  local strokes, figure, detail = closed_strokes(self, options.without)
  if not strokes then return nil, figure, detail end
  return profile.revolved(strokes, figure.points[a], figure.points[b], angle)
end

---The constraints as a table, header first.
---@return (string|integer)[][]
function Sketch:rows()
  local rows = { { "number", "constraint" } }
  for i, constraint in ipairs(check.instance(self, Sketch):constraints()) do
    rows[i + 1] = { i, words.constraint(constraint) }
  end
  return rows
end

return { new = new }
