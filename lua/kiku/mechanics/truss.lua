-- A framework under loads: the class of solved trusses.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").mechanics
local figure = require("kiku.mechanics.figure")
local list = require("kiku.base.list")
local picture = require("kiku.mechanics.picture")
local text = require("kiku.base.text")

local need = attempt.need

local truss = {}

---@class kiku.Loading
---@field pins? kiku.Vertex[] Joints that cannot move.
---@field rollers? table<kiku.Vertex, number[]|number[][]> The direction, or directions, in which a joint is held.
---@field loads? table<kiku.Vertex, number[]>
---@field stiffness? number|number[] Young's modulus times the area, of all bars or of each; 1 by default.

---@class kiku.Truss
---@field forces number[] For each edge and then each tie; tension is positive.
---@field reactions table<kiku.Vertex, number[]> The force of each support on its joint.
---@field displacements table<kiku.Vertex, number[]>
---@field redundancy integer The degree of static indeterminacy.
---@field mechanisms integer The motions that the supports allow; these loads set off none.
local Truss = class.new("kiku.Truss", function(self)
  local pull, push = 0, 0
  for _, force in ipairs(self.forces) do
    pull, push = math.max(pull, force), math.max(push, -force)
  end
  return ("%s%s; tension up to %s, compression up to %s"):format(
    self.redundancy == 0 and "determinate truss"
      or "truss with " .. text.count(self.redundancy, "redundant force"),
    self.mechanisms == 0 and "" or ", " .. text.count(self.mechanisms, "idle mechanism"),
    text.number(pull, 4),
    text.number(push, 4)
  )
end)

---A picture with the forces on the bars, the loads and the reactions.
---@return string
function Truss:svg()
  check.instance(self, Truss)
  return attempt.run(picture.truss, self._figure, self, self._loads, self._held)
end

---The forces as a table, header first.
---@return (string|number)[][]
function Truss:rows()
  local rows = { { "bar", "from", "to", "force" } }
  for member, force in ipairs(check.instance(self, Truss).forces) do
    local from, to = figure.ends(self._figure, member)
    rows[member + 1] = { member, from, to, force }
  end
  return rows
end

---For each supported joint, the directions in which it is held.
---@param f kiku.mechanics.Figure
---@param loading kiku.Loading
---@return table<kiku.Vertex, number[][]>
local function supports_of(f, loading)
  local held, axes = {}, {}
  for axis = 1, f.dim do
    axes[axis] = {}
    for i = 1, f.dim do
      axes[axis][i] = i == axis and 1 or 0
    end
  end
  for _, joint in ipairs(figure.joints(f, loading.pins, "pin")) do
    held[f.vertices[joint]] = axes
  end
  figure.each(f, loading.rollers, "roller", function(label, given, what)
    if held[label] then check.misuse("%s is a pin too", what) end
    held[label] = {}
    for i, direction in ipairs(type(list.check(given, what)[1]) == "table" and given or { given }) do
      held[label][i] = figure.reals(direction, f.dim, what)
      if figure.is_zero(held[label][i]) then check.misuse("%s has no direction", what) end
    end
  end)
  return held
end

---@param f kiku.mechanics.Figure
---@param given number|number[]
---@return number[]
local function stiffnesses(f, given)
  local count = figure.member_count(f)
  local each = type(given) == "table" and figure.reals(given, count, "the stiffness") or {}
  for member = 1, count do
    each[member] = check.positive(each[member] or given, "the stiffness of bar " .. member)
  end
  return each
end

---@param motion table<kiku.Vertex, number[]>
---@param f kiku.mechanics.Figure
---@return string
local function movers(motion, f)
  local moving = {}
  for _, label in ipairs(f.vertices) do
    if not figure.is_zero(motion[label]) then moving[#moving + 1] = label end
  end
  return text.some(moving, 8)
end

---@param framework kiku.Framework
---@param loading kiku.Loading
---@return kiku.Truss
function truss.solve(framework, loading)
  local f = figure.of(framework)
  local held, loads, supported, directions =
    supports_of(f, loading), figure.vectors(f, loading.loads, "load"), {}, {}
  for joint, label in ipairs(f.vertices) do
    for _, direction in ipairs(held[label] or {}) do
      supported[#supported + 1] = joint
      for _, x in ipairs(direction) do
        directions[#directions + 1] = x
      end
    end
  end
  local found = need(
    core.truss(
      framework,
      supported,
      directions,
      figure.flatten(f, loads),
      stiffnesses(f, loading.stiffness or 1)
    )
  )
  if found.motion then
    local message = "the loads set off a mechanism, which moves " .. movers(found.motion, f)
    need(check.failure("mechanism", message, { motion = found.motion, mechanisms = found.mechanisms }))
  end
  for _, label in ipairs(f.vertices) do
    if not held[label] then found.reactions[label] = nil end
  end
  found._figure, found._loads, found._held = f, loads, held
  return setmetatable(found, Truss)
end

return truss
