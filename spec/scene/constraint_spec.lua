local helpers = require("spec.support.helpers")
local judge = require("spec.scene.judge")
local kiku = require("kiku")

local near, distance = helpers.near, judge.distance

-- The x axis as each kind of straight shape, the plane z = 0, and spare points with their shapes.
local function stage()
  local scene = kiku.scene()
  scene:point("A", { 0, 0, 0 }):point("B", { 4, 0, 0 }):point("C", { 0, 4, 0 }):plane("floor", "A", "B", "C")
  scene:line("line", "A", "B"):ray("ray", "A", "B"):segment("segment", "A", "B")
  scene:point("D", { 1, 2, 3 }):point("E", { 3, 4, 4 }):point("F", { 0, 5, 6 })
  return scene:segment("DE", "D", "E"):plane("DEF", "D", "E", "F"):point("P", { 6, 1, 2 })
end

describe("a constrained point", function()
  it("goes to the nearest place, and slides there when dragged", function()
    for source, places in pairs({
      floor = { { 6, 1, 0 }, { -2, 3, 0 } },
      line = { { 6, 0, 0 }, { -2, 0, 0 } },
      ray = { { 6, 0, 0 }, { 0, 0, 0 } },
      segment = { { 4, 0, 0 }, { 0, 0, 0 } },
    }) do
      local scene = stage()
      assert.equal(1, scene:constrain("P", "on", source))
      near(places[1], scene:position("P"))
      assert.is_true(scene:move("P", { -2, 3, 5 }).ok)
      near(places[2], scene:position("P"))
    end
  end)

  it("keeps a distance from a point, a line or a plane", function()
    for source, place in pairs({ A = { 12, 3, 4 }, line = { 12, 7.8, 10.4 }, floor = { 12, 3, 13 } }) do
      local scene = stage()
      assert(scene:constrain("P", "distance", source, 13))
      scene:move("P", { 12, 3, 4 })
      near(place, scene:position("P"))
    end
  end)

  it("goes to the intersection of its loci", function()
    local scene = stage():line("slant", "D", "E")
    assert(scene:constrain("P", "on", "floor") and scene:constrain("P", "on", "slant"))
    near({ -5, -4, 0 }, scene:position("P"))
    assert.same({ { target = "P", sources = { "floor", "slant" }, constraints = { 1, 2 } } }, scene:targets())

    scene = stage()
    for _, centre in ipairs({ "A", "B", "C" }) do
      assert(scene:constrain("P", "distance", centre, 3))
    end
    near({ 2, 2, 1 }, scene:position("P"))
  end)

  it("takes the far side of a plane if only that one is possible", function()
    local scene = stage():point("G", { 1, 2, -5 })
    scene:move("D", { 1, 2, 0.5 })
    scene:segment("stub", "G", "D")
    assert(scene:constrain("P", "on", "stub") and scene:constrain("P", "distance", "floor", 2))
    near({ 1, 2, -2 }, scene:position("P"))
  end)

  it("finds the nearest point of an ellipse", function()
    local scene, random = stage(), helpers.random(5)
    scene:point("G", { 4, 0, 4 }):line("tilted", "A", "G")
    assert(scene:constrain("P", "on", "floor") and scene:constrain("P", "distance", "tilted", 1))
    for _ = 1, 20 do
      local wish, best = { 6 * random() - 3, 6 * random() - 3, random() }, math.huge
      for t = 0, 2 * math.pi, 0.005 do
        best = math.min(best, distance(wish, { math.sqrt(2) * math.cos(t), math.sin(t), 0 }))
      end
      scene:move("P", wish)
      judge.verify(scene, true)
      assert.is_true(distance(wish, scene:position("P")) <= best + 1e-9)
    end
  end)
end)

describe("a constrained shape", function()
  it("follows in every relation, either way round", function()
    local random = helpers.random(1)
    for _, target in ipairs({ "DE", "DEF" }) do
      for _, case in ipairs({
        { "on", "P" },
        { "parallel", "line" },
        { "parallel", "floor" },
        { "perpendicular", "line" },
        { "perpendicular", "floor" },
        { "angle", "line", 0.4 },
        { "angle", "floor", 1.1 },
      }) do
        local scene = stage()
        assert(scene:constrain(target, case[1], case[2], case[3]))
        near({ 1, 2, 3 }, scene:position("D"), 0)
        near(3, distance(scene:position("D"), scene:position("E")), case[1] == "on" and 3 or 1e-9)
        for _, point in ipairs({ "A", "B", "C", "P", "D", "E", "F" }) do
          assert.is_true(scene:move(point, { 9 * random(), 9 * random(), 9 * random() }).ok)
          judge.verify(scene, true)
        end
      end
    end
  end)

  it("keeps its length through quarter turns of its source", function()
    local scene = stage()
    assert(scene:constrain("DE", "parallel", "line"))
    near({ 4, 2, 3 }, scene:position("E"))
    for _, to in ipairs({ { 0, 1, 0 }, { 0, 0, 2 }, { 1, 1, 0.001 }, { -1, 1, 0 } }) do
      assert.is_true(scene:move("B", to).ok)
      judge.verify(scene, true)
      near(3, distance(scene:position("D"), scene:position("E")))
    end
    scene:move("E", scene:position("D"))
    near(3, distance(scene:position("D"), scene:position("E")))
  end)

  it("does not move while it holds", function()
    local scene = stage()
    assert(scene:constrain("DEF", "parallel", "floor"))
    assert.equal(1, scene:move("D", { -1, 0, 3 }).moved)
    assert.equal(1, scene:move("B", { 7, 1, 0 }).moved)
  end)

  it("stretches a segment to hold its point", function()
    local scene = stage()
    assert(scene:constrain("segment", "on", "P"))
    near({ 6, 1, 2 }, scene:position("B"))
  end)

  it("moves all its points if its constraints need that", function()
    local scene = stage():point("Q", { 2, 2, 9 })
    assert(scene:constrain("DE", "on", "P") and scene:constrain("DE", "parallel", "line"))
    assert.same({ "D", "E" }, scene:constraints()[1].followers)
    scene:move("P", { -5, 3, 3 })
    judge.verify(scene, true)

    scene = stage()
    for _, point in ipairs({ "B", "C", "P" }) do
      assert(scene:constrain("DEF", "on", point))
    end
    scene:move("P", { 1, 1, 7 })
    judge.verify(scene, true)
  end)

  it("holds the points that it shares with its source", function()
    local scene = stage():segment("DB", "D", "B"):plane("wall", "E", "A", "B")
    assert(
      scene:constrain("DB", "perpendicular", "line") and scene:constrain("wall", "perpendicular", "floor")
    )
    assert.same({ { "D" }, { "E" } }, { scene:constraints()[1].followers, scene:constraints()[2].followers })
    judge.verify(scene, true)
  end)

  it("drops a perpendicular", function()
    local scene = stage()
    assert(scene:constrain("E", "on", "line") and scene:constrain("DE", "perpendicular", "line"))
    scene:move("D", { 7, 1, 1 })
    near({ 7, 0, 0 }, scene:position("E"))
  end)
end)

describe("a constraint", function()
  it("that closes a cycle is refused with the cycle", function()
    local scene = stage():line("PF", "P", "F")
    assert(scene:constrain("F", "on", "floor") and scene:constrain("D", "on", "line"))
    assert(scene:constrain("P", "on", "DE"))
    local before = scene:text()
    local message, detail = helpers.fails("cycle", scene:constrain("C", "on", "PF"))
    assert.same({ 1 }, detail.constraints)
    assert.equal(
      "'C' on 'PF' would make its target follow itself, through constraint 1 ('F' on 'floor')",
      message
    )
    helpers.fails("cycle", scene:constrain("A", "on", "line"))
    helpers.fails("cycle", scene:constrain("line", "parallel", "DE"))
    assert.equal(before, scene:text())
  end)

  it("that cannot be met is refused with its rivals", function()
    local scene = stage()
    assert(scene:constrain("DEF", "parallel", "floor") and scene:constrain("P", "on", "floor"))
    local before = scene:text()
    assert.same({ 2 }, select(2, helpers.fails("conflict", scene:constrain("P", "on", "DEF"))).constraints)
    assert.same(
      { 1 },
      select(2, helpers.fails("conflict", scene:constrain("DEF", "perpendicular", "floor"))).constraints
    )
    helpers.fails("degenerate", scene:constrain("C", "on", "line"))
    assert.equal(before, scene:text())
    assert.equal(3, scene:constrain("P", "on", "line"))
  end)

  it("reports a degenerate source, and recovers", function()
    local scene = stage()
    assert(scene:constrain("P", "on", "floor"))
    local update = scene:move("C", { 2, 0, 0 })
    assert.same({ false, { 1 }, {} }, { update.ok, update.degenerate, update.unmet })
    assert.equal("1 point moved; degenerate source in constraint 1", tostring(update))
    near({ 6, 1, 0 }, scene:position("P"))
    assert.is_true(scene:move("C", { 0, 0, 2 }).ok)
    near({ 6, 0, 0 }, scene:position("P"))
  end)

  it("reports loci that have parted", function()
    local scene = stage():line("slant", "D", "E")
    assert(scene:constrain("P", "on", "floor") and scene:constrain("P", "on", "slant"))
    assert.same({ 1, 2 }, scene:move("E", { 3, 4, 3 }).unmet)
    assert.matches("unmet: ", scene:svg())
    assert.is_true(scene:unconstrain(1).ok)
    judge.verify(scene, true)
  end)

  it("holds in random scenes, through drags, removals, files and undo", function()
    for seed = 1, 40 do
      local random, scene = helpers.random(seed), kiku.scene()
      local propose, place = judge.populate(scene, random, 12, 7, seed % 2 == 0)
      local states = { scene:text() }
      for _ = 1, 30 do
        local action, constraints = random(8), scene:constraints()
        local changed = action <= 5 and scene:constrain(propose())
        if action > 5 then changed = scene:move(random(12), place()) end
        if action == 8 and #constraints > 0 then
          states[#states + 1] = scene:text()
          scene:unconstrain(constraints[random(#constraints)].number)
        end
        if changed then states[#states + 1] = scene:text() end
        assert(states[#states] == scene:text())
        judge.verify(scene)
      end
      assert.equal(states[#states], kiku.scene.parse(states[#states]):text())
      for i = #states - 1, 1, -1 do
        assert(scene:undo() and states[i] == scene:text())
      end
      for i = 2, #states do
        assert(scene:redo() and states[i] == scene:text())
      end
    end
  end)

  it("works at any scale", function()
    for _, scale in ipairs({ 1e-20, 1e20 }) do
      local scene = stage()
      for label, at in pairs(scene:points()) do
        scene:move(label, { at[1] * scale, at[2] * scale, at[3] * scale })
      end
      scene:line("slant", "D", "E")
      assert(scene:constrain("P", "on", "floor") and scene:constrain("P", "on", "slant"))
      near({ -5 * scale, -4 * scale, 0 }, scene:position("P"), 1e-9 * scale)
      helpers.fails("conflict", scene:constrain("P", "on", "line"))
    end
  end)
end)
