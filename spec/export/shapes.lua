-- Solids whose measures are known, random solids, and independent checks of meshes.
local helpers = require("spec.support.helpers")

local shapes = {}
local pi, sqrt = math.pi, math.sqrt

local function box(low, high, hollow) return { "box", low = low, high = high, hollow = hollow } end

local function rod(axis, base, radius, length, hollow)
  return { "cylinder", axis = axis, base = base, radius = radius, length = length, hollow = hollow }
end

local function ball(centre, radius, hollow)
  return { "sphere", centre = centre, radius = radius, hollow = hollow }
end

shapes.box, shapes.rod, shapes.ball = box, rod, ball

-- What a rod of radius r has in common with one of radius R that it crosses, by the midpoint rule.
local function crossing_volume(R, r)
  local sum, steps = 0, 400
  for i = 1, steps do
    local angle = pi * ((i - 0.5) / steps - 0.5)
    sum = sum + 4 * (r * math.cos(angle)) ^ 2 * sqrt(R ^ 2 - (r * math.sin(angle)) ^ 2) * pi / steps
  end
  return sum
end

-- The outer part of a torus whose tube reaches past its axis.
local function apple_volume(ring, r)
  local half = sqrt(r ^ 2 - ring ^ 2)
  return 2 * pi * ring * r ^ 2 * (pi - math.acos(ring / r)) + 2 * pi * half * (2 * r ^ 2 + ring ^ 2) / 3
end

local O, AXES = { 0, 0, 0 }, { x = { 1, 0, 0 }, y = { 0, 1, 0 }, z = { 0, 0, 1 } }

local function line(x1, y1, x2, y2) return { shape = "line", from = { x1, y1 }, to = { x2, y2 } } end

local function arc(x, y, radius, start, sweep)
  return { shape = "arc", centre = { x, y }, radius = radius, start = start, sweep = sweep }
end

local function ellipse(x, y, major, ratio, start, sweep)
  return { shape = "ellipse", centre = { x, y }, major = major, ratio = ratio, start = start, sweep = sweep }
end

-- Through the points of `at`, from 0 to 1.
local function curve(at, steps)
  local points = {}
  for i = 0, steps or 90 do
    points[i + 1] = { at(i / (steps or 90)) }
  end
  return { shape = "curve", points = points }
end

local function extrusion(axis, length, profile)
  return { "extrusion", axis = axis, length = length, profile = profile }
end
local function revolution(axis, profile) return { "revolution", axis = axis, profile = profile } end

shapes.line, shapes.arc, shapes.ellipse, shapes.curve = line, arc, ellipse, curve
shapes.extrusion, shapes.revolution = extrusion, revolution

local SKEW = { 1, -2, 2 }

local CAM = curve(function(t)
  local angle = 2 * pi * t + 0.3
  local radius = 10 + 2 * math.cos(3 * angle)
  return radius * math.cos(angle), radius * math.sin(angle)
end, 180)

local VASE = {
  curve(function(t) return 5 + 2 * math.sin(2 * pi * t), 20 * t end),
  line(0, 0, 5, 0),
  line(0, 20, 5, 20),
  line(0, 0, 0, 20),
}

-- `lumps` is 1 unless given. A spline only comes near the curve whose volume is known.
shapes.known = {
  { name = "box", volume = 24, area = 52, box(O, { 2, 3, 4 }) },
  { name = "cylinder", volume = 20 * pi, area = 28 * pi, rod("x", { 1, 2, 3 }, 2, 5) },
  {
    name = "cone",
    volume = 12 * pi,
    area = 24 * pi,
    { "cone", axis = "y", base = O, radius = 3, length = 4 },
  },
  {
    name = "frustum",
    volume = 52 * pi,
    area = 64 * pi,
    { "cone", base = O, radius = 2, far_radius = 5, length = 4 },
  },
  { name = "sphere", volume = 36 * pi, area = 36 * pi, ball({ 1, -2, 5 }, 3) },
  {
    name = "torus",
    volume = 40 * pi ^ 2,
    area = 40 * pi ^ 2,
    { "torus", axis = "x", centre = O, ring = 5, radius = 2 },
  },
  { name = "apple", volume = apple_volume(2, 3), { "torus", centre = O, ring = 2, radius = 3 } },
  {
    name = "bead",
    volume = 4 / 3 * pi * 4 ^ 3,
    area = 128 * pi,
    ball(O, 5),
    rod("y", { 0, -6, 0 }, 3, 12, true),
  },
  { name = "thin_tube", volume = pi * (100 - 9.99 ^ 2) * 5, rod("z", O, 10, 5), rod("z", O, 9.99, 5, true) },
  {
    name = "thin_wall",
    volume = pi * (100 - 49) * 2,
    rod("z", O, 10, 2),
    rod("z", { 1.799, 2.4, 0 }, 7, 2, true),
  },
  { name = "crescent", volume = pi * (100 - 25) * 2, rod("z", O, 10, 2), rod("z", { 3, 4, 0 }, 5, 2, true) },
  { name = "grazing_hole", volume = 200 - 8 * pi, box(O, { 10, 10, 2 }), rod("z", { 2, 5, 0 }, 2, 2, true) },
  {
    name = "oblique_cut",
    volume = 20 * pi,
    {
      "cylinder",
      base = O,
      radius = 2,
      length = 10,
      trim = { { point = { 0, 0, 5 }, normal = { 1, 2, 3 } } },
    },
  },
  {
    name = "equal_cross",
    volume = 80 * pi - 128 / 3,
    rod("x", { -5, 0, 0 }, 2, 10),
    rod("z", { 0, 0, -5 }, 2, 10),
  },
  {
    name = "cross_hole",
    volume = 90 * pi - crossing_volume(3, 2),
    rod("x", { -5, 0, 0 }, 3, 10),
    rod("z", { 0, 0, -5 }, 2, 10, true),
  },
  {
    name = "viviani",
    accuracy = 1e-6,
    volume = 4 / 3 * pi * 64 - (2 * pi / 3 - 8 / 9) * 64,
    ball(O, 4),
    rod("z", { 2, 0, -5 }, 2, 10, true),
  },
  { name = "void", volume = 216 - 32 / 3 * pi, box(O, { 6, 6, 6 }), ball({ 3, 3, 3 }, 2, true) },
  { name = "shared_edge", volume = 2, lumps = 2, box(O, { 1, 1, 1 }), box({ 1, 1, 0 }, { 2, 2, 1 }) },
  {
    name = "nested",
    volume = 9 ^ 3 - 7 ^ 3 + 5 ^ 3 - 3 ^ 3,
    lumps = 2,
    box(O, { 9, 9, 9 }),
    box({ 1, 1, 1 }, { 8, 8, 8 }, true),
    box({ 2, 2, 2 }, { 7, 7, 7 }),
    box({ 3, 3, 3 }, { 6, 6, 6 }, true),
  },
  { name = "leaning_rod", volume = 20 * pi, area = 28 * pi, rod(SKEW, { 1, 2, 3 }, 2, 5) },
  {
    name = "leaning_cone",
    volume = 12 * pi,
    area = 24 * pi,
    { "cone", axis = SKEW, base = O, radius = 3, length = -4 },
  },
  {
    name = "leaning_torus",
    volume = 40 * pi ^ 2,
    area = 40 * pi ^ 2,
    { "torus", axis = SKEW, centre = O, ring = 5, radius = 2 },
  },
  {
    name = "slanted_hole",
    volume = 1600 - 20 * pi,
    box({ -10, -10, 0 }, { 10, 10, 4 }),
    rod({ 3, 0, 4 }, { -3, 0, -4 }, 2, 20, true),
  },
  {
    name = "ell",
    volume = 21,
    area = 62,
    extrusion("y", 3, { { 0, 0 }, { 0, 4 }, { 1, 4 }, { 1, 1 }, { 4, 1 }, { 4, 0 } }),
  },
  {
    name = "link",
    volume = 2 * (60 + 9 * pi - 2 * pi),
    extrusion(SKEW, 2, {
      line(0, -3, 10, -3),
      line(0, 3, 10, 3),
      arc(0, 0, 3, pi / 2, pi),
      arc(10, 0, 3, -pi / 2, pi),
      arc(0, 0, 1, 0, 2 * pi),
      arc(10, 0, 1, 0, 2 * pi),
    }),
  },
  { name = "oval", volume = 50 * pi, extrusion("x", -4, { ellipse(1, 2, { 3, 4 }, 0.5) }) },
  {
    name = "cam",
    accuracy = 1e-6,
    volume = 3 * 98 * pi,
    extrusion("z", 3, { CAM, arc(0, 0, 2, 0, 2 * pi) }),
  },
  { name = "leaning_cam", accuracy = 1e-6, volume = 3 * 102 * pi, extrusion(SKEW, 3, { CAM }) },
  {
    name = "arch",
    accuracy = 1e-6,
    volume = 2 * 32 / 3,
    extrusion("y", 2, { curve(function(t) return 4 * t - 2, 16 * t * (1 - t) end), line(-2, 0, 2, 0) }),
  },
  { name = "vase", accuracy = 1e-6, volume = 540 * pi, revolution("x", VASE) },
  { name = "leaning_vase", accuracy = 1e-6, volume = 540 * pi, revolution(SKEW, VASE) },
  {
    name = "egg",
    volume = 32 * pi,
    revolution("z", { ellipse(0, 0, { 0, 6 }, 1 / 3, pi, pi), line(0, -6, 0, 6) }),
  },
  { name = "oval_ring", volume = 20 * pi ^ 2, revolution("y", { ellipse(5, 0, { 1.2, 1.6 }, 0.5) }) },
  {
    name = "lobed_ring",
    accuracy = 1e-6,
    volume = 2 * pi * 20 * 102 * pi,
    revolution("z", {
      curve(function(t)
        local point = CAM.points[math.floor(180 * t + 1.5)]
        return point[1] + 20, point[2]
      end, 180),
    }),
  },
  {
    name = "lemon",
    volume = 2 * pi * (25 * 4 - 64 / 3 - 3 * 25 * math.asin(0.8)),
    revolution("z", { arc(-3, 0, 5, -math.asin(0.8), 2 * math.asin(0.8)), line(0, -4, 0, 4) }),
  },
  {
    name = "pin",
    volume = pi * (4 * 5 + 16 / 3 + 4 / 3),
    revolution("z", { line(0, -1, 2, 0), line(2, 0, 2, 5), arc(0, 5, 2, 0, pi / 2), line(0, 7, 0, -1) }),
  },
}

function shapes.named(name)
  for _, known in ipairs(shapes.known) do
    if known.name == name then return known end
  end
end

shapes.bracket = {
  box(O, { 80, 50, 10 }),
  box({ 20, 38, 10 }, { 60, 50, 40 }),
  rod("y", { 40, 38, 40 }, 20, 12),
  rod("y", { 40, 28, 40 }, 14, 10),
  rod("y", { 40, 20, 40 }, 9, 40, true),
  rod("z", { 40, 33, 45 }, 2.5, 20, true),
  rod("z", { 14, 14, 0 }, 4, 10, true),
  rod("z", { 14, 14, 6 }, 7, 4, true),
  rod("z", { 66, 14, 0 }, 4, 10, true),
  { "cone", base = { 66, 14, 10 }, radius = 8, length = -8, hollow = true },
  ball({ 40, 12, 10 }, 7),
}

-- Whole coordinates, so that tangent and coincident surfaces are common.
function shapes.random(random, count)
  local blocks = {}
  for i = 1, count do
    local at, radius = { random(-3, 3), random(-3, 3), random(-3, 3) }, random(4)
    local axis, length = ({ "x", "y", "z" })[random(3)], random(2, 8) * (2 * random(2) - 3)
    blocks[i] = ({
      box(at, { at[1] + random(6), at[2] + random(6), at[3] + random(6) }),
      rod(axis, at, radius, length),
      rod(axis, at, radius, length),
      ball(at, radius),
      { "cone", axis = axis, base = at, radius = radius, far_radius = random(0, 2), length = length },
      { "torus", axis = axis, centre = at, ring = random(3, 4), radius = random(2) },
    })[random(6)]
    blocks[i].hollow = i > 1 and random() < 0.4
  end
  return blocks
end

-- The blocks of `shapes.random` in a random pose and size, and rounded to `digits` if that is given.
function shapes.turned(blocks, random, digits, size)
  local q, scale =
    { random() - 0.5, random() - 0.5, random() - 0.5, random() - 0.5 }, size or 10 ^ (4 * random() - 2)
  local function rounded(x) return digits and tonumber(("%." .. digits .. "g"):format(x)) or x end
  local function turn(p, factor)
    local w, x, y, z = q[1], q[2], q[3], q[4]
    local dot, own, k =
      2 * (x * p[1] + y * p[2] + z * p[3]),
      w * w - x * x - y * y - z * z,
      factor / (w * w + x * x + y * y + z * z)
    return {
      rounded(k * (own * p[1] + dot * x + 2 * w * (y * p[3] - z * p[2]))),
      rounded(k * (own * p[2] + dot * y + 2 * w * (z * p[1] - x * p[3]))),
      rounded(k * (own * p[3] + dot * z + 2 * w * (x * p[2] - y * p[1]))),
    }
  end
  local all = {}
  for i, block in ipairs(blocks) do
    local copy = { block[1], hollow = block.hollow }
    if block.low then
      local x, y = scale * (block.high[1] - block.low[1]), scale * (block.high[2] - block.low[2])
      copy[1], copy.across, copy.profile =
        "extrusion", turn(AXES.x, 1), { { 0, 0 }, { x, 0 }, { x, y }, { 0, y } }
      block = { base = block.low, length = block.high[3] - block.low[3] }
    end
    for key, value in pairs(block) do
      if key == "base" or key == "centre" then copy[key] = turn(value, scale) end
      if type(value) == "number" then copy[key] = rounded(scale * value) end
    end
    copy.axis = block[1] ~= "sphere" and turn(AXES[block.axis or "z"], 1) or nil
    all[i] = copy
  end
  return all, scale
end

-- Two to five random blocks, and their scale. `pose` is nil, "turned", or "rounded" to six digits.
function shapes.seeded(seed, pose)
  local random = helpers.random(seed)
  local blocks = shapes.random(random, 2 + seed % 4)
  if not pose then return blocks, 1 end
  return shapes.turned(blocks, random, pose == "rounded" and 6 or nil)
end

-- Negative inside the block, by its definition.
local function depth_in(block, p)
  local at, most = block.base or block.centre, -math.huge
  if not at then
    for i = 1, 3 do
      most = math.max(most, block.low[i] - p[i], p[i] - block.high[i])
    end
    return most
  end
  local axis = block.axis or "z"
  axis = AXES[axis] or axis
  local height, squared = 0, 0
  for i = 1, 3 do
    height = height + (p[i] - at[i]) * axis[i] / sqrt(axis[1] ^ 2 + axis[2] ^ 2 + axis[3] ^ 2)
    squared = squared + (p[i] - at[i]) ^ 2
  end
  local reach = sqrt(math.max(squared - height ^ 2, 0))
  if block.centre then return sqrt((reach - (block.ring or 0)) ^ 2 + height ^ 2) - block.radius end
  local part = height / block.length
  local radius = block.radius + part * ((block.far_radius or block.radius) - block.radius)
  return math.max(reach - radius, -part, part - 1)
end

-- Whether the blocks of `shapes.random` leave material at the point.
function shapes.fills(blocks, point)
  for i = #blocks, 1, -1 do
    if depth_in(blocks[i], point) < 0 then return not blocks[i].hollow end
  end
  return false
end

-- The length of a stroke.
function shapes.length(stroke)
  if stroke.radius then return stroke.radius * (stroke.sweep or 2 * pi) end
  local points, sum = stroke.points or { stroke.from, stroke.to }, 0
  for i = 0, stroke.major and 64 or -1 do
    local angle, a = stroke.start + stroke.sweep * i / 64, sqrt(stroke.major[1] ^ 2 + stroke.major[2] ^ 2)
    points[i + 1] = { a * math.cos(angle), a * stroke.ratio * math.sin(angle) }
  end
  for i = 2, #points do
    sum = sum + sqrt((points[i][1] - points[i - 1][1]) ^ 2 + (points[i][2] - points[i - 1][2]) ^ 2)
  end
  return sum
end

-- The volume; whether each side is met by its reverse; and whether none occurs twice.
function shapes.survey(mesh)
  local volume, uses, size = 0, {}, #mesh.points + 1
  for _, triangle in ipairs(mesh.triangles) do
    local a, b, c = mesh.points[triangle[1]], mesh.points[triangle[2]], mesh.points[triangle[3]]
    for i = 1, 3 do
      local j, k = i % 3 + 1, (i + 1) % 3 + 1
      local side = triangle[i] * size + triangle[j]
      volume, uses[side] = volume + a[i] * (b[j] * c[k] - b[k] * c[j]) / 6, (uses[side] or 0) + 1
    end
  end
  local closed, manifold = true, true
  for side, count in pairs(uses) do
    closed = closed and uses[side % size * size + math.floor(side / size)] == count
    manifold = manifold and count == 1
  end
  return volume, closed, manifold
end

return shapes
