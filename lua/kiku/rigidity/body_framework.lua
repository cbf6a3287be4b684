-- The class of body-bar frameworks.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local core = require("kiku.core").rigidity.framework
local draw = require("kiku.rigidity.draw")

---@class kiku.BodyMotion What `motions` gives for one body.
---@field centre kiku.Coordinate[] Dual Plücker coordinates, in the order of the matrix's columns.
---@field velocity kiku.Coordinate[] At the origin.
---@field spin? kiku.Coordinate|kiku.Coordinate[] The angular velocity, in the plane and in space.
---@field pivot? kiku.Coordinate[] The point of the axis that is nearest the origin.
---@field pitch? kiku.Coordinate In space, the advance along the axis for each radian.

---@class kiku.BodyFramework : kiku.Placed
local BodyFramework = require("kiku.rigidity.placed")("kiku.BodyFramework", "body", "bodies")

---The two ends of each bar.
---@return kiku.Coordinate[][][]
function BodyFramework:ends() return core.points(check.instance(self, BodyFramework)) end

---A picture of the bodies and bars, with one motion as arrows.
---@param options? { motion?: integer|false }
---@return string
function BodyFramework:svg(options)
  check.instance(self, BodyFramework)
  return attempt.run(draw.body_framework, self, check.options(options, { motion = "number|boolean" }))
end

return BodyFramework
