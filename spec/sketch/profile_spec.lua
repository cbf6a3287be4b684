local curves = require("spec.sketch.curves")
local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

-- A half disc of radius 1 that bulges away from the slanted line u-v, 3 from it.
local function half_disc()
  local function at(out, along) return { 0.8 * out + 0.6 * along, 0.8 * along - 0.6 * out } end
  return kiku.sketch({
    points = { u = at(0, 0), v = at(0, 5), m = at(3, 2), p = at(3, 1), q = at(3, 3) },
    lines = { axis = { "u", "v" }, flat = { "q", "p" }, tail = { "q", "v" } },
    arcs = { bulge = { "m", "p", "q" } },
  })
end

describe("the profile of a sketch", function()
  it("is extruded with its holes, as solved", function()
    local random = helpers.random(4)
    local plate = curves.rounded(5, random)
    local at, radius = plate.points, 2 * plate.circles.c1.radius
    local area = math.pi * radius ^ 2 * (1 - 5 / 4)
    for i = 1, 5 do
      local from, to = at["m" .. i], at["m" .. i % 5 + 1]
      area = area + figures.area({ 0, 0 }, from, to) + radius * figures.distance(from, to)
    end
    plate.points = figures.roughened(at, 0.1, random)
    assert.near(3 * area, assert(kiku.sketch(plate):extrude(-3)):volume(), 1e-6)
  end)

  it("is revolved about any line, on either side and by any angle", function()
    local whole = math.pi / 2 * 2 * math.pi * (3 + 4 / (3 * math.pi)) -- by Pappus's theorem
    assert.near(whole, assert(half_disc():revolve("u", "v")):volume(), 1e-6)
    assert.near(whole / 2, assert(half_disc():revolve("v", "u", { angle = math.pi })):volume(), 1e-6)
    assert.near(
      whole * 4 / (2 * math.pi),
      assert(half_disc():revolve("u", "v", { angle = 4 })):volume(),
      1e-6
    )
    local middle =
      { 0.6 * 2 + 0.8 * 3.5 * math.cos(0.5), 0.8 * 2 - 0.6 * 3.5 * math.cos(0.5), -3.5 * math.sin(0.5) }
    assert.is_true(half_disc():revolve("u", "v", { angle = 1 }):contains(middle))
    assert.is_false(half_disc():revolve("v", "u", { angle = 1 }):contains(middle))
    middle[3] = -middle[3]
    assert.is_true(half_disc():revolve("v", "u", { angle = 1 }):contains(middle))
    assert.matches("axis", (helpers.fails("profile", half_disc():revolve("u", "m"))))
  end)

  it("leaves out construction curves, and says where it branches or crosses", function()
    local square = {
      points = { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 0, 2 } },
      lines = { { 1, 2 }, { 2, 3 }, { 3, 4 }, { 4, 1 }, diagonal = { 1, 3 } },
    }
    local sketch, options = kiku.sketch(square), { without = { "diagonal" } }
    local _, detail = helpers.fails("profile", sketch:extrude(1))
    assert.same({ 1, { 1, 4, "diagonal" } }, { detail.point, detail.curves })
    assert.near(4, sketch:extrude(1, options):volume(), 1e-9)
    helpers.fails("profile", sketch:profile({ without = { 1, 3 } }))
    helpers.raises("unknown curve 'z'", sketch.profile, sketch, { without = { "z" } })
    assert(sketch:drag(3, { -1, 1 }))
    assert.matches("crosses", (helpers.fails("profile", sketch:extrude(1, options))))
  end)
end)
