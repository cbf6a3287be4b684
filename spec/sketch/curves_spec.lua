local curves = require("spec.sketch.curves")
local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local distance = figures.distance

local function solved(description)
  local sketch = kiku.sketch(description)
  local points = assert(sketch:solve())
  assert.near(0, curves.worst_error(sketch:description()), 1e-9)
  return points, sketch
end

local function loose_parts(...)
  return {
    points = {
      a = { 0, 0 },
      b = { 6, 0.5 },
      m = { 6.2, 2.6 },
      p = { 6.3, 0.4 },
      q = { 8.1, 3.5 },
      n = { 2, 2.4 },
      e = { 2.3, -0.2 },
    },
    lines = { l = { from = "a", to = "b" }, spoke = { from = "m", to = "q" }, leg = { "n", "e" } },
    arcs = { k = { centre = "m", from = "p", to = "q" } },
    circles = { c = { centre = "n", radius = 2 } },
    constraints = { ... },
  }
end

-- The incircle has radius 1.
local function in_triangle()
  return {
    points = { a = { 0, 0 }, b = { 4, 0 }, c = { 0, 3 }, m = { 1.2, 0.8 } },
    circles = { k = { centre = "m", radius = 0.7 } },
    constraints = {
      { "fixed", "a" },
      { "fixed", "b" },
      { "fixed", "c" },
      { "tangent", "a", "b", "k" },
      { "tangent", "b", "c", "k" },
      { "tangent", "c", "a", "k" },
    },
  }
end

describe("a sketch with curves", function()
  it("meets each kind of constraint, which takes away as much freedom as it has equations", function()
    for _, constraint in ipairs({
      { "coincident", "b", "p" },
      { "dx", "a", "m", -1 },
      { "dy", "a", "b", 0 },
      { "horizontal", "n", "m" },
      { "symmetric", "a", "b", "n", "e" },
      { "midpoint", "e", "a", "b" },
      { "radius", "k", 3 },
      { "diameter", "c", 3 },
      { "equal_radius", "k", "c" },
      { "on_circle", "a", "c" },
      { "on_circle", "b", "k" },
      { "sweep", "k", 4 },
      { "tangent", "a", "b", "c" },
      { "tangent", "a", "b", "k" },
      { "tangent_circles", "c", "k", "outside" },
      { "tangent_circles", "c", "k", "inside" },
      { "smooth", "b", "l", "p", "k" },
      { "smooth", "b", "l", "m", "spoke" },
      { "smooth_on", "p", "k", "l" },
      { "smooth_on", "p", "k", "c" },
      { "smooth_at", "e", "l", "c" },
      { "normal", "b", "l", "p", "k" },
      { "normal_on", "e", "leg", "l" },
      { "normal_at", "p", "k", "c" },
      { "angle_at", "p", "l", "k", 0.5 },
      { "angle_at", "p", "c", "l", -1 },
    }) do
      local _, sketch = solved(loose_parts(constraint, { "fixed", "a" }, { "vertical", "n", "e" }))
      local diagnosis = sketch:diagnose()
      assert.same({ curves.freedom(sketch:description()) }, { diagnosis.dof, 0 }, constraint[1])
      assert.same(constraint, sketch:constraints()[1])
      local marked = sketch:dxf()
      sketch:remove(1)
      assert.is_true(#marked > #sketch:dxf(), constraint[1])
    end
  end)

  it("names the item that is wrong", function()
    local function refuses(message, fields)
      helpers.raises(message, kiku.sketch, curves.with(loose_parts(), fields))
    end
    refuses("constraint 1 names the unknown curve 'z'", { constraints = { { "radius", "z", 1 } } })
    refuses("needs a circle or an arc, not the line 'l'", { constraints = { { "on_circle", "a", "l" } } })
    refuses("needs an arc, not the circle 'c'", { constraints = { { "sweep", "c", 1 } } })
    refuses("the sweep of constraint 1 leaves its arc no length", { constraints = { { "sweep", "k", 0 } } })
    refuses("the radius of constraint 1 must be above zero", { constraints = { { "radius", "c", 0 } } })
    refuses("the side of constraint 1", { constraints = { { "tangent_circles", "c", "k", "left" } } })
    refuses("the circle 'c' must have a radius above zero, not -2", { circles = { c = { "n", -2 } } })
    refuses("the radius of the circle 'c' must be", { circles = { c = { "n", "2" } } })
    refuses("the circle 'c' must have the form {centre", { circles = { c = { center = "n", radius = 1 } } })
    refuses("the line 'c' has the name of another curve", { lines = { c = { "a", "b" } } })
    refuses("the line 'l' names the unknown point 'z'", { lines = { l = { "a", "z" } } })
    refuses("the arc 'k' has no length", { arcs = { k = { "m", "p", "p" } } })
    refuses("the arc 'k' must have a radius above zero", { arcs = { k = { "m", "p", "m" } } })
    helpers.raises("the arc 1 has no length", kiku.sketch, {
      points = { { 0, 0 }, { 1, 0 }, { 1, 0 } },
      arcs = { { 1, 2, 3 } },
    })
  end)

  it("finds the incircle of a triangle, and its excircles as other branches", function()
    local points, sketch = solved(in_triangle())
    helpers.near({ { 1, 1 }, { k = 1 } }, { points.m, sketch:radii() })
    assert.equal("sound", sketch:diagnose().status)
    local _, radii = sketch:branches()
    for i, found in ipairs(radii) do
      radii[i] = found.k
    end
    table.sort(radii)
    helpers.near({ 1, 2, 3, 6 }, radii, 1e-7)
  end)

  it("finds the circles of Descartes's theorem, inside and outside", function()
    for side, expected in pairs({ outside = { 6 / 23, 0.8, 0.9, 0.3 }, inside = { 6, 3.3, 3.8, 6.5 } }) do
      local _, sketch = solved({
        points = { { 0, 0 }, { 3.1, 0.1 }, { 0.1, 4.2 }, { expected[2], expected[3] } },
        circles = { { 1, 1 }, { 2, 2 }, { 3, 3 }, { 4, expected[4] } },
        constraints = {
          { "radius", 1, 1 },
          { "radius", 2, 2 },
          { "radius", 3, 3 },
          { "tangent_circles", 1, 2, "outside" },
          { "tangent_circles", 2, 3, "outside" },
          { "tangent_circles", 3, 1, "outside" },
          { "tangent_circles", 1, 4, side },
          { "tangent_circles", 4, 2, side },
          { "tangent_circles", 3, 4, side },
        },
      })
      assert.near(expected[1], sketch:radii()[4], 1e-9)
      assert.equal("sound", sketch:diagnose().status)
    end
  end)

  it("takes a tangency at a shared end as a smooth join, not as a special position", function()
    local random = helpers.random(3)
    local truth = curves.rounded(5, random, true)
    local points, sketch =
      solved(curves.with(truth, { points = figures.roughened(truth.points, 0.1, random) }))
    helpers.near(truth.points, points, 1e-11)
    assert.equal("sound", sketch:diagnose().status)

    local _, arcs = solved({
      points = { m = { 0, 0 }, a = { 0, -2 }, p = { 2, 0.1 }, q = { 2.1, 0 }, n = { 3, 0.2 }, b = { 3, 1 } },
      arcs = { first = { "m", "a", "p" }, second = { "n", "b", "q" } },
      constraints = { { "coincident", "p", "q" }, { "tangent_circles", "first", "second", "outside" } },
    })
    assert.same({ 4, {} }, { arcs:diagnose().dof, arcs:diagnose().special })
  end)

  it("agrees with a numerical Jacobian on random plates, however named, ordered and drawn", function()
    for seed = 1, 30 do
      local random = helpers.random(seed * 101)
      local truth = curves.rounded(random(3, 4), random)
      local pin, constraints = table.remove(truth.constraints), figures.shuffled(truth.constraints, random)
      for _ = 1, random(0, 4) do
        table.remove(constraints)
      end
      for _, extra in ipairs({ { "dx", "a1", "b2" }, { "dy", "p1", "m3" }, { "dx", "q2", "h1" } }) do
        local axis = extra[1] == "dx" and 1 or 2
        extra[4] = truth.points[extra[3]][axis] - truth.points[extra[2]][axis]
        constraints[#constraints + 1] = (extra[2] == "a1" or random(2) == 1) and extra or nil
      end
      constraints[#constraints + 1], truth.constraints = pin, constraints
      local freedom, surplus = curves.freedom(truth)
      local _, sketch = solved(curves.with(truth, { points = figures.roughened(truth.points, 0.05, random) }))
      local found = sketch:diagnose()
      assert.same({ freedom, surplus, {} }, { found.dof, #found.redundant, found.special }, seed)
      for _, dimension in ipairs(assert(sketch:completion())) do
        sketch:add(dimension)
      end
      assert.same({ 0, surplus }, { curves.freedom(sketch:description()) }, seed)
    end
  end)

  it("loses no rank along a chain of a thousand tangent arcs", function()
    local random = helpers.random(1)
    local plate = curves.rounded(1000, random, true)
    plate.points = figures.roughened(plate.points, 3e-4, random)
    local sketch = kiku.sketch(plate)
    assert(sketch:set(#plate.constraints - 1, 2.2))
    assert.equal("sound", sketch:diagnose().status)
  end)

  it("tells which radii are free, and counts no turn of a lone circle", function()
    local sketch = kiku.sketch({
      points = { { 0, 0 }, { 0.1, 0 } },
      circles = { inner = { 1, 1 }, outer = { 2, 3 } },
      constraints = { { "coincident", 1, 2 }, { "diameter", "inner", 2 } },
    })
    local found = sketch:diagnose()
    assert.same({ 1, {}, { "outer" } }, { found.dof, found.moving, found.free_radii })
    assert.same({ { "radius", "outer", 3 } }, sketch:completion())
  end)

  it("has a plan that uses every constraint and places every point", function()
    local truth = curves.rounded(4, helpers.random(1))
    local plan, used, placed = kiku.sketch(truth):plan(), {}, {}
    for _, step in ipairs(plan.steps) do
      for _, number in ipairs(step.constraints) do
        used[number] = true
      end
      for _, label in ipairs(step.points) do
        placed[label] = truth.points[label]
      end
    end
    assert.same({ #truth.constraints, truth.points, {} }, { #used, placed, plan.loose })
    assert.is_true(plan.constructible)
  end)

  it("has a hierarchy in which a tangent rests on the radius", function()
    local hierarchy = kiku
      .sketch({
        points = { m = { 0, 0 }, a = { 5, 0 }, b = { -1, 3 } },
        circles = { k = { "m", 2 } },
        constraints = {
          { "radius", "k", 2 },
          { "distance", "m", "a", 5 },
          { "tangent", "a", "b", "k" },
          { "distance", "a", "b", 7 },
        },
      })
      :hierarchy()
    assert.same({ { 1 }, { 1, 2, 3, 4 } }, { hierarchy:closure(1), hierarchy:closure(3) })
  end)

  it("has rates for points and radii that agree with finite differences", function()
    local _, sketch = solved(
      loose_parts(
        { "diameter", "c", 4 },
        { "sweep", "k", 2 },
        { "dx", "n", "a", -2 },
        { "angle_at", "q", "spoke", "l", -0.4 },
        { "tangent", "a", "b", "c" },
        { "tangent_circles", "c", "k", "outside" }
      )
    )
    local found, before = assert(sketch:sensitivity()), sketch:description()
    assert.same({ 1, 2, 3, 4 }, found.dimensions)
    for i = 1, 4 do
      local copy, c = kiku.sketch(before), before.constraints[i]
      local after = assert(copy:set(i, c[#c] + 1e-6))
      for label, point in pairs(before.points) do
        local rate = { (after[label][1] - point[1]) * 1e6, (after[label][2] - point[2]) * 1e6 }
        helpers.near(rate, { found:rate(label, i) }, 1e-3)
      end
      local growth = distance(after.m, after.p) - distance(before.points.m, before.points.p)
      assert.near(growth * 1e6, found:radius_rate("k", i), 1e-3)
    end
    assert.near(0.5, found:radius_rate("c", 1), 1e-12)
  end)

  it("grows a circle whose centre is dragged between two tangents", function()
    local description = in_triangle()
    table.remove(description.constraints, 5)
    local sketch = kiku.sketch(description)
    helpers.near({ 2, 2 }, assert(sketch:drag("m", { 1, 3 })).m, 1e-6)
    assert.near(2, sketch:radii().k, 1e-6)
  end)

  it("stops a drag short of where a line would have no length", function()
    local sketch =
      kiku.sketch({ points = { { 0, 0 }, { 4, 0 } }, lines = { { 1, 2 } }, constraints = { { "fixed", 1 } } })
    local x = assert(sketch:drag(2, { 0, 0 }))[2][1]
    assert.is_true(x > 0 and x < 0.01)
  end)

  it("writes true arcs and circles, and no line but its own", function()
    local truth = curves.rounded(3, helpers.random(2))
    local sketch, shapes = kiku.sketch(truth), {}
    for _, stroke in ipairs(kiku.drawing.parse(sketch:dxf()):strokes()) do
      if stroke.layer == "FIGURE" then shapes[stroke.shape] = (shapes[stroke.shape] or 0) + 1 end
      if stroke.layer == "FIGURE" and stroke.shape == "arc" then
        shapes.turn = (shapes.turn or 0) + stroke.sweep
      end
    end
    helpers.near({ line = 3, arc = 3, circle = 3, turn = 2 * math.pi }, shapes)
    sketch:add({ "radius", "k2", 9 })
    assert.matches('stroke="#d62839"[^>]*><title>%d+: radius of k2 = 9', sketch:svg())
  end)
end)
