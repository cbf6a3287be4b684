-- Reads the gear and belt pairs of a linkage, and gives their geometry.
local check = require("kiku.base.check")
local list = require("kiku.base.list")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")

local wheels = {}

local GEAR_FIELDS = { true, true, teeth = true, internal = true, pressure_angle = true }
local BELT_FIELDS = { true, true, radii = true, crossed = true }
local PRESSURE_ANGLE = math.rad(20) -- of standard involute teeth
local WIDEST_RATIO = 1000 -- of one pair; a step of the input would whirl the smaller wheel beyond it

---@class kiku.linkage.Gear A gear pair or a belt.
---@field first integer The link of a wheel,
---@field from integer its centre,
---@field first_mark integer and another point of it.
---@field second integer
---@field to integer
---@field second_mark integer
---@field carrier integer
---@field ratio number Of the second's turn to the first's.
---@field radii? number[] Of a belt.
---@field pressure_angle? number Of gears.

---@param given table
---@param name string
---@param what string
---@return boolean
local function flag(given, name, what)
  return given[name] ~= nil
    and check.type(given[name], "boolean", ("the field '%s' of %s"):format(name, what))
end

---@param m kiku.linkage.Model
---@param given table
---@param field "teeth"|"radii"
---@param what string
---@return kiku.linkage.Gear pair, number[] sizes
local function read_pair(m, given, field, what)
  local pair = {}
  pair.from, pair.first_mark, pair.first = model.pair_on_link(m, given[1], "the first wheel of " .. what)
  pair.to, pair.second_mark, pair.second = model.pair_on_link(m, given[2], "the second wheel of " .. what)
  pair.carrier = model.common_link(m, pair.from, pair.to)
  if
    not pair.carrier
    or pair.carrier == pair.first
    or pair.carrier == pair.second
    or pair.first == pair.second
  then
    check.misuse("%s needs its wheels on two links, and their centres on a third", what)
  end
  what = ("the field '%s' of %s"):format(field, what)
  local sizes = model.vector(given[field], what)
  pair.ratio = check.positive(sizes[1], what) / check.positive(sizes[2], what)
  if pair.ratio > WIDEST_RATIO or pair.ratio < 1 / WIDEST_RATIO then
    check.misuse("%s must be in a ratio of at most %d", what, WIDEST_RATIO)
  end
  return pair, sizes
end

---Sets the model's `gears`: the gear pairs, and then the belts.
---@param m kiku.linkage.Model
---@param description kiku.LinkageDescription
function wheels.read(m, description)
  m.gears = list.read(description.gears, "the field 'gears'", "gear pair", function(given, what)
    check.keys(check.type(given, "table", what), GEAR_FIELDS, "gear field")
    local pair = read_pair(m, given, "teeth", what)
    if not flag(given, "internal", what) then pair.ratio = -pair.ratio end
    if pair.ratio == 1 then check.misuse("%s is internal, so its wheels must differ in size", what) end
    pair.pressure_angle =
      check.number(given.pressure_angle or PRESSURE_ANGLE, "the pressure angle of " .. what)
    if pair.pressure_angle < 0 or pair.pressure_angle > 1 then
      check.misuse("the pressure angle of %s must be from 0 to 1 radian", what)
    end
    return pair
  end)
  list.read(description.belts, "the field 'belts'", "belt", function(given, what)
    check.keys(check.type(given, "table", what), BELT_FIELDS, "belt field")
    local pair, radii = read_pair(m, given, "radii", what)
    if flag(given, "crossed", what) then pair.ratio = -pair.ratio end
    pair.radii, m.gears[#m.gears + 1] = radii, pair
  end)
end

---The pitch radii. Those of gears follow from the distance between their centres.
---@param m kiku.linkage.Model
---@param pair kiku.linkage.Gear
---@return number[]
function wheels.radii(m, pair)
  if pair.radii then return pair.radii end
  local second = plane.distance(m.points[pair.from], m.points[pair.to]) / math.abs(1 - pair.ratio)
  return { math.abs(pair.ratio) * second, second }
end

---The sine and cosine of the angle between a belt's strands and its line of centres. None if the belt
---cannot be laid.
---@param m kiku.linkage.Model
---@param pair kiku.linkage.Gear
---@return number? sine, number? cosine
function wheels.slant(m, pair)
  local sine = pair.radii[2]
    * (math.abs(pair.ratio) - (pair.ratio > 0 and 1 or -1))
    / plane.distance(m.points[pair.from], m.points[pair.to])
  if math.abs(sine) <= 1 then return sine, math.sqrt(1 - sine * sine) end
end

---@param m kiku.linkage.Model
function wheels.check(m)
  for _, pair in ipairs(m.gears) do
    if pair.radii and not wheels.slant(m, pair) then
      check.misuse(
        "the wheels at %s are too large for a belt between them",
        model.name(m, { pair.from, pair.to })
      )
    end
  end
end

return wheels
