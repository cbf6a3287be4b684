-- A rough plane figure with dimensions.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").sketch
local diagnose = require("kiku.sketch.diagnosis")
local picture = require("kiku.sketch.picture")
local plan_of = require("kiku.sketch.plan")
local sensitivity_of = require("kiku.sketch.sensitivity")
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

---@alias kiku.SketchConstraint any[] A kind, its points, and its value if it has one.
---@alias kiku.SketchPoints table<string|integer, number[]>

---@class kiku.Sketch
---@field private _handle userdata
local Sketch = class.with_handle("kiku.Sketch", function(self)
  local points, constraints = core.size(self)
  return ("sketch of %s and %s"):format(text.count(points, "point"), text.count(constraints, "constraint"))
end)

---@class kiku.SketchHierarchy : kiku.Order
local Hierarchy = require("kiku.rigidity.order")("kiku.SketchHierarchy", core.hierarchy, "constraint")

local UNCHANGED = {}

---Makes a sketch from a rough drawing and a list of constraints.
---@param description { points: kiku.SketchPoints, constraints?: kiku.SketchConstraint[] }
---@param options? { tolerance?: number }
---@return kiku.Sketch?, string?, kiku.Detail?
local function new(description, options)
  check.keys(check.type(description, "table", "the sketch"), { points = true, constraints = true }, "field")
  local tolerance = check.options(options, { tolerance = "number" }).tolerance or 1e-8
  if tolerance < 1e-14 or tolerance > 0.1 then
    check.misuse("the option 'tolerance' must be from 1e-14 to 0.1, not %s", text.describe(tolerance))
  end
  local constraints = description.constraints == nil and {} or description.constraints
  return class.wrap(Sketch, core.new(description.points, constraints, tolerance))
end

---A sketch like this one with other constraints, and perhaps other points.
---@param self kiku.Sketch
---@param constraints kiku.SketchConstraint[]
---@param points? kiku.SketchPoints
---@return kiku.Sketch?, string?, kiku.Detail?
local function variant(self, constraints, points)
  local _, _, tolerance = core.size(self)
  return class.wrap(Sketch, core.new(points or core.points(self), constraints, tolerance))
end

---A copy of the points: the rough drawing at first, later the last solution.
---@return kiku.SketchPoints
function Sketch:points() return core.points(check.instance(self, Sketch)) end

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
---@return kiku.SketchPoints[]?, string?, kiku.Detail?
function Sketch:branches(options)
  check.instance(self, Sketch)
  local most = check.options(options, { most = "number" }).most or 64
  return words.unless_unsolved(self, UNCHANGED, core.branches(self, most))
end

---How fast each point moves with each dimension, with warnings near a special position.
---@param options? { margin?: number, dimensions?: integer[] }
---@return kiku.SketchSensitivity?, string?, kiku.Detail?
function Sketch:sensitivity(options) return sensitivity_of(check.instance(self, Sketch), options) end

---The numbers of the constraints of which any one could give way to a new constraint.
---@param constraint kiku.SketchConstraint
---@return integer[]?, string?, kiku.Detail?
function Sketch:replaceable(constraint)
  local constraints = check.instance(self, Sketch):constraints()
  local added = #constraints + 1
  constraints[added] = check.type(constraint, "table", "the constraint")
  local trial, message, detail = variant(self, constraints)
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

---Distance constraints, measured on the solution, that would take away all the freedom left.
---@return kiku.SketchConstraint[]?, string?, kiku.Detail?
function Sketch:completion()
  local bars, message, detail =
    words.unless_unsolved(self, UNCHANGED, core.bars(check.instance(self, Sketch)))
  if not bars then return nil, message, detail end
  return bars
end

local ANGLES = { angle = true, parallel = true, perpendicular = true }

---A new sketch of the same figure, with distances in place of angles, parallels and right angles.
---@return kiku.Sketch?, string?, kiku.Detail?
function Sketch:without_angles()
  local bars, points, detail =
    words.unless_unsolved(self, UNCHANGED, core.bars(check.instance(self, Sketch), true))
  if not bars then return nil, points, detail end
  local constraints = {}
  for _, list in ipairs({ self:constraints(), bars }) do
    for _, constraint in ipairs(list) do
      if not ANGLES[constraint[1]] then constraints[#constraints + 1] = constraint end
    end
  end
  return variant(self, constraints, points)
end

---A picture with the dimensions, in which the culprits and the moving points are marked.
---@return string?, string?, kiku.Detail?
function Sketch:svg()
  local diagnosis, points, detail = diagnose(check.instance(self, Sketch), true)
  if not diagnosis then return nil, points, detail end
  return picture.svg(points, self:constraints(), diagnosis)
end

---The solved figure and its dimensions as the text of a DXF file.
---@return string?, string?, kiku.Detail?
function Sketch:dxf()
  local solutions, message, detail = check.instance(self, Sketch):branches({ most = 1 })
  if not solutions then return nil, message, detail end
  return picture.dxf(solutions[1], self:constraints())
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
