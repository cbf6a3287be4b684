-- Reads what `kiku.fit_linkage` is asked for, and puts it in the engine's terms.
local check = require("kiku.base.check")
local drive = require("kiku.linkage.drive")
local list = require("kiku.base.list")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")
local text = require("kiku.base.text")

local task = {}

local FIELDS = {
  path = "table",
  angles = "table",
  directions = "table",
  lever = "number",
  bound = "number",
  shortest = "number",
  transmission = "number",
  full_turn = "boolean",
  sense = "number",
  within = "table",
  tolerance = "number",
  drive = "table",
  point = "any",
  link = "table",
  fixed = "table",
  effort = "number",
  seed = "number",
}

-- Default lengths, in the size of the path or of the given linkage, or in the ground's length.
local LONGEST, SHORTEST = 10, 1e-3
local FUNCTION_LONGEST, FUNCTION_SHORTEST = 5, 0.2
-- With no angle at all, the best fit is often at a change point, where it could take either branch.
-- A given linkage keeps further off, because its angles are found by a scan.
local LEAST_ANGLE, LEAST_REFIT_ANGLE = 1e-3, 1e-2
local FURTHEST = 1e9 -- numbers beyond this leave too few digits for a fit
local MOST_EFFORT = 100

---@class kiku.FitTask
---@field path? number[][] For the traced point.
---@field angles? number[] The inputs at the stations, from any start.
---@field directions? number[] Of the output link at the stations, from any start.
---@field lever? number The distance that counts as much as a radian of direction.
---@field bound? number The greatest length.
---@field shortest? number The least length.
---@field transmission? number The least angle.
---@field full_turn? boolean
---@field sense? 1|-1
---@field within? table<kiku.Label, number[][]> The low and high corner of a box for some points.
---@field tolerance? number The greatest miss that will do.
---@field drive? kiku.Drive A linkage to refit, in place of a new four-bar.
---@field point? kiku.Label Its traced point,
---@field link? kiku.Label[] its output link,
---@field fixed? kiku.Label[] and the points that stay.
---@field effort? number
---@field seed? integer

---@class kiku.linkage.Task: kiku.FitTask A checked copy, with its defaults.
---@field count integer
---@field model kiku.linkage.Model
---@field drivers kiku.linkage.Driver[]
---@field traced integer[] The point, and the two ends of the output link.
---@field boxes { [1]: integer, [2]: number[], [3]: number[] }[]
---@field range? number[] Of a given linkage's input, from its assembled pose.
---@field cycle number Of the input.
---@field origin number[]
---@field unit number

---@param t kiku.linkage.Task
---@param given kiku.FitTask
local function read_stations(t, given)
  for _, name in ipairs({ "path", "angles", "directions" }) do
    local what = ("the field '%s'"):format(name)
    t[name] = given[name]
      and list.read(
        given[name],
        what,
        "in " .. what .. ", item",
        name == "path" and model.vector or check.number
      )
    t.count = t.count or t[name] and #t[name]
    if t[name] and #t[name] ~= t.count then
      check.misuse("%s must have %d items, not %d", what, t.count, #t[name])
    end
    for _, value in ipairs(name ~= "path" and t[name] or {}) do
      if math.abs(value) > FURTHEST then check.misuse("%s has a number that is too large", what) end
    end
  end
  if not t.path and not (t.angles and t.directions) then
    check.misuse("a fit needs a 'path', or else 'angles' and 'directions'")
  end
  if t.count < 2 then check.misuse("a fit needs at least 2 stations, not %d", t.count) end
end

---@param t kiku.linkage.Task
local function use_four_bar(t)
  local description = {
    points = { A = { 0, 0 }, B = { 0, 1 }, C = { 1, 1 }, D = { 1, 0 }, P = t.path and { 1, 2 } },
    ground = { "A", "D" },
    links = { { "A", "B" }, { "B", "C", t.path and "P" }, { "D", "C" } },
  }
  t.model, t.cycle = model.read(description), 2 * math.pi
  t.drivers = { model.read_driver(t.model, { "A", "B" }, "the crank") }
  t.traced = t.path and { 5, 2, 3 } or { 3, 4, 3 }
  t.full_turn = t.full_turn ~= false
end

---@param t kiku.linkage.Task
---@param given kiku.FitTask
local function use_given(t, given)
  t.model, t.drivers = drive.parts(given.drive, "the field 'drive'")
  local from, to, revolves = given.drive:range()
  local start, reach = given.drive:start(), t.drivers[1].link and math.pi or plane.size(t.model.points)
  t.range = { from > -math.huge and from - start or -reach, to < math.huge and to - start or reach }
  t.cycle = revolves and to - from or 2 * math.pi
  if t.full_turn == nil then t.full_turn = revolves end
  if t.full_turn and not t.drivers[1].link then
    check.misuse("the field 'full_turn' is for an input that is an angle")
  end
  t.traced = { t.path and model.point(t.model, given.point, "the field 'point'") or 1, 1, 1 }
  if t.directions then
    t.traced[2], t.traced[3] = model.pair_on_link(t.model, given.link, "the field 'link'")
  end
  t.fixed = given.fixed and model.points(t.model, given.fixed, 0, "the field 'fixed'")
end

---@param t kiku.linkage.Task
---@param within table
local function read_boxes(t, within)
  t.boxes = {}
  for i, label in ipairs(text.sorted_keys(within)) do
    local point, what =
      model.point(t.model, label, "the field 'within'"), "the box of " .. text.describe(label)
    if not t.range and not (t.path and (label == "A" or label == "D")) then
      check.misuse("the field 'within' is for the pivots A and D of a four-bar with a path")
    end
    local corners = list.read(within[label], what, what .. ", corner", model.vector)
    if #corners ~= 2 then check.misuse("%s must have 2 corners, not %d", what, #corners) end
    t.boxes[i] = { point, plane.box(corners) }
  end
end

---Refuses what would have no effect, or no meaning.
---@param given kiku.FitTask
local function check_fields(given)
  for _, rule in ipairs({
    { "point", given.drive and given.path, "a 'drive' and a 'path'" },
    { "link", given.drive and given.directions, "a 'drive' and 'directions'" },
    { "fixed", given.drive, "a 'drive'" },
    { "lever", given.path and given.directions, "a 'path' and 'directions'" },
    { "sense", not given.angles, "free timing, without 'angles'" },
  }) do
    if given[rule[1]] ~= nil and not rule[2] then
      check.misuse("the field '%s' needs %s", rule[1], rule[3])
    end
  end
  for _, name in ipairs({ "lever", "bound", "tolerance", "effort" }) do
    check.positive(given[name] or 1, ("the field '%s'"):format(name))
  end
  for _, name in ipairs({ "shortest", "transmission" }) do
    if (given[name] or 0) < 0 then check.misuse("the field '%s' must not be negative", name) end
  end
  if (given.transmission or 0) > math.pi / 2 then
    check.misuse("the field 'transmission' is in radians, and at most pi/2")
  end
  if math.abs(given.sense or 1) ~= 1 then check.misuse("the field 'sense' must be 1 or -1") end
  if (given.effort or 1) > MOST_EFFORT then
    check.misuse("the field 'effort' must be at most %d", MOST_EFFORT)
  end
  check.integer(given.seed or 1, 0, 1000000000, "the field 'seed'")
end

---@param given any
---@return kiku.linkage.Task
function task.read(given)
  check_fields(check.options(check.type(given, "table", "the task"), FIELDS))
  local t = {}
  for name in pairs(FIELDS) do
    t[name] = given[name]
  end
  read_stations(t, given)
  if given.drive then
    use_given(t, given)
  else
    use_four_bar(t)
  end
  read_boxes(t, given.within or {})
  local extent = t.path or t.range and t.model.points or { { 0, 0 } }
  t.origin, t.unit = plane.box(extent), plane.size(extent)
  if t.unit == 0 then t.unit = t.path and t.bound and t.bound / LONGEST or 1 end
  if t.unit > 1e100 or t.unit < 1e-100 or plane.length(t.origin) > FURTHEST * t.unit then
    check.misuse("the path is too large, too small, or too far from the origin for its size")
  end
  t.lever = t.lever or t.path and t.unit or 1
  return t
end

---@param t kiku.linkage.Task
---@param points number[][]
---@return number[][]
function task.scaled(t, points)
  local scaled = {}
  for i, point in ipairs(points) do
    scaled[i] = plane.scale(plane.span(t.origin, point), 1 / t.unit)
  end
  return scaled
end

---@param t kiku.linkage.Task
---@return number The user's measure of the engine's unit of input.
function task.input_unit(t) return t.drivers[1].link and 1 or t.unit end

---The task as the engine takes it, with a path of size 1.
---@param t kiku.linkage.Task
---@return table
function task.for_engine(t)
  local longest, shortest = LONGEST, SHORTEST
  if t.range then
    longest = LONGEST * math.max(1, plane.size(t.model.points) / t.unit)
  elseif not t.path then
    longest, shortest = FUNCTION_LONGEST, FUNCTION_SHORTEST
  end
  local function length(value) return value and math.max(1 / FURTHEST, math.min(value / t.unit, FURTHEST)) end
  longest = length(t.bound) or math.max(longest, LONGEST * (length(t.shortest) or 0))
  local engine = {
    count = t.count,
    path = t.path and task.scaled(t, t.path),
    directions = t.directions,
    timing = t.angles and {},
    lever = t.path and length(t.lever),
    longest = longest,
    shortest = length(t.shortest) or math.min(shortest, longest / LONGEST),
    transmission = math.max(t.transmission or 0, t.range and LEAST_REFIT_ANGLE or LEAST_ANGLE),
    cycle = t.full_turn and t.cycle or 0,
    sense = t.sense,
    boxes = {},
    effort = t.effort,
    seed = t.seed,
  }
  for i, angle in ipairs(t.angles or {}) do
    engine.timing[i] = (angle - t.angles[1]) / task.input_unit(t)
  end
  for i, box in ipairs(t.boxes) do
    local corners = task.scaled(t, { box[2], box[3] })
    engine.boxes[i] = { box[1], corners[1], corners[2] }
  end
  return engine
end

return task
