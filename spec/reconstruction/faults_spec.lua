local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")

local function reconstruct(strokes, options)
  return assert(kiku.reconstruct(kiku.drawing.new(strokes), options))
end

local function names(faults)
  local list = {}
  for i, fault in ipairs(faults) do
    list[i] = fault.kind .. " " .. fault.view
  end
  return list
end

local STRICT = { hidden_lines_optional = false }

describe("the faults of a drawing", function()
  local strokes, volume
  before_each(function()
    strokes, volume = parts.drilled_block()
  end)

  it("are none where it is right, and its hole is a hole", function()
    local result = reconstruct(strokes)
    assert.near(volume, result.solid:volume(), 1e-6)
    assert.same({}, result.faults)
    assert.is_false(result.ambiguous)
    assert.equal(1, #result.primitives)
    assert.equal("cylinder", result.primitives[1].kind)
    assert.is_true(result.primitives[1].hollow)
  end)

  it("include a missing circle, at its place on the sheet", function()
    table.remove(strokes)
    local result = reconstruct(strokes)
    assert.near(volume, result.solid:volume(), 1e-6)
    assert.same({ "missing top" }, names(result.faults))
    local circle = result.faults[1].stroke
    assert.equal("circle", circle.shape)
    helpers.near({ 15, 52, 5 }, { circle.centre[1], circle.centre[2], circle.radius }, 1e-6)
  end)

  it("include a face that is missing from both views that show it edge-on", function()
    table.remove(strokes, 9)
    table.remove(strokes, 1)
    local result = reconstruct(strokes)
    assert.near(volume, result.solid:volume(), 1e-6)
    assert.same({ "missing front", "missing side" }, names(result.faults))
  end)

  it("give a mistyped line the type that it should have", function()
    strokes[13].linetype = "visible"
    local faults = reconstruct(strokes).faults
    assert.same({ "linetype front" }, names(faults))
    assert.equal("hidden", faults[1].stroke.linetype)
    assert.near(10, faults[1].stroke.from[1], 1e-9)
    assert.matches("front view", tostring(faults[1]))
  end)

  it("include an extra line, even from corner to corner", function()
    parts.lines(strokes, { 60, 0, 90, 20 })
    local result = reconstruct(strokes)
    assert.near(volume, result.solid:volume(), 1e-6)
    assert.same({ "extra side" }, names(result.faults))
  end)

  it("include a slanted line that alone showed its face", function()
    local chamfered = kiku.solid({
      {
        "box",
        low = { 0, 0, 0 },
        high = { 40, 30, 20 },
        trim = { { point = { 30, 0, 20 }, normal = { 3, 0, 5 } } },
      },
    })
    local drawing = chamfered:drawing():remove(
      function(line)
        return math.abs(line.from[1] - line.to[1]) > 1e-6 and math.abs(line.from[2] - line.to[2]) > 1e-6
      end
    )
    local result = assert(kiku.reconstruct(drawing))
    assert.near(24000 - 900, result.solid:volume(), 1e-6)
    assert.same({ "missing front" }, names(result.faults))
  end)

  it("depend on the costs: a lone circle is an extra line, or a hole that lost two views", function()
    for _ = 1, 4 do
      table.remove(strokes, 13)
    end
    assert.same({ "extra top" }, names(reconstruct(strokes, { habits = STRICT }).faults))
    local result = reconstruct(strokes, { habits = STRICT, costs = { missing = 0.1 } })
    assert.near(volume, result.solid:volume(), 1e-6)
    assert.same({ "missing front", "missing front", "missing side", "missing side" }, names(result.faults))
  end)

  it("are the hidden lines of a lone circle that has a centre mark", function()
    for _ = 1, 4 do
      table.remove(strokes, 13)
    end
    parts.lines(strokes, { 8, 52, 22, 52 }, "centre")
    parts.lines(strokes, { 15, 45, 15, 59 }, "centre")
    local result = reconstruct(strokes, { habits = STRICT })
    assert.near(volume, result.solid:volume(), 1e-6)
    assert.equal(4, #result.faults)
  end)

  it("show in the picture, the table and the repaired drawing", function()
    table.remove(strokes, 2)
    local result, folder = reconstruct(strokes), helpers.folder()
    assert.matches("missing: 1", result:svg(), 1, true)
    assert.same({ "missing", "front" }, { result:rows()[2][1], result:rows()[2][2] })
    assert(result:write(folder .. "/repaired.dxf"))
    assert.equal(17, #kiku.drawing.read(folder .. "/repaired.dxf"):strokes())
  end)
end)

describe("a face whose lines are lost is guessed", function()
  local shapes = require("spec.export.shapes")

  local function assert_survives(blocks, is_lost, options)
    local solid = assert(kiku.solid(blocks))
    local drawing = solid:drawing(options)
    local before = #drawing:strokes()
    local result = assert(kiku.reconstruct(drawing:remove(is_lost)))
    assert.is_true(#drawing:strokes() < before)
    assert.near(1, result.solid:volume() / solid:volume(), 1e-6)
  end

  it("from the two other sides of a corner that is cut off", function()
    local block = shapes.box({ 0, 0, 0 }, { 50, 40, 30 })
    block.trim = { { point = { 10, 0, 30 }, normal = { -1, -1.3, 1.1 } } }
    assert_survives(
      { block },
      function(line) return line.from[2] > 35 and line.from[1] ~= line.to[1] and line.from[2] ~= line.to[2] end
    )
  end)

  local function ends_at(stroke, x, y)
    for _, point in ipairs(stroke.shape == "line" and { stroke.from, stroke.to } or {}) do
      if math.abs(point[1] - x) + math.abs(point[2] - y) < 1e-6 then return true end
    end
    return false
  end

  it("from its mirror image, where the line next to it is lost too", function()
    local profile = {
      { 0, 0 },
      { 60, 0 },
      { 60, 12 },
      { 52, 30 },
      { 42, 30 },
      { 30, 16 },
      { 18, 30 },
      { 8, 30 },
      { 0, 12 },
    }
    assert_survives(
      { { "extrusion", axis = "y", length = 20, profile = profile } },
      function(line) return ends_at(line, 8, 30) end
    )
  end)

  it("from an arc that stops in the open, where both its lines are lost", function()
    local lug = {
      shapes.box({ 0, 0, 0 }, { 50, 20, 8 }),
      shapes.box({ 10, 0, 8 }, { 34, 8, 25 }),
      shapes.rod("y", { 22, 0, 25 }, 12, 8),
      { "cylinder", axis = "y", base = { 22, 0, 25 }, radius = 5, length = 8, hollow = true },
    }
    assert_survives(
      lug,
      function(line) return ends_at(line, 10, 25) or ends_at(line, 10, 57) and ends_at(line, 10, 65) end
    )
  end)

  it("from its outlines, where one of two views has lost the widest circle", function()
    local pin = { shapes.rod("z", { 0, 0, 0 }, 9, 30), shapes.rod("z", { 0, 0, 20 }, 12, 4) }
    assert_survives(pin, function(stroke) return stroke.radius == 12 end, { views = { "front", "top" } })
  end)
end)
