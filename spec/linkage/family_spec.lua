local core = require("kiku.core").linkage
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local function design_of(description, drivers)
  return kiku
    .linkage(description)
    :drive(drivers)
    :family({ inputs = { #drivers == 1 and 0 or { 0, 0 } } })
    :design()
end

describe("a family", function()
  it("moves each member as its own drive does, with any joint and driver", function()
    for number, case in ipairs(mechanisms.assorted()) do
      local random, members, designs, changes, inputs =
        helpers.random(number), {}, {}, { 0.1, -0.15, 0.2 }, {}
      for i, change in ipairs(changes) do
        inputs[i] = #case[2] == 1 and change or { change, change }
      end
      for i = 1, 5 do
        members[i] = mechanisms.shaken(case[1], random, 0.04)
        designs[i] = design_of(members[i], case[2])
      end
      local family = assert(kiku.linkage(case[1]):drive(case[2]):family({ inputs = inputs }))
      local scores = family:scores(designs, function(curves, i)
        local drive = kiku.linkage(members[i]):drive(case[2])
        for k, change in ipairs(changes) do
          for label, point in pairs(drive:pose(mechanisms.past_start(drive, change))) do
            helpers.near(point, { curves[label].x[k], curves[label].y[k] })
          end
        end
        return i
      end)
      assert.same({ 1, 2, 3, 4, 5 }, scores, number)
      assert.same(members[2].points, family:points(designs[2]))
    end
  end)

  it("scores four-bars of either branch against a path, and those that lock as infinite", function()
    local random, path, designs, expected, locked = helpers.random(1), {}, {}, {}, 0
    for k = 1, 8 do
      path[k] = { 5 * random(), 5 * random() }
    end
    local template = mechanisms.random_crank(random)
    for i = 1, 150 do
      local member = mechanisms.shaken(template, random, 6)
      local drive = kiku.linkage(member):drive("A", "B")
      designs[i], expected[i] = design_of(member, { { "A", "B" } }), 0
      for k, wanted in ipairs(path) do
        local pose = select(3, drive:range()) and drive:pose(drive:start() + (k - 1) * math.pi / 4)
        expected[i] = pose and expected[i] + mechanisms.distance(pose.P, wanted) ^ 2 or math.huge
      end
      locked = locked + (expected[i] == math.huge and 1 or 0)
    end
    local family = kiku.linkage(template):drive("A", "B"):family({ points = { "P" }, steps = 8 })
    local scores = family:scores(designs, path)
    for i, score in ipairs(scores) do
      assert.near(1 / expected[i], 1 / score, 1e-12, i)
    end
    assert.is_true(locked > 20 and locked < 130)
    for level = 0, core.vector_level() do
      family._vector_level = level
      assert.same(scores, family:scores(designs, path))
    end
  end)

  it("gives the worst transmission angle, and can demand a better one", function()
    local family = kiku.linkage(mechanisms.four_bar(1, 3, 4, 4, 0)):drive("A", "B"):family({ vary = { "C" } })
    local function angle(_, _, transmission) return transmission end
    assert.near(math.acos(16 / 24), family:scores({ family:design() }, angle)[1], 1e-12)
    assert.same({ math.huge }, family:scores({ family:design() }, angle, { transmission = 0.9 }))
  end)

  it("keeps to the branch of random dyads and triads, close up to a lock", function()
    for seed = 1, 150 do
      local random = helpers.random(seed)
      local d = mechanisms.random(random, random(2, 4))
      local link = d.links[random(#d.links)]
      local drive = kiku.linkage(d):drive(link[1], link[2])
      local change = 0.9 * (select(2, drive:range()) - drive:start())
      local family, pose = drive:family({ inputs = { change } }), drive:pose(drive:start() + change)
      local function miss(curves)
        return mechanisms.distance(pose[#pose], { curves[#pose].x[1], curves[#pose].y[1] })
      end
      assert.near(0, family:scores({ family:design() }, miss)[1], 1e-7, seed)
    end
  end)

  it("sees a group lock", function()
    local family = kiku.linkage(mechanisms.revolving_triad(0.1)):drive("O", "A"):family({ vary = { "A" } })
    assert.is_false((select(3, kiku.linkage(mechanisms.revolving_triad(0.3)):drive("O", "A"):range())))
    assert.same({ 0, math.huge }, family:scores({ { 0.1, 0 }, { 0.3, 0 } }, function() return 0 end))
  end)

  it("refuses what it cannot score", function()
    local points = { A = { 0, 0 }, B = { 0, 1 }, C = { 2, 1.5 }, D = { 2, 0.5 }, E = { 4, 1 }, F = { 4, 0 } }
    helpers.fails(
      "redundant",
      kiku.linkage(mechanisms.describe(points, "ADF", "AB BCE DC FE")):drive("A", "B"):family()
    )
    local family = kiku.linkage(mechanisms.six_bar()):drive("A", "B"):family({ vary = { "P" }, steps = 1 })
    helpers.raises("design 1 must be a list of 2", family.scores, family, { { 1, 2, 3 } }, type)
    helpers.raises("result for design 1", family.scores, family, { { 1, 2 } }, type)
    helpers.raises("a path is for one point", family.scores, family, {}, { { 0, 0 } })
  end)
end)
