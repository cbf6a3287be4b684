local helpers = require("spec.support.helpers")
local office = require("spec.sheets.office")

local box, circle, cylinder, join, line = office.box, office.circle, office.cylinder, office.join, office.line
local note, plate, read, sound, styled, WIDTH =
  office.note, office.plate, office.read, office.assert_sound, office.styled, office.WIDTH

local function count(result, role) return #result.views:roles()[role] end

describe("the role of a stroke", function()
  it("is centre for the unbroken arms and dashes of a mark", function()
    local mark = {}
    for _, way in ipairs({ { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }) do
      mark[#mark + 1] = line(20, 50, 20 + 2 * way[1], 50 + 2 * way[2])
      mark[#mark + 1] = line(20 + 4 * way[1], 50 + 4 * way[2], 20 + 8 * way[1], 50 + 8 * way[2])
    end
    assert.equal(
      8,
      count(sound(24000 - cylinder(6, 10), read(plate(circle(20, 50, 6), mark), WIDTH)), "centre")
    )
  end)

  it("is tangent for a thin line, unless a script says that weights mean nothing", function()
    local strokes =
      join(styled(plate(), { weight = 0.5 }), styled({ line(30, 30, 30, 70) }, { weight = 0.25 }))
    assert.equal(1, count(sound(24000, read(strokes, WIDTH)), "tangent"))
    assert.equal(1, #read(strokes, WIDTH, { views = { weights = false } }).faults)
  end)

  it("is frame for a border and a table, whose cells line up like views", function()
    local border = join(box(-40, -80, 240, 120), line(-40, -60, 240, -60), line(100, -80, 100, -60))
    local list = join(box(100, 0, 220, 100), line(100, 50, 220, 50), line(160, 0, 160, 100))
    local notes = { note("TITLE", 0, -70), note("No.", 110, 70), note("Name", 170, 70) }
    local result =
      sound(24000, read(join(plate(), border, list), { dimensions = WIDTH.dimensions, notes = notes }))
    assert.equal(12, count(result, "frame"))
  end)

  it("is other for a detail and the ring that marks it", function()
    local detail = join(circle(130, 50, 25), office.path(105, 50, 130, 50, 130, 25))
    local notes = { note("B", 68, 78), note("DETAIL B (3:1)", 115, 18) }
    local result =
      sound(24000, read(plate(circle(60, 70, 8), detail), { dimensions = WIDTH.dimensions, notes = notes }))
    assert.same({ 4, "detail" }, { count(result, "other"), result.views.set_aside[1].kind })
  end)

  it("is cutting plane for the two short lines at its letters", function()
    local strokes = plate(
      office.uprights(0, 10, 13, 17),
      circle(15, 42, 2),
      office.path(-2, 42, -7, 42, -7, 46),
      office.path(62, 42, 67, 42, 67, 46)
    )
    local notes = { note("A", -8, 48), note("A", 66, 48), note("SECTION A-A", 15, -8) }
    local result = read(strokes, { notes = notes, hatching = office.hatching(5, 5, 40, 5) })
    assert.equal(4, count(sound(24000 - cylinder(2, 10), result), "cutting plane"))
  end)
end)

describe("a thread drawn as a whole circle", function()
  local function hidden(...) return styled(office.uprights(0, 10, ...), { linetype = "hidden" }) end

  it("leaves a hole plain at its minor diameter, if it is thin", function()
    local strokes = join(
      styled(plate(circle(20, 50, 3.3)), { weight = 0.5 }),
      styled({ circle(20, 50, 3.9) }, { weight = 0.25 })
    )
    assert.equal(1, count(sound(24000 - cylinder(3.3, 10), read(strokes, WIDTH)), "thread"))
  end)

  it(
    "does so in any pen, if its size is standard and it would be a ring slot",
    function()
      sound(
        24000 - cylinder(2.5, 10),
        read(plate(circle(20, 50, 2.5), circle(20, 50, 3), hidden(17, 17.5, 22.5, 23)))
      )
    end
  )

  it("leaves a rod plain at its major diameter, but a tube a tube", function()
    local function rod(linetype)
      local inner = styled({ line(0, 4.25, 50, 4.25), line(0, -4.25, 50, -4.25) }, { linetype = "hidden" })
      return read(join(box(0, -5, 50, 5), inner, circle(70, 0, 5), circle(70, 0, 4.25, linetype)))
    end
    sound(cylinder(5, 50), rod("hidden"))
    sound(cylinder(5, 50) - cylinder(4.25, 50), rod("visible"))
  end)
end)

describe("a slot whose side is half a degree off", function()
  it("is mended, with a warning", function()
    local function arc(x, start)
      return { shape = "arc", centre = { x, 50 }, radius = 5, start = start, sweep = math.pi }
    end
    local slot =
      { arc(20, math.pi / 2), arc(40, -math.pi / 2), line(20, 55, 40, 55.17), line(20, 45, 40, 45) }
    assert.matches(
      "made to agree",
      sound(22000 - cylinder(5, 10), read(plate(slot), WIDTH)).views.warnings[1]
    )
  end)
end)

describe("a sheet of several parts", function()
  local drawing = office.drawing(join(plate(), circle(200, 200, 12), box(188, 160, 212, 165)))

  it("gives any of them", function()
    local parts = drawing:parts()
    assert.same({ 2, { 60, 40, 10 }, { 24, 24, 5 } }, { #parts, parts[1].size, parts[2].size })
    assert.near(
      cylinder(12, 5),
      require("kiku").reconstruct(drawing, { views = { part = 2 } }).solid:volume(),
      1e-6
    )
    helpers.fails("no_views", drawing:views({ part = 3 }))
  end)
end)

describe("a block diagram", function()
  it("is refused, though its boxes line up", function()
    local strokes, notes = {}, {}
    for i = 0, 23 do
      local x, y = 40 * (i % 6), 40 * math.floor(i / 6)
      strokes, notes[i + 1] =
        join(strokes, box(x, y, x + 20, y + 10), line(x + 20, y + 5, x + 40, y + 5)),
        note("U" .. i, x + 3, y + 3)
    end
    local views, message, detail = office.drawing(strokes, { notes = notes }):views()
    helpers.fails("no_views", views, message, detail)
    assert.matches("like a diagram", message)
  end)
end)
