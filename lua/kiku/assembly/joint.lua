-- Joints, and the algebra of twists.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").assembly
local list = require("kiku.base.list")
local picture = require("kiku.assembly.picture")
local text = require("kiku.base.text")
local words = require("kiku.assembly.words")

---@alias kiku.Twist number[] Angular velocity, then the velocity of the point at the origin.
---@alias kiku.Pose number[][] A rigid motion as a matrix of four rows of four.
---@alias kiku.JointOptions { tolerance?: number }

---@class kiku.Freedom
---@field kind "translation"|"rotation"|"screw"
---@field axis number[]
---@field point? number[]
---@field pitch? number

---@class kiku.Joint
---@field kind string
---@field dof integer
---@field axis? number[] A unit vector; the normal for the planar kinds.
---@field cross_axis? number[] Of a universal joint: the axis on its second body.
---@field point? number[]
---@field pitch? number Advance per radian.
---@field twists kiku.Twist[]
---@field instantaneous boolean Whether the joint is known to hold only at this pose.
local Joint = class.new("kiku.Joint", function(self) return self.kind .. " joint: " .. self:describe() end)

local OPTIONS = { tolerance = "number" }
local GEOMETRY = { axis = "table", cross_axis = "table", point = "table", pitch = "number" }

---Makes a joint of what the core returned, or passes its failure on.
---@param fields? table
---@return kiku.Joint?, string?, kiku.Detail?
local function wrap(fields, ...)
  if not fields then return nil, ... end
  return setmetatable(fields, Joint)
end

---Lists independent motions that make up all that the joint allows.
---@return kiku.Freedom[]
function Joint:freedoms() return core.freedoms(check.instance(self, Joint)) end

---Returns a basis of the loads that the joint bears: a force, then a moment about the origin.
---@return number[][]
function Joint:wrenches() return core.wrenches(check.instance(self, Joint)) end

---Says in words which freedoms remain.
---@return string
function Joint:describe() return words.joint(check.instance(self, Joint)) end

---Tells whether this joint allows every motion that the other one does.
---@param other kiku.Joint
---@param options? kiku.JointOptions
---@return boolean
function Joint:contains(other, options)
  check.instance(self, Joint)
  return core.contains(self, check.instance(other, Joint, "the other joint"), check.options(options, OPTIONS))
end

---Returns the joint carried by a rigid motion.
---@param pose kiku.Pose
---@return kiku.Joint
function Joint:moved(pose) return wrap(core.moved(check.instance(self, Joint), pose)) end

---Tabulates the freedoms.
---@return (string|number)[][]
function Joint:rows()
  local rows = { { "freedom", "axis", "point", "pitch" } }
  for i, freedom in ipairs(Joint.freedoms(self)) do
    local point = freedom.point and text.point(freedom.point) or ""
    rows[i + 1] = { freedom.kind, text.point(freedom.axis), point, freedom.pitch or "" }
  end
  return rows
end

---Draws the freedoms as arrows beside the world axes.
---@return string
function Joint:svg() return picture.joint(check.instance(self, Joint)) end

---@class kiku.joint
---@overload fun(kind: string, geometry?: { axis?: number[], point?: number[], pitch?: number }): kiku.Joint
local joint = {}

---Makes a joint of a kind, with its axis, point and pitch in world coordinates.
---@param kind string
---@param geometry? { axis?: number[], cross_axis?: number[], point?: number[], pitch?: number }
---@return kiku.Joint
local function new(_, kind, geometry) return wrap(core.joint(kind, check.options(geometry, GEOMETRY))) end

local SURFACES = { "plane", "cylinder", "sphere", "prism", "screw" }
local KIND_OF_SURFACE =
  { plane = "planar", cylinder = "cylindrical", sphere = "spherical", prism = "prismatic", screw = "screw" }

---Makes the joint of two bodies that touch over a plane, cylinder, sphere, prism or screw.
---@param surface string
---@param geometry { axis?: number[], point?: number[], pitch?: number } A plane's axis is its normal.
---@return kiku.Joint
function joint.contact(surface, geometry)
  return new(joint, KIND_OF_SURFACE[check.word(surface, SURFACES, "the surface")], geometry)
end

---Makes the joint that allows all combinations of the twists.
---@param twists kiku.Twist[]
---@param options? kiku.JointOptions
---@return kiku.Joint
function joint.span(twists, options)
  return wrap(core.span(list.check(twists, "the twists"), check.options(options, OPTIONS)))
end

---@param combine function
---@param ... kiku.Joint|kiku.JointOptions
---@return kiku.Joint?, string?, kiku.Detail?
local function fold(combine, ...)
  local joints, count, options = { ... }, select("#", ...), nil
  if count > 2 and getmetatable(joints[count]) ~= Joint then
    options, count = check.options(joints[count], OPTIONS), count - 1
  end
  local result, message, detail = check.instance(joints[1], Joint, "joint 1"), nil, nil
  for i = 2, math.max(count, 2) do
    result, message, detail = combine(result, check.instance(joints[i], Joint, "joint " .. i), options)
    if not result then break end
  end
  return wrap(result, message, detail)
end

---Reduces two or more joints between the same two bodies to one.
---@param ... kiku.Joint|kiku.JointOptions The joints, then any options.
---@return kiku.Joint
function joint.parallel(...) return fold(core.parallel, ...) end

---Reduces a chain of two or more joints to one.
---@param ... kiku.Joint|kiku.JointOptions The joints, then any options.
---@return kiku.Joint
function joint.series(...) return fold(core.series, ...) end

---Returns the rigid motion that a twist makes in unit time.
---@param twist kiku.Twist
---@return kiku.Pose
function joint.exp(twist) return core.exp(twist) end

---Returns the twist, turning by at most pi, whose `exp` is the pose.
---@param pose kiku.Pose
---@return kiku.Twist
function joint.log(pose) return core.log(pose) end

---Returns the twist carried by a rigid motion.
---@param pose kiku.Pose
---@param twist kiku.Twist
---@return kiku.Twist
function joint.adjoint(pose, twist) return core.adjoint(pose, twist) end

---Returns the Lie bracket of two twists.
---@param a kiku.Twist
---@param b kiku.Twist
---@return kiku.Twist
function joint.bracket(a, b) return core.bracket(a, b) end

return { public = setmetatable(joint, { __call = new }), wrap = wrap, options = OPTIONS }
