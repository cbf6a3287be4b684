-- What a sketch's constraints leave free, and how they depend on each other.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").sketch
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

---@class kiku.SketchDiagnosis
---@field status "conflicting"|"impossible"|"loose"|"special"|"redundant"|"sound" The first that applies.
---@field dof integer The freedom of shape that is left.
---@field moving (string|integer)[]
---@field free_radii (string|integer)[] The circles and arcs whose radius can change.
---@field redundant integer[][] Circuits that can be satisfied.
---@field conflicting integer[][] Circuits that cannot, each with what it is given.
---@field special integer[][] Circuits that exist only at the solution.
---@field dependencies { constraints: integer[], given: integer[], consistent: boolean }[]
---@field impossible? { step: integer, constraints: integer[] }
---@field wording table<integer, string> Each constraint that is named above, in words.
local Diagnosis

---@param self kiku.SketchDiagnosis
---@return string[][] findings Each a heading and its subjects.
local function findings(self)
  local rows = {}
  local function add(heading, numbers, given)
    local function wording(i) return self.wording[i] end
    local premise = given and #given > 0 and ", given " .. words.constraints(given, wording) or ""
    rows[#rows + 1] = { heading, words.constraints(numbers, wording) .. premise }
  end
  for _, dependency in ipairs(self.dependencies) do
    add(dependency.consistent and "redundant" or "conflicting", dependency.constraints, dependency.given)
  end
  if self.impossible then
    add(("impossible at step %d"):format(self.impossible.step), self.impossible.constraints)
  end
  for _, circuit in ipairs(self.special) do
    add("special position", circuit)
  end
  if #self.moving > 0 then rows[#rows + 1] = { "moving", words.list(self.moving) } end
  if #self.free_radii > 0 then rows[#rows + 1] = { "free radii", words.list(self.free_radii) } end
  return rows
end

---@param self kiku.SketchDiagnosis
---@return string
local function summary(self)
  return ("%s, %s"):format(self.status, text.count(self.dof, "degree of freedom", "degrees of freedom"))
end

Diagnosis = class.new("kiku.SketchDiagnosis", function(self)
  local rows = findings(self)
  local lines = words.list(rows, function(row) return row[1] .. ": " .. row[2] end, "\n  ")
  return "sketch: " .. summary(self) .. (#rows > 0 and "\n  " .. lines or "")
end)

---The findings as a table, header first.
---@return string[][]
function Diagnosis:rows()
  local rows = findings(check.instance(self, Diagnosis))
  table.insert(rows, 1, { "status", summary(self) })
  table.insert(rows, 1, { "finding", "concerns" })
  return rows
end

---@param self kiku.SketchDiagnosis
---@return string
local function status_of(self)
  return #self.conflicting > 0 and "conflicting"
    or self.impossible and "impossible"
    or self.dof > 0 and "loose"
    or #self.special > 0 and "special"
    or #self.redundant > 0 and "redundant"
    or "sound"
end

---@param sketch kiku.Sketch
---@param with_pose? boolean
---@return kiku.SketchDiagnosis?
---@return kiku.SketchPose|string pose The solution, or the drawing if there is none; or else the message.
---@return kiku.Detail?
local function diagnose(sketch, with_pose)
  local report, message, detail = core.diagnose(sketch, with_pose)
  if not report then return nil, message, detail end
  local self =
    { dof = report.dof, moving = report.moving, free_radii = report.free_radii, special = report.special }
  self.dependencies, self.redundant, self.conflicting, self.wording = report.dependencies, {}, {}, {}
  local function name(numbers)
    for _, i in ipairs(numbers) do
      self.wording[i] = self.wording[i] or words.constraint(core.constraint(sketch, i))
    end
  end
  for _, dependency in ipairs(self.dependencies) do
    if dependency.consistent then
      table.insert(self.redundant, dependency.constraints)
    else
      table.insert(self.conflicting, words.at_odds(dependency))
    end
    name(dependency.constraints)
    name(dependency.given)
  end
  for _, circuit in ipairs(self.special) do
    name(circuit)
  end
  if report.step and #self.conflicting == 0 then
    self.impossible = { step = report.step, constraints = report.constraints }
    name(report.constraints)
  end
  self.status = status_of(self)
  return setmetatable(self, Diagnosis), report
end

return diagnose
