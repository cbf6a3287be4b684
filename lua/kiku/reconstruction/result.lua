-- A finished reconstruction, and the ways to show it.
local Candidate = require("kiku.recognition.candidate")
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local costs = require("kiku.reconstruction.costs")
local dimensioning_of = require("kiku.reconstruction.dimensioning")
local drawing = require("kiku.drawing").drawing
local file = require("kiku.base.file")
local find_faults = require("kiku.reconstruction.faults")
local find_unmodelled = require("kiku.reconstruction.unmodelled")
local marked = require("kiku.export.marked")
local report = require("kiku.export.report")
local summary = require("kiku.export.summary")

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
---@field unmodelled kiku.Unmodelled[] The faces that kiku cannot model. Each is also a doubt.
---@field repaired kiku.Drawing
---@field primitives kiku.Candidate[] The accepted candidates that are part of the solid.
---@field candidates kiku.Candidate[]
---@field views kiku.Views
---@field drawing kiku.Drawing
local Result = class.new("kiku.Result", summary.headline)

local MUCH_UNEXPLAINED = 0.25 -- of the views' strokes

---False for a phantom: a candidate that was accepted on its lines, but is no face of the solid.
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
    if not views.seen_from[fault.view] and not fault.view:find("^auxiliary") then
      wanted[#wanted + 1] = fault.view
    end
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
  if (solids.pieces or 1) > 1 then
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

---@param faults kiku.Fault[]
---@return number cost By the default costs, for solids that no search has priced.
local function cost_of(faults)
  local sum, defaults = 0, costs.defaults()
  for _, fault in ipairs(faults) do
    sum = sum + (defaults[fault.kind] or 0)
  end
  return sum
end

---@param views kiku.Views
---@param given table[] Candidates, of which some may be made by hand.
---@param solids kiku.Solids|kiku.Solid[]
---@return kiku.Result
local function gather(views, given, solids)
  local faults, candidates = attempt.need(find_faults(views, solids[1])), { complete = given.complete }
  for i, candidate in ipairs(given) do
    candidates[i] = Candidate._from(candidate, "candidate " .. i)
    candidates[i].overruled = Candidate._is_overruled(candidates[i])
  end
  local result = {
    solid = solids[1],
    alternatives = { (table.unpack or unpack)(solids, 2) },
    doubts = doubts_of(views, solids, faults),
    assumptions = {},
    complete = solids.complete ~= false,
    cost = solids.cost or cost_of(faults),
    faults = faults,
    unmodelled = find_unmodelled(views, faults, candidates, solids.complete ~= false),
    primitives = {},
    candidates = candidates,
    views = views,
    drawing = views.drawing,
  }
  for i, face in ipairs(result.unmodelled) do
    table.insert(result.doubts, i, face.text)
  end
  result.ambiguous = #solids > 1 or #result.doubts > (views.drawing.units_guessed and 1 or 0)
  result.sure = #solids == 1 and #result.doubts == 0 and result.complete
  local listed = {} -- one habit may both read the views and advise the search
  for _, list in ipairs({ views.assumptions, solids.assumptions }) do
    for _, assumption in ipairs(list) do
      listed[assumption.text] = listed[assumption.text] or #result.assumptions + 1
      result.assumptions[listed[assumption.text]] = assumption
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

---What `kiku.reconstruct` returns, faults and report included, from stages that you ran yourself.
---The first solid is the answer.
---@param stages { views: kiku.Views, candidates?: kiku.Candidate[], solids: kiku.Solid[] }
---@return kiku.Result? result
---@return string? message
---@return kiku.Detail? detail
function Result._new(stages)
  check.keys(stages, { views = true, candidates = true, solids = true }, "stage")
  local solids = check.type(stages.solids, "table", "the solids")
  for i = 1, math.max(#solids, 1) do
    check.instance(solids[i], Solid, "solid " .. i)
  end
  check.number(solids.cost or 0, "the cost of the solids")
  check.number(solids.pieces or 1, "the pieces of the solids")
  check.type(solids.doubts or {}, "table", "the doubts of the solids")
  check.type(solids.assumptions or {}, "table", "the assumptions of the solids")
  return attempt.run(
    gather,
    stages.views,
    check.type(stages.candidates or {}, "table", "the candidates"),
    solids
  )
end

---A picture of the views with the faults in colour, and numbered as in `faults`.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Result:svg() return attempt.run(marked.svg, check.instance(self, Result)) end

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
