-- Constraints and failures in words.
local check = require("kiku.base.check")
local core = require("kiku.core").sketch
local text = require("kiku.base.text")

local words = {}

local MOST_LISTED = 12

---@param radians number
---@return string
function words.degrees(radians) return text.number(math.deg(radians), 6) .. "°" end

local FORMS = {
  distance = "distance %s-%s = %s",
  angle = "angle from %s-%s to %s-%s = %s",
  parallel = "%s-%s parallel to %s-%s",
  perpendicular = "%s-%s perpendicular to %s-%s",
  offset = "offset of %s from %s-%s = %s",
  gap = "gap from %s-%s to %s-%s = %s",
  on_line = "%s on the line %s-%s",
  equal = "%s-%s as long as %s-%s",
  fixed = "%s fixed at %s",
  horizontal = "%s-%s horizontal",
  vertical = "%s-%s vertical",
  coincident = "%s coincident with %s",
  dx = "dx from %s to %s = %s",
  dy = "dy from %s to %s = %s",
  symmetric = "%s and %s symmetric about %s-%s",
  midpoint = "%s midway between %s and %s",
  radius = "radius of %s = %s",
  diameter = "diameter of %s = %s",
  equal_radius = "%s and %s of equal radius",
  on_circle = "%s on the circle of %s",
  sweep = "sweep of %s = %s",
  tangent = "%s-%s tangent to %s",
  tangent_circles = "%s tangent to %s, %s",
  smooth = "%s of %s joined smoothly to %s of %s",
  smooth_on = "%s of %s tangent on %s",
  smooth_at = "at %s, %s tangent to %s",
  normal = "%s of %s joined squarely to %s of %s",
  normal_on = "%s of %s square on %s",
  normal_at = "at %s, %s square to %s",
  angle_at = "angle at %s from %s to %s = %s",
}

---@param value number
---@return string
local function length(value) return text.number(value, 6) end

local VALUES = { angle = words.degrees, sweep = words.degrees, angle_at = words.degrees, fixed = text.point }
for kind in pairs(text.word_set("distance offset gap dx dy radius diameter")) do
  VALUES[kind] = length
end

---The value of a constraint, if it has one.
---@param constraint kiku.SketchConstraint
---@return string?
function words.value(constraint)
  local write = VALUES[constraint[1]]
  return write and write(constraint[#constraint])
end

---@param constraint kiku.SketchConstraint
---@return string
function words.constraint(constraint)
  local value, place = words.value(constraint), 1
  return (
    FORMS[constraint[1]]:gsub("%%s", function()
      place = place + 1
      return place == #constraint and value or text.label(constraint[place])
    end)
  )
end

---A list that is cut short where it is long.
---@param items any[]
---@param describe? fun(item: any): string By default the items are labels or numbers.
---@param separator? string
---@return string
function words.list(items, describe, separator)
  local parts = {}
  for i = 1, math.min(#items, MOST_LISTED) do
    parts[i] = (describe or text.label)(items[i])
  end
  if #items > MOST_LISTED then parts[#parts + 1] = ("and %d more"):format(#items - MOST_LISTED) end
  return table.concat(parts, separator or ", ")
end

---@param numbers integer[]
---@param wording fun(number: integer): string
---@return string
function words.constraints(numbers, wording)
  return words.list(numbers, function(i) return ("%d (%s)"):format(i, wording(i)) end)
end

---A conflicting circuit together with what it is given, ascending.
---@param dependency { constraints: integer[], given: integer[] }
---@return integer[]
function words.at_odds(dependency)
  local all = {}
  for _, list in ipairs({ dependency.constraints, dependency.given }) do
    for _, number in ipairs(list) do
      all[#all + 1] = number
    end
  end
  table.sort(all)
  return all
end

---Turns the engine's report of an unsolved sketch into a failure; passes any other results on.
---@param sketch kiku.Sketch
---@param changes table<integer, any> Values that were tried in place of the sketch's own.
---@param result any
---@param ... any
---@return any ...
function words.unless_unsolved(sketch, changes, result, ...)
  if result ~= false then return result, ... end
  local report = ...
  local detail = { step = report.step, constraints = report.constraints }
  detail.points, detail.radii = report.points, report.radii
  local code, form = "impossible", "no figure satisfies these constraints, at step %d: %s"
  if report.points then
    code, form = "branch", "only another branch satisfies these constraints, at step %d: %s"
  end
  for _, dependency in ipairs(report.dependencies) do
    if not dependency.consistent and code ~= "conflict" then
      code, form = "conflict", "these constraints conflict, at step %d: %s"
      detail.constraints = words.at_odds(dependency)
    end
  end
  local culprits = words.constraints(detail.constraints, function(i)
    local constraint = assert(core.constraint(sketch, i))
    constraint[#constraint] = changes[i] or constraint[#constraint]
    return words.constraint(constraint)
  end)
  return check.failure(code, form:format(detail.step, culprits), detail)
end

return words
