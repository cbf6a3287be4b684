local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local function sketch_of(points, constraints)
  return kiku.sketch({ points = points, constraints = constraints })
end

local function frame(digits, seed)
  local random, points, edges = helpers.random(seed or 3), {}, {}
  for a, b in digits:gmatch("(%d)(%d)") do
    edges[#edges + 1] = { tonumber(a), tonumber(b) }
    for i = #points + 1, math.max(edges[#edges][1], edges[#edges][2]) do
      points[i] = { 10 * random(), 10 * random() }
    end
  end
  return points, figures.bars(edges, points)
end

local function count_steps(plan, kind)
  local count = 0
  for _, step in ipairs(plan.steps) do
    count = count + (step.kind == kind and 1 or 0)
  end
  return count
end

local PRISM, K33 = "12 23 13 45 56 46 14 25 36", "14 15 16 24 25 26 34 35 36"

describe("the plan of a sketch", function()
  it("finds the one place from which a figure grows", function()
    local random = helpers.random(8)
    for _ = 1, 20 do
      local points, bars = figures.laman(25, 0, random)
      local renamed, order = figures.shuffled(points, random)
      local place = {}
      for new, old in ipairs(order) do
        place[old] = new
      end
      for _, bar in ipairs(bars) do
        bar[2], bar[3] = place[bar[2]], place[bar[3]]
      end
      local plan = sketch_of(renamed, bars):plan()
      assert.is_true(plan.grows_from_one_place)
      assert.equal(23, count_steps(plan, "point"))
    end
  end)

  it("joins parts that must be drawn apart", function()
    local plan = sketch_of(frame("14 24 15 25 45 26 36 27 37 67 13")):plan()
    assert.same({ true, false, 0 }, { plan.constructible, plan.grows_from_one_place, plan.dof })
    assert.equal(1, count_steps(plan, "attach"))
  end)

  it("solves together only what the graph's own merges join at once", function()
    local random = helpers.random(2)
    for _ = 1, 40 do
      local points, bars, edges = figures.laman(random(6, 20), 0.7, random)
      local irreducible = 0
      for _, merge in ipairs(kiku.graph(edges):merges()) do
        irreducible = irreducible + (#merge.parts > 3 and 1 or 0)
      end
      local plan = sketch_of(points, bars):plan()
      assert.same({ irreducible, irreducible == 0 }, { count_steps(plan, "together"), plan.constructible })
    end
  end)

  it("becomes constructible when an angle replaces a bar", function()
    local points, constraints = frame(K33)
    assert.is_false(sketch_of(points, constraints):plan().constructible)
    constraints[9] = figures.measured({ "angle", 1, 4, 1, 5 }, points)
    assert.is_true(sketch_of(points, constraints):plan().grows_from_one_place)
  end)

  it("draws a trapezoid from its sides, and a polygon from its angles", function()
    local trapezoid = sketch_of({ a = { 0, 0 }, b = { 7, 0 }, c = { 5, 3 }, d = { 1, 3 } }, {
      { "distance", "a", "b", 8 },
      { "distance", "b", "c", 4 },
      { "distance", "c", "d", 3 },
      { "distance", "d", "a", 3 },
      { "parallel", "a", "b", "c", "d" },
    })
    assert.equal(0, count_steps(trapezoid:plan(), "together"))
    local found = assert(trapezoid:solve())
    assert.near(2.4, figures.area(found.a, found.b, found.c) / 4, 1e-12)

    local points, constraints = { { 0, 0 }, { 5, 0 }, { 7, 3 }, { 5, 7 }, { 1, 6 }, { -1, 3 } }, {}
    for i = 1, 5 do
      constraints[#constraints + 1] = figures.measured({ "angle", i, i + 1, i + 1, (i + 1) % 6 + 1 }, points)
      constraints[#constraints + 1] = i ~= 3 and figures.measured({ "distance", i, i + 1 }, points) or nil
    end
    assert.equal(0, count_steps(sketch_of(points, constraints):plan(), "together"))
  end)

  it("uses each independent constraint once, and places every point of a rigid figure", function()
    for seed = 1, 60 do
      local random = helpers.random(seed * 31)
      local points, constraints = figures.structured(random(4, 9), 14, random, true)
      local sketch, uses, placed = sketch_of(points, constraints), {}, {}
      local plan = sketch:plan()
      for _, step in ipairs(plan.steps) do
        for _, number in ipairs(step.constraints) do
          uses[#uses + 1] = number
        end
        for _, point in ipairs(step.part == plan.steps[#plan.steps].part and step.points or {}) do
          placed[#placed + 1] = point
        end
      end
      assert.equal(#constraints - #sketch:diagnose().dependencies, #uses + #plan.loose, seed)
      assert.equal(plan.dof == 0, #placed == #points and #plan.loose == 0, seed)
    end
  end)

  it("reads as instructions", function()
    local plan = sketch_of(frame("12 13 23 34")):plan()
    assert.same({ 2, "place 3 where two circles meet", "2, 3", "ruler and compass" }, plan:rows()[3])
    assert.matches("then fit the loose parts [4]", tostring(plan), 1, true)
    assert.matches("together, using part 2", tostring(sketch_of(frame(PRISM)):plan()), 1, true)
  end)
end)

describe("the hierarchy of a sketch", function()
  it("is that of the graph where there are only distances", function()
    local random = helpers.random(4)
    for _ = 1, 15 do
      local points, bars, edges = figures.laman(random(3, 14), 0.3, random)
      local own, truth = sketch_of(points, bars):hierarchy(), kiku.graph(edges):hierarchy()
      for i = 1, #edges do
        assert.same(truth:closure(i), own:closure(i))
      end
    end
  end)

  it("takes in angles", function()
    local points, constraints = frame("12 13 24 34")
    constraints[5] = { "perpendicular", 1, 2, 1, 3 }
    local hierarchy = sketch_of(points, constraints):hierarchy()
    assert.same(
      { { constraints = { 1, 2, 5 }, covers = {} }, { constraints = { 3, 4 }, covers = { 1 } } },
      hierarchy:classes()
    )
    assert.same({ 1, 2, 3, 4, 5 }, hierarchy:closure(3))
    assert.same({ true, false }, { hierarchy:precedes(5, 3), hierarchy:precedes(3, 5) })
    assert.matches(">1, 2, 5<", hierarchy:svg(), 1, true)
    assert.same({ 2, "3, 4", "1" }, hierarchy:rows()[3])
    constraints[6] = constraints[1]
    helpers.fails("dependent", sketch_of(points, constraints):hierarchy())
  end)
end)

describe("advice on a sketch", function()
  it("lists just the bars that an angle can replace", function()
    local random = helpers.random(6)
    for _ = 1, 15 do
      local points, bars = figures.laman(8, 0.4, random)
      local first, second = bars[random(6)], bars[random(7, 13)]
      local angle, expected =
        figures.measured({ "angle", first[2], first[3], second[2], second[3] }, points), {}
      local found = sketch_of(points, bars):replaceable(angle)
      bars[14] = angle
      local jacobian = figures.jacobian(bars, points)
      for i = 1, 13 do
        expected[#expected + 1] = figures.rank(jacobian, nil, i) == 13 and i or nil
      end
      assert.same(expected, found)
    end
  end)

  it("completes a loose sketch without moving it", function()
    for seed = 1, 25 do
      local random = helpers.random(seed * 13)
      local sketch = sketch_of(figures.structured(random(4, 9), random(4), random, true))
      local before, freedom = assert(sketch:solve()), sketch:diagnose()
      local bars = assert(sketch:completion())
      assert.equal(freedom.dof, #bars)
      for _, bar in ipairs(bars) do
        sketch:add(bar)
      end
      local after = sketch:diagnose()
      assert.same({ 0, #freedom.redundant, {} }, { after.dof, #after.redundant, after.special })
      helpers.near(before, assert(sketch:solve()), 1e-7)
    end
  end)

  it("gives the equivalent figure without angles", function()
    local points = { a = { 0, 0 }, b = { 3, 0 }, c = { 0, 5 }, d = { 3, 4 } }
    local constraints =
      { { "distance", "a", "b", 3 }, { "perpendicular", "a", "b", "a", "c" }, { "distance", "a", "c", 4 } }
    local bars = assert(sketch_of(points, constraints):without_angles()):constraints()
    assert.same({ 3, "b", "c" }, { #bars, bars[3][2], bars[3][3] })
    assert.near(5, bars[3][4], 1e-12)

    constraints[4] = { "parallel", "a", "b", "c", "d" }
    helpers.fails("loose", sketch_of(points, constraints):without_angles())
    constraints[5] = { "parallel", "a", "c", "b", "d" }
    local rectangle = assert(sketch_of(points, constraints):without_angles())
    assert.same({ "sound", 5 }, { rectangle:diagnose().status, #rectangle:constraints() })
    assert.near(0, figures.worst_error(constraints, rectangle:solve()), 1e-9)
  end)
end)
