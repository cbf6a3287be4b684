local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

local box, circle, join, line = sheets.box, sheets.circle, sheets.join, sheets.line
local mapped, moved, summary, third_angle = sheets.mapped, sheets.moved, sheets.summary, sheets.third_angle
local NAMES = { "front", "top", "side" }
local part = sheets.bracket()
local plain = third_angle(part)

local function views_of(strokes, options) return assert(kiku.drawing.new(strokes):views(options)) end

local function with_entities(strokes, entities)
  return assert(kiku.drawing.parse(sheets.file(sheets.entities(strokes) .. entities)))
end

local function assert_shows(expected, views, scale)
  for _, name in ipairs(NAMES) do
    assert.same(summary(expected[name] or {}), summary(views:strokes(name), scale), name)
  end
end

local function changed(view, strokes)
  local copy = { front = part.front, top = part.top, side = part.side }
  copy[view] = strokes
  return copy
end

local function warns(views, fragment) assert.matches(fragment, table.concat(views.warnings, "\n")) end

describe("the layout of views", function()
  it("is read in third angle", function()
    local views = views_of(moved(plain, -33.3, 1000.7))
    assert_shows(part, views)
    assert.same({ { 100, 60, 40 }, {} }, { views.size, views.warnings })
    assert.same({ front = "-y", top = "+z", side = "+x" }, views.seen_from)
    assert.equal("kiku.Views: front, top, side in third angle, 100 x 60 x 40", tostring(views))
    assert.same(summary(moved(part.side, 96.7, 1000.7)), summary(views:strokes("side", { sheet = true })))
    assert.matches(">top</text>", views:svg())
  end)

  for name, case in pairs({
    ["first angle"] = { "first", -80, "left", function(y, z) return 190 - y, z end },
    ["first angle, the side to the left"] = { "first", -80, "side", function(y, z) return y - 90, z end },
    ["third angle, the side to the left"] = { "third", 70, "left", function(y, z) return -30 - y, z end },
    ["third angle, the side beside the plan"] = {
      "third",
      70,
      "side",
      function(y, z) return 170 - z, 70 + y end,
    },
  }) do
    it("is read in " .. name, function()
      local angle, rise, side, map = case[1], case[2], part[case[3]], case[4]
      local strokes = join(part.front, moved(part.top, 0, rise), mapped(side, map))
      local views = views_of(strokes)
      if name:find("beside") then views = views:alternatives()[1] end -- it looks like first angle
      assert.same({ angle, case[3] == "left" and "-x" or "+x" }, { views.angle, views.seen_from.side })
      assert_shows(changed("side", side), views)
      local named = views_of(strokes, { front = { 5, 5 }, top = { 5, rise + 5 }, side = { map(5, 5) } })
      assert_shows(changed("side", side), named)
    end)
  end

  it("may have two views only", function()
    assert_shows(changed("side", nil), views_of(third_angle(changed("side", nil))))
    assert_shows(changed("top", nil), views_of(third_angle(changed("top", nil))))
    assert_shows(changed("front", nil), views_of(third_angle(changed("front", nil))))
  end)

  it("is in first angle against custom, where a dimensioned sheet shows a counterbore so", function()
    local function steps(x, y, turn)
      local function at(out, up) return turn and x + up or x + out, turn and y + out or y + up end
      local lines = {}
      for _, l in ipairs({
        { -3, 2, -3, 6 },
        { 3, 2, 3, 6 },
        { -6, 6, 6, 6 },
        { -6, 6, -6, 8 },
        { 6, 6, 6, 8 },
      }) do
        local x0, y0 = at(l[1], l[2])
        local x1, y1 = at(l[3], l[4])
        lines[#lines + 1] = sheets.line(x0, y0, x1, y1, "hidden")
      end
      return lines
    end
    local strokes = sheets.join(
      sheets.box(0, 0, 40, 30),
      { sheets.circle(15, 12, 3), sheets.circle(15, 12, 6) },
      sheets.box(0, 50, 40, 60),
      steps(15, 50),
      sheets.box(60, 0, 70, 30),
      steps(60, 12, true)
    )
    local drawing = kiku.drawing.new(strokes)
    assert.equal("third", drawing:views().angle)
    drawing:annotate({ dimensions = { { text = "40", from = { 0, 0 }, to = { 40, 0 } } } })
    assert.equal("first", drawing:views().angle)
  end)

  it("offers the other angle where the lines allow it, and obeys an option or a note", function()
    local pair = join(box(0, 0, 50, 20), box(70, 0, 100, 20))
    local views = views_of(pair)
    local other = views:alternatives()[1]
    assert.same({ "third", 0, "first" }, { views.angle, views.doubt, other.angle })
    assert.is_true(other.doubt > 0)
    assert.same({}, views_of(pair, { angle = "first" }):alternatives())
    assert.equal("first", views_of(pair, { angle = "first" }).angle)
    assert.equal("first", with_entities(pair, "0=TEXT 20=-90 40=3 1='FIRST_ANGLE"):views().angle)
  end)

  it("tells the angle of two views by what is hidden", function()
    local shaft = join(box(0, 0, 30, 20), sheets.polygon(30, 5, 50, 5, 50, 15, 30, 15), circle(80, 10, 10))
    assert.equal("third", views_of(join(shaft, circle(80, 10, 5))).angle)
    assert.equal("first", views_of(join(shaft, circle(80, 10, 5, "hidden"))).angle)
  end)

  it("aligns views that are out of line", function()
    local views = views_of(join(part.front, moved(part.top, 7, 70), moved(part.side, 130, -3)))
    assert_shows(part, views)
    warns(views, "not in line")
  end)

  it("takes views from boxes anywhere on the sheet", function()
    local strokes = join(part.front, moved(part.top, 300, 200), line(50, 5, 350, 230))
    local views =
      views_of(strokes, { front = { { -1, -1 }, { 101, 41 } }, top = { { 290, 190 }, { 410, 270 } } })
    assert_shows(changed("side", nil), views)
  end)

  it("holds at any scale", function()
    for _, scale in ipairs({ 1e-6, 1 / 25.4, 1e7 }) do
      assert_shows(
        part,
        views_of(mapped(plain, function(x, y) return x * scale, y * scale end, scale)),
        scale
      )
    end
  end)

  it("is not found in one view, or in figures that do not match", function()
    local plate = join(box(0, 0, 90, 60), circle(15, 15, 5), circle(75, 15, 5), circle(15, 45, 5))
    for _, strokes in ipairs({
      {},
      part.front,
      plate,
      join(box(0, 0, 50, 20), box(0, 40, 33, 50), box(70, 0, 99, 31)),
    }) do
      assert.matches("no matching views", (helpers.fails("no_views", kiku.drawing.new(strokes):views())))
    end
  end)

  it("checks its options", function()
    local drawing = kiku.drawing.new(plain)
    helpers.raises("'angle'", drawing.views, drawing, { angle = "second" })
    helpers.raises("at least two", drawing.views, drawing, { front = { 0, 0 } })
    helpers.raises("'lost'", drawing.views, drawing, { layers = { lost = "ignore" } })
    helpers.fails("no_views", drawing:views({ front = { 5, 5 }, top = { 900, 900 } }))
  end)
end)

describe("an office sheet", function()
  it("loses its frame, its title block and a pictorial view", function()
    local frame = join(box(-40, -70, 260, 170), box(100, -65, 170, -30), box(180, -65, 250, -30))
    local cube = sheets.polygon(170, 80, 196, 95, 196, 125, 170, 140, 144, 125, 144, 95)
    local views = with_entities(
      join(plain, frame, cube),
      "0=TEXT 10=110 20=-50 40=4 1=Bracket 0=TEXT 10=190 20=-50 40=4 1=Steel"
    ):views()
    assert_shows(part, views)
    assert.same({}, views.warnings)
    assert.same({ "frame", "pictorial" }, { views.set_aside[1].kind, views.set_aside[2].kind })
  end)

  local extensions = join(line(0, 0, 0, -17), line(100, -1, 100, -17))
  it("loses dimensions that were exploded", function()
    local solid = "0=SOLID 10=0 20=-15 11=3 21=-14.5 12=3 22=-15.5 13=3 23=-15.5 "
      .. "0=SOLID 10=100 20=-15 11=97 21=-14.5 12=97 22=-15.5"
    assert_shows(part, with_entities(join(plain, extensions, line(3, -15, 97, -15)), solid):views())
    local open =
      join(line(0, -15, 3, -14), line(0, -15, 3, -16), line(100, -15, 97, -14), line(100, -15, 97, -16))
    assert_shows(part, views_of(join(plain, extensions, open, line(0, -15, 100, -15))))
    local ticks = join(line(-1, -16, 1, -14), line(99, -16, 101, -14), line(0, -15, 100, -15))
    assert_shows(
      part,
      with_entities(join(plain, extensions, ticks), "0=TEXT 10=47 20=-14 40=3 1=100"):views()
    )
  end)

  it("loses a leader inside a view", function()
    local leader = join(line(74.8, 101.4, 86.8, 117.4), line(86.8, 117.4, 95, 117.4))
    local head = sheets.polygon(74.8, 101.4, 77, 103.5, 76.2, 104.1)
    assert_shows(part, views_of(join(plain, leader, head)))
  end)

  it("loses unbroken axes and projection lines", function()
    local axes = views_of(join(plain, line(59, 95, 81, 95), line(70, -3, 70, 13)))
    assert_shows(part, axes)
    local ties = join(line(0, 0, 0, 130), line(100, 0, 100, 130), line(0, 0, 190, 0), line(0, 40, 175, 40))
    assert_shows(part, views_of(join(plain, ties)))
  end)

  it(
    "loses construction lines that run far past the sheet",
    function() assert_shows(part, views_of(join(plain, line(-1e5, 0, 1e5, 0), line(30, -1e4, 30, 1e4)))) end
  )

  it("sorts layers by name, unless told otherwise", function()
    local stray = line(30, 80, 40, 90)
    stray.layer = "Dimensions"
    assert_shows(part, views_of(join(plain, stray)))
    local views = views_of(join(plain, stray), { layers = { Dimensions = "hidden" } })
    assert_shows(changed("top", join(part.top, line(30, 10, 40, 20, "hidden"))), views)
    local framed = moved(plain, 0, 0)
    for _, stroke in ipairs(framed) do
      stroke.layer = "frame"
    end
    assert_shows(part, views_of(framed))
  end)

  it("leaves a threaded hole plain", function()
    local arc = { shape = "arc", centre = { 70, 25 }, radius = 9.5, start = 0.1, sweep = 1.5 * math.pi }
    local function thread(x)
      return join(
        line(x - 9.5, 3, x - 9.5, 10, "hidden"),
        line(x + 9.5, 3, x + 9.5, 10, "hidden"),
        line(x - 9.5, 3, x + 9.5, 3, "hidden")
      )
    end
    local views = views_of(third_angle({
      top = join(part.top, arc),
      front = join(part.front, thread(70)),
      side = join(part.side, thread(25)),
    }))
    assert_shows(part, views)
    warns(views, "1 screw thread")
  end)

  it("knows a section by its hatching or its caption", function()
    local cut =
      join(box(0, 0, 17, 10), box(33, 0, 60, 10), sheets.polygon(0, 0, 60, 0, 60, 10, 45, 10, 45, 40, 0, 40))
    local strokes = third_angle(changed("side", cut))
    local hatch, stripes = "0=HATCH 92=2 10=130 20=0 10=147 20=0 10=147 20=10 10=130 20=10", {}
    for x = 131, 136 do
      stripes[#stripes + 1] = line(x, 0, x + 10, 10)
    end
    for _, drawing in ipairs({
      with_entities(strokes, hatch),
      with_entities(join(strokes, stripes), ""),
      with_entities(strokes, "0=TEXT 10=150 20=-8 40=3 1='SECTION_A-A"),
    }) do
      local side = drawing:views().list[3]
      assert.same({ "side", "full", false }, { side.name, side.section.kind, side.hidden })
    end
  end)
end)

describe("the strokes of a view", function()
  local function extra_in_plan(strokes)
    local found = {}
    for _, stroke in ipairs(views_of(join(plain, strokes)):strokes("top")) do
      local at = stroke.from or stroke.centre
      if at[1] > 21 and at[1] < 60 then found[#found + 1] = stroke end
    end
    return found
  end

  local function sampled(count, curve)
    local lines = {}
    for i = 1, count do
      local x0, y0 = curve((i - 1) / count)
      lines[i] = line(x0, y0, curve(i / count))
    end
    return lines
  end

  it("are merged, with the hidden ones cut away under the visible", function()
    local parts = join(line(30, 80, 36, 86), line(40, 90, 34, 84), line(35, 85, 50, 100, "hidden"))
    assert.same(
      summary({ line(30, 10, 40, 20), line(40, 20, 50, 30, "hidden") }),
      summary(extra_in_plan(parts))
    )
    local function arc(start, sweep)
      return { shape = "arc", centre = { 40, 100 }, radius = 5, start = start, sweep = sweep }
    end
    assert.same(
      summary({ circle(40, 30, 5) }),
      summary(extra_in_plan({ arc(1, 4), arc(4.5, 3), circle(40, 100, 5, "hidden") }))
    )
    local both = extra_in_plan({ arc(1, 4), circle(40, 100, 5, "hidden") })
    local rest = both[1].linetype == "hidden" and both[1] or both[2]
    helpers.near({ 5, 2 * math.pi - 4 }, { rest.start, rest.sweep })
  end)

  it("become the circle, ellipse or curve that short lines sample", function()
    local turn = 2 * math.pi
    local ring = extra_in_plan(
      sampled(36, function(t) return 40 + 9 * math.cos(turn * t), 100 + 9 * math.sin(turn * t) end)
    )
    assert.same(summary({ circle(40, 30, 9) }), summary(ring))
    local oval = extra_in_plan(
      sampled(24, function(t) return 40 + 4 * math.cos(turn * t), 100 + 10 * math.sin(turn * t) end)
    )
    helpers.near({ 1, { 40, 30 }, 0.4, turn }, { #oval, oval[1].centre, oval[1].ratio, oval[1].sweep })
    local wave = extra_in_plan(sampled(24, function(t) return 25 + 30 * t, 100 + 3 * math.sin(turn * t) end))
    assert.same({ 1, "curve" }, { #wave, wave[1].shape })
    for _, p in ipairs(wave[1].points) do
      helpers.near(30 + 3 * math.sin(turn * (p[1] - 25) / 30), p[2], 0.005)
    end
  end)

  it("stay a polygon whose corners are edges in another view", function()
    local function corner(t) return 40 + 9 * math.cos(2 * math.pi * t), 100 + 9 * math.sin(2 * math.pi * t) end
    local edges = {}
    for i = 0, 12 do
      edges[i + 1] = line(corner(i / 24), 0, (corner(i / 24)), 10, "hidden")
    end
    assert.equal(24, #extra_in_plan(join(sampled(24, corner), edges)))
  end)

  it("agree to the last bit after rounding", function()
    local views = views_of(
      mapped(
        plain,
        function(x, y) return math.floor(x * 1e4 / 3 + 0.7) / 1e4, math.floor(y * 1e4 / 3 + 0.2) / 1e4 end,
        1 / 3
      )
    )
    local sides = {}
    for _, stroke in ipairs(views:strokes("front")) do
      sides[stroke.from[1]] = true
    end
    for _, s in ipairs(views:strokes("top")) do
      assert.is_true(
        s.radius and sides[s.centre[1] - s.radius] and sides[s.centre[1] + s.radius] or sides[s.from[1]]
      )
    end
  end)

  it("close a small disagreement, but keep close features that both views have", function()
    local function with_offset(x)
      return mapped(part.front, function(u, v) return (u == 62 or u == 78) and u + x or u, v end)
    end
    local views = views_of(third_angle(changed("front", with_offset(0.1))))
    assert_shows(part, views)
    warns(views, "differed slightly")
    local exact = views_of(third_angle(changed("front", with_offset(0.1))), { disagreement = 0 })
    assert_shows(changed("front", with_offset(0.1)), exact)
    local grooved = changed("front", join(part.front, line(40, 0, 40, 10), line(40.1, 0, 40.1, 10)))
    grooved.top = join(part.top, line(40, 0, 40, 60), line(40.1, 0, 40.1, 60))
    assert_shows(grooved, views_of(third_angle(grooved)))
  end)

  it("straighten a corner that slipped, and a sheet that was traced", function()
    local slipped = mapped(part.front, function(x, z) return x == 100 and z == 10 and 100.1 or x, z end)
    assert_shows(part, views_of(third_angle(changed("front", slipped))))
    local random = helpers.random(3)
    local traced = views_of(mapped(plain, function(x, y) return x + 0.03 * random(), y + 0.03 * random() end))
    for _, name in ipairs(NAMES) do
      assert.same(summary(part[name], 1000), summary(traced:strokes(name), 1000))
      for _, s in ipairs(traced:strokes(name)) do
        assert.is_true(s.shape == "circle" or s.from[1] == s.to[1] or s.from[2] == s.to[2])
      end
    end
  end)

  it("move a circle to lines that another circle agrees with", function()
    local views = views_of(third_angle(changed("top", join(part.top, circle(70.1, 48, 8)))))
    assert_shows(changed("top", join(part.top, circle(70, 48, 8))), views)
  end)
end)

describe("a damaged drawing", function()
  it("keeps its alignment and all its strokes", function()
    local random = helpers.random(11)
    for _ = 1, 80 do
      local damaged = {}
      for _, name in ipairs(NAMES) do
        damaged[name] = join(part[name])
      end
      for _ = 1, 3 do
        local strokes = damaged[NAMES[random(3)]]
        table.remove(strokes, random(#strokes))
      end
      local strokes = damaged[NAMES[random(3)]]
      strokes[#strokes + 1] =
        line(1 + 10 * random(), 11 + 9 * random(), 12 + 55 * random(), 25 + 9 * random())
      local views = views_of(third_angle(damaged))
      assert.same({ "third", "+x" }, { views.angle, views.seen_from.side })
      assert_shows(damaged, views)
    end
  end)

  it("keeps a stray line that ties two views together", function()
    local views = views_of(join(plain, line(100, 10, 130, 40)))
    assert.same(
      { #part.top, #part.front + #part.side + 1 },
      { #views:strokes("top"), #views:strokes("front") + #views:strokes("side") }
    )
  end)
end)
