-- Many linkages of one topology, scored from one plan.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local list = require("kiku.base.list")
local model = require("kiku.linkage.model")
local text = require("kiku.base.text")

local family = {}

local OPTIONS = { points = "table", vary = "table", inputs = "table", steps = "number" }
local FASTEST = 2 -- the level of AVX-512; the engine takes less where it must

---@alias kiku.Curves table<kiku.Label, { x: number[], y: number[] }>
---@alias kiku.Objective fun(curves: kiku.Curves, number: integer, transmission: number): number

---@class kiku.Family
---@field poses integer
---@field private _model kiku.linkage.Model
---@field private _traced kiku.Label[]
---@field private _varied integer[]
---@field private _vector_level? integer For specs and benchmarks.
local Family = class.with_handle(
  "kiku.Family",
  function(self)
    return ("family of linkages with %s to vary, over %s"):format(
      text.count(#self._varied, "point"),
      text.count(self.poses, "pose")
    )
  end
)

---The inputs of all poses in one list.
---@param drivers kiku.linkage.Driver[]
---@param options table
---@return number[]
local function read_inputs(drivers, options)
  local flat = {}
  if options.inputs and options.steps then check.misuse("give the option 'inputs' or 'steps', not both") end
  if not options.inputs then
    if #drivers > 1 or not drivers[1].link then
      check.misuse("the option 'inputs' is needed, unless one angle drives")
    end
    local steps = check.integer(options.steps or 64, 1, 1000000, "the option 'steps'")
    for i = 1, steps do
      flat[i] = 2 * math.pi * (i - 1) / steps
    end
    return flat
  end
  list.read(options.inputs, "the option 'inputs'", "input", function(input, what)
    for _, value in ipairs(model.inputs(drivers, input, what)) do
      flat[#flat + 1] = value
    end
  end)
  if #flat == 0 then check.misuse("the option 'inputs' must not be empty") end
  return flat
end

---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param options any
---@return kiku.Family?, string?, kiku.Detail?
function family.new(m, drivers, options)
  options = check.options(options, OPTIONS)
  local traced = model.points(m, options.points or m.labels, 1, "the option 'points'")
  local varied = model.points(m, options.vary or m.labels, 1, "the option 'vary'")
  local inputs = read_inputs(drivers, options)
  local poses = math.floor(#inputs / #drivers)
  if not options.inputs then inputs.closing = 2 * math.pi end
  local self, message, detail = class.wrap(Family, core.family(m, drivers, traced, varied, inputs))
  if not self then return nil, message, detail end
  self.poses, self._model, self._traced, self._varied = poses, m, model.labels(m, traced), varied
  return self
end

---The design of the linkage that the family was made from: x and y of each point that varies.
---@return number[]
function Family:design()
  local m, design = check.instance(self, Family)._model, {}
  for i, point in ipairs(self._varied) do
    design[2 * i - 1], design[2 * i] = m.points[point][1], m.points[point][2]
  end
  return design
end

---The assembled pose of a design, as `kiku.linkage` takes it.
---@param design number[]
---@return table<kiku.Label, number[]>
function Family:points(design)
  local m = check.instance(self, Family)._model
  if #check.type(design, "table", "the design") ~= 2 * #self._varied then
    check.misuse("the design must have %d numbers, not %d", 2 * #self._varied, #design)
  end
  local points = model.pose(m)
  for i, point in ipairs(self._varied) do
    points[m.labels[point]] = model.vector({ design[2 * i - 1], design[2 * i] }, "a point of the design")
  end
  return points
end

---Scores each design by a function, or by its squared misses of a path. One that locks scores `math.huge`.
---@param designs number[][]
---@param objective kiku.Objective|number[][]
---@param options? { transmission?: number } A design with a smaller angle scores `math.huge` too.
---@return number[]? scores
---@return string? message
---@return kiku.Detail? detail
function Family:scores(designs, objective, options)
  check.instance(self, Family)
  local least = check.options(options, { transmission = "number" }).transmission or 0
  if least < 0 or least > math.pi / 2 then
    check.misuse("the option 'transmission' must be from 0 to pi/2")
  end
  local curves, columns = {}, {}
  if type(objective) == "function" then
    for i, label in ipairs(self._traced) do
      columns[2 * i - 1], columns[2 * i] = {}, {}
      curves[label] = { x = columns[2 * i - 1], y = columns[2 * i] }
    end
  elseif type(objective) ~= "table" or #objective ~= self.poses then
    check.misuse("the objective must be a function or a path of %s", text.count(self.poses, "point"))
  elseif #self._traced > 1 then
    check.misuse("a path is for one point, but the family traces %d", #self._traced)
  end
  return core.scores(self, designs, objective, least, self._vector_level or FASTEST, curves, columns)
end

return family
