-- How far to doubt a drawing: passes that offer ever more faces, each tried while it could help.
local core = require("kiku.core")

local TIE = 1e-6 -- costs closer than this are equal

local WORK = 8e8 -- for all passes together, where no time is set: about three seconds

-- `steps` bounds a pass where no time is set. A `coarse` pass forgives rounded numbers.
-- A `resort` runs even when time is up, so that there is a solid to return.
local EXACT = { caution = "trust", offer = "sure", bound = 0, steps = 2e7, resort = true }
local ROUNDED = { caution = "trust", offer = "sure", bound = 0, steps = 2e7, coarse = true }
local TURNED = { caution = "turned", offer = "turned", bound = 0, steps = 2e7 }
local DAMAGED = { caution = "doubt", offer = "all", steps = 8e7, most_bones = 35000 }
local BRIDGED = { caution = "bridge", offer = "all", steps = 2e7, resort = true }
-- Weak candidates can crowd a corner with surfaces that nearly coincide.
local SOBER = { caution = "doubt", offer = "strong", steps = 2e7, most_bones = 15000 }
local GUESSES = {
  { caution = "doubt", offer = "all", steps = 2e7, coarse = true, most_bones = 15000 },
  { caution = "suspect", offer = "all", steps = 2e7, most_bones = 15000 },
  { caution = "imagine", offer = "all", steps = 4e6, most_bones = 5000 },
}

---@class kiku.Found The handles of the solids that one pass found, best first.
---@field cost number
---@field proved boolean
---@field chosen boolean Cells were chosen within the bound.
---@field unbuilt boolean But their faces did not close.
---@field lacks_face? boolean The faults hint at a face that was not offered.

---@class kiku.Search
---@field views kiku.Views
---@field offers kiku.Offers
---@field costs table<string, number>
---@field most integer
---@field deadline? number
---@field within? number
---@field spent number Work done so far.

---@param search kiku.Search
---@param pass table
---@param bound? number
---@param tolerance number
---@return kiku.Found?, string?, kiku.Detail?
local function attempt(search, pass, bound, tolerance)
  local settings =
    { caution = pass.caution, bound = pass.bound or bound, tolerance = tolerance, deadline = search.deadline }
  settings.disowned = search.offers.disowned
  settings.steps = search.deadline and pass == DAMAGED and 1e15 or pass.steps
  if pass.resort then
    settings.work = 4 * WORK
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
  local found, message, detail =
    core.search.run(search.views, search.offers[pass.offer], settings, search.most)
  if not found then return nil, message, detail end
  search.spent = search.spent + found.work
  for i = #found, 1, -1 do -- a film thinner than the tolerance is no solid
    local volume, area, why = core.export.measure(found[i])
    if not volume then return nil, area, why end
    if volume <= area * tolerance / 25 then table.remove(found, i) end
  end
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

---@param views kiku.Views
---@return boolean
local function is_rounded(views) return views.tolerance > 6 * fine_tolerance(views) end

---@param search kiku.Search
---@return boolean
local function is_spent(search)
  if search.deadline then return core.base.clock() > search.deadline end
  return search.spent > WORK
end

---Surfaces that miss each other by about the tolerance leave faces open. At another they do not.
---@param search kiku.Search
---@param pass table
---@param bound? number
---@return kiku.Found?, string?, kiku.Detail?
local function run(search, pass, bound)
  local first, best
  local tolerance = pass.coarse and search.views.tolerance or fine_tolerance(search.views)
  for _, scale in ipairs(pass.coarse and { 1, 2.5 } or { 1, 1 / 32, 4, 16 }) do
    local found, message, detail = attempt(search, pass, bound, scale * tolerance)
    if not found then return nil, message, detail end
    first = first or found
    if found[1] and not (best and best.cost <= found.cost) then best = found end
    if
      not (first.unbuilt and found.proved)
      or is_spent(search) and not pass.resort
      or best and best.cost <= first.cost + TIE
    then
      break
    end
  end
  return best or first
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

---Two profiles fit a turned part as well as a flat-sided one.
---@param search kiku.Search
---@return kiku.Found?, string?, kiku.Detail?
local function faultless(search)
  local flat, message, detail = run(search, EXACT)
  if flat and not flat[1] and is_rounded(search.views) then
    flat, message, detail = run(search, ROUNDED)
  end
  if not flat or not search.offers.turned then return flat, message, detail end
  local round
  round, message, detail = run(search, TURNED)
  if not round then return nil, message, detail end
  local first, second = round, flat
  if not round[1] or flat[1] and is_bare(search.views) then
    first, second = flat, round
  end
  for i, handle in ipairs(second) do
    table.insert(first, math.min(2 * i, #first + 1), handle)
  end
  return first
end

---@param search kiku.Search
---@return kiku.Found? best It holds no handle if nothing fits.
---@return boolean|string complete Or a message.
---@return kiku.Detail? detail
return function(search)
  search.spent = search.within and WORK / 2 or 0 -- a second opinion gets less
  local best, message, detail = faultless(search)
  if not best then return nil, message, detail end
  if best[1] or search.within == 0 then return best, true end
  best, message, detail = run(search, DAMAGED, search.within)
  if not best then return nil, message, detail end

  if best.unbuilt and #search.offers.strong < #search.offers.all then
    best, message, detail = run(search, SOBER, search.within)
    if not best then return nil, message, detail end
  end

  local complete = best.proved
  for _, pass in ipairs(complete and GUESSES or { BRIDGED }) do
    if
      complete and (best[1] and not best.lacks_face or is_spent(search)) or not best[1] and search.within
    then
      break
    end
    local found
    found, message, detail = run(search, pass, best[1] and best.cost - TIE)
    if not found and not (best[1] and detail.code == "limit") then return nil, message, detail end
    if found and found[1] then
      best, complete = found, complete and found.proved
    end
  end
  return best, complete and not (best.lacks_face and is_spent(search))
end
