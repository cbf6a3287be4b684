-- How far to doubt a drawing: passes that offer ever more faces, each tried while it could help.
-- They run inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local by_deadline = require("kiku.base.deadline")
local core = require("kiku.core")
local short_cuts = require("kiku.reconstruction.short_cuts")

local TIE = 1e-6 -- costs closer than this are equal

-- Voxels: a search of fewer is quick, and one of more takes many seconds.
local FEW_VOXELS, MANY_VOXELS = 1000, 3e5
local SOME_VOXELS = 3e4 -- with more, faultless terraces are not worth a search for alternatives

local MUCH_DAMAGE = 0.3 -- cost per stroke; with more, a solid is probably of the wrong kind
local CLEARLY_CHEAPER = 0.25 -- of a search's proved cost, which counts faults a little differently

local THINNEST_VOXEL = 24 -- in tolerances: an edge across it must still be told from a point

local WORK = 1.2e9 -- for all passes together, where no time is set: about four seconds
local LITTLE_WORK = WORK / 60 -- after less, slanted faces are guessed though no fault hints at one

-- `steps` bounds a pass where no time is set.
-- A `resort` runs even past the deadline, so that there is a solid to return.
local EXACT = { caution = "trust", offer = "sure", bound = 0, steps = 2e7, resort = true }
local COMPLETE = { caution = "trust", offer = "sure", bound = 0, steps = 2e7, complete = true }
local ROUND = { caution = "trust", offer = "round", steps = 2e7 }
local TURNED = { caution = "turned", offer = "turned", bound = 0, steps = 2e7 }
local DAMAGED = { caution = "doubt", offer = "all", steps = 1.2e8, most_bones = 35000 }
local BRIDGED = { caution = "bridge", offer = "all", steps = 2e7, resort = true }
-- Weak candidates can crowd a corner with surfaces that nearly coincide.
local SOBER = { caution = "doubt", offer = "strong", steps = 2e7, most_bones = 15000 }
local SUSPECTED = { caution = "suspect", offer = "all", steps = 2e7, most_bones = 15000 }
local IMAGINED = { caution = "imagine", offer = "all", steps = 4e6, most_bones = 5000 }

---@class kiku.Found The handles of the solids that one pass found, best first.
---@field cost number
---@field proved boolean
---@field omits? boolean Surfaces were left out for want of room, so the proof does not cover them.
---@field chosen boolean Cells were chosen within the bound.
---@field unbuilt boolean But their faces did not close.
---@field habit_cost? number
---@field met? boolean[] By expectation: the first solid rests on it.
---@field pieces? integer Of the first solid.
---@field has_fewer_pieces? boolean Than the last that was looked at.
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
local function in_time(search, job, ...)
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
  local found = in_time(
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
  found.unbuilt = found.chosen and not found[1]
  return found
end

---The views were snapped, so most drawings are far more exact than their tolerance.
---@param views kiku.Views
---@return number
local function fine_tolerance(views)
  local size = views.size
  return math.min(views.tolerance / 4, 1e-5 * math.sqrt(size[1] ^ 2 + size[2] ^ 2 + size[3] ^ 2))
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

---A pass that reaches a limit fails the search only if there is no solid yet.
---@param search kiku.Search
---@param best kiku.Found
---@return kiku.Found
local function bettered(search, pass, best)
  local found, message, detail = attempt.run(run, search, pass, best[1] and best.cost - TIE)
  if not found and not (best[1] and detail.code == "limit") then attempt.need(nil, message, detail) end
  return found and found[1] and found or best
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
local function by_search(search)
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
  if quick[1] and not best.proved then return best[1] and best.cost <= quick.cost and best or quick, false end

  if best.unbuilt and #search.offers.strong < #search.offers.all then
    best = run(search, SOBER, search.within)
  end

  if search.within and not best[1] then return best, best.proved end
  if not best.proved and search.has_fallback and search.has_fallback() then return best, false end
  if not best.proved then return bettered(search, BRIDGED, best), false end
  best = with_guesses(search, best)
  return best, best.proved and not (best.lacks_face and is_spent(search))
end

local passes = {}

---Sets the search's size and tolerance. Only the short cut can help a part with very many voxels.
---@param search kiku.Search
---@return boolean is_vast
function passes.measure(search)
  local voxels, thinnest = attempt.need(core.search.grid(search.views))
  search.voxels, search.tolerance = voxels, math.min(fine_tolerance(search.views), thinnest / THINNEST_VOXEL)
  return voxels > MANY_VOXELS
end

---@param search kiku.Search
---@param name "loops"|"terraces"
---@return kiku.Found found It holds no handle if the part is of another kind, or time ran out.
---@return boolean complete
local function short_cut(search, name)
  local found = in_time(search, attempt.run, short_cuts[name], search) or {}
  return found, found[1] ~= nil and found.cost == 0
end

---@param search kiku.Search
---@param found kiku.Found
---@param leeway? number
---@return boolean
local function is_plausible(search, found, leeway)
  local strokes = 0
  for _, view in ipairs(search.views.list) do
    strokes = strokes + view.stroke_count
  end
  return found[1] ~= nil and found.cost <= (leeway or 1) * MUCH_DAMAGE * strokes
end

---@param one kiku.Found
---@param other kiku.Found
---@return kiku.Found
local function cheaper(one, other)
  return other[1] and not (one[1] and one.cost <= other.cost) and other or one
end

---The short cuts for a vast part, before most habits are asked, which would take long.
---@param search kiku.Search
---@param advised fun(): kiku.Offers With the habits that are quick.
---@return kiku.Found found It holds no handle unless it is good enough to stand without the others.
---@return boolean complete
function passes.quickly(search, advised)
  local loops, is_right = short_cut(search, "loops")
  if is_right and not search.views.is_partial or search.offers.disowned[1] then return loops, is_right end
  search.offers = advised()
  local terraces = short_cut(search, "terraces")
  local best = cheaper(terraces, loops)
  local is_shown = terraces.shows_depths or not search.views.is_partial
  if not (search.within or is_shown and is_plausible(search, best)) then return {}, false end
  return best, best[1] ~= nil and best.cost == 0
end

---The search and the short cuts, of which the quicker go first.
---@param search kiku.Search
---@return kiku.Found best It holds no handle if nothing fits.
---@return boolean complete
function passes.run(search)
  if search.offers.disowned[1] then return by_search(search) end
  local guess = {}
  if search.voxels >= FEW_VOXELS then
    if not search.views.is_partial or search.voxels > MANY_VOXELS then guess = short_cut(search, "loops") end
    if guess[1] and guess.cost == 0 and not search.views.is_partial then return guess, true end
  end
  local goes_first = search.voxels > SOME_VOXELS or search.deadline and search.voxels >= FEW_VOXELS
  if goes_first then guess = cheaper(short_cut(search, "terraces"), guess) end
  if guess[1] and guess.cost == 0 and search.voxels > SOME_VOXELS then return guess, true end
  if search.voxels > MANY_VOXELS and is_plausible(search, guess) then return guess, false end

  local function best_guess(within)
    local bounded = setmetatable({ within = within }, { __index = search })
    if search.voxels < FEW_VOXELS and not search.views.is_partial then guess = short_cut(bounded, "loops") end
    if not goes_first then guess = cheaper(guess, (short_cut(bounded, "terraces"))) end
    goes_first = true
    return guess
  end
  search.has_fallback = function() return is_plausible(search, best_guess(), 2) end
  local searched, message, detail = attempt.run(function() return { by_search(search) } end)
  if not searched and not (detail.code == "limit" and guess[1]) then attempt.need(nil, message, detail) end
  local best, complete = searched and searched[1] or {}, searched ~= nil and searched[2]
  if complete and (search.within or best[1] and best.cost == 0) then return best, complete end
  local worth = best[1] and (complete and CLEARLY_CHEAPER or 1) * best.cost
  best_guess(complete and worth or nil)
  if guess[1] and not (worth and worth <= guess.cost) then return guess, guess.cost == 0 end
  return best, complete
end

return passes
