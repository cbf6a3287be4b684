-- A finished reconstruction, and the ways to show it.
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local dimensioning_of = require("kiku.reconstruction.dimensioning")
local drawing = require("kiku.drawing").drawing
local file = require("kiku.base.file")
local picture = require("kiku.drawing.picture")
local report = require("kiku.export.report")
local summary = require("kiku.export.summary")
local svg = require("kiku.base.svg")

---@class kiku.Result
---@field solid kiku.Solid
---@field alternatives kiku.Solid[] Other solids that fit as well, best first.
---@field ambiguous boolean
---@field sure boolean Nothing is in doubt.
---@field doubts string[] Why the solid may be wrong, faults aside.
---@field assumptions { habit: string, text: string, count: integer? }[]
---@field complete boolean False if time or effort ran out, so that a better solid may exist.
---@field cost number
---@field faults kiku.Fault[]
---@field repaired kiku.Drawing
---@field primitives kiku.Candidate[] The accepted candidates that are part of the solid.
---@field candidates kiku.Candidate[]
---@field views kiku.Views
---@field drawing kiku.Drawing
local Result = class.new("kiku.Result", summary.headline)

local KINDS = { "missing", "extra", "linetype", "dimension" }
local WORDS = { linetype = "wrong line type", dimension = "wrong dimension" }
local COLOURS = {
  missing = svg.colours.accent,
  extra = svg.colours.bad,
  linetype = svg.colours.warning,
  dimension = "#8e44ad",
}
local MUCH_UNEXPLAINED = 0.25 -- of the views' strokes

---A phantom is accepted on its lines, but the solid that fits has no face on it.
---@param candidate kiku.Candidate
---@param solid kiku.Solid
---@return boolean
local function is_part_of(candidate, solid)
  local hollow
  for _, surface in ipairs(candidate.surfaces) do
    if surface.shape ~= "plane" then
      hollow = core.solid.face_on(solid, surface)
      if hollow == nil then return false end
    end
  end
  candidate.hollow = hollow
  return true
end

---The solid's own lines where the views stand, with their centre lines and hatching.
---@param result kiku.Result
---@return kiku.Drawing
local function repair(result)
  local views, wanted, strokes = result.views, {}, {}
  for _, view in ipairs(views.list) do
    wanted[#wanted + 1] = view.number
  end
  for _, fault in ipairs(result.faults) do
    if not views.seen_from[fault.view] then wanted[#wanted + 1] = fault.view end
  end
  for _, view in ipairs(wanted) do
    for _, line in ipairs(attempt.need(core.search.expected(views, result.solid, view))) do
      strokes[#strokes + 1] = line
    end
  end
  for _, stroke in ipairs(Views._on_sheet(views)) do
    if stroke.linetype == "centre" or stroke.layer == "hatch" then strokes[#strokes + 1] = stroke end
  end
  return attempt.need(drawing.new(strokes, { units = result.solid.units }))
end

---@param views kiku.Views
---@param solids kiku.Solids
---@param faults kiku.Fault[]
---@return string[]
local function doubts_of(views, solids, faults)
  local doubts, strokes, extra = {}, 0, 0
  for i, doubt in ipairs(views.doubts) do
    doubts[i] = doubt
  end
  for _, doubt in ipairs(solids.doubts or {}) do
    doubts[#doubts + 1] = doubt
  end
  if solids.pieces > 1 then
    doubts[#doubts + 1] = ("the solid is in %d pieces, or has closed voids"):format(solids.pieces)
  end
  for _, fault in ipairs(faults) do
    extra = extra + (fault.kind == "extra" and 1 or 0)
  end
  for _, view in ipairs(extra > 0 and views.list or {}) do
    strokes = strokes + #attempt.need(views:strokes(view.name))
  end
  if extra > MUCH_UNEXPLAINED * strokes then
    doubts[#doubts + 1] = "the solid leaves much of the views unexplained"
  end
  for _, figure in ipairs(views.set_aside) do
    if figure.kind == "section" then
      doubts[#doubts + 1] = "a section could not be placed, and the solid may lack what it shows"
      break
    end
  end
  return doubts
end

---@return kiku.Result
local function gather(views, candidates, solids, faults)
  local result = {
    solid = solids[1],
    alternatives = { (table.unpack or unpack)(solids, 2) },
    doubts = doubts_of(views, solids, faults),
    assumptions = {},
    complete = solids.complete,
    cost = solids.cost,
    faults = faults,
    primitives = {},
    candidates = candidates,
    views = views,
    drawing = views.drawing,
  }
  result.ambiguous = #solids > 1 or #result.doubts > (views.drawing.units_guessed and 1 or 0)
  result.sure = #solids == 1 and #result.doubts == 0 and result.complete
  for _, list in ipairs({ views.assumptions, solids.assumptions }) do
    for _, assumption in ipairs(list) do
      table.insert(result.assumptions, assumption)
    end
  end
  for _, candidate in ipairs(candidates) do
    if candidate.accepted and is_part_of(candidate, result.solid) then
      table.insert(result.primitives, candidate)
    end
  end
  result.repaired = repair(result)
  return setmetatable(result, Result)
end

---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@param solids kiku.Solids
---@param faults kiku.Fault[]
---@return kiku.Result?, string?, kiku.Detail?
function Result._new(views, candidates, solids, faults)
  return attempt.run(gather, views, candidates, solids, faults)
end

---@param result kiku.Result
---@return string
local function draw(result)
  attempt.need(result.solid:volume()) -- for the title
  local highlights, counts = {}, {}
  for i, fault in ipairs(result.faults) do
    highlights[i] = { stroke = fault.stroke, colour = COLOURS[fault.kind], title = tostring(fault) }
    counts[fault.kind] = (counts[fault.kind] or 0) + 1
  end
  local canvas = picture.canvas(Views._on_sheet(result.views), highlights)
  for _, kind in ipairs(KINDS) do
    if counts[kind] then canvas:note(("%s: %d"):format(WORDS[kind] or kind, counts[kind]), COLOURS[kind]) end
  end
  return attempt.need(canvas:render(tostring(result)))
end

---A picture of the views with the faults in colour.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Result:svg() return attempt.run(draw, check.instance(self, Result)) end

---Which sizes of the part no dimension gives, and which dimensions are one too many.
---@return kiku.Sizes? sizes
---@return string? message
---@return kiku.Detail? detail
function Result:dimensioning() return attempt.run(dimensioning_of, check.instance(self, Result)) end

---A table of the faults.
---@return string[][]
function Result:rows()
  local rows = { { "fault", "view", "line" } }
  for i, fault in ipairs(check.instance(self, Result).faults) do
    rows[i + 1] = { fault.kind, fault.view, summary.stroke(fault.stroke) }
  end
  return rows
end

---A self-contained page with the drawing, its faults, the candidates, and the solid to turn.
---@param options? { title?: string }
---@return string? page
---@return string? message
---@return kiku.Detail? detail
function Result:html(options)
  return report(check.instance(self, Result), check.options(options, { title = "string" }).title)
end

---Writes the report (.html), the picture of the faults (.svg) or the repaired drawing (.dxf).
---@param path string
---@return true? written
---@return string? message
---@return kiku.Detail? detail
function Result:write(path)
  check.instance(self, Result)
  local format = file.format(path, { "html", "svg", "dxf" })
  if format == "dxf" then return self.repaired:write(path) end
  return file.write(path, Result[format](self))
end

return Result
