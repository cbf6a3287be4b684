-- A finished reconstruction, and the ways to show it.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").solid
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
---@field complete boolean False if time or effort ran out, so that a better solid may exist.
---@field cost number
---@field faults kiku.Fault[]
---@field repaired kiku.Drawing
---@field primitives kiku.Candidate[] The accepted candidates that are part of the solid.
---@field candidates kiku.Candidate[]
---@field views kiku.Views
---@field drawing kiku.Drawing
local Result = class.new("kiku.Result", summary.headline)

local KINDS = { "missing", "extra", "linetype" }
local COLOURS = { missing = svg.colours.accent, extra = svg.colours.bad, linetype = svg.colours.warning }

---A phantom is accepted on its lines, but the solid that fits has no face on it.
---@param candidate kiku.Candidate
---@param solid kiku.Solid
---@return boolean
local function is_part_of(candidate, solid)
  local hollow
  for _, surface in ipairs(candidate.surfaces) do
    if surface.shape ~= "plane" then
      hollow = core.face_on(solid, surface)
      if hollow == nil then return false end
    end
  end
  candidate.hollow = hollow
  return true
end

---The solid's own lines where the views stand, with the centre lines that were drawn.
---@param result kiku.Result
---@return kiku.Drawing?, string?, kiku.Detail?
local function repair(result)
  local wanted, strokes = {}, {}
  for _, fault in ipairs(result.faults) do
    wanted[fault.view] = true
  end
  for _, name in ipairs({ "front", "top", "side" }) do
    if wanted[name] or result.views.seen_from[name] then
      local lines, message, detail = core.lines(result.solid, name, result.views)
      if not lines then return nil, message, detail end
      local drawn
      drawn, message, detail = result.views:strokes(name, { sheet = true })
      if not drawn then return nil, message, detail end
      for _, line in ipairs(lines) do
        strokes[#strokes + 1] = line
      end
      for _, stroke in ipairs(drawn) do
        strokes[#strokes + 1] = stroke.linetype == "centre" and stroke or nil
      end
    end
  end
  return drawing.new(strokes, { units = result.solid.units })
end

---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@param solids kiku.Solids
---@param faults kiku.Fault[]
---@return kiku.Result?, string?, kiku.Detail?
function Result._new(views, candidates, solids, faults)
  local result = {
    solid = solids[1],
    alternatives = { (table.unpack or unpack)(solids, 2) },
    ambiguous = #solids > 1,
    complete = solids.complete,
    cost = solids.cost,
    faults = faults,
    primitives = {},
    candidates = candidates,
    views = views,
    drawing = views.drawing,
  }
  for _, candidate in ipairs(candidates) do
    if candidate.accepted and is_part_of(candidate, result.solid) then
      table.insert(result.primitives, candidate)
    end
  end
  local message, detail
  result.repaired, message, detail = repair(result)
  if not result.repaired then return nil, message, detail end
  return setmetatable(result, Result)
end

---@param result kiku.Result
---@return string
local function draw(result)
  attempt.need(result.solid:volume()) -- for the title
  local strokes, highlights, counts = {}, {}, {}
  for _, name in ipairs({ "front", "top", "side" }) do
    for _, stroke in ipairs(attempt.need(result.views:strokes(name, { sheet = true }))) do
      strokes[#strokes + 1] = stroke
    end
  end
  for i, fault in ipairs(result.faults) do
    highlights[i] = { stroke = fault.stroke, colour = COLOURS[fault.kind], title = tostring(fault) }
    counts[fault.kind] = (counts[fault.kind] or 0) + 1
  end
  local canvas = picture.canvas(strokes, highlights)
  for _, kind in ipairs(KINDS) do
    local words = kind == "linetype" and "wrong line type" or kind
    if counts[kind] then canvas:note(("%s: %d"):format(words, counts[kind]), COLOURS[kind]) end
  end
  return attempt.need(canvas:render(tostring(result)))
end

---A picture of the views with the faults in colour.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Result:svg() return attempt.run(draw, check.instance(self, Result)) end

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
