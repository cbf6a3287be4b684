-- The habits of printed sheets that the finding of views must see through.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

local function size_of(drawing) return assert(drawing:views()).size end

local function bordered(sheet, bottom)
  sheet:box(10, bottom, 280, 200):line(145, 200, 145, 207):line(145, bottom, 145, bottom - 7)
  sheet:line(3, 105, 10, 105):line(280, 105, 287, 105)
  for i = 1, 6 do
    sheet:text(240, 40 + 12 * i, "NOTE")
  end
  return sheet
end

describe("a printed sheet", function()
  it("gives a solid of true size, whichever program printed it", function()
    for habit in pairs(paper.habits) do
      local result = assert(kiku.reconstruct(paper.plate(habit, 2):read()))
      helpers.near({ 40, 25, 6 }, result.views.size, 1e-6)
      assert.same({}, result.faults)
      assert.near(6 * (1000 - math.pi * 4.5 ^ 2), result.solid:volume(), 1e-3)
    end
  end)

  it("gives millimetres where its dimensions are in inches", function()
    local sheet = paper.plate("chords", 1.27, { "4.00", "2.50", ".60" })
    helpers.near({ 101.6, 63.5, 15.24 }, size_of(sheet:read()), 1e-6)
  end)

  it("has a stated guess for a scale that nothing tells, which an option sets", function()
    local drawing = paper.plate("exact", 2, {}):read()
    assert.matches("scale", table.concat(assert(kiku.reconstruct(drawing)).doubts))
    helpers.near({ 40, 25, 6 }, drawing:views({ scale = 2 }).size, 1e-4)
  end)

  it(
    "may have a border with ticks outside it",
    function() helpers.near({ 40, 25, 6 }, size_of(bordered(paper.plate("exact", 2), 10):read()), 1e-6) end
  )

  it("may have a view that touches the border", function()
    local sheet = paper.sheet():box(50, 90, 130, 140):line(90, 90, 90, 140):dimension(50, 130, 140, 150, "40")
    sheet:line(50, 52, 90, 40):line(90, 40, 130, 52):line(130, 52, 50, 52):dimension(50, 130, 52, 62, "40")
    helpers.near({ 40, 25, 6 }, size_of(bordered(sheet, 40):read()), 1e-4)
  end)

  it("may be hatched with thin lines at uneven steps", function()
    local sheet = paper.sheet():box(50, 90, 110, 120):box(50, 60, 110, 70):dimension(50, 110, 120, 130, "60")
    for _, x in ipairs({ 53, 55, 66, 68, 79, 81 }) do
      sheet:line(x, 60, x + 10, 70, "thin")
    end
    assert.is_table(sheet:read():views().list[1].section)
  end)

  it("may show a chamfer that runs on round a corner, in first angle", function()
    local sheet =
      paper.sheet():box(150, 60, 156, 90):line(156, 60, 158, 62):line(158, 62, 158, 88):line(158, 88, 156, 90)
    for inset = 0, 2, 2 do
      sheet
        :line(50 + inset, 60 + inset, 100 - inset, 60 + inset)
        :line(100 - inset, 60 + inset, 100 - inset, 80)
      sheet:arc(90, 80, 10 - inset, nil, 0, 90):line(90, 90 - inset, 50 + inset, 90 - inset)
      sheet:line(50 + inset, 90 - inset, 50 + inset, 60 + inset)
    end
    sheet:line(50, 60, 52, 62):line(100, 60, 98, 62):line(50, 90, 52, 88):dimension(50, 100, 60, 50, "50")
    -- A blind hole, tapped to its floor, that opens on the far side.
    sheet:arc(70, 75, 2.5, "hidden"):arc(70, 75, 3, "hidden", 0, 280):line(154, 72, 154, 78, "hidden")
    for _, y in ipairs({ 72, 72.5, 77.5, 78 }) do
      sheet:line(150, y, 154, y, "hidden")
    end
    local drawing = sheet:read()
    assert.equal("first", drawing:views().angle)
    local function area(inset)
      return (50 - 2 * inset) * (30 - 2 * inset) - (1 - math.pi / 4) * (10 - inset) ^ 2
    end
    local result = assert(kiku.reconstruct(drawing))
    assert.same({}, result.faults)
    assert.near(
      6 * area(0) + (area(0) + 4 * area(1) + area(2)) / 3 - 25 * math.pi,
      result.solid:volume(),
      1e-3
    )
  end)

  it("is in first angle if its countersinks would face away in third", function()
    local sheet = paper.sheet():box(50, 60, 110, 90):box(130, 60, 140, 90):arc(80, 75, 3):arc(80, 75, 6)
    for side = -1, 1, 2 do
      sheet
        :line(130, 75 + 3 * side, 137, 75 + 3 * side, "hidden")
        :line(137, 75 + 3 * side, 140, 75 + 6 * side, "hidden")
    end
    assert.equal("first", sheet:line(137, 72, 137, 78, "hidden"):read():views().angle)
  end)

  it("is in third angle if it is in inches, though a view stands below the front", function()
    local sheet = paper.sheet():box(50, 100, 90, 160):box(50, 60, 90, 80):box(110, 100, 130, 160)
    assert.equal("first", sheet:read():views().angle)
    assert.equal("third", sheet:text(200, 20, "DIMENSIONS ARE IN INCHES"):read():views().angle)
  end)

  it("has its cutting plane at the arrows' tips, though they have rims", function()
    local sheet = paper.sheet():box(50, 60, 90, 100):box(120, 60, 140, 100):text(130, 50, "A-A")
    for x = 62, 74, 3 do
      sheet:line(120, x, 140, x + 20, "thin")
    end
    for _, y in ipairs({ 55, 105 }) do
      sheet:line(70, y - 3, 70, y + 3, "thin"):line(70, y, 82, y, "thin"):arrow(70, y, 1, 0)
      sheet:line(73, y - 0.5, 73, y + 0.5, "thin"):text(76, y == 55 and 51 or 106, "A")
    end
    assert.near(20, sheet:read():views().list[2].section.planes[1].depth, 1e-4)
  end)

  it("has whole centre lines where a mark is drawn in pieces", function()
    local sheet = paper.plate("exact", 2):arc(110, 120, 3)
    for side = -1, 1, 2 do
      sheet
        :line(110, 120, 110 + 4 * side, 120, "centre")
        :line(110 + 4 * side, 120, 110 + 6 * side, 120, "centre")
    end
    local count = 0
    for _, stroke in ipairs(sheet:read():views():strokes("top")) do
      count = count + (stroke.linetype == "centre" and 1 or 0)
    end
    assert.equal(2, count)
  end)

  it("has a blind hole from each side where each has a callout, of which every line counts", function()
    local sheet = paper.sheet():box(60, 60, 80, 90):box(100, 60, 140, 90):box(160, 60, 180, 90)
    for _, x in ipairs({ 70, 170 }) do
      sheet:arc(x, 70, 2.5):line(x + 1.5, 72, x + 22.5, 100, "thin"):arrow(x + 1.5, 72, 0.6, 0.8)
      sheet:line(x + 22.5, 100, x + 42, 100, "thin"):text(x + 33, 101, "Ø5"):text(x + 33, 96, "10 DEEP")
    end
    local result = assert(kiku.reconstruct(sheet:dimension(100, 140, 60, 50, "40"):read()))
    assert.near(24000 - 2 * 62.5 * math.pi, result.solid:volume(), 1e-3)
  end)

  it("has no pictorial for a view, though that reaches into the row of one", function()
    local sheet = paper.sheet():box(50, 90, 90, 120):box(120, 90, 130, 120):box(50, 140, 90, 150)
    for _, way in ipairs({ { 47.6, 27.5, -51.1, 29.5 }, { -51.1, 29.5, 47.6, 27.5 } }) do
      local x, y = 174 + way[1], 97 + way[2]
      sheet:line(174, 97, x, y):line(x, y, x, y + 18):line(174, 115, x, y + 18)
      sheet:line(x, y + 18, x + way[3], y + 18 + way[4])
    end
    helpers.near({ 40, 10, 30 }, size_of(sheet:line(174, 97, 174, 115):read()), 1e-4)
  end)

  it("keeps a short edge that a stray arrow points along", function()
    local sheet = paper.sheet():box(50, 90, 52, 120):box(70, 90, 90, 120):line(40, 120, 47, 120, "thin")
    assert.equal(4, #sheet:arrow(50, 120, -1, 0):read():views():strokes("front"))
  end)

  it("has a pen for annotation alone, if that is of another colour or layer", function()
    for _, pen in ipairs({ { "0 0 1 RG", "0 G" }, { "/OC /L BDC", "EMC" } }) do
      local sheet = paper.sheet():box(50, 90, 90, 120):box(110, 90, 130, 120):put(pen[1])
      sheet
        :dimension(50, 90, 120, 130, "40")
        :dimension(110, 130, 120, 130, "20")
        :line(60, 100, 70, 110)
        :put(pen[2])
      local page =
        { (sheet:content():gsub("0.18 w", "0.5 w")), resources = paper.FONT .. " /Properties << /L 3 0 R >>" }
      assert.equal(4, #paper.read({ page }, { "<< /Type /OCG /Name (7) >>" }):views():strokes("front"))
    end
  end)

  it("has no edges where a plotter filled its arrowheads with strokes", function()
    local sheet = paper.sheet():box(50, 90, 90, 120):box(110, 90, 130, 120):put("0.5 w")
    for tip, back in pairs({ [50] = 3, [90] = -3 }) do
      for _, wing in ipairs({ 0.5, -0.5, 0.3, -0.2 }) do
        sheet:line(tip, 100, tip + back, 100 + wing)
      end
      sheet:line(tip + back, 99.5, tip + back, 100.5)
    end
    assert.equal(4, #sheet:line(50, 100, 90, 100):text(70, 101, "40"):read():views():strokes("front"))
  end)

  it("has no edges where strokes touch up a filled arrowhead", function()
    local sheet = paper.sheet():box(50, 90, 90, 120):box(110, 90, 130, 120):line(50, 100, 90, 100)
    sheet:arrow(50, 100, 1, 0):arrow(90, 100, -1, 0):line(53, 99.5, 53, 100.5):line(89, 100, 87, 100.4)
    assert.equal(4, #sheet:text(70, 101, "40"):read():views():strokes("front"))
  end)

  it("has no edge where a leader ends in a blot", function()
    local sheet = paper.plate("exact", 2):line(120, 100, 150, 120, "thin"):put("0.7 w 119.8 99.8 .4 .4 re S")
    assert.equal(#paper.plate("exact", 2):read():views():strokes("top"), #sheet:read():views():strokes("top"))
  end)
end)

describe("a DXF file whose dimensions were exploded", function()
  it("has its scale from them", function()
    local strokes = {}
    local function line(x0, y0, x1, y1)
      strokes[#strokes + 1] = { shape = "line", from = { x0, y0 }, to = { x1, y1 } }
    end
    for _, ys in ipairs({ { 0, 12 }, { 40, 90 } }) do
      line(0, ys[1], 80, ys[1])
      line(80, ys[1], 80, ys[2])
      line(80, ys[2], 0, ys[2])
      line(0, ys[2], 0, ys[1])
    end
    line(0, 100, 80, 100)
    for tip, back in pairs({ [0] = 3, [80] = 77 }) do
      line(tip, 91, tip, 102)
      line(tip, 100, back, 100.5)
      line(tip, 100, back, 99.5)
    end
    local notes = { { text = "40", at = { 37, 101 }, height = 3 } }
    helpers.near(
      { 40, 25, 6 },
      size_of(kiku.drawing.new(strokes, { units = "mm" }):annotate({ notes = notes }))
    )
  end)
end)
