-- The class of bar-joint frameworks.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity.framework
local draw = require("kiku.rigidity.draw")
local rows = require("kiku.rigidity.rows")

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

---A picture with the rigid components in colour, a motion as arrows, and a self-stress.
---@param options? { motion?: integer|false, stress?: integer|false, labels?: boolean }
---@return string
function Framework:svg(options)
  check.instance(self, Framework)
  options =
    check.options(options, { motion = "number|boolean", stress = "number|boolean", labels = "boolean" })
  return attempt.run(draw.framework, self, options)
end

---The points as a table, header first.
---@return (string|number)[][]
function Framework:rows() return attempt.run(rows.points, check.instance(self, Framework)) end

return Framework
