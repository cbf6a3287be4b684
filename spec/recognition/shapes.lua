-- Drawings of primitives on a plate, worked out by hand, and a way to lay them on a sheet in any
-- pose. A shape has strokes in the views uv, uw and vw, about an axis at u = v = 0.
local kiku = require("kiku")

local shapes = {}

local function L(x1, y1, x2, y2) return { path = { { x1, y1 }, { x2, y2 } } } end
local function C(x, y, r) return { centre = { x, y }, radius = r } end
local function A(x, y, r, x1, y1, x2, y2)
  return { centre = { x, y }, radius = r, path = { { x1, y1 }, { x2, y2 } } }
end
shapes.line, shapes.circle, shapes.arc = L, C, A

local join = require("kiku.recognition.notation").join
shapes.join = join

local function polyline(...)
  local at, lines = { ... }, {}
  for i = 1, #at - 2, 2 do
    lines[#lines + 1] = L(at[i], at[i + 1], at[i + 2], at[i + 3])
  end
  return lines
end
shapes.polyline = polyline

local function box(x1, y1, x2, y2) return polyline(x1, y1, x2, y1, x2, y2, x1, y2, x1, y1) end
shapes.box = box

function shapes.on_plate(uv, uw, vw)
  return {
    uv = join(uv, box(-23, -19, 31, 26)),
    uw = join(uw, box(-23, -7, 31, 0)),
    vw = join(vw or uw, box(-19, -7, 26, 0)),
  }
end
local on_plate = shapes.on_plate

-- Where the plane 6 from the axis cuts a cone of radius 10 and height 15.
local hyperbola = { path = {} }
for i = 0, 32 do
  local v = -8 + i / 2
  hyperbola.path[i + 1] = { v, 15 - 1.5 * math.sqrt(36 + v * v) }
end

local LARGE = { A(0, 0, 10, 6, 8, 6, -8), L(6, -8, 6, 8) }
local SMALL = { A(0, 0, 10, -6, 8, -6, -8), L(-6, -8, -6, 8) }
local POST, POINT = polyline(-10, 0, -10, 15, 10, 15, 10, 0), polyline(-10, 0, 0, 15, 10, 0)
local DOME, EIGHTH = A(0, 0, 10, 10, 0, -10, 0), { A(0, 0, 10, 10, 0, 0, 10), L(0, 0, 0, 10) }
-- The crowns are of a sphere of radius 12.5, centred 7.5 below the plate's face.
local CROWN, SECTION = A(0, -7.5, 12.5, 10, 0, -10, 0), math.sqrt(12.5 ^ 2 - 36)
local CUT, TIP = A(0, -7.5, SECTION, 8, 0, -8, 0), SECTION - 7.5

local function cross(left, right, low, high)
  return join(
    polyline(-10, -10, left, -10, left, 10, -10, 10, -10, high, 10, high, 10, 10),
    polyline(10, 10, right, 10, right, -10, 10, -10, 10, low, -10, low, -10, -10)
  )
end
local K = 10 / math.sqrt(2)
local MITRES = { C(0, 0, 10), L(K, K, 10, 10), L(-K, K, -10, 10), L(K, -K, 10, -10), L(-K, -K, -10, -10) }

local function cylinder(axis) return { shape = "cylinder", radius = 10, axis = axis or 3 } end
local CONE = { shape = "cone", apex = 15 }
local BALL, CAP = { shape = "sphere", radius = 10 }, { shape = "sphere", radius = 12.5, height = -7.5 }

-- { name, kind, full points, strokes, true surfaces }
shapes.thesis = {
  { "cylinder", "cylinder", 10, on_plate({ C(0, 0, 10) }, POST), { cylinder() } },
  { "cone", "cone", 6, on_plate({ C(0, 0, 10) }, POINT), { CONE } },
  { "crown", "crown", 3, on_plate({ C(0, 0, 10) }, { CROWN }), { CAP } },
  { "sphere", "sphere", 3, { uv = { C(0, 0, 10) }, uw = { C(0, 0, 10) }, vw = { C(0, 0, 10) } }, { BALL } },
  { "half sphere", "sphere", 3, on_plate({ C(0, 0, 10) }, { DOME }), { BALL } },
  { "quarter sphere", "sphere", 3, on_plate({ DOME, L(-10, 0, 10, 0) }, { DOME }, EIGHTH), { BALL } },
  { "eighth sphere", "sphere", 3, on_plate(join(EIGHTH, { L(0, 0, 10, 0) }), EIGHTH), { BALL } },
  {
    "large cut cylinder",
    "cut_cylinder_large",
    10,
    on_plate(LARGE, polyline(-10, 0, -10, 15, 6, 15, 6, 0), join(POST, { L(-8, 0, -8, 15), L(8, 0, 8, 15) })),
    { cylinder() },
  },
  {
    "small cut cylinder",
    "cut_cylinder_small",
    8,
    on_plate(SMALL, polyline(-10, 0, -10, 15, -6, 15, -6, 0), polyline(-8, 0, -8, 15, 8, 15, 8, 0)),
    { cylinder() },
  },
  {
    "large cut cone",
    "cut_cone_large",
    9,
    on_plate(LARGE, polyline(-10, 0, 0, 15, 6, 6, 6, 0), join(POINT, { hyperbola })),
    { CONE },
  },
  {
    "small cut cone",
    "cut_cone_small",
    6,
    on_plate(SMALL, polyline(-10, 0, -6, 6, -6, 0), { hyperbola }),
    { CONE },
  },
  {
    "large cut crown",
    "cut_crown_large",
    5,
    on_plate(LARGE, { A(0, -7.5, 12.5, 6, TIP, -10, 0), L(6, 0, 6, TIP) }, { CROWN, CUT }),
    { CAP },
  },
  {
    "small cut crown",
    "cut_crown_small",
    4,
    on_plate(SMALL, { A(0, -7.5, 12.5, -6, TIP, -10, 0), L(-6, 0, -6, TIP) }, { CUT }),
    { CAP },
  },
  {
    "two cylinders",
    "two_cylinders",
    12,
    {
      uv = join({ C(0, 0, 10) }, box(-17, -10, 21, 10)),
      uw = join(cross(-17, 21, -24, 19), { L(-10, -10, 10, 10), L(-10, 10, 10, -10) }),
      vw = join({ C(0, 0, 10) }, box(-10, -24, 10, 19)),
    },
    { cylinder(1), cylinder(3) },
  },
  {
    "three cylinders",
    "three_cylinders",
    18,
    {
      uv = join(MITRES, cross(-17, 21, -15, 18)),
      uw = join(MITRES, cross(-17, 21, -24, 19)),
      vw = join(MITRES, cross(-15, 18, -24, 19)),
    },
    { cylinder(1), cylinder(2), cylinder(3) },
  },
}

function shapes.named(name)
  for _, case in ipairs(shapes.thesis) do
    if case[1] == name then return case[4] end
  end
end

-- A pose lays u, v and w along the axes pose[1..3], each forwards or backwards by its sign.
shapes.poses = {}
for _, order in ipairs({ { 1, 2, 3 }, { 2, 1, 3 }, { 1, 3, 2 }, { 3, 1, 2 }, { 2, 3, 1 }, { 3, 2, 1 } }) do
  for _, u in ipairs({ 1, -1 }) do
    for _, v in ipairs({ 1, -1 }) do
      for _, w in ipairs({ 1, -1 }) do
        shapes.poses[#shapes.poses + 1] = { order[1] * u, order[2] * v, order[3] * w }
      end
    end
  end
end

local AXES = { uv = { 1, 2 }, uw = { 1, 3 }, vw = { 2, 3 } }
local SPACING = 200
local PLACES = { side = { SPACING, 0 }, front = { 0, 0 }, top = { 0, SPACING } }
local atan2 = math.atan2 or math.atan -- luacheck: ignore 143

local function placed(stroke, place, mirrored, scale)
  local points = {}
  for i, point in ipairs(stroke.path or {}) do
    points[i] = place(point)
  end
  if not stroke.centre then
    if #points > 2 then return { shape = "curve", points = points } end
    return { shape = "line", from = points[1], to = points[2] }
  end
  local centre = place(stroke.centre)
  local round = { shape = "circle", centre = centre, radius = stroke.radius * scale }
  if not points[1] then return round end
  local function angle(point) return atan2(point[2] - centre[2], point[1] - centre[1]) end
  round.shape, round.start = "arc", angle(points[mirrored and 2 or 1])
  round.sweep = (angle(points[mirrored and 1 or 2]) - round.start) % (2 * math.pi)
  return round
end

-- The views of a shape, on a third-angle sheet. `omit` is one of the shape's strokes, in one view.
function shapes.views(shape, options)
  options = options or {}
  local pose, scale, strokes, named = options.pose or shapes.poses[1], options.scale or 1, {}, {}
  for _, key in ipairs({ "uv", "uw", "vw" }) do
    local first, second = pose[AXES[key][1]], pose[AXES[key][2]]
    local name = ({ "side", "front", "top" })[6 - math.abs(first) - math.abs(second)]
    local transposed, at = math.abs(first) > math.abs(second), PLACES[name]
    local function place(point)
      local x, y = first < 0 and -point[1] or point[1], second < 0 and -point[2] or point[2]
      if transposed then
        x, y = y, x
      end
      return { (at[1] + x) * scale, (at[2] + y) * scale }
    end
    for i, stroke in ipairs(shape[key] or {}) do
      if not (options.omit and options.omit[key] == i) then
        strokes[#strokes + 1] = placed(stroke, place, (first * second < 0) ~= transposed, scale)
        named[name] = { place({ -90, -90 }), place({ 90, 90 }) }
      end
    end
  end
  named.angle = "third"
  return assert(assert(kiku.drawing.new(strokes)):views(named))
end

-- Where u = v = w = 0 lies in the part's coordinates, read off the way the views were moved.
function shapes.origin(views)
  local origin = {}
  for name, axes in pairs({ side = { 2, 3 }, front = { 1, 3 }, top = { 1, 2 } }) do
    local own, drawn = views:strokes(name)[1], views:strokes(name, { sheet = true })[1]
    for i = 1, own and 2 or 0 do
      local moved = (own.centre or own.from)[i] - (drawn.centre or drawn.from)[i]
      origin[axes[i]] = PLACES[name][i] + moved
    end
  end
  return origin
end

function shapes.accepted(views, options)
  local accepted = {}
  for _, candidate in ipairs(assert(kiku.candidates(views, options))) do
    if candidate.accepted then accepted[#accepted + 1] = candidate end
  end
  return accepted
end

return shapes
