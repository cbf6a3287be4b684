-- The driving effort and the joints' reactions in one pose.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local draw = require("kiku.linkage.picture")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")
local text = require("kiku.base.text")
local wheels = require("kiku.linkage.wheels")

---@class kiku.Forces
---@field effort number|number[] The torque or force of each driver.
---@field reactions table<integer|"ground", table<kiku.Label, number[]>> On each link, from each of its pins.
---@field sliders { force: number, moment: number }[]
---@field gears number[] The force between the teeth, along the pitch circles.
---@field belts number[] By how much the tight strand pulls more than the slack one.
---@field indeterminate integer
---@field private _model kiku.linkage.Model
---@field private _drivers kiku.linkage.Driver[]
---@field private _pose number[][]
local Forces = class.new("kiku.Forces", function(self)
  local words = {}
  for i, driver in ipairs(self._drivers) do
    local effort = text.number(#self._drivers == 1 and self.effort or self.effort[i], 6)
    words[i] = ("%s %s on the %s"):format(driver.link and "torque" or "force", effort, driver.name)
  end
  return table.concat(words, ", ") .. (self.indeterminate > 0 and "; the reactions are indeterminate" or "")
end)

---The force of each pin on each link.
---@return (string|number)[][]
function Forces:rows()
  local m, rows = check.instance(self, Forces)._model, { { "link", "point", "x", "y", "size" } }
  for link, points in ipairs(m.links) do
    for _, label in ipairs(model.labels(m, points)) do
      local force = self.reactions[model.link_key(link)][label]
      local name = link == model.GROUND and "ground" or model.name(m, points)
      rows[#rows + 1] = { name, label, force[1], force[2], plane.length(force) }
    end
  end
  return rows
end

---Draws the pose, with the force of each pin on the last link that it holds.
---@return string
function Forces:svg()
  local m, arrows = check.instance(self, Forces)._model, {}
  for point, links in ipairs(m.links_at) do
    local force = links[1] and self.reactions[model.link_key(links[#links])][m.labels[point]]
    arrows[#arrows + 1] = force and { at = self._pose[point], vector = force }
  end
  return draw(m, { still = self._pose, drivers = self._drivers, arrows = arrows, title = tostring(self) })
end

---Teeth push their wheels apart, and a belt pulls them together. The carrier takes that at the two pins.
---@param self kiku.Forces
---@param pair kiku.linkage.Gear
---@param torque number On the first wheel.
local function add_wheel_pair(self, pair, torque)
  local m = self._model
  local force = math.abs(torque) / wheels.radii(m, pair)[1]
  local apart = pair.radii and -force * (select(2, wheels.slant(m, pair)) or 0)
    or force * math.tan(pair.pressure_angle) * (pair.ratio < 0 and 1 or -1)
  table.insert(pair.radii and self.belts or self.gears, force)
  local along = plane.towards(self._pose[pair.from], self._pose[pair.to])
  for _, share in ipairs({
    { pair.first, pair.from, apart },
    { pair.carrier, pair.from, -apart },
    { pair.second, pair.to, -apart },
    { pair.carrier, pair.to, apart },
  }) do
    local on_link, label = self.reactions[model.link_key(share[1])], m.labels[share[2]]
    on_link[label] = plane.step(on_link[label], along, share[3])
  end
end

---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param pose number[][]
---@param balance kiku.linkage.Balance
---@return kiku.Forces
return function(m, drivers, pose, balance)
  local self =
    { _model = m, _drivers = drivers, _pose = pose, reactions = {}, sliders = {}, gears = {}, belts = {} }
  self.effort, self.indeterminate =
    #drivers == 1 and balance.efforts[1] or balance.efforts, balance.indeterminate
  for link, points in ipairs(m.links) do
    local on_link = {}
    for k, point in ipairs(points) do
      on_link[m.labels[point]] = balance[link][k]
    end
    self.reactions[model.link_key(link)] = on_link
  end
  for i in ipairs(m.sliders) do
    self.sliders[i] = { force = balance.normals[i], moment = balance.moments[i] }
  end
  for i, pair in ipairs(m.gears) do
    add_wheel_pair(self, pair, balance.wheel_torques[i])
  end
  return setmetatable(self, Forces)
end
