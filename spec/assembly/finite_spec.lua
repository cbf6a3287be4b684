-- What holds beyond the given pose.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.assembly.mechanisms")

local joint, hinge, ring = kiku.joint, mechanisms.hinge, mechanisms.ring
local X, Y, Z = { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }

local function pin(x, y) return hinge(Z, { x, y or 0, 0 }) end

local function mobilities(mates, options)
  local assembly = kiku.assembly(mates, options)
  return { assembly:mobility(), assembly:finite_mobility() }
end

local function unit_cross(a, b)
  local c = { a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1] }
  local length = math.sqrt(c[1] ^ 2 + c[2] ^ 2 + c[3] ^ 2)
  return { c[1] / length, c[2] / length, c[3] / length }
end

-- A skew quadrilateral with equal opposite sides, hinged square to both sides at each corner.
local function bennett(random, digits)
  local a, b, c = 1 + random(), 0.5 + random(), 0.3 + random()
  local corners, joints = { { a, 0, 0 }, { b / 3, b, c }, { -a, 0, 0 }, { -b / 3, -b, c } }, {}
  for i, p in ipairs(corners) do
    local q, r = corners[i % 4 + 1], corners[(i + 2) % 4 + 1]
    local axis = unit_cross(
      { q[1] - p[1], q[2] - p[2], q[3] - p[3] },
      { r[1] - p[1], r[2] - p[2], r[3] - p[3] }
    )
    for k = 1, digits and 3 or 0 do
      axis[k] = math.floor(axis[k] * 10 ^ digits + 0.5) / 10 ^ digits
    end
    joints[i] = hinge(axis, p)
  end
  return ring(joints)
end

-- Four lines of one ruling of a hyperboloid are dependent, as Bennett's are, but in general only here.
local function regulus(random)
  local joints = {}
  for i = 1, 4 do
    local angle = 1.5 * i + random()
    local c, s = math.cos(angle), math.sin(angle)
    joints[i] = hinge({ -2 * s, c, 1.3 }, { 2 * c, s, 0 })
  end
  return ring(joints)
end

describe("a fixed joint", function()
  it("holds only at this pose for a piston at dead centre", function()
    for _, crank in ipairs({ 1, -1 }) do
      local engine = kiku.assembly(ring({ pin(0), pin(crank), pin(4), joint("prismatic", { axis = X }) }))
      for _, found in ipairs({
        engine:between(1, 4),
        engine:between(4, 1),
        engine:reduce({ 1, 4 }):joints()[1][3],
      }) do
        assert.same({ "fixed", true }, { found.kind, found.instantaneous })
      end
    end
    local stretched = joint.series(pin(0), pin(1), pin(4))
    local stuck = joint.parallel(stretched, joint("prismatic", { axis = X }))
    assert.is_true(stuck.instantaneous)
    assert.is_true(joint.series(pin(7), stuck).instantaneous)
    assert.is_true(joint.parallel(stuck, pin(7)).instantaneous)
    assert.is_false(joint.parallel(stuck, joint("fixed")).instantaneous)
  end)

  it("is for good just where no finite motion changes it, in random planar assemblies", function()
    local seen = { [true] = 0, [false] = 0 }
    for seed = 1, 400 do
      local random, mates = helpers.random(seed), {}
      local count = random(3, 6)
      for i = 1, count + random(0, 2) do
        local a = (i - 1) % count + 1
        local b = i <= count and a % count + 1 or (a + random(count - 1) - 1) % count + 1
        mates[i] = {
          a,
          b,
          random(6) == 1 and joint("prismatic", { axis = X })
            or pin(random(0, 5), random(0, 3) == 0 and 1 or 0),
        }
      end
      local assembly = kiku.assembly(mates)
      local found = assembly:between(1, 3)
      if found.dof == 0 then
        seen[found.instantaneous] = seen[found.instantaneous] + 1
        mates[#mates + 1] = { 1, 3, joint("fixed") }
        local moves = kiku.assembly(mates):finite_mobility() < assembly:finite_mobility()
        assert.is_true(found.instantaneous or not moves, seed)
        assert.is_true(assembly:reduce({ 1, 3 }):between(1, 3).instantaneous or not moves, seed)
      end
    end
    assert.is_true(seen[true] > 5 and seen[false] > 5 * seen[true])
  end)

  it("is for good within a rigid part of a moving knot", function()
    local mates = ring({ pin(0), pin(0, 1), pin(3, 4), pin(4) })
    mates[5], mates[6] = { 1, 3, pin(2, 7) }, { 2, 4, pin(5, 5) }
    for body = 1, 3 do -- a plate on three long legs, which leave it free
      local knee, shin = "knee" .. body, "shin" .. body
      mates[#mates + 1] = { body, knee, pin(body, -2) }
      mates[#mates + 1] = { knee, shin, pin(body * body, -5) }
      mates[#mates + 1] = { shin, "plate", pin(2 * body, -9) }
    end
    local found = kiku.assembly(mates):between(1, 4)
    assert.same({ "fixed", false }, { found.kind, found.instantaneous })
  end)
end)

describe("the finite mobility", function()
  it("is 1 for Bennett's linkage, and 0 for four hinges that are only shaky", function()
    for seed = 1, 20 do
      assert.same({ 1, 1 }, mobilities(bennett(helpers.random(seed))), seed)
      assert.same({ 1, 0 }, mobilities(regulus(helpers.random(seed))), seed)
      assert.same({ 1, 1 }, mobilities(bennett(helpers.random(seed), 5), { tolerance = 1e-4 }), seed)
    end
  end)

  it("sees through a flat pose, in any frame and unit", function()
    local pose = joint.exp({ 0.3, -1, 2, 5, 6, 7 })
    for _, case in ipairs({
      { { 2, 1 }, { 0, 1, 5, 4 } }, -- a parallelogram
      { { 2, 0 }, { 0, 1, 3, 4 } }, -- a stretched chain
      { { 1, 0 }, { 0, 1, 3 } },
    }) do
      local joints = {}
      for i, x in ipairs(case[2]) do
        joints[i] = pin(x)
      end
      assert.same(case[1], mobilities(ring(joints)))
      assert.same(case[1], mobilities(mechanisms.transformed(ring(joints), 1000, pose)))
    end
  end)

  it("adds up over blocks and pieces", function()
    local mates = mechanisms.tree(60, 6, helpers.random(1))
    mates[#mates + 1] = { "far", "away", joint("spherical") }
    assert.same({ 51, 51 }, mobilities(mates))
  end)

  it("needs joints whose motion is known", function()
    local chain = kiku.assembly({ { 1, 2, joint.series(pin(0), pin(1)) } })
    assert.matches("joint 1", (helpers.fails("instantaneous", chain:finite_mobility())))
    helpers.fails("instantaneous", kiku.assembly(mechanisms.four_bar()):reduce({ 1, 2 }):finite_mobility())
  end)
end)

describe("a universal joint", function()
  local cross = joint("universal", { axis = Z, cross_axis = { -0.6, 0.8, 0 }, point = { 1, 0, 0 } })

  it("is two hinges through one point", function()
    local chain = joint.series(hinge(Z, cross.point), hinge(cross.cross_axis, cross.point))
    assert.is_true(cross.dof == 2 and cross:contains(chain) and chain:contains(cross))
    assert.equal(
      "universal joint: turns about (0, 0, 1) and about (-0.6, 0.8, 0), both through (1, 0, 0)",
      tostring(cross)
    )
    helpers.near({ -0.8, -0.6, 0 }, cross:moved(joint.exp({ 0, 0, math.pi / 2, 0, 0, 0 })).cross_axis)
    assert.equal("spherical", joint.series(cross, hinge(X, cross.point)).kind)
    helpers.raises("must not be parallel", joint, "universal", { axis = Z, cross_axis = { 0, 0, -2 } })
    helpers.raises("only a universal joint", joint, "revolute", { axis = Z, cross_axis = Y })
  end)

  it("turns a bent shaft, unless the bearings miss its centre", function()
    local function shaft(height)
      return ring({ hinge(X, { 0, 0, 0 }), cross, hinge({ 0.8, 0.6, 0 }, { 1, 0, height }) })
    end
    assert.same({ 1, 1 }, mobilities(shaft(0)))
    assert.same({ 0, 0 }, mobilities(shaft(0.1)))
  end)
end)

describe("a list with named items", function()
  it("is refused", function()
    helpers.raises("has the key 'tolerance'", kiku.assembly, { { 1, 2, pin(0) }, tolerance = 1e-3 })
    helpers.raises("has the key 'tolerance'", joint.span, { { 0, 0, 1, 0, 0, 0 }, tolerance = 1e-3 })
  end)
end)
