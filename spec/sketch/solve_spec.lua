local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local distance, area = figures.distance, figures.area

local function solved(points, constraints)
  local sketch = kiku.sketch({ points = points, constraints = constraints })
  local solution = assert(sketch:solve())
  assert.near(0, figures.worst_error(sketch:constraints(), solution), 1e-9)
  return solution, sketch
end

local function assert_congruent(truth, found, tolerance)
  for i = 3, #truth do
    assert.near(area(truth[1], truth[2], truth[i]), area(found[1], found[2], found[i]), tolerance or 1e-7)
    assert.near(distance(truth[1], truth[i]), distance(found[1], found[i]), tolerance or 1e-7)
  end
end

local function triangle(ac, bc, side)
  return { a = { 0, 0 }, b = { 4, 0 }, c = { 1, side or 2 } }, {
    { "distance", "a", "b", 4 },
    { "distance", "a", "c", ac },
    { "distance", "b", "c", bc },
  }
end

local PRISM = { { 0, 0 }, { 9, 1 }, { 4, 8 }, { 3, 2 }, { 6, 2.5 }, { 3.5, 5 } }
local PRISM_EDGES =
  { { 1, 2 }, { 2, 3 }, { 1, 3 }, { 4, 5 }, { 5, 6 }, { 4, 6 }, { 1, 5 }, { 2, 6 }, { 3, 4 } }

local function four_bar()
  return { a = { 0, 0 }, b = { 0, 1 }, c = { 3, 3 }, d = { 4, 0 } }, {
    { "fixed", "a" },
    { "fixed", "d" },
    { "distance", "a", "b", 1 },
    { "distance", "b", "c", 4 },
    { "distance", "c", "d", 3 },
  }
end

describe("solving a sketch", function()
  it("takes the side that is drawn, at any scale", function()
    for _, side in ipairs({ 2, -2 }) do
      for _, scale in ipairs({ 1e-9, 1, 1e9 }) do
        local points = { a = { 0, 0 }, b = { 3.1 * scale, 0 }, c = { 0.2 * scale, side * scale } }
        local found = assert(kiku
          .sketch({
            points = points,
            constraints = {
              { "distance", "a", "b", 3 * scale },
              { "distance", "a", "c", 4 * scale },
              { "perpendicular", "a", "b", "a", "c" },
            },
          })
          :solve())
        assert.near(3 * side, area(found.a, found.b, found.c) / scale ^ 2, 1e-12)
      end
    end
  end)

  it("obeys a signed angle against the drawing, with or without lengths", function()
    for _, angle in ipairs({ -3, -math.pi / 2, -0.3, 0, 2.9, math.pi, 7 }) do
      local points = { a = { 0, 0 }, b = { 3, 0 }, c = { 1, 1 }, d = { 2, 3 } }
      solved(points, { { "angle", "a", "b", "c", "d", angle } })
      solved(
        points,
        { { "angle", "a", "b", "a", "c", angle }, { "distance", "a", "b", 3 }, { "distance", "c", "a", 2 } }
      )
    end
  end)

  it("meets every kind of constraint", function()
    local found = solved(
      { a = { 0, 0 }, b = { 9, 1 }, c = { 8, 5 }, d = { 1, 4 }, m = { 4, 1 }, h = { 2, 2 } },
      {
        { "fixed", "a", { 1, 2 } },
        { "horizontal", "a", "b" },
        { "vertical", "a", "d" },
        { "gap", "a", "b", "d", "c", 4 },
        { "gap", "a", "d", "b", "c", -10 },
        { "on_line", "m", "a", "b" },
        { "equal", "a", "m", "m", "b" },
        { "offset", "h", "b", "a", -1 },
        { "angle", "a", "b", "a", "h", math.pi / 4 },
      }
    )
    helpers.near(
      { a = { 1, 2 }, b = { 11, 2 }, c = { 11, 6 }, d = { 1, 6 }, m = { 6, 2 }, h = { 2, 3 } },
      found
    )
  end)

  it("recovers random frames and figures from a rough drawing", function()
    local random = helpers.random(5)
    for trial = 1, 40 do
      local truth, bars = figures.laman(random(4, 30), trial % 3 / 2, random)
      assert_congruent(truth, solved(figures.roughened(truth, 1e-5, random), bars), 1e-5)
      solved(figures.roughened(truth, 0.1, random), figures.shuffled(bars, random))
      local points, constraints = figures.structured(random(4, 9), random(14), random, true)
      solved(figures.roughened(points, 0.3, random), constraints)
    end
  end)

  it("solves an irreducible frame drawn at another scale", function()
    local drawing = {}
    for i, point in ipairs(figures.roughened(PRISM, 0.2, helpers.random(1))) do
      drawing[i] = { 300 - 50 * point[2], 50 * point[1] }
    end
    assert_congruent(PRISM, (solved(drawing, figures.bars(PRISM_EDGES, PRISM))))
  end)

  it("solves a long strip", function()
    local truth, bars = figures.strip(3000)
    local found = solved(figures.roughened(truth, 0.01, helpers.random(1)), bars)
    assert.near(distance(truth[1], truth[3000]), distance(found[1], found[3000]), 1e-8)
  end)

  it("moves a loose sketch as little as it can", function()
    helpers.near(
      { { -1, 0 }, { 3, 0 }, { 7, 7 } },
      (solved({ { 0, 0 }, { 2, 0 }, { 7, 7 } }, { { "distance", 1, 2, 4 } }))
    )
    local points, constraints = four_bar()
    local found = solved(points, constraints)
    local function moved(angle)
      local b = { math.cos(angle), math.sin(angle) }
      local pose = solved(
        found,
        { { "fixed", "a" }, { "fixed", "d" }, { "fixed", "b", b }, constraints[4], constraints[5] }
      )
      return distance(pose.b, points.b) ^ 2 + distance(pose.c, points.c) ^ 2
    end
    local best = math.acos(found.b[1])
    assert.is_true(moved(best) < math.min(moved(best - 1e-4), moved(best + 1e-4)))
  end)

  it(
    "bends a chain that is drawn straight",
    function()
      solved({ { 0, 0 }, { 1, 0 }, { 2, 0 }, { 3, 0 } }, {
        { "fixed", 1 },
        { "fixed", 4 },
        { "distance", 1, 2, 2 },
        { "distance", 2, 3, 2 },
        { "distance", 3, 4, 2 },
      })
    end
  )

  it("names the step and the constraints that fail, and changes nothing", function()
    local points, constraints = triangle(1, 1)
    points.d = { 5, 5 }
    table.insert(constraints, 1, { "distance", "d", "b", 2 })
    local sketch = kiku.sketch({ points = points, constraints = constraints })
    local message, detail = helpers.fails("impossible", sketch:solve())
    assert.same({ 2, 3, 4 }, detail.constraints)
    assert.same({ "c" }, sketch:plan().steps[detail.step].points)
    assert.matches("3 (distance a-c = 1)", message, 1, true)
    assert.same(points, sketch:points())
  end)

  it("names the bars of a loose loop that cannot close", function()
    local _, detail = helpers.fails(
      "impossible",
      kiku
        .sketch({
          points = { { 0, 0 }, { 3, 0 }, { 3, 2 }, { 0, 2 }, { 5, 5 } },
          constraints = {
            { "distance", 3, 5, 1 },
            { "distance", 1, 2, 9 },
            { "distance", 2, 3, 1 },
            { "distance", 3, 4, 1 },
            { "distance", 4, 1, 1 },
          },
        })
        :solve()
    )
    assert.same({ 2, 3, 4, 5 }, detail.constraints)
  end)

  it("refuses a conflict and solves a redundancy", function()
    local points, constraints = triangle(3, 5)
    constraints[4] = { "perpendicular", "a", "b", "a", "c" }
    local _, sketch = solved(points, constraints)
    local message, detail = helpers.fails("conflict", sketch:set(3, 5.5))
    assert.same({ 1, 2, 3, 4 }, detail.constraints)
    assert.matches("distance b-c = 5.5", message, 1, true)
    assert.same(constraints, sketch:constraints())
    local found = assert(sketch:set({ [1] = 12, [2] = 5, [3] = 13 }))
    assert.near(30, area(found.a, found.b, found.c), 1e-9)
  end)
end)

describe("the branch of a sketch", function()
  it("is kept through a flat position", function()
    for _, side in ipairs({ 1, -1 }) do
      local _, sketch = solved(triangle(3, 3, side))
      for _, length in ipairs({ 6.9, 7, 5, 1, 2 }) do
        local found = assert(sketch:set(3, length))
        assert.is_true(side * area(found.a, found.b, found.c) > (length % 6 == 1 and -1e-9 or 0.1))
      end
    end
  end)

  it("is the same for one long change as for many short ones", function()
    local bars = figures.bars(PRISM_EDGES, PRISM)
    local _, leaping = solved(PRISM, bars)
    local _, creeping = solved(PRISM, bars)
    for i = 1, 30 do
      assert(creeping:set(7, bars[7][4] - i / 10))
    end
    assert_congruent(creeping:points(), assert(leaping:set(7, bars[7][4] - 3)))
  end)

  it("is not left silently", function()
    local truth = { { 0, 0 }, { 4, 0 }, { 2, 2 }, { 2, 3 }, { 4, 3 } }
    local _, sketch = solved(
      truth,
      figures.bars({ { 1, 2 }, { 1, 3 }, { 2, 3 }, { 1, 4 }, { 2, 4 }, { 3, 5 }, { 4, 5 } }, truth)
    )
    local before = sketch:points()
    local _, detail = helpers.fails("branch", sketch:set(6, 5))
    assert.near(5, distance(detail.points[3], detail.points[4]), 1e-9)
    assert.same(before, sketch:points())
  end)

  it("has all the others listed after it", function()
    local truth, bars = figures.strip(6)
    local own, sketch = solved(truth, bars)
    local branches = assert(sketch:branches())
    assert.equal(2 ^ 4, #branches)
    helpers.near(own, branches[1])
    for _, branch in ipairs(branches) do
      assert.near(0, figures.worst_error(bars, branch), 1e-9)
    end
    assert.equal(3, #sketch:branches({ most = 3 }))
  end)

  it("has, in an irreducible frame, every other listed with its mirror image", function()
    local bars = figures.bars(PRISM_EDGES, PRISM)
    local branches, balance = assert(kiku.sketch({ points = PRISM, constraints = bars }):branches()), 0
    for _, branch in ipairs(branches) do
      assert.near(0, figures.worst_error(bars, branch), 1e-9)
      balance = balance + area(branch[1], branch[2], branch[4])
    end
    assert.is_true(#branches >= 4 and #branches <= 24)
    assert.near(0, balance, 1e-7)
  end)
end)

describe("dragging a point", function()
  it("turns a crank right round without changing branch", function()
    local points, constraints = four_bar()
    local sketch = kiku.sketch({ points = points, constraints = constraints })
    for i = 2, 9 do
      local found = assert(sketch:drag("b", { 2 * math.cos(i), 2 * math.sin(i) }))
      helpers.near({ math.cos(i), math.sin(i) }, found.b, 1e-6)
      assert.near(0, figures.worst_error(sketch:constraints(), found), 1e-9)
      assert.is_true(area(found.b, found.d, found.c) > 0)
    end
  end)

  it("reaches a goal exactly, and moves the rest no more than it must", function()
    local sketch =
      kiku.sketch({ points = { { 0, 0 }, { 1, 0 }, { 9, 9 } }, constraints = { { "distance", 1, 2, 1 } } })
    local found = assert(sketch:drag(2, { 3, 4 }))
    assert.same({ 3, 4 }, found[2])
    helpers.near({ { 2.4, 3.2 }, { 3, 4 }, { 9, 9 } }, found, 1e-6)
  end)

  it("stretches an arm towards a goal out of reach, and leaves a fixed point", function()
    local sketch = kiku.sketch({
      points = { { 0, 0 }, { 1, 1 }, { 2, 0 } },
      constraints = { { "fixed", 1 }, { "distance", 1, 2, 2 }, { "distance", 2, 3, 1 } },
    })
    helpers.near({ 0, 3 }, assert(sketch:drag(3, { 0, 10 }))[3], 1e-4)
    assert.same({ 0, 0 }, assert(sketch:drag(1, { 5, 5 }))[1])
  end)
end)

describe("the sensitivity of a sketch", function()
  it("agrees with finite differences", function()
    local points = { a = { 0, 0 }, b = { 5, 0 }, c = { 4, 3 }, d = { 1, 4 }, e = { 7, 2 } }
    local constraints = {
      { "distance", "b", "a", 5 },
      { "angle", "b", "c", "a", "b", -1.9 },
      { "offset", "c", "b", "a", -3 },
      { "distance", "c", "d", 4.5 },
      { "angle", "a", "b", "a", "d", math.pi / 2 },
      { "distance", "b", "e", 2 },
    }
    local start, sketch = solved(points, constraints)
    local found = assert(sketch:sensitivity())
    assert.same({ { 1, 2, 3, 4, 5, 6 }, {} }, { found.dimensions, found.warnings })
    for i, constraint in ipairs(constraints) do
      local _, copy = solved(start, constraints)
      local moved = assert(copy:set(i, constraint[#constraint] + 1e-6))
      for label, point in pairs(start) do
        helpers.near(
          { (moved[label][1] - point[1]) * 1e6, (moved[label][2] - point[2]) * 1e6 },
          { found:rate(label, i) },
          1e-3
        )
      end
    end
    assert.same({ 2 }, sketch:sensitivity({ dimensions = { 2 } }).dimensions)
    assert.equal(7, #found:rows())
  end)

  it("warns near a special position, and has no rates at one", function()
    local _, sketch = solved(triangle(2, 2.0001))
    local near = assert(sketch:sensitivity())
    assert.same({ "c" }, near.warnings[1].points)
    assert.is_true(math.abs(select(2, near:rate("c", 2))) > 30)
    assert.matches("near a special position", tostring(near))
    assert(sketch:set(3, 2))
    local flat = assert(sketch:sensitivity())
    assert.same({ true, 1, {} }, { flat.special, #flat.warnings, flat.dimensions })
    assert.is_nil(flat:rate("c", 2))
  end)
end)
