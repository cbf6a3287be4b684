local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.assembly.mechanisms")

local joint, hinge, ring = kiku.joint, mechanisms.hinge, mechanisms.ring
local X, Y, Z = { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }

local function sarrus()
  return ring({
    hinge(X, { 0, 1, 0 }),
    hinge(X, { 0, 2, 1 }),
    hinge(X, { 0, 1, 2 }),
    hinge(Y, { 1, 0, 2 }),
    hinge(Y, { 2, 0, 1 }),
    hinge(Y, { 1, 0, 0 }),
  })
end

-- The hinges stand on the corners of a skew parallelogram, at right angles to both sides.
local function bennett()
  local corners, joints = { { 2, 0, 0 }, { 0.5, 1, 1 }, { -2, 0, 0 }, { -0.5, -1, 1 } }, {}
  for i, p in ipairs(corners) do
    local a, b, u, v = corners[i % 4 + 1], corners[(i + 2) % 4 + 1], {}, {}
    for k = 1, 3 do
      u[k], v[k] = a[k] - p[k], b[k] - p[k]
    end
    joints[i] = hinge({ u[2] * v[3] - u[3] * v[2], u[3] * v[1] - u[1] * v[3], u[1] * v[2] - u[2] * v[1] }, p)
  end
  return ring(joints)
end

local function delta()
  local mates = {}
  for leg = 1, 3 do
    local c, s = math.cos(2.1 * leg), math.sin(2.1 * leg)
    local function at(out, aside, z) return { out * c - aside * s, out * s + aside * c, z } end
    mates[#mates + 1] = { "base", "arm" .. leg, hinge(at(0, 1, 0), at(2, 0, 0)) }
    for side = -1, 1, 2 do
      local rod = "rod" .. leg .. side
      mates[#mates + 1] = { "arm" .. leg, rod, joint("spherical", { point = at(4, side / 2, -1) }) }
      mates[#mates + 1] = { rod, "platform", joint("spherical", { point = at(1, side / 2, -5) }) }
    end
  end
  return mates
end

local function random_mates(random, count, extra)
  local mates, loose = {}, { "planar", "spherical", "schoenflies", "cylindrical", "planar", "revolute" }
  local kinds = random(2) == 1 and loose or nil
  for i = 2, count + extra do
    local a = i <= count and i or random(2, count)
    mates[i - 1] = { a, random(a - 1), mechanisms.random_joint(random, kinds) }
  end
  return mates
end

local function with(mates, index, mate)
  local copy = { (table.unpack or unpack)(mates) }
  copy[index] = mate
  return copy
end

-- Checks a joint between two bodies by what welding them takes away, and by adding it in parallel.
local function assert_equivalent(mates, count, a, b, found)
  local mobility = mechanisms.count_by_rank(mates, count)
  local welded = mechanisms.count_by_rank(with(mates, #mates + 1, { a, b, joint("fixed") }), count)
  assert.equal(mobility - welded, found.dof)
  assert.equal(mobility, (mechanisms.count_by_rank(with(mates, #mates + 1, { a, b, found }), count)))
end

describe("an assembly", function()
  it("knows the classic overconstrained linkages, in any units and frame", function()
    local poses = { joint.exp({ 0, 0, 0, 0, 0, 0 }), joint.exp({ 1, -2, 0.5, 3e5, 1e5, -2e5 }) }
    for _, case in ipairs({
      { mechanisms.four_bar(), 1, 3, 2, 4, "revolute" },
      { sarrus(), 1, 1, 1, 4, "prismatic" },
      { bennett(), 1, 3, 1, 3, "screw" },
      { delta(), 9, 0, "base", "platform", "translation" }, -- each of six rods also spins
    }) do
      for _, scale in ipairs({ 1e-8, 1, 1e8 }) do
        for _, pose in ipairs(poses) do
          local assembly = kiku.assembly(mechanisms.transformed(case[1], scale, pose))
          assert.equal(case[2], assembly:mobility())
          assert.equal(case[3], assembly:diagnose().redundant)
          assert.equal(case[6], assembly:between(case[4], case[5]).kind)
        end
      end
    end
  end)

  it("tells a lasting joint from an instant centre", function()
    local four_bar = kiku.assembly(mechanisms.four_bar())
    local coupler = four_bar:between(1, 3)
    assert.is_true(coupler.instantaneous)
    helpers.near({ 0, 16, 0 }, coupler.point) -- where the lines of the two cranks cross
    assert.is_false(four_bar:between(1, 2).instantaneous)
    assert.is_false(kiku.assembly(sarrus()):between(1, 4).instantaneous)
  end)

  it("says where the redundant constraints are", function()
    local mates = mechanisms.four_bar()
    mates[5] = { 3, "tool", hinge(X) }
    local diagnosis = kiku.assembly(mates):diagnose()
    assert.equal(
      "mobility 2, 1 loop, 3 redundant constraints\n  3 among joints 1, 2, 3, 4",
      tostring(diagnosis)
    )
    assert.same({ 1, 2, 3, 4 }, diagnosis.places[1].bodies)
    for _, wrench in ipairs(diagnosis.places[1].wrenches) do -- all out of the plane
      helpers.near({ 0, 0, 0 }, { wrench[1], wrench[2], wrench[6] })
    end
  end)

  it("agrees with the rank of its equations on random graphs", function()
    local random = helpers.random(7)
    for _ = 1, 60 do
      local count = random(3, 7)
      local mates = random_mates(random, count, random(0, 8))
      local assembly = kiku.assembly(mates)
      local diagnosis, strained, sum = assembly:diagnose(), {}, 0
      local mobility, redundant = mechanisms.count_by_rank(mates, count)
      assert.same({ mobility, redundant }, { diagnosis.mobility, diagnosis.redundant })
      assert_equivalent(mates, count, 1, count, assembly:between(1, count))
      for _, place in ipairs(diagnosis.places) do
        sum = sum + place.count
        for _, number in ipairs(place.joints) do
          strained[number] = true
        end
      end
      assert.equal(redundant, sum)
      for i, mate in ipairs(mates) do
        local freed = kiku.assembly(with(mates, i, { mate[1], mate[2], joint("free") }))
        assert.equal(freed:diagnose().redundant < redundant, strained[i] == true)
      end
    end
  end)

  it("counts separate pieces as free of each other", function()
    local assembly = kiku.assembly({ { "a", "b", hinge(X) }, { "c", "d", hinge(Y) } })
    assert.equal(8, assembly:mobility())
    assert.equal("free", assembly:between("a", "d").kind)
    assert.equal("fixed", assembly:between("a", "a").kind)
    assert.equal(0, kiku.assembly({}):mobility())
  end)

  it("keeps its accuracy over many loops", function()
    for _, knotted in ipairs({ false, true }) do
      local diagnosis = kiku.assembly((mechanisms.tree(2000, 200, helpers.random(1), knotted))):diagnose()
      assert.equal(knotted and 800 or 1400, diagnosis.mobility)
      assert.equal(200, #diagnosis.places)
    end
  end)

  it("solves a tilted grid of hinged plates", function()
    local mates, n, random = {}, 12, helpers.random(2)
    for i = 0, n * n - 1 do
      local x, y = i % n + random() / 3, math.floor(i / n) + random() / 3
      if i % n > 0 then mates[#mates + 1] = { i, i - 1, hinge(Z, { x - 0.5, y, 0 }) } end
      if i >= n then mates[#mates + 1] = { i, i - n, hinge(Z, { x, y - 0.5, 0 }) } end
    end
    local grid = kiku.assembly(mechanisms.transformed(mates, 1, joint.exp({ 1, 2, 3, 4, 5, 6 })))
    assert.equal(0, grid:mobility())
    assert.equal("fixed", grid:between(0, n * n - 1).kind)
  end)

  it("draws itself, with labels as text", function()
    local assembly = kiku.assembly({ { "<a>", 2, hinge(X) }, { "<a>", 2, hinge(X) } })
    assert.matches("&lt;a&gt;.*5 redundant constraints", assembly:svg())
    assert.equal("assembly of 2 bodies and 2 joints", tostring(assembly))
    assert.equal(3, #assembly:rows())
  end)

  it("names what is wrong with its arguments", function()
    local assembly = kiku.assembly(sarrus())
    helpers.raises("unknown body 'lid'", assembly.between, assembly, 1, "lid")
    helpers.raises("unknown body 9", assembly.reduce, assembly, { 1, 9 })
    helpers.raises("joint 1 joins the body 'a' to itself", kiku.assembly, { { "a", "a", hinge(X) } })
    helpers.raises("third item of joint 1", kiku.assembly, { { "a", "b", "revolute" } })
    assembly:close()
    helpers.raises("closed", assembly.mobility, assembly)
  end)

  it("survives each failed allocation", function()
    local mates = mechanisms.tree(7, 1, helpers.random(1), true)
    helpers.each_allocation_fails(function()
      local assembly = assert(kiku.assembly(mates))
      assert(assembly:diagnose())
      assert(assembly:between(1, 3))
      assert(assembly:reduce({ 1, 2, 3 }))
    end, nil, 3)
  end)

  it("can be cancelled", function()
    local assembly = kiku.assembly((mechanisms.tree(3000, 300, helpers.random(1))))
    helpers.fails("cancelled", kiku.watch(function() return false end, assembly.mobility, assembly))
    assert.equal(2100, assembly:mobility())
  end)
end)

describe("the smallest model", function()
  it("of the Sarrus linkage is one slide, reached by named steps", function()
    local model = kiku.assembly(sarrus()):reduce({ 1, 4 })
    assert.same({ 1, 4 }, model:bodies())
    assert.equal("prismatic", model:joints()[1][3].kind)
    assert.same({ 11 }, model.numbers)
    assert.equal(
      "series: joints 1, 2 through body 2 make joint 7, general, between 1 and 3",
      tostring(model.steps[1])
    )
    assert.matches("^parallel: joints 8, 10 make joint 11, prismatic", tostring(model.steps[5]))
  end)

  it("keeps a hub that three bodies need, and merges one that is fixed", function()
    local mates = { { "hub", "a", hinge(X) }, { "hub", "b", hinge(Y) }, { "hub", "c", hinge(Z) } }
    assert.equal(4, #kiku.assembly(mates):reduce({ "a", "b", "c" }):bodies())
    mates[1][3] = joint("fixed")
    local model = kiku.assembly(mates):reduce({ "a", "b", "c" })
    assert.equal(3, #model:bodies())
    assert.equal("merge: body hub becomes part of a, without joint 1", tostring(model.steps[1]))
  end)

  it("merges bodies that only a loop holds still", function()
    local mates = { { 1, 2, hinge(Z, X) }, { 2, 3, hinge(Z, Y) }, { 3, 1, hinge(Z) } }
    for i = 1, 3 do
      mates[3 + i] = { i, "tool " .. i, hinge(X, { 0, i, 0 }) }
    end
    assert.equal(
      "assembly of 4 bodies and 3 joints",
      tostring(kiku.assembly(mates):reduce({ "tool 1", "tool 2", "tool 3" }))
    )
  end)

  it("lets the kept bodies move just as before, and accounts for every joint", function()
    local random, rules = helpers.random(11), {}
    local function shared_mobility(assembly, kept)
      local mates = assembly:joints()
      for _, body in ipairs(assembly:bodies()) do -- no body may be left without a mention
        mates[#mates + 1] = { "world", body, joint(body == kept[1] and "fixed" or "free") }
      end
      local before = kiku.assembly(mates):mobility()
      for _, body in ipairs(kept) do
        mates[#mates + 1] = { "world", body, joint("fixed") }
      end
      return before - kiku.assembly(mates):mobility()
    end
    for _ = 1, 150 do
      local count = random(5, 12)
      local mates = random_mates(random, count, random(0, 9))
      local kept = random(2) == 1 and { 1, count } or { 1, count - 2, count - 1, count }
      local assembly = kiku.assembly(mates)
      local model = assembly:reduce(kept)
      assert.equal(shared_mobility(assembly, kept), shared_mobility(model, kept))
      local before, after = assembly:between(1, count), model:between(1, count)
      assert.is_true(before:contains(after) and after:contains(before))
      if #kept == 2 then assert.is_true(#model:bodies() == 2 and #model:joints() <= 1) end
      local left = #mates
      for _, step in ipairs(model.steps) do
        left, rules[step.rule] = left - #step.joints + (step.joint and 1 or 0), tostring(step)
      end
      assert.equal(left, #model.numbers)
    end
    for _, rule in ipairs({ "series", "parallel", "drop", "merge", "network", "implied" }) do
      assert.matches("^" .. rule, rules[rule])
    end
  end)
end)

describe("a long loop of kept bodies", function()
  local function polls_to_reduce(count)
    local mates, bodies, polls = {}, {}, 0
    for i = 1, count do
      local point = { math.cos(i), math.sin(2 * i), 0 }
      mates[i] = { i, i % count + 1, kiku.joint("revolute", { axis = { 0, 0, 1 }, point = point }) }
      bodies[i] = i
    end
    local loop = kiku.assembly(mates)
    local model = kiku.watch(function() polls = polls + 1 end, loop.reduce, loop, bodies)
    assert.equal(count, #model:joints())
    return polls
  end

  it(
    "reduces with work in proportion to its length",
    function() assert.is_true(polls_to_reduce(2000) <= 6 * (polls_to_reduce(500) + 1)) end
  )
end)
