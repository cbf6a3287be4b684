-- Coordinates of views, and faces about an axis that is parallel to x, y or z. Axes count from 1.
local axes = {}

axes.NAMES = { "x", "y", "z" }
axes.NUMBERS = { x = 1, y = 2, z = 3 }
axes.ACROSS = { { 2, 3 }, { 1, 3 }, { 1, 2 } } -- the coordinates of a view along each axis

---@param view kiku.View
---@return integer axis
---@return integer eye +1 or -1
function axes.of(view) return axes.NUMBERS[view.seen_from:sub(2)], view.seen_from:sub(1, 1) == "+" and 1 or -1 end

---True for a line all of whose points have this value of coordinate c.
---@param stroke kiku.Stroke
---@return boolean
function axes.lies_at(stroke, c, value, tolerance)
  return stroke.shape == "line"
    and math.abs(stroke.from[c] - value) <= tolerance
    and math.abs(stroke.to[c] - value) <= tolerance
end

---@class kiku.Spindle A line along an axis.
---@field axis integer
---@field centre number[] In the coordinates of a view along it.

---The point at a height on the spindle, and so far out. It is off every plane of symmetry.
---@param spindle kiku.Spindle
---@param height number
---@param radius number
---@return number[]
function axes.point(spindle, height, radius)
  local point, across = {}, axes.ACROSS[spindle.axis]
  point[spindle.axis] = height
  point[across[1]], point[across[2]] = spindle.centre[1] + 0.8 * radius, spindle.centre[2] + 0.6 * radius
  return point
end

---@class kiku.Ring A face of revolution, apart from where its axis is.
---@field shape "plane"|"cylinder"|"cone"|"sphere"|"torus"
---@field at number The height of a plane, an apex or a centre.
---@field from number
---@field to number
---@field reach number Its greatest radius.
---@field radius? number
---@field slope? number
---@field ring? number Below zero for an arc whose centre is beyond the axis, as on a barrel.

---The face that a line sweeps, from radius r at height a to radius s at height b.
---@return kiku.Ring
function axes.swept(r, a, s, b, tolerance)
  local face = { at = a, from = math.min(a, b), to = math.max(a, b), reach = math.max(r, s) }
  if math.abs(a - b) <= tolerance then
    face.shape = "plane"
  elseif math.abs(r - s) <= tolerance then
    face.shape, face.radius = "cylinder", r
  else
    face.shape, face.slope, face.at = "cone", (s - r) / (b - a), a + (b - a) * r / (r - s)
  end
  return face
end

---@param spindle kiku.Spindle
---@param face kiku.Ring
---@return table surface
function axes.surface(spindle, face)
  local low, high = axes.point(spindle, face.from, 0), axes.point(spindle, face.to, 0)
  for _, axis in ipairs(axes.ACROSS[spindle.axis]) do
    low[axis], high[axis] = low[axis] - face.reach, high[axis] + face.reach
  end
  local surface = { shape = face.shape, origin = axes.point(spindle, face.at, 0), low = low, high = high }
  if face.shape == "plane" then
    surface.normal = { 0, 0, 0 }
    surface.normal[spindle.axis] = 1
  elseif (face.ring or 0) < 0 then
    local start = math.asin((face.from - face.at) / face.radius)
    local sweep = math.asin((face.to - face.at) / face.radius) - start
    surface.shape, surface.axis = "revolution", axes.NAMES[spindle.axis]
    surface.profile =
      { shape = "arc", centre = { face.ring, 0 }, radius = face.radius, start = start, sweep = sweep }
  else
    surface.axis, surface.radius, surface.slope, surface.ring =
      axes.NAMES[spindle.axis], face.radius, face.slope, face.ring
  end
  return surface
end

---The reverse, for a surface whose axis is x, y or z.
---@param surface table
---@return kiku.Spindle?, kiku.Ring?
function axes.ring_of(surface)
  local axis = axes.NUMBERS[surface.axis]
  for i = 1, surface.normal and 3 or 0 do
    if surface.normal[i % 3 + 1] == 0 and surface.normal[(i + 1) % 3 + 1] == 0 then axis = i end
  end
  if not axis or surface.profile then return nil end
  local u, v = axes.ACROSS[axis][1], axes.ACROSS[axis][2]
  local origin, reach = surface.origin, 0
  for _, across in ipairs({ u, v }) do
    reach = math.max(reach, surface.high[across] - origin[across], origin[across] - surface.low[across])
  end
  local face = {
    shape = surface.shape,
    at = origin[axis],
    from = surface.low[axis],
    to = surface.high[axis],
    reach = reach,
  }
  face.radius, face.slope, face.ring = surface.radius, surface.slope, surface.ring
  return { axis = axis, centre = { origin[u], origin[v] } }, face
end

return axes
