-- The solids that fit views best, and what each kind of fault costs.
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local clock = require("kiku.core").base.clock
local offers_from = require("kiku.reconstruction.offers")
local run_passes = require("kiku.reconstruction.passes")

local solids = {}

---Returns a fresh table of the default cost of each kind of fault.
---@return table<string, number>
function solids.costs() return { missing = 2, extra = 3, stray = 1, linetype = 2, pinch = 3 } end

---@param given? table<string, number>
---@return table<string, number>
local function costs_from(given)
  local costs = solids.costs()
  check.keys(given or {}, costs, "cost")
  for name, cost in pairs(given or {}) do
    costs[name] = check.number(cost, "the cost '" .. name .. "'")
    if cost < 0 or cost > 1e6 then check.misuse("the cost '%s' must be from 0 to 1000000", name) end
  end
  return costs
end

---Numbers that tell two solids apart, though they be mirror images.
---@param solid kiku.Solid
---@return number[]?, string?, kiku.Detail?
local function moments(solid)
  local faces, message, detail = solid:faces()
  if not faces then return nil, message, detail end
  local sums = { 0, 0, 0, 0, 0, 0, 0 }
  for _, face in ipairs(faces) do
    for axis = 1, 3 do
      local middle = face.low[axis] + face.high[axis]
      sums[axis] = sums[axis] + face.area * middle
      sums[axis + 3] = sums[axis + 3]
        + face.area * middle * (face.low[axis % 3 + 1] + face.high[axis % 3 + 1])
    end
    sums[7] = sums[7] + face.area
  end
  return sums
end

---@param sums number[]
---@param seen number[][]
---@return boolean
local function is_among(sums, seen)
  for _, other in ipairs(seen) do
    local same = true
    for i, sum in ipairs(sums) do
      same = same and math.abs(sum - other[i]) <= 1e-6 * math.abs(sum)
    end
    if same then return true end
  end
  return false
end

---Leaves out the solids that differ from an earlier one only by a sliver.
---@param handles userdata[]
---@param units? string
---@param most integer
---@return kiku.Solid[]?, string?, kiku.Detail?
local function distinct(handles, units, most)
  local list, seen = {}, {}
  for _, handle in ipairs(handles) do
    local solid = class.wrap(Solid, handle)
    solid.units = units
    if #handles == 1 then return { solid } end
    local sums, message, detail = moments(solid)
    if not sums then return nil, message, detail end
    if #list < most and not is_among(sums, seen) then
      list[#list + 1], seen[#seen + 1] = solid, sums
    end
  end
  return list
end

---@class kiku.Solids: kiku.Solid[]
---@field cost number Of the faults that each of them leaves in the drawing.
---@field complete boolean False if time or effort ran out, so that a better solid may exist.

---@class kiku.SolidsOptions
---@field costs? table<string, number>
---@field seconds? number
---@field most? integer How many solids to list; 4 by default.
---@field within? number The highest cost that is of interest.

---Finds the solids that fit the views best, best first, made of planes and the accepted candidates.
---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@param options? kiku.SolidsOptions
---@return kiku.Solids? solids
---@return string? message
---@return kiku.Detail? detail
function solids.solids(views, candidates, options)
  check.instance(views, Views, "the views")
  options =
    check.options(options, { costs = "table", seconds = "number", most = "number", within = "number" })
  local search = {
    views = views,
    costs = costs_from(options.costs),
    most = check.integer(options.most or 4, 1, 100, "the option 'most'"),
    deadline = options.seconds and clock() + check.positive(options.seconds, "the option 'seconds'"),
    within = options.within,
  }
  if (search.within or 0) < 0 then check.misuse("the option 'within' must not be negative") end
  local message, detail
  search.offers, message, detail = offers_from(views, candidates)
  if not search.offers then return nil, message, detail end
  local best, complete, why = run_passes(search)
  if not best then return nil, complete, why end
  if not best[1] then
    local advice = complete and "" or ", or the search gave up too soon; the option 'seconds' allows it more"
    return check.failure("no_solid", "no solid fits these views" .. advice, { complete = complete })
  end

  local list
  list, message, detail = distinct(best, views.drawing and views.drawing.units, search.most)
  if not list then return nil, message, detail end
  list.cost, list.complete = best.cost, complete
  return list
end

return solids
