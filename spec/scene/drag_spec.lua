local helpers = require("spec.support.helpers")
local judge = require("spec.scene.judge")
local kiku = require("kiku")

local function floor()
  local scene = kiku.scene():point("A", { 0, 0, 0 }):point("B", { 4, 0, 0 }):point("C", { 0, 4, 0 })
  return scene:plane("floor", "A", "B", "C"):line("AB", "A", "B")
end

local function post()
  local scene = floor():point("T", { 0, 0, 3 }):segment("post", "A", "T")
  assert(scene:constrain("post", "perpendicular", "floor") and scene:constrain("T", "distance", "A", 3))
  return scene
end

local function turned(degrees) return { 4 * math.cos(math.rad(degrees)), 0, 4 * math.sin(math.rad(degrees)) } end

describe("a long drag", function()
  it("leaves a post on its side of the floor", function()
    for _, degrees in ipairs({ 10, 89, 100, 179.9, -135 }) do
      local scene, angle = post(), math.rad(degrees)
      assert.is_true(scene:move("B", turned(degrees)).ok)
      helpers.near({ -3 * math.sin(angle), 0, 3 * math.cos(angle) }, scene:position("T"), 1e-9)
    end
  end)

  it("keeps the sense of a parallel segment", function()
    local scene = floor():point("D", { 0, 1, 0 }):point("E", { 2, 1, 0 }):segment("DE", "D", "E")
    assert(scene:constrain("DE", "parallel", "AB"))
    scene:move("B", { -3, 0, 4 })
    helpers.near({ -1.2, 1, 1.6 }, scene:position("E"), 1e-9)
  end)

  it("pushes a point ahead of a plane that is shifted past it", function()
    local scene = floor():point("P", { 1, 1, 0.5 })
    assert(scene:constrain("P", "distance", "floor", 0.5))
    scene:shift("floor", { 0, 0, 100 })
    helpers.near({ 1, 1, 100.5 }, scene:position("P"), 1e-9)
  end)

  it("keeps an elbow on its side", function()
    local scene = floor():point("hand", { 3.9, 0, 0 }):point("elbow", { 2, 1, 0 })
    assert(scene:constrain("elbow", "on", "floor") and scene:constrain("elbow", "distance", "A", 2))
    assert(scene:constrain("elbow", "distance", "hand", 2))
    scene:move("hand", { -3, 2, 0 })
    local at = scene:position("elbow")
    assert.is_true(-3 * at[2] - 2 * at[1] > 0)
  end)

  it("is one change, counts each point once, and is taken back whole if it fails", function()
    local scene = post()
    local before = scene:text()
    helpers.each_allocation_fails(
      function() return scene:move("B", turned(170)) end,
      function() assert.equal(before, scene:text()) end,
      7
    )
    local after = scene:text()
    assert(scene:undo())
    assert.equal(before, scene:text())
    assert.equal(2, scene:move("B", turned(170)).moved)
    assert(scene:undo() and scene:redo())
    assert.equal(after, scene:text())
  end)

  it("passes through a degenerate place, and a hopeless length, in bounded steps", function()
    local scene = post()
    assert.is_true(scene:move("B", { -4, 0, 0 }).ok)
    assert.is_true(scene:move("A", { 1e12, 1, 1e12 }).solved > 0)
    judge.verify(scene)
  end)

  it("ends where short drags do, for figures that are fully determined", function()
    local random = helpers.random(16)
    local function place() return { 8 * random() - 4, 8 * random() - 4, 8 * random() - 4 } end
    for _ = 1, 30 do
      local long = post():point("U", { 1, 0, 3 }):segment("arm", "T", "U"):point("V", { 1, 0, 5 })
      assert(long:constrain("arm", "parallel", "AB") and long:constrain("U", "distance", "T", 1))
      long:segment("pin", "U", "V")
      assert(long:constrain("pin", "perpendicular", "floor") and long:constrain("V", "distance", "floor", 5))
      local short, point, to = kiku.scene.parse(long:text()), ({ "A", "B", "C" })[random(3)], place()
      local from = long:position(point)
      for step = 1, 1000 do
        local at = {}
        for i = 1, 3 do
          at[i] = from[i] + (to[i] - from[i]) * step / 1000
        end
        short:move(point, at)
      end
      long:move(point, to)
      helpers.near(short:position("V"), long:position("V"), 1e-6)
    end
  end)
end)

describe("a scene file with too many nodes", function()
  it("is refused before any node is made", function()
    local usual = kiku.limits({ vertices = 2 })
    finally(function() kiku.limits(usual) end)
    local head = "kiku scene 1\ncamera parallel 1 1 1 0 0 0 0 0 1\n# two\npoint 1 0 0 0\n\npoint 2 1 0 0\n"
    assert(kiku.scene.parse(head .. "end\n"))
    helpers.fails("limit", kiku.scene.parse(head:gsub("point 2", "point 1") .. "point 3 0 0 0\nend\n"))
  end)
end)
