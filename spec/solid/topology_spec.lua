local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

-- Turning and scaling change no volume but by the cube of the scale, so each pose checks the others.
local function assert_closes_in_any_pose(seed)
  local random, name = helpers.random(seed), "seed " .. seed
  local blocks = shapes.random(random, 2 + seed % 4)
  local solid, message, detail = kiku.solid(blocks)
  if not solid then return assert.equal("empty", detail.code, name .. ": " .. message) end
  local turned, scale = shapes.turned(blocks, random)
  assert.near(1, assert(kiku.solid(turned)):volume() / scale ^ 3 / solid:volume(), 1e-4, name)
  turned, scale = shapes.turned(blocks, random, 7)
  local rounded = assert(kiku.solid(turned, { tolerance = 2e-5 * scale }))
  assert.near(1, rounded:volume() / scale ^ 3 / solid:volume(), 1e-3, name)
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
  }) do
    it("close with " .. name, function()
      for _, seed in ipairs(seeds) do
        assert_closes_in_any_pose(seed)
      end
    end)
  end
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
