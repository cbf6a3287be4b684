-- The search for solids: which surfaces to offer, what a fault costs, and how far to doubt a drawing.
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")

local solids = {}

local TIE = 1e-6 -- costs closer than this are equal
local STEPS = 3e7 -- for one pass, where no time is set: about a second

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

local AXIS = { x = 1, y = 2, z = 3 }

---@param surface table
---@return string
local function line_of(surface)
  local place = { surface.origin[1], surface.origin[2], surface.origin[3] }
  place[AXIS[surface.axis]] = surface.radius
  return ("%s %.5g %.5g %.5g"):format(surface.axis, place[1], place[2], place[3])
end

---A cylinder may run on behind other lines, so it is offered over the whole depth.
---@param surface table
---@param size number[]
---@return table
local function lengthened(surface, size)
  local long, axis = {}, AXIS[surface.axis]
  for key, value in pairs(surface) do
    long[key] = (key == "low" or key == "high") and { value[1], value[2], value[3] } or value
  end
  long.low[axis], long.high[axis] = 0, size[axis]
  return long
end

---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@return table[]? drawn The surfaces of accepted candidates that have a circle or an arc.
---@return table[]|string all Or a message.
---@return kiku.Detail? detail
local function surfaces_of(views, candidates)
  local refused, drawn, all = {}, {}, {}
  for i, candidate in ipairs(candidates) do
    check.type(candidate, "table", "candidate " .. i)
    if candidate.accepted or candidate.overruled then
      local checked, message, detail = core.solid.check_surfaces(candidate.surfaces)
      if not checked then return nil, message, detail end
      for _, surface in ipairs(candidate.accepted and {} or checked) do
        if surface.shape == "cylinder" then refused[line_of(surface)] = true end
      end
    end
  end
  for _, candidate in ipairs(candidates) do
    for _, surface in ipairs(candidate.accepted and candidate.surfaces or {}) do
      local runs_on = surface.shape == "cylinder" and not candidate.inferred and not refused[line_of(surface)]
      all[#all + 1] = runs_on and lengthened(surface, views.size) or surface
      if not candidate.inferred then drawn[#drawn + 1] = all[#all] end
    end
  end
  return drawn, all
end

-- Each pass offers more faces than the one before, and is tried only while it could do better.
local PASSES = {
  { caution = "trust", worth = function() return true end },
  { caution = "doubt", worth = function() return true end },
  { caution = "suspect", worth = function(cost, costs) return cost >= costs.missing end },
  {
    caution = "imagine",
    worth = function(cost, costs, last) return cost >= 2 * costs.missing and last.voxels <= 1500 end,
  },
}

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
  local costs, settings = costs_from(options.costs), costs_from(options.costs)
  local most = check.integer(options.most or 4, 1, 100, "the option 'most'")
  local drawn, all, why = surfaces_of(views, check.type(candidates, "table", "the candidates"))
  if not drawn then return nil, all, why end
  settings.deadline = options.seconds
    and core.base.clock() + check.positive(options.seconds, "the option 'seconds'")

  local best, last, complete = nil, nil, true
  for _, pass in ipairs(PASSES) do
    if best and (best.cost == 0 or not pass.worth(best.cost, costs, last)) then break end
    if best and settings.deadline and core.base.clock() > settings.deadline then
      complete = false
      break
    end
    settings.caution, settings.steps = pass.caution, options.seconds and 1e15 or STEPS
    settings.bound = pass.caution == "trust" and 0 or best and best.cost - TIE or options.within
    local found, message, detail =
      core.search.run(views, pass.caution == "trust" and drawn or all, settings, most)
    if not found and (not best or detail.code ~= "limit" or detail.limit == "memory") then
      return nil, message, detail
    end
    if not found then break end
    best, last, complete = found[1] and found or best, found, complete and found.proved
    if not best and options.within and options.within < costs.missing and pass.caution == "doubt" then
      break
    end
  end
  if not best then return check.failure("no_solid", "no solid fits these views") end

  local list = { cost = best.cost, complete = complete or best.cost == 0 }
  for i, handle in ipairs(best) do
    list[i] = class.wrap(Solid, handle)
    list[i].units = views.drawing and views.drawing.units
  end
  return list
end

return solids
