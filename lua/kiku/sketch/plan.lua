-- The order in which a sketch can be drawn.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").sketch
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

---@class kiku.SketchStep
---@field kind "start"|"point"|"direction"|"attach"|"together"
---@field part integer The rigid part that it adds to.
---@field points (string|integer)[] Those that it places.
---@field constraints integer[]
---@field uses integer[] Other parts that it leans on.
---@field constructible boolean With ruler and compass.
---@field curves? string[] For a point: "line" or "circle", twice.

---@class kiku.SketchPlan
---@field steps kiku.SketchStep[]
---@field loose integer[] Constraints that belong to no rigid part.
---@field dof integer
---@field constructible boolean
---@field grows_from_one_place boolean
local Plan

local CROSSINGS = { lineline = "two lines", circlecircle = "two circles" }

---@param step kiku.SketchStep
---@return string
local function instruction(step)
  local points, parts =
    words.list(step.points), (#step.uses > 1 and "parts " or "part ") .. words.list(step.uses)
  local using = #step.uses > 0 and ", using " .. parts or ""
  if step.kind == "start" then
    local first = #step.points > 0 and "with " .. points or step.part == 1 and "on the sheet"
    return ("start part %d %s"):format(step.part, first or "with a point of contact")
  elseif step.kind == "point" then
    local crossing = CROSSINGS[table.concat(step.curves)] or "a line and a circle"
    return ("place %s where %s meet%s"):format(
      #step.points > 0 and points or "a point of contact",
      crossing,
      using
    )
  elseif step.kind == "attach" then
    return ("attach %s to part %d"):format(parts, step.part)
  elseif step.kind == "direction" then
    return ("fix a direction in part %d"):format(step.part)
  end
  return ("solve %s together%s"):format(#step.points > 0 and "for " .. points or "for directions", using)
end

---@param step kiku.SketchStep
---@return string
local function method(step) return step.constructible and "ruler and compass" or "numerical" end

Plan = class.new("kiku.SketchPlan", function(self)
  local lines = {
    ("plan of %s, %s%s"):format(
      text.count(#self.steps, "step"),
      self.constructible and "all by ruler and compass" or "not all by ruler and compass",
      self.grows_from_one_place and ", growing from one place" or ""
    ),
  }
  for i = 1, math.min(#self.steps, 40) do
    local numbers = self.steps[i].constraints
    local basis = #numbers > 0 and " [" .. words.list(numbers) .. "]" or ""
    lines[i + 1] = ("%d. %s%s"):format(i, instruction(self.steps[i]), basis)
  end
  if #self.steps > 40 then lines[#lines + 1] = "..." end
  if #self.loose > 0 then
    lines[#lines + 1] = "then fit the loose parts [" .. words.list(self.loose) .. "]"
  end
  return table.concat(lines, "\n  ")
end)

---The steps as a table, header first.
---@return (string|integer)[][]
function Plan:rows()
  local rows = { { "step", "what to do", "constraints", "method" } }
  for i, step in ipairs(check.instance(self, Plan).steps) do
    rows[i + 1] = { i, instruction(step), words.list(step.constraints), method(step) }
  end
  return rows
end

---Whether a part that is more than a bar had to be drawn on its own.
---@param steps kiku.SketchStep[]
---@return boolean
local function has_side_work(steps)
  local sizes, larger = {}, 0
  for _, step in ipairs(steps) do
    local before = sizes[step.part] or 0
    sizes[step.part] = before + #step.points
    if before <= 2 and sizes[step.part] > 2 then larger = larger + 1 end
  end
  return larger > 1
end

---@param sketch kiku.Sketch
---@return kiku.SketchPlan?, string?, kiku.Detail?
return function(sketch)
  local plan, message, detail = core.plan(sketch)
  if not plan then return nil, message, detail end
  plan.constructible = true
  for _, step in ipairs(plan.steps) do
    plan.constructible = plan.constructible and step.constructible
  end
  plan.grows_from_one_place = plan.dof == 0 and plan.constructible and not has_side_work(plan.steps)
  return setmetatable(plan, Plan)
end
