-- Views of rounded sheets must be exact: the truth is the definition of a tangent, and of a point on a circle.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

local function distance(a, b) return math.sqrt((a[1] - b[1]) ^ 2 + (a[2] - b[2]) ^ 2) end

-- The unit vector along a line or an arc at one of its ends.
local function heading(stroke, at)
  if stroke.shape == "arc" then
    return { (stroke.centre[2] - at[2]) / stroke.radius, (at[1] - stroke.centre[1]) / stroke.radius }
  end
  local length = distance(stroke.from, stroke.to)
  return { (stroke.to[1] - stroke.from[1]) / length, (stroke.to[2] - stroke.from[2]) / length }
end

local function assert_smooth(strokes)
  for _, arc in ipairs(strokes) do
    for _, at in ipairs(arc.shape == "arc" and { arc.from, arc.to } or {}) do
      assert.near(arc.radius, distance(at, arc.centre), 1e-4)
      local next
      for _, other in ipairs(strokes) do
        local meets = other.from and math.min(distance(other.from, at), distance(other.to, at)) < 1e-4
        next = other ~= arc and meets and other or next
      end
      local one, other = heading(arc, at), heading(assert(next, "an arc ends in the open"), at)
      assert.near(0, one[1] * other[2] - one[2] * other[1], 1e-4)
    end
  end
end

-- Calls line and arc, as a sheet has them, for a triangle with rounded corners and for its side view.
local function rounded_triangle(random, sheet)
  local corners, radius, low, high = {}, 3 + 3 * random(), math.huge, 0
  for i = 1, 3 do
    local angle = 2.1 * i + 0.8 * random()
    corners[i] = { 80 + 30 * math.cos(angle), 100 + 30 * math.sin(angle) }
    low, high = math.min(low, corners[i][2] - radius), math.max(high, corners[i][2] + radius)
  end
  local function normal(i)
    local a, b = corners[(i - 1) % 3 + 1], corners[i % 3 + 1]
    return 2 * math.atan((b[2] - a[2]) / (distance(a, b) + b[1] - a[1])) - math.pi / 2
  end
  for i, a in ipairs(corners) do
    local b, x, y = corners[i % 3 + 1], radius * math.cos(normal(i)), radius * math.sin(normal(i))
    sheet:arc(a[1], a[2], radius, nil, math.deg(normal(i - 1)), math.deg(normal(i) - normal(i - 1)) % 360)
    sheet:line(a[1] + x, a[2] + y, b[1] + x, b[2] + y)
  end
  sheet
    :line(150, low, 158, low)
    :line(158, low, 158, high)
    :line(158, high, 150, high)
    :line(150, high, 150, low)
  return sheet
end

-- The distinct values of one coordinate at which a view's lines start, ascending.
local function levels(views, name, c)
  local found, seen = {}, {}
  for _, line in ipairs(views:strokes(name)) do
    found[#found + 1], seen[line.from[c]] = not seen[line.from[c]] and line.from[c] or nil, true
  end
  table.sort(found)
  return found
end

describe("the views of a rounded sheet", function()
  it("have fillets that are tangent to slanted lines, on paper", function()
    local random = helpers.random(5)
    for _, habit in ipairs({ "chords", "loose", "coarse" }) do
      for _ = 1, 6 do
        local result = assert(kiku.reconstruct(rounded_triangle(random, paper.sheet(habit)):read()))
        assert_smooth(result.views:strokes("front"))
        assert.same({}, result.faults)
      end
    end
  end)

  it("have them in a DXF file with two decimals too", function()
    local random = helpers.random(6)
    local function cut(x) return math.floor(100 * x + 0.5) / 100 end
    local sheet = {
      line = function(self, x0, y0, x1, y1)
        self[#self + 1] = { shape = "line", from = { cut(x0), cut(y0) }, to = { cut(x1), cut(y1) } }
        return self
      end,
      arc = function(self, x, y, radius, _, start, sweep)
        start, sweep = math.rad(cut(start)), math.rad(cut(sweep))
        self[#self + 1] =
          { shape = "arc", centre = { cut(x), cut(y) }, radius = cut(radius), start = start, sweep = sweep }
      end,
    }
    for _ = 1, 10 do
      local strokes = rounded_triangle(random, setmetatable({}, { __index = sheet }))
      assert_smooth(kiku.drawing.new(strokes):views():strokes("front"))
    end
  end)

  it("have one hole where opposite views differ by the rounding of both", function()
    local sheet = paper.sheet("coarse"):box(20, 50, 60, 90):box(80, 50, 90, 90):box(110, 50, 150, 90)
    for _, hole in ipairs({ { 31.3, 61.3 }, { 48.3, 78.3 } }) do
      local x, y = hole[1], hole[2]
      sheet:arc(x, y, 3):arc(169.87 - x, y, 3)
      sheet:line(80, y - 3, 90, y - 3, "hidden"):line(80, y + 3, 90, y + 3, "hidden")
    end
    local views = sheet:read():views()
    local function centres(name)
      local found = {}
      for _, stroke in ipairs(views:strokes(name)) do
        found[#found + 1] = stroke.centre and stroke.centre[1]
      end
      table.sort(found)
      return found
    end
    assert.same(centres("front"), centres("back"))
  end)

  it("have no fault where two holes are so alike that rounding mixes up their lines", function()
    local sheet =
      paper.sheet("coarse"):box(20, 50, 60, 90):box(80, 50, 90, 90):arc(30.2, 70.2, 3.11):arc(50.2, 70.2, 3)
    sheet:line(80, 67.09, 90, 67.09, "hidden"):line(80, 73.31, 90, 73.31, "hidden")
    assert.same({}, kiku.reconstruct(sheet:read()).faults)
  end)

  it("have one level where two views differ by the rounding of both, with no need to mend", function()
    local sheet = paper.sheet("coarse"):box(20, 50, 60, 90):box(80, 50, 100, 90):box(20, 110, 60, 130)
    local views =
      sheet:line(87.15, 50, 87.15, 90):line(20, 117.21, 60, 117.21):read():views({ disagreement = 0 })
    assert.same(levels(views, "side", 1), levels(views, "top", 2))
  end)

  it("keep two levels of one view apart, though another view has one between them", function()
    local sheet = paper.sheet("coarse"):box(20, 50, 60, 90):box(80, 50, 100, 90):box(20, 110, 60, 130)
    sheet:line(87.15, 50, 87.15, 70):line(87.28, 70, 87.28, 90):line(20, 117.15, 60, 117.15)
    assert.equal(4, #levels(sheet:read():views({ disagreement = 0 }), "side", 1))
  end)
end)
