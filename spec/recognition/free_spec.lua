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

  it("are placed by a partial auxiliary view, where the others leave their ellipses out", function()
    local sine, cosine = 0.6, 0.8
    local solid = kiku.solid({
      { "box", low = { 0, 0, 0 }, high = { 70, 40, 20 } },
      {
        "cylinder",
        axis = { sine, 0, cosine },
        base = { 15, 13, -14 },
        radius = 4,
        length = 70,
        hollow = true,
      },
    })
    local drawing = solid:drawing():remove(function(stroke) return stroke.shape == "ellipse" end)
    local function at(along, across)
      return { 15 + sine * along + cosine * across, -14 + cosine * along - sine * across }
    end
    local corners = { at(260, -20), at(300, -20), at(300, 20), at(260, 20) }
    for i, corner in ipairs(corners) do
      drawing:add({ shape = "line", from = corner, to = corners[i % 4 + 1] })
    end
    assert.same({}, assert(kiku.reconstruct(drawing)).primitives)
    local result =
      assert(kiku.reconstruct(drawing:add({ shape = "circle", centre = at(273, 0), radius = 4 })))
    assert.near(13, result.primitives[1].centre[2], 1e-6)
    assert.near(solid:volume(), result.solid:volume(), 1e-3)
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
