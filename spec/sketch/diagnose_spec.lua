local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local QUAD = { a = { 0, 0 }, b = { 3.2, 0.2 }, c = { 3.9, 2.1 }, d = { 0.8, 1.7 } }

local function diagnose(constraints, points)
  return assert(kiku.sketch({ points = points or QUAD, constraints = constraints }):diagnose())
end

-- The same answer for every order of the constraints and every roughness of the drawing.
local function always(expected, constraints, points)
  local random = helpers.random(#constraints)
  for trial = 0, 11 do
    local shuffled, order = figures.shuffled(constraints, random)
    local found = diagnose(shuffled, figures.roughened(points or QUAD, trial / 20, random))
    for _, field in ipairs({ "redundant", "conflicting" }) do
      local circuits = {}
      for i, circuit in ipairs(found[field]) do
        for k, number in ipairs(circuit) do
          circuit[k] = order[number]
        end
        table.sort(circuit)
        circuits[i] = table.concat(circuit, " ")
      end
      table.sort(circuits)
      assert.same(expected[field] or {}, circuits)
    end
    assert.equal(expected.dof, found.dof)
  end
end

local function parallelogram(...)
  return { { "parallel", "a", "b", "d", "c" }, { "parallel", "a", "d", "b", "c" }, ... }
end

local function corners(...)
  return {
    { "perpendicular", "a", "b", "b", "c" },
    { "perpendicular", "b", "c", "c", "d" },
    { "perpendicular", "c", "d", "d", "a" },
    ...,
  }
end

describe("the diagnosis of a sketch", function()
  it(
    "ties the opposite sides of a parallelogram to its parallels",
    function()
      always(
        { dof = 2, redundant = { "1 2 3 4" } },
        parallelogram({ "distance", "a", "b", 3 }, { "distance", "c", "d", 3 })
      )
    end
  )

  it("does not let a parallelogram escape a conflict by lying flat", function()
    always(
      { dof = 2, conflicting = { "1 2 3 4" } },
      parallelogram({ "distance", "a", "b", 3 }, { "distance", "c", "d", 3.5 })
    )
    always(
      { dof = 1, redundant = { "1 2 5 6" }, conflicting = { "1 2 3 4" } },
      parallelogram(
        { "distance", "a", "b", 3 },
        { "distance", "c", "d", 4 },
        { "distance", "a", "d", 2 },
        { "distance", "b", "c", 2 }
      )
    )
  end)

  it("knows the fourth angle of a rectangle", function()
    always({ dof = 2, redundant = { "1 2 3 4" } }, corners({ "perpendicular", "d", "a", "a", "b" }))
    always({ dof = 2, conflicting = { "1 2 3 4" } }, corners({ "angle", "a", "b", "a", "d", 1.5 }))
    always({ dof = 2, conflicting = { "1 2 3 4" } }, corners({ "parallel", "a", "b", "a", "d" }))
  end)

  it("knows that a rectangle's diagonals are equal", function()
    -- Two opposite right angles make ac a diameter, so bd is at its longest: the third is a premise.
    always(
      { dof = 1, redundant = { "1 3 4 5" } },
      corners({ "distance", "a", "c", 4 }, { "distance", "b", "d", 4 })
    )
    always(
      { dof = 1, conflicting = { "1 2 3 4 5" } },
      corners({ "distance", "a", "c", 4 }, { "distance", "b", "d", 3.5 })
    )
    assert.same(
      { { constraints = { 1, 3, 4 }, given = { 2 }, consistent = true } },
      diagnose(corners({ "equal", "a", "c", "b", "d" })).dependencies
    )
  end)

  it("knows that a rhombus's diagonals cross squarely", function()
    local rhombus = { a = { 0, 0 }, b = { 5, 0 }, c = { 8, 4 }, d = { 3, 4 } }
    local constraints = parallelogram(
      { "equal", "a", "b", "b", "c" },
      { "perpendicular", "a", "c", "b", "d" }
    )
    always({ dof = 2, redundant = { "1 2 3 4" } }, constraints, rhombus)
  end)

  it("knows that a triangle's altitudes meet", function()
    local points = { a = { 0, 0 }, b = { 8, 0 }, c = { 3, 6 }, h = { 3, 2.5 } }
    always({ dof = 3, redundant = { "1 2 3" } }, {
      { "perpendicular", "a", "h", "b", "c" },
      { "perpendicular", "b", "h", "a", "c" },
      { "perpendicular", "c", "h", "a", "b" },
    }, points)
  end)

  it("knows the theorem of Pappus", function()
    local points = {
      { 0, 0 },
      { 10, 0 },
      { 24, 0 },
      { 0, 16 },
      { 12, 18 },
      { 24, 20 },
      { 5.2, 7.7 },
      { 10.7, 8.9 },
      { 16.9, 9.9 },
    }
    local constraints = {}
    for i, digits in ipairs({ "213", "546", "715", "724", "816", "834", "926", "935", "879" }) do
      constraints[i] = { "on_line", digits:byte(1) - 48, digits:byte(2) - 48, digits:byte(3) - 48 }
    end
    always({ dof = 7, redundant = { "1 2 3 4 5 6 7 8 9" } }, constraints, points)
  end)

  it("sums the angles of a triangle", function()
    local triangle = { a = { 0, 0 }, b = { 4, 0 }, c = { 1, 3 } }
    local function angles(third)
      return {
        { "angle", "a", "b", "a", "c", 1.2 },
        { "angle", "b", "c", "b", "a", 0.8 },
        { "angle", "c", "a", "c", "b", third },
      }
    end
    always({ dof = 1, redundant = { "1 2 3" } }, angles(math.pi - 2), triangle)
    always({ dof = 1, conflicting = { "1 2 3" } }, angles(1), triangle)
    always({ dof = 1, conflicting = { "1 2 3" } }, angles(-2), triangle)
  end)

  it("names the incidence that makes lengths dependent", function()
    local found = diagnose({
      { "distance", "a", "b", 1 },
      { "perpendicular", "a", "c", "a", "d" },
      { "distance", "b", "c", 2 },
      { "on_line", "b", "a", "c" },
      { "distance", "a", "c", 2.5 },
    })
    assert.same({ { constraints = { 1, 3, 5 }, given = { 4 }, consistent = false } }, found.dependencies)
    assert.matches("given 4 (b on the line a-c)", tostring(found), 1, true)
  end)

  it("finds lengths consistent though the drawing shows the wrong branch", function()
    local truth = { { 0, 0 }, { 4, 0 }, { 1, 3 }, { 3, -2 } }
    local bars = figures.bars({ { 1, 2 }, { 1, 3 }, { 2, 3 }, { 1, 4 }, { 2, 4 }, { 3, 4 } }, truth)
    always({ dof = 0, redundant = { "1 2 3 4 5 6" } }, bars, { { 0, 0 }, { 4, 0 }, { 1, 3 }, { 3, 2 } })
    always({ dof = 0, redundant = { "1 2 3 4 5 6" } }, bars, { { 0, 0 }, { 0, 0 }, { 0, 0 }, { 0, 0 } })
  end)

  it("keeps a special position apart from a dependency", function()
    local line = { a = { 0, 0 }, b = { 1, 0 }, c = { 3, 0 } }
    local function triangle(third) return { { "distance", "a", "b", 1 }, { "distance", "b", "c", 2 }, third } end
    local flat = diagnose(triangle({ "distance", "a", "c", 3 }), line)
    assert.same(
      { "special", 0, {}, { { 1, 2, 3 } } },
      { flat.status, flat.dof, flat.redundant, flat.special }
    )
    assert.equal("sound", diagnose(triangle({ "distance", "a", "c", 2.5 }), line).status)
    assert.equal("sound", diagnose(triangle({ "angle", "b", "a", "b", "c", math.pi }), line).status)
    local impossible = diagnose(triangle({ "distance", "a", "c", 4 }), line)
    assert.same(
      { "impossible", {}, { 1, 2, 3 } },
      { impossible.status, impossible.conflicting, impossible.impossible.constraints }
    )
  end)

  it("finds K3,3 special on a circle", function()
    local points, edges = {}, {}
    for i = 1, 6 do
      points[i] = { 5 * math.cos(i + i * i / 30), 5 * math.sin(i + i * i / 30) }
      for j = i + 1, 6, 2 do
        edges[#edges + 1] = { i, j }
      end
    end
    assert.same({ { 1, 2, 3, 4, 5, 6, 7, 8, 9 } }, diagnose(figures.bars(edges, points), points).special)
    points[1][1] = points[1][1] + 1
    assert.equal("sound", diagnose(figures.bars(edges, points), points).status)
  end)

  it("finds two right angles in one triangle impossible", function()
    local found = diagnose({
      { "perpendicular", "a", "b", "a", "c" },
      { "perpendicular", "a", "b", "b", "c" },
      { "distance", "a", "b", 3 },
    })
    assert.equal("impossible", found.status)
  end)

  it("tells which points move against the largest rigid part, or against the sheet", function()
    local constraints = {
      { "distance", "b", "c", 2 },
      { "distance", "c", "d", 3 },
      { "distance", "b", "d", 3 },
      { "distance", "a", "b", 3 },
    }
    assert.same({ "a" }, diagnose(constraints).moving)
    constraints[5], constraints[6] = { "fixed", "a" }, { "horizontal", "a", "b" }
    local found = diagnose(constraints)
    assert.same({ "loose", 1, { "c", "d" } }, { found.status, found.dof, found.moving })
  end)

  it("leaves out just the trivial motions that remain", function()
    local bar, points = { "distance", 1, 2, 2 }, { { 0, 0 }, { 2, 0 } }
    for _, constraints in ipairs({
      { bar },
      { bar, { "fixed", 1 } },
      { bar, { "vertical", 1, 2 } },
      { { "fixed", 1 }, { "fixed", 2 } },
    }) do
      assert.equal("sound", diagnose(constraints, points).status)
    end
    assert.equal(1, diagnose({ { "fixed", 1 } }, points).dof)
    assert.equal(0, diagnose({}, {}).dof)
    assert.equal(0, diagnose({}, { { 1, 1 } }).dof)
    assert.same(
      { { 1, 2, 3 } },
      diagnose({ { "fixed", 1 }, { "fixed", 2, { 3, 0 } }, bar }, points).conflicting
    )
    assert.same({ { 1, 2 } }, diagnose({ { "fixed", 1 }, { "fixed", 1, { 0, 1 } } }, points).conflicting)
  end)

  it("gives short circuits in a well-braced figure", function()
    local points, edges, width = {}, {}, 8
    for i = 1, width * width do
      points[i] = { (i - 1) % width, math.floor((i - 1) / width) }
      local x, y = points[i][1], points[i][2]
      edges[#edges + 1] = x > 0 and { i - 1, i } or nil
      edges[#edges + 1] = y > 0 and { i - width, i } or nil
      edges[#edges + 1] = x > 0 and y > 0 and { i - width - 1, i } or nil
    end
    local found = diagnose(figures.bars(edges, points), points)
    assert.equal((width - 2) ^ 2, #found.redundant)
    for _, circuit in ipairs(found.redundant) do
      assert.equal(12, #circuit) -- a wheel of six spokes
    end
  end)

  it("takes rounded dimensions as consistent within the tolerance", function()
    local description = {
      points = QUAD,
      constraints = corners(
        { "distance", "a", "b", 3 },
        { "distance", "b", "c", 2 },
        { "distance", "a", "c", 3.606 }
      ),
    }
    assert.equal("conflicting", kiku.sketch(description):diagnose().status)
    assert.equal("redundant", kiku.sketch(description, { tolerance = 1e-3 }):diagnose().status)
  end)

  it("agrees with a numerical Jacobian on random figures, however ordered and drawn", function()
    for seed = 1, 100 do
      local random = helpers.random(seed * 7919)
      local count = random(4, 8)
      local points, constraints = figures.structured(count, random(2 * count), random, seed % 2 == 0)
      constraints = figures.shuffled(constraints, random)
      local jacobian = figures.jacobian(constraints, points)
      local rank, found =
        figures.rank(jacobian), diagnose(constraints, figures.roughened(points, 0.5, random))
      assert.same(
        { 2 * count - 3 - rank, #constraints - rank, {} },
        { found.dof, #found.redundant, found.conflicting },
        seed
      )
      for _, circuit in ipairs(found.redundant) do
        assert.equal(#circuit - 1, figures.rank(jacobian, circuit), seed)
        for _, member in ipairs(circuit) do
          assert.equal(#circuit - 1, figures.rank(jacobian, circuit, member), seed)
        end
      end
      assert.same(found.redundant, diagnose(constraints, points).redundant, seed)
    end
  end)
end)
