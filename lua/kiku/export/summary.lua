-- A reconstruction as plain data and in words, for the command and the report.
local text = require("kiku.base.text")

local summary = {}

local FAULT_WORDS = { missing = "missing", extra = "extra", linetype = "wrong line type of" }
local SCALE_SOURCES = { none = "since the sheet states none", option = "as given" }

---@param stroke kiku.Stroke
---@return string
function summary.stroke(stroke)
  local name = stroke.shape or "stroke"
  if stroke.centre and stroke.radius then
    return ("%s of radius %s about %s"):format(name, text.number(stroke.radius, 6), text.point(stroke.centre))
  end
  if stroke.centre then return ("%s about %s"):format(name, text.point(stroke.centre)) end
  local points = stroke.points or { stroke.from, stroke.to }
  return ("%s from %s to %s"):format(name, text.point(points[1]), text.point(points[#points]))
end

---@param fault table
---@return string
function summary.fault(fault)
  if fault.kind == "dimension" then
    local words = "%s view: the dimension %s measures %s, along the %s"
    return words:format(
      fault.view,
      text.describe(fault.text),
      text.number(fault.length, 6),
      summary.stroke(fault.stroke)
    )
  end
  local words = ("%s view: %s %s"):format(fault.view, FAULT_WORDS[fault.kind], summary.stroke(fault.stroke))
  return fault.kind == "linetype" and ("%s: it should be %s"):format(words, fault.stroke.linetype) or words
end

---@param assumption { text: string, count: integer? }
---@return string
function summary.assumption(assumption)
  return assumption.count and ("%s (%s)"):format(assumption.text, text.count(assumption.count, "time"))
    or assumption.text
end

---@param scale number Drawn length over true length.
---@return string ratio Such as "1:2".
function summary.ratio(scale)
  return scale < 1 and "1:" .. text.number(1 / scale, 4) or text.number(scale, 4) .. ":1"
end

---@param views kiku.Views
---@return string
function summary.scale(views)
  local source = SCALE_SOURCES[views.scale_source] or "by the " .. tostring(views.scale_source)
  return ("scale %s, %s; %s angle"):format(summary.ratio(views.scale), source, views.angle)
end

---All reasons to doubt the solid, other than faults.
---@param result kiku.Result
---@return string[]
function summary.warnings(result)
  local lines = {}
  for i, warning in ipairs(result.views.warnings) do
    lines[i] = warning
  end
  for _, doubt in ipairs(result.doubts) do
    lines[#lines + 1] = doubt
  end
  if result.alternatives[1] then
    lines[#lines + 1] = "the drawing is ambiguous: another solid fits it as well"
  end
  if result.complete == false then
    lines[#lines + 1] = "the search was cut short: this is the best solid found so far"
  end
  return lines
end

---@param result kiku.Result
---@return table
function summary.data(result)
  local primitives, faults, unmodelled, number_of = {}, {}, {}, {}
  for i, it in ipairs(result.primitives) do
    primitives[i] = { kind = it.kind, possibility = it.possibility, full = it.full, threshold = it.threshold }
  end
  for i, fault in ipairs(result.faults) do
    faults[i] = { kind = fault.kind, view = fault.view, stroke = fault.stroke }
    number_of[fault] = i
  end
  for i, face in ipairs(result.unmodelled) do
    unmodelled[i] = { text = face.text, views = face.views, faults = {} }
    for k, fault in ipairs(face.faults) do
      unmodelled[i].faults[k] = number_of[fault]
    end
  end
  return {
    volume = result.solid:volume(),
    size = result.solid:size(),
    units = result.solid.units,
    primitives = primitives,
    faults = faults,
    unmodelled = unmodelled,
    warnings = result.views.warnings,
    angle = result.views.angle,
    scale = result.views.scale,
    scale_source = result.views.scale_source,
    assumptions = result.assumptions,
    doubts = result.doubts,
    sure = result.sure,
    ambiguous = result.ambiguous == true,
    complete = result.complete ~= false,
  }
end

---@param result kiku.Result
---@return string
function summary.headline(result)
  local primitives, faults = text.count(#result.primitives, "primitive"), text.count(#result.faults, "fault")
  local lacks = result.unmodelled[1] and ", " .. text.count(#result.unmodelled, "face") .. " not modelled"
    or ""
  return ("%s; %s, %s%s"):format(tostring(result.solid), primitives, faults, lacks)
end

return summary
