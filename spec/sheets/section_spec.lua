local office = require("spec.sheets.office")

local box, circle, cylinder, join, line = office.box, office.circle, office.cylinder, office.join, office.line
local hatching, note, path, read, sound, uprights =
  office.hatching, office.note, office.path, office.read, office.assert_sound, office.uprights

local function kind_of(result, number) return result.views.list[number or 1].section.kind end

-- The lines of a hole of radius 2 in a plate 10 thick, with a counterbore of radius 4 from below.
local function stepped(x)
  return join(uprights(3, 10, x - 2, x + 2), path(x - 4, 0, x - 4, 3, x + 4, 3, x + 4, 0))
end
local STEPPED = cylinder(2, 7) + cylinder(4, 3)

describe("a full section", function()
  local strokes = office.plate(stepped(15), circle(15, 42, 2))
  local cut = { hatching = hatching(5, 5, 40, 5) }

  it("finds its plane, though none is drawn, and shows what no circle does", function()
    local result = sound(24000 - STEPPED, read(strokes, cut))
    assert.same({ "full", 12 }, { kind_of(result), result.views.list[1].section.planes[1].depth })
    assert.is_true(office.habits_of(result).turned ~= nil)
  end)

  it("speaks for the holes that look the same", function()
    local more = join(strokes, circle(45, 60, 2))
    assert.equal(1, office.habits_of(sound(24000 - 2 * STEPPED, read(more, cut))).equal_holes)
    sound(24000 - STEPPED - cylinder(2, 10), read(more, cut, { habits = { equal_holes = false } }))
  end)

  it("is cut where its letters say", function()
    local slots = office.plate(
      path(10, 10, 10, 6, 20, 6, 20, 10),
      box(10, 35, 20, 45),
      box(10, 55, 20, 65),
      line(-5, 60, 65, 60, "centre")
    )
    local notes = { note("A", -9, 63), note("A", 67, 63), note("A-A", 25, -8) }
    local result = read(slots, { hatching = hatching(5, 5), notes = notes })
    assert.equal(30, result.views.list[1].section.planes[1].depth)
    assert.is_true(result.solid:contains({ 15, 30, 3 }))
  end)

  it("is cut through the holes, though the line nearest its letters is an arrow's", function()
    local lines = office.styled(
      { line(-6, 42, 66, 42), line(-9, 47, -7, 47), line(67, 47, 69, 47) },
      { linetype = "centre" }
    )
    local notes = { note("A", -10, 49), note("A", 68, 49), note("A-A", 25, -8) }
    sound(24000 - STEPPED, read(join(strokes, lines), { hatching = cut.hatching, notes = notes }))
  end)

  it("may be hatched with loose lines", function()
    local lines = {}
    for x = 21, 48, 3 do
      lines[#lines + 1] = line(x, 0, x + 10, 10)
    end
    local result = sound(24000 - STEPPED, read(join(strokes, lines), { hatching = hatching(2, 8) }))
    assert.equal(10, #result.views:roles().hatch)
  end)

  it("reports hatching that the solid lacks", function()
    local faults = read(strokes, { hatching = hatching(5, 5, 40, 5, 15, 7) }).faults
    assert.equal("front", faults[1].view)
  end)

  it("is in the pictures and the repaired drawing", function()
    local damaged = join(strokes)
    table.remove(damaged, 5)
    local result = read(damaged, cut)
    assert.same({ "missing", "top" }, { result.faults[1].kind, result.faults[1].view })
    sound(24000 - STEPPED, assert(require("kiku").reconstruct(result.repaired)))
  end)
end)

describe("a section", function()
  -- A bush of radius 20 and length 30 about x, with a bore of radius 5 that widens to 12 from x = 10 to 20.
  local BUSH = cylinder(20, 30) - cylinder(5, 20) - cylinder(12, 10)
  local function end_view() return join(circle(70, 0, 20), circle(70, 0, 5)) end

  it("may be half, with no line on its axis", function()
    local half = join(
      box(0, -20, 30, 20),
      path(0, 5, 10, 5),
      path(20, 5, 30, 5),
      path(10, 0, 10, 12, 20, 12, 20, 0),
      line(-3, 0, 33, 0, "centre")
    )
    assert.equal("half", kind_of(sound(BUSH, read(join(half, end_view()), { hatching = hatching(15, 16) }))))
  end)

  it("may be local, inside a freehand line", function()
    local wave = { shape = "curve", points = {} }
    for i = 0, 40 do
      wave.points[i + 1] = { 24 + 1.5 * math.sin(i * math.pi / 20), i / 2 - 10 }
    end
    local shaft = join(
      box(0, -10, 50, 10),
      path(0, 3, 15, 3, 15, -3, 0, -3),
      wave,
      line(-3, 0, 53, 0, "centre"),
      circle(80, 0, 10)
    )
    assert.equal(
      "local",
      kind_of(sound(cylinder(10, 50) - cylinder(3, 15), read(shaft, { hatching = hatching(5, 7) })))
    )
  end)

  it("may step from hole to hole", function()
    local plane = office.styled(path(-5, 42, 30, 42, 30, 60, 65, 60), { linetype = "centre" })
    local strokes = office.plate(
      stepped(15),
      path(42, 10, 42, 4, 48, 4, 48, 10),
      circle(15, 42, 2),
      circle(45, 60, 3),
      plane
    )
    assert.equal(
      "offset",
      kind_of(sound(24000 - STEPPED - cylinder(3, 6), read(strokes, { hatching = hatching(5, 5, 30, 5) })))
    )
  end)

  it("may turn the holes of a flange into its plane", function()
    local strokes = join(
      box(-30, 0, 30, 10),
      uprights(0, 10, -6, 6),
      stepped(-20),
      stepped(20),
      circle(0, 60, 30),
      circle(0, 60, 6)
    )
    for i = 0, 2 do
      local angle = 0.5 + i * 2 * math.pi / 3
      strokes[#strokes + 1] = circle(20 * math.cos(angle), 60 + 20 * math.sin(angle), 2)
    end
    local result = read(strokes, { hatching = hatching(-27, 5, -10, 5, 10, 5, 27, 5) })
    assert.equal("aligned", kind_of(sound(cylinder(30, 10) - cylinder(6, 10) - 3 * STEPPED, result)))
  end)

  it("that cuts a nut's slot away leaves its V to the other views", function()
    local function hidden(lines) return office.styled(lines, { linetype = "hidden" }) end
    local front = join(
      box(0, 0, 60, 10),
      hidden(join(path(5, 10, 5, 2, 9, 2, 9, 10), line(5, 5, 9, 5))),
      hidden(uprights(0, 10, 37, 43))
    )
    local top = join(box(0, 30, 60, 70), box(5, 44, 9, 56), line(5, 50, 9, 50), circle(40, 50, 3))
    local side = join(box(80, 0, 120, 10), uprights(0, 10, 97, 103))
    sound(
      24000 - cylinder(3, 10) - 4 * (60 + 18),
      read(join(front, top, side), { hatching = hatching(85, 5, 110, 5) })
    )
  end)

  it("leaves a rib unhatched", function()
    local front = join(office.polygon(0, 0, 60, 0, 60, 10, 10, 10, 10, 40, 0, 40), line(10, 30, 40, 10))
    local top = join(box(0, 60, 60, 100), line(10, 60, 10, 100), path(10, 78, 40, 78, 40, 82, 10, 82))
    local result = sound(900 * 40 + 300 * 4, read(join(front, top), { hatching = hatching(5, 5) }))
    assert.equal(1, result.views.list[1].section.ribs)
  end)

  it("may stand apart, at a scale of its own, and give the depth of a flat", function()
    local half = math.sqrt(100 - 64)
    local shaft = join(
      box(0, -10, 80, 10),
      box(20, -half, 50, half),
      line(-3, 0, 83, 0, "centre"),
      line(35, -16, 35, 16, "centre")
    )
    local angle = math.acos(0.8)
    local arc =
      { shape = "arc", centre = { 140, -70 }, radius = 20, start = angle, sweep = 2 * math.pi - 2 * angle }
    local annotation = {
      dimensions = { office.dimension("Ø20", 70, -10, 70, 10) },
      notes = { note("B", 38, 17), note("B", 38, -20), note("B-B (2:1)", 130, -45) },
      hatching = hatching(140, -70),
    }
    local result = read(join(shaft, arc, line(156, -70 - 2 * half, 156, -70 + 2 * half)), annotation)
    assert.near(cylinder(10, 80) - 30 * (100 * angle - 8 * half), result.solid:volume(), 1e-3)
    assert.same(
      { "section B-B", "removed", 2 },
      { result.views.list[2].name, kind_of(result, 2), result.views.list[2].scale }
    )
  end)
end)
