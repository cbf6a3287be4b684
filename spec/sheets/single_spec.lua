local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local office = require("spec.sheets.office")

local box, circle, cylinder, join, line = office.box, office.circle, office.cylinder, office.join, office.line
local dimension, note, read, sound = office.dimension, office.note, office.read, office.assert_sound

describe("one view", function()
  local outline = join(office.polygon(0, 0, 60, 0, 60, 25, 45, 40, 0, 40), circle(15, 20, 5))
  local AREA = 2400 - 112.5 - 25 * math.pi

  for _, words in ipairs({ "t=3", "3 THK", "板厚 3", "THICKNESS: 3,0", "3mm STEEL SHEET" }) do
    it(
      "is a plate by the note " .. words,
      function()
        assert.is_true(
          office.habits_of(sound(3 * AREA, read(outline, { notes = { note(words, 80, 0) } }))).plate
        )
      end
    )
  end

  it("is refused with what was found, if nothing gives it a depth", function()
    for _, notes in ipairs({ {}, { note("SHEET 1 OF 2", 80, 0), note("6061-T6", 80, 9) } }) do
      local result, message, detail = kiku.reconstruct(office.drawing(outline, { notes = notes }))
      helpers.fails("no_views", result, message, detail)
      assert.matches("one figure of 60 by 40", message)
    end
  end)

  local spindle = join(
    box(0, -10, 30, 10),
    office.path(30, 6, 48, 6, 50, 4, 50, -4, 48, -6, 30, -6),
    line(48, -6, 48, 6),
    line(-3, 0, 53, 0, "centre")
  )
  local SPINDLE = cylinder(10, 30) + cylinder(6, 18) + math.pi * 2 / 3 * (36 + 24 + 16)

  it("is turned about its centre line", function()
    local result = sound(SPINDLE, read(spindle, { dimensions = { dimension("Ø20", 10, -10, 10, 10) } }))
    assert.is_true(result.sure)
    local seen = {}
    for _, assumption in ipairs(result.assumptions) do
      assert.is_nil(seen[assumption.text])
      seen[assumption.text] = true
    end
    assert.is_true(seen["a figure about a centre line is turned"])
    assert.matches("no diameter confirms", read(spindle).doubts[1])
  end)

  it("may be turned about an upright line, and have a hole across it", function()
    local upright = office.mapped(spindle, function(x, y) return y, x end)
    local result =
      read(join(upright, circle(0, 15, 2)), { dimensions = { dimension("Ø20", -10, 5, 10, 5) } })
    helpers.near({ 20, 20, 50 }, result.solid:size())
    assert.same(
      { false, true },
      { result.solid:contains({ 10, 17, 15 }), result.solid:contains({ 17, 10, 15 }) }
    )
  end)

  it("may be a barrel, whose arcs have their centres beyond the axis", function()
    local half = math.asin(0.6)
    local function arc(y, towards)
      return {
        shape = "arc",
        centre = { 15, y },
        radius = 25,
        start = towards * math.pi / 2 - half,
        sweep = 2 * half,
      }
    end
    local strokes =
      join(office.uprights(-5, 5, 0, 30), arc(-15, 1), arc(15, -1), line(-3, 0, 33, 0, "centre"))
    local result = read(strokes, { dimensions = { dimension("Ø20", 15, -10, 15, 10) } })
    sound(math.pi * (850 * 30 - 2250 - 30 * (300 + 625 * half)), result)
  end)

  it("reports a line across a cone, and imagines nothing behind the part to excuse it", function()
    local strokes = join(box(0, -10, 30, 10), office.path(30, 6, 40, 4, 40, -4, 30, -6), line(35, 5, 35, -5))
    assert.equal(1, #read(strokes, { dimensions = { dimension("Ø20", 10, -10, 10, 10) } }).faults)
  end)

  it("may be a half section, with a groove in its face", function()
    local cut = office.polygon(0, 4, 20, 4, 20, 10, 14, 10, 14, 16, 20, 16, 20, 20, 0, 20)
    local strokes =
      join(cut, office.path(0, 4, 0, -20, 20, -20, 20, 4), line(20, 10, 20, 16), line(-3, 0, 23, 0, "centre"))
    sound(
      cylinder(20, 20) - cylinder(4, 20) - cylinder(16, 6) + cylinder(10, 6),
      read(strokes, { hatching = office.hatching(5, 12) })
    )
  end)
end)
