-- How errors of length move a point. By virtual work, a bar's error moves the point along a direction
-- by as much as a unit force in that direction stretches the bar. So two balances give every rate.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")
local text = require("kiku.base.text")

-- Below this sine a link counts as straight: the two lengths to a point no longer fix it.
local STRAIGHT = 1e-6

---@class kiku.linkage.Balance: { [integer]: number[][] } The pins' forces on each link.
---@field efforts number[]
---@field normals number[]
---@field moments number[]
---@field wheel_torques number[]
---@field wheel_forces number[]
---@field indeterminate integer

---@class kiku.LinkageSensitivity: { [integer]: { name: string, rate: number[] } }
---@field worst number How far the point can move, if no error is above 1.
---@field rms number How far it moves in the mean square, if each error has the deviation 1.
local Sensitivity = class.new(
  "kiku.LinkageSensitivity",
  function(self)
    return ("errors in %s grow at worst %s times"):format(
      text.count(#self, "length"),
      text.number(self.worst, 4)
    )
  end
)

---The rates as a table.
---@return (string|number)[][]
function Sensitivity:rows()
  local rows = { { "error of", "x", "y", "size" } }
  for i, entry in ipairs(check.instance(self, Sensitivity)) do
    rows[i + 1] = { entry.name, entry.rate[1], entry.rate[2], plane.length(entry.rate) }
  end
  return rows
end

---All that acts on each link, as forces at its own points. A torque acts through the two points whose
---direction it holds, since an error that turns them turns the link.
---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param pose number[][]
---@param balance kiku.linkage.Balance
---@return table<integer, number[]>[]
local function forces_at_points(m, drivers, pose, balance)
  local forces = {}
  for link, points in ipairs(m.links) do
    forces[link] = {}
    for k, point in ipairs(points) do
      forces[link][point] = balance[link][k]
    end
  end
  local function act(link, from, to, force, torque)
    local span = plane.span(pose[from], pose[to])
    local couple = plane.scale(plane.perp(span), torque / plane.dot(span, span))
    forces[link][from] = plane.step(plane.step(forces[link][from], force, 1), couple, -1)
    forces[link][to] = plane.step(forces[link][to], couple, 1)
  end
  local function press_guide(slider, along, across)
    local line = plane.towards(pose[slider.from], pose[slider.to])
    local force = plane.step(plane.scale(line, -along), plane.perp(line), -across)
    act(
      slider.guide,
      slider.from,
      slider.to,
      force,
      plane.cross(plane.span(pose[slider.from], pose[slider.point]), force)
    )
  end
  for i, slider in ipairs(m.sliders) do
    press_guide(slider, 0, balance.normals[i])
    if slider.link then act(slider.link, slider.point, slider.second, { 0, 0 }, balance.moments[i]) end
    act(slider.guide, slider.from, slider.to, { 0, 0 }, -balance.moments[i])
  end
  for i, driver in ipairs(drivers) do
    local effort = balance.efforts[i]
    if driver.slider then press_guide(m.sliders[driver.slider], effort, 0) end
    if driver.link then act(driver.link, driver.from, driver.to, { 0, 0 }, effort) end
    if driver.base_link then act(driver.base_link, driver.base_from, driver.base_to, { 0, 0 }, -effort) end
  end
  for i, pair in ipairs(m.gears) do
    local force =
      plane.scale(plane.perp(plane.towards(pose[pair.from], pose[pair.to])), balance.wheel_forces[i])
    act(pair.first, pair.from, pair.first_mark, force, balance.wheel_torques[i])
    act(
      pair.second,
      pair.to,
      pair.second_mark,
      plane.scale(force, -1),
      -balance.wheel_torques[i] / pair.ratio
    )
  end
  return forces
end

---Resolves the forces on a link into tensions: a base bar from its first point, and two bars to each other.
---@param m kiku.linkage.Model
---@param link integer
---@param pose number[][]
---@param forces table<integer, number[]>
---@param note fun(name: string, tension: number)
local function resolve(m, link, pose, forces, note)
  local points = m.links[link]
  local first, second = points[1], points[2]
  if second and plane.distance(m.points[first], m.points[second]) == 0 then
    second = model.farthest(m, link)
  end
  if not second or first == second then return end
  local base, notes = plane.towards(pose[first], pose[second]), {}
  local base_tension = plane.dot(forces[second], base)
  for _, point in ipairs(points) do
    local u, v = plane.towards(pose[first], pose[point]), plane.towards(pose[second], pose[point])
    local sine, force, name = plane.cross(u, v), forces[point], model.name(m, { first, point })
    if math.abs(sine) > STRAIGHT then
      notes[#notes + 1] = { name, plane.cross(force, v) / sine }
      notes[#notes + 1] = { model.name(m, { second, point }), plane.cross(u, force) / sine }
      base_tension = base_tension + notes[#notes][2] * plane.dot(v, base)
    elseif point ~= first and point ~= second then
      notes[#notes + 1] = { name, plane.dot(force, base) * (plane.dot(u, base) < 0 and -1 or 1) }
      notes[#notes + 1] = { model.offset_name(m, point, first, second), plane.cross(base, force) }
    end
  end
  note(model.name(m, { first, second }), base_tension)
  for _, entry in ipairs(notes) do
    note(entry[1], entry[2])
  end
end

---The farthest sum of the rates, each with either sign. It has the signs of one side of some rate's line.
---@param entries { rate: number[] }[]
---@return number
local function worst_sum(entries)
  local worst = 0
  for _, divider in ipairs(entries) do
    local sum = { 0, 0 }
    for _, entry in ipairs(entries) do
      local side = plane.cross(divider.rate, entry.rate)
      sum = plane.step(
        sum,
        entry.rate,
        (side == 0 and plane.dot(divider.rate, entry.rate) or side) < 0 and -1 or 1
      )
    end
    worst = math.max(worst, plane.length(sum))
  end
  return worst
end

---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param pose number[][]
---@param balances kiku.linkage.Balance[] Under a unit force at the point: along x, and along y.
---@return kiku.LinkageSensitivity
return function(m, drivers, pose, balances)
  local self, square = {}, 0
  for axis, balance in ipairs(balances) do
    local count, forces = 0, forces_at_points(m, drivers, pose, balance)
    local function note(name, tension)
      count, square = count + 1, square + tension * tension
      self[count] = self[count] or { name = name, rate = {} }
      self[count].rate[axis] = tension
    end
    for link in ipairs(m.links) do
      resolve(m, link, pose, forces[link], note)
    end
    for i, slider in ipairs(m.sliders) do
      note(model.offset_name(m, slider.point, slider.from, slider.to), -balance.normals[i])
    end
  end
  self.worst, self.rms = worst_sum(self), math.sqrt(square)
  return setmetatable(self, Sensitivity)
end
