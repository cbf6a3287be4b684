local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")
local plates = require("spec.reconstruction.plates")

local PLATES = {
  {
    job = "plate of %d holes in no rows",
    build = parts.sieve,
  },
  {
    job = "plate of %d holes of four kinds, in rows, two views",
    build = function(random, holes) return (plates.drilled(random, holes, true)) end,
    options = { views = { "front", "top" } },
  },
}

-- The baseline is the opposite, easy direction: building the same solid and drawing its views.
return function(harness)
  for _, size in ipairs({ { 2, 1 }, { 5, 3 }, { 8, 4 } }) do
    local features = size[1] * size[2]
    local function draw() return parts.random(helpers.random(features), size[1], size[2]):drawing() end
    local clean = draw()
    local faults = math.ceil(#clean:strokes() / 10)
    local drawings = { clean, features <= 15 and parts.damage(helpers.random(1), clean, faults) or nil }
    for i, drawing in ipairs(drawings) do
      local text = drawing:dxf()
      harness.report({
        engine = "reconstruction",
        job = ("plate of %d features, %s"):format(features, i == 1 and "clean" or faults .. " faults"),
        seconds = harness.time(function() assert(kiku.reconstruct(kiku.drawing.parse(text))) end),
        peer = "building and drawing it",
        peer_seconds = harness.time(draw, 0.1),
        note = #drawing:strokes() .. " strokes, from DXF text",
      })
    end
  end
  for _, kind in ipairs(PLATES) do
    for _, holes in ipairs({ 125, 500, 2000 }) do
      local volume
      local function draw()
        local plate = kind.build(helpers.random(holes), holes)
        volume = volume or plate:volume()
        return plate:drawing(kind.options)
      end
      local drawing = draw()
      local text = drawing:dxf()
      local result = assert(kiku.reconstruct(drawing))
      assert(#result.faults == 0 and math.abs(result.solid:volume() / volume - 1) < 1e-4, "a wrong solid")
      harness.report({
        engine = "reconstruction",
        job = kind.job:format(holes),
        seconds = harness.time(function() assert(kiku.reconstruct(kiku.drawing.parse(text))) end),
        peer = "building and drawing it",
        peer_seconds = harness.time(draw, 0.1),
        note = #drawing:strokes() .. " strokes, from DXF text",
      })
    end
  end
end
