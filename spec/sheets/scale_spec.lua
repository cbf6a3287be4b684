local helpers = require("spec.support.helpers")
local measures = require("kiku.habits.measures")
local office = require("spec.sheets.office")

local dimension, join, line, note, plate =
  office.dimension, office.join, office.line, office.note, office.plate

local function scale_of(annotation, options)
  local views = assert(office.drawing(plate(), annotation):views(options))
  return { views.scale, views.scale_source, views.size[1] }
end

describe("the scale of a sheet", function()
  local title, caption = note("SCALE 1:5", 200, -60), note("SCALE 2:1", 20, -8)

  it("comes from the dimensions, then a caption, then the title block", function()
    local dimensions = { dimension("120", 0, 0, 60, 0) }
    assert.same({ 0.5, "dimensions", 120 }, scale_of({ dimensions = dimensions, notes = { title, caption } }))
    assert.same({ 2, "caption", 30 }, scale_of({ notes = { title, caption } }))
    assert.same({ 0.2, "title block", 300 }, scale_of({ notes = { title } }))
    assert.same({ 1, "none", 60 }, scale_of({}))
    assert.same({ 4, "option", 15 }, scale_of({ dimensions = dimensions }, { scale = 4 }))
  end)

  it("follows a script that trusts the title block most", function()
    local annotation = { dimensions = { dimension("120", 0, 0, 60, 0) }, notes = { title } }
    assert.same({ 0.2, "title block", 300 }, scale_of(annotation, { habits = { scale_by_title = 9 } }))
  end)

  it(
    "may stand in the cell beside the word",
    function() assert.equal(0.5, scale_of({ notes = { note("SCALE", 200, -60), note("1:2", 215, -60) } })[1]) end
  )

  it("is a doubt if only the title block gives it", function()
    local result = office.read(plate(), { notes = { title } })
    assert.same({ false, true }, { result.sure, result.ambiguous })
    assert.matches("title block", result.doubts[1])
  end)

  it("is not applied twice where the frame is scaled and the views are not", function()
    local frame = join(office.box(-200, -400, 1285, 650), line(-200, -300, 1285, -300))
    local views = office.drawing(join(plate(), frame), { notes = { note("SCALE 1:5", 0, -350) } }):views()
    assert.equal(60, views.size[1])
  end)

  it("allows for rounded numbers and for inches", function()
    local tiny = office.mapped(plate(), function(x, y) return x * 0.0508, y * 0.0508 end)
    assert.equal(1, office.drawing(tiny, { dimensions = { dimension("3,0", 0, 0, 3.048, 0) } }):views().scale)
    assert.same({ 1, "dimensions", 60 }, scale_of({ dimensions = { dimension("2.362", 0, 0, 60, 0) } }))
  end)

  it("may be an odd ratio, if two dimensions agree on it", function()
    local odd = { dimension("42", 0, 0, 60, 0), dimension("7", 60, 0, 60, 10) }
    helpers.near(42, scale_of({ dimensions = odd })[3])
  end)

  it("is not swayed by the dimensions of other figures", function()
    local dimensions =
      { dimension("60", 0, 0, 60, 0), dimension("5", 200, 0, 220, 0), dimension("2", 200, 0, 208, 0) }
    assert.equal(1, scale_of({ dimensions = dimensions })[1])
  end)
end)

describe("a dimension", function()
  it("that contradicts its lines is a fault", function()
    local result =
      office.read(plate(), { dimensions = { dimension("61", 0, 0, 60, 0), dimension("10", 60, 0, 60, 10) } })
    local fault = result.faults[1]
    assert.same(
      { 1, "dimension", "front", "61", 60 },
      { #result.faults, fault.kind, fault.view, fault.text, fault.length }
    )
    assert.matches("wrong dimension: 1", result:svg())
    assert.near(24000, result.solid:volume(), 1e-6)
  end)

  it("is read with its count, sign and precision", function()
    assert.same({ value = 6.5, step = 0.1, count = 4, sign = "Ø" }, measures.of("4x ⌀6,5 THRU"))
    assert.same({ value = 1.5, step = 0.5, count = 1 }, measures.of("1 1/2"))
    assert.equal(32, measures.of("Ø32k6( +0.018/+0.002)").value)
    assert.is_nil(measures.of("2x45°"))
    assert.is_nil(measures.of("SEE NOTE"))
  end)
end)

describe("a broken view", function()
  local function zigzag(x, y0, y1)
    local middle = (y0 + y1) / 2
    return office.path(
      x,
      y0 - 3,
      x,
      middle - 1,
      x + 2,
      middle - 0.5,
      x - 2,
      middle + 0.5,
      x,
      middle + 1,
      x,
      y1 + 3
    )
  end
  local function bar(y0, y1)
    return join(
      office.path(27, y0, 0, y0, 0, y1, 27, y1),
      office.path(33, y0, 60, y0, 60, y1, 33, y1),
      zigzag(27, y0, y1),
      zigzag(33, y0, y1)
    )
  end
  local strokes = join(bar(0, 10), bar(30, 70), office.circle(50, 50, 4))

  it("takes its length from its dimension, and keeps its holes at their ends", function()
    local dimensions = { dimension("500", 0, 0, 60, 0), dimension("10", 60, 0, 60, 10) }
    local result =
      office.assert_sound(200000 - office.cylinder(4, 10), office.read(strokes, { dimensions = dimensions }))
    assert.is_false(result.solid:contains({ 490, 20, 5 }))
    assert.equal(20, #result.views:roles()["break"])
    helpers.near(60, select(2, require("kiku.drawing.picture").bounds(result.repaired:strokes()))[1])
  end)

  it(
    "is a doubt if no dimension crosses the break",
    function()
      assert.matches(
        "broken view",
        office.read(strokes, { dimensions = { dimension("10", 60, 0, 60, 10) } }).doubts[1]
      )
    end
  )
end)
