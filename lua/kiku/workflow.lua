-- The workflow behind `kiku.reconstruct`: views, candidates, solids, result. Where a sheet has
-- several readings, each one that could fit better is tried too.
--
-- It uses public names only. Copy it, change a line, and call it as you would `kiku.reconstruct`:
--   local result = dofile("workflow.lua")(drawing, options)
local kiku = require("kiku")

local RECOGNITION_SHARE, SEARCH_SHARE = 0.5, 0.9 -- of the time that is left
local LEAST_RECOGNITION = 0.1 -- seconds; without its primitives, a quick solid is of no use
local OPEN_QUESTION = 3.5 -- the doubt of a reading that neither a note nor an arrow speaks against
local CLEARLY_CHEAPER = 0.7 -- of the best cost, which another reading must get down to
local MUCH_DAMAGE = 0.3 -- cost per stroke; with more, the sheet was probably misread
local AS_PLAIN = 0.02 -- of the habits' cost: a line or two are counted differently from another side
local UNRELATED = 0.35 -- a pictorial that misses by more is no isometric picture of this part
local CLEARLY_WORSE = 0.01 -- of a pictorial's line: about one small hole
local TINY = 1e-6

---@class kiku.Stages What the stages made of one reading.
---@field views kiku.Views
---@field candidates kiku.Candidate[]
---@field solids kiku.Solids

---@param deadline? number
---@return number? seconds
local function time_for(deadline, share, least)
  return deadline and math.max(share * (deadline - kiku.clock()), least)
end

---@param views kiku.Views
---@param options kiku.ReconstructOptions
---@param deadline? number
---@param within? number The highest cost that is of interest.
---@return kiku.Stages?, string?, kiku.Detail?
local function fit(views, options, deadline, within)
  local candidates, message, detail = kiku.candidates(views, {
    thresholds = options.thresholds,
    accept = options.accept,
    review = options.review,
    points = options.points,
    templates = options.templates,
    seconds = time_for(deadline, RECOGNITION_SHARE, LEAST_RECOGNITION),
  })
  if not candidates then return nil, message, detail end
  local solids
  solids, message, detail = kiku.solids(views, candidates, {
    costs = options.costs,
    habits = options.habits,
    most = options.most and math.max(options.most, 2),
    seconds = time_for(deadline, SEARCH_SHARE, TINY),
    within = within,
  })
  if not solids then return nil, message, detail end
  return { views = views, candidates = candidates, solids = solids }
end

---The cost at which another reading would be preferred to the best, if any.
---@param reading kiku.Views
---@param best kiku.Stages
---@return number?
local function worth_of(reading, best)
  local views, cost, strokes = best.views, best.solids.cost, 0
  local is_open = views.is_partial and reading.angle ~= views.angle and reading.doubt < OPEN_QUESTION
  -- Views that hide much can fit a strange solid from the wrong side.
  if cost == 0 then return best.solids.is_guess and is_open and 0 or nil end
  local within = math.min(CLEARLY_CHEAPER * cost, cost - (reading.doubt - views.doubt) - TINY)
  if within < 0 then return nil end
  for _, view in ipairs(views.list) do
    strokes = strokes + view.stroke_count
  end
  -- A few faults are damage, unless the other reading has none at all.
  return (cost > MUCH_DAMAGE * strokes or best.solids.complete and is_open) and within or TINY
end

---Adds a reading to those that tie for the best fit, or puts it in their place, or drops it.
---@param tied kiku.Stages[]
---@param other kiku.Stages
---@return kiku.Stages[] tied
local function ranked(tied, other)
  local best = tied[1] and tied[1].solids
  if not best or other.solids.cost < best.cost then return { other } end
  if other.solids.cost > best.cost then return tied end
  local gain = best.habit_cost - other.solids.habit_cost
  if gain > other.views.doubt then return { other } end
  if gain >= -AS_PLAIN * best.habit_cost then tied[#tied + 1] = other end
  return tied
end

---A strained reading may fit only because the plain one shows a face that kiku cannot model.
---@param first? kiku.Stages
---@param tied kiku.Stages[]
local function doubt_if_strained(first, tied)
  local is_strained = first and tied[1].views.doubt - first.views.doubt >= OPEN_QUESTION
  local plain = is_strained and kiku.result(first)
  for _, stages in ipairs(plain and plain.unmodelled[1] and tied or {}) do
    table.insert(stages.solids.doubts, "read in the usual way, the sheet shows a face that kiku cannot model")
  end
end

---Fits the likeliest reading, and those of the others that are worth it.
---@param views kiku.Views
---@param options kiku.ReconstructOptions
---@param deadline? number
---@return kiku.Stages[]? tied, string?, kiku.Detail?
local function best_readings(views, options, deadline)
  local first, message, detail = fit(views, options, deadline)
  if not first and not (detail.code == "no_solid" and detail.complete) then return nil, message, detail end
  local tied = { first }
  if first and first.solids.cost == 0 and not first.solids.is_guess then return tied end
  local readings, why, about = views:alternatives()
  if not readings then return nil, why, about end
  for _, reading in ipairs(readings) do
    local within = tied[1] and worth_of(reading, tied[1])
    if not tied[1] or within and not (deadline and kiku.clock() > deadline) then
      local other
      other, why, about = fit(reading, options, deadline, within)
      if other then
        tied = ranked(tied, other)
      elseif about.code ~= "no_solid" and not (tied[1] and about.code == "limit") then
        return nil, why, about
      end
    end
  end
  if not tied[1] then return nil, message, detail end
  doubt_if_strained(first, tied)
  return tied
end

---@alias kiku.Contender { solid: kiku.Solid, stages: kiku.Stages }

---The solids of the first reading, and of each other that does not just show the same part turned.
---@param tied kiku.Stages[]
---@return kiku.Contender[]?, string?, kiku.Detail?
local function contenders_of(tied)
  local contenders = {}
  for i, stages in ipairs(tied) do
    local same, message, detail = false, nil, nil
    if i > 1 then
      same, message, detail = kiku.same(stages.solids[1], tied[1].solids[1], { turned = true })
    end
    if same == nil then return nil, message, detail end
    for _, solid in ipairs(same and {} or stages.solids) do
      contenders[#contenders + 1] = { solid = solid, stages = stages }
    end
  end
  return contenders
end

---Drops the contenders that a pictorial on the sheet speaks against.
---@param contenders kiku.Contender[]
---@param views kiku.Views
---@return kiku.Contender[]?, string?, kiku.Detail?
local function by_pictorial(contenders, views)
  local misfits, least, kept = {}, 1, {}
  for i, contender in ipairs(contenders[2] and contenders or {}) do
    local misfit, message, detail = views:pictorial_misfit(contender.solid)
    if not misfit then return nil, message, detail end
    misfits[i], least = misfit, math.min(least, misfit)
  end
  if least > UNRELATED then return contenders end
  for i, contender in ipairs(contenders) do
    kept[#kept + 1] = misfits[i] < least + CLEARLY_WORSE and contender or nil
  end
  return kept
end

---One reading, whose solids are all that remain of the tied ones, best first.
---@param tied kiku.Stages[]
---@return kiku.Stages?, string?, kiku.Detail?
local function break_ties(tied)
  local contenders, message, detail = contenders_of(tied)
  if not contenders then return nil, message, detail end
  local kept
  kept, message, detail = by_pictorial(contenders, tied[1].views)
  if not kept then return nil, message, detail end
  local best = kept[1].stages
  for i = 1, math.max(#kept, #best.solids) do
    best.solids[i] = kept[i] and kept[i].solid
  end
  if #kept < #contenders then
    table.insert(best.solids.assumptions, { text = "the pictorial shows the same part" })
  end
  return best
end

---@param drawing kiku.Drawing
---@param deadline? number
---@return kiku.Views?, string?, kiku.Detail?
local function views_in_time(drawing, options, deadline)
  if not deadline then return drawing:views(options) end
  local last, is_late = math.max(deadline, kiku.clock() + LEAST_RECOGNITION), false
  local views, message, detail = kiku.watch(function()
    is_late = kiku.clock() > last
    return not is_late
  end, drawing.views, drawing, options)
  if views or not is_late then return views, message, detail end
  return nil,
    "the views were not found in time; raise the option 'seconds'",
    { code = "no_solid", complete = false }
end

---@param drawing kiku.Drawing
---@param options? kiku.ReconstructOptions
---@return kiku.Result?, string?, kiku.Detail?
return function(drawing, options)
  options = options or {}
  local deadline = options.seconds and kiku.clock() + options.seconds
  local for_views = { habits = options.habits }
  for key, value in pairs(options.views or {}) do
    for_views[key] = value
  end
  local views, message, detail = views_in_time(drawing, for_views, deadline)
  if not views then return nil, message, detail end
  local tied, best
  tied, message, detail = best_readings(views, options, deadline)
  if not tied then return nil, message, detail end
  best, message, detail = break_ties(tied)
  if not best then return nil, message, detail end
  return kiku.result(best)
end
