local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

describe("solid:contains", function()
  it("agrees with the definition of the blocks, also in line with their edges", function()
    for seed = 1, 20 do
      local random = helpers.random(seed)
      local blocks = shapes.random(random, 3)
      local solid = kiku.solid(blocks)
      for _ = 1, solid and 30 or 0 do
        local point = { random(-4, 4), random(-4, 4), random(-4, 4) }
        for i = 1, 3 do
          point[i] = point[i] + (random(3) > 1 and random() or 0)
        end
        local low = { point[1] - 1e-4, point[2] - 2e-4, point[3] - 3e-4 }
        local high = { point[1] + 1e-4, point[2] + 2e-4, point[3] + 3e-4 }
        local expected = shapes.fills(blocks, low)
        if expected == shapes.fills(blocks, high) and expected == shapes.fills(blocks, point) then
          assert.equal(expected, solid:contains(point), "seed " .. seed)
        end
      end
    end
  end)
end)

describe("a cut view", function()
  local function visible_length(drawing)
    local sum = 0
    for _, s in ipairs(drawing:strokes()) do
      if s.linetype ~= "hidden" then sum = sum + shapes.length(s) end
    end
    return sum
  end

  local function assert_as_if_sawn(blocks, depth, name)
    local solid = kiku.solid(blocks)
    local sawn = { (table.unpack or unpack)(blocks) }
    sawn[#sawn + 1] = shapes.box({ -99, -99, -99 }, { 99, depth, 99 }, true)
    local rest = kiku.solid(sawn)
    if not (solid and rest) then return end
    local expected = visible_length(rest:drawing({ views = { "front" } }))
    local found = visible_length(solid:drawing({ views = { "front" }, cut = { front = depth } }))
    assert.near(1, found / expected, 5e-3, name)
  end

  it("shows what sawing the solid would: through axes, on faces and between", function()
    for _, depth in ipairs({ -1, 0, 10.5, 12, 14, 28, 31, 33, 38, 41.3 }) do
      assert_as_if_sawn(shapes.bracket, depth, "at " .. depth)
    end
  end)

  it("does so for random solids", function()
    for seed = 1, 30 do
      local random = helpers.random(seed)
      assert_as_if_sawn(shapes.random(random, 3), random(-4, 4) / 2, "seed " .. seed)
    end
  end)
end)
