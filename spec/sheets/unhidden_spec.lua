local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local office = require("spec.sheets.office")

local box, circle, cylinder, join, line = office.box, office.circle, office.cylinder, office.join, office.line
local plate, read, sound, WIDTH = office.plate, office.read, office.assert_sound, office.WIDTH

describe("views with no hidden lines", function()
  it("have holes and windows that go through, and say that they assumed so", function()
    local result = sound(22000 - cylinder(4, 10), read(plate(circle(15, 50, 4), box(30, 45, 50, 55)), WIDTH))
    assert.same({
      scale_by_dimensions = true,
      hidden_lines_optional = 2,
      holes_go_through = 2,
      plain_where_unseen = true,
    }, office.habits_of(result))
    assert.matches("a hole with no depth goes through (2 times)", result:html(), 1, true)
  end)

  it(
    "are read so on a bare drawing too, if that leaves no fault",
    function() sound(24000 - cylinder(4, 10), read(plate(circle(15, 50, 4)))) end
  )

  it(
    "rest on no habit where the part hides nothing",
    function()
      assert.same({ scale_by_dimensions = true }, office.habits_of(sound(24000, read(plate(), WIDTH))))
    end
  )

  it("are plain on the side that none of them shows", function()
    local front, top =
      office.polygon(0, 0, 60, 0, 60, 10, 20, 10, 20, 25, 0, 25),
      join(box(0, 40, 60, 80), office.path(0, 55, 20, 55, 20, 40))
    local side = join(office.polygon(80, 0, 120, 0, 120, 10, 95, 10, 95, 25, 80, 25), line(80, 10, 95, 10))
    sound(24000 + 20 * 15 * 15, read(join(front, top, side), WIDTH))
  end)

  it("take a pin that no circle shows for round, by its centre lines", function()
    local function pinned(x0, x1, at)
      return join(
        box(x0, 0, x1, 10),
        office.path(at - 3, 0, at - 3, -12, at + 3, -12, at + 3, 0),
        line(at, -14, at, 2, "centre")
      )
    end
    sound(
      24000 + cylinder(3, 12),
      read(join(pinned(0, 60, 20), box(0, 30, 60, 70), pinned(80, 120, 95)), WIDTH)
    )
  end)

  it("have slots in two walls, whose ends might be spheres", function()
    local function slot(x, y)
      local function arc(at, start)
        return { shape = "arc", centre = { at, y }, radius = 3, start = start, sweep = math.pi }
      end
      return {
        arc(x - 1, math.pi / 2),
        arc(x + 1, -math.pi / 2),
        line(x - 1, y + 3, x + 1, y + 3),
        line(x - 1, y - 3, x + 1, y - 3),
      }
    end
    local front, side =
      join(box(0, 0, 20, 16), slot(11, 8)), join(box(40, 0, 60, 16), line(43, 0, 43, 16), slot(51, 8))
    local top = office.polygon(0, 30, 20, 30, 20, 33, 3, 33, 3, 50, 0, 50)
    sound(
      111 * 16 - 2 * (36 + cylinder(3, 3)),
      read(join(front, top, side), { dimensions = { office.dimension("20", 0, 0, 20, 0) } })
    )
  end)

  it("take a window for a flat, if the end view has its chord", function()
    local angle = math.acos(0.8)
    local arc = {
      shape = "arc",
      centre = { 80, 0 },
      radius = 10,
      start = math.pi + angle,
      sweep = 2 * math.pi - 2 * angle,
    }
    local strokes = join(
      office.polygon(0, -8, 40, -8, 40, -10, 60, -10, 60, 10, 0, 10),
      box(45, -6, 55, 6),
      arc,
      line(72, -6, 72, 6)
    )
    local expected = {}
    local function spy(advice)
      local expect = advice.expect
      advice.expect = function(_, points) expected[#expected + 1] = points end
      kiku.habits().holes_go_through.advise(advice)
      advice.expect = expect
    end
    kiku.reconstruct(office.drawing(strokes, WIDTH), { habits = { holes_go_through = { advise = spy } } })
    assert.same({}, expected)
  end)

  it("take a narrow ring round a hole for a chamfer, and say so", function()
    local cone = math.pi / 3 * (16 + 20 + 25)
    local result =
      sound(24000 - cylinder(4, 9) - cone, read(plate(circle(15, 50, 4), circle(15, 50, 5)), WIDTH))
    assert.is_true(office.habits_of(result).chamfered_mouths)
  end)

  it("turn no pair of lines whose circle the end view would show", function()
    local hexagon = office.polygon(-10, -2, 0, -8, 10, -2, 10, 2, 0, 8, -10, 2)
    local strokes =
      join(hexagon, circle(0, 0, 5), box(30, -8, 50, 8), line(30, 2, 50, 2), line(30, -2, 50, -2))
    local offered
    local function spy(advice) offered = offered or advice:surfaces() end
    local result = read(
      strokes,
      { dimensions = { office.dimension("20", 30, 8, 50, 8) } },
      { habits = { spy = { advise = spy } } }
    )
    sound(200 * 20 - cylinder(5, 20), result)
    for _, surface in ipairs(offered) do
      assert.equal(5, surface.radius or 5)
    end
  end)

  it("doubt the depth of a pocket that the far side does not show, but not a boss's", function()
    local front = office.polygon(0, 0, 60, 0, 60, 10, 45, 10, 45, 14, 35, 14, 35, 10, 0, 10)
    local strokes =
      join(front, line(35, 10, 45, 10), box(0, 30, 60, 70), circle(40, 50, 5), box(0, -60, 60, -20))
    local options = { views = { angle = "third" } }
    sound(24000 + cylinder(5, 4), read(strokes, WIDTH, options))
    local ledge = join(line(0, 4, 60, 4), line(0, -26, 60, -26)) -- gives the pocket a level to end at
    local result = read(join(strokes, ledge, box(10, 45, 20, 55)), WIDTH, options)
    assert.same(
      { {}, { "no view or callout gives the depth of a pocket" } },
      { result.faults, result.doubts }
    )
  end)

  it("take a waist for two flats, if the other view shows the shaft at its full width there", function()
    local front =
      office.polygon(0, 0, 20, 0, 20, 5, 18, 5, 18, 15, 20, 15, 20, 30, 0, 30, 0, 15, 2, 15, 2, 5, 0, 5)
    local strokes = join(front, circle(10, 50, 10), circle(10, 50, 4), box(40, 0, 60, 30), box(44, 5, 56, 15))
    local segment = 100 * math.acos(0.8) - 48
    sound(
      cylinder(10, 30) - cylinder(4, 30) - 20 * segment,
      read(strokes, { dimensions = { office.dimension("20", 0, 0, 20, 0) } })
    )
  end)

  it("take the detached arms of a centre mark for no axis", function()
    local lines = { line(12, 50, 18, 50), line(5, 50, 10, 50), line(20, 50, 25.1, 50), line(40, 50, 50, 50) }
    local found
    local function spy(advice)
      found = found or require("kiku.habits.centre_lines").of_axes(advice)[advice.views.list[2]]
    end
    read(
      plate(circle(15, 50, 2), office.styled(lines, { linetype = "centre" })),
      WIDTH,
      { habits = { spy = { advise = spy } } }
    )
    assert.same({ 1, 40 }, { #found, found[1].low })
  end)

  it("rest on no habit where hidden lines give the depths", function()
    local result = kiku.reconstruct(kiku.drawing.read("examples/reconstruct/bracket.dxf"))
    assert.is_nil(office.habits_of(result).holes_go_through)
  end)

  describe("with a view from behind that stands out of line", function()
    local front =
      join(office.polygon(0, 0, 60, 0, 60, 15, 25, 40, 0, 40), circle(12, 28, 3), circle(47, 9, 2))
    local function with_copy(map)
      local copy = office.mapped(join(front, circle(12, 28, 6)), map)
      local dimensions = {
        WIDTH.dimensions[1],
        office.dimension("60", 7, -70, 67, -70),
        office.dimension("60", 7, -70, 67, -70),
      }
      local strokes = join(front, box(80, 0, 90, 40), line(80, 15, 90, 15), copy)
      return assert(office.drawing(strokes, { dimensions = dimensions }):views())
    end

    it("know it by its being a mirror image, either way", function()
      for _, map in ipairs({
        function(x, y) return 67 - x, y - 70 end,
        function(x, y) return 7 + x, -30 - 1.00001 * y end,
      }) do
        local views = with_copy(map)
        assert.equal("+y", views.seen_from.back)
        local centres = {}
        for _, stroke in ipairs(views:strokes("back")) do
          if stroke.radius then centres[math.floor(stroke.radius + 0.5)] = stroke.centre end
        end
        helpers.near({ 12, 28 }, centres[6], 1e-2)
      end
    end)

    it("leave a plain copy aside", function()
      assert.is_nil(with_copy(function(x, y) return 7 + x, y - 70 end).seen_from.back)
    end)
  end)

  describe("of a tube from all its sides", function()
    local function side(y, ...) return join(box(0, y, 60, y + 20), ...) end
    local strokes = join(
      side(0, circle(15, 10, 3)),
      side(30, circle(30, 40, 2)),
      side(60),
      side(90),
      box(80, 0, 100, 20),
      box(82, 2, 98, 18)
    )
    local result = read(strokes, WIDTH, { views = { angle = "third" } })

    it("are all used, each by its own name", function()
      assert.same(
        { front = "-y", top = "+z", side = "+x", back = "+y", bottom = "-z" },
        result.views.seen_from
      )
      assert.equal(#strokes, #result.repaired:strokes())
    end)

    it(
      "stop a hole at the far wall, but not in the near one",
      function() sound(144 * 60 - cylinder(3, 2) - cylinder(2, 2), result) end
    )

    it("have faults in any of them", function()
      local marked = read(join(strokes, line(5, 62, 9, 71)), WIDTH, { views = { angle = "third" } })
      assert.same({ "extra", "back" }, { marked.faults[1].kind, marked.faults[1].view })
    end)

    -- Holes in three sides, so that the two angles give parts that no turn makes alike.
    local handed = join(strokes, circle(45, 66, 2.5), circle(22, 103, 1.5), circle(40, 5, 1))

    it("are ambiguous if either angle fits", function() assert.is_true(read(handed, WIDTH).ambiguous) end)

    it("are told apart by the projection symbol", function()
      local cone = office.polygon(150, -38, 158, -36, 158, -44, 150, -42)
      for angle, x in pairs({ first = 166, third = 142 }) do
        local told = read(join(handed, cone, circle(x, -40, 4), circle(x, -40, 2)), WIDTH)
        assert.same({ angle, false }, { told.views.angle, told.ambiguous })
      end
    end)

    it("are told apart by a pictorial", function()
      local truth, picture = read(handed, WIDTH, { views = { angle = "first" } }).solid, {}
      local function seen(p)
        return { 200 + (p[1] + p[2]) / math.sqrt(2), (p[2] - p[1] + 2 * p[3]) / math.sqrt(6) }
      end
      local mesh, sharp = truth:mesh({ chord = 0.05 }), {}
      for _, triangle in ipairs(mesh.triangles) do
        local a, b, c = mesh.points[triangle[1]], mesh.points[triangle[2]], mesh.points[triangle[3]]
        local is_front, is_top = a[2] + b[2] + c[2] == 0, a[3] + b[3] + c[3] == 60
        for i = 1, (is_front or is_top) and 3 or 0 do
          local from, to = triangle[i], triangle[i % 3 + 1]
          local key = math.min(from, to) .. " " .. math.max(from, to) .. tostring(is_top)
          sharp[key] = not sharp[key]
              and { shape = "line", from = seen(mesh.points[from]), to = seen(mesh.points[to]) }
            or nil
        end
      end
      for _, key in ipairs(require("kiku.base.text").sorted_keys(sharp)) do
        picture[#picture + 1] = sharp[key]
      end
      picture[#picture + 1] = { shape = "line", from = seen({ 60, 0, 0 }), to = seen({ 60, 20, 0 }) }
      picture[#picture + 1] = { shape = "line", from = seen({ 60, 20, 0 }), to = seen({ 60, 20, 20 }) }
      local told = read(join(handed, picture), WIDTH)
      assert.same({ "first", false }, { told.views.angle, told.ambiguous })
    end)
  end)
end)

describe("a callout", function()
  local function called(text, ...)
    local annotation = { dimensions = WIDTH.dimensions, notes = { office.note(text, 70, 80) } }
    annotation.leaders = { { from = { 17, 50 }, to = { 69, 81 } } }
    return read(plate(...), annotation)
  end

  it("gives a hole its depth, and the holes that look the same", function()
    local result =
      sound(24000 - 2 * cylinder(2, 6), called("2x Ø4 ↧6", circle(15, 50, 2), circle(40, 50, 2)))
    assert.same(
      { false, true },
      { result.solid:contains({ 15, 20, 9 }), result.solid:contains({ 15, 20, 1 }) }
    )
    assert.equal(2, office.habits_of(result).callouts)
  end)

  it("gives a counterbore, from the far side if its circle is not drawn", function()
    local volume = 24000 - cylinder(2, 7) - cylinder(4, 3)
    local near = sound(volume, called("Ø4 THRU ⌴ Ø8 ↧3", circle(15, 50, 2), circle(15, 50, 4)))
    local far = sound(volume, called("Ø4 THRU C'BORE Ø8 3 DEEP", circle(15, 50, 2)))
    assert.same({ false, true }, { near.solid:contains({ 18, 20, 9 }), far.solid:contains({ 18, 20, 9 }) })
  end)

  it("gives a countersink", function()
    local cone = math.pi * 2 / 3 * (16 + 8 + 4)
    sound(
      24000 - cylinder(2, 8) - cone,
      called("Ø4 THRU ⌵ Ø8 X 90°", circle(15, 50, 2), circle(15, 50, 4))
    )
  end)

  it("is measured from the face that the hole is in", function()
    local strokes = join(
      office.polygon(0, 0, 60, 0, 60, 20, 30, 20, 30, 10, 0, 10),
      box(0, 30, 60, 70),
      line(30, 30, 30, 70),
      circle(15, 50, 2)
    )
    local function without_draft(advice)
      advice.draft = error
      kiku.habits().callouts.advise(advice)
    end
    local result = read(
      strokes,
      { dimensions = { WIDTH.dimensions[1], office.dimension("Ø4 深さ6", 13, 50, 17, 50, "diameter") } },
      { habits = { callouts = { advise = without_draft } }, views = { angle = "third" } }
    )
    sound(36000 - cylinder(2, 6), result)
  end)

  it("is measured from the floor of a notch, which no outline shows", function()
    local front = join(box(0, 0, 60, 20), office.path(0, 12, 25, 12, 25, 20))
    local top = join(box(0, 30, 60, 70), office.path(0, 55, 25, 55, 25, 30), circle(15, 42, 2))
    local dimensions = { WIDTH.dimensions[1], office.dimension("Ø4 ↧6", 13, 42, 17, 42, "diameter") }
    sound(48000 - 25 * 25 * 8 - cylinder(2, 6), read(join(front, top), { dimensions = dimensions }))
  end)

  it("belongs to the hole that its leader touches, not to the end of the shaft round it", function()
    local strokes = join(box(0, 0, 40, 30), circle(20, 60, 20), circle(20, 60, 2), circle(32, 60, 3))
    local result = read(strokes, {
      dimensions = { office.dimension("40", 0, 0, 40, 0) },
      notes = { office.note("Ø6 ↧10", 70, 80), office.note("Ø4 ↧20", -40, 80) },
      leaders = { { from = { 35, 60 }, to = { 69, 81 } }, { from = { 18, 60 }, to = { -41, 81 } } },
    })
    sound(cylinder(20, 30) - cylinder(3, 10) - cylinder(2, 20), result)
  end)

  it("may be a row of a hole table", function()
    local notes = { office.note("A1", 18, 53), office.note("B1", 43, 53) }
    for i, row in ipairs({ { "A1", "15", "20", "Ø 4", "5" }, { "B1", "40", "20", "Ø 4", "THRU" } }) do
      for k, cell in ipairs(row) do
        notes[#notes + 1] = office.note(cell, 100 + 12 * k, 60 - 8 * i)
      end
    end
    sound(
      24000 - cylinder(2, 15),
      read(plate(circle(15, 50, 2), circle(40, 50, 2)), { dimensions = WIDTH.dimensions, notes = notes })
    )
  end)

  it("is not misread for its tolerances or its thread", function()
    local parse = require("kiku.habits.hole_notes").parse
    assert.is_nil(parse("Ø6 H7 +0.012/-0"))
    assert.is_nil(parse("Ø 6,80 THRU M8x1.25 - 6H THRU"))
    assert.equal(14, parse("4x Ø4.2 ↧14 M5x0.8 - 6H ↧10").depth)
    assert.equal(10, parse("M4 10 Deep").depth)
    for _, words in ipairs({ "M4 座ぐり Ø8 深さ3", "M4 深座ぐり Ø8 深さ3" }) do
      assert.same({ diameter = 8, depth = 3 }, parse(words).bore)
    end
  end)
end)

describe("habits", function()
  local strokes = join(
    office.polygon(0, 0, 60, 0, 60, 4, 50, 4, 50, 10, 0, 10),
    box(0, 30, 60, 70),
    line(50, 30, 50, 70),
    circle(15, 50, 4)
  )

  it("can be replaced", function()
    local blind = function(advice)
      for _, hole in ipairs(advice:holes()) do
        advice:offer({
          shape = "plane",
          origin = { 0, 0, 7 },
          normal = { 0, 0, 1 },
          low = { 0, 0, 7 },
          high = { 60, 40, 7 },
        })
        advice:expect({ material = { { hole.centre[1] + 1, hole.centre[2] + 1, 6 } } })
      end
    end
    local result = read(strokes, WIDTH, {
      habits = {
        holes_go_through = false,
        shallow = { cost = 20, says = "holes are 3 deep", advise = blind },
      },
    })
    sound(21600 - cylinder(4, 3), result)
    assert.same(
      { habit = "shallow", text = "holes are 3 deep", count = 1 },
      result.assumptions[#result.assumptions]
    )
  end)

  it("can be read, and are checked", function()
    assert.matches("goes through", kiku.habits().holes_go_through.says)
    local drawing = office.drawing(strokes)
    helpers.raises("needs a function", kiku.reconstruct, drawing, { habits = { hole_go_through = 3 } })
    helpers.raises("must be from 0", kiku.reconstruct, drawing, { habits = { one_piece = -1 } })
    helpers.raises(
      "must be above zero",
      drawing.views,
      drawing,
      { habits = { mine = { read = function() return { scale = 0 } end } } }
    )
  end)

  it("send all the holes through that share their hidden lines", function()
    local hidden =
      office.styled(join(office.uprights(0, 10, 13, 17), line(0, 5, 60, 5)), { linetype = "hidden" })
    local stepped = office.plate(hidden, line(0, 60, 60, 60), circle(15, 38, 2), circle(15, 50, 2))
    assert.is_false(sound(21000 - 2 * cylinder(2, 10), read(stepped)).ambiguous)
    assert.is_true(
      read(stepped, {}, { habits = { holes_go_through = false, equal_holes = false } }).ambiguous
    )
  end)

  it("never pass a solid in two pieces as sure", function()
    local pair = kiku.solid({
      { "box", low = { 0, 0, 0 }, high = { 30, 30, 30 } },
      { "sphere", centre = { 12, 15, 15 }, radius = 5, hollow = true },
    })
    local result = kiku.reconstruct(pair:drawing())
    assert.same({ false, true }, { result.sure, result.ambiguous })
    assert.matches("2 pieces", result.doubts[1])
  end)
end)
