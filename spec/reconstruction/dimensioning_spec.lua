local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local function box(x, y, z) return { "box", low = { 0, 0, 0 }, high = { x, y, z } } end
local function hole(x, y, radius, depth)
  return { "cylinder", base = { x, y, 8 }, radius = radius, length = -(depth or 8), hollow = true }
end

-- A sheet of the solid, on which things are put by their coordinates in a view.
local function sheet_of(blocks)
  local drawing = assert(kiku.solid(blocks)):drawing()
  local sheet, corners = {}, {}
  for _, view in ipairs(drawing:views().list) do
    corners[view.name] = view.low
  end
  local function place(view, x, y) return { corners[view][1] + x, corners[view][2] + y } end

  function sheet.dimension(view, kind, words, from, to, direction)
    from, to = place(view, from[1], from[2]), place(view, to[1], to[2])
    drawing:annotate({
      dimensions = { { kind = kind, text = words, from = from, to = to, direction = direction } },
    })
    return sheet
  end
  function sheet.across(view, from, to, words)
    return sheet.dimension(view, "linear", words or ("%g"):format(to[1] - from[1]), from, to, { 1, 0 })
  end
  function sheet.up(view, from, to)
    return sheet.dimension(view, "linear", ("%g"):format(to[2] - from[2]), from, to, { 0, 1 })
  end
  function sheet.diameter(x, y, radius, words)
    return sheet.dimension("top", "diameter", words, { x - radius, y }, { x + radius, y })
  end
  function sheet.overall(x, y, z)
    return sheet
      .across("top", { 0, 0 }, { x, 0 })
      .up("top", { 0, 0 }, { 0, y })
      .up("front", { 0, 0 }, { 0, z })
  end
  function sheet.centre_line(view, from, to)
    from, to = place(view, from[1], from[2]), place(view, to[1], to[2])
    drawing:add({ shape = "line", linetype = "centre", from = from, to = to })
    return sheet
  end
  function sheet.callout(view, at, words)
    local tail = place(view, at[1] - 30, at[2] + 60)
    drawing:annotate({
      leaders = { { from = place(view, at[1], at[2]), to = tail } },
      notes = { { text = words, at = tail, height = 2.5 } },
    })
    return sheet
  end
  function sheet.note(words, x, y)
    drawing:annotate({ notes = { { text = words, at = place("top", x, y), height = 2 } } })
    return sheet
  end
  function sheet.result() return assert(kiku.reconstruct(drawing)) end
  function sheet.sizes() return assert(sheet.result():dimensioning()) end
  return sheet
end

local function texts(dimensions)
  local list = {}
  for i, dimension in ipairs(dimensions) do
    list[i] = dimension.text
  end
  return table.concat(list, " ")
end

local function lacks(sheet) return texts(sheet.sizes().missing) end

local function drilled()
  return sheet_of({ box(50, 30, 8), hole(14, 19, 4) })
    .overall(50, 30, 8)
    .diameter(14, 19, 4, "Ø8")
    .up("top", { 0, 0 }, { 14, 19 })
end

local function four_holes()
  local sheet = sheet_of({ box(50, 30, 8), hole(7, 6, 2), hole(43, 6, 2), hole(7, 24, 2), hole(43, 24, 2) })
  return sheet.overall(50, 30, 8).across("top", { 7, 6 }, { 43, 6 }).up("top", { 7, 6 }, { 7, 24 })
end

local function rounded(radius)
  local profile = {
    { shape = "line", from = { 0, 0 }, to = { 40, 0 } },
    { shape = "line", from = { 40, 0 }, to = { 40, 30 - radius } },
    { shape = "arc", centre = { 40 - radius, 30 - radius }, radius = radius, start = 0, sweep = math.pi / 2 },
    { shape = "line", from = { 40 - radius, 30 }, to = { 0, 30 } },
    { shape = "line", from = { 0, 30 }, to = { 0, 0 } },
  }
  return { "extrusion", length = 8, profile = profile }
end

local function bevelled()
  local outline = { { 0, 0 }, { 40, 0 }, { 40, 24 }, { 34, 30 }, { 0, 30 } }
  return sheet_of({ { "extrusion", length = 8, profile = outline } }).overall(40, 30, 8)
end

local PIN = {
  { "cylinder", base = { 10, 10, 0 }, radius = 10, length = 8 },
  { "cylinder", base = { 10, 10, 8 }, radius = 6, length = 12 },
  { "cone", base = { 10, 10, 20 }, radius = 6, far_radius = 4, length = 2 },
}

describe("the dimensioning of a sheet", function()
  it("finds the size that is not given, and the circuit of one too many", function()
    local sheet = drilled()
    local sizes = sheet.sizes()
    assert.same(
      { 1, {}, "14", "top" },
      { sizes.dof, sizes.redundant, sizes.missing[1].text, sizes.missing[1].view }
    )
    assert.matches("^the x of the hole", sizes.missing[1].gives)
    assert.equal("every size is given", tostring(sheet.across("front", { 0, 0 }, { 14, 8 }).sizes()))
    assert.same({}, sheet.across("top", { 14, 19 }, { 50, 30 }, "(36)").sizes().redundant)
    sizes = sheet.across("top", { 14, 19 }, { 50, 30 }).sizes()
    assert.same({ 0, 1, "50 14 36" }, { sizes.dof, #sizes.redundant, texts(sizes.redundant[1]) })
  end)

  it("agrees with a count of components and cycles, on random dimensions of a stair", function()
    local levels, outline = { 0, 7, 18, 26, 41 }, { { 41, 0 }, { 0, 0 } }
    for i = 1, 4 do
      outline[2 * i + 1], outline[2 * i + 2] = { levels[i], 5 * i }, { levels[i + 1], 5 * i }
    end
    for seed = 1, 8 do
      local random, sheet = helpers.random(seed), sheet_of({ { "extrusion", length = 8, profile = outline } })
      local set, components, cycles = { 1, 2, 3, 4, 5 }, 5, 0
      for _ = 1, random(6) do
        local a = random(4)
        local b = random(a + 1, 5)
        local joined, into = set[a], set[b]
        sheet.across("top", { levels[a], 0 }, { levels[b], 0 })
        components, cycles = components - (joined ~= into and 1 or 0), cycles + (joined == into and 1 or 0)
        for i = 1, 5 do
          set[i] = set[i] == joined and into or set[i]
        end
      end
      local sizes = sheet.sizes()
      assert.same({ components - 1 + 4 + 1, cycles }, { sizes.dof, #sizes.redundant }, seed)
    end
  end)

  it("takes a count for as many holes, and symmetry from centre lines", function()
    assert.equal("Ø4 Ø4 Ø4 7 6", lacks(four_holes().diameter(7, 6, 2, "Ø4")))
    assert.equal("Ø4 7 6", lacks(four_holes().diameter(7, 6, 2, "3x Ø4")))
    local sheet = four_holes().diameter(7, 6, 2, "4x Ø4")
    assert.equal("6", lacks(sheet.centre_line("top", { 25, -3 }, { 25, 33 })))
    assert.equal("", lacks(sheet.centre_line("top", { -3, 15 }, { 53, 15 })))
    assert.same({}, sheet.across("top", { 0, 0 }, { 7, 6 }).sizes().redundant)
    assert.equal("4x Ø4 Ø4", texts(sheet.diameter(43, 24, 2, "Ø4").sizes().redundant[1]))
  end)

  it("takes no symmetry from the centre marks or the axis of a hole", function()
    local sheet = sheet_of({ box(50, 30, 8), hole(25, 19, 4) }).overall(50, 30, 8).diameter(25, 19, 4, "Ø8")
    sheet.centre_line("top", { 25, 13 }, { 25, 25 }).centre_line("front", { 25, -2 }, { 25, 10 })
    assert.equal("25 19", lacks(sheet))
  end)

  it("repeats a pitch by its count", function()
    for words, span in pairs({ ["3x 10"] = 10, ["3x10=30"] = 30 }) do
      local sheet =
        sheet_of({ box(50, 30, 8), hole(8, 9, 2), hole(18, 9, 2), hole(28, 9, 2), hole(38, 9, 2) })
      sheet.overall(50, 30, 8).diameter(8, 9, 2, "Ø4 TYP").across("top", { 8, 9 }, { 8 + span, 9 }, words)
      assert.equal("8 9", lacks(sheet))
    end
  end)

  it("places holes on a bolt circle", function()
    local blocks = { { "cylinder", base = { 30, 30, 0 }, radius = 30, length = 8 } }
    for i = 1, 5 do
      blocks[i + 1] = hole(30 + 20 * math.cos(0.4 * math.pi * i), 30 + 20 * math.sin(0.4 * math.pi * i), 3)
    end
    local sheet = sheet_of(blocks).diameter(30, 30, 30, "Ø60").diameter(50, 30, 3, "5x Ø6")
    assert.is_true(sheet.sizes().dof > 5)
    assert.equal("8", lacks(sheet.diameter(30, 30, 20, "Ø40")))
  end)

  it("needs only the radius of a fillet, wherever its centre falls", function()
    local sheet =
      sheet_of({ rounded(6), { "box", low = { 0, 0, 8 }, high = { 34, 10, 12 } } }).overall(40, 30, 12)
    sheet
      .up("front", { 40, 0 }, { 40, 8 })
      .up("top", { 0, 0 }, { 0, 10 })
      .across("front", { 0, 12 }, { 34, 12 })
    assert.equal("R6", lacks(sheet))
    assert.equal(
      "every size is given",
      tostring(sheet.dimension("top", "radius", "R6", { 34, 24 }, { 37.6, 28.8 }).sizes())
    )
    assert.equal("30 R6 24", texts(sheet.up("top", { 40, 0 }, { 40, 24 }).sizes().redundant[1]))
  end)

  it("takes a bevel by its legs, by a leg and its angle, or by a note", function()
    assert.equal("45° 34", lacks(bevelled()))
    local sheet = bevelled().across("top", { 34, 30 }, { 40, 24 })
    assert.equal("", lacks(sheet.dimension("top", "angular", "135°", { 34, 30 }, { 40, 24 })))
    assert.equal(3, #sheet.up("top", { 40, 24 }, { 34, 30 }).sizes().redundant[1])
    assert.equal("", lacks(bevelled().across("top", { 34, 30 }, { 40, 24 }, "6x45°")))
    assert.equal("", lacks(bevelled().callout("top", { 37, 27 }, "C6")))
  end)

  it("reads the depths of a callout", function()
    local sheet =
      sheet_of({ box(50, 30, 8), hole(14, 19, 2), hole(14, 19, 4, 3), hole(36, 19, 2), hole(36, 19, 4, 3) })
    assert.equal(
      "14 36 19",
      lacks(sheet.overall(50, 30, 8).callout("top", { 14, 23 }, "2X Ø4 THRU ⌴ Ø8 ↧3"))
    )
  end)

  it("reads a hole table, and a note for all fillets", function()
    local sheet = sheet_of({ rounded(5), hole(9, 8, 2), hole(15, 11, 2) }).overall(40, 30, 8)
    sheet.note("A1", 11, 10).note("A2", 17, 13).note("ALL FILLETS R5", 0, 70)
    assert.equal("Ø4 Ø4 9 15 8 11", lacks(sheet))
    sheet.note("A1", 100, 90).note("Ø4 THRU", 120, 90).note("A2", 100, 82).note("Ø4 THRU", 120, 82)
    assert.equal("", lacks(sheet))
  end)

  it("takes a plate's thickness from its note", function()
    local strokes = kiku.solid({ box(50, 8, 30) }):drawing({ views = { "front" } }):strokes()
    local drawing =
      kiku.drawing.new(strokes):annotate({ notes = { { text = "t=8", at = { 0, -20 }, height = 2 } } })
    assert.equal("50 30", texts(assert(kiku.reconstruct(drawing)):dimensioning().missing))
  end)

  it("centres a slot on its own centre line", function()
    local slot = { "box", low = { 10, 18, 0 }, high = { 16, 30, 8 }, hollow = true }
    local sheet = sheet_of({ box(50, 30, 8), slot }).overall(50, 30, 8).up("top", { 0, 0 }, { 10, 18 })
    sheet.across("top", { 10, 30 }, { 16, 30 }).centre_line("top", { 13, 16 }, { 13, 33 })
    assert.equal("10", lacks(sheet))
    assert.equal("", lacks(sheet.across("top", { 0, 30 }, { 13, 33 })))
  end)

  it("asks no angle for a drill's point, and no height for a notch on an edge", function()
    local point =
      { "cone", base = { 14, 19, 4 }, radius = 3, length = -3 / math.tan(math.rad(59)), hollow = true }
    local sheet = sheet_of({ box(50, 30, 8), hole(14, 19, 3, 4), point, hole(35, 30, 5) }).overall(50, 30, 8)
    sheet.diameter(14, 19, 3, "Ø6").dimension("top", "radius", "R5", { 35, 30 }, { 35, 25 })
    assert.equal("14 35 19 4", lacks(sheet))
  end)

  it("finds nothing amiss once its own proposals are on the sheet", function()
    for count, blocks in pairs({
      [6] = PIN,
      [4] = { { "cylinder", base = { 8, 8, 0 }, radius = 8, length = 12 }, hole(8, 8, 4) },
      [7] = { rounded(9), hole(12, 11, 3) },
      [10] = { box(50, 30, 8), hole(14, 19, 4, 5), hole(30, 8, 2) },
    }) do
      local sheet = sheet_of(blocks)
      local sizes = sheet.sizes()
      assert.equal(count, sizes.dof)
      for _, made in ipairs(sizes.missing) do
        sheet.dimension(made.view, made.kind, made.text, made.from, made.to, made.direction)
      end
      assert.equal("every size is given", tostring(sheet.sizes()))
    end
  end)

  it("shows its findings in the report", function()
    local page = drilled().across("top", { 0, 30 }, { 50, 30 }, "50 <b>").result():html()
    assert.matches("Dimensions: 1 size is not given; 1 dimension too many", page, 1, true)
    assert.matches("add 14 in the top view", page, 1, true)
    assert.matches("50 &lt;b&gt; in the top view", page, 1, true)
  end)
end)
