local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local direction, distance = mechanisms.direction, mechanisms.distance
local QUICK = 0.1
local EGG = {}
for i = 1, 12 do
  EGG[i] =
    { 1.2 * math.cos(i * math.pi / 6), 0.5 * math.sin(i * math.pi / 6) + 0.1 * math.sin(i * math.pi / 3) }
end

local function fit_of(task)
  task.effort = task.effort or QUICK
  return kiku.fit_linkage(task)
end

-- Samples a drive at uneven inputs: the path of a point, the inputs, and the directions of a link.
local function sample(drive, random, count, span, point, link)
  local path, angles, directions = {}, {}, {}
  for i = 1, count do
    angles[i] = span * (i - 1 + 0.7 * random()) / count
    local pose = drive:pose(drive:start() + angles[i])
    path[i], directions[i] = pose[point], link and direction(pose[link[1]], pose[link[2]])
  end
  return path, angles, directions
end

-- Follows a fitted four-bar with circles alone, and returns its pose at each input.
local function follow(fit)
  local p, poses = fit.points, {}
  local side = math.sin(direction(p.B, p.C) - direction(p.B, p.D)) > 0 and 1 or -1
  for i, input in ipairs(fit.inputs) do
    local b = mechanisms.polar(p.A, distance(p.A, p.B), input)
    local c = mechanisms.meet(b, distance(p.B, p.C), p.D, distance(p.D, p.C), side)
    local angle = p.P and direction(b, c) + direction(p.B, p.P) - direction(p.B, p.C)
    poses[i] = { B = b, C = c, D = p.D, P = p.P and mechanisms.polar(b, distance(p.B, p.P), angle) }
  end
  return poses
end

-- What is promised of every four-bar for a path. Returns the error.
local function check_promises(fit, path, bound)
  local p, total, sense = fit.points, 0, fit.inputs[#path] > fit.inputs[1] and 1 or -1
  local a, b, c, d = distance(p.A, p.B), distance(p.B, p.C), distance(p.D, p.C), distance(p.A, p.D)
  assert.is_true(math.abs(a - d) > math.abs(b - c) and a + d < b + c)
  assert.is_true(math.max(a, b, c, d, distance(p.B, p.P), distance(p.C, p.P)) <= bound)
  assert.is_true(sense * (fit.inputs[#path] - fit.inputs[1]) <= 2 * math.pi)
  for i, pose in ipairs(follow(fit)) do
    assert.is_true(i == 1 or sense * (fit.inputs[i] - fit.inputs[i - 1]) >= 0)
    total = total + distance(pose.P, path[i]) ^ 2
  end
  assert.near(total, fit.error, 1e-12 + 1e-6 * total)
  return total
end

local function check_turns(wanted, found)
  for i in ipairs(wanted) do
    assert.near(0, math.sin((found(i) - found(1) - wanted[i] + wanted[1]) / 2), 1e-8)
  end
end

local function worst_angle(drive, from, to)
  local worst = math.pi
  for step = 0, 500 do
    worst = math.min(worst, math.asin(math.sin((drive:transmission_angle(from + (to - from) * step / 500)))))
  end
  return worst
end

describe("a four-bar for a path", function()
  it("recovers the paths of random four-bars, timed or not, open or closed, either way round", function()
    for seed = 1, 8 do
      local random = helpers.random(seed)
      local drive = kiku.linkage(mechanisms.random_crank(random)):drive("A", "B")
      local path, angles =
        sample(drive, random, seed == 1 and 100 or random(10, 20), ({ 6.28, -6.28, 5 })[seed % 3 + 1], "P")
      local fit = fit_of({ path = path, angles = seed % 2 == 0 and angles or nil, bound = 25 })
      assert.is_true(check_promises(fit, path, 25) < 1e-8, seed)
      for i = 1, seed % 2 == 0 and #path or 0 do
        assert.near(angles[i] - angles[1], fit.inputs[i] - fit.inputs[1], 1e-12)
      end
    end
  end)

  it("keeps the order of points that no curve suits", function()
    local random, path = helpers.random(3), {}
    for i = 1, 14 do
      path[i] = { random(), random() }
    end
    check_promises(fit_of({ path = path, bound = 3, effort = 0.03 }), path, 3)
  end)

  it("is the same each time, and in any unit", function()
    local first, far = fit_of({ path = EGG, bound = 4 }), {}
    assert.same(first.points, fit_of({ path = EGG, bound = 4 }).points)
    for i, point in ipairs(EGG) do
      far[i] = { 5000 + 100 * point[1], 100 * point[2] }
    end
    assert.near(1e4, fit_of({ path = far, bound = 400 }).error / first.error, 1)
    assert.equal(12, select(2, first:svg():gsub('stroke="#e08a00"', "")))
  end)

  it("meets its other demands", function()
    local box = { { -3, -3 }, { 3, -1.5 } }
    local fit = fit_of({
      path = EGG,
      bound = 4,
      shortest = 0.8,
      transmission = 0.9,
      sense = -1,
      within = { A = box, D = box },
    })
    check_promises(fit, EGG, 4)
    assert.near(fit.transmission, worst_angle(fit.drive, 0, 2 * math.pi), 1e-4)
    assert.is_true(fit.transmission >= 0.9 and fit.inputs[2] < fit.inputs[1])
    assert.is_true(
      fit.points.A[2] <= -1.5 and fit.points.D[2] <= -1.5 and distance(fit.points.A, fit.points.B) >= 0.8
    )
  end)
end)

describe("exact synthesis", function()
  it("guides a body through up to five poses", function()
    for count = 2, 5 do
      local random = helpers.random(count)
      local drive = kiku.linkage(mechanisms.random_crank(random)):drive("A", "B")
      local path, _, directions = sample(drive, random, count, 5, "P", { "C", "P" })
      local fit = fit_of({ path = path, directions = directions, bound = 25 })
      assert.is_true(check_promises(fit, path, 25) < 1e-16)
      local poses = follow(fit)
      check_turns(directions, function(i) return direction(poses[i].B, poses[i].C) end)
    end
  end)

  it("spends spare freedom on the transmission angle", function()
    local fit =
      fit_of({ path = { { 0, 0 }, { 1, 0 }, { 2, 1 } }, directions = { 0, 0.3, 0.9 }, effort = 1e-3 })
    assert.is_true(fit.error < 1e-16 and fit.transmission > 0.75)
  end)

  it("generates a logarithm at five points, with a crank that only rocks", function()
    local angles, directions = {}, {}
    for i = 1, 5 do
      local x = 1.5 - 0.5 * math.cos((i - 0.5) * math.pi / 5)
      angles[i], directions[i] = math.pi / 3 * x, math.pi / 3 * math.log(x) / math.log(2)
    end
    local fit =
      fit_of({ angles = angles, directions = directions, full_turn = false, bound = 10, shortest = 0.1 })
    local poses = follow(fit)
    assert.same({ { 0, 0 }, { 1, 0 } }, { fit.points.A, fit.points.D })
    check_turns(directions, function(i) return direction(poses[i].D, poses[i].C) end)
    assert.near(fit.transmission, worst_angle(fit.drive, fit.inputs[1], fit.inputs[5]), 1e-5)
    assert.matches("<animate", fit:svg())
  end)
end)

describe("a refit", function()
  local function shaken_drive(d, reach, ...)
    return kiku.linkage(mechanisms.shaken(d, helpers.random(2), reach)):drive(...)
  end

  it("finds a six-bar's path again", function()
    local path = sample(kiku.linkage(mechanisms.six_bar()):drive("A", "B"), helpers.random(1), 20, 6.28, "P")
    local fit =
      fit_of({ path = path, drive = shaken_drive(mechanisms.six_bar(), 0.3, "A", "B"), point = "P" })
    assert.is_true(fit.error < 1e-7, fit.error)
    helpers.near(
      path[7],
      kiku
        .linkage(mechanisms.describe(fit.points, "ADG", "AB BCE DC EFP GF"))
        :drive("A", "B")
        :pose(fit.inputs[7]).P,
      1e-3
    )
  end)

  it("keeps fixed points, boxes, bounds and the least angle", function()
    local d, path = mechanisms.six_bar(), {}
    for i, point in ipairs(EGG) do
      path[i] = { 4 + point[1], 7.5 + point[2] }
    end
    local drive, box = kiku.linkage(d):drive("A", "B"), { { 7.9, 1.9 }, { 8.1, 2.1 } }
    local fit = fit_of({
      path = path,
      drive = drive,
      point = "P",
      fixed = { "A", "D" },
      within = { G = box },
      bound = 8.3,
      transmission = 0.8,
    })
    assert.same({ d.points.A, d.points.D }, { fit.points.A, fit.points.D })
    helpers.near(d.points.G, fit.points.G, 0.1)
    assert.is_true(
      distance(fit.points.A, fit.points.G) <= 8.3 and distance(fit.points.E, fit.points.P) <= 8.3
    )
    assert.is_true(worst_angle(fit.drive, 0, 2 * math.pi) >= 0.8 - 1e-7)
    assert.is_true(fit.error < 0.05, fit.error)
  end)

  it("works with sliders, cylinders, groups and gears", function()
    local cases = mechanisms.assorted()
    for _, case in ipairs({ { 4, "Q", 6 }, { 6, "B", 0.3 }, { 7, "F", 6 }, { 8, "P", 0.4 }, { 11, "P", 3 } }) do
      local d, drivers = cases[case[1]][1], cases[case[1]][2]
      local path, angles = sample(kiku.linkage(d):drive(drivers), helpers.random(1), 6, case[3], case[2])
      local fit = assert(fit_of({
        path = path,
        angles = angles,
        drive = shaken_drive(d, 0.05, drivers),
        point = case[2],
        effort = 0.03,
      }))
      assert.is_true(fit.error < 1e-9, case[1] .. ": " .. fit.error)
    end
  end)

  it("generates a function with the direction of any link", function()
    local _, angles, directions =
      sample(kiku.linkage(mechanisms.six_bar()):drive("A", "B"), helpers.random(1), 7, 6, "P", { "G", "F" })
    local drive = shaken_drive(mechanisms.six_bar(), 0.3, "A", "B")
    local fit =
      fit_of({ angles = angles, directions = directions, drive = drive, link = { "G", "F" }, effort = 0.02 })
    check_turns(directions, function(i) return direction(fit.points.G, fit.drive:pose(fit.inputs[i]).F) end)
  end)
end)

describe("an impossible task", function()
  it("names the demand that cannot be met", function()
    local far = { { 50, 50 }, { 51, 51 } }
    for _, case in ipairs({
      { "bound", { bound = 0.5 } },
      { "bound", { bound = 0.7, tolerance = 0.1 } },
      { "shortest", { bound = 3, shortest = 4 } },
      { "transmission", { transmission = math.pi / 2 } },
      { "within", { bound = 5, within = { A = far, D = { { 0, 0 }, { 1, 1 } } } } },
      { "angles", { angles = { 0, 1, 1.1, 1.2, 3, 3.1, 3.2, 3.3, 5, 5.1, 5.2, 6 }, tolerance = 0.03 } },
      { "tolerance", { tolerance = 1e-9 } },
      { "several", { transmission = math.pi / 2, bound = 3, shortest = 4 } },
    }) do
      case[2].path, case[2].effort = EGG, 0.02
      local _, detail = helpers.fails("unmet", fit_of(case[2]))
      assert.equal(case[1], detail.demand)
      assert.equal(case[2].tolerance ~= nil, detail.fit ~= nil)
    end
  end)

  it("differs from a mistaken one, which is an error", function()
    helpers.raises("must have 12 items, not 2", fit_of, { path = EGG, angles = { 0, 1 } })
    helpers.raises("in radians", fit_of, { path = EGG, transmission = 40 })
    helpers.raises("'fixed' needs a 'drive'", fit_of, { path = EGG, fixed = { "A" } })
    for _, effort in ipairs({ 0, -1, math.huge, "much" }) do
      helpers.raises("effort", fit_of, { path = EGG, effort = effort })
    end
    helpers.raises("needs a 'path'", fit_of, { angles = { 0, 1 } })
  end)
end)
