-- Reads loads, springs and masses, and reduces them to what acts on each point and link in one pose.
local check = require("kiku.base.check")
local list = require("kiku.base.list")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")

local loads = {}

---@class kiku.linkage.Loads As the engine takes them.
---@field pose number[][]
---@field at_points number[][]
---@field on_links number[][] Each at its link's first point.
---@field torques number[]

---@param m kiku.linkage.Model
---@param points table<kiku.Label, number[]>
---@return kiku.linkage.Loads
function loads.none(m, points)
  local total = { pose = {}, at_points = {}, on_links = {}, torques = {} }
  for i, label in ipairs(m.labels) do
    total.pose[i], total.at_points[i] = points[label], { 0, 0 }
  end
  for i in ipairs(m.links) do
    total.on_links[i], total.torques[i] = { 0, 0 }, 0
  end
  return total
end

---@param total kiku.linkage.Loads
---@param point integer
---@param force number[]
local function push(total, point, force) total.at_points[point] = plane.step(total.at_points[point], force, 1) end

---@param given table
---@param name string
---@param what string
---@return number
local function amount(given, name, what)
  what = ("the %s of %s"):format(name, what)
  if check.number(given[name], what) < 0 then check.misuse("%s must not be negative", what) end
  return given[name]
end

---@param m kiku.linkage.Model
---@param total kiku.linkage.Loads
---@param given table
---@param what string
local function add_load(m, total, given, what)
  if given[2] == nil then
    check.keys(given, { true, force = true }, "field of a load at a point")
    return push(total, model.point(m, given[1], what), model.vector(given.force, "the force of " .. what))
  end
  check.keys(given, { true, true, torque = true }, "field of a load on a link")
  local link = select(3, model.pair_on_link(m, given, what))
  total.torques[link] = total.torques[link] + check.number(given.torque, "the torque of " .. what)
end

---@param m kiku.linkage.Model
---@param total kiku.linkage.Loads
---@param given table
---@param what string
local function add_spring(m, total, given, what)
  check.keys(given, { true, true, stiffness = true, length = true }, "field of a spring")
  local ends = model.points(m, given, 2, what)
  local rest = given.length ~= nil and amount(given, "length", what)
    or plane.distance(m.points[ends[1]], m.points[ends[2]])
  local from, to = total.pose[ends[1]], total.pose[ends[2]]
  local pull =
    plane.scale(plane.towards(from, to), amount(given, "stiffness", what) * (plane.distance(from, to) - rest))
  push(total, ends[1], pull)
  push(total, ends[2], plane.scale(pull, -1))
end

---The vector from a link's first point to its centre of mass, in this pose.
---@param m kiku.linkage.Model
---@param total kiku.linkage.Loads
---@param link integer
---@param centre? number[] In the assembled pose; by default the mean of the link's points.
---@return number[]
local function arm_of(m, total, link, centre)
  local points, mean = m.links[link], { 0, 0 }
  for _, point in ipairs(points) do
    mean = plane.step(mean, m.points[point], 1 / #points)
  end
  local first, last = points[1], model.farthest(m, link)
  local arm, was = plane.span(m.points[first], centre or mean), plane.towards(m.points[first], m.points[last])
  local now = plane.towards(total.pose[first], total.pose[last])
  return plane.step(plane.scale(now, plane.dot(was, arm)), plane.perp(now), plane.cross(was, arm))
end

---Weight and inertia, after d'Alembert.
---@param m kiku.linkage.Model
---@param total kiku.linkage.Loads
---@param given table
---@param what string
---@param motion kiku.Motion
---@param gravity number[]
local function add_mass(m, total, given, what, motion, gravity)
  local function weight(acceleration)
    return plane.scale(plane.span(acceleration, gravity), amount(given, "mass", what))
  end
  if given[2] == nil then
    check.keys(given, { true, mass = true }, "field of a mass at a point")
    return push(total, model.point(m, given[1], what), weight(motion.accelerations[given[1]]))
  end
  check.keys(given, { true, true, mass = true, centre = true, inertia = true }, "field of a link's mass")
  local link = select(3, model.pair_on_link(m, given, what))
  if link == model.GROUND then check.misuse("%s is on the ground", what) end
  local arm = arm_of(
    m,
    total,
    link,
    given.centre ~= nil and model.vector(given.centre, "the centre of " .. what) or nil
  )
  local turning, speeding = motion.angular_velocities[link - 1], motion.angular_accelerations[link - 1]
  local carried = plane.step(motion.accelerations[m.labels[m.links[link][1]]], plane.perp(arm), speeding)
  local force = weight(plane.step(carried, arm, -turning * turning))
  local inertia = given.inertia ~= nil and amount(given, "inertia", what) or 0
  total.on_links[link] = plane.step(total.on_links[link], force, 1)
  total.torques[link] = total.torques[link] + plane.cross(arm, force) - inertia * speeding
end

---@param m kiku.linkage.Model
---@param options table With `loads`, `springs`, `masses` and `gravity`.
---@param motion kiku.Motion
---@return kiku.linkage.Loads
function loads.read(m, options, motion)
  local total = loads.none(m, motion.points)
  local gravity = model.vector(options.gravity or { 0, 0 }, "the option 'gravity'")
  for _, kind in ipairs({
    { "loads", "load", add_load },
    { "springs", "spring", add_spring },
    { "masses", "mass", add_mass },
  }) do
    list.read(
      options[kind[1]],
      ("the option '%s'"):format(kind[1]),
      kind[2],
      function(given, what) kind[3](m, total, check.type(given, "table", what), what, motion, gravity) end
    )
  end
  return total
end

return loads
