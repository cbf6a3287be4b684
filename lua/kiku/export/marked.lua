-- A result's views as a picture, with each fault in colour and numbered. Numbers take the first free
-- place on rings round the middle of their stroke. It runs inside `attempt.run`.
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local flatten = require("kiku.core").drawing.flatten
local picture = require("kiku.drawing.picture")
local summary = require("kiku.export.summary")
local svg = require("kiku.base.svg")

local marked = {}

local KINDS = { "missing", "extra", "linetype", "dimension" }
local WORDS = { linetype = "wrong line type", dimension = "wrong dimension" }
marked.colours = {
  missing = svg.colours.accent,
  extra = svg.colours.bad,
  linetype = svg.colours.warning,
  dimension = "#8e44ad",
}

local BADGE = 10 -- pixels: the radius of a number's disc
local RINGS, PLACES = 3, 8 -- past the last ring, numbers may cover one another
local FINENESS = 0.02 -- of a stroke's size: enough to find its middle

---@param stroke kiku.Stroke
---@return number[]
local function middle_of(stroke)
  local points = attempt.need(flatten(stroke, FINENESS))
  local a, b = points[math.floor((#points + 1) / 2)], points[math.floor(#points / 2) + 1]
  return { (a[1] + b[1]) / 2, (a[2] + b[2]) / 2 }
end

---@param canvas kiku.svg.Canvas
---@param taken table<string, boolean> The squares, a radius wide, in which a disc would touch another.
---@return number x, number y
local function free_place(canvas, taken, x, y)
  local function square(at_x, at_y) return math.floor(at_x / BADGE) .. " " .. math.floor(at_y / BADGE) end
  for i = 0, RINGS * PLACES - 1 do
    local reach, angle = 2 * BADGE * (1 + math.floor(i / PLACES)), (i - 1) * 2 * math.pi / PLACES
    local at_x, at_y = x + reach * math.cos(angle), y + reach * math.sin(angle)
    local is_inside = math.min(at_x, at_y, canvas.width - at_x, canvas.height - at_y) > BADGE
    if is_inside and not taken[square(at_x, at_y)] then
      for k = 0, 24 do
        taken[square(at_x + BADGE * (k % 5 - 2), at_y + BADGE * (math.floor(k / 5) - 2))] = true
      end
      return at_x, at_y
    end
  end
  return x, y
end

---@param canvas kiku.svg.Canvas
---@param faults kiku.Fault[]
---@param is_linked boolean
local function number_faults(canvas, faults, is_linked)
  local taken = {}
  for i, fault in ipairs(faults) do
    local from_x, from_y = canvas:pixel(middle_of(fault.stroke))
    local x, y = free_place(canvas, taken, from_x, from_y)
    local label = { x = x, y = y + 4, fill = svg.colours.paper, stroke = "none", ["text-anchor"] = "middle" }
    label["font-size"] = i < 100 and 12 or 9
    local badge = svg.element("line", { x1 = from_x, y1 = from_y, x2 = x, y2 = y, ["stroke-width"] = 1 })
      .. svg.element("circle", { cx = x, cy = y, r = BADGE })
      .. svg.element("text", label, ("%d"):format(i))
    local holder =
      { fill = marked.colours[fault.kind], stroke = marked.colours[fault.kind], title = summary.fault(fault) }
    if is_linked then
      holder.id, holder.href, holder["data-lights"] = "mark-" .. i, "#fault-" .. i, "glow-" .. i
    end
    canvas:add(svg.element(is_linked and "a" or "g", holder, badge))
  end
end

---Strokes that the page shows on demand.
---@param canvas kiku.svg.Canvas
---@param id string
---@param items { stroke: kiku.Stroke, found?: boolean }[]
---@param colour? string By default it tells whether the stroke was found.
local function add_glow(canvas, id, items, colour)
  canvas:add(('<g class="glow" id="%s">'):format(id))
  for _, item in ipairs(items) do
    local style =
      { stroke = colour or item.found and svg.colours.good or svg.colours.bad, ["stroke-width"] = 8 }
    style["stroke-dasharray"] = (colour or item.found) and "none" or "1 12"
    picture.stroke(canvas, item.stroke, style)
  end
  canvas:add("</g>")
end

---@param result kiku.Result
---@param shown? kiku.Candidate[] For the report: links the numbers, and holds these candidates' strokes.
---@return string
function marked.svg(result, shown)
  attempt.need(result.solid:volume()) -- for the title
  local highlights, counts = {}, {}
  for i, fault in ipairs(result.faults) do
    highlights[i] =
      { stroke = fault.stroke, colour = marked.colours[fault.kind], title = summary.fault(fault) }
    counts[fault.kind] = (counts[fault.kind] or 0) + 1
  end
  local canvas = picture.canvas(Views._on_sheet(result.views), highlights)
  for i, candidate in ipairs(shown or {}) do
    add_glow(canvas, "evidence-" .. i, candidate.evidence)
  end
  for i, fault in ipairs(shown and result.faults or {}) do
    add_glow(canvas, "glow-" .. i, { fault }, marked.colours[fault.kind])
  end
  for i, face in ipairs(shown and result.unmodelled or {}) do
    add_glow(canvas, "unmodelled-" .. i, face.faults, svg.colours.warning)
  end
  number_faults(canvas, result.faults, shown ~= nil)
  for _, kind in ipairs(KINDS) do
    if counts[kind] then
      canvas:note(("%s: %d"):format(WORDS[kind] or kind, counts[kind]), marked.colours[kind])
    end
  end
  return attempt.need(canvas:render(summary.headline(result)))
end

return marked
