local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build, four_bar = mechanisms.describe, mechanisms.four_bar
local FIVE_BAR =
  build({ A = { 0, 0 }, B = { 0, 1 }, C = { 2, 3 }, D = { 4, 1 }, E = { 4, 0 } }, "AE", "AB BC CD DE")

describe("motion", function()
  it("agrees with differences of poses", function()
    for _, case in ipairs({
      { kiku.linkage(mechanisms.jansen()):drive("O", "A"), 2 },
      { kiku.linkage(mechanisms.triad(0.3)):drive("O", "A"), 0.4 },
      { kiku.linkage(mechanisms.slider_crank(1, 3, 0.5, 1)):drive("C"), 3 },
    }) do
      local driven, input, dt = case[1], case[2], 1e-4
      local function at(t) return driven:pose(input + 2 * t - 1.5 * t * t) end
      local motion, before, now, after =
        driven:motion(input, { speed = 2, acceleration = -3 }), at(-dt), at(0), at(dt)
      for label in pairs(now) do
        for k = 1, 2 do
          assert.near((after[label][k] - before[label][k]) / (2 * dt), motion.velocities[label][k], 1e-4)
          assert.near(
            (after[label][k] - 2 * now[label][k] + before[label][k]) / dt ^ 2,
            motion.accelerations[label][k],
            1e-3
          )
        end
      end
    end
  end)

  it("gives the rates of the links", function()
    local motion = kiku
      .linkage(mechanisms.slider_crank(1, 3, 0, 1))
      :drive("A", "B")
      :motion(0, { speed = 6, acceleration = 3 })
    helpers.near({ 6, -2 }, motion.angular_velocities)
    helpers.near({ 3, -1 }, motion.angular_accelerations)
  end)

  it("adds up the effects of several inputs", function()
    local arms = kiku.linkage(FIVE_BAR):drive({ { "A", "B" }, { "E", "D" } })
    local function velocity(speed) return arms:motion({ 1, 2 }, { speed = speed }).velocities.C end
    local first, second = velocity({ 1, 0 }), velocity({ 0, 1 })
    helpers.near({ 2 * first[1] - second[1], 2 * first[2] - second[2] }, velocity({ 2, -1 }))
    helpers.raises("the option 'speed' must be a list of 2", arms.motion, arms, { 1, 2 })
    helpers.raises("one input", arms.range, arms)
  end)
end)

describe("the transmission angle", function()
  it("of a four-bar follows the law of cosines", function()
    local crank = kiku.linkage(four_bar(1, 3, 2.5, 4, 1)):drive("A", "B")
    for angle = 0, 6 do
      local found, joint = crank:transmission_angle(angle)
      assert.near(math.acos((9 + 6.25 - 17 + 8 * math.cos(angle)) / 15), found, 1e-12)
      assert.equal("C", joint)
    end
    helpers.fails("no_triangle", crank:transmission_angle(0, "B"))
  end)

  it("of a slider is a right angle where the rod lies along it", function()
    local crank = kiku.linkage(mechanisms.slider_crank(1, 2, 0, 1)):drive("A", "B")
    helpers.near(
      { math.pi / 2, math.pi / 3 },
      { crank:transmission_angle(0), (crank:transmission_angle(math.pi / 2)) }
    )
  end)

  it("is by default the worst of all", function()
    local crank, least = kiku.linkage(mechanisms.jansen()):drive("O", "A"), 1
    for _, joint in ipairs({ "B", "C", "E" }) do
      least = math.min(least, math.sin((crank:transmission_angle(3, joint))))
    end
    assert.equal(least, math.sin((crank:transmission_angle(3))))
  end)
end)

describe("the Grashof class", function()
  it("tells which cranks revolve", function()
    for _, case in ipairs({
      { "crank_rocker", true, 1, 3, 3, 4 },
      { "crank_rocker", false, 3, 3, 1, 4 },
      { "double_crank", true, 3, 4, 3, 1 },
      { "double_rocker", false, 3, 1, 3, 4 },
      { "triple_rocker", false, 3, 2.5, 2.5, 4 },
      { "change_point", true, 1, 3, 2, 4 },
    }) do
      local linkage = kiku.linkage(four_bar(case[3], case[4], case[5], case[6], 0.9))
      assert.equal(case[1], (linkage:grashof()))
      assert.equal(case[2], (select(3, linkage:drive("A", "B"):range())))
    end
    helpers.fails("not_four_bar", kiku.linkage(FIVE_BAR):grashof())
  end)
end)

describe("mobility", function()
  it("is the true one, even where the count is wrong or the pose is special", function()
    local cranks = { A = { 0, 0 }, B = { 0, 1 }, C = { 2, 1.5 }, D = { 2, 0.5 }, E = { 4, 1 }, F = { 4, 0 } }
    local function both(description) return { kiku.linkage(description):mobility() } end
    assert.same({ 1, 0 }, both(build(cranks, "ADF", "AB BCE DC FE")))
    cranks.F = { 4, -1 }
    assert.same({ 0, 0 }, both(build(cranks, "ADF", "AB BCE DC FE")))
    assert.same({ 0, 0 }, both(build({ A = { 0, 0 }, B = { 1, 0 }, C = { 3, 0 } }, "AC", "AB BC")))
    assert.same(
      { 1, 1 },
      both(build({ A = { 0, 0 }, B = { 1, 0 }, C = { 5, 0 }, D = { 4, 0 } }, "AD", "AB BC DC"))
    )
    assert.same({ 2, 2 }, both(FIVE_BAR))
    assert.same({ 1, 1 }, both(mechanisms.jansen()))
  end)

  it("above the number of drivers names the loose links", function()
    local message, detail = helpers.fails("mobility", kiku.linkage(FIVE_BAR):drive("A", "B"))
    assert.equal("the linkage has mobility 2 but 1 driver; loose links: B-C, C-D, D-E", message)
    assert.same(
      { code = "mobility", mobility = 2, drivers = 1, loose = mechanisms.links("BC CD DE"), locked = {} },
      detail
    )
  end)

  it("below it names the locked links", function()
    local braced = four_bar(1, 3, 3, 4, 1)
    local message = helpers.fails("mobility", kiku.linkage(braced):drive({ { "A", "B" }, { "D", "C" } }))
    assert.equal("the linkage has mobility 1 but 2 drivers; locked links: D-C", message)
    braced.links[4] = { "A", "C" }
    message = helpers.fails("mobility", kiku.linkage(braced):drive("A", "B"))
    assert.equal("the linkage has mobility 0 but 1 driver; locked links: A-B, B-C, D-C, A-C", message)
  end)

  it("is not enough if the driver is in the wrong place", function()
    local points = { A = { 0, 0 }, B = { 1, 1 }, C = { 2, 0 }, D = { 1, 3 } }
    local _, detail = helpers.fails("mobility", kiku.linkage(build(points, "AC", "AB BC BD")):drive("A", "B"))
    assert.same({ mechanisms.links("BD"), mechanisms.links("AB BC") }, { detail.loose, detail.locked })
  end)
end)
