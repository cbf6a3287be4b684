-- Hidden lines that are printed as separate dashes. The truth is what each sheet was printed from.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

-- A dimensioned plate, whose two hidden lines show the pen's pattern, and what `draw` adds far to its right.
local function beside_plate(draw)
  local sheet = paper.plate("loose", 3)
  draw(sheet)
  return sheet:read():remove(function(stroke) return (stroke.from or stroke.centre)[1] < 190 end)
end

local function hidden(drawing) return paper.strokes(drawing, { linetype = "hidden" }) end

local function ends(line)
  local from, to = line.from, line.to
  if from[1] + from[2] / 1e3 > to[1] + to[2] / 1e3 then return { to, from } end
  return { from, to }
end

describe("separate dashes", function()
  it("make a circle, though its gaps are long chords of it", function()
    for _, radius in ipairs({ 1.6, 2.5, 4 }) do
      local strokes = hidden(beside_plate(function(sheet)
        for start = 0, 359, 120 do
          sheet
            :put("0.35 w")
            :arc(220, 100, radius, "dash", start, 120 - math.deg(math.min(0.9 * radius, 2.1) / radius))
        end
      end))
      assert.same({ 1, "circle" }, { #strokes, (strokes[1] or {}).shape })
      assert.near(radius, strokes[1].radius, 0.05)
    end
  end)

  it("make an arc that was dashed from both of its ends", function()
    local strokes = hidden(
      beside_plate(
        function(sheet) sheet:arc(220, 100, 1.5, "dash", 0, 115):arc(220, 100, 1.5, "dash", 270, -115) end
      )
    )
    assert.equal(1, #strokes)
    assert.near(math.rad(270), strokes[1].sweep, 0.1)
  end)

  it("make a line in whatever order and direction the file has them", function()
    local random = helpers.random(3)
    for _ = 1, 5 do
      local sheet, dashes = paper.sheet("loose"):box(20, 20, 59, 60), {}
      for i = 0, 19 do
        local x, way = 21.5 + 4 * (i % 10), random(0, 1) * 3 - 1.5
        table.insert(dashes, random(1, i + 1), { x - way, i < 10 and 30 or 32, x + way })
      end
      for _, dash in ipairs(dashes) do
        sheet:line(dash[1], dash[2], dash[3], dash[2], "dash")
      end
      local strokes = hidden(sheet:read())
      assert.equal(2, #strokes)
      assert.near(39, math.abs(strokes[1].to[1] - strokes[1].from[1]), 0.1)
    end
  end)

  it("are not the arms of a centre mark, which are in line too", function()
    local sheet = paper.sheet("loose"):arc(50, 50, 3):line(20, 80, 90, 80, "centre")
    for _, x in ipairs({ 50, 70, 90 }) do
      sheet
        :line(x - 2, 50, x - 3, 50, "thin")
        :line(x - 1, 50, x + 1, 50, "thin")
        :line(x + 2, 50, x + 3, 50, "thin")
    end
    assert.equal(0, #hidden(sheet:read()))
  end)

  it("leave no line in a gap between two arcs that only seem to be one row", function()
    local drawing = beside_plate(function(sheet)
      sheet:arc(220, 100, 3, "dash", 0, 57):arc(220, 100, 3, "dash", 76, 57):arc(220, 100, 3, "dash", 152, 57)
      sheet:arc(220.6, 99.6, 3, "dash", 218, 120)
    end)
    assert.equal(0, #paper.strokes(drawing, { shape = "line" }))
  end)

  it("are not sought among the dots of a stippled area", function()
    local sheet, random, usual = paper.sheet(), helpers.random(4), kiku.limits({ steps = 1e6 })
    finally(function() kiku.limits(usual) end)
    for _ = 1, 1500 do
      local x, y = 50 + 15 * random(), 50 + 15 * random()
      sheet:put("%s m %s l S", sheet:at(x, y), sheet:at(x + 0.05, y))
    end
    assert.equal(0, #hidden(sheet:read()))
  end)

  it("are known by their pen where no line has more than two", function()
    local sheet = paper.plate("loose", 1):line(80, 40.041, 80, 42.5, "hidden")
    assert.equal(3, #hidden(sheet:read()))
  end)

  it("run on to where they cross, not just to where the next in line might reach", function()
    local strokes = hidden(beside_plate(function(sheet)
      sheet
        :box(200, 50, 239.4, 89.4)
        :line(200, 50, 219.7, 69.7, "hidden")
        :line(200, 69.7, 239.4, 69.7, "hidden")
      sheet:line(239.4, 89.4, 219.7, 69.7, "hidden")
    end))
    helpers.near({ { 219.7, 69.7 }, { 219.7, 69.7 } }, { ends(strokes[1])[2], ends(strokes[2])[1] }, 0.1)
  end)

  it("are one line where each is too short to show that they are in line", function()
    local strokes = hidden(beside_plate(function(sheet)
      sheet:line(210, 50, 210, 50.5, "dash")
      for _, y in ipairs({ 50, 50.5, 50.9, 51.8 }) do
        sheet:line(200, y, 240, y)
      end
      sheet:line(210, 50.9, 210, 51.8, "dash")
    end))
    helpers.near({ { 210, 50 }, { 210, 51.8 } }, ends(strokes[1]), 0.05)
  end)
end)
