-- What sketches meet once people draw them: axes, repeated values, redundancy and large edits.
local curves = require("spec.sketch.curves")
local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local distance = figures.distance

local function with_axes(points, constraints)
  points.O, points.X, points.Y = { 0, 0 }, { 1, 0 }, { 0, 1 }
  for _, label in ipairs({ "O", "X", "Y" }) do
    constraints[#constraints + 1] = { "fixed", label }
  end
  return kiku.sketch({ points = points, constraints = constraints })
end

local function verdict(sketch)
  local found = sketch:diagnose()
  return ("%s %d"):format(found.status, found.dof)
end

local function rectangle(...)
  return {
    points = { a = { 0, 0 }, b = { 4.2, 0.1 }, c = { 4.1, 2.8 }, d = { -0.2, 3.1 } },
    lines = { { "a", "b" }, { "b", "c" }, { "c", "d" }, { "d", "a" } },
    constraints = {
      { "horizontal", "a", "b" },
      { "vertical", "b", "c" },
      { "horizontal", "c", "d" },
      { "vertical", "d", "a" },
      ...,
    },
  }
end

-- The constraints that a failure names must fail alone, and need each other for that.
local function assert_least_culprits(description, expected)
  local _, _, detail = kiku.sketch(description):solve()
  assert.same(expected or detail.constraints, detail.constraints)
  for without = 0, #detail.constraints do
    local named = {}
    for i, number in ipairs(detail.constraints) do
      named[#named + 1] = i ~= without and description.constraints[number] or nil
    end
    assert.equal(without > 0, kiku.sketch(curves.with(description, { constraints = named })):solve() ~= nil)
  end
end

-- The points after one edit, and after the same in many steps.
local function both_ways(description, number, value, steps)
  local leaping, creeping = kiku.sketch(description), kiku.sketch(description)
  local constraint = description.constraints[number]
  local first = constraint[#constraint]
  assert(leaping:solve() and creeping:solve())
  for i = 1, steps do
    assert(creeping:set(number, first + (value - first) * i / steps))
  end
  return assert(leaping:set(number, value)), creeping:points()
end

describe("the verdict on a sketch", function()
  it("knows that the axes are square and meet at the origin", function()
    local on_both = { { "on_line", "p", "O", "X" }, { "on_line", "p", "O", "Y" } }
    assert.equal("sound 0", verdict(with_axes({ p = { 0, 0 } }, on_both)))
    local found = with_axes({ p = { 3, 0 }, q = { 5, 1 } }, {
      { "on_line", "p", "O", "X" },
      { "horizontal", "p", "q" },
      { "offset", "q", "O", "X", 1 },
    }):diagnose()
    assert.same({ "conflicting", 2 }, { found.status, found.dof })
  end)

  it("is the same under every naming of a figure with short equal sides", function()
    local random = helpers.random(1)
    for _ = 1, 24 do
      local names = figures.shuffled({ "a", "b", "c", "d" }, random)
      local a, b, c, d = names[1], names[2], names[3], names[4]
      local points = { [a] = { 0, 0 }, [b] = { 0.03, 0 }, [c] = { 0.03, 7 }, [d] = { 0.06, 7 } }
      local constraints = {
        { "horizontal", a, b },
        { "horizontal", c, d },
        { "vertical", b, c },
        { "equal", a, b, c, d },
        { "distance", b, c, 7 },
        { "distance", a, d, distance(points[a], points[d]) },
      }
      constraints = figures.shuffled(constraints, random)
      assert.equal("sound 0", verdict(kiku.sketch({ points = points, constraints = constraints })))
    end
  end)

  it("finds the freedom that equal values leave, and can follow it", function()
    local points = { { 0, 0 }, { 3, 0 }, { 1, 2 }, { 0.6, 0.8 }, { 3.6, 0.8 }, { 1.6, 2.8 } }
    local edges = { { 1, 4 }, { 2, 5 }, { 3, 6 }, { 4, 5 }, { 5, 6 }, { 4, 6 } }
    local constraints = figures.bars(edges, points)
    for i = 1, 3 do
      constraints[#constraints + 1] = { "fixed", i }
    end
    local sketch = kiku.sketch({ points = points, constraints = constraints })
    local found = sketch:diagnose()
    assert.same({ "loose", 1, 1, { 4, 5, 6 } }, { found.status, found.dof, #found.redundant, found.moving })
    helpers.near({ 1, 3 }, assert(sketch:drag(4, { 0, 1 }))[6], 1e-6)

    points[6] = { 2.2, 3.6 } -- still parallel, but twice as long
    for i, bar in ipairs(figures.bars(edges, points)) do
      constraints[i] = bar
    end
    assert.equal("special 0", verdict(kiku.sketch({ points = points, constraints = constraints })))
  end)

  it("does not call a point moving that equal values hold still", function()
    local found = kiku
      .sketch({
        points = { a = { 0, 1 }, b = { 4, 1 }, m = { 2, -3 }, o = { 0, 0 } },
        arcs = { k = { "m", "b", "a" } },
        constraints = { { "fixed", "o" }, { "fixed", "a" }, { "dy", "o", "b", 1 }, { "dx", "o", "m", 2 } },
      })
      :diagnose()
    assert.same({ { "m" }, { "k" } }, { found.moving, found.free_radii })
  end)

  it("names constraints that are at odds on their own", function()
    assert_least_culprits({
      points = rectangle().points,
      constraints = {
        { "perpendicular", "a", "b", "a", "d" },
        { "parallel", "a", "b", "d", "c" },
        { "parallel", "a", "d", "b", "c" },
        { "distance", "a", "d", 3 },
        { "distance", "b", "c", 3.5 },
        { "distance", "a", "b", 4 },
      },
    })
    assert_least_culprits(
      rectangle({ "dx", "a", "b", 4 }, { "dy", "a", "d", 3 }, { "dx", "d", "c", 5 }),
      { 2, 4, 5, 7 }
    )
    for _, by_tangents in ipairs({ false, true }) do
      local plate = curves.rounded(3, helpers.random(5), by_tangents)
      table.insert(plate.constraints, { "distance", "a1", "b1", 1 })
      assert_least_culprits(plate)
    end
  end)
end)

describe("a line or an arc", function()
  it("does not collapse to meet constraints", function()
    assert_least_culprits(rectangle({ "dy", "a", "d", 3 }, { "dx", "a", "c", 0 }))
    helpers.fails("conflict", kiku.sketch(rectangle({ "coincident", "a", "b" })):solve())
    local arc = { points = { { 0, 0 }, { 2, 0 }, { 1.9, 0.6 } }, arcs = { { 1, 2, 3 } } }
    arc.constraints = { { "radius", 1, 2 }, { "dx", 2, 3, 0 }, { "dy", 2, 3, 0 } }
    assert_least_culprits(arc, { 2, 3 })
  end)

  it("does not collapse by stealth, to within the root of the tolerance", function()
    local random = helpers.random(9)
    for _ = 1, 6 do
      local points = figures.roughened({ { 0, 0 }, { 5, 0 }, { 4, 3 }, { 3, 7 } }, 1, random)
      local chord = { points = points, lines = { l = { 2, 4 } }, arcs = { k = { 1, 2, 3 } } }
      chord.constraints = { { "smooth_on", 3, "k", "l" } }
      assert.is_nil((kiku.sketch(chord):solve()))
    end
  end)

  it("is not implied between other points that are level and upright", function()
    local description = rectangle({ "horizontal", "a", "e" }, { "vertical", "a", "e" })
    description.points.e = { 0.3, 0.2 }
    local found = assert(kiku.sketch(description):solve())
    assert.same(found.a, found.e)
  end)

  it("turns to meet a direction, and keeps most of its length", function()
    for _, constraint in ipairs({ { "parallel", 1, 2, 3, 4 }, { "horizontal", 3, 4 } }) do
      for _, lean in ipairs({ 0, 0.5 }) do
        local points = { { 0, 0 }, { 12, 0 }, { 2, 1 }, { 2 + lean, 6 } }
        local found = assert(kiku.sketch({ points = points, constraints = { constraint } }):solve())
        assert.is_true(distance(found[3], found[4]) > 3.5 and distance(found[1], found[2]) > 9)
      end
    end
  end)

  it("is pushed along by an edit, not crushed, where it is free", function()
    local steps = {
      points = { { 0, 0 }, { 5, 0 }, { 6, 0 } },
      lines = { { 1, 2 }, { 2, 3 } },
      constraints = { { "dx", 1, 2, 5 }, { "fixed", 1 }, { "horizontal", 1, 2 }, { "horizontal", 2, 3 } },
    }
    local leap, creep = both_ways(steps, 1, 9, 50)
    helpers.near({ { 9.1, 0 }, { 9.1, 0 } }, { leap[3], creep[3] })
  end)

  it("is not turned inside out by an edit", function()
    local sketch = kiku.sketch({
      points = { { 0, 0 }, { 3, -4 }, { 3, 4 } },
      arcs = { { 1, 2, 3 } },
      constraints = { { "fixed", 1 }, { "radius", 1, 5 }, { "dy", 1, 2, -4 }, { "dy", 1, 3, 4 } },
    })
    local before = assert(sketch:solve())
    helpers.fails("branch", sketch:set(4, -4.5))
    assert.same(before, sketch:points())
  end)
end)

describe("an edit", function()
  it("is taken by a redundant sketch", function()
    local sketch = with_axes({ a = { -2, 1 }, b = { 2, 1 }, c = { 2, -1 }, d = { -2, -1 } }, {
      { "dx", "a", "b", 4 },
      { "symmetric", "a", "b", "O", "Y" },
      { "symmetric", "b", "c", "O", "X" },
      { "midpoint", "O", "b", "d" },
      { "horizontal", "c", "d" },
      { "equal", "a", "d", "b", "c" },
      { "distance", "a", "d", 2 },
    })
    assert.equal("redundant 0", verdict(sketch))
    for _, width in ipairs({ 4.001, 90, 0.01 }) do
      helpers.near({ -width / 2, -1 }, assert(sketch:set(1, width)).d)
    end
  end)

  it("leaves lines along the axes exactly so", function()
    local sketch =
      kiku.sketch(rectangle({ "fixed", "a" }, { "distance", "a", "c", 5 }, { "dy", "a", "d", 3 }))
    local found = assert(sketch:set(7, 2.9))
    assert.same({ 0, 0, found.b[1], found.d[2] }, { found.b[2], found.d[1], found.c[1], found.c[2] })
  end)

  it("can take a signed distance through zero", function()
    local description = rectangle({ "dx", "a", "b", 4 }, { "fixed", "a" }, { "dy", "a", "d", 3 })
    local leap, creep = both_ways(description, 5, -3, 20)
    helpers.near({ { -3, 3 }, { -3, 3 } }, { leap.c, creep.c })
  end)

  it("gives what many small ones give", function()
    for seed = 1, 4 do
      local plate = curves.rounded(4, helpers.random(seed), seed % 2 == 0)
      helpers.near(both_ways(plate, #plate.constraints - 1, 25, 15))
    end
    local points = { { 0, 0 }, { 2, 0 }, { 3, 0 }, { 3, 3 }, { 6, 3 } }
    local chain = figures.bars({ { 1, 2 }, { 1, 3 }, { 3, 4 }, { 4, 5 } }, points)
    chain[5], chain[6], chain[7] = { "fixed", 1 }, { "fixed", 2 }, { "angle", 1, 2, 1, 3, 0 }
    local leap, creep = both_ways({ points = points, constraints = chain }, 7, 4, 100)
    helpers.near(leap, creep, 0.2)
  end)
end)
