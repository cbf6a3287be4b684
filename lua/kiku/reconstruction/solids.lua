-- The solids that fit views best.
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local auxiliary = require("kiku.reconstruction.auxiliary")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local costs = require("kiku.reconstruction.costs")
local habits = require("kiku.habits")
local offers_from = require("kiku.reconstruction.offers")
local routes = require("kiku.reconstruction.routes")

local solids = {}

-- The share of `seconds` after which only a first solid is sought, and the work allowed for it anyway.
local SEARCH_SHARE, GRACE = 0.7, 10

local QUICK_HABITS = { equal_holes = true, holes_go_through = true } -- their work follows the holes

---Numbers that tell two solids apart, though they be mirror images.
---@param solid kiku.Solid
---@return number[]
local function moments(solid)
  local sums = { 0, 0, 0, 0, 0, 0, 0 }
  for _, face in ipairs(attempt.need(solid:faces())) do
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
---@return kiku.Solid[]
local function distinct(handles, units, most)
  local list, seen = {}, {}
  for _, handle in ipairs(handles) do
    local solid = class.wrap(Solid, handle)
    solid.units = units
    if #handles == 1 then return { solid } end
    local sums = moments(solid)
    if #list < most and not is_among(sums, seen) then
      list[#list + 1], seen[#seen + 1] = solid, sums
    end
  end
  return list
end

---The habits that the first solid rests on, with how often each of them told.
---@param found kiku.Found
---@param told kiku.Told
---@param in_force kiku.Habit[]
---@return { habit: string, text: string, count: integer? }[]
local function assumptions_of(views, found, told, in_force)
  local counts, list, expects = {}, {}, {}
  for i, expectation in ipairs(told.expectations) do
    expects[expectation.habit] = true
    if found.met[i] and not expectation.is_avoided then
      counts[expectation.habit] = (counts[expectation.habit] or 0) + 1
    end
  end
  for _, surface in ipairs(views.depth_by and {} or told.surfaces) do
    local habit = told.offered_by[surface]
    if not counts[habit] and not expects[habit] and core.solid.face_on(found[1], surface) ~= nil then
      counts[habit] = 0
    end
  end
  for _, view in ipairs(views.list) do
    local habit = not found.hides_nothing and not view.hidden and not view.section and views._how.hidden_by
    for _, known in ipairs(habit and in_force or {}) do
      if known.name == habit.name then counts[known] = (counts[known] or 0) + 1 end
    end
  end
  for what, habit in pairs(told.charges) do
    if what == "hidden_lines" and not found.hides_nothing or what == "pieces" and found.has_fewer_pieces then
      counts[habit] = counts[habit] or 0
    end
  end
  for _, habit in ipairs(in_force) do
    list[#list + 1] = counts[habit]
      and { habit = habit.name, text = habit.says, count = counts[habit] > 0 and counts[habit] or nil }
  end
  return list
end

---The outlines of curved faces are no edges, so only a solid of planes can be held to a pictorial.
---@param views kiku.Views
---@param solid kiku.Solid
---@return boolean
local function belies_pictorial(views, solid)
  local least, most = 0.02, 0.25 -- of its line; past that it is no isometric picture of this part
  for _, face in ipairs(attempt.need(solid:faces())) do
    if face.shape ~= "plane" then return false end
  end
  local misfit = attempt.need(views:pictorial_misfit(solid))
  return misfit > least and misfit < most
end

---@param found kiku.Found
---@param told kiku.Told
---@param solid kiku.Solid
---@return string[]
local function doubts_of(views, found, told, solid)
  local doubts, faces = {}, nil
  if found.is_short_cut and found.cost > 0 then
    doubts[1] = "only faces along one axis were tried, so the faults may be of a feature that lies across it"
  elseif found.has_rival then
    doubts[1] = "other depths fit the lines as well"
  end
  if not views.is_partial or found.hides_nothing then return doubts end
  if belies_pictorial(views, solid) then
    doubts[#doubts + 1] = "the pictorial shows edges that the solid lacks"
  end
  for i, expectation in ipairs(told.expectations) do
    local doubt = not found.met[i] and expectation.doubt
    if doubt and doubts[#doubts] ~= doubt.says then
      attempt.pace(i)
      faces = faces or attempt.need(solid:faces())
      doubts[#doubts + 1] = doubt.test(solid, faces) and doubt.says or nil
    end
  end
  return doubts
end

---@param search kiku.Search
---@param candidates kiku.Candidate[]
---@param in_force kiku.Habit[]
---@return kiku.Solids
local function solve(search, candidates, in_force)
  local views = search.views
  local best, complete
  if routes.measure(search) then
    search.offers = offers_from(views, candidates, {})
    best, complete = routes.quickly(search, function()
      local quick, defaults = {}, habits.defaults()
      for _, habit in ipairs(in_force) do
        local is_own = habit.advise ~= (defaults[habit.name] or {}).advise
        quick[#quick + 1] = (is_own or QUICK_HABITS[habit.name]) and habit or nil
      end
      return offers_from(views, candidates, quick, function() end)
    end)
  end
  if not (best and (best[1] or search.within)) then
    search.offers = offers_from(views, candidates, in_force, function(offers)
      local draft = setmetatable({ offers = offers, most = 1 }, { __index = search })
      local handle = routes.run(draft)[1]
      return handle and class.wrap(Solid, handle)
    end)
    best, complete = routes.run(search)
  end
  if not best[1] then
    local advice = complete and "" or ", or the search gave up too soon; the option 'seconds' allows it more"
    attempt.need(check.failure("no_solid", "no solid fits these views" .. advice, { complete = complete }))
  end
  auxiliary.sift(views, best)
  local list = distinct(best, views.drawing and views.drawing.units, search.most)
  list.cost, list.habit_cost, list.pieces = best.cost, best.habit_cost, best.pieces
  list.complete = complete and (candidates.complete ~= false and not best.omits or best.cost == 0)
  list.is_guess = views.is_partial and not best.hides_nothing
  list.doubts = doubts_of(views, best, search.offers.told, list[1])
  list.assumptions = assumptions_of(views, best, search.offers.told, in_force)
  return list
end

---@class kiku.Solids: kiku.Solid[]
---@field cost number Of the faults that each of them leaves in the drawing.
---@field habit_cost number Of the habits that they go against.
---@field is_guess boolean Habits chose what the views do not show.
---@field doubts string[]
---@field pieces integer Of the first: its lumps and closed voids.
---@field assumptions { habit: string, text: string, count: integer? }[]
---@field complete boolean False if time or effort ran out, so that a better solid may exist.

---@class kiku.SolidsOptions
---@field costs? table<string, kiku.Cost>
---@field habits? table<string, false|number|table>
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
  options = check.options(
    options,
    { costs = "table", habits = "table", seconds = "number", most = "number", within = "number" }
  )
  local search = {
    views = views,
    costs = costs.for_search(options.costs, views, candidates),
    most = check.integer(options.most or 4, 1, 100, "the option 'most'"),
    within = options.within,
  }
  if options.seconds then
    local now = core.base.clock()
    search.deadline = now + SEARCH_SHARE * check.positive(options.seconds, "the option 'seconds'")
    search.last = { time = now + options.seconds, grace = GRACE }
  end
  if (search.within or 0) < 0 then check.misuse("the option 'within' must not be negative") end
  local in_force = habits.in_force(options.habits)
  return attempt.run(auxiliary.with_second_opinion, views, candidates, function(offered, within)
    search.within = within or search.within
    return solve(search, offered, in_force)
  end)
end

return solids
