-- The search for solids: which surfaces to offer, what a fault costs, and how far to doubt a drawing.
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")

local solids = {}

local TIE = 1e-6 -- costs closer than this are equal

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

-- Each pass offers more faces than the one before. `steps` bounds its work where no time is set.
local PASSES = {
  { caution = "trust", steps = 2e7 },
  { caution = "doubt", steps = 6e7 },
  { caution = "suspect", steps = 2e7, guesses = true },
  { caution = "imagine", steps = 4e6, guesses = true, most_variables = 600 },
}

---@param pass table
---@param best? table What the passes so far found.
---@param last? table The pass before.
---@param within? number
---@return boolean
local function is_worth(pass, best, last, within)
  if not pass.guesses then return not best and (within ~= 0 or pass.caution == "trust") end
  if not best and within or last.variables > (pass.most_variables or math.huge) then return false end
  return not best or best.lacks_face
end

---Surfaces that miss each other by about the tolerance leave faces open. At another they do not.
---@param views kiku.Views
---@param surfaces table[]
---@param settings table
---@param most integer
---@return table?, string?, kiku.Detail?
local function run_pass(views, surfaces, settings, most)
  local first, best
  for _, slack in ipairs({ 1, 1 / 32, 4, 16 }) do
    settings.slack = slack
    local attempt, message, detail = core.search.run(views, surfaces, settings, most)
    if not attempt then return nil, message, detail end
    first = first or attempt
    if attempt[1] and not (best and best.cost <= attempt.cost) then best = attempt end
    if not first.unbuilt or best and best.cost <= first.cost + TIE then break end
  end
  return best or first
end

---@param views kiku.Views
---@return boolean
local function has_all(views)
  return views.seen_from.front and views.seen_from.top and views.seen_from.side ~= nil
end

---A part whose unseen view is all circles is taken as turned, unless it is a bare rectangle in both
---views, with no centre line.
---@param views kiku.Views
---@param handle userdata
---@return boolean
local function looks_turned(views, handle)
  local strokes = 0
  for _, name in ipairs({ "front", "top", "side" }) do
    if views.seen_from[name] then
      strokes = strokes + #(views:strokes(name) or {})
    else
      for _, line in ipairs(core.solid.lines(handle, name, views) or {}) do
        if line.shape ~= "circle" then return false end
      end
    end
  end
  return strokes ~= 8 or #(core.export.faces(handle) or {}) ~= 3
end

---Two profiles fit a turned part as well as a flat-sided one. Adds the first kind to the second.
---@param flat table
---@param views kiku.Views
---@param surfaces table[]
---@param settings table
---@param most integer
---@return table?, string?, kiku.Detail?
local function with_turned(flat, views, surfaces, settings, most)
  settings.caution, settings.bound = "trust", 0
  local round, message, detail = run_pass(views, surfaces, settings, most)
  if not round then return nil, message, detail end
  local first, second = flat, round
  if round[1] and looks_turned(views, round[1]) then
    first, second = round, flat
  end
  for i, handle in ipairs(second) do
    table.insert(first, math.min(2 * i, #first + 1), handle)
  end
  return first
end

---Numbers that tell two solids apart, though they be mirror images.
---@param solid kiku.Solid
---@return number[]
local function moments(solid)
  local sums = { 0, 0, 0, 0 }
  for _, face in ipairs(solid:faces() or {}) do
    for axis = 1, 4 do
      sums[axis] = sums[axis] + face.area * (axis < 4 and face.low[axis] + face.high[axis] or 1)
    end
  end
  return sums
end

---Leaves out the solids that differ from an earlier one only by a sliver.
---@param handles userdata[]
---@param units? string
---@param most integer
---@return kiku.Solid[]
local function distinct(handles, units, most)
  local list, seen = {}, {}
  for _, handle in ipairs(handles) do
    local solid, is_new = class.wrap(Solid, handle), true
    local sums = handles[2] and moments(solid)
    for _, other in ipairs(seen) do
      local differs = false
      for i, sum in ipairs(sums) do
        differs = differs or math.abs(sum - other[i]) > 1e-6 * math.abs(sum)
      end
      is_new = is_new and differs
    end
    solid.units = units
    if is_new and #list < most then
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
  local costs, settings = costs_from(options.costs), costs_from(options.costs)
  local most = check.integer(options.most or 4, 1, 100, "the option 'most'")
  local drawn, all, why = surfaces_of(views, check.type(candidates, "table", "the candidates"))
  if not drawn then return nil, all, why end
  settings.deadline = options.seconds
    and core.base.clock() + check.positive(options.seconds, "the option 'seconds'")

  local best, last, complete = nil, nil, true
  for _, pass in ipairs(PASSES) do
    if not is_worth(pass, best, last, options.within) then break end
    if best and settings.deadline and core.base.clock() > settings.deadline then
      complete = false
      break
    end
    local is_exact = pass.caution == "trust"
    settings.caution, settings.steps =
      pass.caution, options.seconds and not pass.guesses and 1e15 or pass.steps
    settings.bound = is_exact and 0 or best and best.cost - TIE or options.within
    local message, detail
    last, message, detail = run_pass(views, is_exact and drawn or all, settings, most)
    if not last and best and detail.code == "limit" then break end
    if not last then return nil, message, detail end
    best = last[1] and last or best
    complete = complete and (last.proved or pass.guesses == true and not last[1])
  end
  if best and best.cost == 0 and #all > #drawn and not has_all(views) then
    local message, detail
    best, message, detail = with_turned(best, views, all, settings, most)
    if not best then return nil, message, detail end
  end
  if not best then return check.failure("no_solid", "no solid fits these views") end
  local list = distinct(best, views.drawing and views.drawing.units, most)
  list.cost, list.complete = best.cost, complete or best.cost == 0
  return list
end

return solids
