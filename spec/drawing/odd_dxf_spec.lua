-- DXF as programs really write it: damaged, ambiguous, out of the plane, or oddly named.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

local file, near = sheets.file, helpers.near
local LINE = "0=LINE 10=1 20=2 11=3 21=4 "
local SQUARE = "10=0 20=0 10=12 20=0 10=12 20=12 10=0 20=12 "

-- The strokes, and all warnings in one string.
local function read(entities, more, options)
  local drawing = assert(kiku.drawing.parse(file(entities, more), options))
  return drawing:strokes(), table.concat(drawing.warnings, "\n"), drawing
end

local function knots(list) return (list:gsub("%S+", "40=%0")) .. " " end

describe("an odd DXF entity", function()
  it("is left out whole, with a warning that says where it is", function()
    for entity, fault in pairs({
      ["0=INSERT 2=b 41=nan.0"] = "finite number",
      ["0=LWPOLYLINE 10=0 20=0 10=5 20=0 10=5 20=1.#INF"] = "finite number",
      ["0=POLYLINE 0=VERTEX 10=0 0=VERTEX 10=5 0=VERTEX 10=x 0=SEQEND"] = "VERTEX",
      ["0=CIRCLE 40=1e200"] = "out of range",
      ["0=TEXT 1=x 40=tall"] = "TEXT",
      ["0=SPLINE 71=0 " .. SQUARE] = "degree",
      ["0=SPLINE 71=3 40=1 40=0 " .. SQUARE] = "out of order",
      ["0=SPLINE 71=3 40=0 40=1 " .. SQUARE] = "do not match",
      ["0=SPLINE 71=3 41=1 41=0 41=1 41=1 " .. SQUARE] = "weight",
      ["0=SPLINE 10=1 20=1"] = "too few points",
      ["0=INSERT 2=loop"] = "holds itself",
      ["0=INSERT 2=far 41=1e29"] = "scaled out of range",
    }) do
      local blocks = "0=BLOCK 2=b " .. LINE .. "0=BLOCK 2=loop 0=INSERT 2=loop 0=BLOCK 2=far 0=LINE 11=1e29"
      local strokes, warnings = read(LINE .. entity .. " " .. LINE, { blocks = blocks })
      assert.equal(2, #strokes, entity)
      assert.matches("^left out 1 damaged entry, at .*" .. fault, warnings)
    end
  end)

  it("costs only itself when it loses or gains a line", function()
    local whole = file(LINE .. "0=CIRCLE 8=x 10=0 20=0 40=5 " .. LINE)
    for _, damaged in ipairs({
      (whole:gsub("8\nx\n", "8\n")),
      (whole:gsub("\nx\n", "\nx\ny\n")),
      (whole:gsub("40\n5\n", "5\n")),
    }) do
      local drawing = assert(kiku.drawing.parse(damaged))
      assert.same(read(LINE .. LINE), drawing:strokes())
      assert.matches("group code is missing", drawing.warnings[1])
    end
  end)

  it("does no harm where it is not seen", function()
    local more = {
      tables = "0=LAYER 2=cold 70=1",
      blocks = "0=BLOCK 2=b " .. LINE .. "0=BLOCK 2=unused 0=3DSOLID",
    }
    local strokes, warnings = read(LINE .. "0=INSERT 2=b 8=cold 70=30000 71=30000 0=LINE 11=1 31=nan", more)
    assert.same({ 2, "" }, { #strokes, warnings })
  end)

  it("is reported if it is of an unknown type, clipped, or defined twice", function()
    assert.matches(
      "2 entities could not be read, such as HELIX",
      (select(2, read(LINE .. "0=HELIX 0=XLINE 0=POINT")))
    )
    local twice = { blocks = ("0=BLOCK 2=b " .. LINE):rep(2) }
    local strokes, warnings = read("0=INSERT 2=b 0=ENDSEC 0=SECTION 2=OBJECTS 0=SPATIAL_FILTER 71=1", twice)
    assert.equal(1, #strokes)
    assert.matches("earlier block.*clipping", warnings)
  end)

  it("is a circle if it is an arc with equal angles, and a line if it is a trace", function()
    local strokes, warnings = read("0=ARC 40=5 50=90 51=90 0=TRACE 20=1 21=-1 12=9 22=1 13=9 23=-1")
    assert.same({ "circle", { 0, 0 }, { 9, 0 } }, { strokes[1].shape, strokes[2].from, strokes[2].to })
    assert.matches("whole circle", warnings)
  end)
end)

describe("a DXF spline", function()
  it("is the same closed curve however its period is written", function()
    local wrapped = SQUARE .. "10=0 20=0 10=12 20=0 "
    local expected, silence = read("0=SPLINE 70=3 71=2 " .. knots("0 1 2 3 4 5 6 7 8") .. wrapped)
    near({ { 6, 0 }, { 6, 0 } }, { expected[1].from, expected[1].to })
    assert.equal("", silence)
    for _, rest in ipairs({
      SQUARE,
      knots("0 1 2 3 4") .. SQUARE,
      knots("0 0 0 0.5 1 1 1") .. SQUARE,
      knots("0 0 0 1 2 3 4 4 4") .. wrapped,
      knots("0 1 2 3 4 5 6 7 8") .. SQUARE,
    }) do
      near(expected[1].points, read("0=SPLINE 70=11 71=2 " .. rest)[1].points)
    end
  end)

  it("is the same open curve with short knots, or with weights that mean none", function()
    local full = knots("0 0 0 0 1 1 1 1")
    for _, rest in ipairs({ knots("0 0 0 1 1 1"), full .. ("41=-1 "):rep(4), full .. ("41=0 "):rep(4) }) do
      local strokes, warnings = read("0=SPLINE 71=3 " .. rest .. SQUARE)
      near(read("0=SPLINE 71=3 " .. full .. SQUARE)[1].points, strokes[1].points)
      assert.matches("needed a guess", warnings)
    end
  end)

  it("gives a lone weight to the point before it", function()
    local quarter = "10=5 20=0 10=5 20=5 41=0.7071067811865476 10=0 20=5"
    for _, p in ipairs(read("0=SPLINE 71=2 " .. knots("0 0 0 1 1 1") .. quarter)[1].points) do
      near(25, p[1] ^ 2 + p[2] ^ 2)
    end
  end)

  it("falls back on its fit points", function()
    local strokes, warnings = read("0=SPLINE 71=3 40=0 " .. SQUARE .. "11=1 21=1 11=2 21=3 11=5 21=1")
    near({ { 1, 1 }, { 5, 1 } }, { strokes[1].from, strokes[1].to })
    assert.matches("fit points", warnings)
  end)
end)

describe("a DXF drawing in space", function()
  it("keeps a block's heights until the block is placed", function()
    local blocks = "0=BLOCK 2=b 0=LINE 11=10 31=10 0=POLYLINE 70=8 0=VERTEX 10=1 0=VERTEX 10=1 30=4 0=SEQEND"
    local strokes = read("0=INSERT 2=b 43=2 210=0 220=1 230=0", { blocks = blocks })
    near({ { -10, 20 }, { -1, 8 } }, { strokes[1].to, strokes[2].to })
  end)

  it("is read in its own plane, with its notes", function()
    local front = "0=LINE 20=7 11=40 21=7 0=LINE 10=40 20=7 11=40 21=7 31=10 "
      .. "0=CIRCLE 10=20 20=5 30=-7 40=2 220=-1 230=0 0=MTEXT 1=A 10=3 20=7 30=9 71=7 40=1 220=-1 230=0 "
      .. "0=SPLINE 71=1 10=1 20=7 30=2 10=3 20=7 30=8"
    local strokes, warnings, drawing = read(front)
    near(
      { { 40, 10 }, { 20, 5 }, 2, { 3, 8 } },
      { strokes[2].to, strokes[3].centre, strokes[3].radius, strokes[4].to }
    )
    near({ 3, 9 }, drawing:annotation().notes[1].at)
    assert.matches("read in its own", warnings)
    near({ 5, 2 }, read("0=LINE 21=5 0=LINE 21=5 31=2")[2].to)
    local slope =
      read("0=LINE 11=9 0=LINE 10=9 11=9 21=3 31=4 0=LINE 10=9 20=3 30=4 21=3 31=4 0=LINE 20=3 30=4")
    near({ 9, 5 }, slope[2].to)
  end)

  it("warns if it is in no plane, but not of levels alone", function()
    assert.matches("not flat", (select(2, read("0=LINE 11=1 0=LINE 21=1 0=LINE 11=1 21=2 31=3"))))
    assert.equal("", (select(2, read("0=LINE 11=1 0=LINE 30=5 21=1 31=5 0=CIRCLE 30=9 40=1"))))
  end)
end)

describe("a DXF line type", function()
  local function box(layer, size)
    return ("0=LWPOLYLINE 8=%s 70=1 10=0 10=S 10=S 20=S 10=0 20=S "):format(layer):gsub("S", size) .. ""
  end
  local function first_type(entities) return read(entities)[1].linetype end

  it("is unbroken for BYBLOCK with no block, or under an insert that names none", function()
    local more = { tables = "0=LAYER 2=L 6=DASHED", blocks = "0=BLOCK 2=b 0=LINE 8=L 6=BYBLOCK 11=1" }
    local strokes = read("0=LINE 8=L 6=BYBLOCK 11=1 0=INSERT 2=b", more)
    assert.same({ "visible", "visible" }, { strokes[1].linetype, strokes[2].linetype })
  end)

  it("follows a layer's name only where the strokes agree", function()
    local cross = "0=LINE 8=Achse 10=-5 11=5 0=LINE 8=Achse 20=-5 21=5 "
    assert.equal("centre", first_type(cross .. cross .. "0=CIRCLE 8=Achse 40=4"))
    assert.equal("visible", first_type(box("Achse", 40) .. box("0", 400)))
    assert.equal("visible", first_type("0=CIRCLE 8=CentreBore 40=4"))
    assert.equal("hidden", first_type(box("hidden", 10) .. box("0", 40)))
    assert.equal("visible", first_type(box("hiddenHinge", 40) .. LINE))
    assert.equal("visible", first_type(box("hiddenHinge", 40) .. box("0", 400) .. "0=LINE 6=HIDDEN 11=1"))
  end)
end)

describe("DXF units", function()
  local function in_mm(header, options)
    local strokes, warnings, drawing = read("0=LINE 11=1", { header = header }, options)
    return { strokes[1].to[1], drawing.units, drawing.units_guessed }, warnings
  end

  it("convert for every code", function()
    local foot = 1200 / 3.937
    -- stylua: ignore
    local lengths = {
      25.4, 304.8, 1609344, 1, 10, 1e3, 1e6, 25.4e-6, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5, 1e12,
      1.495978707e14, 9.46073047e18, 3.08567758e19, foot, foot / 12, 3 * foot, 5280 * foot,
    }
    for code, length in ipairs(lengths) do
      near(1, in_mm("9=$INSUNITS 70=" .. code, { units = "mm" })[1] / length, 1e-8)
      local _, _, drawing = read(LINE, { header = "9=$INSUNITS 70=" .. code })
      assert.equal(drawing.units, kiku.drawing.parse(drawing:dxf()).units)
    end
    assert.matches("none that DXF defines", (select(2, in_mm("9=$INSUNITS 70=77"))))
  end)

  it("are guessed aloud from the settings for inches, unless the caller knows", function()
    for _, header in ipairs({ "9=$MEASUREMENT 70=0", "9=$INSUNITS 70=0 9=$LUNITS 70=4" }) do
      local found, warnings = in_mm(header)
      assert.same({ 1, "in", true }, found)
      assert.matches("guess", warnings)
      assert.same({ { 1, "in" }, "" }, { in_mm(header, { units = "in" }) })
      assert.matches("although", (select(2, in_mm(header, { units = "mm" }))))
    end
    assert.same({ { 25.4, "mm" }, "" }, { in_mm("9=$INSUNITS 70=6", { drawn_in = "in", units = "mm" }) })
  end)
end)

describe("our own DXF", function()
  it("reads back as it was written", function()
    local random, strokes = helpers.random(3), {}
    local layers =
      { "Bemaßung", "Centre plate", "hidden", "HIDDEN", "a/b: c", " x ", "", ("図"):rep(90), "0", "%%c\\P" }
    local function point() return { 20 * random(), 20 * random() } end
    for i = 1, 150 do
      strokes[i] = ({
        { shape = "line", from = point(), to = point() },
        { shape = "circle", centre = point(), radius = random() },
        { shape = "arc", centre = point(), radius = 2, start = 6 * random(), sweep = 6 * random() },
        {
          shape = "ellipse",
          centre = point(),
          major = point(),
          ratio = 0.9 * random(),
          start = 1,
          sweep = 6 * random(),
        },
        { shape = "ellipse", centre = point(), major = point(), ratio = 0.5 },
        { shape = "curve", points = { point(), point(), point() } },
      })[i % 6 + 1]
      strokes[i].layer, strokes[i].weight = layers[random(#layers)], random(2) == 1 and random() or nil
      strokes[i].linetype = ({ "visible", "visible", "hidden", "centre" })[random(4)]
    end
    local drawing = kiku.drawing.new(strokes)
    local again = kiku.drawing.parse(drawing:dxf())
    local back = again:strokes()
    assert.same({ 150, {} }, { #back, again.warnings })
    for i, stroke in ipairs(drawing:strokes()) do
      for key, value in pairs(stroke) do
        (type(value) == "string" and assert.equal or near)(value, back[i][key])
      end
    end
  end)

  it("yields to what another program has edited", function()
    local oval = { shape = "ellipse", centre = { 0, 0 }, major = { 4, 0 }, ratio = 0.5, layer = "a/b" }
    local content =
      kiku.drawing.new(oval):dxf():gsub(" 10\n4\n", " 10\n5\n"):gsub("  8\na_b\n", "  8\nmoved\n")
    local stroke = kiku.drawing.parse(content):strokes()[1]
    assert.same({ "curve", "moved" }, { stroke.shape, stroke.layer })
  end)
end)
