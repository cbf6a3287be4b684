local frames = require("spec.mechanics.frames")
local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local meshes = require("spec.rigidity.meshes")

local place, range = frames.place, frames.range

local function energy(edges, stress, u, v)
  local sum = 0
  for e, edge in ipairs(edges) do
    local a, b = edge[1], edge[2]
    for k = 1, #u[a] do
      sum = sum + stress[e] * (u[a][k] - u[b][k]) * (v[a][k] - v[b][k])
    end
  end
  return sum
end

-- Whether the energy is positive on the span of the motions: all pivots of its matrix are.
local function stiffens(edges, stress, motions)
  local rows = {}
  for i, u in ipairs(motions) do
    rows[i] = {}
    for j, v in ipairs(motions) do
      rows[i][j] = energy(edges, stress, u, v)
    end
    for k = 1, i - 1 do
      local factor = rows[i][k] / rows[k][k]
      for j = 1, #motions do
        rows[i][j] = rows[i][j] - factor * rows[k][j]
      end
    end
    if rows[i][i] < 1e-9 then return false end
  end
  return true
end

local function verdicts(object)
  return { object:is_rigid(), object:is_prestress_stable(), object:is_second_order_rigid() }
end

describe("a stress matrix", function()
  it("is exact for an exact stress, and takes the points to zero", function()
    local flat = kiku.graphs.complete(3):at({ { 0, 0 }, { 3, 0 }, { 1, 0 } })
    assert.same({ { 4, 2, -6 }, { 2, 1, -3 }, { -6, -3, 9 } }, flat:stress_matrix({ -2, 6, 3 }))
    assert.same({ "-1/6", "1/2", "-1/3" }, flat:stress_matrix({ "-1/2", "1/3", 0 })[1])
    local edges, points = frames.jessen()
    local jessen = kiku.graph(edges, { vertices = range(1, 12) }):at(points)
    for _, row in ipairs(jessen:stress_matrix(jessen:stress(1))) do
      local sum = { 0, 0, 0 }
      for v, x in ipairs(row) do
        sum = { sum[1] + x * points[v][1], sum[2] + x * points[v][2], sum[3] + x * points[v][3] }
      end
      assert.same({ 0, 0, 0 }, sum)
    end
  end)

  it("has the ties on its diagonal, and needs a number for each", function()
    local tied = kiku.graphs.path(2):at({ { 0, 0 }, { 1, 0 } }):tie_down({ { 2, { 2, 0 } } })
    assert.same({ { 0.5, -0.5 }, { -0.5, 2.5 } }, tied:stress_matrix({ 0.5, 2 }))
    helpers.raises("each of 2 bars and ties, not 1", tied.stress_matrix, tied, { 1 })
  end)
end)

describe("stability", function()
  it("tells Jessen's icosahedron from Bricard's octahedron, at any size and place", function()
    local random = helpers.random(1)
    for _, scale in ipairs({ 1e-200, 0.1, 1e200 }) do
      for make, stable in pairs({ [frames.jessen] = true, [frames.bricard] = false }) do
        local edges, points = make(random)
        local framework = place(edges, frames.changed(points, function(x) return (x + 1000.1) * scale end))
        assert.same({ false, stable, stable }, verdicts(framework))
      end
    end
  end)

  it("allows for rounded points by the tolerance", function()
    local edges, points = frames.bricard(helpers.random(2))
    local rounded = frames.changed(points, function(x) return math.floor((x + 0.123456789) * 1e6) / 1e6 end)
    assert.is_true(place(edges, rounded):is_rigid())
    assert.same({ false, false, false }, verdicts(kiku.graph(edges):at(rounded, { tolerance = 1e-5 })))
  end)

  it("finds second-order rigidity with no prestress, or says that it cannot", function()
    local framework = place(frames.without_prestress())
    assert.same({ false, false, true }, verdicts(framework))
    local usual = kiku.limits({ steps = 1 })
    local answer, report, stable =
      { framework:is_second_order_rigid() }, framework:stability(), framework:is_prestress_stable()
    kiku.limits(usual)
    assert.matches("2 motions and 2 stresses", (helpers.fails("undecided", answer[1], answer[2], answer[3])))
    assert.same({ "undecided", false }, { report.grade, stable })
  end)

  it("sets aside the motions that a prestress does stiffen", function()
    local edges, points = frames.without_prestress()
    for e = 1, 10 do -- a joint halfway along a bar has two motions
      local a, b = edges[e][1], edges[e][2]
      points[7 + e] = frames.changed({ points[a] }, function(x) return x / 2 end)[1]
      for k = 1, 3 do
        points[7 + e][k] = points[7 + e][k] + points[b][k] / 2
      end
      edges[#edges + 1] = { a, 7 + e }
      edges[#edges + 1] = { b, 7 + e }
    end
    local report = place(edges, points):stability()
    assert.same({ "second-order rigid", 22 }, { report.grade, report.motions })
  end)

  it("gives a stress or a motion that shows its answer, for random frameworks on a small grid", function()
    local random, seen = helpers.random(3), {}
    for round = 1, 250 do
      local n, dim, points = random(4, 8), round % 2 + 2, {}
      for v = 1, n do
        points[v] = { random(0, 3) + 0.5, random(0, 1), dim == 3 and math.floor(random(0, 6) / 6) or nil }
      end
      local graph = kiku.graph(graphs.random(n, random(2 * n, 4 * n), random), { vertices = range(1, n) })
      local edges, framework = graph:edges(), graph:at(points)
      local report = framework:stability()
      seen[report.grade .. (report.motions > 1 and report.stresses > 1 and ", several" or "")] = true
      assert.equal(framework:is_rigid(), report.grade == "first-order rigid")
      if report.grade == "prestress stable" then
        assert.is_true(meshes.greatest_force(edges, points, report.stress) < 1e-12)
        assert.is_true(stiffens(edges, report.stress, framework:motions()))
      elseif report.grade == "second-order flexible" then
        assert.is_true(meshes.greatest_strain(edges, points, report.motion) < 1e-12)
        for _, stress in ipairs(framework:stresses()) do
          assert.near(0, energy(edges, stress, report.motion, report.motion), 1e-7)
        end
      end
      assert.is_true(report.grade == "second-order flexible" or not framework:flex({ length = 0.1 }))
    end
    assert.is_true(seen["prestress stable, several"] and seen["second-order flexible, several"])
  end)

  it("finds a long taut string stable, and one bar too few loose", function()
    local points = {}
    for v = 1, 60 do
      points[v] = { v + 0.5, 0 }
    end
    assert.is_true(kiku.graphs.cycle(60):at(points):is_prestress_stable())
    assert.is_false(kiku.graphs.path(60):at(points):is_second_order_rigid())
  end)

  it("finds a way for a flat mesh to fold that none of its hundred stresses blocks", function()
    local edges, points = meshes.grid(12, 1, 0.3, function() return 0 end)
    local framework = place(edges, points)
    local motion = framework:stability().motion
    assert.is_true(meshes.greatest_strain(edges, points, motion) < 1e-12)
    for _, stress in ipairs(framework:stresses()) do
      assert.near(0, energy(edges, stress, motion, motion), 1e-8)
    end
  end)

  it("is not slowed by the thousand stresses of a mesh that have no part in it", function()
    local edges, points = meshes.grid(33, 1, 0.3)
    points.mid = { (points[1][1] + points[1089][1]) / 2, (points[1][2] + points[1089][2]) / 2 }
    edges[#edges + 1] = { 1, "mid" }
    edges[#edges + 1] = { 1089, "mid" }
    local report = place(edges, points):stability()
    assert.same({ "prestress stable", 1, 962 }, { report.grade, report.motions, report.stresses })
  end)
end)

describe("a tensegrity", function()
  local function star(anchors)
    local ties = {}
    for i, anchor in ipairs(anchors) do
      ties[i] = { "hub", anchor }
    end
    return kiku.graph({}, { vertices = { "hub" } }):at({ hub = { 0, 0 } }):tie_down(ties)
  end

  it("holds a joint on cables just where they pull all ways", function()
    local random, seen = helpers.random(4), {}
    for _ = 1, 40 do
      local angles, anchors, widest = {}, {}, 0
      for i = 1, random(2, 6) do
        angles[i] = 2 * math.pi * random()
      end
      table.sort(angles)
      for i, angle in ipairs(angles) do
        anchors[i] = { math.cos(angle), math.sin(angle) }
        widest = math.max(widest, (angles[i + 1] or angles[1] + 2 * math.pi) - angle)
      end
      local held = widest < math.pi
      seen[held] = true
      assert.same({ held, held, held }, verdicts(star(anchors):tensegrity({ cables = range(1, #angles) })))
    end
    assert.same({ [true] = true, [false] = true }, seen)
  end)

  it("is stable between two cables, but buckles between two struts", function()
    local line = star({ { -1, 0 }, { 2, 0 }, { 0, 1 } })
    local report = line:tensegrity({ cables = { 1, 2, 3 } }):stability()
    assert.same({ "prestress stable", { 3 } }, { report.grade, report.slack })
    helpers.near({ 2 / math.sqrt(5), 1 / math.sqrt(5), 0 }, report.stress, 1e-9)
    report = line:tensegrity({ struts = { 1, 2, 3 } }):stability()
    assert.equal("second-order flexible", report.grade)
    helpers.near({ hub = { 0, -1 } }, report.motion, 1e-9) -- away from the slack strut
  end)

  it("stands as a prism only at its one twist, and only with the struts inside", function()
    for n = 3, 6 do
      local cables, struts, twist = range(1, 3 * n), range(3 * n + 1, 4 * n), math.pi / 2 + math.pi / n
      local prism = place(frames.prism(n, twist))
      assert.same({ false, true, true }, verdicts(prism:tensegrity({ cables = cables, struts = struts })))
      assert.same({ false, false, false }, verdicts(prism:tensegrity({ cables = struts, struts = cables })))
      local loose =
        place(frames.prism(n, twist - 0.01)):tensegrity({ cables = cables, struts = struts }):stability()
      assert.same({ "second-order flexible", 4 * n }, { loose.grade, #loose.slack })
    end
  end)

  it("is Jessen's icosahedron with six struts", function()
    local tensegrity = place(frames.jessen()):tensegrity({ cables = range(1, 24), struts = range(25, 30) })
    local report = tensegrity:stability()
    assert.equal("prestress stable", report.grade)
    assert.near(-1.5, report.stress[30] / report.stress[1], 1e-9)
    assert.equal("tensegrity with 24 cables, 6 struts and 0 bars", tostring(tensegrity))
  end)

  it("can be held at the second order by slack cables", function()
    -- The lever can turn only if the joint on the taut line rises, which that line blocks.
    local graph = kiku.graph({
      { "pivot", "left" },
      { "pivot", "right" },
      { "left", "right" },
      { "on", "left" },
      { "on", "right" },
    })
    local framework =
      graph:at({ pivot = { 0, 3 }, left = { -1, 2 }, right = { 1, 2 }, on = { 0, 0 } }):tie_down({
        { "on", { -1, 0 } },
        { "on", { 1, 0 } },
        { "pivot", { 1, 3 } },
        { "pivot", { 0, 4 } },
      })
    local both = framework:tensegrity({ cables = { { "left", "on" }, { "on", "right" }, 6, 7 } })
    assert.same({ false, false, true }, verdicts(both))
    assert.same({ 4, 5 }, both:stability().slack)
    assert.same(
      { false, false, false },
      verdicts(framework:tensegrity({ cables = { 4, 6, 7 }, struts = { 5 } }))
    )
  end)

  it("is never more rigid than its bars, and its stress is proper, at random", function()
    local ranks = { ["first-order rigid"] = 1, ["prestress stable"] = 2, ["second-order rigid"] = 3 }
    local random, seen = helpers.random(5), {}
    for _ = 1, 300 do
      local n, points, members, signs = random(5, 9), {}, { cables = {}, struts = {} }, {}
      for v = 1, n do
        points[v] = { random(0, 3) + 0.5, random(0, 1) }
      end
      local graph = kiku.graph(graphs.random(n, random(3 * n, 5 * n), random), { vertices = range(1, n) })
      local edges, framework = graph:edges(), graph:at(points)
      for e = 1, #edges do
        signs[e] = ({ 1, 1, -1, 0, 0, 0 })[random(6)]
        table.insert(signs[e] > 0 and members.cables or signs[e] < 0 and members.struts or {}, e)
      end
      local report = framework:tensegrity(members):stability()
      seen[report.grade] = true
      assert.is_true((ranks[report.grade] or 4) >= (ranks[framework:stability().grade] or 4))
      for _, e in ipairs(report.slack) do
        signs[e] = 0
        assert.equal(0, report.stress and report.stress[e] or 0)
      end
      for e, sign in ipairs(signs) do
        assert.is_true(sign == 0 or sign * report.stress[e] > 0)
      end
      assert.is_true(not report.stress or meshes.greatest_force(edges, points, report.stress) < 1e-12)
    end
    assert.is_true(seen["first-order rigid"] and seen["prestress stable"] and seen["second-order rigid"])
  end)

  it("names the member that is wrong", function()
    local square = kiku.graphs.cycle(4):at({ { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } })
    helpers.raises(
      "cable 2 is 1-3, which is no edge",
      square.tensegrity,
      square,
      { cables = { 1, { 1, 3 } } }
    )
    helpers.raises(
      "strut 1 is a cable too",
      square.tensegrity,
      square,
      { cables = { 1 }, struts = { { 2, 1 } } }
    )
    helpers.raises("strut 1 must be an integer from 1 to 4", square.tensegrity, square, { struts = { 5 } })
    assert.same({ 2, 2, 3, "strut" }, square:tensegrity({ struts = { 2 } }):rows()[3])
  end)
end)
