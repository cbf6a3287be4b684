local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.assembly.mechanisms")

local joint, hinge, near, rank = kiku.joint, mechanisms.hinge, helpers.near, mechanisms.rank
local X, Y, Z, O = { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, 0 }

local function joined(a, b)
  local rows = { (table.unpack or unpack)(a) }
  for _, row in ipairs(b) do
    rows[#rows + 1] = row
  end
  return rows
end

local function is_closed(twists)
  local brackets = {}
  for i = 1, #twists do
    for j = 1, i - 1 do
      brackets[#brackets + 1] = joint.bracket(twists[i], twists[j])
    end
  end
  return rank(joined(twists, brackets)) == #twists
end

describe("a joint", function()
  it("of each kind is a subalgebra, which is recognised from its twists", function()
    local dofs = { 0, 1, 1, 1, 2, 2, 3, 3, 3, 3, 4, 6 }
    for i, kind in ipairs(mechanisms.kinds) do
      local made = joint(kind, { axis = { 2, 3, 6 }, point = { 3, -2, 0 }, pitch = -0.5 })
      assert.equal(dofs[i], made.dof)
      assert.is_true(is_closed(made.twists))
      local found = joint.span(made.twists)
      assert.same({ kind, made.dof, false }, { found.kind, found.dof, found.instantaneous })
      for _, field in ipairs({ "axis", "point", "pitch" }) do
        if made[field] then near(made[field], found[field]) end
      end
    end
  end)

  it("bears just the wrenches that do no work on it", function()
    local random = helpers.random(3)
    for _ = 1, 60 do
      local made = joint.series(mechanisms.random_joint(random), mechanisms.random_joint(random))
      local wrenches = made:wrenches()
      assert.equal(6 - made.dof, rank(wrenches))
      for _, w in ipairs(wrenches) do
        for _, t in ipairs(made.twists) do
          near(0, w[1] * t[4] + w[2] * t[5] + w[3] * t[6] + w[4] * t[1] + w[5] * t[2] + w[6] * t[3])
        end
      end
    end
  end)

  it("comes from each surface contact", function()
    local kinds = {
      plane = "planar",
      cylinder = "cylindrical",
      sphere = "spherical",
      prism = "prismatic",
      screw = "screw",
    }
    for surface, kind in pairs(kinds) do
      assert.equal(kind, joint.contact(surface, { axis = Z, pitch = 1 }).kind)
    end
  end)

  it("says what it allows", function()
    assert.equal(
      "prismatic joint: slides along (0, 0, 1)",
      tostring(joint("prismatic", { axis = { 0, 0, 9 } }))
    )
    assert.equal(
      "turns about the line through (0, 0, 0) along (1, 0, 0); "
        .. "turns about the line through (0, 0, 0) along (0, 1, 0) (only at this pose)",
      joint.series(hinge(X), hinge(Y)):describe()
    )
    assert.same({ "rotation", "(0, 0, 1)", "(1, 0, 0)", 0 }, hinge(Z, X):rows()[2])
    assert.matches("<svg.*turns about", hinge(Z, X):svg())
  end)

  it("names what is wrong with its arguments", function()
    helpers.raises("axis of a revolute joint must not be zero", hinge, O)
    helpers.raises("axis of a planar joint", joint, "planar")
    helpers.raises("not 'hinge'", joint, "hinge", { axis = X })
    helpers.raises("pitch of a screw joint", joint, "screw", { axis = X })
    helpers.raises("point of a revolute joint", hinge, X, { 0, 0 / 0, 0 })
    helpers.raises("within 1e50", hinge, X, { 1e300, 0, 0 })
    helpers.raises("unknown option 'origin'", joint, "spherical", { origin = O })
    helpers.raises("not 'torus'", joint.contact, "torus")
    helpers.raises("joint 2 must be a kiku.Joint", joint.series, hinge(X), "revolute")
    helpers.raises("'tolerance'", joint.series, hinge(X), hinge(Y), { tolerance = 0 })
    helpers.raises(
      "a rotation and a shift",
      joint.log,
      { { 2, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 1, 0 }, { 0, 0, 0, 1 } }
    )
  end)
end)

describe("reduction of two joints", function()
  it("makes a prismatic joint of two parallel cylinders", function()
    local first = joint.contact("cylinder", { axis = X })
    local pose = { { 1, 0, 0, 0 }, { 0, -1, 0, 5 }, { 0, 0, -1, 10 }, { 0, 0, 0, 1 } }
    near({ 1, 0, 0, 0, 10, -5 }, joint.adjoint(pose, { 1, 0, 0, 0, 0, 0 }))
    local result = joint.parallel(first, first:moved(pose))
    assert.same({ "prismatic", 1, X, false }, { result.kind, result.dof, result.axis, result.instantaneous })
  end)

  it("gives the textbook results", function()
    local function at(kind, axis, point, pitch)
      return joint(kind, { axis = axis, point = point, pitch = pitch })
    end
    for _, case in ipairs({
      { "revolute", joint.parallel, at("spherical", Z, O), at("spherical", Z, X) },
      { "revolute", joint.parallel, at("planar", Z), at("cylindrical", Z, X) },
      { "prismatic", joint.parallel, at("planar", Z), at("planar", X) },
      { "planar_translation", joint.parallel, at("planar", Z), at("translating_screw", Z, O, 1) },
      { "screw", joint.parallel, at("cylindrical", Z, X), at("translating_screw", Z, O, 1) },
      { "translation", joint.parallel, at("schoenflies", Z), at("schoenflies", X) },
      { "cylindrical", joint.series, at("screw", Z, X, 1), at("screw", Z, X, 2) },
      { "schoenflies", joint.series, at("planar", Z), at("prismatic", { 1, 0, 1 }) },
      { "free", joint.series, at("spherical", Z, X), at("translation") },
      { "general", joint.series, hinge(Z, O), hinge(Z, X) },
    }) do
      assert.equal(case[1], case[2](case[3], case[4]).kind)
    end
    local ball = joint.series(hinge(X, { 9, 2, 3 }), hinge(Y, { 1, 0, 3 }), hinge({ 0, 1, 1 }, { 1, 3, 4 }))
    assert.same({ "spherical", false }, { ball.kind, ball.instantaneous })
    near({ 1, 2, 3 }, ball.point)
  end)

  it("is right for all pairs of subgroups in every special position, in any units and frame", function()
    local positions = { -- against the z axis, with a pitch of 1
      { Z, O, 1 },
      { Z, Z, 2 },
      { Z, X, 1 },
      { Z, X, 2 },
      { X, O, 1 },
      { X, Y, 1 },
      { { 1, 0, 1 }, O, 1 },
      { { 1, 2, 3 }, { 2, -1, 1 }, 3 },
    }
    local far = joint.exp({ 0.3, -1.1, 0.7, 4e3, -2e3, 1e3 })
    local function verify(a, b, scale)
      local both, either = joint.parallel(a, b), joint.series(a, b)
      local span = rank(joined(a.twists, b.twists))
      local moved = mechanisms.transformed({ { 1, 2, a }, { 1, 2, b } }, scale, far)
      return either.dof == span
        and both.dof == a.dof + b.dof - span
        and rank(joined(either.twists, joined(a.twists, b.twists))) == span
        and rank(joined(a.twists, both.twists)) == a.dof
        and rank(joined(b.twists, both.twists)) == b.dof
        and both.kind ~= "general"
        and (either.kind ~= "general") == is_closed(either.twists)
        and either.instantaneous == (either.kind == "general")
        and joint.parallel(moved[1][3], moved[2][3]).kind == both.kind
        and joint.series(moved[1][3], moved[2][3]).kind == either.kind
    end
    for _, first in ipairs(mechanisms.kinds) do
      for _, second in ipairs(mechanisms.kinds) do
        for i, p in ipairs(positions) do
          local a = joint(first, { axis = Z, pitch = 1 })
          local b = joint(second, { axis = p[1], point = p[2], pitch = p[3] })
          assert(verify(a, b, 1e-9) and verify(a, b, 1e9), first .. " and " .. second .. " in position " .. i)
        end
      end
    end
  end)

  it("takes a tolerance for measured geometry", function()
    local a, b =
      joint("cylindrical", { axis = Z }), joint("cylindrical", { axis = { 1e-6, 0, 1 }, point = X })
    assert.equal("fixed", joint.parallel(a, b).kind)
    assert.equal("prismatic", joint.parallel(a, b, { tolerance = 1e-4 }).kind)
    assert.is_true(a:contains(hinge(Z)))
    assert.is_false(hinge(Z):contains(a))
  end)
end)

describe("twists", function()
  it("make a screw motion by exp", function()
    local q = math.pi / 2 -- a quarter turn about the vertical through (1, 0, 0), rising by 2
    near(
      { { 0, -1, 0, 1 }, { 1, 0, 0, -1 }, { 0, 0, 1, 2 }, { 0, 0, 0, 1 } },
      joint.exp({ 0, 0, q, 0, -q, 2 })
    )
  end)

  it("come back from log at every angle", function()
    for _, angle in ipairs({ 0, 1e-12, 1e-5, 0.0099, 0.0101, 1, 2, math.pi - 1e-9 }) do
      local twist = { angle * 2 / 7, -angle * 6 / 7, angle * 3 / 7, 1, -2, 3 }
      near(twist, joint.log(joint.exp(twist)), 1e-12)
    end
    local half_turn = { { -1, 0, 0, 1 }, { 0, 1, 0, 2 }, { 0, 0, -1, 3 }, { 0, 0, 0, 1 } }
    near(half_turn, joint.exp(joint.log(half_turn)))
  end)

  it("have the bracket as the derivative of the adjoint map", function()
    local a, b, step = { 1, 2, -1, 0, 3, 1 }, { 0, 1, 2, -2, 1, 1 }, {}
    for k = 1, 6 do
      step[k] = a[k] * 1e-7
    end
    local moved, bracket = joint.adjoint(joint.exp(step), b), joint.bracket(a, b)
    for k = 1, 6 do
      near(bracket[k], (moved[k] - b[k]) / 1e-7, 1e-5)
    end
  end)
end)
