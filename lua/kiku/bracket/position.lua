-- A pure condition at given coordinates: which factors vanish, and how near the others are.
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").bracket
local culprit = require("kiku.bracket.culprit")
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

local need = attempt.need

local position = {}

---@alias kiku.Places table A point for each vertex, or the two ends of each bar between bodies.

---@class kiku.Reading
---@field factor kiku.Factor
---@field vanishes boolean
---@field nearness? number From 0 to 1.

---@param factor kiku.Factor
---@param places kiku.Places
---@param tolerance? number
---@param measure boolean Whether the nearness is wanted even where the answer is exact.
---@return kiku.Reading?, string?, kiku.Detail?
local function read(factor, places, tolerance, measure)
  local dim, bars = factor._source.dim, factor._source.bars
  local zero, message, detail = core.is_zero_at(factor, places, dim, bars)
  if zero == nil then return nil, message, detail end
  if zero == true then return { factor = factor, vanishes = true, nearness = 0.0 } end
  if not zero and not measure then return { factor = factor, vanishes = false } end
  local nearness, usual, failure = core.nearness(factor, places, dim, bars)
  if not nearness then return nil, usual, failure end
  local vanishes = zero == "inexact" and nearness <= (tolerance or usual)
  return { factor = factor, vanishes = vanishes, nearness = nearness }
end

---@param condition kiku.Condition
---@param places kiku.Places
---@param options? table
---@param measure boolean
---@return kiku.Reading[]?, string?, kiku.Detail?
local function read_all(condition, places, options, measure)
  check.type(places, "table", condition._source.bars and "the bars" or "the points")
  local tolerance = check.options(options, { tolerance = "number" }).tolerance
  if tolerance then check.positive(tolerance, "the option 'tolerance'") end
  local readings = {}
  for i, factor in ipairs(condition.factors) do
    local reading, message, detail = read(factor, places, tolerance, measure)
    if not reading then return nil, message, detail end
    readings[i] = reading
  end
  return readings
end

---@param readings kiku.Reading[]
---@return kiku.Factor[]
local function vanishing_among(readings)
  local factors = {}
  for _, reading in ipairs(readings) do
    if reading.vanishes then factors[#factors + 1] = reading.factor end
  end
  return factors
end

---@param condition kiku.Condition
---@param places kiku.Places
---@param options? table
---@return kiku.Factor[]?, string?, kiku.Detail?
function position.vanishing(condition, places, options)
  local readings, message, detail = read_all(condition, places, options, false)
  if not readings then return nil, message, detail end
  return vanishing_among(readings)
end

---@param found kiku.Position
---@return string[]
local function verdicts(found)
  local lines = {}
  for i, factor in ipairs(found.vanishing) do
    lines[i] = "special: " .. need(factor:meaning())
  end
  if found.special then return lines end
  if not found.nearest then return { "the condition has no factor" } end
  local nearness = text.number(found.nearest.nearness, 3)
  return { ("rigid, at %s from where %s"):format(nearness, (need(found.nearest.factor:meaning()))) }
end

---@class kiku.Position
---@field special boolean Whether any factor vanishes.
---@field vanishing kiku.Factor[]
---@field readings kiku.Reading[] One for each factor, in order.
---@field nearest? kiku.Reading
---@field framework kiku.Framework|kiku.BodyFramework The graph at these places.
local Position = class.new("kiku.Position", function(found)
  for _, reading in ipairs(found.readings) do
    if base.is_closed(reading.factor) then return "kiku.Position (closed)" end
  end
  local lines, message = attempt.run(verdicts, found)
  return lines and table.concat(lines, "\n") or check.misuse("%s", message)
end)

---A table of the factors with their nearness.
---@return (string|number)[][]
function Position:rows()
  check.instance(self, Position)
  return attempt.run(function()
    local rows = { { "factor", "vanishes", "nearness", "zero where" } }
    for i, reading in ipairs(self.readings) do
      local factor = reading.factor
      rows[i + 1] =
        { tostring(factor), reading.vanishes and "yes" or "no", reading.nearness, (need(factor:meaning())) }
    end
    return rows
  end)
end

---A picture of the framework that marks the vanishing factors, or else the nearest one.
---@return string
function Position:svg()
  check.instance(self, Position)
  return attempt.run(function() return culprit.draw(self, verdicts(self)) end)
end
strict.arity(Position)

---@param condition kiku.Condition
---@param places kiku.Places
---@param options? table
---@return kiku.Position?, string?, kiku.Detail?
function position.new(condition, places, options)
  local readings, message, detail = read_all(condition, places, options, true)
  if not readings then return nil, message, detail end
  local found = { readings = readings, vanishing = vanishing_among(readings) }
  found.framework, message, detail = condition._source.graph:at(places)
  if not found.framework then return nil, message, detail end
  found.special = #found.vanishing > 0
  for _, reading in ipairs(readings) do
    if not found.nearest or reading.nearness < found.nearest.nearness then found.nearest = reading end
  end
  return setmetatable(found, Position)
end

return position
