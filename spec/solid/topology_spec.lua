local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

-- The share of a box that the blocks fill, from their definition, on a Kronecker sequence.
local function filled_volume(blocks, low, high, count)
  local inside, size = 0, { high[1] - low[1], high[2] - low[2], high[3] - low[3] }
  for i = 1, count do
    local point = {}
    for axis, step in ipairs({ 0.8191725133961645, 0.6710436067037893, 0.5497004779019703 }) do
      point[axis] = low[axis] + i * step % 1 * size[axis]
    end
    if shapes.fills(blocks, point) then inside = inside + 1 end
  end
  return inside / count, size[1] * size[2] * size[3]
end

-- Turning and scaling change no measure but by a power of the scale, so each pose checks the others.
local function assert_closes_in_any_pose(seed)
  local name, blocks = "seed " .. seed, shapes.seeded(seed)
  local solid, message, detail = kiku.solid(blocks)
  if not solid then return assert.equal("empty", detail.code, name .. ": " .. message) end
  local low, high = solid:bounds()
  local share, room = filled_volume(blocks, low, high, 1000)
  assert.near(share, solid:volume() / room, 0.025, name)
  for pose, error in pairs({ turned = 1e-4, rounded = 5e-4 }) do
    local posed, scale = shapes.seeded(seed, pose)
    posed = assert(kiku.solid(posed))
    assert.near(1, posed:volume() / scale ^ 3 / solid:volume(), error, name)
    assert.near(1, posed:area() / scale ^ 2 / solid:area(), 2 * error, name)
  end
end

describe("blocks on whole coordinates, which touch in every way,", function()
  it("close when turned, scaled and rounded", function()
    for seed = 1, 25 do
      assert_closes_in_any_pose(seed)
    end
  end)

  for name, seeds in pairs({
    ["tori that touch at a point that no seed line meets"] = { 247, 376, 628, 927 },
    ["surfaces that share a circle and cross elsewhere"] = { 671, 934 },
    ["curves that run together to the fourth order"] = { 1051, 1390, 1975, 1995 },
    ["many tangent edges at one vertex"] = { 383, 1983 },
    ["a mitre at the end of a cylinder"] = { 154 },
    ["a sliver with no area"] = { 226 },
    ["an apex on another surface"] = { 3238, 3569 },
    ["a curved edge that was misjudged"] = { 12286, 12437, 15363, 15653 },
    ["a curve that was traced twice"] = { 11099 },
    ["an edge that leads nowhere"] = { 11314, 1983 },
    ["outlines that run into a slender apex"] = { 61748 },
    ["half a seam along another torus"] = { 110424, 115167 },
    ["a seam along a tangent plane"] = { 153 },
    ["a circle that two tori share"] = { 20231, 4339 },
  }) do
    it("close with " .. name, function()
      for _, seed in ipairs(seeds) do
        assert_closes_in_any_pose(seed)
      end
    end)
  end
end)

describe("rounded blocks", function()
  local function notched(third, options)
    local stock = shapes.box({ 0, 0, 0 }, { 2 * third, 1.33333, 2.33333 })
    return assert(kiku.solid({ stock, shapes.box({ 0, 0, 1 }, { 0.666665, 1.33333, 3 }, true) }, options))
  end

  it(
    "leave no film where they were meant to be flush",
    function() assert.equal(6, #notched(0.333333):faces()) end
  )

  it(
    "keep it under a finer tolerance",
    function() assert.is_true(#notched(0.333333, { tolerance = 1e-9 }):faces() > 6) end
  )

  it("keep a thin sheet, a shallow engraving and a narrow slit, which no rounding explains", function()
    local box = shapes.box
    assert.near(
      1219 * 2438.2 * 0.03,
      kiku.solid({ box({ 1000.25, 1000.25, 0 }, { 2219.25, 3438.45, 0.03 }) }):volume(),
      1e-3
    )
    local plate = box({ 0, 0, 0 }, { 1219.25, 2438.45, 12.7125 })
    assert.equal(
      11,
      #kiku.solid({ plate, box({ 100.125, 100.125, 12.6925 }, { 300.375, 300.375, 20 }, true) }):faces()
    )
    local site = box({ 100001, 200001, 0 }, { 101001, 201001, 10 })
    assert.equal(
      10,
      #kiku.solid({ site, box({ 100501, 200001, 5 }, { 100501.03, 201001, 10 }, true) }):faces()
    )
  end)

  it("are not assumed for one long number", function()
    local cut = shapes.box({ 0, 0, 1 }, { 99.9999, 2, 2 }, true)
    assert.equal(8, #kiku.solid({ shapes.box({ 0, 0, 0 }, { 100, 2, 2 }), cut }):faces())
  end)

  it("close even under a tolerance that is as small as their errors", function()
    for _, seed in ipairs({ 10022, 10046, 10083, 10119, 10171, 10185, 10243, 10257, 10339, 10367, 10499 }) do
      local blocks, scale = shapes.seeded(seed, "rounded")
      local volume = assert(kiku.solid(blocks, { tolerance = 1e-12 })):volume() / scale ^ 3
      assert.near(1, volume / kiku.solid((shapes.seeded(seed))):volume(), 1e-3, "seed " .. seed)
    end
  end)
end)

describe("a profile", function()
  local line, arc, pi = shapes.line, shapes.arc, math.pi

  it("may have tangent joints whose numbers were rounded", function()
    for seed = 1, 30 do
      local random = helpers.random(seed)
      local angle, radius, length = 7 * random(), 2 + 5 * random(), 10 + 20 * random()
      local function rounded(x) return tonumber(("%." .. (4 + seed % 3) .. "f"):format(x)) end
      local x, y = length * math.cos(angle), length * math.sin(angle)
      local u, v = -radius * math.sin(angle), radius * math.cos(angle)
      local link = assert(kiku.solid({
        shapes.extrusion("z", 2, {
          line(rounded(u), rounded(v), rounded(x + u), rounded(y + v)),
          line(rounded(-u), rounded(-v), rounded(x - u), rounded(y - v)),
          arc(0, 0, rounded(radius), rounded(angle + pi / 2), pi),
          arc(rounded(x), rounded(y), rounded(radius), rounded(angle - pi / 2), pi),
        }),
      }))
      assert.near(1, link:volume() / (2 * radius * (2 * length + pi * radius)), 1e-3, "seed " .. seed)
    end
  end)

  it("keeps its outline up to where a taper runs into a rounded tip", function()
    for _, slope in ipairs({ 0.12, 0.3 }) do
      local angle = math.atan(slope)
      local x, y = 0.4 + math.cos(angle), 10 + math.sin(angle)
      local foot, tip = x + slope * y, arc(0.4, 10, 1, angle, pi / 2 - angle)
      local profile =
        { line(0, 0, foot, 0), line(foot, 0, x, y), tip, line(0.4, 11, 0, 11), line(0, 11, 0, 0) }
      local pin = assert(kiku.solid({ shapes.revolution("z", profile) }))
      assert.same({}, assert(kiku.reconstruct(pin:drawing())).faults)
    end
  end)

  it("may run from a line into a curve with no corner", function()
    local ramp = shapes.curve(function(t) return 10 + 10 * t, 5 + 4 * t ^ 3 end, 40)
    local profile = { line(0, 0, 20, 0), line(20, 0, 20, 9), ramp, line(10, 5, 0, 5), line(0, 5, 0, 0) }
    assert.near(220, assert(kiku.solid({ shapes.extrusion("x", 2, profile) })):volume(), 1e-3)
    assert.near(2 * pi * 1180, assert(kiku.solid({ shapes.revolution("y", profile) })):volume(), 0.05)
  end)

  it("is cut by other blocks as a round one is", function()
    for seed = 1, 8 do
      local random = helpers.random(seed)
      local circle = shapes.curve(function(t) return 3 * math.cos(2 * pi * t), 3 * math.sin(2 * pi * t) end)
      local cutter = shapes.turned(shapes.random(random, 1), random, nil, 1)[1]
      cutter.hollow = true
      local free = assert(kiku.solid({ shapes.extrusion("z", 4, { circle }), cutter }))
      local round = assert(kiku.solid({ shapes.rod("z", { 0, 0, 0 }, 3, 4), cutter }))
      assert.near(round:volume(), free:volume(), 1e-3, "seed " .. seed)
    end
  end)

  it("may be a closed curve that starts just beside its widest point", function()
    for _, phase in ipairs({ 0, 2e-4, 2e-3, -2e-3, 2e-2 }) do
      local points = {}
      for i = 0, 44 do
        local angle = 2 * pi * (i % 44 + phase) / 44
        points[i + 1] = { 21 * math.cos(angle), 45 * math.sin(angle) }
      end
      local oval = kiku.solid({ shapes.extrusion("z", 1, { { shape = "curve", points = points } }) })
      assert.near(1, oval:volume() / (pi * 21 * 45), 1e-3)
    end
  end)

  it("says where it is open, branches or crosses itself", function()
    local function build(kind, profile)
      return kiku.solid({ { kind, profile = profile, length = kind == "extrusion" and 1 or nil } })
    end
    local square = { line(0, 0, 2, 0), line(2, 0, 2, 2), line(2, 2, 0, 2) }
    helpers.raises("block 1 is open near (0, 0)", build, "extrusion", square)
    square[4], square[5] = line(0, 2, 0, 0), line(0, 0, 2, 2)
    helpers.raises("block 1 branches near", build, "extrusion", square)
    helpers.raises("crosses itself", build, "extrusion", { { 0, 0 }, { 2, 2 }, { 3, 0 }, { 0, 2 } })
    helpers.raises("must not cross its axis", build, "revolution", { arc(1, 0, 2, 0, 2 * pi) })
    helpers.raises("is empty", build, "revolution", {})
  end)
end)
