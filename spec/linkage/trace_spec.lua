local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build = mechanisms.describe

describe("a trace", function()
  local crank = kiku.linkage(mechanisms.jansen()):drive("O", "A")

  it("holds the poses of the points asked for, and no others", function()
    collectgarbage()
    local before = kiku.memory()
    local trace = crank:sweep({ from = 20, to = -3, steps = 9999, points = { "F" } })
    assert.is_true(kiku.memory() - before < 17 * 10000)
    assert.same({ 10000, 20, -3 }, { trace.poses, trace:input(1), trace:input(10000) })
    for i = 1, 10000, 99 do
      helpers.near(crank:pose(trace:input(i)).F, { trace:point(i, "F") }, 1e-11)
    end
    assert.same({ trace:point(7, "F") }, trace:curve("F")[7])
    helpers.raises("'B' was not traced", trace.point, trace, 1, "B")
    helpers.raises("from 1 to 10000", trace.point, trace, 10001, "F")
    helpers.raises("'speed'", trace.velocity, trace, 1, "F")
    trace:close()
    assert.is_true(kiku.memory() <= before)
    helpers.raises("closed", trace.point, trace, 1, "F")
  end)

  it("can be longer than a large page of memory", function()
    local trace = crank:sweep({ from = 0, to = 1000, steps = 200000, points = { "F" } })
    helpers.near(crank:pose(1000).F, { trace:point(200001, "F") })
  end)

  it("has the same bits with any vector instructions", function()
    local leg, texts = kiku.linkage(mechanisms.jansen()):drive("O", "A"), {}
    for level = 0, 2 do
      leg._vector_level = level
      texts[level] = leg:sweep({ steps = 150 }):csv()
    end
    assert.equal(texts[0], texts[1])
    assert.equal(texts[0], texts[2])
  end)

  it("keeps velocities and accelerations on request", function()
    local trace, motion =
      crank:sweep({ from = 0, to = 2, steps = 2, speed = 3 }), crank:motion(1, { speed = 3 })
    helpers.near(motion.velocities.F, { trace:velocity(2, "F") })
    helpers.near(motion.accelerations.F, { trace:acceleration(2, "F") })
  end)

  it("keeps odd labels as text in CSV and SVG", function()
    local odd = '=<b>,"&'
    local lever = kiku.linkage({
      points = { O = { 0, 0 }, [odd] = { 2, 0 } },
      ground = { "O" },
      links = { { "O", odd } },
    })
    local driven = lever:drive("O", odd)
    local trace = driven:sweep({ from = 0, to = 0, steps = 1, points = { odd } })
    assert.equal('"angle O-=<b>,""&","x =<b>,""&","y =<b>,""&"\n0,2,0\n0,2,0\n', trace:csv())
    assert.same({ 0, 2, 0 }, trace:rows()[2])
    for _, picture in ipairs({ lever:svg(), driven:svg(), trace:svg() }) do
      assert.matches("=&lt;b&gt;,&quot;&amp;", picture, 1, true)
      assert.is_nil(picture:find("<b>", 1, true))
    end
  end)

  it("animates a crank once round, and a rocker there and back", function()
    local function frames(driven)
      return select(2, driven:svg({ steps = 10 }):match('<animate [^>]*values="(.-)"'):gsub(";", "")) + 1
    end
    assert.equal(11, frames(crank))
    assert.equal(21, frames(kiku.linkage(mechanisms.slider_crank(1, 3, 0, 1)):drive("C")))
  end)
end)

describe("the linkage engine", function()
  local points = { A = { 0, 0 }, B = { 1, 0 }, C = { 3, 2 }, D = { 4, 0 } }

  it("names a wrong description", function()
    local function refused(fragment, ...) helpers.raises(fragment, kiku.linkage, build(...)) end
    refused("link 2 names the unknown point 'X'", points, "AD", "AB BX")
    refused("link 1 names the point 'A' twice", points, "AD", "AA")
    refused("link 1 needs at least 2 points", points, "AD", "A")
    refused("'C' is on no link", points, "AD", "AB")
    refused(
      "'along' of slider 1 needs two points of one link",
      points,
      "AD",
      "AB BC",
      { { "C", along = { "B", "D" } } }
    )
    refused("link 1 has no length", { A = { 1, 1 }, B = { 1, 1 } }, "A", "AB")
    refused("y of the point 'B'", { A = { 1, 1 }, B = { 1, 0 / 0 } }, "A", "AB")
    refused("within 1e150", { A = { 1e308, 1 }, B = { -1e308, 0 } }, "A", "AB")
    helpers.raises("unknown field 'bars'", kiku.linkage, { bars = {} })
  end)

  it("names a wrong driver or input", function()
    local linkage = kiku.linkage(build(points, "AD", "AB BC DC"))
    helpers.raises("two points of one link, not A-C", linkage.drive, linkage, "A", "C")
    helpers.raises("no such slider", linkage.drive, linkage, "C")
    helpers.raises("at least one driver", linkage.drive, linkage, {})
    helpers.raises("the option 'kind'", linkage.drive, linkage, "A", "B", { kind = "spin" })
    local crank = linkage:drive("A", "B")
    helpers.raises("the input must be a finite number", crank.pose, crank, math.huge)
    helpers.raises("the option 'steps'", crank.sweep, crank, { steps = 0 })
    helpers.raises("unknown point 'Z'", crank.sweep, crank, { points = { "Z" } })
    helpers.raises("self must be a kiku.Drive", crank.pose, 1)
    assert.equal("steps", select(2, helpers.fails("limit", crank:sweep({ steps = 1e12 }))).limit)
  end)

  it("can be cancelled in a sweep and in a long approach", function()
    local function never() return false end
    local crank = kiku.linkage(mechanisms.jansen()):drive("O", "A")
    helpers.fails("cancelled", kiku.watch(never, crank.sweep, crank, { steps = 1e6, points = { "F" } }))
    local arm = kiku
      .linkage(build({ A = { 0, 0 }, B = { 1, 0 }, C = { 2, 1 } }, "A", "AB BC"))
      :drive({ { "A", "B" }, { "B", "C" } })
    helpers.fails("cancelled", kiku.watch(never, arm.pose, arm, { 1e5, 0 }))
    helpers.fails("limit", arm:pose({ 1e12, 0 }))
    helpers.near({ 0, 1 }, arm:pose({ math.pi / 2, 0 }).B)
  end)

  it("survives the failure of any allocation", function()
    for _, description in ipairs({ mechanisms.triad(0.3), mechanisms.slider_crank(1, 1, 0, 1) }) do
      local link = description.links[1]
      helpers.each_allocation_fails(function()
        local linkage = assert(kiku.linkage(description))
        assert(linkage:mobility())
        local crank = assert(linkage:drive(link[1], link[2]))
        assert(crank:motion(0.1))
        return assert(crank:sweep({ steps = 4 })):csv()
      end)
    end
  end)
end)
