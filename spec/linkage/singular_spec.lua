-- Linkages that are given in a singular pose, or with rounded coordinates, or by their lengths.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build, distance, polar = mechanisms.describe, mechanisms.distance, mechanisms.polar
local SEEDS = tonumber(os.getenv("KIKU_THOROUGH") and 1500) or 40

-- Equal cranks at `angle` on the pivots, joined by one coupler.
local function coupled(pivots, radius, angle)
  local d = { points = {}, ground = {}, links = { {} } }
  for i, pivot in ipairs(pivots) do
    d.points[i], d.points[-i], d.ground[i] = pivot, polar(pivot, radius, angle), i
    d.links[1][i], d.links[i + 1] = -i, { i, -i }
  end
  return d
end

local function row_of_pivots(random, direction)
  local pivots = { { 10 * random(), 10 * random() } }
  for i = 2, random(3, 6) do
    pivots[i] = polar(pivots[i - 1], 1 + 3 * random(), direction)
  end
  return pivots
end

local function rounded(description, digits)
  for _, point in pairs(description.points) do
    for k = 1, 2 do
      point[k] = math.floor(point[k] * 10 ^ digits + 0.5) / 10 ^ digits
    end
  end
  return description
end

-- The coupler must go all the way round without turning.
local function check_translates(linkage, seed)
  assert.equal(1, (linkage:mobility()), seed)
  local crank, start = assert(linkage:drive(1, -1)), linkage:points()
  assert.is_true(select(3, crank:range()), seed)
  for angle = 1, 6 do
    local pose = crank:pose(angle)
    assert.near(
      mechanisms.direction(start[1], start[2]),
      mechanisms.direction(pose[-1], pose[-2]),
      1e-7,
      seed
    )
  end
end

describe("a linkage in a singular pose", function()
  it("moves if it is a row of coupled cranks drawn flat", function()
    local flat = coupled({ { 0, 0 }, { 3, 0 }, { 6, 0 } }, 1, 0)
    assert.same({ 1, 0 }, { kiku.linkage(flat):mobility() })
    for seed = 1, SEEDS do
      local random = helpers.random(seed)
      local direction = seed % 3 == 0 and 0 or 6 * random() - 3
      local d = coupled(row_of_pivots(random, direction), 0.2 + 3 * random(), direction + seed % 2 * math.pi)
      check_translates(kiku.linkage(d), seed)
    end
  end)

  it("is driven from any link if it is a flat four-bar, a folded kite too", function()
    for case = 0, 9 * 13 * 2 - 1 do
      local b, c, d = case % 9 - 4, math.floor(case / 9) % 13 - 4, case < 9 * 13 and 1 or 3
      if b ~= 0 and c ~= b and c ~= d then
        local points = {
          A = { 0, 0 },
          B = polar({ 0, 0 }, b, d - 1),
          C = polar({ 0, 0 }, c, d - 1),
          D = polar({ 0, 0 }, d, d - 1),
        }
        local linkage, lengths =
          kiku.linkage(build(points, "AD", "AB BC DC")), { math.abs(b), math.abs(c - b), math.abs(c - d), d }
        table.sort(lengths)
        local is_stretched = lengths[4] == lengths[1] + lengths[2] + lengths[3]
        assert.equal(is_stretched and 0 or 1, (linkage:mobility()), case)
        for _, link in ipairs(is_stretched and {} or mechanisms.links("AB BC DC")) do
          local from, to = assert(linkage:drive(link[1], link[2])):range()
          assert.is_true(to - from > 0.1, case)
        end
      end
    end
  end)

  it("does not move if one of the coupled cranks is longer", function()
    local d = coupled({ { 0, 0 }, { 3, 0 }, { 6, 0 } }, 1, 0)
    d.points[-2] = { 4.2, 0 }
    assert.equal(0, (kiku.linkage(d):mobility()))
    helpers.fails("mobility", kiku.linkage(d):drive(1, -1))
  end)

  it("counts a shaky part as rigid, also beside one that moves", function()
    local stretched = build({ A = { 0, 0 }, B = { 1, 0 }, C = { 3, 0 }, D = { 4, 0 } }, "AD", "AB BC DC")
    assert.same({ 0, 1 }, { kiku.linkage(stretched):mobility() })
    local d = coupled({ { 0, 0 }, { 3, 0 }, { 6, 0 } }, 1, 0)
    d.points.M, d.links[5], d.links[6] = { 2, 0 }, { -1, "M" }, { "M", -2 }
    assert.equal(1, (kiku.linkage(d):mobility()))
    d.points.T, d.links[7] = { 2, 2 }, { -3, "T" }
    assert.equal(2, (kiku.linkage(d):mobility()))
  end)

  it("keeps its range when it is assembled at either lock, or near one", function()
    local points = { A = { 0, 0 }, B = { 0.5, 1.2 }, C = { 4, 3 }, D = { 5, 0 } }
    points.E, points.F, points.G = { 2, 4.5 }, { 6, 6 }, { 8, 2 }
    local six_bar = build(points, "ADG", "AB BCE DC EF GF")
    local drive = kiku.linkage(six_bar):drive("G", "F")
    six_bar.points = drive:pose((drive:range()))
    local from, to = kiku.linkage(six_bar):drive("G", "F"):range()
    helpers.near({ 2.02444, 2.71986 }, { from, to }, 1e-5)

    for seed = 1, SEEDS do
      local random = helpers.random(seed)
      local d = mechanisms.random(random, random(2, 3))
      local link = d.links[random(#d.links)]
      local first = kiku.linkage(d):drive(link[1], link[2])
      local low, high, revolves = 0, 0, true
      if first then
        low, high, revolves = first:range()
      end
      for _, input in ipairs(revolves and {} or { low + 1e-12, high - 1e-12, low + 1e-9, high - 1e-6 }) do
        d.points = assert(first:pose(input))
        local again, message = kiku.linkage(d):drive(link[1], link[2])
        assert(again, ("%d: %s"):format(seed, message or ""))
        from, to = again:range()
        assert.near(high - low, to - from, 1e-6, seed)
      end
    end
  end)
end)

describe("the option 'tolerance'", function()
  it("lets rounded coordinates mean true parallelograms", function()
    local d = coupled({ { 0, 0 }, { 86.668, 58.2121 }, { 191.0673, 59.104 } }, 1, 0)
    d.points[-1], d.points[-2], d.points[-3] =
      { 13.3749, 48.1779 }, { 100.043, 106.39 }, { 204.4422, 107.2819 }
    assert.equal(0, (kiku.linkage(d):mobility()))
    check_translates(kiku.linkage(d, { tolerance = 1e-5 }))
    for seed = 1, SEEDS do
      local random = helpers.random(seed)
      local direction = 6 * random() - 3
      local pivots = row_of_pivots(random, direction)
      if seed % 3 == 0 then pivots[2] = polar(pivots[2], 1, direction + 1) end
      d = rounded(coupled(pivots, 0.2 + 3 * random(), direction + seed % 2 * 6 * random()), 5)
      local linkage = assert(kiku.linkage(d, { tolerance = 1e-5 }))
      helpers.near(d.points[2], linkage:points()[2], 1e-4)
      check_translates(linkage, seed)
    end
  end)

  it("makes a trammel's slots square, so that a crank fits its middle", function()
    local p = { O = { 0, 0 }, X = polar({ 0, 0 }, 7, 0.4), Y = polar({ 0, 0 }, 6, 0.4 + math.pi / 2) }
    p.A, p.B = polar(p.O, 4, 0.4), polar(p.O, 3, 0.4 + math.pi / 2)
    p.M = { (p.A[1] + p.B[1]) / 2, (p.A[2] + p.B[2]) / 2 }
    local slots = { { "A", along = { "O", "X" } }, { "B", along = { "O", "Y" } } }
    local trammel = rounded(build(p, "OXY", "AMB OM", slots), 4)
    assert.equal(0, (kiku.linkage(trammel):mobility()))
    assert.is_true(select(3, kiku.linkage(trammel, { tolerance = 1e-4 }):drive("O", "M"):range()))
  end)

  it("leaves alone what differs by more", function()
    local d = mechanisms.four_bar(1, 3, 1.001, 3.5, 1)
    assert.same(d.points, kiku.linkage(d, { tolerance = 1e-5 }):points())
    helpers.raises("from 0 to 0.01", kiku.linkage, d, { tolerance = 1 })
  end)
end)

describe("a linkage from lengths", function()
  local function rough(lengths)
    local d = build({ A = { 0, 0 }, B = { 0.2, 1.3 }, C = { 3, 2 }, D = { 4.3, 0 } }, "AD", "AB BC DC")
    d.lengths = lengths
    return d
  end

  it("has them, on the drawn branch and the drawn ground", function()
    local p =
      kiku.linkage(rough({ { "A", "B", 1 }, { "B", "C", 3 }, { "D", "C", 2.5 }, { "A", "D", 4 } })):points()
    helpers.near({ { 0, 0 }, { 4, 0 }, 1 }, { p.A, p.D, distance(p.A, p.B) })
    helpers.near(mechanisms.meet(p.B, 3, p.D, 2.5, 1), p.C)
    helpers.near({ 4.3, 0 }, kiku.linkage(rough({ { "A", "B", 1 } })):points().D)
  end)

  it("is exact enough to pass a change point", function()
    local d = rough({ { "A", "B", 1.5 }, { "B", "C", 4.3 }, { "D", "C", 1.5 } })
    d.points.C = { 4.4, 1.6 }
    local pose = kiku.linkage(d):drive("A", "B"):pose(-1)
    helpers.near(polar({ 4.3, 0 }, 1.5, -1), pose.C)
  end)

  it("gives Jansen's leg its published stride", function()
    local exact, d = mechanisms.jansen(), rounded(mechanisms.jansen(), -1)
    d.points.P, d.lengths = exact.points.P, {}
    for i, bar in ipairs(d.links) do
      d.lengths[i] = { bar[1], bar[2], distance(exact.points[bar[1]], exact.points[bar[2]]) }
    end
    helpers.near(exact.points.F, kiku.linkage(d):drive("O", "A"):pose(0).F, 1e-7)
  end)

  it("puts a slider at its offset", function()
    local d = mechanisms.slider_crank(1, 3, 0.2, 1)
    d.lengths = { { "B", "C", 4 } }
    assert.near(0.2, kiku.linkage(d):points().C[2], 1e-9)
    d.sliders[1].offset = 0
    assert.near(0, kiku.linkage(d):points().C[2], 1e-9)
  end)

  it("names the lengths that cannot be assembled", function()
    local short = rough({ { "A", "B", 1 }, { "B", "C", 1 }, { "D", "C", 1 } })
    local message, detail = helpers.fails("no_assembly", kiku.linkage(short))
    assert.matches("B-C = 1", message, 1, true)
    assert.same({ 1, 2, 3 }, detail.lengths)
  end)
end)

describe("what would be ignored", function()
  it("is refused", function()
    local d = mechanisms.four_bar(1, 3, 3, 4, 1)
    local linkage = kiku.linkage(d)
    helpers.raises("unknown option", kiku.linkage, d, { tolerence = 1e-5 })
    helpers.raises(
      "no further argument",
      linkage.drive,
      linkage,
      { { "A", "B" } },
      nil,
      { kind = "distance" }
    )
    helpers.raises("has the key 'kind'", linkage.drive, linkage, { { "A", "B" }, kind = "distance" })
    d.sliders = { "C", along = { "A", "D" } }
    helpers.raises("has the key 'along'", kiku.linkage, d)
    d.sliders, d.links.brace = nil, { "A", "C" }
    helpers.raises("has the key 'brace'", kiku.linkage, d)
    d.links.brace, d.links[1].length = nil, 2
    helpers.raises("the field 'lengths'", kiku.linkage, d)
  end)
end)
