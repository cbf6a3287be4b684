-- How far to doubt a drawing: passes that offer ever more faces, each tried while it could help.
-- They run inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local by_deadline = require("kiku.base.deadline")
local core = require("kiku.core")

local passes = {}

local TIE = 1e-6 -- costs closer than this are equal

local WORK = 1.2e9 -- for all passes together, where no time is set: about four seconds
local LITTLE_WORK = WORK / 60 -- after less, slanted faces are guessed though no fault hints at one

-- `steps` bounds a pass where no time is set.
-- A `resort` runs even past the deadline, so that there is a solid to return.
local EXACT = { caution = "trust", offer = "sure", bound = 0, steps = 2e7, resort = true }
local COMPLETE = { caution = "trust", offer = "sure", bound = 0, steps = 2e7, complete = true }
local ROUND = { caution = "trust", offer = "round", steps = 2e7 }
local TURNED = { caution = "turned", offer = "turned", bound = 0, steps = 2e7 }
local DAMAGED = { caution = "doubt", offer = "all", steps = 1.2e8, most_bones = 35000 }
local BRIDGED = { caution = "bridge", offer = "strong", steps = 8e7, resort = true }
local SUSPECTED = { caution = "suspect", offer = "all", steps = 2e7, most_bones = 15000 }
local IMAGINED = { caution = "imagine", offer = "all", steps = 4e6, most_bones = 5000 }

---@class kiku.Found The handles of the solids that one pass found, best first.
---@field cost number
---@field proved boolean
---@field omits? boolean Surfaces were left out for want of room, so the proof does not cover them.
---@field chosen boolean Cells were chosen within the bound, whether or not they gave a solid.
---@field habit_cost? number
---@field met? boolean[] By expectation: the first solid rests on it.
---@field pieces? integer Of the first solid.
---@field has_fewer_pieces? boolean Than the last that was looked at.
---@field is_short_cut? boolean
---@field has_rival? boolean Of terraces: other depths fit as well.
---@field shows_depths? boolean Of terraces: a view across their axis draws hidden lines.
---@field hides_nothing? boolean The views that have no hidden lines need none.
---@field lacks_face? boolean The faults hint at a face that was not offered.

---@class kiku.Search
---@field views kiku.Views
---@field offers kiku.Offers
---@field costs table<string, number>
---@field most integer
---@field deadline? number After it, the search settles for what it has.
---@field last? kiku.Deadline At it, the search ends with or without a solid.
---@field within? number
---@field tolerance number Lengths below it are zero.
---@field voxels number
---@field has_fallback? fun(): boolean A short cut gives a solid that may well be right.
---@field spent number Work done so far.

---@param search kiku.Search
---@param job function
---@return any? result Nothing if time ran out.
function passes.in_time(search, job, ...)
  local result, message, detail, late = by_deadline(search.last, job, ...)
  return not late and attempt.need(result, message, detail) or nil
end

---@param search kiku.Search
---@param pass table
---@param bound? number
---@return kiku.Found
local function run(search, pass, bound)
  local tolerance = search.tolerance
  local settings = {
    caution = pass.caution,
    bound = pass.bound or bound or nil,
    tolerance = tolerance,
    deadline = search.deadline,
  }
  local told = search.offers.told
  settings.disowned, settings.floors, settings.expectations =
    search.offers.disowned, told.floors, told.expectations
  settings.complete, settings.spindle = pass.complete, pass == ROUND and search.offers.spindle or nil
  settings.per_unseen = not pass.complete and told.charges.hidden_lines and told.charges.hidden_lines.cost
    or nil
  settings.per_piece = told.charges.pieces and told.charges.pieces.cost
  settings.steps = search.deadline and pass == DAMAGED and 1e15 or pass.steps
  if pass.resort and not search.within then
    settings.work = 2.5 * WORK
  elseif search.deadline then
    settings.give_up = search.deadline
  else
    settings.work = WORK - search.spent
    settings.steps = math.min(settings.steps, settings.work / 6)
  end
  settings.most_bones = pass.most_bones and pass.most_bones * (search.deadline and 10 or 1)
  for name, cost in pairs(search.costs) do
    settings[name] = cost
  end
  local found = passes.in_time(
    search,
    core.search.run,
    search.views,
    search.offers[pass.offer],
    settings,
    search.most
  ) or { cost = 0, work = 0, proved = false }
  search.spent = search.spent + found.work
  for i = #found, 1, -1 do -- a film thinner than the tolerance is no solid
    local volume, area = attempt.need(core.export.measure(found[i]))
    if volume <= area * tolerance / 25 then table.remove(found, i) end
  end
  found.hides_nothing = pass.complete
  found.proved = found.proved and (found[1] ~= nil or not found.chosen)
  return found
end

---@param search kiku.Search
---@return boolean
local function is_spent(search)
  if search.deadline then return core.base.clock() > search.deadline end
  return search.spent > WORK
end

---One rectangle in each of two views is a bar, unless a centre line says that it is round.
---@param views kiku.Views
---@return boolean
local function is_bare(views)
  for name in pairs(views.seen_from) do
    local strokes = views:strokes(name) or {}
    for _, stroke in ipairs(strokes) do
      local from, to = stroke.from, stroke.to
      if #strokes ~= 4 or stroke.shape ~= "line" or from[1] ~= to[1] and from[2] ~= to[2] then
        return false
      end
    end
  end
  return true
end

---A view may have no hidden lines because the part hides no edge from it.
---@param views kiku.Views
---@return boolean
local function may_be_complete(views)
  for _, view in ipairs(views.list) do
    if view.section then return false end
  end
  return views.is_partial and #views.list > 1
end

---Two profiles fit a turned part as well as a flat-sided one.
---@param search kiku.Search
---@return kiku.Found
local function faultless(search)
  local flat = may_be_complete(search.views) and run(search, COMPLETE) or {}
  local is_complete = flat[1] ~= nil or not search.views.is_partial
  if not flat[1] then flat = run(search, EXACT) end
  if not search.offers.turned or flat[1] and not is_complete then return flat end
  local round = run(search, TURNED)
  local first, second = round, flat
  if not round[1] or flat[1] and is_bare(search.views) then
    first, second = flat, round
  end
  for i, handle in ipairs(second) do
    table.insert(first, math.min(2 * i, #first + 1), handle)
  end
  return first
end

---@param one kiku.Found
---@param other kiku.Found
---@return kiku.Found
function passes.cheaper(one, other)
  return other[1] and not (one[1] and one.cost <= other.cost) and other or one
end

---A pass that reaches a limit fails the search only if there is no solid yet.
---@param search kiku.Search
---@param best kiku.Found
---@return kiku.Found
local function bettered(search, pass, best)
  -- Under a bound, a pass that runs out of steps gives nothing.
  local bound = best[1] and best.proved and best.cost - TIE or search.within
  local found, message, detail = attempt.run(run, search, pass, bound)
  if not found and not (best[1] and detail.code == "limit") then attempt.need(nil, message, detail) end
  return passes.cheaper(best, found or {})
end

---@param search kiku.Search
---@param best kiku.Found
---@return kiku.Found
local function with_guesses(search, best)
  local function wants_face() return (not best[1] or best.lacks_face) and not is_spent(search) end
  if wants_face() or search.spent < LITTLE_WORK and not is_spent(search) then
    best = bettered(search, SUSPECTED, best)
  end
  -- Where views leave lines out, imagined faces could build anything out of their sight.
  if wants_face() and not search.views.is_partial then best = bettered(search, IMAGINED, best) end
  return best
end

---@param search kiku.Search
---@return kiku.Found best It holds no handle if nothing fits.
---@return boolean complete
function passes.run(search)
  -- A second opinion gets less, and less still if only a faultless solid would do.
  search.spent = search.within and (search.within > TIE and WORK / 2 or 0.8 * WORK) or 0
  -- A part that is round all over needs few cells, so even its faults are quickly found.
  local round = search.offers.spindle and run(search, ROUND, search.within) or {}
  if round[1] and round.cost == 0 then return round, true end
  local best = faultless(search)
  if best[1] or search.within == 0 then return best, best[1] ~= nil or not is_spent(search) end
  if round[1] then return round, false end
  -- Against the clock, the quick pass goes first, so that there is a solid when time is up.
  local quick = search.deadline and not search.within and run(search, BRIDGED) or {}
  best = run(search, DAMAGED, search.within)
  if quick[1] and not best.proved then return passes.cheaper(best, quick), false end
  if search.within and not best[1] then return best, best.proved end
  if not best.proved and search.has_fallback and search.has_fallback() then return best, false end
  if not best.proved then return bettered(search, BRIDGED, best), false end
  best = with_guesses(search, best)
  return best, best.proved and not (best.lacks_face and is_spent(search))
end

return passes
