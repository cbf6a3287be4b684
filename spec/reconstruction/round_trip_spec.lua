local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")

local pi = math.pi

local function reconstruct(solid, options) return assert(kiku.reconstruct(assert(solid:drawing(options)))) end
local function is_right(solid, volume) return math.abs(solid:volume() / volume - 1) < 1e-6 end

describe("a search with no room for all the surfaces along one edge", function()
  it("is not complete", function()
    local drawing = assert(kiku.solid({ { "box", low = { 0, 0, 0 }, high = { 60, 40, 20 } } })):drawing()
    local strokes = drawing:strokes()
    table.insert(strokes, { shape = "line", from = { 5, 3 }, to = { 12, 3 } })
    local views = assert(kiku.drawing.new(strokes):views())
    local function is_complete(count)
      local tangent = {}
      for radius = 1, count do
        tangent[radius] =
          kiku.candidate({ "cylinder", base = { radius, 20, 0 }, radius = radius, length = 20 })
      end
      return assert(kiku.solids(views, tangent)).complete
    end
    assert.is_true(is_complete(10))
    assert.is_false(is_complete(18))
  end)
end)

describe("projecting a solid and reconstructing it", function()
  it("gives back random parts, in both angles", function()
    for seed = 1, 16 do
      local solid, volume = parts.random(helpers.random(seed), 2, 1 + seed % 2)
      assert.is_true(is_right(solid, volume), "seed " .. seed)
      local result = reconstruct(solid, { angle = seed % 3 == 0 and "first" or "third" })
      assert.is_true(is_right(result.solid, volume), "seed " .. seed)
      helpers.near(solid:size(), result.solid:size(), 1e-6)
      assert.same({}, result.faults)
      assert.is_true(result.complete)
    end
  end)

  it("names the kind of a single fault, and repairs it", function()
    for seed = 1, 16 do
      local random = helpers.random(100 + seed)
      local solid, volume = parts.random(random, 2, 1)
      local drawing, kinds = parts.damage(random, solid:drawing(), 1)
      local result = assert(kiku.reconstruct(drawing))
      assert.is_true(is_right(result.solid, volume), "seed " .. seed)
      assert.equal(1, #result.faults, "seed " .. seed)
      assert.equal(kinds[1], result.faults[1].kind)
      assert.same({}, assert(kiku.reconstruct(result.repaired)).faults)
    end
  end)

  it("survives the damage of a tenth of the strokes nine times in ten, and never fails silently", function()
    local right = 0
    for seed = 1, 20 do
      local random = helpers.random(200 + seed)
      local solid, volume = parts.random(random, 3, 1)
      local clean = solid:drawing()
      local result = assert(kiku.reconstruct((parts.damage(random, clean, math.ceil(#clean:strokes() / 10)))))
      right = right + (is_right(result.solid, volume) and 1 or 0)
      assert.is_true(#result.faults > 0)
    end
    assert.is_true(right >= 18, right .. " of 20")
  end)

  local O = { 0, 0, 0 }
  local function rod(axis, base, radius, length, hollow)
    return { "cylinder", axis = axis, base = base, radius = radius, length = length, hollow = hollow }
  end

  for name, blocks in pairs({
    ["an oblique face"] = {
      { "box", low = O, high = { 40, 30, 20 }, trim = { { point = { 40, 0, 8 }, normal = { 2, -3, 4 } } } },
    },
    ["a cylinder cut by two planes"] = {
      {
        "cylinder",
        base = O,
        radius = 10,
        length = 40,
        trim = {
          { point = { 0, 0, 30 }, normal = { 1, 0, 2 } },
          { point = { 0, 7, 0 }, normal = { 0, 1, 0 } },
        },
      },
    },
    ["crossing cylinders of unequal radius"] = { rod("x", O, 10, 50), rod("z", { 20, 0, 0 }, 6, 25) },
    ["three equal bores"] = {
      { "box", low = { -20, -15, -12 }, high = { 20, 15, 12 } },
      rod("x", { -20, 0, 0 }, 6, 40, true),
      rod("y", { 0, -15, 0 }, 6, 30, true),
      rod("z", { 0, 0, -12 }, 6, 24, true),
    },
    ["a slot with tangent faces"] = {
      { "box", low = O, high = { 60, 30, 8 } },
      { "box", low = { 15, 9, 0 }, high = { 40, 19, 8 }, hollow = true },
      rod("z", { 15, 14, 0 }, 5, 8, true),
      rod("z", { 40, 14, 0 }, 5, 8, true),
    },
    ["a rounded disc"] = { rod("z", O, 20, 10), { "torus", centre = { 0, 0, 5 }, ring = 20, radius = 5 } },
    ["a part a thousandth the size"] = { rod("y", O, 0.004, 0.01), rod("y", O, 0.001, 0.007, true) },
  }) do
    it("gives back " .. name, function()
      local solid = assert(kiku.solid(blocks))
      local result = reconstruct(solid)
      assert.same({}, result.faults)
      assert.near(1, result.solid:volume() / solid:volume(), 1e-5)
    end)
  end

  it("needs only two views of a turned part", function()
    local shaft = kiku.solid({ rod("x", O, 10, 30), rod("x", O, 6, 50), rod("x", O, 2, 50, true) })
    local volume = pi * (100 * 30 + 36 * 20 - 4 * 50)
    local with_circles = reconstruct(shaft, { views = { "front", "side" } })
    assert.is_true(is_right(with_circles.solid, volume))
    assert.same({}, with_circles.faults)
    local profiles = reconstruct(shaft, { views = { "front", "top" } })
    assert.is_true(is_right(profiles.solid, volume))
    assert.is_true(profiles.ambiguous)
  end)
end)

describe("the drawing of a solid", function()
  local function summary(strokes)
    local lines = {}
    for i, s in ipairs(strokes) do
      local length = s.radius or math.abs(s.to[1] - s.from[1]) + math.abs(s.to[2] - s.from[2])
      lines[i] = ("%s %s %.3f"):format(s.shape, s.linetype or "visible", length)
    end
    table.sort(lines)
    return lines
  end

  it("has the lines that a draughtsman would draw", function()
    local solid = kiku.solid({
      { "box", low = { 0, 0, 0 }, high = { 40, 30, 20 } },
      { "cylinder", base = { 15, 12, 0 }, radius = 5, length = 20, hollow = true },
    })
    assert.same(summary((parts.drilled_block())), summary(solid:drawing():strokes()))
    assert.same({}, kiku.faults(kiku.drawing.new((parts.drilled_block())):views(), solid))
  end)

  it("hides an edge just where it passes behind a round outline", function()
    local solid = kiku.solid({
      { "cylinder", axis = "y", base = { 0, 0, 0 }, radius = 5, length = 4 },
      { "box", low = { -10, 4, -10 }, high = { 10, 8, 3 } },
    })
    local hidden = {}
    for _, stroke in ipairs(solid:drawing({ views = { "front" } }):strokes()) do
      hidden[#hidden + 1] = stroke.linetype == "hidden" and stroke or nil
    end
    assert.same({ "line hidden 8.000" }, summary(hidden))
  end)
end)
