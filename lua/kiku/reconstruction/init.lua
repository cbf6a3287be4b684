-- From a drawing to a solid. The workflow runs the four public stages, and gathers what they give.
local Drawing = require("kiku.drawing.drawing")
local Result = require("kiku.reconstruction.result")
local check = require("kiku.base.check")
local clock = require("kiku.core").base.clock
local find_faults = require("kiku.reconstruction.faults")
local recognition = require("kiku.recognition")
local search = require("kiku.reconstruction.solids")

---@class kiku.ReconstructOptions
---@field views? kiku.ViewOptions
---@field thresholds? table<string, number|fun(candidate: kiku.Candidate): number>
---@field accept? fun(candidate: kiku.Candidate): boolean
---@field points? table
---@field templates? table
---@field costs? table<string, number>
---@field seconds? number After this time, settle for the best solid so far.
---@field most? integer How many solids to list; 4 by default.

local OPTIONS = {
  views = "table",
  thresholds = "table",
  accept = "function",
  points = "table",
  templates = "table",
  costs = "table",
  seconds = "number",
  most = "number",
}

local LEAST_RECOGNITION = 0.1 -- seconds; without its primitives, a quick solid is of no use

---@param views kiku.Views
---@param options kiku.ReconstructOptions
---@param deadline? number
---@param within? number
---@return { views: kiku.Views, candidates: kiku.Candidate[], solids: kiku.Solids }?, string?, kiku.Detail?
local function fit(views, options, deadline, within)
  local candidates, message, detail = recognition.candidates(views, {
    thresholds = options.thresholds,
    accept = options.accept,
    points = options.points,
    templates = options.templates,
    seconds = deadline and math.max((deadline - clock()) / 2, LEAST_RECOGNITION),
  })
  if not candidates then return nil, message, detail end
  local solids
  solids, message, detail = search.solids(views, candidates, {
    costs = options.costs,
    most = options.most and math.max(options.most, 2),
    seconds = deadline and math.max(deadline - clock(), 1e-6),
    within = within,
  })
  if not solids then return nil, message, detail end
  solids.complete = solids.complete and (candidates.complete or solids.cost == 0)
  return { views = views, candidates = candidates, solids = solids }
end

---The cost at which another reading of the sheet would be preferred, if any.
---@param reading kiku.Views
---@param best { views: kiku.Views, solids: kiku.Solids }
---@return number?
local function worth_of(reading, best)
  local cost, strokes = best.solids.cost, 0
  local within = math.min(0.7 * cost, cost - (reading.doubt - best.views.doubt) - 1e-6)
  if within < 0 then return nil end
  for name in pairs(best.views.seen_from) do
    strokes = strokes + #best.views:strokes(name)
  end
  -- A few faults are damage, unless the other reading has none at all.
  return best.solids.complete and cost > 0.3 * strokes and within or 0
end

---Finds the solid that a drawing shows, and the lines of the drawing that are wrong.
---@param drawing kiku.Drawing
---@param options? kiku.ReconstructOptions
---@return kiku.Result? result
---@return string? message
---@return kiku.Detail? detail
local function reconstruct(drawing, options)
  check.instance(drawing, Drawing, "the drawing")
  options = check.options(options, OPTIONS)
  local deadline = options.seconds and clock() + check.positive(options.seconds, "the option 'seconds'")
  local views, message, detail = drawing:views(options.views)
  if not views then return nil, message, detail end
  local best
  best, message, detail = fit(views, options, deadline)
  if not best and not (detail.code == "no_solid" and detail.complete) then return nil, message, detail end

  -- The layout may leave open which view is which. Another reading must fit clearly better.
  if not best or best.solids.cost > 0 then
    local readings, why, about = views:alternatives()
    if not readings then return nil, why, about end
    for _, reading in ipairs(readings) do
      local within = best and worth_of(reading, best)
      if best and (not within or deadline and clock() > deadline) then break end
      local other
      other, why, about = fit(reading, options, deadline, within)
      if not other and about.code ~= "no_solid" then return nil, why, about end
      best = other or best
    end
  end
  if not best then return nil, message, detail end

  local faults
  faults, message, detail = find_faults(best.views, best.solids[1])
  if not faults then return nil, message, detail end
  return Result._new(best.views, best.candidates, best.solids, faults)
end

return { reconstruct = reconstruct, solids = search.solids, costs = search.costs, faults = find_faults }
