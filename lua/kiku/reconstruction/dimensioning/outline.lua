-- The lines and circles that a part's faces show along one axis, and how each moves with the unknowns.
local forms = require("kiku.reconstruction.dimensioning.forms")

local mix = forms.mix

local CELLS = 32 -- along each side of the grid that finds the curves at a point
local PARALLEL = 1e-3 -- as a sine

---A line has a normal, and a circle a radius.
---@class kiku.Outline.Curve
---@field at number[] A point of the line, or the centre.
---@field face? table
---@field outline? kiku.Outline
---@field cone? table
---@field low number[] With `high`, the box of the face in the view.
---@field high number[]
---@field normal? number[]
---@field shift? kiku.Form Of `at`, along the normal.
---@field turn? kiku.Form Counter-clockwise about `at`; nil for a line along an axis.
---@field ends? number[][] Of a line that can turn.
---@field radius? number
---@field centre? kiku.Form[]
---@field growth? kiku.Form
---@field round? kiku.Round The size that it shows, for a circle or the side of a cylinder.

---@class kiku.Outline
---@field axis integer
---@field across integer[] The axes of its two coordinates.
---@field curves kiku.Outline.Curve[]
---@field aids kiku.Outline.Curve[]
---@field tolerance number
---@field private side number Of a cell.
---@field private cells table<integer, kiku.Outline.Curve[]>
local Outline = {}
Outline.__index = Outline

---@param a number[]
---@param b number[]
---@return number
local function dot(a, b) return a[1] * b[1] + a[2] * b[2] end

---@param a number[]
---@param b number[]
---@return number
local function cross(a, b) return a[1] * b[2] - a[2] * b[1] end

---@param from number[]
---@param to number[]
---@return number[] vector, number length
local function arm(from, to)
  local vector = { to[1] - from[1], to[2] - from[2] }
  return vector, math.sqrt(dot(vector, vector))
end

---@param a number[]
---@param b number[]
---@return boolean
local function are_parallel(a, b) return math.abs(cross(a, b)) < PARALLEL end

Outline.dot, Outline.cross, Outline.arm, Outline.are_parallel = dot, cross, arm, are_parallel

---@param axis integer
---@param across integer[]
---@param size number Of the part.
---@param tolerance number
---@return kiku.Outline
function Outline.new(axis, across, size, tolerance)
  local self = { axis = axis, across = across, tolerance = tolerance, side = size / CELLS }
  self.curves, self.aids, self.cells = {}, {}, {}
  return setmetatable(self, Outline)
end

---How far a point is from a box, along both axes together.
---@param low number[]
---@param high number[]
---@param point number[]
---@return number
function Outline.gap(low, high, point)
  return math.max(low[1] - point[1], point[1] - high[1], 0)
    + math.max(low[2] - point[2], point[2] - high[2], 0)
end

---@param point number[] In space.
---@return number[]
function Outline:flat(point) return { point[self.across[1]], point[self.across[2]] } end

---The lists of the cells under a box.
---@param low number[]
---@param high number[]
---@return kiku.Outline.Curve[][]
function Outline:cells_under(low, high)
  local lists, side, slack = {}, self.side, self.tolerance
  for i = math.floor((low[1] - slack) / side), math.floor((high[1] + slack) / side) do
    for j = math.floor((low[2] - slack) / side), math.floor((high[2] + slack) / side) do
      local key = 4 * CELLS * i + j
      self.cells[key] = self.cells[key] or {}
      lists[#lists + 1] = self.cells[key]
    end
  end
  return lists
end

---@param curve kiku.Outline.Curve
function Outline:add(curve)
  curve.outline, curve.low, curve.high = self, self:flat(curve.face.low), self:flat(curve.face.high)
  self.curves[#self.curves + 1] = curve
  if curve.radius then table.insert(curve.round.circles, curve) end
  for _, list in ipairs(self:cells_under(curve.low, curve.high)) do
    list[#list + 1] = curve
  end
end

---A curve of no face, such as a bolt circle. Dimensions can name it, but it makes no corner.
---@param curve kiku.Outline.Curve
function Outline:add_aid(curve)
  curve.low, curve.high = { -math.huge, -math.huge }, { math.huge, math.huge }
  self.aids[#self.aids + 1] = curve
end

---The curves, and then the aids.
---@return kiku.Outline.Curve[]
function Outline:all()
  local all = {}
  for _, list in ipairs({ self.curves, self.aids }) do
    for _, curve in ipairs(list) do
      all[#all + 1] = curve
    end
  end
  return all
end

---The curves whose boxes may meet a box.
---@param low number[]
---@param high number[]
---@return kiku.Outline.Curve[]
function Outline:near(low, high)
  local found, seen = {}, {}
  for _, list in ipairs(self:cells_under(low, high)) do
    for _, curve in ipairs(list) do
      found[#found + 1], seen[curve] = not seen[curve] and curve or nil, true
    end
  end
  return found
end

---@param curve kiku.Outline.Curve
---@param point number[]
---@return boolean
function Outline:passes(curve, point)
  for i = 1, 2 do
    if point[i] < curve.low[i] - self.tolerance or point[i] > curve.high[i] + self.tolerance then
      return false
    end
  end
  local vector, length = arm(curve.at, point)
  return math.abs(curve.normal and dot(curve.normal, vector) or length - curve.radius) <= self.tolerance
end

---@param point number[]
---@return kiku.Outline.Curve[]
function Outline:through(point)
  local found = {}
  for _, curve in ipairs(self:near(point, point)) do
    found[#found + 1] = self:passes(curve, point) and curve or nil
  end
  return found
end

---The normal of a curve at a point, and how far the curve moves along it there.
---@param curve kiku.Outline.Curve
---@param point number[]
---@return number[], kiku.Form
function Outline.motion(curve, point)
  local vector, length = arm(curve.at, point)
  if curve.normal then
    return curve.normal, mix(curve.shift, 1, curve.turn or {}, cross(vector, curve.normal))
  end
  local normal = length > 0 and { vector[1] / length, vector[2] / length } or { 1, 0 }
  return normal, mix(curve.centre[1], normal[1], curve.centre[2], normal[2], curve.growth, 1)
end

---How the point at which two curves cross moves along a direction. Nil if they only touch.
---@param first kiku.Outline.Curve
---@param second kiku.Outline.Curve
---@param point number[]
---@param direction number[]
---@return kiku.Form?
function Outline.crossing(first, second, point, direction)
  local m, along_m = Outline.motion(first, point)
  local n, along_n = Outline.motion(second, point)
  if are_parallel(m, n) then return nil end
  return mix(along_m, cross(direction, n) / cross(m, n), along_n, cross(m, direction) / cross(m, n))
end

---How a corner of the outline moves along a direction. Nil if the point is no corner.
---@param point number[]
---@param direction number[]
---@return kiku.Form?
function Outline:corner(point, direction)
  local curves = self:through(point)
  for i, first in ipairs(curves) do
    for j = i + 1, #curves do
      local form = self:touch(first.face, curves[j].face)
        and Outline.crossing(first, curves[j], point, direction)
      if form then return form end
    end
  end
end

---Whether the boxes of two faces meet in space.
---@param a table
---@param b table
---@return boolean
function Outline:touch(a, b)
  for i = 1, 3 do
    if a.low[i] > b.high[i] + self.tolerance or b.low[i] > a.high[i] + self.tolerance then return false end
  end
  return a ~= b
end

return Outline
