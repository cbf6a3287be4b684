local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

local file, near, pi = sheets.file, helpers.near, math.pi
local LINE = "0=LINE 10=1.5 20=2 11=3 21=4.25 "

local function strokes_of(entities, more, options)
  return assert(kiku.drawing.parse(file(entities, more), options)):strokes()
end

local function field_of_each(strokes, name)
  local values = {}
  for i, stroke in ipairs(strokes) do
    values[i] = stroke[name]
  end
  return values
end

describe("DXF entities", function()
  it("reads lines, circles, arcs and ellipses", function()
    local s = strokes_of(
      LINE
        .. "0=CIRCLE 10=1 20=2 40=3 0=ARC 10=1 20=0 40=2 50=90 51=-90 "
        .. "0=ELLIPSE 10=1 20=1 11=0 21=4 40=0.5 41=0 42=1.5707963267948966 "
        .. "0=ELLIPSE 11=2 40=0.5 41=0 42=6.28318"
    )
    assert.same(
      { shape = "line", linetype = "visible", layer = "0", from = { 1.5, 2 }, to = { 3, 4.25 } },
      s[1]
    )
    assert.same({ "circle", { 1, 2 }, 3 }, { s[2].shape, s[2].centre, s[2].radius })
    near({ { 1, 2 }, { 1, -2 }, pi }, { s[3].from, s[3].to, s[3].sweep })
    near({ { 1, 5 }, { -1, 1 }, 0.5 }, { s[4].from, s[4].to, s[4].ratio })
    assert.equal(2 * pi, s[5].sweep)
  end)

  it("mirrors what is drawn on the back of the plane", function()
    local s = strokes_of(
      "0=ARC 10=5 20=1 40=2 50=0 51=90 230=-1 0=LWPOLYLINE 10=1 20=0 10=2 20=3 230=-1 "
        .. "0=LINE 10=1 11=2 230=-1 0=ELLIPSE 11=2 40=0.5 42=1.5707963267948966 230=-1"
    )
    near({ { -5, 1 }, { -5, 3 }, { -7, 1 } }, { s[1].centre, s[1].from, s[1].to })
    near({ -2, 3 }, s[2].to)
    near({ 2, 0 }, s[3].to)
    near({ { 0, -1 }, { 2, 0 } }, { s[4].from, s[4].to })
  end)

  it("bulges the closing segment of both kinds of polyline", function()
    for _, polyline in ipairs({
      "0=LWPOLYLINE 70=1 10=0 20=0 10=4 20=0 42=-1",
      "0=POLYLINE 70=1 0=VERTEX 10=0 20=0 0=VERTEX 10=9 20=9 70=16 0=VERTEX 10=4 20=0 42=-1 0=SEQEND",
    }) do
      local s = strokes_of(polyline)
      assert.same({ "line", "arc" }, field_of_each(s, "shape"))
      near({ { 2, 0 }, 2, pi, pi }, { s[2].centre, s[2].radius, s[2].start, s[2].sweep })
    end
  end)

  it("follows the weights of a spline", function()
    local s = strokes_of(
      "0=SPLINE 71=2 40=0 40=0 40=0 40=1 40=1 40=1 41=1 41=0.7071067811865476 41=1 "
        .. "10=5 20=0 10=5 20=5 10=0 20=5"
    )
    assert.is_true(#s[1].points > 20)
    for _, p in ipairs(s[1].points) do
      near(25, p[1] ^ 2 + p[2] ^ 2)
    end
  end)

  it("splits a spline at its corners", function()
    local s = strokes_of("0=SPLINE 71=1 40=0 40=0 40=1 40=2 40=2 10=0 20=0 10=5 20=0 10=5 20=5")
    assert.same({ "line", "line" }, field_of_each(s, "shape"))
  end)

  it("passes through fit points, and knows a circle by them", function()
    local wave, ring = "0=SPLINE ", "0=SPLINE 70=1 "
    for i = 0, 11 do
      wave = wave .. ("11=%f 21=%.12f "):format(i / 2, math.sin(i / 2))
      ring = ring .. ("11=%.12f 21=%.12f "):format(3 + 2 * math.cos(i * pi / 6), 2 * math.sin(i * pi / 6))
    end
    local s = strokes_of(wave .. ring)
    for _, p in ipairs(s[1].points) do
      near(math.sin(p[1]), p[2], 0.02)
    end
    assert.equal("circle", s[2].shape)
    near({ { 3, 0 }, 2 }, { s[2].centre, s[2].radius })
  end)

  it("warns of entities and blocks that it cannot read", function()
    local drawing = assert(kiku.drawing.parse(file(LINE .. "0=3DSOLID 0=INSERT 2=gone")))
    assert.matches("1 entity .* 3DSOLID", drawing.warnings[1])
    assert.matches("'gone'", drawing.warnings[2])
  end)
end)

describe("DXF blocks", function()
  it("nests, scales, turns and repeats", function()
    local blocks = "0=BLOCK 2=outer 0=INSERT 2=INNER 10=10 41=2 42=2 50=90 0=ENDBLK "
      .. "0=BLOCK 2=inner 10=1 20=0 0=LINE 10=1 11=2 0=ENDBLK 0=BLOCK 2=ring 0=CIRCLE 40=1 0=ENDBLK"
    local s = strokes_of("0=INSERT 2=outer 20=5 41=-1 70=2 44=100 0=INSERT 2=ring 41=3", { blocks = blocks })
    near({ { -10, 5 }, { -10, 7 }, { 90, 7 } }, { s[1].from, s[1].to, s[2].to })
    near({ { 3, 0 }, 1 / 3 }, { s[3].major, s[3].ratio })
  end)

  it("hands down layer 0 and BYBLOCK", function()
    local s = strokes_of("0=INSERT 2=b 8=L 0=INSERT 2=b 6=CENTER", {
      tables = "0=LAYER 2=L 6=DASHED",
      blocks = "0=BLOCK 2=b 0=LINE 11=1 0=LINE 8=own 6=ByBlock 11=1 0=LINE 8=own 11=1 0=ENDBLK",
    })
    assert.same({ "L", "own", "own", "0", "own", "own" }, field_of_each(s, "layer"))
    assert.same(
      { "hidden", "hidden", "visible", "visible", "centre", "visible" },
      field_of_each(s, "linetype")
    )
  end)

  it("refuses a block that holds itself, and a swarm of blocks", function()
    local loop = "0=BLOCK 2=a 0=INSERT 2=a 0=ENDBLK"
    assert.matches(
      "'a' holds itself",
      (helpers.fails("malformed", kiku.drawing.parse(file("0=INSERT 2=a", { blocks = loop }))))
    )
    local function chain(depth, copies)
      local blocks = "0=BLOCK 2=b0 " .. LINE .. "0=ENDBLK "
      for i = 1, depth do
        blocks = blocks .. ("0=BLOCK 2=b%d 0=INSERT 2=b%d 70=%d 0=ENDBLK "):format(i, i - 1, copies)
      end
      return select(
        2,
        helpers.fails("limit", kiku.drawing.parse(file("0=INSERT 2=b" .. depth, { blocks = blocks })))
      )
    end
    assert.equal("block_expansion", chain(30, 10).limit)
    assert.equal("block_depth", chain(100, 1).limit)
  end)
end)

describe("DXF layers and line types", function()
  it("knows line types by pattern, by name and by layer", function()
    local s = strokes_of(
      "0=LINE 11=1 6=a 0=LINE 11=1 6=b 0=LINE 11=1 6=ACAD_ISO02W100 0=LINE 11=1 6=DASHDOT2 "
        .. "0=LINE 11=1 8=HiddenEdges 0=LINE 11=1 8=d 6=Continuous 0=LINE 11=1 8=orchid",
      { tables = "0=LTYPE 2=A 49=3 49=-1 0=LTYPE 2=B 49=8 49=-1 49=0 49=-1 0=LAYER 2=d 6=A" }
    )
    assert.same(
      { "hidden", "centre", "hidden", "centre", "hidden", "visible", "visible" },
      field_of_each(s, "linetype")
    )
  end)

  it("leaves out what is frozen, switched off, invisible or on paper", function()
    local entities = "0=LINE 11=1 8=frozen 0=LINE 11=2 8=off 0=LINE 11=3 60=1 0=LINE 11=4 67=1 0=LINE 11=5 "
      .. "0=INSERT 2=b 8=frozen 0=INSERT 2=b 8=off"
    local more = {
      tables = "0=LAYER 2=frozen 70=1 0=LAYER 2=off 62=-7",
      blocks = "0=BLOCK 2=b 0=LINE 8=x 11=6 0=ENDBLK",
    }
    assert.same({ { 5, 0 }, { 6, 0 } }, field_of_each(strokes_of(entities, more), "to"))
    assert.same({ { 4, 0 } }, field_of_each(strokes_of(entities, more, { paper_space = true }), "to"))
    assert.same({ 4, 0 }, strokes_of("0=LINE 11=4 67=1")[1].to)
  end)

  it("decodes names from code pages and escapes", function()
    local shift_jis, header = "\137\66\144\252", { header = "9=$DWGCODEPAGE 3=ANSI_932" }
    for _, s in ipairs({
      strokes_of("0=LINE 11=1 8=" .. shift_jis, header)[1],
      strokes_of("0=LINE 11=1 8=" .. shift_jis, nil, { code_page = 932 })[1],
      strokes_of("0=LINE 11=1 8=\\U+96A0\\U+7DDA")[1],
      strokes_of("0=LINE 11=1 8=\\M+18942\\M+190FC")[1],
      strokes_of("0=LINE 11=1 8=隠線", header)[1],
    }) do
      assert.same({ "隠線", "hidden" }, { s.layer, s.linetype })
    end
    assert.equal("Maß", strokes_of("0=LINE 11=1 8=Ma\223")[1].layer)
  end)

  it("reports units, and converts them on request", function()
    local inches = file(LINE, { header = "9=$INSUNITS 70=1" })
    assert.equal("in", kiku.drawing.parse(inches).units)
    assert.is_nil(kiku.drawing.parse(file(LINE)).units)
    near({ 38.1, 50.8 }, kiku.drawing.parse(inches, { units = "mm" }):strokes()[1].from)
    helpers.raises("'units'", kiku.drawing.parse, inches, { units = "cubit" })
  end)
end)

describe("DXF files", function()
  local plain = file(LINE)
  local function binary(code_padding)
    local function tag(code, value) return string.char(code) .. code_padding .. value end
    return "AutoCAD Binary DXF\r\n\26\0"
      .. (tag(0, "SECTION\0") .. tag(2, "ENTITIES\0") .. tag(0, "LINE\0") .. tag(62, "\7\0"))
      .. (tag(10, "\0\0\0\0\0\0\248\63") .. tag(20, "\0\0\0\0\0\0\0\64"))
      .. (tag(11, "\0\0\0\0\0\0\8\64") .. tag(21, "\0\0\0\0\0\0\17\64"))
      .. (tag(0, "ENDSEC\0") .. tag(0, "EOF\0"))
  end

  for name, content in pairs({
    ["CR LF"] = plain:gsub("\n", "\r\n"),
    ["CR"] = plain:gsub("\n", "\r"),
    ["padding"] = "\n" .. plain:gsub("\n", " \n  ") .. "\26",
    ["a byte-order mark"] = "\239\187\191" .. plain,
    ["UTF-16 LE"] = "\255\254" .. plain:gsub(".", "%0\0"),
    ["UTF-16 BE"] = "\254\255" .. plain:gsub(".", "\0%0"),
    ["UTF-16 unmarked"] = plain:gsub(".", "%0\0"),
    ["decimal commas"] = plain:gsub("%.", ","),
    ["comments"] = "999\nmade by hand\n" .. plain:gsub("LINE\n", "LINE\n999\n0\n"),
    ["no EOF"] = plain:gsub("0\nEOF\n", ""),
    ["binary R12"] = binary(""),
    ["binary R13"] = binary("\0"),
  }) do
    it(
      "reads " .. name,
      function() assert.same(strokes_of(LINE), assert(kiku.drawing.parse(content)):strokes()) end
    )
  end

  it("says what a file is that is no drawing", function()
    assert.matches("not a DXF", (helpers.fails("not_dxf", kiku.drawing.parse("Dear Sir,\n"))))
    assert.matches("empty", (helpers.fails("not_dxf", kiku.drawing.parse(""))))
    helpers.fails("not_dxf", kiku.drawing.parse("1\n2\n3\n4\n"))
    assert.matches("DWG", (helpers.fails("dwg", kiku.drawing.parse("AC1027\0\0\0\0\0"))))
    assert.matches("no drawing", (helpers.fails("empty", kiku.drawing.parse(file("0=TEXT 1=hello")))))
    assert.matches("nowhere.dxf", (helpers.fails("io", kiku.drawing.read("nowhere.dxf"))))
  end)

  it("knows a file that is cut short, wherever the cut is", function()
    local text =
      file(LINE .. "0=POLYLINE 0=VERTEX 10=-1e-1 0=VERTEX 10=2 0=SEQEND", { header = "9=$INSUNITS 70=4" })
    for _, content in ipairs({ text:gsub("ENDSEC\n0\nEOF\n", ""), (binary("\0"):gsub("ENDSEC.*", "")) }) do
      for length = 28, #content do
        assert.matches("cut short", (helpers.fails("truncated", kiku.drawing.parse(content:sub(1, length)))))
      end
    end
  end)

  it("names the line of a bad number", function()
    for _, bad in ipairs({ "x", "nan", "1e999", "1e200" }) do
      assert.matches(
        "line 8 %(LINE%)",
        (helpers.fails("malformed", kiku.drawing.parse(file("0=LINE 10=" .. bad))))
      )
    end
  end)

  it("answers whatever is done to the lines of a file", function()
    local lines, random = {}, helpers.random(5)
    local entities = sheets.entities(sheets.third_angle(sheets.bracket()))
      .. "0=INSERT 2=b 41=2 0=SPLINE 71=2 10=0 20=0 10=5 20=5 10=9 20=0 0=ELLIPSE 11=4 40=0.5 "
      .. "0=HATCH 92=2 10=1 20=1 10=9 20=9 0=LWPOLYLINE 70=1 10=0 20=0 42=1 10=4 20=0"
    for line in file(entities, { blocks = "0=BLOCK 2=b 0=ARC 40=3 51=90 0=ENDBLK" }):gmatch("[^\n]*\n") do
      lines[#lines + 1] = line
    end
    local values = { "0\n", "-1\n", "1e-300\n", "1e29\n", "40\n", "7\n", "" }
    for _ = 1, 200 do
      local changed = sheets.join(lines)
      for _ = 1, 4 do
        changed[2 * random(#lines / 2)] = values[random(#values)]
      end
      local result, _, detail = kiku.drawing.parse(table.concat(changed))
      if result then
        result, _, detail = result:views()
      end
      assert.is_truthy(result and result.size[1] >= 0 or detail.code)
    end
  end)
end)
