local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build, four_bar, polar = mechanisms.describe, mechanisms.four_bar, mechanisms.polar
local pi = math.pi

local function crank_of(description) return assert(kiku.linkage(description):drive("A", "B")) end

local function assert_parallelogram(crank)
  for _, steps in ipairs({ 1, 4, 7, 2000 }) do
    local trace = assert(crank:sweep({ from = -2 * pi, to = 2 * pi, steps = steps, points = { "C" } }))
    local worst = 0
    for i = 1, trace.poses do
      worst =
        math.max(worst, mechanisms.distance(polar({ 4, 0 }, 1, trace:input(i)), { trace:point(i, "C") }))
    end
    assert.near(0, worst, 1e-11)
  end
end

describe("the branch", function()
  it("of a parallelogram survives its flat positions, whatever the step", function()
    local crank = crank_of(four_bar(1, 4, 1, 4, 1))
    assert_parallelogram(crank)
    local motion = crank:motion(pi)
    helpers.near({ 0, -1 }, motion.velocities.C, 1e-8)
    helpers.near({ 1, 0 }, motion.accelerations.C, 1e-6)
    local dead = crank:dead_points()
    assert.same({ 2, "change", { "B", "C", "D" } }, { #dead, dead[1].kind, dead[1].triangle })
    helpers.near({ pi, 2 * pi }, { dead[1].input, dead[2].input })
  end)

  it("is the parallelogram when that is assembled flat, or nearly", function()
    for _, angle in ipairs({ 0, pi, 1e-9, -1e-5, 1e-3, pi - 0.01 }) do
      local points =
        { A = { 0, 0 }, B = polar({ 0, 0 }, 1, angle), C = polar({ 4, 0 }, 1, angle), D = { 4, 0 } }
      assert_parallelogram(crank_of(build(points, "AD", "AB BC DC")))
    end
  end)

  it("of an antiparallelogram stays crossed", function()
    local crank = crank_of(four_bar(1, 4, 1, 4, 1, -1))
    for _, angle in ipairs({ -5, -1, 2, 4, 9 }) do
      local pose = crank:pose(angle)
      assert.is_true(pose.B[2] * pose.C[2] < 0)
    end
  end)

  it("of a kite goes on when the crank pin passes over the other pivot", function()
    local crank = crank_of(four_bar(1, 3, 3, 1, 1))
    for _, angle in ipairs({ -7, -1e-3, 0, 1e-9, 2, 2 * pi, 8 }) do
      local reach = math.cos(angle / 2) + math.sqrt(9 - math.sin(angle / 2) ^ 2)
      helpers.near(polar({ 0, 0 }, reach, angle / 2), crank:pose(angle).C, 1e-10)
    end
    helpers.near({ 1, 1 + 4 * pi }, { (crank:range()), (select(2, crank:range())) })
  end)

  it("holds where several parallelograms are flat at once", function()
    local points = { A = { 0, 0 }, B = { 0, 1 }, C = { 2, 1 }, D = { 2, 0 }, E = { 5, 1 }, F = { 5, 0 } }
    for _, links in ipairs({ "AB BC DC CE FE", "AB BCE DC FE" }) do
      local crank = crank_of(build(points, "ADF", links))
      for _, angle in ipairs({ -1, 0, pi, 4 }) do
        helpers.near(polar({ 5, 0 }, 1, angle), crank:pose(angle).E, 1e-10)
      end
    end
  end)

  it(
    "is not changed by a near miss",
    function() assert.is_true(crank_of(four_bar(1, 4, 1 + 1e-7, 4, 1)):pose(-1).C[2] > 0) end
  )

  it("of a parallelogram is kept with several inputs, also from its flat position on", function()
    local points = { A = { 0, 0 }, B = { 0, 1 }, C = { 4, 1 }, D = { 4, 0 }, H = { 5, 1 } }
    local arm = kiku.linkage(build(points, "AD", "AB BC DC CH")):drive({ { "A", "B" }, { "C", "H" } })
    for _, from in ipairs({ 1, 1e-4, 0 }) do
      local trace = assert(arm:sweep({ from = { from, 0 }, to = { -4, 2 }, steps = 8 }))
      helpers.near(polar(polar({ 4, 0 }, 1, -4), 1, 2), { trace:point(9, "H") })
    end
  end)

  it("of a group passes a change point too", function()
    -- The plate is held by two parallel bars, and pushed by a third at a corner of its own.
    local points =
      { G = { 0, 0 }, H = { 3, 0 }, P = { 0, 1 }, Q = { 3, 1 }, R = { 1, 2 }, A = { 1, 1.2 }, B = { 4, 1.2 } }
    local description = build(points, "GHA", "GP HQ PQR AB BR")
    local crank = crank_of(description)
    assert.equal("group", crank:plan()[1].kind)
    local trace, changes = assert(crank:sweep({ steps = 200 })), 0
    for i = 1, trace.poses do
      local pose = mechanisms.pose_of(trace, i, description)
      helpers.near({ pose.P[1] + 3, pose.P[2] }, pose.Q, 1e-8)
    end
    for _, dead in ipairs(crank:dead_points()) do
      changes = changes + (dead.kind == "change" and 1 or 0)
    end
    assert.is_true(changes > 0)
  end)

  it("of random linkages does not depend on the step, and never jumps", function()
    local random = helpers.random(11)
    for _ = 1, 25 do
      local description = mechanisms.random(random, 4)
      local link = description.links[random(#description.links)]
      local driven = assert(kiku.linkage(description):drive(link[1], link[2]))
      local from, to = driven:range()
      for k = 1, 5 do
        local angle = from + (to - from) * k / 6
        local motion, near = driven:motion(angle), driven:pose(angle + 1e-7)
        assert.near(0, mechanisms.strain(description, motion.points), 1e-10)
        for label, p in pairs(motion.points) do
          local v = motion.velocities[label]
          assert.near(0, mechanisms.distance({ p[1] + 1e-7 * v[1], p[2] + 1e-7 * v[2] }, near[label]), 1e-8)
        end
      end
      local goal = 0.9 * to + 0.1 * driven:start()
      helpers.near(mechanisms.follow(description, link, goal), driven:pose(goal), 1e-6)
    end
  end)
end)

describe("a lock", function()
  local limit = math.acos((9 + 16 - 25) / 24)

  it("names the limit angle and the triangle", function()
    local crank = crank_of(four_bar(3, 2.5, 2.5, 4, 1))
    local message, detail = helpers.fails("locked", crank:sweep({ from = 0, to = 2 * pi, steps = 1 }))
    assert.near(limit, detail.limit, 1e-12)
    assert.same({ "B", "C", "D" }, detail.triangle)
    assert.matches("angle A-B = 1.5708 (90 degrees), where the triangle B, C, D", message, 1, true)
    assert.near(-limit, select(3, crank:pose(-2)).limit, 1e-12)
  end)

  it("can be reached, though it has no velocity", function()
    local crank = crank_of(four_bar(3, 2.5, 2.5, 4, 1))
    helpers.near({ 2, 1.5 }, crank:pose(limit).C, 1e-6)
    helpers.fails("dead_point", crank:motion(limit))
    helpers.fails("dead_point", crank:sweep({ speed = 1 }))
    local dead = crank:dead_points()
    assert.same({ "minimum", "maximum" }, { dead[1].kind, dead[2].kind })
  end)

  it("is found however narrow the gap behind it", function()
    local _, detail =
      helpers.fails("locked", crank_of(four_bar(1, 3, 2 - 1e-9, 4, 1)):sweep({ from = 1, to = 5, steps = 2 }))
    assert.near(pi - math.sqrt(2.5e-9), detail.limit, 1e-9)
  end)

  it("keeps a rocker out of its mirror range, and takes its angle by any name", function()
    local rocker = kiku.linkage(four_bar(1, 3, 3, 4, 1)):drive("D", "C")
    helpers.fails("locked", rocker:pose(-2.2))
    helpers.near(rocker:pose(2.2), rocker:pose(2.2 - 2 * pi))
  end)

  it("leaves one way open when the linkage is assembled at it", function()
    local piston = kiku.linkage(mechanisms.slider_crank(1, 3, 0, 0)):drive("C")
    assert.near(1, math.abs(piston:pose(8 ^ 0.5).B[2]), 1e-9)
    helpers.fails("locked", piston:pose(4.001))
  end)

  it("of a group may be the assembled pose", function()
    local description = mechanisms.triad(0.3)
    -- All three bars point at (4.5, 2).
    description.points.A, description.points.G, description.points.H = { 1.5, 0 }, { 9, 3.5 }, { 4.5, 7 }
    local crank = assert(kiku.linkage(description):drive("O", "A"))
    local from, to = crank:range()
    assert.near(0, from * to, 1e-9)
    helpers.near(description.points, crank:pose(0), 1e-5)
    assert.near(0, mechanisms.strain(description, crank:pose((from + to) / 2)), 1e-10)
    assert.is_true(to - from > 0.01)
  end)

  it("of a group is where its three bars meet in a point", function()
    local crank = kiku.linkage(mechanisms.triad(1.8)):drive("O", "A")
    local message, detail = helpers.fails("locked", crank:pose(2))
    assert.matches("the group", message)
    local pose, lines = crank:pose(detail.limit), {}
    for i, bar in ipairs(mechanisms.links("AP GQ HR")) do
      local p, q = pose[bar[1]], pose[bar[2]]
      lines[i] = { q[1] - p[1], q[2] - p[2], p[1] * q[2] - p[2] * q[1] }
    end
    local determinant = 0
    for i = 1, 3 do
      local b, c = lines[i % 3 + 1], lines[(i + 1) % 3 + 1]
      determinant = determinant + lines[i][3] * (b[1] * c[2] - b[2] * c[1])
    end
    assert.near(0, determinant, 1e-3)
  end)
end)
