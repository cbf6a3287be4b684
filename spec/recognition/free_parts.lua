-- Families of random parts with inclined and free-form faces. Each gives the blocks for a seed.
local shapes = require("spec.export.shapes")

local box, rod, line, arc, curve = shapes.box, shapes.rod, shapes.line, shapes.arc, shapes.curve
local pi, cos, sin = math.pi, math.cos, math.sin
local O = { 0, 0, 0 }

local function along(from, axis, length)
  return { from[1] + length * axis[1], from[2] + length * axis[2], from[3] + length * axis[3] }
end

local function polar(radius, angle) return radius * cos(angle), radius * sin(angle) end

-- A block with one slope, the point in the middle of that slope, and its normal.
local function ramp(random)
  local angle = 0.3 + 0.5 * random()
  local block, middle, normal =
    box(O, { 60, 40, 70 }), { 30, 18 + 4 * random(), 38 }, { sin(angle), 0, cos(angle) }
  block.trim = { { point = middle, normal = normal } }
  return block, middle, normal
end

local families = {}

function families.slanted_hole(random)
  local angle = 0.2 + 0.5 * random()
  local axis = { sin(angle), 0, cos(angle) }
  return { box(O, { 70, 40, 20 }), rod(axis, along({ 33, 17, 10 }, axis, -40), 3 + 5 * random(), 80, true) }
end

function families.skew_hole(random)
  local axis = { 0.2 + 0.4 * random(), 0.2 + 0.4 * random(), 1 }
  return { box(O, { 70, 50, 20 }), rod(axis, along({ 33, 24, 10 }, axis, -30), 3 + 5 * random(), 90, true) }
end

function families.skew_boss(random)
  local axis = { 0.2 + 0.4 * random(), 0.2 + 0.4 * random(), 1 }
  return { rod(axis, { 30, 20, 8 }, 4 + 3 * random(), 35), box(O, { 70, 50, 16 }) }
end

function families.boss_on_slope(random)
  local block, middle, normal = ramp(random)
  local height = 4 + 6 * random()
  return {
    block,
    rod(normal, middle, 8 + 3 * random(), height),
    rod(normal, along(middle, normal, height), 4, -22, true),
  }
end

function families.countersink(random)
  local block, middle, normal = ramp(random)
  local radius = 3 + 2 * random()
  return {
    block,
    rod(normal, middle, radius, -20, true),
    { "cone", axis = normal, base = middle, radius = 2 * radius, length = -2 * radius, hollow = true },
  }
end

function families.beaded_pin(random)
  local block, middle, normal = ramp(random)
  local tube = 2 + random()
  local rim = { "torus", axis = normal, centre = along(middle, normal, 14), ring = 7, radius = tube }
  return { block, rod(normal, middle, 7, 24), rim }
end

function families.radial_holes(random)
  local blocks, count, first =
    { rod("z", O, 30, 20), rod("z", O, 16 + 6 * random(), 20, true) }, random(2, 3), 0.2 + 0.2 * random()
  for i = 1, count do
    local x, y = polar(1, first + 2 * pi * i / count)
    blocks[#blocks + 1] = rod({ x, y, 0 }, { 0, 0, 10 }, 4, 40, true)
  end
  return blocks
end

-- A block that is swept along the normal of the ramp's slope, with its profile's x down the slope.
local function on_slope(kind, middle, normal, profile, length, is_hollow)
  local across = kind == "extrusion" and { normal[3], 0, -normal[1] } or nil
  return {
    kind,
    axis = normal,
    across = across,
    base = middle,
    profile = profile,
    length = length,
    hollow = is_hollow,
  }
end

function families.oval_on_slope(random)
  local block, middle, normal = ramp(random)
  local outline = shapes.ellipse(0, 0, { polar(12, pi * random()) }, 0.4 + 0.3 * random())
  return { block, on_slope("extrusion", middle, normal, { outline }, 5 + 5 * random()) }
end

function families.lobe_in_slope(random)
  local block, middle, normal = ramp(random)
  local swell, phase = 1 + random(), 7 * random()
  local lobe = curve(
    function(t) return polar(10 + swell * cos(4 * pi * t + phase) + cos(2 * pi * t), 2 * pi * t) end
  )
  return { block, on_slope("extrusion", middle, normal, { lobe }, -6 - 5 * random(), true) }
end

function families.handle_on_slope(random)
  local block, middle, normal = ramp(random)
  local swell = 1 + random()
  local side = curve(function(t) return 8 - swell * sin(2 * pi * t), 30 * t end)
  local profile = { side, line(8, 30, 0, 30), line(0, 30, 0, 0), line(0, 0, 8, 0) }
  return { block, on_slope("revolution", middle, normal, profile) }
end

function families.dome_on_slope(random)
  local block, middle, normal = ramp(random)
  local height = 4 + 4 * random()
  local dome = shapes.ellipse(0, 0, { 12, 0 }, height / 12, 0, pi / 2)
  return { block, on_slope("revolution", middle, normal, { dome, line(0, height, 0, 0), line(0, 0, 12, 0) }) }
end

function families.cone_on_slope(random)
  local block, middle, normal = ramp(random)
  return {
    block,
    { "cone", axis = normal, base = middle, radius = 11, far_radius = 5 * random(0, 1), length = 14 },
  }
end

function families.leaning_cone(random)
  local angle = 0.2 + 0.3 * random()
  local cone =
    { "cone", axis = { sin(angle), 0, cos(angle) }, base = { 30, 18, 8 }, radius = 12, length = 35 }
  return { box(O, { 70, 40, 16 }), cone }
end

-- A unit axis that no view shows at its true length.
local function skew_axis(random)
  local x, y = polar(0.3 + 0.3 * random(), 0.4 + 0.8 * random() + pi / 2 * random(4))
  return { x, y, math.sqrt(1 - x * x - y * y) }
end

function families.skew_cone(random)
  local cone =
    { "cone", axis = skew_axis(random), base = { 35, 30, 11 }, radius = 10 + 3 * random(), length = 25 }
  cone.far_radius = 5 * random(0, 1)
  return { box(O, { 70, 60, 20 }), cone }
end

function families.skew_countersink(random)
  local axis, throat, radius = skew_axis(random), { 45, 40, 14 }, 2.5 + random()
  return {
    box(O, { 90, 80, 20 }),
    rod(axis, throat, radius, -30, true),
    { "cone", axis = axis, base = throat, radius = radius, far_radius = 25, length = 30, hollow = true },
  }
end

function families.skew_ring(random)
  local ring =
    { "torus", axis = skew_axis(random), centre = { 30, 25, 20 }, ring = 12, radius = 2 + random() }
  return { box(O, { 60, 50, 20 }), ring }
end

function families.sunk_ring(random)
  local angle = 0.4 + 0.3 * random()
  local ring =
    { "torus", axis = { sin(angle), 0, cos(angle) }, centre = { 30, 22, 20 }, ring = 12, radius = 3 }
  return { box(O, { 60, 50, 20 }), ring }
end

function families.skew_round(random)
  local round = 2 + random()
  local flat = 8 - round
  local profile = {
    line(0, 0, 8, 0),
    line(8, 0, 8, 25),
    arc(flat, 25, round, 0, pi / 2),
    line(flat, 25 + round, 0, 25 + round),
    line(0, 25 + round, 0, 0),
  }
  return { box(O, { 70, 60, 20 }), on_slope("revolution", { 35, 30, 11 }, skew_axis(random), profile) }
end

local function leaning_oval(random, base, length, is_hollow)
  local angle = 0.3 + 0.3 * random()
  local outline = shapes.ellipse(0, 0, { 9, 0 }, sin(angle)) -- its end is a circle in the side view
  local normal = { sin(angle), 0, cos(angle) }
  return { box(O, { 70, 40, 20 }), on_slope("extrusion", base, normal, { outline }, length, is_hollow) }
end

function families.leaning_oval(random) return leaning_oval(random, { 30, 20, 12 }, 20) end

function families.leaning_oval_hole(random) return leaning_oval(random, { 20, 20, -8 }, 50, true) end

function families.ring_on_slope(random)
  local block, middle, normal = ramp(random)
  return { block, { "torus", axis = normal, centre = middle, ring = 10, radius = 2 + random() } }
end

function families.tilted_ring(random)
  local angle = 0.3 + 0.5 * random()
  return {
    { "torus", axis = { sin(angle), 0, cos(angle) }, centre = O, ring = 20, radius = 3 + 2 * random() },
  }
end

-- A strip that is bent up at the end of its base. Also returns the middle of the flap's end, and its normal.
local function bent_strip(random)
  local angle, inner, thickness = 0.4 + 0.9 * random(), 2 + 3 * random(), 2 + random(2)
  local height, way, normal = inner + thickness, { cos(angle), 0, sin(angle) }, { sin(angle), 0, -cos(angle) }
  local function at(radius, run)
    return 40 + radius * normal[1] + run * way[1], height + radius * normal[3] + run * way[3]
  end
  local profile = { line(0, 0, 40, 0), line(0, 0, 0, thickness), line(0, thickness, 40, thickness) }
  for _, radius in ipairs({ inner, height }) do
    local x, z = at(radius, 0)
    profile[#profile + 1] = arc(40, height, radius, -pi / 2, angle)
    profile[#profile + 1] = line(x, z, at(radius, 30))
  end
  local x, z = at(inner, 30)
  profile[#profile + 1] = line(x, z, at(height, 30))
  return shapes.extrusion("y", 24, profile), { x, 12, z }, normal, way, thickness
end

function families.sheet_bend(random)
  local strip, tip, normal, way, thickness = bent_strip(random)
  return {
    strip,
    rod(normal, along(tip, way, -12), 3 + 2 * random(), thickness, true),
    rod("z", { 15, 12, 0 }, 4, 9, true),
  }
end

function families.bent_lug(random)
  local strip, tip, normal, _, thickness = bent_strip(random)
  return { strip, rod(normal, tip, 12, thickness), rod(normal, tip, 4 + 2 * random(), thickness, true) }
end

function families.cam(random)
  local a, b, phase = 6 * random(), 2 * random(), 7 * random()
  local lobe = curve(
    function(t) return polar(25 + a * cos(2 * pi * t) + b * cos(4 * pi * t + phase), 2 * pi * t) end
  )
  return { shapes.extrusion("y", 8, { lobe }), rod("y", O, 10, 15), rod("y", O, 5, 15, true) }
end

function families.oval(random)
  local outline = shapes.ellipse(0, 0, { polar(40, pi * random()) }, 0.4 + 0.3 * random())
  return { shapes.extrusion("z", 6, { outline }), rod("z", O, 10, 15), rod("z", O, 5, 15, true) }
end

function families.wave(random)
  local depth = 2 + 5 * random()
  local top = curve(function(t) return 20 + 40 * t, 20 - depth + depth * cos(3 * pi * t) end)
  local profile =
    { line(0, 20, 20, 20), top, line(60, 20 - 2 * depth, 60, 0), line(60, 0, 0, 0), line(0, 0, 0, 20) }
  return { shapes.extrusion("x", 30, profile), rod("z", { 15, 10, 0 }, 4, 20, true) }
end

function families.handle(random)
  local swell = 2 + 4 * random()
  local side = curve(function(t) return 10 + swell * sin(2 * pi * t), 70 * t end)
  local profile = { side, line(10, 70, 0, 70), line(0, 70, 0, 0), line(0, 0, 10, 0) }
  return { shapes.revolution("x", profile), rod("x", { 70, 0, 0 }, 3, 15) }
end

function families.knob(random)
  local half = 6 + 6 * random()
  local dome = shapes.ellipse(0, 0, { 20, 0 }, half / 20, -pi / 2, pi)
  return { shapes.revolution("z", { dome, line(0, -half, 0, half) }), rod("z", O, 5, -30) }
end

-- With straight flanks, or with involute ones.
local function gear(random, teeth, is_involute)
  local base, phase, profile = teeth, random(), { arc(0, 0, teeth / 3, 0, 2 * pi) }
  local roll = math.sqrt(((base + 2.5) / base) ^ 2 - 1)
  local lean, half, pitch = roll - math.atan(roll), 2 / teeth, 2 * pi / teeth
  for i = 1, teeth do
    local middle = phase + pitch * i
    for side = -1, 1, 2 do
      local flank = curve(function(t)
        local r = roll * (0.1 + 0.9 * t)
        return polar(base * math.sqrt(1 + r * r), middle + side * (half - r + math.atan(r)))
      end, 12)
      profile[#profile + 1] = is_involute and flank
        or { shape = "line", from = flank.points[1], to = flank.points[13] }
    end
    local root = half - 0.1 * roll + math.atan(0.1 * roll)
    profile[#profile + 1] = arc(0, 0, base + 2.5, middle - half + lean, 2 * (half - lean))
    profile[#profile + 1] = arc(0, 0, base * math.sqrt(1 + 0.01 * roll ^ 2), middle + root, pitch - 2 * root)
  end
  return { shapes.extrusion("z", 10, profile) }
end

function families.gear(random) return gear(random, random(9, 20)) end
function families.involute_gear(random) return gear(random, random(9, 20), true) end

function families.geared_hub(random)
  local blocks = gear(random, random(9, 12))
  blocks[2], blocks[3] = rod("z", { 0, 0, 10 }, 6, 8), rod("x", { 0, 0, 14 }, 1.5, 9, true)
  return blocks
end

return families
