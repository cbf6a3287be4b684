local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

local O = { 0, 0, 0 }

-- The length of all lines, the area of all tones, and the number of tones; the longer side is 1.
local function measure(document)
  local length, area, tones = 0, 0, 0
  for data in document:gmatch(' d="([^"]*)"') do
    local filled = data:find("z")
    tones = tones + (filled and 1 or 0)
    for path in data:gmatch("M([^Mz]*)") do
      local points = {}
      for x, y in path:gmatch("(%d+) (%d+)") do
        points[#points + 1] = { tonumber(x) / 4800, tonumber(y) / 4800 }
      end
      for i, a in ipairs(points) do
        local b = points[i % #points + 1]
        if filled then area = area + (a[1] * b[2] - a[2] * b[1]) / 2 end
        if not filled and i < #points then
          length = length + math.sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2)
        end
      end
    end
  end
  return length, area, tones
end

describe("a solid's picture", function()
  it("shows nine edges and three faces of a cube", function()
    local cube = assert(kiku.solid({ shapes.box(O, { 1, 1, 1 }) }))
    helpers.near({ 4.5, 3 * math.sqrt(3) / 8, 3 }, { measure(cube:svg({ from = { 1, 1, 1 } })) }, 0.02)
  end)

  it("shows a sphere's outline, and neither its seam nor what is behind it", function()
    local solid = assert(kiku.solid({ shapes.ball(O, 3), shapes.box({ -9, -1, -1 }, { -5, 1, 1 }) }))
    local length, area, tones = measure(solid:svg({ from = { 1, 0.1, 0.1 } }))
    assert.near(math.pi, length, 0.25) -- it zigzags along the mesh
    assert.near(math.pi / 4, area, 0.01)
    assert.is_true(tones > 30)
  end)

  it("shows the paper through a hole", function()
    local ring = assert(kiku.solid({ shapes.rod("z", O, 2, 1), shapes.rod("z", O, 1, 1, true) }))
    assert.near(3 * math.pi / 16, select(2, measure(ring:svg({ from = { 0, 0, 1 } }))), 0.01)
  end)

  it("needs a direction, and survives failed allocations", function()
    local cube = assert(kiku.solid({ shapes.box(O, { 1, 1, 40 }) }))
    helpers.raises("'from' must have a direction", cube.svg, cube, { from = O })
    helpers.each_allocation_fails(function() return cube:svg() end, nil, 5)
  end)
end)
