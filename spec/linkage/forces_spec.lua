local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")
local text = require("kiku.base.text")

local build, direction, distance = mechanisms.describe, mechanisms.direction, mechanisms.distance
local GRAVITY = { 1, -9 }

local function random_loads(d, random)
  local labels, options = text.sorted_keys(d.points), { loads = {}, masses = {}, gravity = GRAVITY }
  for i, label in ipairs(labels) do
    options.loads[i], options.masses[i] =
      { label, force = { random() - 0.5, random() - 0.5 } }, { label, mass = random() }
  end
  for _, link in ipairs(d.links) do
    table.insert(options.loads, { link[1], link[2], torque = random() - 0.5 })
    table.insert(
      options.masses,
      { link[1], link[2], mass = random(), inertia = random(), centre = { random(), random() } }
    )
  end
  options.springs = { { labels[1], labels[3], stiffness = 3, length = 0.5 } }
  return options
end

local function turn_between(a, b, link)
  return (direction(b[link[1]], b[link[2]]) - direction(a[link[1]], a[link[2]]) + math.pi) % (2 * math.pi)
    - math.pi
end

local function centre_of(d, mass, pose)
  if not mass.centre then return pose[mass[1]] end
  local first = d.points[mass[1]]
  local angle = direction(first, mass.centre) + turn_between(d.points, pose, mass)
  return mechanisms.polar(pose[mass[1]], distance(first, mass.centre), angle)
end

-- Potential and kinetic energy at the time t, from poses alone.
local function energy(d, options, pose_at, t)
  local dt, total, pose = 1e-4, 0, pose_at(t)
  local before, after = pose_at(t - dt), pose_at(t + dt)
  for _, load in ipairs(options.loads) do
    local p, f = pose[load[1]], load.force
    total = total - (f and f[1] * p[1] + f[2] * p[2] or load.torque * turn_between(d.points, pose, load))
  end
  for _, mass in ipairs(options.masses) do
    local c, speed =
      centre_of(d, mass, pose), distance(centre_of(d, mass, before), centre_of(d, mass, after)) / (2 * dt)
    local turning = mass.centre and turn_between(before, after, mass) / (2 * dt) or 0
    total = total
      + mass.mass * (speed ^ 2 / 2 - GRAVITY[1] * c[1] - GRAVITY[2] * c[2])
      + (mass.inertia or 0) * turning ^ 2 / 2
  end
  local spring = options.springs[1]
  return total + spring.stiffness * (distance(pose[spring[1]], pose[spring[2]]) - spring.length) ^ 2 / 2
end

describe("the driving effort", function()
  it("does the work that the energy of loads, springs and masses gains", function()
    for number, case in ipairs(mechanisms.assorted()) do
      local d, drive = case[1], kiku.linkage(case[1]):drive(case[2])
      local options, dt = random_loads(d, helpers.random(number)), 1e-3
      options.speed, options.acceleration =
        #case[2] == 1 and 0.5 or { 0.5, 0.5 }, #case[2] == 1 and -2 or { -2, -2 }
      local function pose_at(t) return drive:pose(mechanisms.past_start(drive, 0.1 + 0.5 * t - t * t)) end
      local power = (energy(d, options, pose_at, dt) - energy(d, options, pose_at, -dt)) / (2 * dt)
      local effort = drive:forces(mechanisms.past_start(drive, 0.1), options).effort
      assert.near(
        power,
        0.5 * (#case[2] == 1 and effort or effort[1] + effort[2]),
        1e-4 * (1 + math.abs(power)),
        number
      )
    end
  end)
end)

describe("the reactions", function()
  it("of a slider-crank are those of the textbook", function()
    local engine = kiku.linkage(mechanisms.slider_crank(3, 5, 0, 1)):drive("A", "B")
    local forces = engine:forces(math.pi / 2, { loads = { { "C", force = { -100, 0 } } } })
    assert.equal("torque -300 on the angle A-B", tostring(forces))
    helpers.near({ { -100, 75 }, { 100, -75 } }, { forces.reactions[2].C, forces.reactions[2].B })
    helpers.near({ -100, 75 }, forces.reactions.ground.A)
    helpers.near({ force = 75, moment = 0 }, forces.sliders[1])
    assert.same({ "link", "point", "x", "y", "size" }, forces:rows()[1])
  end)

  it("balance each pin and each link", function()
    local d, load = mechanisms.jansen(), { 3, 40 }
    local drive = kiku.linkage(d):drive("O", "A")
    local forces, pose, at_pins = drive:forces(2, { loads = { { "F", force = load } } }), drive:pose(2), {}
    for key, pins in pairs(forces.reactions) do
      local sum = { 0, 0, key == 1 and forces.effort or 0 }
      for label, f in pairs(pins) do
        sum = { sum[1] + f[1], sum[2] + f[2], sum[3] + pose[label][1] * f[2] - pose[label][2] * f[1] }
        at_pins[label] = at_pins[label] or { 0, 0 }
        at_pins[label] = { at_pins[label][1] + f[1], at_pins[label][2] + f[2] }
      end
      if key ~= "ground" then helpers.near({ 0, 0, 0 }, sum) end
    end
    for label, sum in pairs(at_pins) do
      helpers.near(label == "F" and load or { 0, 0 }, sum)
    end
  end)

  it("include the push of teeth and the pull of a belt", function()
    local d = build({ A = { 0, 0 }, B = { 1, 0 }, D = { 3, 0 }, E = { 4, 0 } }, "AD", "AB DE")
    local brake = { loads = { { "D", "E", torque = 10 } } }
    d.gears = { { { "A", "B" }, { "D", "E" }, teeth = { 20, 40 } } }
    local forces = kiku.linkage(d):drive("A", "B"):forces(1, brake)
    helpers.near({ 5, 5 }, { forces.effort, forces.gears[1] })
    helpers.near({ 5 * math.tan(math.rad(20)), 5 }, forces.reactions.ground.D)
    d.gears, d.belts = nil, { { { "A", "B" }, { "D", "E" }, radii = { 0.2, 2 } } }
    forces = kiku.linkage(d):drive("A", "B"):forces(1, brake)
    helpers.near({ -1, 5 }, { forces.effort, forces.belts[1] })
    helpers.near({ -4, 3 }, forces.reactions.ground.D)
  end)

  it("are the least, and say so, where cranks share a load", function()
    local points = { A = { 0, 0 }, B = { 0, 1 }, C = { 2, 1 }, D = { 2, 0 }, E = { 4, 1 }, F = { 4, 0 } }
    local drive = kiku.linkage(build(points, "ADF", "AB BCE DC FE")):drive("A", "B")
    local forces = drive:forces(math.pi / 2, { masses = { { "B", "C", mass = 3 } }, gravity = { 0, -10 } })
    assert.equal(1, forces.indeterminate)
    for _, pivot in pairs(forces.reactions.ground) do
      helpers.near({ 0, -10 }, pivot)
    end
    helpers.fails("dead_point", drive:forces(0, { loads = { { "B", "C", torque = 1 } } }))
    helpers.fails("redundant", drive:sensitivity(1, "C"))
  end)
end)

describe("the sensitivity", function()
  -- The errors that a shake of the assembled pose makes in the named lengths and offsets.
  local function measure(name, p)
    local point, from, to = name:match("^offset of (.) from (.)%-(.)$")
    if point then
      return distance(p[from], p[point]) * math.sin(direction(p[from], p[point]) - direction(p[from], p[to]))
    end
    return distance(p[name:sub(1, 1)], p[name:sub(3)])
  end

  it("predicts the pose of a linkage with slightly wrong lengths", function()
    local cases = mechanisms.assorted()
    cases[#cases + 1] = { mechanisms.four_bar(1, 3, 3, 4, 1), { { "A", "B" } } }
    local straight = cases[#cases][1]
    straight.points.P, straight.links[2][3] =
      mechanisms.polar(straight.points.B, 5, direction(straight.points.B, straight.points.C)), "P"
    for number, case in ipairs(cases) do
      local d, drive = case[1], kiku.linkage(case[1]):drive(case[2])
      local wrong = mechanisms.shaken(d, helpers.random(number), 1e-7)
      wrong.points[d.ground[1]], wrong.points[d.ground[2]] = d.points[d.ground[1]], d.points[d.ground[2]]
      -- What the pose also fixes, the phase of a gear or the angle of a block, must be as it was.
      local is_phased = d.gears or d.belts or d.sliders and d.sliders[#d.sliders][2]
      for _, pair in ipairs(is_phased and d.links or {}) do
        local from, to = d.points[pair[1]], d.points[pair[2]]
        wrong.points[pair[2]] =
          mechanisms.polar(wrong.points[pair[1]], distance(from, to) + 1e-7, direction(from, to))
      end
      local input = mechanisms.past_start(drive, 0.2)
      local pose, moved = drive:pose(input), kiku.linkage(wrong):drive(case[2]):pose(input)
      for label, point in pairs(pose) do
        for _, entry in ipairs(drive:sensitivity(input, label)) do
          local change = measure(entry.name, wrong.points) - measure(entry.name, d.points)
          point = { point[1] + entry.rate[1] * change, point[2] + entry.rate[2] * change }
        end
        assert.near(0, distance(point, moved[label]), 1e-10, number .. label)
      end
    end
  end)

  it("finds the worst of all signs", function()
    local found = kiku.linkage(mechanisms.six_bar()):drive("A", "B"):sensitivity(2, "P")
    local worst, square = 0, 0
    for signs = 0, 2 ^ #found - 1 do
      local x, y = 0, 0
      for i, entry in ipairs(found) do
        local sign = math.floor(signs / 2 ^ (i - 1)) % 2 * 2 - 1
        x, y = x + sign * entry.rate[1], y + sign * entry.rate[2]
      end
      worst, square = math.max(worst, math.sqrt(x * x + y * y)), square + (x * x + y * y) / 2 ^ #found
    end
    helpers.near({ worst, math.sqrt(square) }, { found.worst, found.rms })
  end)
end)

describe("the inputs for a place", function()
  it("are found again from the pose that they give", function()
    for number, case in ipairs(mechanisms.assorted()) do
      local drive, link = kiku.linkage(case[1]):drive(case[2]), case[1].links[2] or case[1].links[1]
      local inputs, label, least = mechanisms.past_start(drive, 0.2), link[#link], math.huge
      local goal = drive:pose(inputs)[label]
      for _, found in ipairs(assert(drive:inputs_for(label, goal))) do
        helpers.near(goal, drive:pose(found)[label], 1e-8)
        least = math.min(
          least,
          distance(type(found) == "table" and found or { found, 0 }, { inputs[1], inputs[2] or 0 })
        )
      end
      assert.near(0, least, 1e-7, number)
    end
  end)

  it("are both of a piston's crank angles, and both of an arm's elbows", function()
    local engine = kiku.linkage(mechanisms.slider_crank(3, 5, 0, 1)):drive("A", "B")
    helpers.near({ math.pi / 2, -math.pi / 2 }, engine:inputs_for("C", { 4, 0 }))
    helpers.near({ 0 }, engine:inputs_for("C", { 8, 0 }), 1e-6)
    local arm = kiku.linkage(build({ O = { 0, 0 }, E = { 1, 0 }, H = { 2, 0 } }, "O", "OE EH"))
    arm = arm:drive({ { "O", "E" }, { "E", "H" } })
    helpers.near({ { -0.5, 1 }, { 1, -0.5 } }, {
      (function()
        local found = arm:inputs_for("H", arm:pose({ 1, -0.5 }).H)
        table.sort(found, function(a, b) return a[1] < b[1] end)
        return (table.unpack or unpack)(found)
      end)(),
    })
    local _, detail = helpers.fails("unreachable", arm:inputs_for("H", { 0, 3 }))
    assert.near(1, detail.distance, 1e-6)
    _, detail = helpers.fails("unreachable", engine:inputs_for("C", { 9, 0 }))
    helpers.near({ 0, 1 }, { detail.nearest, detail.distance }, 1e-6)
  end)
end)
