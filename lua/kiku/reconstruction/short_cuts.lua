-- Ways past the search, for parts that are built along one axis. Their cost follows the strokes.
-- Each gives one solid at most, priced by the faults that it leaves. They run inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").search
local line_faults = require("kiku.reconstruction.line_faults")

local short_cuts = {}

local STEPS = 1e8 -- of the solver, for each stage of a choice of terraces: about a second
local PIECES_PER_FAULT = 4 -- terraces are charged for each edge and storey of a faulty line

---@param search kiku.Search
---@param found kiku.Found
---@return kiku.Found
local function priced(search, found)
  local views, price = search.views, search.costs.price
  found.cost, found.is_short_cut = 0, true
  for number, faults in ipairs(found[1] and line_faults.foresee(views, found[1]) or {}) do
    for _, fault in ipairs(faults) do
      found.cost = found.cost
        + (price and price(fault.kind, fault.stroke, number) or search.costs[fault.kind])
    end
  end
  if found.cost > (search.within or math.huge) then found[1] = nil end
  return found
end

---Each loop of one view is extruded as far as its outlines are drawn. It knows no habits.
---@param search kiku.Search
---@return kiku.Found
function short_cuts.loops(search)
  local found = attempt.need(core.direct(search.views, search.offers.all, search.tolerance))
  found.habit_cost, found.met = 0, {}
  return priced(search, found)
end

---Each region of one view gets the heights at which it is material.
---@param search kiku.Search
---@return kiku.Found
function short_cuts.terraces(search)
  local settings = {
    caution = "trust",
    tolerance = search.tolerance,
    bound = search.within and PIECES_PER_FAULT * search.within,
    steps = STEPS,
    deadline = search.deadline,
    disowned = {},
    floors = search.offers.told.floors,
    expectations = search.offers.told.expectations,
  }
  for name, cost in pairs(search.costs) do
    settings[name] = cost
  end
  return priced(search, attempt.need(core.terraces(search.views, search.offers.all, settings)))
end

return short_cuts
