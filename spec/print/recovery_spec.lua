-- The truth is the geometry that each sheet was printed from.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

local function length(line)
  return math.sqrt((line.to[1] - line.from[1]) ^ 2 + (line.to[2] - line.from[2]) ^ 2)
end

-- Lines of many lengths, from which the grain shows.
local function ruled(habit)
  local sheet = paper.sheet(habit)
  for i = 1, 30 do
    sheet:line(200, 5 * i, 220 + i ^ 2.1 / 50, 5 * i)
  end
  return sheet
end

local function figure(sheet)
  return sheet:read():remove(function(stroke) return (stroke.from or stroke.centre)[1] > 199 end)
end

for _, habit in ipairs({ "exact", "chords", "loose", "coarse" }) do
  describe("a sheet printed " .. habit, function()
    it("gives back its circles and arcs", function()
      local random = helpers.random(14)
      for _ = 1, 25 do
        local x, y, radius, sweep =
          80 + 20 * random(), 80 + 20 * random(), 2 + 40 * random(), random(2, 8) * 45
        local strokes = figure(ruled(habit):arc(x, y, radius, nil, 360 * random(), sweep)):strokes()
        assert.same({ 1, sweep == 360 and "circle" or "arc" }, { #strokes, strokes[1].shape })
        helpers.near(
          { x, y, radius },
          { strokes[1].centre[1], strokes[1].centre[2], strokes[1].radius },
          0.15
        )
      end
    end)

    it("keeps a polygon's sides", function()
      for _, sides in ipairs({ 6, 8, 12 }) do
        local sheet = ruled(habit)
        for i = 0, sides do
          local angle = 0.1 + 2 * math.pi * i / sides
          sheet:put(
            "%s %s",
            sheet:at(90 + 20 * math.cos(angle), 90 + 20 * math.sin(angle)),
            i == 0 and "m" or "l"
          )
        end
        assert.equal(sides, #paper.strokes(figure(sheet:put("S")), { shape = "line" }))
      end
    end)

    it("gives back whole hidden and centre lines", function()
      local sheet = ruled(habit):box(20, 20, 51.6, 60):line(20, 30, 51.6, 30, "hidden")
      local drawing = figure(sheet:line(35, 15, 35, 64, "centre"):arc(100, 100, 15, "hidden"))
      assert.equal(7, #drawing:strokes())
      assert.near(31.6, length(paper.strokes(drawing, { shape = "line", linetype = "hidden" })[1]), 0.1)
      assert.near(15, paper.strokes(drawing, { shape = "circle", linetype = "hidden" })[1].radius, 0.05)
      assert.equal(1, #paper.strokes(drawing, { linetype = "centre" }))
    end)

    it("is settled on its dimensions, and on round sizes", function()
      local plate = paper.plate(habit, 2)
      local drawing = paper.read(plate:content() .. "\n" .. ruled(habit):content())
      assert.same({ "25", "40", "6" }, paper.texts(drawing, "dimensions"))
      local edges, hidden =
        paper.strokes(drawing, { weight = 0.5 }), paper.strokes(drawing, { linetype = "hidden" })
      helpers.near(
        { 80, 50, 80, 50, 9 },
        { length(edges[1]), length(edges[2]), length(edges[3]), length(edges[4]), edges[5].radius }
      )
      helpers.near({ 12, 18 }, { length(hidden[1]), hidden[2].from[1] - hidden[1].from[1] })
      assert.near(30, edges[5].centre[1] - edges[1].from[1], 1e-9)
    end)

    it("has arcs that run into each other at one point", function()
      local x, y, turn = 40.013, 50.029, math.rad(31)
      local sheet = ruled(habit):arc(x, y, 4, nil, 31, 120)
      local strokes =
        figure(sheet:arc(x + 9 * math.cos(turn), y + 9 * math.sin(turn), 5, nil, 211, 115)):strokes()
      helpers.near(strokes[1].from, strokes[2].from, 1e-6)
    end)

    it("has fillets that are tangent to the last digit", function()
      local x, y = 30.021, 40.017
      local sheet = ruled(habit)
        :line(x, y, x + 37, y)
        :arc(x + 37, y + 3, 3, nil, -90, 90)
        :line(x + 40, y + 3, x + 40, y + 30)
      local strokes = figure(sheet:dimension(x, x + 40, y, y - 10, "40")):strokes()
      local base, fillet, side = strokes[1], strokes[2], strokes[3]
      helpers.near(
        { side.from[1] - 3, base.to[2] + 3, 3 },
        { fillet.centre[1], fillet.centre[2], fillet.radius }
      )
      helpers.near({ base.to, side.from }, { fillet.from, fillet.to })
    end)
  end)
end

describe("a print", function()
  it("gives back an ellipse, and a free curve as one", function()
    for shape, wobble in pairs({ ellipse = 0, curve = 2 }) do
      local sheet = ruled("chords")
      for i = 0, 60 do
        local t = i * math.pi / 40
        sheet:put(
          "%s %s",
          sheet:at(90 + 30 * math.cos(t), 90 + 14 * math.sin(t) + wobble * math.sin(3 * t)),
          i == 0 and "m" or "l"
        )
      end
      local strokes = figure(sheet:put("S")):strokes()
      assert.same({ 1, shape }, { #strokes, strokes[1].shape })
    end
  end)

  it("gives back a free curve whose dense chords are of uneven lengths", function()
    local sheet, t = paper.sheet():put("60 90 m"), 0
    for i = 1, 400 do
      t = t + (i % 7 == 0 and 0.012 or 0.003)
      sheet:put("%s l", sheet:at(60 + 10 * t, 90 + 4 * t ^ 3 - 3 * t ^ 2))
    end
    local strokes = sheet:put("S"):read():strokes()
    assert.same({ 1, "curve" }, { #strokes, strokes[1].shape })
  end)

  it("gives an arc the flat piece that was drawn apart from it", function()
    local sheet = ruled("coarse"):arc(90, 90, 11, nil, 0, 8):line(20, 20, 30, 20):arc(90, 90, 11, nil, 8, 150)
    local strokes = figure(sheet):strokes()
    assert.equal(2, #strokes)
    assert.near(math.rad(158), strokes[2].sweep, 0.02)
  end)

  it(
    "has one centre for arcs that are concentric, though they are dashed or run into slanted lines",
    function()
      local random = helpers.random(8)
      for _ = 1, 20 do
        local x, y = 60 + random(), 90 + random()
        local sheet = ruled("loose"):arc(x, y, 11, nil, 193, 154):arc(x, y + 0.11, 14, "hidden", 190, 160)
        sheet:arc(x + 60, y, 3):arc(x + 60, y, 6.5, nil, -80, 160)
        for side = -1, 1, 2 do
          local u, v = x + 60 + 6.5 * math.cos(math.rad(80)), y + side * 6.5 * math.sin(math.rad(80))
          sheet:line(u, v, u - 20, v + side * 20 * math.tan(math.rad(10)))
        end
        local strokes = figure(sheet):strokes()
        helpers.near({ strokes[1].centre, strokes[3].centre }, { strokes[2].centre, strokes[4].centre }, 1e-9)
      end
    end
  )

  it("keeps a short line whole, though it is nearly tangent to the arc before it", function()
    local x, y = 90 + 30 * math.cos(0.06), 90 + 30 * math.sin(0.06)
    local sheet = ruled("coarse"):arc(90, 90, 30, nil, math.deg(0.06), 60):line(20, 20, 30, 20)
    local strokes = figure(sheet:line(x + 0.02, y - 6, x, y)):strokes()
    assert.near(6, length(strokes[3]), 0.5)
  end)

  it("shows its grain though it has few lines", function()
    local drawing =
      paper.sheet("coarse"):box(20, 20, 50, 67):box(70, 20, 83, 67):dimension(20, 50, 20, 10, "30"):read()
    helpers.near({ 30, 13, 47 }, drawing:views().size, 1e-9)
  end)

  it("does not take the teeth of a comb for dashes", function()
    local sheet = paper.sheet()
    for i = 0, 5 do
      sheet:line(20 + 4 * i, 50, 23 + 4 * i, 50)
    end
    for i = 0, 5 do
      sheet:line(20 + 4 * i, 50, 20 + 4 * i, 30):line(23 + 4 * i, 50, 23 + 4 * i, 30)
    end
    assert.equal(18, #paper.strokes(sheet:read(), { linetype = "visible" }))
  end)

  it("does not take a long line with one gap for dashed", function()
    local sheet = paper.plate("loose", 2):line(150, 20, 170, 40, "thin"):line(171, 41, 190, 60, "thin")
    assert.equal(1, #paper.strokes(sheet:read(), { linetype = "centre" }))
  end)

  it("takes a line too short for a gap for hidden, if it has that pen", function()
    local sheet = paper.plate("loose", 3):line(60, 40.041, 60, 42.5, "hidden")
    assert.equal(3, #paper.strokes(sheet:read(), { linetype = "hidden" }))
  end)

  it(
    "takes even dashes that end in the open for an axis",
    function()
      assert.equal("centre", paper.sheet("loose"):line(10, 10, 41, 10, "hidden"):read():strokes()[1].linetype)
    end
  )
end)

describe("the dimensions of a print", function()
  local function measured(sheet)
    local found = {}
    for _, dimension in ipairs(sheet:read():annotation().dimensions) do
      local way, span =
        dimension.direction, { dimension.to[1] - dimension.from[1], dimension.to[2] - dimension.from[2] }
      found[dimension.text] = ("%s %.4g"):format(
        dimension.kind,
        math.abs(way[1] * span[1] + way[2] * span[2])
      )
    end
    return found
  end
  local function part() return paper.sheet():box(20, 20, 80, 60) end

  it("may have filled, open or hollow arrowheads", function()
    for _, form in ipairs({ "%s m %s l %s l f", "%s m %s l %s l S", "%s m %s l %s l s" }) do
      local sheet = part()
      sheet.arrow_form = form
      sheet:dimension(20, 80, 60, 70, "60"):dimension(20, 25, 20, 10, "5")
      assert.same({ ["60"] = "linear 60", ["5"] = "linear 5" }, measured(sheet))
    end
  end)

  it("may have ticks, or dots within a chain", function()
    for _, form in ipairs({
      "0.18 w -1 -1 m 1 1 l S",
      ".5 0 m .35 .35 l 0 .5 l -.35 .35 l -.5 0 l -.35 -.35 l 0 -.5 l .35 -.35 l f",
    }) do
      local sheet = part():line(20, 70, 80, 70, "thin"):text(32, 71, "25"):text(62, 71, "35")
      for _, x in ipairs({ 20, 45, 80 }) do
        sheet:line(x, 61, x, 72, "thin"):put("q 1 0 0 1 %d 70 cm %s Q", x, form)
      end
      assert.same({ ["25"] = "linear 25", ["35"] = "linear 35" }, measured(sheet))
    end
  end)

  it("may have their number in a break of the line", function()
    local sheet = part():line(20, 70, 46, 70, "thin"):line(54, 70, 80, 70, "thin"):text(50, 68.6, "60")
    assert.same({ ["60"] = "linear 60" }, measured(sheet:arrow(20, 70, 1, 0):arrow(80, 70, -1, 0)))
  end)

  it("go to the number that fits the scale, where two are near", function()
    local sheet = part():dimension(20, 60, 20, 10, "20", true):dimension(20, 80, 60, 70)
    assert.same(
      { ["20"] = "linear 40", ["30"] = "linear 60" },
      measured(sheet:text(50, 71, "17"):text(68, 71, "30"))
    )
  end)

  it("leave an edge that they touch as it is", function()
    local sheet =
      paper.sheet():line(20, 20, 20, 51):line(20, 60, 20, 51):line(20, 60, 50, 60):line(20, 20, 50, 20)
    sheet
      :line(50, 60, 50, 20)
      :line(20, 50, 50, 50, "thin")
      :arrow(20, 50, 1, 0)
      :arrow(50, 50, -1, 0)
      :text(35, 51, "30")
    local drawing = sheet:box(20, 80, 50, 90):read()
    assert.equal(8, #drawing:views():strokes("front") + #drawing:views():strokes("top"))
  end)

  it("may be radii and diameters", function()
    local sheet =
      part():arc(40, 40, 10):line(34, 32, 46, 48, "thin"):arrow(34, 32, 0.6, 0.8):arrow(46, 48, -0.6, -0.8)
    sheet:line(46, 48, 58, 64, "thin"):line(58, 64, 70, 64, "thin"):text(65, 65, "Ø20")
    sheet
      :arc(120, 40, 8, nil, 0, 90)
      :line(124.8, 46.4, 135, 60, "thin")
      :arrow(124.8, 46.4, 0.6, 0.8)
      :text(139, 60, "R8")
    assert.same({ ["Ø20"] = "diameter 20", R8 = "radius 8" }, measured(sheet))
  end)

  it("may be ordinates from a zero", function()
    local sheet = part()
    for _, height in ipairs({ 0, 15, 40 }) do
      sheet:line(81, 20 + height, 90, 20 + height, "thin"):text(94, 18.6 + height, tostring(height))
    end
    assert.same({ ["15"] = "linear 15", ["40"] = "linear 40" }, measured(sheet))
  end)

  it("are ordinates still, where their lines jog and have arrows that face each other", function()
    local sheet = part():line(81, 40, 100, 40, "thin"):text(104, 38.6, "0"):line(98, 26, 98, 61, "thin")
    for i, height in ipairs({ 2, 4, 6, -2, -4 }) do
      local y, way = 40 + 3.5 * height, i < 4 and -1 or 1
      sheet:line(81, 40 + height, 88, 40 + height, "thin"):line(88, 40 + height, 94, y, "thin")
      sheet
        :line(94, y, 99, y, "thin")
        :arrow(98, y, 0, way)
        :text(i < 4 and 100.5 or 103, y - 1.4, math.abs(height) .. (i < 4 and "" or ".0"))
    end
    sheet
      :dimension(20, 34, 20, 10, "2.00")
      :dimension(40, 54, 20, 10, "2.00")
      :dimension(60, 74, 20, 10, "2.00")
    local found = measured(sheet)
    assert.same({ "linear 2", "linear 4", "linear 4" }, { found["2"], found["4"], found["4.0"] })
  end)

  it("may be two limits, between which the lines may be anywhere", function()
    local sheet = paper.plate("exact", 2, { "39.8", "25", "6" }):text(90, 158.5, "40.1")
    assert.equal("linear 80", measured(sheet)["39.8/40.1"])
    assert.same({}, kiku.reconstruct(sheet:read()).faults)
  end)

  it("may be angles, whose points are on their legs", function()
    local c, s = math.cos(math.pi / 6), math.sin(math.pi / 6)
    local sheet = paper.sheet():line(20, 20, 60, 20):line(20, 20, 20 + 40 * c, 20 + 40 * s)
    sheet:line(61, 20, 82, 20, "thin"):line(20 + 41 * c, 20 + 41 * s, 20 + 62 * c, 20 + 62 * s, "thin")
    sheet:arc(20, 20, 60, "thin", 0, 30):arrow(80, 20, 0, 1):arrow(20 + 60 * c, 20 + 60 * s, s, -c)
    local angles = sheet:text(84, 36, "30°"):read():annotation().dimensions
    assert.same({ 1, "angular" }, { #angles, angles[1].kind })
    helpers.near({ { 61, 20 }, { 20 + 41 * c, 20 + 41 * s } }, { angles[1].from, angles[1].to }, 0.01)
  end)

  it("may be in fractions of an inch", function()
    local sheet = paper.sheet("chords"):box(20, 20, 58.1, 29.525):dimension(20, 58.1, 30, 40, "1 1/2")
    local edges =
      sheet:dimension(20, 29.525, 20, 10, "3/8", true):put(ruled("chords"):content()):read():strokes()
    helpers.near({ 38.1, 9.525 }, { length(edges[1]), length(edges[2]) })
  end)

  it("may be fractions of an inch that were rounded to decimals", function()
    local sheet = paper.sheet("coarse"):box(20, 20, 70.8, 29.525):dimension(20, 70.8, 30, 40, "2.00")
    local edges = sheet:dimension(20, 29.525, 20, 10, ".38", true):read():strokes()
    assert.near(9.525, length(edges[2]), 1e-9)
  end)

  it("give a short arc its radius, which its chords tell badly", function()
    local sheet = paper.plate("loose", 2):arc(200, 100, 20, nil, 41, 22):arc(200, 150, 20.4)
    sheet:line(212, 116, 230, 140, "thin"):arrow(212, 116, 0.6, 0.8):text(236, 140, "R10")
    local drawing = sheet:read()
    assert.near(20, paper.strokes(drawing, { shape = "arc", weight = 0.5 })[1].radius, 1e-9)
    assert.same(
      { ["40"] = "linear 80", ["25"] = "linear 50", ["6"] = "linear 12", R10 = "radius 20" },
      measured(sheet)
    )
  end)

  it("are level though their arrowheads aim badly and have no room between them", function()
    local sheet = paper.plate("coarse", 2):box(200, 100, 230, 105)
    for _, tip in ipairs({ { 100, -1 }, { 105, 1 } }) do
      sheet
        :line(tip[2] > 0 and 182 or 174, tip[1], 168, tip[1], "thin")
        :line(170, tip[1], 170, tip[1] + 2.9 * tip[2], "thin")
      sheet:arrow(170, tip[1], 0.02 * tip[2], tip[2])
    end
    sheet:line(170, 100, 170, 105, "thin"):text(169, 102.5, "2.5", true)
    for _, dimension in ipairs(sheet:read():annotation().dimensions) do
      assert.equal(0, dimension.direction[1] * dimension.direction[2])
    end
    assert.equal("linear 5", measured(sheet)["2.5"])
  end)

  it("leave a callout as a leader to one note, and a cutting plane's arrow alone", function()
    local sheet = part():arc(40, 40, 5):line(43, 44, 61, 68, "thin"):line(61, 68, 90, 68, "thin")
    sheet:arrow(43, 44, 0.6, 0.8):text(76, 74, "M6 x 1"):text(76, 69, "8 DEEP")
    local drawing = sheet:line(100, 20, 110, 20):arrow(110, 20, -1, 0):text(98, 21, "A"):read()
    assert.same({ "A", "M6 x 1 8 DEEP" }, paper.texts(drawing))
    local leaders = drawing:annotation().leaders
    assert.equal(1, #leaders)
    helpers.near({ 43, 44 }, leaders[1].from, 1e-3)
  end)
end)
