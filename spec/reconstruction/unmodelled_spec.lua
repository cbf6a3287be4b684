local families = require("spec.recognition.free_parts")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")
local shapes = require("spec.export.shapes")
local summary = require("kiku.export.summary")

local pi = math.pi

-- A rod of radius 10 with one turn of a helical groove, of which the sheet shows the two edges.
local function worm()
  local strokes = { { shape = "circle", centre = { 10, 70 }, radius = 10 } }
  for view = 0, 1 do
    parts.rectangle(strokes, 40 * view, 0, 40 * view + 20, 40)
    for edge = 0, 1 do
      for half = 0, 1 do
        local curve = shapes.curve(function(t)
          local angle = pi * (half + t)
          return 40 * view + 10 - 10 * math.cos(angle), 5 + 4 * edge + 3 * view + 3 * angle
        end)
        curve.linetype = half == 0 and "visible" or "hidden"
        strokes[#strokes + 1] = curve
      end
    end
  end
  return kiku.drawing.new(strokes)
end

-- A block whose top front edge has a round that grows from radius 4 to 14 along a curve.
local function variable_fillet()
  local strokes = parts.rectangle({}, 0, 50, 60, 90)
  parts.rectangle(strokes, 80, 0, 120, 30)
  parts.lines(strokes, { 4, 30, 60, 30, 60, 0, 0, 0, 0, 26 })
  strokes[#strokes + 1] = shapes.arc(4, 26, 4, pi / 2, pi / 2)
  strokes[#strokes + 1] = shapes.arc(14, 16, 14, pi / 2, pi / 2)
  strokes[#strokes].linetype = "hidden"
  strokes[#strokes + 1] = shapes.curve(function(t) return 4 + 10 * t * t * (3 - 2 * t), 50 + 40 * t end)
  return kiku.drawing.new(strokes)
end

-- A loft from a circle of radius 20 to one of radius 8 that is 30 higher and to one side.
local function oblique_cone()
  local strokes = { shapes.arc(20, 70, 20, 0, 2 * pi), shapes.arc(26, 73, 8, 0, 2 * pi) }
  parts.lines(strokes, { 0, 0, 40, 0, 34, 30, 18, 30, 0, 0 })
  parts.lines(strokes, { 60, 0, 100, 0, 91, 30, 75, 30, 60, 0 })
  return kiku.drawing.new(strokes)
end

describe("a face that cannot be modelled", function()
  it("is told by curves that lie on no face", function()
    local rod = kiku.solid({ shapes.rod("z", { 10, 10, 0 }, 10, 40) })
    local result = assert(kiku.result({ views = worm():views(), solids = { rod } }))
    assert.same({ 1, 8, false }, { #result.unmodelled, #result.unmodelled[1].faults, result.sure })
  end)

  it("is told by slanted lines that agree across the views", function()
    local cone = kiku.solid({ shapes.rod("z", { 20, 20, 0 }, 20, 30) })
    local result = assert(kiku.result({ views = oblique_cone():views(), solids = { cone } }))
    assert.same({ "front", "top", "side" }, result.unmodelled[1].views)
  end)

  it(
    "is a doubt where only a strained reading fits",
    function() assert.matches("cannot model", assert(kiku.reconstruct(oblique_cone())).doubts[1]) end
  )

  it("has its strokes and views in the result, the summary and the report", function()
    local result = assert(kiku.reconstruct(variable_fillet()))
    local face = result.unmodelled[1]
    assert.same({ { "front", "top" }, result.faults }, { face.views, face.faults })
    assert.matches("in the front and top views %(faults 1, 2%)", tostring(face))
    assert.matches("2 faults, 1 face not modelled$", tostring(result))
    assert.same({ 1, 2 }, summary.data(result).unmodelled[1].faults)
    assert.matches('Faces not modelled: 1.*data%-lights="unmodelled%-1"', result:html())
  end)

  it("is not seen in damage", function()
    for seed = 1, 6 do
      local random = helpers.random(seed)
      local family = families[({ "slanted_hole", "cam", "handle" })[seed % 3 + 1]]
      local solid = seed > 3 and parts.random(random, 2, 1) or kiku.solid(family(random))
      local result = assert(kiku.reconstruct((kiku.damage(solid:drawing(), { seed = seed }))))
      assert.is_true(#result.faults > 0)
      assert.same({}, result.unmodelled, "seed " .. seed)
    end
  end)

  it("is not seen in a candidate that was turned down", function()
    local drawing = kiku.solid(families.slanted_hole(helpers.random(1))):drawing()
    assert.same({}, assert(kiku.reconstruct(drawing, { thresholds = { inclined_cylinder = 11 } })).unmodelled)
  end)
end)
