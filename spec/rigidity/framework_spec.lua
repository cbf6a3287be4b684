local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs
local triangle = kiku.graph({ { "a", "b" }, { "b", "c" }, { "a", "c" } })

local function real(x)
  local above, below = tostring(x):match("^(.*)/(.*)$")
  return above and tonumber(above) / tonumber(below) or tonumber(x)
end

local function dot(a, b)
  local sum, size = 0, 1e-300
  for i = 1, #a do
    sum, size = sum + real(a[i]) * 1.0 * real(b[i]), math.max(size, math.abs(real(b[i])))
  end
  return sum / size
end

local function moved(points, scale, shift)
  local result = {}
  for v, point in pairs(points) do
    result[v] = {}
    for i, x in ipairs(point) do
      result[v][i] = x * scale + shift
    end
  end
  return result
end

local function check_stresses(framework)
  local matrix, stresses = framework:matrix(), framework:stresses()
  assert.equal(#matrix - framework:rank(), #stresses)
  for _, stress in ipairs(stresses) do
    for c = 1, #matrix[1] do
      local column = {}
      for r, row in ipairs(matrix) do
        column[r] = row[c]
      end
      assert(math.abs(dot(column, stress)) < 1e-9)
    end
  end
end

-- Each motion solves the matrix, once `part` has given the columns of each vertex.
local function check_motions(framework, n, part)
  local motions, matrix = framework:motions(), framework:matrix()
  assert.equal(framework:dof(), #motions)
  for _, motion in ipairs(motions) do
    local flat = {}
    for v = 1, n do
      for _, x in ipairs(part(motion[v])) do
        flat[#flat + 1] = x
      end
    end
    for _, row in ipairs(matrix) do
      assert(math.abs(dot(row, flat)) < 1e-9)
    end
  end
end

local function small_points(count, dim, random)
  local points = {}
  for v = 1, count do
    points[v] = {}
    for i = 1, dim do
      points[v][i] = random(0, 2)
    end
  end
  return points
end

describe("a framework", function()
  it("finds the motion and the stress of a flat triangle", function()
    local flat = triangle:at({ a = { 0, 0 }, b = { 1, 0 }, c = { "1/2", 0 } })
    assert.same(
      { { -1, 0, 1, 0, 0, 0 }, { 0, 0, "1/2", 0, "-1/2", 0 }, { "-1/2", 0, 0, 0, "1/2", 0 } },
      flat:matrix()
    )
    assert.same({ 2, false, true, 0 }, { flat:rank(), flat:is_rigid(), flat:is_special(), flat:margin() })
    assert.same({ { a = { 0, 1 }, b = { 0, 1 }, c = { 0, -2 } } }, flat:motions())
    assert.same({ { 1, -2, -2 } }, flat:stresses())
    assert.equal("exact framework with 3 joints and 3 bars in dimension 2", tostring(flat))
    assert.same({ "c", "1/2", 0 }, flat:rows()[4])
  end)

  it("gives exact and float input the same ranks, at degenerate points too", function()
    local random = helpers.random(1)
    for round = 1, 90 do
      local n, dim = random(1, 7), round % 4 + 1
      local graph = kiku.graph(graphs.random(n, random(4 * n), random), { vertices = graphs.range(n) })
      local points = small_points(n, dim, random)
      local exact, numeric = graph:at(points), graph:at(moved(points, 0.1, 0.37))
      assert.same({ true, false }, { exact:is_exact(), numeric:is_exact() })
      assert.same({ exact:rank(), exact:dof() }, { numeric:rank(), numeric:dof() })
      for _, framework in ipairs({ exact, numeric }) do
        check_motions(framework, n, function(velocity) return velocity end)
        check_stresses(framework)
      end
    end
  end)

  it("leaves out the trivial motions, however few the points have", function()
    local points = { { 0.5, 0 }, { 2, 0.25 }, { 3, 2 }, { 0, 1 } }
    local x, y, moment = 0, 0, 0
    for v, velocity in pairs(named.cycle(4):at(points):motions()[1]) do
      x, y = x + velocity[1], y + velocity[2]
      moment = moment + points[v][1] * velocity[2] - points[v][2] * velocity[1]
    end
    helpers.near({ 0, 0, 0 }, { x, y, moment })
    assert.is_true(named.path(2):at({ { 0, 0, 0 }, { 1, 2, 3 } }):is_isostatic())
    assert.equal(2, named.complete(3):at({ { 0, 0, 0 }, { 1, 1, 1 }, { 3, 3, 3 } }):dof())
  end)

  it("sees K3,3 on a conic, and a step of 10^-60 off it", function()
    local points = { { 5, 0 }, { 3, 4 }, { 0, 5 }, { -4, 3 }, { -3, -4 }, { 4, -3 } }
    assert.equal(8, kiku.graph6("EFz_"):at(points):rank())
    points[1] = { "5." .. ("0"):rep(59) .. "1", 0 }
    assert.equal(9, kiku.graph6("EFz_"):at(points):rank())
  end)

  it("is not misled by multiples of its prime", function()
    for _, y in ipairs({ "2305843009213693951", "1/2305843009213693951" }) do
      assert.is_true(triangle:at({ a = { 0, 0 }, b = { 1, 0 }, c = { 2, y } }):is_rigid())
    end
  end)

  it("has a tolerance that follows its size and place, and can be set", function()
    local flat, bent =
      { a = { 0, 0 }, b = { 0.3, 0.1 }, c = { 0.9, 0.3 } }, { a = { 0, 0 }, b = { 1, 0 }, c = { 0.5, 1e-5 } }
    for _, change in ipairs({ { 1e-300, 0 }, { 1e-9, 0 }, { 1.1, 1e8 }, { 1e12, 0.5 }, { 1e300, 0 } }) do
      assert.is_false(triangle:at(moved(flat, change[1], change[2])):is_rigid())
      assert.is_true(triangle:at(moved(bent, change[1], change[2])):is_rigid())
    end
    assert.is_false(triangle:at(bent, { tolerance = 1e-3 }):is_rigid())
  end)

  it("heeds a tolerance with exact points too, and stays exact where that changes nothing", function()
    local points = { a = { 0, 0 }, b = { 2000, 0 }, c = { 1000, 1 } }
    local rough, fine = triangle:at(points, { tolerance = 0.01 }), triangle:at(points, { tolerance = 1e-6 })
    assert.same({ 1, false, 0, true }, { rough:dof(), rough:is_exact(), fine:dof(), fine:is_exact() })
    local picture = {
      points = {
        a = { 0, 0 },
        b = { 1200, 0 },
        c = { 600, 1200 },
        d = { 300, 200 },
        e = { 900, 200 },
        f = { 601, 700 },
      },
      faces = { { "d", "e", "f" }, { "a", "b", "e", "d" }, { "b", "c", "f", "e" }, { "c", "a", "d", "f" } },
    }
    assert.is_false(kiku.picture(picture):is_realizable())
    picture.tolerance = 1e-3
    assert.is_true(kiku.picture(picture):is_realizable())
  end)

  it("refuses what it would otherwise pass over", function()
    local framework = triangle:at({ a = { 0, 0 }, b = { 1, 0 }, c = { 0, 1 } })
    for name in ("matrix rank dof is_rigid is_isostatic is_special margin motions stresses"):gmatch("%S+") do
      assert.same({ framework[name](framework) }, { framework[name](framework, 2) })
      helpers.raises("is 2, not 3", framework[name], framework, 3)
      helpers.raises("when it is placed", framework[name], framework, { tolerance = 0.1 })
    end
    helpers.raises("no other field", framework.tie_down, framework, { a = { -1, 0 } })
    helpers.raises(
      "no other field",
      kiku.picture,
      { points = {}, faces = { { 1, 2, 3 }, top = { 1, 2, 4 } } }
    )
  end)

  it("has a margin that falls in step with the distance from a special position", function()
    local function margin(y) return triangle:at({ a = { 0, 0 }, b = { 2, 0 }, c = { 1, y } }):margin() end
    local near, motion = margin(1e-4)
    assert.near(10, margin(1e-3) / near, 1e-3)
    assert.near(2 / math.sqrt(6), math.abs(motion.c[2]), 1e-3)
    assert.near(near, (margin("1/10000")), 1e-12)
  end)

  it("names the vertex whose point is wrong", function()
    local function refuses(fragment, c, options)
      helpers.raises(fragment, triangle.at, triangle, { a = { 0, 0 }, b = { 1, 0 }, c = c }, options)
    end
    refuses("vertex 'c' has no coordinates", nil)
    refuses("vertex 'c' has 3 coordinates, but the dimension here is 2", { 0, 1, 2 })
    refuses("coordinate 2 of vertex 'c'", { 0, "1/0" })
    refuses("coordinate 1 of vertex 'c'", { math.huge, 0 })
    refuses("the tolerance must be between 0 and 1", { 0, 1 }, { tolerance = 0 })
  end)

  it("does not follow later edits of its graph", function()
    local graph = named.complete(3)
    local framework = graph:at({ { 0, 0 }, { 1, 0 }, { 0, 1 } })
    graph:remove_edge(1, 2)
    graph:close()
    assert.is_true(framework:is_rigid() and framework:graph():is_rigid())
  end)
end)

describe("a tie-down", function()
  local function determinant(rows)
    if #rows == 0 then return 1 end
    local sum = 0
    for r, row in ipairs(rows) do
      local entry = row[#rows]
      if entry ~= 0 then
        local rest = graphs.pick(rows, graphs.range(#rows))
        table.remove(rest, r)
        sum = sum + (-1) ^ (r + #rows) * entry * determinant(rest)
      end
    end
    return sum
  end

  it("makes the matrix regular just where the framework is isostatic", function()
    local random = helpers.random(2)
    for round = 1, 40 do
      local dim = round % 2 + 2
      local graph, points =
        named.random_isostatic(6 - dim, dim, { seed = round }), small_points(4, dim, random)
      local framework = graph:at(points)
      local tied, numeric = framework:tie_down(), graph:at(moved(points, 0.3, 0.1)):tie_down()
      assert.same({ framework:dof(), framework:dof() }, { tied:dof(), numeric:dof() })
      if #tied:ties() == dim * (dim + 1) / 2 then
        assert.equal(determinant(tied:matrix()), tied:determinant())
        assert.equal(framework:is_isostatic(), tied:determinant() ~= 0)
        assert.near(determinant(numeric:matrix()), numeric:determinant(), 1e-12)
      end
    end
    helpers.fails("not_square", named.path(2):at({ { 0, 0 }, { 1, 0 } }):determinant())
  end)

  it("refuses a tie of no length, or of none that the tolerance sees", function()
    local exact, numeric =
      named.path(2):at({ { 0, 0 }, { 1, 0 } }), named.path(2):at({ { 0.3, 0 }, { 1, 0 } })
    helpers.raises("tie 2 has no length", exact.tie_down, exact, { { 2, { 0, 0 } }, { 1, { 0, 0 } } })
    helpers.raises("to pin vertex 1", numeric.tie_down, numeric, { { 1, { 0.1 + 0.2, 0 } } })
    assert.equal(2, exact:tie_down({ { 1, { 0, "1/1" .. ("0"):rep(400) } } }):dof())
    assert.equal(1, exact:tie_down({ { 1, { -1, 0 } }, { 1, { 0, -1 } } }):dof())
  end)

  it("is judged by the count of ties at the busiest vertices", function()
    local random, graph = helpers.random(3), named.complete(4)
    local framework, seen = graph:at({ { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }), {}
    for _ = 1, 60 do
      local vertices, ties = {}, {}
      for i = 1, 6 do
        vertices[i] = random(3)
        ties[i] = { vertices[i], { random(9999), random(9999), random(9999) } }
      end
      local tied = framework:tie_down(ties)
      seen[tied:is_rigid()] = true
      assert.equal(tied:is_rigid(), graph:is_tie_down(vertices, 3))
      assert.is_false(tied:is_special())
    end
    assert.same({ [true] = true, [false] = true }, seen)
    helpers.raises("the vertex of tie 1 is 9", framework.tie_down, framework, { { 9, { 0, 0, 0 } } })
  end)
end)

describe("bodies and bars", function()
  local function bars_between(count)
    local bars = {}
    for i = 1, count do
      bars[i] = { "A", "B" }
    end
    return bars
  end

  it("follow Tay's count", function()
    assert.is_true(kiku.body_bar(bars_between(3)):is_isostatic())
    assert.equal(3, kiku.body_bar(bars_between(3), 3):dof())
    local over = kiku.body_bar(bars_between(4), 2, { bodies = { "C" } })
    assert.same(
      { { 4 }, { { 1, 2, 3, 4 } }, { { "A", "B" } } },
      { over:redundant_bars(), over:circuits(), over:rigid_components() }
    )
    assert.same({ { "C", "A" }, { "C", "A" }, { "C", "A" } }, over:bracing())
    assert.is_true(kiku.body_bar(bars_between(7), 3):is_redundantly_rigid())
    helpers.raises("edge 1 is a loop", kiku.body_bar, { { "A", "A" } })
  end)

  it("have the rank of their Plücker matrix", function()
    local random = helpers.random(4)
    for round = 1, 32 do
      local n, dim, bars, generic, small = random(2, 4), round % 4 + 1, {}, {}, {}
      for i = 1, random(dim * (dim + 1) * n / 2) do
        local a = random(n)
        bars[i], small[i], generic[i] =
          { a, (a + random(n - 1) - 1) % n + 1 }, small_points(2, dim, random), { {}, {} }
        for j = 1, dim do
          generic[i][1][j], generic[i][2][j] = 5 + random(), 5 + random()
        end
      end
      local graph = kiku.body_bar(bars, dim, { bodies = graphs.range(n) })
      assert.same({ graph:rank(), graph:dof() }, { graph:at(generic):rank(), graph:at(generic):dof() })
      for _, framework in ipairs({ graph:at(generic), graph:at(small) }) do
        check_motions(framework, n, function(motion) return motion.centre end)
        check_stresses(framework)
      end
    end
  end)

  it("turn about the point where three bars meet", function()
    local ends = { { { 0, 3 }, { 1, 3 } }, { { 2, 0 }, { 2, 1 } }, { { 0, 1 }, { 1, 2 } } }
    local framework = kiku.body_bar(bars_between(3)):at(ends)
    assert.is_true(framework:is_special())
    assert.same(ends, framework:ends())
    local motion = framework:motions()[1]
    assert.same({ centre = { 0, 0, 0 }, velocity = { 0, 0 }, spin = 0 }, motion.A)
    assert.same({ centre = { 1, -3, 2 }, velocity = { -3, 2 }, spin = -1, pivot = { 2, 3 } }, motion.B)
    helpers.raises("bar 3 has no coordinates", framework:graph().at, framework:graph(), { ends[1], ends[2] })
  end)

  it("find the axis and pitch of a screw in space", function()
    local ends = {} -- bars at right angles to a screw of pitch 2 about the vertical through (1, 0)
    for i, p in ipairs({ { 2, 0, 0 }, { 1, 1, 1 }, { 0, 3, 2 }, { 4, 1, 5 }, { -2, -1, 3 } }) do
      local vx, vy = -p[2], p[1] - 1
      ends[i] = { p, { p[1] + 2 * i, p[2] + 2, p[3] - vx * i - vy } }
    end
    local motions = kiku.body_bar(bars_between(5), 3):at(ends):motions()
    assert.same({ 1, { 1, 0, 0 }, 2 }, { #motions, motions[1].B.pivot, motions[1].B.pitch })
  end)
end)
