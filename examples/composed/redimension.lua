-- The profile in a drawing's front view becomes a sketch, and gets a new dimension.
-- kiku run examples/composed/redimension.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

-- The drawing of a stepped block with a chamfer. Read your own instead.
local path, DEPTH = folder .. "/step.dxf", 30
local chamfer = { point = { 12, 0, 50 }, normal = { 1, 0, 1 } }
local block = assert(kiku.solid({
  { "box", low = { 0, 0, 0 }, high = { 80, DEPTH, 15 } },
  { "box", low = { 0, 0, 15 }, high = { 28, DEPTH, 50 }, trim = { chamfer } },
}))
assert(block:drawing():write(path))
local views = assert(assert(kiku.drawing.read(path)):views())

-- The ends of the lines become points. In a view, equal coordinates are equal to the last bit.
local points, labels, sides = {}, {}, {}
local function label_of(point)
  local place = ("%.17g %.17g"):format(point[1], point[2])
  if not labels[place] then
    points[#points + 1] = point
    labels[place] = #points
  end
  return labels[place]
end
for _, stroke in ipairs(views:strokes("front")) do
  if stroke.shape == "line" and stroke.linetype == "visible" then
    sides[#sides + 1] = { label_of(stroke.from), label_of(stroke.to) }
  end
end

local atan2 = rawget(math, "atan2") or math.atan
for _, side in ipairs(sides) do
  local dx, dy = points[side[2]][1] - points[side[1]][1], points[side[2]][2] - points[side[1]][2]
  side.length, side.direction = math.sqrt(dx * dx + dy * dy), atan2(dy, dx)
  side.along = dy == 0 and "horizontal" or dx == 0 and "vertical" or nil
end
table.sort(sides, function(a, b) return a.length > b.length end)

-- Each side keeps its direction: along an axis, or at an angle to the longest.
local sketch = assert(kiku.sketch({ points = points, constraints = { { "fixed", label_of({ 0, 0 }) } } }))
local base = sides[1]
for _, side in ipairs(sides) do
  local angle = { "angle", base[1], base[2], side[1], side[2], side.direction - base.direction }
  sketch:add(side.along and { side.along, side[1], side[2] } or angle)
end

-- The sides along the axes get their lengths, longest first, unless the others imply them.
local numbers = {}
for _, side in ipairs(sides) do
  local dimension = { "distance", side[1], side[2], side.length }
  if side.along and #sketch:replaceable(dimension) == 0 then numbers[side.length] = sketch:add(dimension) end
end
print(sketch, sketch:diagnose())
assert(sketch:diagnose().status == "sound")
assert(kiku.write(folder .. "/step_before.svg", sketch:svg()))

-- The area inside the profile, by a walk round it.
local function area(at)
  local sum, here, last = 0, sides[1][1], nil
  repeat
    for _, side in ipairs(sides) do
      local there = side[1] == here and side[2] or side[2] == here and side[1]
      if there and side ~= last then
        sum, here, last = sum + at[here][1] * at[there][2] - at[there][1] * at[here][2], there, side
        break
      end
    end
  until here == sides[1][1]
  return math.abs(sum) / 2
end
assert(math.abs(area(points) * DEPTH - block:volume()) < 1e-6, "the profile is not the block's")

-- The foot and its tread grow by 20, which must add a strip of 20 by 15 and change nothing else.
local longer = assert(sketch:set({ [numbers[80]] = 100, [numbers[52]] = 72 }))
print(("from 80 to 100 long, the profile's area goes from %g to %g"):format(area(points), area(longer)))
assert(math.abs(area(longer) - area(points) - 20 * 15) < 1e-6)
assert(kiku.write(folder .. "/step_after.svg", sketch:svg()))
assert(kiku.write(folder .. "/step_after.dxf", sketch:dxf()))
