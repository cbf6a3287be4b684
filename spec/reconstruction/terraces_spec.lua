local families = require("spec.recognition.free_parts")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local office = require("spec.sheets.office")
local plates = require("spec.reconstruction.plates")
local shapes = require("spec.export.shapes")

local pi, TWO_VIEWS = math.pi, { views = { "front", "top" } }

-- Parts that are small enough for a quick test would be left to the search.
local function without_search(drawing)
  local search = require("kiku.core").search
  local run = search.run
  search.run = function() return { cost = 0, work = 0 } end
  local result, message = kiku.reconstruct(drawing)
  search.run = run
  return assert(result, message)
end

local function assert_same_part(solid, result, what)
  assert.is_true(kiku.same(solid, result.solid), what)
  assert.near(1, result.solid:volume() / solid:volume(), 1e-4, what)
end

describe("a plate that is read as terraces", function()
  it("may have counterbores, countersinks and blind holes, in three views or two", function()
    for seed = 1, 3 do
      local plate = plates.drilled(helpers.random(seed), 40)
      local result = without_search(plate:drawing(seed > 1 and TWO_VIEWS or nil))
      assert_same_part(plate, result, "seed " .. seed)
      assert.same({ {}, true }, { result.faults, result.complete })
    end
  end)

  it("takes its depths from callouts, where it has no hidden lines", function()
    local plate, callouts = plates.drilled(helpers.random(1), 40)
    local result = without_search(plates.issued(plate, callouts))
    assert_same_part(plate, result)
    assert.same({}, result.faults)
    assert.truthy(office.habits_of(result).callouts)
  end)

  it("may have pockets on both sides, which cut into holes and into each other", function()
    for seed = 1, 4 do
      local plate = plates.milled(helpers.random(seed), 12)
      local result = without_search(plate:drawing(seed > 2 and TWO_VIEWS or nil))
      assert_same_part(plate, result, "seed " .. seed)
      assert.same({}, result.faults)
    end
  end)

  it("survives the loss of a line of its outline, which is a fault", function()
    local gear = assert(kiku.solid(families.gear(helpers.random(1))))
    local strokes = gear:drawing():strokes()
    local lost = 1
    while strokes[lost].shape ~= "arc" do
      lost = lost + 1
    end
    table.remove(strokes, lost)
    local result = without_search(kiku.drawing.new(strokes))
    assert.near(1, result.solid:volume() / gear:volume(), 1e-3)
    assert.same({ 1, "missing" }, { #result.faults, result.faults[1].kind })
  end)

  it("is in doubt where its pockets could exchange their depths", function()
    local blocks = { { "box", low = { 0, 0, 0 }, high = { 60, 50, 10 } } }
    for i = 0, 3 do
      local x, y = 5 + i % 2 * 15, i < 2 and 5 or 20
      blocks[i + 2] =
        { "box", low = { x, y, i % 3 == 0 and 7 or 4 }, high = { x + 10, y + 10, 10 }, hollow = true }
    end
    assert.same({ "other depths fit the lines as well" }, without_search(kiku.solid(blocks):drawing()).doubts)
    blocks[2].low[3], blocks[5].low[3] = 8, 2
    assert.same({}, without_search(kiku.solid(blocks):drawing()).doubts)
  end)

  it("is in doubt where a hole lies across it", function()
    local blocks = {
      { "box", low = { 0, 0, 0 }, high = { 60, 50, 10 } },
      { "cylinder", axis = "x", base = { 0, 46, 5 }, radius = 2, length = 12, hollow = true },
    }
    for i = 1, 12 do
      blocks[i + 2] = { "cylinder", base = { 4.5 * i, 3 * i, 0 }, radius = 1, length = 10, hollow = true }
    end
    local part = kiku.solid(blocks)
    assert.matches("only faces along one axis", table.concat(without_search(part:drawing()).doubts))
  end)

  it("asks a script's own habit, however vast it is", function()
    local is_asked = false
    local mine = { advise = function() is_asked = true end }
    assert(kiku.reconstruct(plates.drilled(helpers.random(5), 200):drawing(), { habits = { mine = mine } }))
    assert.is_true(is_asked)
  end)

  it("is in one piece, though a loose ring would explain more lines", function()
    local strokes = office.plate(office.circle(30, 50, 8), office.circle(30, 50, 12))
    local result =
      without_search(office.drawing(strokes, { dimensions = { office.dimension("60", 0, 0, 60, 0) } }))
    assert.not_matches("pieces", table.concat(result.doubts))
    assert.near(24000 - 640 * pi, result.solid:volume(), 1e-3)
  end)

  it("has a round where tangent edges run about a window", function()
    -- A window of 20 x 10 between the centres of its corners, which have radius 3. The round has 2.
    local strokes = office.plate()
    for i, corner in ipairs({ { 40, 55 }, { 20, 55 }, { 20, 45 }, { 40, 45 } }) do
      local function out(quarter, radius, along)
        local c, s = math.cos(quarter * pi / 2), math.sin(quarter * pi / 2)
        return corner[1] + radius * c - along * s, corner[2] + radius * s + along * c
      end
      for _, radius in ipairs({ 3, 5 }) do
        local x, y = out(i, radius, 0)
        strokes[#strokes + 1] = shapes.arc(corner[1], corner[2], radius, (i - 1) * pi / 2, pi / 2)
        strokes[#strokes + 1] = office.line(x, y, out(i, radius, i % 2 == 1 and 20 or 10))
      end
      for quarter = i - 1, i do
        local x, y = out(quarter, 3, 0)
        strokes[#strokes + 1] = office.line(x, y, out(quarter, 5, 0))
      end
    end
    local result =
      without_search(office.drawing(strokes, { dimensions = { office.dimension("60", 0, 0, 60, 0) } }))
    local spandrel, centroid = 4 - pi, 2 * (10 - 3 * pi) / (12 - 3 * pi) -- Pappus's theorem
    local volume = 24000 - 10 * (380 + 9 * pi) - spandrel * (60 + 2 * pi * (3 + centroid))
    assert.near(volume, result.solid:volume(), 1e-6 * volume)
    assert.same({}, result.faults) -- it is in doubt, since a groove round a plateau would fit too
  end)
end)
