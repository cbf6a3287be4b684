-- Which way to a solid is taken first: the search over cells, or a short cut whose cost follows the strokes.
-- It runs inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core")
local passes = require("kiku.reconstruction.passes")
local short_cuts = require("kiku.reconstruction.short_cuts")

local routes = {}

local cheaper = passes.cheaper

-- Voxels: a search of fewer is quick, and one of more takes many seconds.
local FEW_VOXELS, MANY_VOXELS = 1000, 3e5
local SOME_VOXELS = 3e4 -- with more, faultless terraces are not worth a search for alternatives

local MUCH_DAMAGE = 0.3 -- cost per stroke; with more, a solid is probably of the wrong kind
local CLEARLY_CHEAPER = 0.25 -- of a search's proved cost, which counts faults a little differently

local THINNEST_VOXEL = 24 -- in tolerances: an edge across it must still be told from a point

---The views were snapped, so most drawings are far more exact than their tolerance.
---@param views kiku.Views
---@return number
local function fine_tolerance(views)
  local size = views.size
  return math.min(views.tolerance / 4, 1e-5 * math.sqrt(size[1] ^ 2 + size[2] ^ 2 + size[3] ^ 2))
end

---Sets the search's size and tolerance. Only the short cut can help a part with very many voxels.
---@param search kiku.Search
---@return boolean is_vast
function routes.measure(search)
  local voxels, thinnest = attempt.need(core.search.grid(search.views))
  search.voxels, search.tolerance = voxels, math.min(fine_tolerance(search.views), thinnest / THINNEST_VOXEL)
  return voxels > MANY_VOXELS
end

---@param search kiku.Search
---@param name "loops"|"terraces"
---@return kiku.Found found It holds no handle if the part is of another kind, or time ran out.
---@return boolean complete
local function short_cut(search, name)
  local found = passes.in_time(search, attempt.run, short_cuts[name], search) or {}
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

---The short cuts for a vast part, before most habits are asked, which would take long.
---@param search kiku.Search
---@param advised fun(): kiku.Offers With the habits that are quick.
---@return kiku.Found found It holds no handle unless it is good enough to stand without the others.
---@return boolean complete
function routes.quickly(search, advised)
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
function routes.run(search)
  if search.offers.disowned[1] then return passes.run(search) end
  local guess = {}
  if search.voxels >= FEW_VOXELS then
    if not search.views.is_partial or search.voxels > MANY_VOXELS then guess = short_cut(search, "loops") end
    if guess[1] and guess.cost == 0 and not search.views.is_partial then return guess, true end
  end
  local goes_first = search.voxels > SOME_VOXELS or search.deadline and search.voxels >= FEW_VOXELS
  if goes_first then guess = cheaper(short_cut(search, "terraces"), guess) end
  -- Only the search lists alternatives.
  local is_settled = guess[1] and guess.cost == 0 and (search.views.is_partial or not guess.has_rival)
  if is_settled and search.voxels > SOME_VOXELS then return guess, true end
  if search.voxels > MANY_VOXELS and is_plausible(search, guess) then return guess, false end

  local function best_guess(within)
    local bounded = setmetatable({ within = within }, { __index = search })
    if search.voxels < FEW_VOXELS and not search.views.is_partial then guess = short_cut(bounded, "loops") end
    if not goes_first then guess = cheaper(guess, (short_cut(bounded, "terraces"))) end
    goes_first = true
    return guess
  end
  search.has_fallback = function() return is_plausible(search, best_guess(), 2) end
  local searched, message, detail = attempt.run(function() return { passes.run(search) } end)
  if not searched and not (detail.code == "limit" and guess[1]) then attempt.need(nil, message, detail) end
  local best, complete = searched and searched[1] or {}, searched ~= nil and searched[2]
  if complete and (search.within or best[1] and best.cost == 0) then return best, complete end
  local worth = best[1] and (complete and CLEARLY_CHEAPER or 1) * best.cost
  best_guess(complete and worth or nil)
  if guess[1] and not (worth and worth <= guess.cost) then return guess, guess.cost == 0 end
  return best, complete
end

return routes
