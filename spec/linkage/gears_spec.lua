local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build, polar = mechanisms.describe, mechanisms.polar

local function pair(first, second, fields)
  fields[1], fields[2] = mechanisms.links(first)[1], mechanisms.links(second)[1]
  return fields
end

local function rates(drive, input, speed) return drive:motion(input, { speed = speed }).angular_velocities end

-- Sun O-S of 20 teeth, three planets of 16 on the carrier, and the ring O-R of 52.
local function planetary(ground, links)
  local p = { O = { 0, 0 }, S = { 0.5, 0 }, R = { 2.6, 0 } }
  local d = build(p, ground, "OS Oabc aA bB cC " .. links)
  d.gears = {}
  for i, name in ipairs({ "aA", "bB", "cC" }) do
    p[name:sub(1, 1)] = polar(p.O, 1.8, 2 * i)
    p[name:sub(2)] = polar(p[name:sub(1, 1)], 0.5, 0)
    table.insert(d.gears, pair("OS", name, { teeth = { 20, 16 } }))
    table.insert(d.gears, pair("OR", name, { teeth = { 52, 16 }, internal = true }))
  end
  return d
end

describe("gears and belts", function()
  it("turn by their ratio and in their sense, for many turns", function()
    for _, case in ipairs({
      { -0.4, "gears", { teeth = { 20, 50 } } },
      { 0.4, "gears", { teeth = { 20, 50 }, internal = true } },
      { 2.5, "belts", { radii = { 1, 0.4 } } },
      { 1, "belts", { radii = { 1, 1 } } },
      { -1, "belts", { radii = { 1, 1 }, crossed = true } },
    }) do
      local d = build({ A = { 0, 0 }, B = { 1, 0 }, D = { 3, 0 }, E = { 4, 0 } }, "AD", "AB DE")
      d[case[2]] = { pair("AB", "DE", case[3]) }
      assert.same({ 1, 1 }, { kiku.linkage(d):mobility() })
      for _, angle in ipairs({ 1, -20, 777 }) do
        helpers.near(polar({ 3, 0 }, 1, case[1] * angle), kiku.linkage(d):drive("A", "B"):pose(angle).E)
        helpers.near(polar({ 0, 0 }, 1, angle / case[1]), kiku.linkage(d):drive("D", "E"):pose(angle).B)
      end
    end
  end)

  it("make a cycle of several turns in a geared five-bar", function()
    local d = mechanisms.geared_five_bar({ 20, 30 })
    local drive, p = kiku.linkage(d):drive("A", "B"), d.points
    local from, to, revolves = drive:range()
    assert.is_true(revolves)
    assert.near(6 * math.pi, to - from, 1e-9)
    local pose = drive:pose(from + 10)
    helpers.near(polar(p.E, mechanisms.distance(p.E, p.D), math.pi / 4 - 20 / 3), pose.D)
    assert.near(0, mechanisms.strain(d, pose), 1e-12)
    local by_rod = kiku.linkage(d):drive("B", "C")
    pose = drive:pose(from + 0.2)
    helpers.near(pose.D, by_rod:pose(mechanisms.direction(pose.B, pose.C)).D)
  end)

  it("follow Willis's formula in a planetary train, with its spare planets", function()
    local reducer = kiku.linkage(planetary("OR", ""))
    assert.same({ 1, -1 }, { reducer:mobility() })
    helpers.near(
      { 1, 20 / 72, -20 / 32 },
      { (table.unpack or unpack)(rates(reducer:drive("O", "S"), 5, 1), 1, 3) }
    )
    assert.near(72 / 20, rates(reducer:drive("O", "a"), 5, 1)[1], 1e-12)
    local differential = kiku.linkage(planetary("O", "OR")):drive({ { "O", "S" }, { "O", "R" } })
    assert.near((20 * 2 + 52 * 3) / 72, rates(differential, { 9, -4 }, { 2, 3 })[2], 1e-12)
  end)

  it("lock where the ratios disagree", function()
    local d = planetary("OR", "")
    d.gears[1].teeth = { 21, 16 }
    assert.equal(0, (kiku.linkage(d):mobility()))
    helpers.fails("mobility", kiku.linkage(d):drive("O", "S"))
  end)

  it("turn Watt's sun twice for each circuit of its planet", function()
    local p = { O = { 0, 0 }, S = { 0.4, 0 }, B = { 1, 0 }, C = { 1, 5 }, D = { -4, 5 } }
    local d = build(p, "OD", "OB BC DC OS")
    d.gears = { pair("OS", "BC", { teeth = { 30, 30 } }) }
    local arm, sun = kiku.linkage(d):drive("O", "B"), kiku.linkage(d):drive("O", "S")
    assert.near(4 * math.pi, select(2, sun:range()), 1e-9)
    for angle = 1, 9, 2 do
      local pose = arm:pose(angle)
      local turn = 2 * angle - (mechanisms.direction(pose.B, pose.C) - math.pi / 2)
      helpers.near(polar(p.O, 0.4, turn), pose.S)
      helpers.near(pose.C, sun:pose(turn).C)
    end
  end)

  it("need a carrier, and room for a belt", function()
    local d = mechanisms.geared_five_bar({ 20, 30 })
    d.gears[1][2] = { "D", "E" }
    helpers.raises("their centres on a third", kiku.linkage, d)
    d.gears, d.belts = nil, { pair("AB", "ED", { radii = { 2, 2 }, crossed = true }) }
    helpers.raises("too large for a belt", kiku.linkage, d)
  end)
end)
