local helpers = require("spec.support.helpers")
local kiku = require("kiku")

describe("the labels of a scene's picture", function()
  it("do not overprint, even where points hide each other", function()
    local scene, random, found = kiku.scene(), helpers.random(1), {}
    for i = 1, 40 do
      scene:point("p" .. i, { random(3), random(2), random(4) + random() / 20 })
    end
    for x, y in scene:svg():gmatch('<text [^>]* x="([^"]*)" y="([^"]*)">p%d+<') do
      for _, other in ipairs(found) do
        assert.is_true(math.abs(tonumber(x) - other[1]) >= 15 or math.abs(tonumber(y) - other[2]) >= 12)
      end
      found[#found + 1] = { tonumber(x), tonumber(y) }
    end
    assert.equal(4 * 40, #found)
  end)
end)
