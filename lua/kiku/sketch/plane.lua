-- Vectors and curves of a sketch, for its pictures and its profiles.
local plane = {}

local atan2 = rawget(math, "atan2") or math.atan

---@param p number[]
---@param v number[]
---@param s number
---@return number[]
function plane.step(p, v, s) return { p[1] + s * v[1], p[2] + s * v[2] } end

---@param a number[]
---@param b number[]
---@return number[] direction, number length
function plane.span(a, b)
  local x, y = b[1] - a[1], b[2] - a[2]
  local length = math.sqrt(x * x + y * y)
  return length > 0 and { x / length, y / length } or { 1, 0 }, length
end

---@param v number[]
---@return number[]
function plane.left(v) return { -v[2], v[1] } end

---@param v number[]
---@param a number[]
---@param b number[]
---@return number # How far b lies from a along v.
function plane.along(v, a, b) return v[1] * (b[1] - a[1]) + v[2] * (b[2] - a[2]) end

---@param v number[]
---@return number
function plane.heading(v) return atan2(v[2], v[1]) end

---A circle, or an arc that runs counter-clockwise.
---@class kiku.sketch.Round
---@field centre number[]
---@field radius number
---@field start number
---@field sweep number

---@param figure kiku.SketchDescription
---@param name string|integer
---@return kiku.sketch.Round? # Nil for a line.
function plane.round(figure, name)
  local points, circle, arc = figure.points, figure.circles[name], figure.arcs[name]
  if circle then
    return { centre = points[circle.centre], radius = circle.radius, start = 0, sweep = 2 * math.pi }
  end
  if not arc then return nil end
  local centre = points[arc.centre]
  local first, radius = plane.span(centre, points[arc.from])
  local start, finish = plane.heading(first), plane.heading((plane.span(centre, points[arc.to])))
  return { centre = centre, radius = radius, start = start, sweep = (finish - start) % (2 * math.pi) }
end

---@param round kiku.sketch.Round
---@param fraction number Of its sweep.
---@param beyond? number How far outside it.
---@return number[]
function plane.on_round(round, fraction, beyond)
  local angle = round.start + fraction * round.sweep
  return plane.step(round.centre, { math.cos(angle), math.sin(angle) }, round.radius + (beyond or 0))
end

---@param round kiku.sketch.Round
---@param pieces integer Of a whole circle.
---@return number[][]
function plane.polyline(round, pieces)
  local points, count = {}, math.max(2, math.ceil(pieces * math.abs(round.sweep) / (2 * math.pi)))
  for i = 0, count do
    points[i + 1] = plane.on_round(round, i / count)
  end
  return points
end

return plane
