-- Scenes, updates and refusals in words.
local text = require("kiku.base.text")

local words = {}

local MOST_LISTED = 8
local PHRASES = {
  on = "on",
  parallel = "parallel to",
  perpendicular = "perpendicular to",
  distance = "at the distance %s from",
  angle = "at the angle %s to",
}
local REASONS = {
  cycle = { "would make its target follow itself", ", through " },
  conflict = { "cannot be met", " together with " },
  degenerate = { "would leave a constraint with a degenerate source", ", among it and " },
}

---@param counts table<string, integer> By kind of node.
---@return string
function words.scene(counts)
  local shapes = counts.segment + counts.ray + counts.line + counts.plane + counts.polygon
  return ("scene of %s, %s and %s"):format(
    text.count(counts.point, "point"),
    text.count(shapes, "other shape"),
    text.count(counts.constraint, "constraint")
  )
end

---@param constraint kiku.SceneConstraint
---@return string
function words.constraint(constraint)
  local phrase = PHRASES[constraint.relation]:format(constraint.value and text.number(constraint.value, 6))
  return ("%s %s %s"):format(text.describe(constraint.target), phrase, text.describe(constraint.source))
end

---@param numbers integer[]
---@param name fun(number: integer): string
---@return string
local function constraints(numbers, name)
  return (#numbers == 1 and "constraint " or "constraints ") .. text.some(numbers, MOST_LISTED, name)
end

---@param code string
---@param refused kiku.SceneConstraint
---@param involved integer[]
---@param look_up fun(number: integer): kiku.SceneConstraint?
---@return string
function words.refusal(code, refused, involved, look_up)
  local message = words.constraint(refused) .. " " .. REASONS[code][1]
  if #involved == 0 then return message end
  local function name(number)
    local constraint = look_up(number)
    return text.label(number) .. (constraint and " (" .. words.constraint(constraint) .. ")" or "")
  end
  return message .. REASONS[code][2] .. constraints(involved, name)
end

---@param update kiku.SceneUpdate
---@return string
function words.update(update)
  local parts = { text.count(update.moved, "point") .. " moved" }
  if #update.degenerate > 0 then
    parts[#parts + 1] = "degenerate source in " .. constraints(update.degenerate, text.label)
  end
  if #update.unmet > 0 then parts[#parts + 1] = "cannot meet " .. constraints(update.unmet, text.label) end
  return table.concat(parts, "; ")
end

return words
