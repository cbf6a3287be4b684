-- A reconstruction as one HTML page that needs no other file.
local attempt = require("kiku.base.attempt")
local marked = require("kiku.export.marked")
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
body { font: 15px/1.5 system-ui, sans-serif; color: $ink; background: $paper; max-width: 1400px;
  margin: 0 auto; padding: 12px 24px 48px; }
h1 { font-size: 24px; margin: 12px 0 0; overflow-wrap: anywhere; }
h2 { font-size: 17px; margin: 24px 0 8px; }
main { display: grid; grid-template-columns: 1fr 1fr; gap: 0 28px; align-items: start; }
main > * { min-width: 0; }
.sheet { position: sticky; top: 0; background: $paper; z-index: 1; }
.sheet svg { max-width: none; max-height: calc(100vh - 130px); }
@media (max-width: 800px) { main { display: block; } .sheet svg { max-height: 36vh; } .sheet h2 { margin: 0; } }
.glow { visibility: hidden; opacity: 0.5; pointer-events: none; }
.glow.lit { visibility: visible; }
.faults { list-style: none; padding: 0; }
.faults li { padding: 2px 4px; border-radius: 4px; scroll-margin-top: 60vh; }
.faults a { display: inline-block; min-width: 1.5em; border-radius: 1em; color: $paper; text-align: center;
  text-decoration: none; }
li.lit, details.lit > summary { background: #eef2f7; }
figure { margin: 0; border: 1px solid #d9dee4; border-radius: 6px; padding: 8px; }
figure svg, canvas { display: block; width: 100%; max-width: 460px; height: auto; margin: auto; }
canvas { cursor: grab; touch-action: none; }
figcaption { font-size: 13px; color: #52606d; margin-top: 6px; }
.warning { border-left: 4px solid $warning; background: #fff7e8; padding: 6px 12px; margin: 8px 0; }
details { border-bottom: 1px solid #e4e7eb; }
summary { cursor: pointer; padding: 5px 0; }
summary b { display: inline-block; min-width: 6em; }
summary small { display: block; margin-left: 1.2em; color: #52606d; }
meter { width: 8em; margin-right: 10px; }
table { border-collapse: collapse; margin: 4px 0 12px 18px; font-size: 14px; }
th, td { text-align: left; vertical-align: top; padding: 1px 22px 1px 0; }
</style>
]]

-- An element with `data-lights` lights up the one of that id, while it is pointed at, open or linked to.
local LIGHTS = [[
const switches = [...document.querySelectorAll("[data-lights]")];
let pointed = null;
function light() {
  const isOn = (it) => it === pointed || it.open || location.hash === "#" + it.id;
  const lit = new Set(switches.filter(isOn).map((it) => it.dataset.lights));
  for (const it of switches) {
    for (const part of [it, document.getElementById(it.dataset.lights)])
      part.classList.toggle("lit", lit.has(it.dataset.lights));
  }
}
for (const kind of ["pointerover", "focusin"]) {
  document.addEventListener(kind, (event) => {
    const before = pointed;
    pointed = event.target.closest("[data-lights]");
    if (pointed !== before) light();
  });
}
document.addEventListener("toggle", light, true);
window.addEventListener("hashchange", light);
light();
]]
local HINT = "Point at a fault or a candidate to light it up. Of a candidate's strokes, those that are drawn"
  .. " turn green, and those that are absent are dotted red."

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
local function score_of(candidate)
  if candidate.by_hand then return "made by hand" end
  local needs = candidate.threshold == math.huge and "never accepted"
    or candidate.threshold == -math.huge and "always accepted"
    or "threshold " .. text.number(candidate.threshold, 4)
  return ("score %s of %s, %s"):format(
    text.number(candidate.possibility, 4),
    text.number(candidate.full, 4),
    needs
  )
end

---@param candidate kiku.Candidate
---@param number integer Its place among those that are shown.
---@param is_phantom boolean
---@return string
local function candidate_details(candidate, number, is_phantom)
  local rows = candidate:rows()
  rows[1] = { "view", "stroke", "score", "drawn", "expected on the sheet" }
  for i, item in ipairs(candidate.evidence) do
    table.insert(rows[i + 1], summary.stroke(item.stroke))
  end
  local low = math.min(math.max(candidate.threshold, 0), candidate.full)
  local remarks = { candidate:_place() }
  remarks[#remarks + 1] = candidate.inferred and "inferred" or nil
  remarks[#remarks + 1] = candidate.overruled and "overruled" or nil
  remarks[#remarks + 1] = is_phantom and "no face of the solid" or nil
  local line = {
    tag("b", candidate.kind),
    tag(
      "meter",
      "",
      { value = candidate.possibility, max = candidate.full, low = low, optimum = candidate.full }
    ),
    text.xml(score_of(candidate)),
    tag("small", table.concat(remarks, ", ")),
  }
  return group(
    "details",
    { group("summary", line), table_of(rows) },
    { ["data-lights"] = "evidence-" .. number }
  )
end

---@param result kiku.Result
---@param accepted boolean
---@param shown kiku.Candidate[] Gains those that the section lists.
---@return string
local function candidates_section(result, accepted, shown)
  local parts, count, is_primitive = {}, 0, {}
  for _, primitive in ipairs(result.primitives) do
    is_primitive[primitive] = true
  end
  for _, candidate in ipairs(result.candidates) do
    if (not not candidate.accepted) == accepted then
      count = count + 1
      attempt.pace(32 * count)
      if accepted or count <= MOST_REJECTED then
        shown[#shown + 1] = candidate
        parts[count] = candidate_details(candidate, #shown, accepted and not is_primitive[candidate])
      end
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

---@param faults kiku.Fault[]
---@return string
local function faults_section(faults)
  local items = each(faults, function(fault, i)
    local number = tag("a", i, { href = "#mark-" .. i, style = "background: " .. marked.colours[fault.kind] })
    return group(
      "li",
      { number, text.xml(summary.fault(fault)) },
      { id = "fault-" .. i, ["data-lights"] = "glow-" .. i }
    )
  end)
  local body = faults[1] and group("ol", items, { class = "faults" })
    or tag("p", "The drawing agrees with the solid.")
  return group("section", { tag("h2", ("Faults: %d"):format(#faults)), body })
end

---@param faces kiku.Unmodelled[]
---@return string
local function unmodelled_section(faces)
  if not faces[1] then return "" end
  local items = each(
    faces,
    function(face, i) return tag("li", face.text, { ["data-lights"] = "unmodelled-" .. i }) end
  )
  return group("section", { tag("h2", ("Faces not modelled: %d"):format(#faces)), group("ul", items) })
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
  table.insert(items, 1, tag("li", summary.scale(result.views)))
  return group("section", { tag("h2", "Assumptions"), group("ul", items) })
end

---The solid, and the first of the others that fit.
---@param result kiku.Result
---@return string markup
local function solids_section(result)
  local parts, others = {}, result.alternatives
  for i = 0, math.min(#others, MOST_ALTERNATIVES) do
    local heading = i == 0 and "Solid" or ("Alternative %d of %d"):format(i, #others)
    parts[#parts + 1] = tag("h2", heading) .. viewer.figure(others[i] or result.solid)
  end
  return group("section", parts)
end

---@param result kiku.Result
---@param title string
---@return string
local function page(result, title)
  local shown = {}
  local findings = group("div", {
    solids_section(result),
    unmodelled_section(result.unmodelled),
    faults_section(result.faults),
    assumptions_section(result),
    candidates_section(result, true, shown),
    candidates_section(result, false, shown),
    dimensions_section(attempt.need(result:dimensioning())),
  })
  local figure = group("figure", { marked.svg(result, shown), tag("figcaption", HINT) })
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
    group("main", { group("section", { tag("h2", "Drawing"), figure }, { class = "sheet" }), findings }),
    svg.element("script", {}, viewer.script .. LIGHTS),
    "</html>\n",
  }, "\n")
end

---@param result kiku.Result
---@param title? string
---@return string? page
---@return string? message
---@return kiku.Detail? detail
return function(result, title) return attempt.run(page, result, title or "Reconstruction") end
