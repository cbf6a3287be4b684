local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")
local shapes = require("spec.export.shapes")

describe("kiku.damage", function()
  local solid = parts.random(helpers.random(5), 3, 1)
  local clean = solid:drawing()

  it("changes a tenth of a copy's strokes, the same way for the same seed", function()
    local before = clean:dxf()
    local damaged, faults = kiku.damage(clean, { seed = 7 })
    assert.equal(math.floor(#clean:strokes() / 10 + 0.5), #faults)
    assert.equal(damaged:dxf(), kiku.damage(clean, { seed = 7 }):dxf())
    assert.is_true(damaged:dxf() ~= kiku.damage(clean, { seed = 8 }):dxf())
    assert.equal(before, clean:dxf())
  end)

  it("makes the faults that reconstruction then names", function()
    for seed, kind in ipairs({ "missing", "extra", "linetype" }) do
      local damaged, faults = kiku.damage(clean, { seed = 3 + seed, count = 1, kinds = { kind } })
      local found = assert(kiku.reconstruct(damaged)).faults
      assert.same({ 1, kind, faults[1].view }, { #found, found[1].kind, found[1].view })
    end
  end)

  it("names a bad option", function()
    helpers.raises("'count' must be at most", kiku.damage, clean, { count = 1000 })
    helpers.raises("an item of the option 'kinds'", kiku.damage, clean, { kinds = {} })
  end)
end)

describe("a slanted line that is missing", function()
  local function assert_restored(blocks)
    local solid, removed = assert(kiku.solid(blocks)), false
    local drawing = solid:drawing():remove(function(stroke)
      local is_slanted = stroke.shape == "line"
        and math.abs((stroke.to[1] - stroke.from[1]) * (stroke.to[2] - stroke.from[2])) > 1e-6
      local goes = is_slanted and not removed
      removed = removed or goes
      return goes
    end)
    local result = assert(kiku.reconstruct(drawing))
    assert.near(1, result.solid:volume() / solid:volume(), 1e-6)
    assert.equal(1, #result.faults)
  end

  it("is restored from the other views, though it leaves no loose end", function()
    local ramp = shapes.box({ 0, 0, 12 }, { 25, 30, 20 }, true)
    ramp.trim = { { point = { 0, 0, 12 }, normal = { 0, 1, -6 } } }
    assert_restored({ shapes.box({ 0, 0, 0 }, { 40, 30, 20 }), ramp })
  end)

  it("is restored as the tangent to two arcs", function()
    local lean = math.asin(0.1)
    local c, s = math.cos(lean), math.sin(lean)
    local profile = {
      shapes.arc(0, 0, 10, math.pi / 2 - lean, math.pi + 2 * lean),
      shapes.arc(50, 0, 5, lean - math.pi / 2, math.pi - 2 * lean),
      shapes.line(10 * s, 10 * c, 50 + 5 * s, 5 * c),
      shapes.line(10 * s, -10 * c, 50 + 5 * s, -5 * c),
    }
    assert_restored({ shapes.extrusion("z", 5, profile), shapes.rod("z", { 0, 0, 0 }, 10, 12) })
  end)
end)
