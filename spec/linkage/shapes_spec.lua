-- Links as outlines and solids, and what the pictures show.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build, distance = mechanisms.describe, mechanisms.distance

-- Steiner's formula for a bar or a triangle that is rounded by the radius, less its holes.
local function plate_area(d, link, radius, hole)
  local a, b, c = d.points[link[1]], d.points[link[2]], d.points[link[#link]]
  local area = math.abs((b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])) / 2
  return area
    + radius * (distance(a, b) + distance(b, c) + distance(c, a))
    + math.pi * (radius ^ 2 - #link * hole ^ 2 / 4)
end

-- By Green's theorem, for each layer. Circles are holes.
local function areas(drawing)
  local sums = {}
  for _, s in ipairs(drawing:strokes()) do
    local area = s.radius and -math.pi * s.radius ^ 2 or (s.from[1] * s.to[2] - s.from[2] * s.to[1]) / 2
    if s.shape == "arc" then
      local dx, dy =
        math.cos(s.start + s.sweep) - math.cos(s.start), math.sin(s.start + s.sweep) - math.sin(s.start)
      area = s.radius * (s.radius * s.sweep + s.centre[1] * dy - s.centre[2] * dx) / 2
    end
    sums[s.layer] = (sums[s.layer] or 0) + area
  end
  return sums
end

describe("links as parts", function()
  it("have the areas of rounded plates, as DXF and as solids", function()
    for seed = 1, 4 do
      local d = mechanisms.shaken(mechanisms.six_bar(), helpers.random(seed), (seed - 1) / 5)
      local linkage = kiku.linkage(d)
      local drawing = linkage:outlines({ width = 0.5, hole = 0.2, units = "mm", in_place = seed == 2 })
      local read = kiku.drawing.parse(drawing:dxf())
      local solids, found =
        assert(linkage:solids({ width = 0.5, hole = 0.2, thickness = 0.1, gap = 0.02 })), areas(read)
      assert.equal("mm", read.units)
      assert.near(plate_area(d, d.ground, 0.25, 0.2), found.ground, 1e-7)
      for i, link in ipairs(d.links) do
        assert.near(plate_area(d, link, 0.25, 0.2), found["link " .. i], 1e-7)
        assert.near(0.1 * plate_area(d, link, 0.25, 0.2), solids[i]:volume(), 1e-6)
        assert.near(0.12 * i, solids[i]:bounds()[3], 1e-9)
      end
    end
  end)

  it("are laid out apart", function()
    local top, layer, highest = -math.huge, "ground", -math.huge
    for _, s in ipairs(kiku.linkage(mechanisms.six_bar()):outlines({ width = 0.5 }):strokes()) do
      if s.layer ~= layer then
        top, layer = highest, s.layer
      end
      if s.shape == "arc" then
        assert.is_true(s.centre[2] - s.radius > top)
        highest = math.max(highest, s.centre[2] + s.radius)
      end
    end
  end)

  it("have a slot for the stroke of a slider", function()
    local engine = kiku.linkage(mechanisms.slider_crank(1, 3, 0, 1)):drive("A", "B")
    local ground = engine:solids({ width = 0.5, hole = 0.2, thickness = 1 }).ground
    assert.near(4 * 0.5 + math.pi * 0.25 ^ 2 - 2 * 0.2 - 3 * math.pi * 0.1 ^ 2, ground:volume(), 1e-5)
  end)
end)

describe("an animation", function()
  local points = { O = { 0, 0 }, G = { 2, 0 }, P = { 4, 0 }, A = { 5.5, 2 }, B = { 5.5, -2 }, Q = { 7, 0 } }
  local peaucellier = kiku.linkage(build(points, "OG", "GP OA OB PA PB AQ BQ")):drive("G", "P")

  it("shows the assembled pose, at rest and in its first frame", function()
    local picture, places = peaucellier:svg(), {}
    for still, label in picture:gmatch('translate%(([^)]*)%)"><circle[^>]*><text[^>]*>(%a)') do
      places[label] = { tonumber(still:match("[^,]*")), tonumber(still:match(",(.*)")) }
    end
    assert.near(4 / 7, distance(places.A, places.B) / distance(places.O, places.Q), 1e-3)
    for still, frames in picture:gmatch('<polygon [^>]*points="([^"]*)"[^\n]-values="([^;]*)') do
      assert.equal(still, frames)
    end
  end)

  it("draws the path of the output point", function()
    local path = peaucellier:svg():match('<polyline points="([^"]*)"[^>]*><title>Q<')
    for x in path:gmatch("([^ ,]*),") do
      assert.equal(path:match("[^,]*"), x)
    end
  end)

  it("gives a cylinder a barrel that keeps its length", function()
    local lift = mechanisms.assorted()[8]
    local frames =
      kiku.linkage(lift[1]):drive(lift[2]):svg():match('<title>distance G%-M</title>.-values="([^"]*)')
    local lengths = {}
    for x0, y0, x1, y1 in frames:gmatch("([^;,]*),(%S*) ([^,]*),(%S*)[^;]*") do
      lengths[#lengths + 1] = distance({ tonumber(x0), tonumber(y0) }, { tonumber(x1), tonumber(y1) })
      assert.near(lengths[1], lengths[#lengths], 0.05)
    end
    assert.is_true(#lengths > 100)
  end)
end)
