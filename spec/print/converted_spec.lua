-- Files that a driver or a converter has changed. The truth is the part that was drawn.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

local PLATE = 6 * (1000 - math.pi * 4.5 ^ 2)

local function assert_plate(drawing, error)
  local result = assert(kiku.reconstruct(drawing))
  assert.same({}, result.faults)
  assert.near(PLATE, result.solid:volume(), (error or 1e-4) * PLATE)
  return result
end

-- Each straight line becomes a filled bar that reaches past it by `cap` widths, as `form` puts its corners.
local function barred(sheet, cap, form)
  local width
  for i, text in ipairs(sheet) do
    width = tonumber(text:match("^(%S+) w")) or width
    local x0, y0, x1, y1 = text:match("^(%S+) (%S+) m (%S+) (%S+) l S$")
    if x0 then
      local scale = width / math.sqrt((x1 - x0) ^ 2 + (y1 - y0) ^ 2)
      local dx, dy = (x1 - x0) * scale, (y1 - y0) * scale
      local function corner(x, y, ahead, aside)
        return ("%f %f"):format(x + ahead * dx - aside * dy, y + ahead * dy + aside * dx)
      end
      sheet[i] = form:gsub("%u", {
        A = corner(x0, y0, -cap, -0.5),
        B = corner(x1, y1, cap, -0.5),
        C = corner(x1, y1, cap, 0.5),
        D = corner(x0, y0, -cap, 0.5),
      })
    end
  end
  return sheet
end

describe("a converted print", function()
  it("may have filled bars for lines, with or without caps, or two triangles for each", function()
    for _, form in ipairs({ "A m B l C l D l f", "A m B l C l f A m C l D l f" }) do
      for cap = 0, 0.5, 0.5 do
        local sheet = paper.plate("exact", 2)
        assert_plate(barred(sheet, cap, form):read())
      end
    end
  end)

  it("may have bars for dashes, but has none for the stems of its letters", function()
    local sheet = barred(paper.plate("loose", 2), 0, "A m B l C l D l f"):put("200 100 0.6 4 re f")
    local drawing = sheet:read()
    assert.same(
      { 2, 0 },
      { #paper.strokes(drawing, { linetype = "hidden" }), #paper.strokes(drawing, { weight = 0.6 }) }
    )
  end)

  it("may have been rounded again, to hundredths of a millimetre", function()
    local sheet, random = paper.plate("loose", 2), helpers.random(2)
    for _ = 1, 60 do
      sheet:line(170 + 100 * random(), 20 + 10 * random(), 170 + 100 * random(), 20 + 10 * random(), "thin")
    end
    local content = sheet:content():gsub("%d+%.%d%d%d%d%d%d%d", function(x) return ("%.2f"):format(x) end)
    local drawing = paper.read(content)
    assert.near(9, paper.strokes(drawing, { shape = "circle" })[1].radius, 1e-9)
    assert.near(0.03, drawing:views().tolerance, 0.003)
  end)

  it("may have been fitted to other paper, whatever its unit", function()
    local function fitted(sheet, factor)
      return paper.read(("%f 0 0 %f 0 0 cm\n"):format(factor, factor) .. sheet:content())
    end
    assert_plate(fitted(paper.plate("exact", 3), 25.4 / 27))
    assert_plate(fitted(paper.plate("exact", 2, { "40", "25" }), 0.99))
    assert.matches(
      "one dimension",
      assert_plate(fitted(paper.plate("exact", 2, { "40" }), 0.9), 1e-3).doubts[1]
    )
    local inches = fitted(paper.plate("exact", 2.54, { "4.00", "2.50", ".60" }), 0.77)
    helpers.near({ 101.6, 63.5, 15.24 }, inches:views().size, 0.02)
  end)
end)

describe("a print with one pen for all lines", function()
  local function plain(sheet) return paper.read((sheet:content():gsub("%S+ w", "0.25 w"))) end

  it("has centre marks that are no letters, and whose pieces touch", function()
    local sheet = paper.sheet():box(50, 90, 110, 120):box(50, 60, 110, 70):arc(70, 105, 2)
    for _, way in ipairs({ { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }) do
      sheet:line(70, 105, 70 + 2.4 * way[1], 105 + 2.4 * way[2])
    end
    for _, way in ipairs({ { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }) do
      sheet:line(70 + 2.4 * way[1], 105 + 2.4 * way[2], 70 + 4 * way[1], 105 + 4 * way[2])
    end
    local edges = plain(sheet):views():roles().edge
    assert.equal(9, #edges)
  end)

  it("has hatching in its corners and in small areas, though rounding turns short lines", function()
    local sheet = paper
      .sheet("coarse")
      :box(50, 90, 110, 120)
      :box(50, 60, 110, 70)
      :line(104, 60, 104, 70)
      :line(107, 60, 107, 70)
      :line(53, 60, 53, 70)
      :line(56, 60, 56, 70)
    for x = 40.6, 109, 3.1 do
      for _, area in ipairs({ { 50, 53 }, { 56, 104 }, { 107, 110 } }) do
        local from, to = math.max(x, area[1]), math.min(x + 10, area[2])
        if to > from + 0.3 then sheet:line(from, 60 + from - x, to, 60 + to - x) end
      end
    end
    assert.equal(12, #plain(sheet):views():roles().edge)
  end)

  it("has the ring of a detail, though its letter is lost", function()
    local sheet = paper.plate("exact", 2):arc(130, 138, 8):arc(220, 100, 16):text(220, 120, "DETAIL B")
    assert_plate(plain(sheet))
  end)
end)
