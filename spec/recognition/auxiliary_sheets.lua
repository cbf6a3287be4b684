-- Blocks with a feature on a slope, on sheets with an auxiliary view of it. That view is the top
-- view of the same part, built with its slope level.
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

local sheets = {}
local pi, cos, sin = math.pi, math.cos, math.sin

local AWAY = 230 -- from the slope to the near side of its view

-- Profiles about the middle of the slope, whose x runs down it, and how far they go out from it.
sheets.features = {
  hole = function(random) return { shapes.arc(0, 0, 3 + 3 * random(), 0, 2 * pi) }, -14 end,
  slot = function(random)
    local radius, half = 2 + 2 * random(), 4 + 3 * random()
    return {
      shapes.arc(half, 0, radius, -pi / 2, pi),
      shapes.arc(-half, 0, radius, pi / 2, pi),
      shapes.line(-half, radius, half, radius),
      shapes.line(-half, -radius, half, -radius),
    },
      -8
  end,
  hexagon = function(random)
    local corners, turn = {}, 0.1 + 0.3 * random()
    for i = 1, 6 do
      corners[i] = { 9 * cos(turn + i * pi / 3), 9 * sin(turn + i * pi / 3) }
    end
    return corners, -6
  end,
  oval = function(random)
    local turn = pi * random()
    return { shapes.ellipse(0, 0, { 11 * cos(turn), 11 * sin(turn) }, 0.5) }, 7
  end,
}

-- The part, turned about y until the normal of its slope leans from z by `lean`.
local function part(angle, lean, depth, profile, length, has_peg)
  local function turned(x, z)
    local by = lean - angle
    return { x * cos(by) + z * sin(by), z * cos(by) - x * sin(by) }
  end
  local rise = 30 * math.tan(angle)
  local side = { turned(-30, -40), turned(30, -40), turned(30, -rise), turned(-30, rise) }
  local feature =
    { "extrusion", base = { 0, depth, 0 }, profile = profile, length = length, hollow = length < 0 }
  feature.axis, feature.across = { sin(lean), 0, cos(lean) }, { cos(lean), 0, -sin(lean) }
  local peg = shapes.extrusion("y", 8, { turned(30, -36), turned(42, -36), turned(42, -28), turned(30, -28) })
  peg.base = { 0, 27, 0 }
  return assert(kiku.solid({ shapes.extrusion("y", 40, side), feature, has_peg and peg or nil }))
end

local function placed(stroke, map, turn)
  for _, key in ipairs({ "from", "to", "centre" }) do
    stroke[key] = stroke[key] and map(stroke[key])
  end
  for i, point in ipairs(stroke.points or {}) do
    stroke.points[i] = map(point)
  end
  if stroke.major then
    local x, y = stroke.major[1], stroke.major[2]
    stroke.major = { x * cos(turn) - y * sin(turn), x * sin(turn) + y * cos(turn) }
  elseif stroke.start then
    stroke.start = stroke.start + turn
  end
  if stroke.centre then
    stroke.from, stroke.to = nil, nil
  end
  return stroke
end

-- With `has_peg`, a square peg stands on the low end. Returns the solid, the strokes of its views,
-- and the visible ones of the auxiliary view.
function sheets.draw(name, random, options)
  local angle, depth = 0.3 + 0.4 * random(), 15 + 3 * random()
  local projection = options.angle
  local profile, length = sheets.features[name](random)
  local solid = part(angle, angle, depth, profile, length, options.has_peg)
  local away, auxiliary = projection == "first" and -AWAY - 40 or AWAY, {}
  local from_above =
    part(angle, 0, depth, profile, length, options.has_peg):drawing({ views = { "top" } }):strokes()
  local near = math.huge
  for _, stroke in ipairs(from_above) do
    near = math.min(near, stroke.from and stroke.from[2] or near)
  end
  local function map(point)
    local x, y = point[1], point[2] - near + away
    return { x * cos(angle) + y * sin(angle), y * cos(angle) - x * sin(angle) }
  end
  for _, stroke in ipairs(from_above) do
    auxiliary[#auxiliary + 1] = stroke.linetype == "visible" and placed(stroke, map, -angle) or nil
  end
  return solid, solid:drawing({ angle = projection, views = options.views }):strokes(), auxiliary
end

return sheets
