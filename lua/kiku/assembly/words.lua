-- Joints, diagnoses and reduction steps in words.
local text = require("kiku.base.text")

local words = {}

local LINE = "the line through {point} along {axis}"
local PHRASES = {
  fixed = "cannot move",
  prismatic = "slides along {axis}",
  revolute = "turns about " .. LINE,
  screw = "screws about " .. LINE .. ", advancing {pitch} per radian",
  planar_translation = "slides in any direction across {axis}, without turning",
  cylindrical = "turns about and slides along " .. LINE,
  translation = "slides in any direction, without turning",
  planar = "slides in any direction across {axis} and turns about any line along it",
  spherical = "turns in any way about {point}",
  translating_screw = "slides in any direction across {axis} and screws about any line along it, "
    .. "advancing {pitch} per radian",
  schoenflies = "slides in any direction and turns about any line along {axis}",
  free = "moves freely",
  universal = "turns about {axis} and about {cross_axis}, both through {point}",
}
local FREEDOM_PHRASES =
  { translation = PHRASES.prismatic, rotation = PHRASES.revolute, screw = PHRASES.screw }

---@param phrase string
---@param geometry kiku.Joint|kiku.Freedom
---@return string
local function fill(phrase, geometry)
  return (
    phrase:gsub("{([%a_]+)}", function(field)
      local value = geometry[field]
      return type(value) == "table" and text.point(value, 4) or text.number(value, 4)
    end)
  )
end

---@param freedom kiku.Freedom
---@return string
function words.freedom(freedom) return fill(FREEDOM_PHRASES[freedom.kind], freedom) end

---A universal joint's axes turn as it moves, but its words stay true.
---@param joint kiku.Joint
---@return boolean
function words.is_fleeting(joint) return joint.instantaneous and joint.kind ~= "universal" end

---@param joint kiku.Joint
---@return string
function words.joint(joint)
  local caveat = words.is_fleeting(joint) and " (only at this pose)" or ""
  if PHRASES[joint.kind] then return fill(PHRASES[joint.kind], joint) .. caveat end
  local phrases = {}
  for i, freedom in ipairs(joint:freedoms()) do
    phrases[i] = words.freedom(freedom)
  end
  return table.concat(phrases, "; ") .. caveat
end

local MOST_LISTED = 12

---@param noun string
---@param plural string
---@param labels (string|integer)[]
---@return string
local function named(noun, plural, labels)
  return (#labels == 1 and noun or plural) .. " " .. text.some(labels, MOST_LISTED)
end

---@param diagnosis kiku.AssemblyDiagnosis
---@return string
function words.summary(diagnosis)
  return ("mobility %d, %s, %s"):format(
    diagnosis.mobility,
    text.count(diagnosis.loops, "loop"),
    text.count(diagnosis.redundant, "redundant constraint")
  ) .. (diagnosis.pieces > 1 and (", in %d separate pieces"):format(diagnosis.pieces) or "")
end

---@param diagnosis kiku.AssemblyDiagnosis
---@return string
function words.diagnosis(diagnosis)
  local lines = { words.summary(diagnosis) }
  for i, place in ipairs(diagnosis.places) do
    if i > MOST_LISTED then
      lines[i + 1] = "  and " .. text.count(#diagnosis.places - MOST_LISTED, "more place")
      break
    end
    lines[i + 1] = ("  %d among %s"):format(place.count, named("joint", "joints", place.joints))
  end
  return table.concat(lines, "\n")
end

---@param step kiku.ReductionStep
---@return string
function words.step(step)
  local joints, removed = named("joint", "joints", step.joints), named("body", "bodies", step.removed)
  local ends = text.labels(step.bodies, " and ")
  if step.rule == "implied" then return ("implied: %s restricts %s no further"):format(joints, ends) end
  if step.rule == "merge" then
    return ("merge: %s becomes part of %s, without %s"):format(removed, ends, joints)
  end
  if step.rule == "drop" then
    return "drop: " .. removed .. (#step.joints > 0 and ", with " .. joints or "")
  end
  local through = #step.removed > 0 and " through " .. removed or ""
  local result = ("joint %d, %s, between %s"):format(step.number, step.joint.kind, ends)
  return ("%s: %s%s make %s"):format(step.rule, joints, through, result)
end

return words
