local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

local LINE = "0=LINE 10=0 20=0 11=3 21=4 "

local function read(entities, more) return assert(kiku.drawing.parse(sheets.file(LINE .. entities, more))) end
local function annotation(entities, more) return read(entities, more):annotation() end

describe("the dimensions of a DXF file", function()
  local ACROSS = "0=DIMENSION 70=32 13=0 23=0 14=20 24=5 11=10 21=-8 "

  it("keep what they measure", function()
    local found = annotation(
      ACROSS
        .. "0=DIMENSION 70=1 13=0 23=0 14=3 24=4 "
        .. "0=DIMENSION 70=3 10=-2 20=0 15=2 25=0 "
        .. "0=DIMENSION 70=4 10=1 20=1 15=1 25=4 "
        .. "0=DIMENSION 70=70 10=0 20=0 13=7 23=9 14=7 24=20 "
        .. "0=DIMENSION 70=6 10=0 20=0 13=7 23=9 14=20 24=9"
    ).dimensions
    assert.same(
      { kind = "linear", text = "20", from = { 0, 0 }, to = { 20, 5 }, direction = { 1, 0 }, at = { 10, -8 } },
      found[1]
    )
    for i, text in ipairs({ "20", "5", "Ø4", "R3", "7", "9" }) do
      assert.equal(text, found[i].text)
    end
  end)

  it("print their own text, or else their picture's, or else their length times its factor", function()
    local more = {
      tables = "0=DIMSTYLE 2=HALF 144=2",
      blocks = "0=BLOCK 2=*D1 0=MTEXT 1=%%c 0=MTEXT 1=8,50 0=ENDBLK",
    }
    local function text(tags) return annotation(ACROSS .. tags, more).dimensions[1].text end
    assert.equal("1200", text("1=1200 2=*D1"))
    assert.equal("Ø 8,50", text("1=<> 2=*D1"))
    assert.equal("4x 40 THRU", text("1='4x_<>_THRU 3=HALF"))
    assert.equal("100", text("3=HALF 1001=ACAD 1070=144 1040=5"))
  end)

  it("move with their block", function()
    local blocks = "0=BLOCK 2=B " .. ACROSS .. "0=ENDBLK"
    local found = annotation("0=INSERT 2=B 10=100 20=0 50=90", { blocks = blocks }).dimensions[1]
    helpers.near({ 95, 20 }, found.to)
    helpers.near({ 0, 1 }, found.direction)
  end)
end)

describe("the notes of a DXF file", function()
  it("have plain words and Unicode signs", function()
    local notes = annotation(
      "0=MTEXT 40=2 1='{\\fAIGDT|b0;n}6_{\\fAIGDT;x}10\\Pnext "
        .. "0=MTEXT 40=2 3=32 1={\\H0.7x;\\S+0.1^-0.2;} 0=TEXT 40=2 1=45%%d"
    ).notes
    assert.same({ "Ø6 ↧10 next", "32 +0.1/-0.2", "45°" }, { notes[1].text, notes[2].text, notes[3].text })
  end)

  it("start at the left of their base line, however they are anchored", function()
    local note = annotation("0=MTEXT 10=50 20=20 40=2 71=3 1=ABCDE").notes[1]
    helpers.near({ 50 - note.width, 18 }, note.at)
  end)

  it("have their leaders", function()
    local found = annotation(
      "0=LEADER 10=1 20=1 10=5 20=5 10=9 20=5 "
        .. "0=MULTILEADER 41=2 304=M6 12=30 22=12 304=LEADER_LINE{ 10=20 20=3"
    )
    assert.same({ { from = { 1, 1 }, to = { 9, 5 } }, { from = { 20, 3 }, to = { 30, 10 } } }, found.leaders)
    assert.equal("M6", found.notes[1].text)
  end)
end)

describe("a DXF file", function()
  it("gives hatch lines that cover the area and avoid its islands", function()
    local square = "92=3 72=0 73=1 93=4 10=-9 20=-9 10=9 20=-9 10=9 20=9 10=-9 20=9 97=0 "
    local island = "92=0 93=1 72=2 10=0 20=0 40=5 50=0 51=360 73=1 97=0 "
    local quadrants = {}
    for _, line in ipairs(annotation("0=HATCH 70=0 91=2 " .. square .. island .. "75=1").hatching) do
      local x, y = (line.from[1] + line.to[1]) / 2, (line.from[2] + line.to[2]) / 2
      assert.is_true(x * x + y * y > 24.5 and math.max(math.abs(x), math.abs(y)) < 9)
      quadrants[(x > 0 and 1 or 2) + (y > 0 and 2 or 0)] = true
    end
    assert.same({ true, true, true, true }, quadrants)
  end)

  it("gives the weight of each stroke, its own or its layer's", function()
    local strokes =
      read(LINE .. "370=18 " .. LINE .. "8=BOLD", { tables = "0=LAYER 2=BOLD 370=50" }):strokes()
    assert.same({ [2] = 0.18, [3] = 0.5 }, { strokes[1].weight, strokes[2].weight, strokes[3].weight })
  end)

  it("is read whole if every layer is switched off", function()
    local drawing = read("", { tables = "0=LAYER 2=0 62=-7" })
    assert.equal(1, #drawing:strokes())
    assert.matches("switched off", drawing.warnings[1])
  end)
end)

describe("Drawing:annotate", function()
  it("adds all of the records or none", function()
    local drawing, note = read(""), { text = "t=3", at = { 1, 2 } }
    helpers.raises("'to' of an annotation", drawing.annotate, drawing, {
      notes = { note },
      dimensions = { { from = { 0, 0 }, text = "5" } },
    })
    assert.equal(0, #drawing:annotation().notes)
    assert.equal("t=3", drawing:annotate({ notes = { note } }):copy():annotation().notes[1].text)
  end)
end)
