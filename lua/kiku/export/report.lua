-- A reconstruction as one HTML page that needs no other file.
local attempt = require("kiku.base.attempt")
local summary = require("kiku.export.summary")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")
local viewer = require("kiku.export.viewer")

local MOST_ALTERNATIVES, MOST_REJECTED = 4, 500

local HEAD = [[
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: $ink; background: $paper; max-width: 1200px;
  margin: 0 auto; padding: 12px 24px 48px; }
h1 { font-size: 24px; margin: 12px 0 0; overflow-wrap: anywhere; }
h2 { font-size: 17px; margin: 24px 0 8px; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); gap: 0 24px; }
figure { margin: 0; border: 1px solid #d9dee4; border-radius: 6px; padding: 8px; }
figure svg, canvas { display: block; width: 100%; max-width: 580px; height: auto; margin: auto; }
canvas { cursor: grab; touch-action: none; }
figcaption { font-size: 13px; color: #52606d; margin-top: 6px; }
.warning { border-left: 4px solid $warning; background: #fff7e8; padding: 6px 12px; margin: 8px 0; }
ol { columns: 30em; column-gap: 48px; }
details { border-bottom: 1px solid #e4e7eb; }
summary { cursor: pointer; padding: 5px 0; }
summary b { display: inline-block; width: 11em; }
summary span { display: inline-block; min-width: 14em; }
meter { width: 8em; margin-right: 10px; }
table { border-collapse: collapse; margin: 4px 0 12px 18px; font-size: 14px; }
th, td { text-align: left; vertical-align: top; padding: 1px 22px 1px 0; }
</style>
]]

---@param name string
---@param content string|number Plain text.
---@param attributes? kiku.svg.Style
---@return string
local function tag(name, content, attributes)
  local words = type(content) == "number" and text.number(content, 6) or content
  return svg.element(name, attributes or {}, text.xml(words))
end

---@param name string
---@param parts string[] Markup.
---@param attributes? kiku.svg.Style
---@return string
local function group(name, parts, attributes)
  return svg.element(name, attributes or {}, table.concat(parts, "\n"))
end

---@generic T
---@param list T[]
---@param markup fun(item: T, i: integer): string
---@return string[]
local function each(list, markup)
  local parts = {}
  for i, item in ipairs(list) do
    attempt.pace(i)
    parts[i] = markup(item, i)
  end
  return parts
end

---@param rows (string|number)[][] The header first.
---@return string
local function table_of(rows)
  local lines = each(rows, function(row, i)
    return "<tr>" .. table.concat(each(row, function(cell) return tag(i == 1 and "th" or "td", cell) end))
  end)
  return group("table", lines)
end

---@param candidate kiku.Candidate
---@return string
local function candidate_details(candidate)
  local rows = candidate:rows()
  table.insert(rows[1], "expected on the sheet")
  for i, item in ipairs(candidate.evidence) do
    table.insert(rows[i + 1], summary.stroke(item.stroke))
  end
  local score = ("%s of %s points, threshold %s"):format(
    text.number(candidate.possibility, 4),
    text.number(candidate.full, 4),
    text.number(candidate.threshold, 4)
  )
  local place = ("radius %s along %s at %s"):format(
    text.number(candidate.radius, 6),
    type(candidate.axis) == "table" and text.point(candidate.axis, 4) or candidate.axis,
    text.point(candidate.centre)
  )
  local meter = {
    value = candidate.possibility,
    max = candidate.full,
    low = candidate.threshold,
    optimum = candidate.full,
  }
  local line = {
    tag("b", candidate.kind),
    tag("meter", "", meter),
    tag("span", score),
    text.xml(
      place .. (candidate.inferred and ", inferred" or "") .. (candidate.overruled and ", overruled" or "")
    ),
  }
  return group("details", { group("summary", line), table_of(rows) })
end

---@param candidates kiku.Candidate[]
---@param accepted boolean
---@return string
local function candidates_section(candidates, accepted)
  local parts, count = {}, 0
  for _, candidate in ipairs(candidates) do
    if candidate.accepted == accepted then
      count = count + 1
      attempt.pace(32 * count)
      if accepted or count <= MOST_REJECTED then parts[count] = candidate_details(candidate) end
    end
  end
  if count > #parts then parts[#parts + 1] = tag("p", ("and %d more"):format(count - #parts)) end
  table.insert(
    parts,
    1,
    tag("h2", ("%s candidates: %d"):format(accepted and "Accepted" or "Rejected", count))
  )
  return group("section", parts)
end

---@param faults table[]
---@return string
local function faults_section(faults)
  local items = each(faults, function(fault) return tag("li", summary.fault(fault)) end)
  local body = faults[1] and group("ol", items) or tag("p", "The drawing agrees with the solid.")
  return group("section", { tag("h2", ("Faults: %d"):format(#faults)), body })
end

---@param sizes kiku.Sizes
---@return string
local function dimensions_section(sizes)
  local rows = sizes:rows()
  local parts = { tag("h2", "Dimensions: " .. tostring(sizes):match("[^\n]*")) }
  if rows[2] then
    parts[2], parts[3] = group("figure", { attempt.need(sizes:svg()) }), table_of(rows)
  end
  return group("section", parts)
end

---@param result kiku.Result
---@return string
local function assumptions_section(result)
  local items = each(result.assumptions, function(it) return tag("li", summary.assumption(it)) end)
  local scale = ("Scale %s, from: %s."):format(summary.ratio(result.views.scale), result.views.scale_source)
  return group(
    "section",
    { tag("h2", ("Assumptions: %d"):format(#items)), tag("p", scale), group("ul", items) }
  )
end

---The drawing, the solid, and the first of the other solids that fit.
---@param result kiku.Result
---@return string markup
local function figures(result)
  local picture = attempt.need(result:svg())
  local parts = { group("section", { tag("h2", "Drawing"), group("figure", { picture }) }) }
  local others = result.alternatives or {}
  for i = 0, math.min(#others, MOST_ALTERNATIVES) do
    local heading = i == 0 and "Solid" or ("Alternative %d of %d"):format(i, #others)
    parts[#parts + 1] = group("section", { tag("h2", heading), viewer.figure(others[i] or result.solid) })
  end
  return group("div", parts, { class = "figures" })
end

---@param result kiku.Result
---@param title string
---@return string
local function page(result, title)
  local pictures = figures(result)
  local warnings = each(
    summary.warnings(result),
    function(line) return tag("p", line, { class = "warning" }) end
  )
  return table.concat({
    (HEAD:gsub("%$(%a+)", svg.colours)),
    tag("title", title),
    tag("h1", title),
    tag("p", summary.headline(result)),
    table.concat(warnings, "\n"),
    pictures,
    faults_section(result.faults),
    assumptions_section(result),
    dimensions_section(attempt.need(result:dimensioning())),
    candidates_section(result.candidates, true),
    candidates_section(result.candidates, false),
    svg.element("script", {}, viewer.script),
    "</html>\n",
  }, "\n")
end

---@param result kiku.Result
---@param title? string
---@return string? page
---@return string? message
---@return kiku.Detail? detail
return function(result, title) return attempt.run(page, result, title or "Reconstruction") end
