local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")

describe("kiku.reconstruct", function()
  local strokes, volume = parts.drilled_block()
  local drawing = kiku.drawing.new(strokes)

  it("leaves a rejected candidate out of the primitives and of the solid", function()
    for _, options in ipairs({
      { accept = function() return false end },
      { thresholds = { cylinder = 11 } },
      { thresholds = { cylinder = function(candidate) return candidate.full + 1 end } },
    }) do
      local result = assert(kiku.reconstruct(drawing, options))
      assert.same({}, result.primitives)
      assert.near(40 * 30 * 20, result.solid:volume(), 1e-6)
      assert.equal(5, #result.faults)
    end
  end)

  it("drops a phantom that is accepted on its lines", function()
    local views = drawing:views()
    local candidates = kiku.candidates(views)
    local ball =
      { shape = "sphere", origin = { 30, 15, 10 }, radius = 4, low = { 26, 11, 6 }, high = { 34, 19, 14 } }
    table.insert(candidates, { accepted = true, surfaces = { ball } })
    assert.near(volume, kiku.solids(views, candidates)[1]:volume(), 1e-6)
  end)

  it("gives the same as its stages run one by one", function()
    local views = assert(drawing:views())
    local solids = assert(kiku.solids(views, assert(kiku.candidates(views))))
    assert.same({ 1, 0, true }, { #solids, solids.cost, solids.complete })
    assert.near(volume, solids[1]:volume(), 1e-6)
    assert.same({}, kiku.faults(views, solids[1]))
  end)

  it("says where several solids fit, and lists them", function()
    -- Four posts in two rows hide each other, so only the plan tells which are there.
    local blocks = { { "box", low = { 0, 0, 0 }, high = { 44, 40, 5 } } }
    for i, at in ipairs({ { 5, 5 }, { 25, 25 }, { 5, 25 }, { 25, 5 } }) do
      blocks[i + 1] = { "box", low = { at[1], at[2], 5 }, high = { at[1] + 10, at[2] + 8, 15 } }
    end
    local solid = kiku.solid(blocks)
    assert.is_false(kiku.reconstruct(solid:drawing()).ambiguous)
    local result = assert(kiku.reconstruct(solid:drawing({ views = { "front", "side" } }), { most = 20 }))
    assert.is_true(result.ambiguous)
    -- Of the sixteen sets of posts, seven leave a post in every row and column.
    local by_posts = { 0, 0, 0, 0 }
    for _, other in ipairs({ result.solid, (table.unpack or unpack)(result.alternatives) }) do
      assert.same({}, kiku.faults(result.views, other))
      local posts = math.floor((other:volume() - 8800) / 800 + 0.5)
      by_posts[posts] = by_posts[posts] + 1
    end
    assert.same({ 0, 2, 4, 1 }, by_posts)
    assert.near(8800 + 2 * 800, result.solid:volume(), 1e-6)
  end)

  local random = helpers.random(7)
  local large = parts.damage(random, parts.random(random, 3, 2):drawing(), 6)

  it("returns the best solid so far when its time is up, marked as such", function()
    local result = assert(kiku.reconstruct(large, { seconds = 1e-9 }))
    assert.is_false(result.complete)
    assert.is_true(result.solid:volume() > 0)
  end)

  it("reports its stages, and can be cancelled", function()
    local stages = {}
    helpers.fails(
      "cancelled",
      kiku.watch(function(stage)
        stages[#stages + 1] = stage
        return #stages < 2
      end, kiku.reconstruct, large)
    )
    assert.equal(2, #stages)
  end)

  it("refuses a drawing past the limit of cells", function()
    local before = kiku.limits({ cells = 10 })
    local result, message, detail = kiku.reconstruct(large)
    kiku.limits(before)
    assert.matches("cells", helpers.fails("limit", result, message, detail))
  end)

  it("names a wrong option", function()
    helpers.raises("unknown option 'treshold'", kiku.reconstruct, drawing, { treshold = 1 })
    helpers.raises("unknown cost 'absent'", kiku.reconstruct, drawing, { costs = { absent = 1 } })
    helpers.raises("the cost 'extra'", kiku.reconstruct, drawing, { costs = { extra = -1 } })
    helpers.raises("the drawing must be a kiku.Drawing", kiku.reconstruct, "part.dxf")
  end)

  it("survives failed allocations", function()
    helpers.each_allocation_fails(function() return kiku.reconstruct(drawing) end, nil, 37)
  end)
end)
