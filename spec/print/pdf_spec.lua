local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

local LINE = "10 20 m 50 20 l S "

local function ends(drawing, number)
  local stroke = drawing:strokes()[number or 1]
  return { stroke.from, stroke.to }
end

describe("a PDF", function()
  it("is told by its content, and is in millimetres of paper", function()
    local path = helpers.folder() .. "/$(x) 'sheet'.dxf"
    assert(kiku.write(path, "mail header\n" .. paper.file("0.7 w " .. LINE)))
    local drawing = assert(kiku.drawing.read(path))
    helpers.near({ { 10, 20 }, { 50, 20 } }, ends(drawing), 1e-6)
    assert.same({ "mm", true, 1 }, { drawing.units, drawing:copy().on_paper, drawing.pages })
    assert.equal(0.7, drawing:strokes()[1].weight)
    helpers.near({ { 1, 2 }, { 5, 2 } }, ends(kiku.drawing.read(path, { units = "cm" })), 1e-6)
  end)

  it("gives the page that is asked for", function()
    local file = paper.file({ LINE, "0 5 m 9 5 l S" })
    local second = assert(kiku.drawing.parse(file, { page = 2 }))
    helpers.near({ { 0, 5 }, { 9, 5 } }, ends(second), 1e-6)
    assert.equal(2, second.pages)
    assert.matches("the last is 2", (helpers.fails("no_page", kiku.drawing.parse(file, { page = 3 }))))
    helpers.fails("no_page", kiku.drawing.parse(second:dxf(), { page = 2 }))
    helpers.raises("'page'", kiku.drawing.parse, file, { page = 0 })
  end)

  it("is turned as a viewer shows it", function()
    for turn, start in pairs({ [90] = { 20, 287 }, [180] = { 287, 190 }, [-90] = { 190, 10 } }) do
      helpers.near(start, ends(paper.read({ { LINE, keys = "/Rotate " .. turn } }))[1], 1e-5)
    end
    helpers.near({ 20, 40 }, ends(paper.read({ { LINE, keys = "/UserUnit 2" } }))[1], 1e-5)
  end)

  it("is turned upright if its sheet was put on the paper sideways", function()
    local drawing = paper.read(
      "0 1 -1 0 297 0 cm " .. LINE .. "BT /F 4 Tf 9 40 Td (A TITLE BLOCK WITH SOME WORDS IN IT) Tj ET"
    )
    helpers.near({ { 10, 20 }, { 50, 20 } }, ends(drawing), 1e-5)
    helpers.near({ 9, 40 }, drawing:annotation().notes[1].at, 1e-5)
  end)

  it("places forms, and keeps their state to themselves", function()
    local form = paper.stream("Q 3 w " .. LINE, "/Subtype /Form /BBox [0 0 30 99] /Matrix [2 0 0 2 0 0]")
    local drawing = paper.read(
      { { "q 0.5 w /X Do " .. LINE, resources = "/XObject << /X 3 0 R >>" } },
      { form }
    )
    helpers.near({ { 20, 40 }, { 60, 40 } }, ends(drawing), 0.4)
    assert.equal(0.5, drawing:strokes()[2].weight)
  end)

  it("cuts lines at a clipping path", function()
    local drawing =
      paper.read("q 20 10 m 40 10 l 30 30 l W n " .. LINE .. "0 90 m 9 90 l S Q 900 0 m 999 0 l S")
    assert.equal(1, #drawing:strokes())
    helpers.near({ { 25, 20 }, { 35, 20 } }, ends(drawing), 1e-6)
  end)

  it("keeps layers' names, and leaves out what does not show", function()
    local content = "/OC /A BDC /Span BMC EMC %s EMC /OC /B BDC %s EMC q 1 G %s Q /Clear gs %s"
    local resources = "/Properties << /A 3 0 R /B 4 0 R >> /ExtGState << /Clear << /CA 0 >> >>"
    local drawing = paper.read(
      { { content:format(LINE, LINE, LINE, LINE), resources = resources } },
      { "<< /Name (Hidden \\(ISO\\)) >>", "<< /Name (Off) >>" },
      "/OCProperties << /D << /OFF [4 0 R] >> >>"
    )
    assert.equal(1, #drawing:strokes())
    assert.equal(1, #paper.strokes(drawing, { layer = "Hidden (ISO)", linetype = "hidden" }))
  end)

  it("passes over images, comments and operators that it does not know", function()
    local image = "q BI /W 1 /H 1 ID 0 0 m 9 9 l S EI \255\0 EI Q "
    assert.equal(1, #paper.read(image .. "% 0 0 m 9 9 l S\n 1 2 xyz l " .. LINE):strokes())
  end)

  it("takes an area that is filled with a tile for hatched", function()
    local page = { LINE .. "/Pattern cs /P scn 10 20 40 9 re f", resources = "/Pattern << /P 3 0 R >>" }
    local lines = paper.read({ page }, { paper.stream("", "/PatternType 1") }):annotation().hatching
    assert.is_true(#lines > 9)
    for _, line in ipairs(lines) do
      assert.is_true(line.from[2] > 20 - 1e-6 and line.to[2] < 29 + 1e-6)
    end
  end)
end)

describe("the text of a PDF", function()
  local function notes(text, font, objects)
    local resources = font and "/Font << /F << " .. font .. " >> >>"
    return paper.texts(
      paper.read({ { LINE .. "BT /F 4 Tf 20 100 Td " .. text .. " ET", resources = resources } }, objects)
    )
  end

  it("is joined from glyphs in any order, and parted at wide gaps", function()
    assert.same({ "M6 x" }, notes("7 0 Td (x) Tj -4.8 0 Td (6) Tj -2.2 0 Td (M) Tj"))
    assert.same({ "AB", "C", "D" }, notes("[(A) 20 (B) -4000 (C)] TJ 9 TL (D) '"))
    assert.same({ "A" }, notes("(A) Tj 0.05 0 Td (A) Tj"))
  end)

  it("is parted between two numbers unless a space is typed", function()
    assert.same({ "12", "30" }, notes("[(12) -600 (30)] TJ"))
    assert.same({ "12 30" }, notes("(12 30) Tj"))
  end)

  it(
    "is parted at the rules of a table",
    function() assert.same({ "TAG", "X" }, notes("(TAG X) Tj ET 27.5 98 m 27.5 105 l S BT")) end
  )

  it("follows escapes, encodings and maps to Unicode", function()
    assert.same({ "Ø(5)°" }, notes("(\\330\\(\\\n5\\)\176) Tj"))
    assert.same({ "Ø7" }, notes("<0102> Tj", "/Encoding << /Differences [1 /Oslash /seven] >>"))
    local map = "1 beginbfchar <0001> <2300> endbfchar 2 beginbfrange <0002> <0003> <0031> "
      .. "<0004> <0004> [<677f>] endbfrange"
    local font =
      "/Subtype /Type0 /Encoding /Identity-H /ToUnicode 3 0 R /DescendantFonts [<< /W [1 4 600] >>]"
    assert.same({ "Ø21板" }, notes("<0001 0003 0002 0004> Tj", font, { paper.stream(map) }))
    assert.same({ "板3" }, notes("<94c233> Tj", "/Subtype /Type0 /Encoding /90ms-RKSJ-H"))
  end)

  it("has the signs that CAD fonts keep as letters, by the font's own table if need be", function()
    assert.same({ "⌴Ø↧" }, notes("(vnx) Tj", "/BaseFont /ABCDEF+AIGDT"))
    assert.same({ "⌴Ø°" }, notes("(cOv) Tj", "/BaseFont /SolidEdgeISO1Symbols"))
    local table_of_n = "0001 0000 0001 0000 0000 0000 636d6170 00000000 0000001c 00000000 "
      .. "0000 0001 0003 0000 0000000c 0004 0000 0000 0002 0000 0000 0000 f06e 0000 f06e 0f99 0000>"
    local font =
      "/Subtype /Type0 /BaseFont /AIGDT /DescendantFonts [<< /FontDescriptor << /FontFile2 3 0 R >> >>]"
    assert.same({ "Ø" }, notes("<0007> Tj", font, { paper.stream(table_of_n, "/Filter /ASCIIHexDecode") }))
  end)

  it("has the signs that are drawn before a number", function()
    local sheet = paper.sheet("chords"):text(60, 50, "8"):text(69, 50, "5")
    sheet:arc(56.5, 51.4, 1.3, "thin"):line(55.7, 49.4, 57.3, 53.4, "thin")
    sheet:line(50, 53, 50, 50, "thin"):line(50, 50, 54, 50, "thin"):line(54, 50, 54, 53, "thin")
    sheet:line(63, 53, 66, 53, "thin"):line(64.5, 53, 64.5, 50, "thin")
    sheet:line(63.2, 51.3, 64.5, 50, "thin"):line(64.5, 50, 65.8, 51.3, "thin")
    assert.same({ "⌴ Ø8 ↧ 5" }, paper.texts(sheet:read()))
  end)
end)

describe("a PDF that cannot be read", function()
  local function refused(code, file) return helpers.fails(code, kiku.drawing.parse(file)) end

  local function past(limit, amount, file)
    local before = kiku.limits({ [limit] = amount })
    local _, _, detail = kiku.drawing.parse(file)
    kiku.limits(before)
    assert.equal(limit, detail.limit)
  end

  it("may be a scan, or blank", function()
    local image = paper.stream("0", "/Subtype /Image /Width 1 /Height 1")
    local page = { LINE .. "297 0 0 210 0 0 cm /I Do", resources = "/XObject << /I 3 0 R >>" }
    assert.matches("scan", (refused("scan", paper.file({ page }, { image }))))
    page[1] = LINE .. "30 0 0 20 0 0 cm /I Do" -- a logo
    assert.equal(1, #paper.read({ page }, { image }):strokes())
    refused("empty", paper.file("BT /F 4 Tf (Dear Sir) Tj ET"))
  end)

  it("may be cut short anywhere, or damaged", function()
    local file = paper.file(LINE)
    for length = 5, #file - 2, 23 do
      refused("truncated", file:sub(1, length))
    end
    refused("malformed", "%PDF-1.4\n%%EOF")
    refused("malformed", paper.file({ { "not deflated", filter = "/Filter /FlateDecode" } }))
    refused("malformed", paper.file("0 0 m 1" .. ("0"):rep(30) .. " 0 l S"))
  end)

  it("may need a password", function()
    local key = "<" .. ("5a"):rep(32) .. ">"
    local lock = ("/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O %s /U %s >> /ID [<00> <00>] /Root"):format(
      key,
      key
    )
    assert.matches("password", (refused("encrypted", (paper.file(LINE):gsub("/Root", lock)))))
  end)

  it("may be past a limit", function()
    past("strokes", 5, paper.file(LINE:rep(9)))
    past("vertices", 5, paper.file(LINE:rep(9)))
    local loop = paper.stream("/X Do", "/Subtype /Form")
    past("block_depth", 64, paper.file({ { "/X Do", resources = "/XObject << /X 3 0 R >>" } }, { loop }))
    -- 100,000 spaces, deflated.
    local bomb = "\120\218\237\193\49\1\0\0\0\194\160\42\235\159\210\26\30\64\1"
      .. ("\0"):rep(96)
      .. "\175\6\30\9\214\209"
    past("file_bytes", 5000, paper.file({ { bomb, filter = "/Filter /FlateDecode" } }))
    past("memory", 1e8, paper.file({ { bomb, filter = "/Filter [/FlateDecode /FlateDecode]" } }))
  end)
end)
