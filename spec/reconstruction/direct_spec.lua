local families = require("spec.recognition.free_parts")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")
local shapes = require("spec.export.shapes")

-- With so few cells allowed, no search could answer.
local function without_search(drawing)
  local before = kiku.limits({ cells = 100 })
  local result, message = kiku.reconstruct(drawing)
  kiku.limits(before)
  return assert(result, message)
end

describe("extrusions and revolutions, read without a search,", function()
  it("may have hundreds of holes", function()
    local plate, volume = parts.sieve(helpers.random(1), 200)
    local result = without_search(plate:drawing())
    assert.near(1, result.solid:volume() / volume, 1e-3)
    assert.same({ 200, 0, true }, { #result.primitives, #result.faults, result.complete })
  end)

  it("leave out the holes that were turned down", function()
    local drawing = parts.sieve(helpers.random(1), 450):drawing()
    local function is_narrow(hole) return hole.accepted and hole.radius < 2.2 end
    local result = assert(kiku.reconstruct(drawing, { accept = is_narrow }))
    for _, face in ipairs(result.solid:faces()) do
      assert.is_true((face.radius or 0) < 2.2)
    end
    assert.is_true(#result.primitives > 100 and #result.faults > 100)
  end)

  it("may have bosses, pockets, cones, domes and ramps, in any pose", function()
    for seed = 1, 4 do
      local solid, volume = parts.random(helpers.random(seed), 4, 3)
      assert.near(1, without_search(solid:drawing()).solid:volume() / volume, 1e-6, "seed " .. seed)
    end
  end)

  it("may be a shaft of many steps, with chamfers and a round", function()
    local profile, radius, height = {}, 4, 0
    for step = 1, 12 do
      profile[#profile + 1] = shapes.line(radius, height, radius, height + 5)
      profile[#profile + 1] = step == 6 and shapes.arc(radius + 1, height + 5, 1, math.pi / 2, math.pi / 2)
        or shapes.line(radius, height + 5, radius + 1, height + 6)
      radius, height = radius + 1, height + 6
    end
    parts.lines(profile, { radius, height, radius, height + 3, 0, height + 3, 0, 0, 4, 0 })
    local shaft = assert(kiku.solid({ shapes.revolution("x", profile) }))
    assert.near(1, without_search(shaft:drawing()).solid:volume() / shaft:volume(), 1e-6)
  end)

  it("may be gears of any size, turned and rounded", function()
    for seed = 1, 6 do
      local gear = assert(kiku.solid(families.gear(helpers.random(seed))))
      local strokes, scale = gear:drawing():strokes(), 10 ^ (seed % 3)
      for _, stroke in ipairs(strokes) do
        stroke.radius = stroke.radius and stroke.radius * scale
        for _, key in ipairs({ "from", "to", "centre" }) do
          for c, x in ipairs(stroke[key] or {}) do
            stroke[key][c] = tonumber(("%.4f"):format(x * scale))
          end
        end
      end
      local result = assert(kiku.reconstruct(kiku.drawing.new(strokes)))
      assert.near(1, result.solid:volume() / gear:volume() / scale ^ 3, 1e-3, "seed " .. seed)
      assert.same({}, result.faults)
    end
  end)

  it("stand in for a search that is out of reach, and say so, where lines are wrong", function()
    local plate, volume = parts.sieve(helpers.random(2), 400)
    local drawing = plate:drawing():add({ shape = "line", from = { 3.3, 2.1 }, to = { 9.7, 5.2 } })
    local result = assert(kiku.reconstruct(drawing))
    assert.near(1, result.solid:volume() / volume, 2e-3)
    assert.same({ 1, false }, { #result.faults, result.complete })
  end)
end)
