-- Reads the user's description of a linkage, and of its drivers, into numbered form.
local check = require("kiku.base.check")
local list = require("kiku.base.list")
local plane = require("kiku.linkage.plane")
local text = require("kiku.base.text")

local model = {}

local FIELDS =
  { points = true, ground = true, links = true, sliders = true, lengths = true, gears = true, belts = true }
local SLIDER_FIELDS = { true, true, along = true, offset = true }
local DRIVER_FIELDS = { true, true, kind = true, relative_to = true, along = true }
local KINDS = { "angle", "distance", "travel" }

model.GROUND = 1

---@alias kiku.Label string|integer

---@class kiku.linkage.Slider
---@field point integer
---@field from integer
---@field to integer
---@field guide integer The link that carries the line.
---@field link? integer The link that slides without turning,
---@field second? integer and the other point that names it.
---@field offset? number From the line, where the user gave it.

---@class kiku.linkage.Model
---@field labels kiku.Label[]
---@field number table<kiku.Label, integer>
---@field points number[][]
---@field links integer[][] The ground, then the user's links.
---@field links_at integer[][] For each point.
---@field sliders kiku.linkage.Slider[]
---@field gears kiku.linkage.Gear[]

---@class kiku.linkage.Driver A travel has `slider`; an angle has `link`; a distance has neither.
---@field name string
---@field from integer
---@field to integer
---@field slider? integer
---@field link? integer
---@field base_link? integer
---@field base_from? integer
---@field base_to? integer

---@param m kiku.linkage.Model
---@param label any
---@param what string
---@return integer
function model.point(m, label, what)
  return m.number[label] or check.misuse("%s names the unknown point %s", what, text.describe(label))
end

---The numbers of a list of different points.
---@param m kiku.linkage.Model
---@param labels any
---@param least integer
---@param what string
---@return integer[]
function model.points(m, labels, least, what)
  local numbers, seen = {}, {}
  for i = 1, #check.type(labels, "table", what) do
    numbers[i] = model.point(m, labels[i], what)
    if seen[numbers[i]] then check.misuse("%s names the point %s twice", what, text.describe(labels[i])) end
    seen[numbers[i]] = true
  end
  if #numbers < least then check.misuse("%s needs at least %s", what, text.count(least, "point")) end
  return numbers
end

---@param m kiku.linkage.Model
---@param numbers integer[]
---@return kiku.Label[]
function model.labels(m, numbers)
  local labels = {}
  for i, number in ipairs(numbers) do
    labels[i] = m.labels[number]
  end
  return labels
end

---@param m kiku.linkage.Model
---@param items any[] One value for each point.
---@return table<kiku.Label, any>
function model.by_label(m, items)
  local values = {}
  for i, label in ipairs(m.labels) do
    values[label] = items[i]
  end
  return values
end

---A copy of the assembled pose.
---@param m kiku.linkage.Model
---@return table<kiku.Label, number[]>
function model.pose(m)
  local points = {}
  for i, point in ipairs(m.points) do
    points[m.labels[i]] = { point[1], point[2] }
  end
  return points
end

---What results call a link: its place in the user's list.
---@param link integer
---@return integer|"ground"
function model.link_key(link) return link == model.GROUND and "ground" or link - model.GROUND end

---The point of a link that is farthest from its first.
---@param m kiku.linkage.Model
---@param link integer
---@return integer
function model.farthest(m, link)
  local first, farthest = m.points[m.links[link][1]], m.links[link][1]
  for _, point in ipairs(m.links[link]) do
    if plane.distance(first, m.points[point]) > plane.distance(first, m.points[farthest]) then
      farthest = point
    end
  end
  return farthest
end

---One number for each driver; a single driver's need not be in a list.
---@param drivers kiku.linkage.Driver[]
---@param value any
---@param what string
---@return number[]
function model.inputs(drivers, value, what)
  if type(value) == "table" and #value == #drivers then return value end
  if #drivers == 1 and type(value) ~= "table" then return { check.number(value, what) } end
  return check.misuse(
    "%s must be a list of %s, not %s",
    what,
    text.count(#drivers, "number"),
    text.describe(value)
  )
end

---"A-B", as links and vectors are called in text.
---@param m kiku.linkage.Model
---@param numbers integer[]
---@return string
function model.name(m, numbers) return text.labels(model.labels(m, numbers), "-") end

---@param m kiku.linkage.Model
---@param point integer
---@param from integer
---@param to integer
---@return string
function model.offset_name(m, point, from, to)
  return ("offset of %s from %s"):format(text.label(m.labels[point]), model.name(m, { from, to }))
end

---@param m kiku.linkage.Model
---@param a integer
---@param b integer
---@return integer? link The first that holds both points.
function model.common_link(m, a, b)
  if #m.links_at[a] > #m.links_at[b] then
    a, b = b, a
  end
  for _, link in ipairs(m.links_at[a]) do
    for _, other in ipairs(m.links_at[b]) do
      if link == other then return link end
    end
  end
end

---@param m kiku.linkage.Model
---@param labels any
---@param what string
---@return integer from, integer to, integer link
function model.pair_on_link(m, labels, what)
  local pair = model.points(m, labels, 2, what)
  if #pair > 2 then check.misuse("%s must be 2 points, not %d", what, #pair) end
  local link = model.common_link(m, pair[1], pair[2])
  if not link then check.misuse("%s needs two points of one link, not %s", what, model.name(m, pair)) end
  return pair[1], pair[2], link
end

---A slider's line as a unit vector, and its point's travel along that and offset to the left of it.
---@param slider kiku.linkage.Slider
---@param pose number[][]
---@return { line: number[], travel: number, offset: number }
function model.slider_place(slider, pose)
  local line = plane.towards(pose[slider.from], pose[slider.to])
  local arm = plane.span(pose[slider.from], pose[slider.point])
  return { line = line, travel = plane.dot(line, arm), offset = plane.cross(line, arm) }
end

---The least and the greatest travel of a slider in some poses.
---@param slider kiku.linkage.Slider
---@param poses number[][][]
---@return number, number
function model.stroke(slider, poses)
  local least, most = math.huge, -math.huge
  for _, pose in ipairs(poses) do
    local travel = model.slider_place(slider, pose).travel
    least, most = math.min(least, travel), math.max(most, travel)
  end
  return least, most
end

---@param value any
---@param what string
---@return number[]
function model.vector(value, what)
  if #check.type(value, "table", what) ~= 2 then
    check.misuse("%s must have 2 coordinates, not %d", what, #value)
  end
  return { check.number(value[1], "x of " .. what) + 0.0, check.number(value[2], "y of " .. what) + 0.0 }
end

---@param m kiku.linkage.Model
---@param points any
local function read_points(m, points)
  m.labels = text.sorted_keys(check.type(points, "table", "the field 'points'"))
  for i, label in ipairs(m.labels) do
    if
      type(label) ~= "string" and (type(label) ~= "number" or label % 1 ~= 0 or math.abs(label) >= 2 ^ 63)
    then
      check.misuse("a label must be a string or an integer, not %s", text.describe(label))
    end
    m.points[i] = model.vector(points[label], "the point " .. text.describe(label))
    m.number[label], m.links_at[i] = i, {}
  end
end

---@param m kiku.linkage.Model
---@param points integer[]
local function add_link(m, points)
  m.links[#m.links + 1] = points
  for _, point in ipairs(points) do
    table.insert(m.links_at[point], #m.links)
  end
end

---@param m kiku.linkage.Model
---@param given any
---@param what string
---@return kiku.linkage.Slider
local function read_slider(m, given, what)
  check.keys(check.type(given, "table", what), SLIDER_FIELDS, "slider field")
  local slider = { point = model.point(m, given[1], what) }
  slider.from, slider.to, slider.guide = model.pair_on_link(m, given.along, "the field 'along' of " .. what)
  if given.offset ~= nil then slider.offset = check.number(given.offset, "the offset of " .. what) end
  if given[2] ~= nil then
    slider.second, slider.link = select(2, model.pair_on_link(m, given, what))
  end
  for _, link in ipairs(m.links_at[slider.point]) do
    if link == slider.guide then check.misuse("the point of %s is on the link that guides it", what) end
  end
  return slider
end

---@param description any
---@return kiku.linkage.Model
function model.read(description)
  check.keys(check.type(description, "table", "the linkage"), FIELDS, "field")
  local m = { number = {}, points = {}, links = {}, links_at = {}, sliders = {}, gears = {} }
  read_points(m, description.points)
  add_link(m, model.points(m, description.ground, 1, "the field 'ground'"))
  for i = 1, #list.check(description.links, "the field 'links'") do
    add_link(m, model.points(m, description.links[i], 2, ("link %d"):format(i)))
    if description.links[i].length ~= nil then
      check.misuse("link %d has a length: give it in the field 'lengths'", i)
    end
  end
  local sliders, slides = description.sliders == nil and {} or description.sliders, {}
  for i = 1, #list.check(sliders, "the field 'sliders'") do
    m.sliders[i] = read_slider(m, sliders[i], ("slider %d"):format(i))
    slides[m.sliders[i].point] = true
  end
  for i, label in ipairs(m.labels) do
    if #m.links_at[i] == 0 and not slides[i] then
      check.misuse("the point %s is on no link, slider or ground", text.describe(label))
    end
  end
  return m
end

---@param m kiku.linkage.Model
---@param given table
---@param what string
---@return kiku.linkage.Driver
local function read_travel(m, given, what)
  local point, found = model.point(m, given[1], what), {}
  local guide = given.along ~= nil and select(3, model.pair_on_link(m, given.along, "the option 'along'"))
  for i, slider in ipairs(m.sliders) do
    local along = not guide
      or slider.from == m.number[given.along[1]] and slider.to == m.number[given.along[2]]
    if slider.point == point and along then found[#found + 1] = i end
  end
  if #found ~= 1 then
    local problem = #found == 0 and "no such slider" or "several sliders: choose one with 'along'"
    check.misuse("%s is the travel of %s, which has %s", what, text.describe(given[1]), problem)
  end
  return { name = "travel of " .. text.label(given[1]), slider = found[1], from = point, to = point }
end

---@param m kiku.linkage.Model
---@param given any
---@param what string
---@return kiku.linkage.Driver
function model.read_driver(m, given, what)
  check.keys(check.type(given, "table", what), DRIVER_FIELDS, "option")
  local kind = given.kind == nil and (given[2] == nil and "travel" or "angle") or given.kind
  check.word(kind, KINDS, "the option 'kind'")
  if given.relative_to ~= nil and kind ~= "angle" then
    check.misuse("the option 'relative_to' is for an angle")
  end
  if given.along ~= nil and kind ~= "travel" then check.misuse("the option 'along' is for a travel") end
  if kind == "travel" then
    if given[2] ~= nil then check.misuse("%s is a travel, and takes one point", what) end
    return read_travel(m, given, what)
  end
  local pair = model.points(m, given, 2, what)
  local driver = { name = kind .. " " .. model.name(m, pair), from = pair[1], to = pair[2] }
  if kind == "angle" then driver.link = select(3, model.pair_on_link(m, given, what)) end
  if given.relative_to ~= nil then
    driver.base_from, driver.base_to, driver.base_link =
      model.pair_on_link(m, given.relative_to, "the option 'relative_to'")
    driver.name = driver.name .. " from " .. model.name(m, { driver.base_from, driver.base_to })
  end
  return driver
end

return model
