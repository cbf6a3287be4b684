-- Vectors in the plane, as `{x, y}`.
local plane = {}

plane.atan2 = rawget(math, "atan2") or math.atan

---@alias kiku.linkage.Vector number[]

---@type fun(a: kiku.linkage.Vector, b: kiku.linkage.Vector, s: number): kiku.linkage.Vector a + s b
function plane.step(a, b, s) return { a[1] + s * b[1], a[2] + s * b[2] } end

---@type fun(a: kiku.linkage.Vector, s: number): kiku.linkage.Vector
function plane.scale(a, s) return { s * a[1], s * a[2] } end

---@type fun(from: kiku.linkage.Vector, to: kiku.linkage.Vector): kiku.linkage.Vector
function plane.span(from, to) return { to[1] - from[1], to[2] - from[2] } end

---@type fun(a: kiku.linkage.Vector): kiku.linkage.Vector A quarter turn counter-clockwise.
function plane.perp(a) return { -a[2], a[1] } end

---@type fun(a: kiku.linkage.Vector, b: kiku.linkage.Vector): number
function plane.dot(a, b) return a[1] * b[1] + a[2] * b[2] end

---@type fun(a: kiku.linkage.Vector, b: kiku.linkage.Vector): number
function plane.cross(a, b) return a[1] * b[2] - a[2] * b[1] end

---@type fun(a: kiku.linkage.Vector): number
function plane.length(a) return math.sqrt(a[1] * a[1] + a[2] * a[2]) end

---@type fun(a: kiku.linkage.Vector, b: kiku.linkage.Vector): number
function plane.distance(a, b) return plane.length(plane.span(a, b)) end

---@type fun(from: kiku.linkage.Vector, to: kiku.linkage.Vector): kiku.linkage.Vector Of unit length, or zero.
function plane.towards(from, to)
  local length = plane.distance(from, to)
  return length > 0 and plane.scale(plane.span(from, to), 1 / length) or { 0, 0 }
end

---@type fun(from: kiku.linkage.Vector, to: kiku.linkage.Vector): number
function plane.direction(from, to) return plane.atan2(to[2] - from[2], to[1] - from[1]) end

---@type fun(angle: number): number The same direction, from -pi to pi.
function plane.wrap(angle) return (angle + math.pi) % (2 * math.pi) - math.pi end

---The corners of the box round a list of points.
---@param points kiku.linkage.Vector[]
---@return kiku.linkage.Vector low, kiku.linkage.Vector high
function plane.box(points)
  local low, high = { math.huge, math.huge }, { -math.huge, -math.huge }
  for _, point in ipairs(points) do
    for k = 1, 2 do
      low[k], high[k] = math.min(low[k], point[k]), math.max(high[k], point[k])
    end
  end
  return low, high
end

---@type fun(points: kiku.linkage.Vector[]): number The diagonal of their box.
function plane.size(points) return plane.distance(plane.box(points)) end

---The corners of the convex hull of some of the points, counter-clockwise, by Andrew's monotone chain.
---@param points number[][]
---@param chosen integer[]
---@param slack number A corner must stand out by more.
---@return integer[]
function plane.hull(points, chosen, slack)
  local sorted, corners = {}, {}
  for i, point in ipairs(chosen) do
    sorted[i] = point
  end
  table.sort(sorted, function(i, j)
    local p, q = points[i], points[j]
    return p[1] < q[1] or p[1] == q[1] and (p[2] < q[2] or p[2] == q[2] and i < j)
  end)
  for half = 1, 2 do
    local floor = #corners + 1
    for i = 1, #sorted do
      local point = sorted[half == 1 and i or #sorted + 1 - i]
      while #corners > floor do
        local p, q, r = points[corners[#corners - 1]], points[corners[#corners]], points[point]
        if plane.cross(plane.span(p, q), plane.span(p, r)) > slack * plane.distance(p, r) then break end
        corners[#corners] = nil
      end
      corners[#corners + 1] = point
    end
    corners[#corners] = nil
  end
  return #corners > 0 and corners or sorted
end

return plane
