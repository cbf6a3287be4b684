local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")

local function box(low, high, hollow) return { "box", low = low, high = high, hollow = hollow } end

-- A block of 40 x 30 x 20 with an upright hole, moved along x.
local function drilled(x, radius, shift)
  shift = shift or 0
  return kiku.solid({
    box({ shift, 0, 0 }, { shift + 40, 30, 20 }),
    { "cylinder", base = { shift + x, 12, 0 }, radius = radius, length = 20, hollow = true },
  })
end

describe("two solids", function()
  it("are the same wherever they stand, and however they were made", function()
    assert.equal("the same solid", tostring(kiku.compare(drilled(15, 5), drilled(15, 5, -70))))
    local random = helpers.random(5)
    for _ = 1, 6 do
      local solid = parts.random(random, 2, 1)
      assert.is_true(kiku.same(kiku.reconstruct(solid:drawing()).solid, solid))
    end
  end)

  it("differ if a hole moves, though volume and area stay", function()
    local comparison = kiku.compare(drilled(15, 5), drilled(30, 5))
    assert.same({ false, 1, 1 }, { comparison.same, #comparison.missing, #comparison.extra })
    assert.same({ "missing", "hollow cylinder", "(25, 7, 0)", "(35, 17, 20)" }, comparison:rows()[2])
    assert.near(1 - 1000 * math.pi / 24000, comparison.overlap, 0.01)
    assert.is_false(kiku.same(drilled(15, 5), drilled(15.2, 5)))
    assert.is_true(kiku.same(drilled(15, 5), drilled(15.2, 5), { tolerance = 0.3 }))
  end)

  it("overlap as their boxes do", function()
    local random = helpers.random(6)
    for _ = 1, 10 do
      local a, b, both = {}, {}, 1
      for k = 1, 3 do
        a[k], b[k] = random(5, 20), random(5, 20)
        both = both * math.min(a[k], b[k])
      end
      local first = kiku.solid({ box({ 0, 0, 0 }, a) })
      local second = kiku.solid({ box({ -b[1], -b[2], -b[3] }, { 0, 0, 0 }) })
      assert.near(both / (first:volume() + second:volume() - both), kiku.compare(first, second).overlap, 0.01)
    end
  end)

  it("may be the same after quarter turns, but not after mirroring", function()
    local function notched(size, low, high)
      return kiku.solid({ box({ 0, 0, 0 }, size), box(low, high, true) })
    end
    local first = notched({ 9, 7, 5 }, { 0, 0, 0 }, { 3, 2, 1 })
    local turned = notched({ 7, 9, 5 }, { 5, 0, 0 }, { 7, 3, 1 })
    assert.is_false(kiku.same(first, turned))
    assert.is_true(kiku.same(first, turned, { turned = true }))
    assert.is_false(kiku.same(first, notched({ 9, 7, 5 }, { 6, 0, 0 }, { 9, 2, 1 }), { turned = true }))
  end)
end)

describe("cases", function()
  it("are the drawings of a folder, with the truth that is given", function()
    local folder = helpers.folder()
    assert(drilled(15, 5):drawing():write(folder .. "/a.dxf"))
    assert(
      kiku.damage(drilled(20, 4):drawing(), { count = 1, kinds = { "extra" } }):write(folder .. "/b.dxf")
    )
    assert(kiku.write(folder .. "/notes.txt", ""))
    assert.equal("1 of 2 right", tostring(kiku.score(folder)))
    local rows = kiku.score(kiku.cases(folder, { truth = function() return drilled(20, 4) end })):rows()
    assert.same({ folder .. "/b.dxf", "yes", 1, "the same solid" }, rows[3])
    assert.equal("no", rows[2][2])
    assert(kiku.write(folder .. "/c.dxf", "nonsense"))
    assert.matches("c.dxf", (helpers.fails("not_dxf", kiku.score(folder))))
    helpers.fails("io", kiku.cases(folder .. "/absent"))
  end)

  it("are damaged copies, each its own, and the same in every run", function()
    local drawing = drilled(15, 5):drawing()
    local before, how = drawing:dxf(), { copies = 3, damage = { count = 2 } }
    local cases = kiku.cases({ drawing }, how)
    assert.equal(cases[2].drawing:dxf(), kiku.cases({ drawing }, how)[2].drawing:dxf())
    assert.not_equal(cases[2].drawing:dxf(), cases[3].drawing:dxf())
    assert.is_true(kiku.same(drilled(15, 5), cases[3].truth))
    assert.equal(1, #kiku.cases({ drawing }, { damage = function(copy) return copy:remove(1) end }))
    assert.equal(before, drawing:dxf())
  end)
end)

describe("a score", function()
  it("counts what a workflow gets right, gets wrong and fails on, and tells its progress", function()
    local cases, told = { drilled(15, 5), drilled(15, 2), kiku.drawing.new() }, {}
    local function workflow(drawing)
      return kiku.reconstruct(drawing, { accept = function(candidate) return candidate.radius > 3 end })
    end
    local score = kiku.score(cases, workflow, {
      progress = function(outcome, done, count) told[done] = { outcome.right, count } end,
    })
    assert.equal("1 of 3 right, 1 with no solid", tostring(score))
    assert.same({ { true, 3 }, { false, 3 }, { false, 3 } }, told)
    helpers.raises("must be a kiku.Result", kiku.score, cases, function() return 1 end)
    helpers.raises("a list of one or more", kiku.score, {})
  end)
end)

describe("a tuning", function()
  -- Each part has a hole of its radius. Its drawing also shows a false one of radius 1.
  local cases = {}
  for i, radius in ipairs({ 5, 2.5, 5, 4.5, 5, 4.5 }) do
    local blocks = { box({ 0, 0, 0 }, { 40, 30, 20 }) }
    blocks[2] = { "cylinder", base = { 15, 12, 0 }, radius = radius, length = 20, hollow = true }
    blocks[3] = { "cylinder", base = { 30, 24, 0 }, radius = 1, length = 20, hollow = true }
    cases[i] = { drawing = kiku.solid(blocks):drawing(), truth = drilled(15, radius) }
  end
  local function by_radius(settings)
    return { accept = function(candidate) return candidate.radius > settings.least end }
  end

  it("takes the middle of the best values, and the held-out cases have no say", function()
    local trials, base = 0, { least = 0 }
    local tuning = kiku.tune(cases, {
      base = base,
      vary = { least = { 0, 2, 3, 4, 6 } },
      make = by_radius,
      progress = function() trials = trials + 1 end,
    })
    assert.equal(
      "least = 3: right from 0 to 4 of 4 tuning cases, and from 0 to 1 of 2 held out",
      tostring(tuning)
    )
    assert.same({ "least", "2", "4 of 4 right", "2 of 2 right" }, tuning:rows()[3])
    assert.same({ { least = 3 }, { least = 0 }, 5 }, { tuning.settings, base, trials })
    assert.equal(10, select(2, tuning:svg():gsub("<circle", "")))
  end)

  it("comes back to a setting once another has changed", function()
    local grid = { { 0, 0 }, { 4.7, 2 } } -- the least radius, by b and a
    local tuning = kiku.tune(cases, {
      base = { a = 1, b = 1 },
      vary = { a = { 1, 2 }, b = { 1, 2 } },
      make = function(it) return by_radius({ least = grid[it.b][it.a] }) end,
    })
    assert.same({ a = 2, b = 2 }, tuning.settings)
  end)

  it("tries the thresholds that the cases use, and keeps the defaults if none is better", function()
    local tuning = kiku.tune({ drilled(15, 5), drilled(20, 4) })
    assert.same(
      { {}, 1, "thresholds.cylinder" },
      { tuning.changes, #tuning.curves, tuning.curves[1][1].setting }
    )
  end)

  it("never splits the copies of one drawing", function()
    helpers.raises(
      "1 family of cases cannot be split",
      kiku.tune,
      kiku.cases({ drilled(15, 5) }, { copies = 6 })
    )
    helpers.raises(
      "'vary.costs.missing' must hold lists",
      kiku.tune,
      cases,
      { vary = { costs = { missing = 1 } } }
    )
  end)
end)
