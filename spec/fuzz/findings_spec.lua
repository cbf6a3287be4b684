-- Faults that fuzzing, stress runs and damaged copies of files once showed.
local helpers = require("spec.support.helpers")
local judge = require("spec.scene.judge")
local kiku = require("kiku")

describe("a scene", function()
  local function states(scene)
    local list = {}
    for i, constraint in ipairs(scene:constraints()) do
      list[i] = constraint.state
    end
    return list
  end

  it("keeps a point on one shape's locus while another shape would stretch it", function()
    local scene = kiku.scene():point("A", { 0, 0, 0 }):point("B", { 0, 0, 1 }):point("P", { 4, 0, 0 })
    scene:point("X", { 1, 0, 0 }):point("Y", { 0, 3, 0 }):point("Q", { 9, 0, 0 })
    scene:line("idle", "B", "P"):line("bar", "P", "Q"):line("rail", "A", "X")
    assert(scene:constrain("idle", "on", "B"))
    assert(scene:constrain("bar", "parallel", "rail") and scene:constrain("bar", "on", "Y"))
    assert.is_true(scene:move("Y", { 0, 0, 0.5 }).ok)
    helpers.near({ 0, 0.5 }, { scene:position("P")[2], scene:position("P")[3] })
    judge.verify(scene, true)
  end)

  it("has the same states after it is saved and read", function()
    for _, seed in ipairs({ 38, 157, 517, 731, 982, 1150, 1279, 1717, 2821, 6436 }) do
      local random, scene = helpers.random(seed), kiku.scene()
      local propose, place = judge.populate(scene, random, 12, 7, seed % 2 == 0)
      for _ = 1, 60 do
        local action, constraints = random(8), scene:constraints()
        if action <= 5 then scene:constrain(propose()) end
        if action > 5 then scene:move(random(12), place()) end
        if action == 8 and #constraints > 0 then
          scene:unconstrain(constraints[random(#constraints)].number)
        end
        assert.same(states(scene), states(kiku.scene.parse(scene:text())))
      end
    end
  end)
end)
