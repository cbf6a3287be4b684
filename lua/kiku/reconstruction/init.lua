-- From a drawing to a solid. The workflow runs the four public stages, and gathers what they give.
local Drawing = require("kiku.drawing.drawing")
local Result = require("kiku.reconstruction.result")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local clock = require("kiku.core").base.clock
local find_faults = require("kiku.reconstruction.faults")
local habits = require("kiku.habits")
local recognition = require("kiku.recognition")
local ties = require("kiku.reconstruction.ties")
local search = require("kiku.reconstruction.solids")

---@class kiku.ReconstructOptions
---@field views? kiku.ViewOptions
---@field thresholds? table<string, number|fun(candidate: kiku.Candidate): number>
---@field accept? fun(candidate: kiku.Candidate): boolean
---@field points? table
---@field templates? table
---@field costs? table<string, number>
---@field habits? table<string, false|number|table>
---@field seconds? number After this time, settle for the best solid so far.
---@field most? integer How many solids to list; 4 by default.

local OPTIONS = {
  views = "table",
  thresholds = "table",
  accept = "function",
  points = "table",
  templates = "table",
  costs = "table",
  habits = "table",
  seconds = "number",
  most = "number",
}

local OPEN_QUESTION = 3.5 -- the doubt of a reading that neither a note nor an arrow speaks against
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
    habits = options.habits,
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
  local is_open = best.views.is_partial
    and reading.angle ~= best.views.angle
    and reading.doubt < OPEN_QUESTION
  -- Views that hide much can fit a strange solid from the wrong side.
  if cost == 0 then return best.solids.is_guess and is_open and 0 or nil end
  local within = math.min(0.7 * cost, cost - (reading.doubt - best.views.doubt) - 1e-6)
  if within < 0 then return nil end
  for name in pairs(best.views.seen_from) do
    strokes = strokes + #best.views:strokes(name)
  end
  -- A few faults are damage, unless the other reading has none at all.
  return best.solids.complete and (is_open or cost > 0.3 * strokes) and within or 0
end

---Negative if the other reading fits better, and 0 if the lines and the habits cannot tell.
---@return number
local function compare(other, best)
  if other.solids.cost ~= best.solids.cost then return other.solids.cost - best.solids.cost end
  local lead = other.solids.habit_cost - best.solids.habit_cost
  return lead < -other.views.doubt and lead or math.max(lead, 0)
end

---Lists the solids of the best reading, and any different ones of its rivals. A pictorial may put a
---rival first.
---@param readings { views: kiku.Views, solids: kiku.Solids }[]
---@return { views: kiku.Views, candidates: kiku.Candidate[], solids: kiku.Solids }
local function break_ties(readings)
  local contenders = {}
  for i, reading in ipairs(readings) do
    for _, solid in
      ipairs(
        (i == 1 or not ties.are_congruent(reading.solids[1], readings[1].solids[1])) and reading.solids or {}
      )
    do
      contenders[#contenders + 1] = { solid = solid, reading = reading }
    end
  end
  local kept = ties.by_pictorial(contenders, readings[1].views)
  local best = kept[1].reading
  for i = 1, math.max(#kept, #best.solids) do
    best.solids[i] = kept[i] and kept[i].solid
  end
  if #kept < #contenders then
    table.insert(best.solids.assumptions, { text = "the pictorial shows the same part" })
  end
  return best
end

---The layout may leave open which view is which. Another reading must fit clearly better.
---@param drawing kiku.Drawing
---@param options kiku.ReconstructOptions
---@param deadline? number
---@return kiku.Result
local function run(drawing, options, deadline)
  local for_views = { habits = options.habits }
  for key, value in pairs(options.views or {}) do
    for_views[key] = value
  end
  local views = attempt.need(drawing:views(for_views))
  local best, message, detail = fit(views, options, deadline)
  if not best and not (detail.code == "no_solid" and detail.complete) then
    attempt.need(nil, message, detail)
  end
  local rivals = {}
  local is_settled = best and best.solids.cost == 0 and not best.solids.is_guess
  for _, reading in ipairs(is_settled and {} or attempt.need(views:alternatives())) do
    local within = best and worth_of(reading, best)
    if not best or within and not (deadline and clock() > deadline) then
      local other, why, about = fit(reading, options, deadline, within)
      if not other and about.code ~= "no_solid" and not (best and about.code == "limit") then
        attempt.need(nil, why, about)
      end
      local order = other and (best and compare(other, best) or -1)
      if order == 0 then table.insert(rivals, other) end
      if order and order < 0 then
        best, rivals = other, {}
      end
    end
  end
  table.insert(rivals, 1, (attempt.need(best, message, detail)))
  best = break_ties(rivals)
  local faults = attempt.need(find_faults(best.views, best.solids[1]))
  return attempt.need(Result._new(best.views, best.candidates, best.solids, faults))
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
  return attempt.run(run, drawing, options, deadline)
end

return {
  reconstruct = reconstruct,
  solids = search.solids,
  costs = search.costs,
  habits = habits.defaults,
  faults = find_faults,
}
