local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local sheets = require("spec.recognition.auxiliary_sheets")
local text = require("kiku.base.text")

local function sheet_of(strokes, auxiliary, is_left_out)
  local drawing = kiku.drawing.new(strokes)
  if is_left_out then drawing:remove(is_left_out) end
  for _, stroke in ipairs(auxiliary) do
    drawing:add(stroke)
  end
  return drawing
end

local function faults_in_auxiliary(faults)
  local kinds = {}
  for _, fault in ipairs(faults) do
    kinds[#kinds + 1] = fault.view == "auxiliary" and fault.kind .. " " .. fault.stroke.shape or nil
  end
  return kinds
end

describe("an auxiliary view", function()
  for seed, name in ipairs(text.sorted_keys(sheets.features)) do
    it("agrees with the " .. name .. " that it shows, in either angle", function()
      for _, angle in ipairs({ "first", "third" }) do
        local solid, strokes, auxiliary =
          sheets.draw(name, helpers.random(2 * seed + (angle == "first" and 1 or 0)), { angle = angle })
        local result = assert(kiku.reconstruct(sheet_of(strokes, auxiliary)))
        assert.near(1, result.solid:volume() / solid:volume(), 1e-4)
        assert.same({ {}, {}, {} }, { result.faults, result.views.warnings, result.views.set_aside })
        assert.equal(0, result.views.auxiliary[1].seen_from[2])
        assert.is_true(result.views.auxiliary[1].seen_from[3] > 0.7)
      end
    end)
  end

  it("gives candidates where the other views leave their ellipses out", function()
    local function is_ellipse(stroke) return stroke.shape == "ellipse" end
    for name, kind in pairs({ hole = "inclined_cylinder", oval = "inclined_extrusion" }) do
      local _, strokes, auxiliary = sheets.draw(name, helpers.random(1), {})
      for _, candidate in ipairs(kiku.candidates(sheet_of(strokes, {}, is_ellipse):views())) do
        assert.is_not.equal(kind, candidate.kind)
      end
      local found = kiku.candidates(sheet_of(strokes, auxiliary, is_ellipse):views())[1]
      assert.same({ kind, true, "auxiliary" }, { found.kind, found.accepted, found.evidence[1].view })
    end
  end)

  it("is found though its parent leaves hidden lines out", function()
    local _, strokes, auxiliary = sheets.draw("hexagon", helpers.random(1), {})
    local drawing = sheet_of(strokes, auxiliary, function(stroke) return stroke.linetype == "hidden" end)
    assert.equal(1, #drawing:views().auxiliary)
  end)

  it("has faults of its own", function()
    local _, strokes, auxiliary = sheets.draw("slot", helpers.random(2), {})
    local views = sheet_of(strokes, auxiliary):views()
    local solid = kiku.solids(views, kiku.candidates(views))[1]
    local arcs = {}
    for i, stroke in ipairs(auxiliary) do
      arcs[#arcs + 1] = stroke.shape == "arc" and i or nil
    end
    local centre = auxiliary[arcs[1]].centre
    auxiliary[arcs[2]].linetype = "hidden"
    auxiliary[arcs[1]] = { shape = "circle", centre = centre, radius = 1 }
    local faults = kiku.faults(sheet_of(strokes, auxiliary):views(), solid)
    assert.same({ "missing arc", "extra circle", "linetype arc" }, faults_in_auxiliary(faults))
    helpers.near(centre, faults[1].stroke.centre, 1e-3)
  end)

  it("tells a square peg from a round one", function()
    local options = { has_peg = true, views = { "front", "top" } }
    local solid, strokes, auxiliary = sheets.draw("hole", helpers.random(3), options)
    local guessed = assert(kiku.reconstruct(sheet_of(strokes, {})))
    assert.near(12 * (64 - 16 * math.pi), solid:volume() - guessed.solid:volume(), 1e-2)
    local result = assert(kiku.reconstruct(sheet_of(strokes, auxiliary)))
    assert.near(solid:volume(), result.solid:volume(), 1e-2)
    assert.same({}, result.faults)
  end)

  it("is no figure that is out of line", function()
    local _, strokes = sheets.draw("hole", helpers.random(1), {})
    local _, _, other = sheets.draw("slot", helpers.random(5), {})
    local views = sheet_of(strokes, other):views()
    assert.same({ 0, 1 }, { #views.auxiliary, #views.set_aside })
  end)
end)
