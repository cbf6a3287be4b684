local families = require("spec.recognition.free_parts")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local text = require("kiku.base.text")

local function drawing_of(name, seed)
  local solid = assert(kiku.solid(families[name](helpers.random(seed))))
  return assert(solid:drawing()), solid
end

local function kinds_of(candidates)
  local kinds = {}
  for _, candidate in ipairs(candidates) do
    kinds[candidate.kind] = (kinds[candidate.kind] or 0) + 1
  end
  return kinds
end

describe("inclined and free-form faces", function()
  for _, name in ipairs(text.sorted_keys(families)) do
    it("come back from the drawing of a " .. name, function()
      for seed = 1, (name:find("slope") or name:find("ring") or name:find("round")) and 1 or 2 do
        local drawing, solid = drawing_of(name, seed)
        local result = assert(kiku.reconstruct(drawing))
        assert.near(1, result.solid:volume() / solid:volume(), 5e-4, "seed " .. seed)
        assert.equal(#solid:faces(), #result.solid:faces(), "seed " .. seed)
        assert.same({}, result.faults)
      end
    end)
  end

  it("lose no sliver to the planes of their own outlines", function()
    local drawing, solid = drawing_of("radial_holes", 53)
    assert.equal(#solid:faces(), #assert(kiku.reconstruct(drawing)).solid:faces())
  end)

  it("are candidates with evidence, and an axis of any direction", function()
    local candidates = kiku.candidates(drawing_of("countersink", 1):views())
    local kinds, hole = kinds_of(candidates), candidates[1]
    assert.equal(1, kinds.inclined_cone)
    assert.same({ "inclined_cylinder", 10, 10 }, { hole.kind, hole.possibility, hole.full })
    assert.equal(0, hole.axis[2])
    assert.matches("^inclined_cylinder of radius [%d.]+ along %(", tostring(hole))
    assert.equal(9, #hole:rows())
  end)

  it("obey thresholds and points, and what is turned down is reported as faults", function()
    local drawing = drawing_of("slanted_hole", 1)
    for _, options in ipairs({
      { thresholds = { inclined_cylinder = 11 } },
      { thresholds = function(candidate) return candidate.full + 1 end },
      { points = { inclined_cylinder = { rim = 0, outline = 0.5 } } },
    }) do
      local result = assert(kiku.reconstruct(drawing, options))
      assert.same({}, result.primitives)
      assert.is_true(result.candidates[1].overruled and #result.faults > 0)
    end
  end)

  it("are not seen in the edges of other faces", function()
    local tee = kiku.solid({
      {
        "cylinder",
        axis = "x",
        base = { 0, 0, 0 },
        radius = 10,
        length = 50,
        trim = { { point = { 45, 0, 0 }, normal = { 3, 0, 1 } } },
      },
      { "cylinder", base = { 20, 0, 0 }, radius = 6, length = 25 },
    })
    local kinds = kinds_of(kiku.candidates(tee:drawing():views()))
    assert.same({}, { kinds.extrusion, kinds.revolution, kinds.inclined_cylinder })
  end)
end)
