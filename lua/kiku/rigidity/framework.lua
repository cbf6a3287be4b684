-- The class of bar-joint frameworks.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity.framework
local draw = require("kiku.rigidity.draw")
local flex = require("kiku.mechanics.flex")
local mechanics = require("kiku.core").mechanics
local rows = require("kiku.rigidity.rows")
local stability = require("kiku.mechanics.stability")
local truss = require("kiku.mechanics.truss")

---@class kiku.Framework : kiku.Placed
local Framework = require("kiku.rigidity.placed")("kiku.Framework", "joint", "joints")

---The point of each vertex.
---@return table<kiku.Vertex, kiku.Coordinate[]>
function Framework:points() return core.points(check.instance(self, Framework)) end

---The ties, each as a vertex and a point of the ground.
---@return table[]
function Framework:ties() return core.ties(check.instance(self, Framework)) end

---A copy with bars to the ground: those given, or else just enough to stop the trivial motions.
---@param ties? table[] Each is {vertex, point}.
---@return kiku.Framework
function Framework:tie_down(ties)
  return class.wrap(Framework, core.tie_down(check.instance(self, Framework), ties))
end

---The determinant of the matrix, which a tie-down makes square where the bars have the right count.
---@return kiku.Coordinate
function Framework:determinant() return core.determinant(check.instance(self, Framework)) end

---The matrix of a stress, with a row and a column for each vertex.
---@param stress kiku.Coordinate[] A number for each edge and then each tie.
---@return kiku.Coordinate[][]
function Framework:stress_matrix(stress)
  return mechanics.stress_matrix(check.instance(self, Framework), stress)
end

---Whether one self-stress stiffens every infinitesimal motion.
---@return boolean
function Framework:is_prestress_stable()
  return stability.reaches(check.instance(self, Framework), "prestress stable")
end

---Whether each infinitesimal motion is blocked by some self-stress. It fails with "undecided" if that is not known.
---@return boolean
function Framework:is_second_order_rigid()
  return stability.reaches(check.instance(self, Framework), "second-order rigid")
end

---The highest grade of rigidity that it has, with the stress or the motion that shows it.
---@return kiku.Stability
function Framework:stability() return attempt.run(stability.report, check.instance(self, Framework)) end

---The same framework with cables, which may shorten, and struts, which may lengthen.
---@param members { cables?: (integer|kiku.Edge)[], struts?: (integer|kiku.Edge)[] } By number, or by their ends.
---@return kiku.Tensegrity
function Framework:tensegrity(members)
  check.instance(self, Framework)
  return attempt.run(
    stability.tensegrity,
    self,
    check.options(members, { cables = "table", struts = "table" })
  )
end

---The forces in the bars and the supports under loads. It fails with "mechanism" if they cannot be borne.
---@param loading kiku.Loading
---@return kiku.Truss
function Framework:truss(loading)
  check.instance(self, Framework)
  local types = { pins = "table", rollers = "table", loads = "table", stiffness = "number|table" }
  return attempt.run(truss.solve, self, check.options(loading, types))
end

---A finite motion. It fails with "rigid" if none is found.
---@param options? kiku.FlexOptions
---@return kiku.Flex
function Framework:flex(options)
  check.instance(self, Framework)
  local types = { motion = "table", hold = "table", step = "number", length = "number" }
  return attempt.run(flex.follow, self, check.options(options, types))
end

---@class kiku.FrameworkPicture
---@field motion? integer|boolean|table<kiku.Vertex, kiku.Coordinate[]> One of the basis, none, or this one.
---@field stress? integer|boolean|kiku.Coordinate[] Likewise.
---@field labels? boolean

---A picture with the rigid components in colour, a motion as arrows, and a self-stress.
---@param options? kiku.FrameworkPicture
---@return string
function Framework:svg(options)
  check.instance(self, Framework)
  options = check.options(
    options,
    { motion = "number|boolean|table", stress = "number|boolean|table", labels = "boolean" }
  )
  return attempt.run(draw.framework, self, options)
end

---The points as a table, header first.
---@return (string|number)[][]
function Framework:rows() return attempt.run(rows.points, check.instance(self, Framework)) end

return Framework
