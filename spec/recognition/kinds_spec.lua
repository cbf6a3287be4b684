local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.recognition.shapes")

local L, C, A = shapes.line, shapes.circle, shapes.arc
local accepted, box, join, polyline = shapes.accepted, shapes.box, shapes.join, shapes.polyline

-- True if a candidate has the surface, where the shape's own coordinates say that it is.
local function has_surface(candidates, truth, views, pose)
  local along = math.abs(pose[truth.axis or 3])
  local origin = shapes.origin(views)
  origin[along] = origin[along] + (truth.apex or truth.height or 0) * (pose[3] < 0 and -1 or 1)
  for _, candidate in ipairs(candidates) do
    for _, surface in ipairs(candidate.surfaces) do
      local gap = math.abs((surface.radius or math.abs(surface.slope)) - (truth.radius or 2 / 3))
      for i = 1, 3 do
        if truth.shape ~= "cylinder" or i ~= along then
          gap = gap + math.abs(surface.origin[i] - origin[i])
        end
      end
      local parallel = surface.axis == nil or surface.axis == ("xyz"):sub(along, along)
      if surface.shape == truth.shape and parallel and gap < 1e-6 then return true end
    end
  end
  return false
end

describe("the thesis's primitives", function()
  for _, case in ipairs(shapes.thesis) do
    local name, kind, full, shape, truth = case[1], case[2], case[3], case[4], case[5]

    it("finds a " .. name .. " alone, with full points, in all 48 poses", function()
      for _, pose in ipairs(shapes.poses) do
        local views = shapes.views(shape, { pose = pose })
        local found = accepted(views)
        local context = table.concat(pose, " ") .. ": " .. tostring(found[#found])
        assert.equal(1, #found, context)
        local candidate = found[1]
        assert.same({ kind, full, full }, { candidate.kind, candidate.possibility, candidate.full }, context)
        assert.is_false(candidate.inferred)
        assert.equal(#truth, #candidate.surfaces)
        for _, surface in ipairs(truth) do
          assert.is_true(has_surface(found, surface, views, pose), context)
        end
      end
    end)

    it("keeps the faces of a " .. name .. " when any one stroke is lost", function()
      local random = helpers.random(#name)
      for _, key in ipairs({ "uv", "uw", "vw" }) do
        for i = 1, #shape[key] do
          local pose = shapes.poses[random(48)]
          local views = shapes.views(shape, { pose = pose, omit = { [key] = i } })
          local found = accepted(views)
          for _, surface in ipairs(truth) do
            assert.is_true(has_surface(found, surface, views, pose), key .. " " .. i)
          end
        end
      end
    end)
  end

  it("has the thresholds of table 4.1, afresh each time", function()
    kiku.thresholds().cylinder = 99
    local thresholds = kiku.thresholds()
    for kind, threshold in pairs({
      three_cylinders = 9,
      two_cylinders = 7,
      sphere = 2,
      cylinder = 5,
      cone = 4,
      crown = 2,
      cut_crown_large = 3,
      cut_crown_small = 3,
      cut_cylinder_large = 6,
      cut_cylinder_small = 5,
      cut_cone_large = 5,
      cut_cone_small = 4,
    }) do
      assert.equal(threshold, thresholds[kind], kind)
    end
  end)

  it("works at any scale", function()
    for _, scale in ipairs({ 1e-6, 1e6 }) do
      for _, case in ipairs(shapes.thesis) do
        local found = accepted(shapes.views(case[4], { scale = scale }))
        assert.same({ 1, case[2], case[3] }, { #found, found[1].kind, found[1].possibility })
      end
    end
  end)

  it("measures crossing cylinders by their outlines", function()
    helpers.near({ x = 38, z = 43 }, accepted(shapes.views(shapes.named("two cylinders")))[1].lengths)
    local three = accepted(shapes.views(shapes.named("three cylinders")))[1]
    helpers.near({ x = 38, y = 33, z = 43 }, three.lengths)
  end)

  it("does not take the circles of two cylinders for a sphere", function()
    local views = shapes.views({
      uv = join({ C(0, 0, 5), L(-5, 15, -5, 20), L(5, 15, 5, 20), L(-5, 15, 5, 15) }, box(-20, -10, 20, 20)),
      uw = join({ C(0, 0, 5), L(-5, 15, -5, 20), L(5, 15, 5, 20), L(-5, 15, 5, 15) }, box(-20, -10, 20, 20)),
      vw = join(
        polyline(-5, 20, -5, 15, 5, 15, 5, 20),
        polyline(20, -5, 15, -5, 15, 5, 20, 5),
        box(-10, -10, 20, 20)
      ),
    })
    local found = accepted(views)
    assert.same({ 2, "cylinder", "cylinder" }, { #found, found[1].kind, found[2].kind })
    assert.same({ "z", "y" }, { found[1].axis, found[2].axis }) -- the top view's circle is first
  end)

  it("finds every hole of a grid, whose outlines and drill points all coincide", function()
    local plan, profile = box(-20, -20, 20, 20), box(-20, 0, 20, 30)
    for _, u in ipairs({ -10, 10 }) do
      plan = join(plan, { C(u, -10, 3), C(u, 10, 3) })
      profile = join(
        profile,
        polyline(u - 3, 30, u - 3, 12, u, 10, u + 3, 12, u + 3, 30),
        { L(u - 3, 12, u + 3, 12) }
      )
    end
    local counts = {}
    for _, candidate in ipairs(accepted(shapes.views({ uv = plan, uw = profile, vw = profile }))) do
      counts[candidate.kind] = (counts[candidate.kind] or 0) + 1
    end
    assert.same({ cone = 4, cylinder = 4 }, counts)
  end)

  it("shares out the points of a view that the sheet lacks", function()
    for _, name in ipairs({ "cylinder", "cone", "crown", "half sphere" }) do
      local shape = shapes.named(name)
      for _, pair in ipairs({ { uv = shape.uv, uw = shape.uw }, { uw = shape.uw, vw = shape.vw } }) do
        local found = accepted(shapes.views(pair))[1]
        assert.equal(name:match("%a+$"), found.kind)
        assert.equal(found.full, found.possibility)
      end
    end
  end)
end)

describe("machined faces", function()
  local function only(kind, shape)
    local found = {}
    for _, candidate in ipairs(accepted(shapes.views(shape))) do
      if candidate.kind == kind then found[#found + 1] = candidate end
    end
    return found
  end

  it("finds a chamfer as a frustum", function()
    local profile = join(polyline(-10, 0, -10, 12, -8, 15, 8, 15, 10, 12, 10, 0), { L(-10, 12, 10, 12) })
    local shape = shapes.on_plate({ C(0, 0, 10), C(0, 0, 8) }, profile)
    assert.equal(2, #accepted(shapes.views(shape)))
    local cone = only("frustum", shape)[1].surfaces[1]
    helpers.near({ 23, 19, 7 + 27 }, cone.origin)
    helpers.near(-2 / 3, cone.slope)
  end)

  it("finds a quarter of a cone", function()
    local profile = polyline(0, 0, 0, 15, 10, 0)
    local plan = { A(0, 0, 10, 10, 0, 0, 10), L(0, 0, 10, 0), L(0, 0, 0, 10) }
    helpers.near({ 23, 19, 22 }, only("frustum", shapes.on_plate(plan, profile))[1].surfaces[1].origin)
  end)

  it("finds the round of a turned part as a torus, with no tangent edges drawn", function()
    local profile = {
      L(-10, 0, -10, 12),
      L(10, 0, 10, 12),
      L(-7, 15, 7, 15),
      A(7, 12, 3, 10, 12, 7, 15),
      A(-7, 12, 3, -7, 15, -10, 12),
    }
    local shape = shapes.on_plate({ C(0, 0, 10) }, profile)
    assert.equal(2, #accepted(shapes.views(shape)))
    local torus = only("torus", shape)[1].surfaces[1]
    helpers.near({ 3, 7, 19 }, { torus.radius, torus.ring, torus.origin[3] })
  end)

  it("finds a whole ring", function()
    local profile = { C(12, 0, 3), C(-12, 0, 3), L(-12, 3, 12, 3), L(-12, -3, 12, -3) }
    local rings = only("torus", { uv = { C(0, 0, 15), C(0, 0, 9) }, uw = profile, vw = profile })
    helpers.near({ 1, 3, 12 }, { #rings, rings[1].surfaces[1].radius, rings[1].surfaces[1].ring })
  end)

  it("finds a ball on a neck", function()
    local profile = { A(0, 8, 10, 6, 0, -6, 0) }
    local ball = only("zone", shapes.on_plate({ C(0, 0, 10), C(0, 0, 6) }, profile))[1].surfaces[1]
    helpers.near({ 23, 19, 15 }, ball.origin)
    assert.is_true(ball.low[3] <= 7 and ball.high[3] >= 25)
  end)

  local function rounded(x, y)
    return {
      A(x, y, 4, x + 4, y, x, y + 4),
      A(-x, y, 4, -x, y + 4, -x - 4, y),
      A(-x, -y, 4, -x - 4, -y, -x, -y - 4),
      A(x, -y, 4, x, -y - 4, x + 4, -y),
      L(-x, y + 4, x, y + 4),
      L(-x, -y - 4, x, -y - 4),
      L(x + 4, -y, x + 4, y),
      L(-x - 4, -y, -x - 4, y),
    }
  end

  it("finds the twelve edges and eight corners of a rounded box", function()
    local shape = { uv = rounded(20, 13), uw = rounded(20, 7), vw = rounded(13, 7) }
    assert.equal(12, #only("fillet", shape))
    assert.equal(8, #only("sphere", shape) + #only("zone", shape))
  end)

  it("restores a fillet from the lines that led into it", function()
    local shape = { uv = rounded(20, 13), uw = box(-24, 0, 24, 9), vw = box(-17, 0, 17, 9) }
    local found = accepted(shapes.views(shape, { omit = { uv = 1 } }))
    assert.same({ 4, "fillet", true }, { #found, found[4].kind, found[4].inferred })
    helpers.near({ 44, 30, 0 }, found[4].centre)
  end)

  it("offers a circle with no other view", function()
    local found = accepted(shapes.views(shapes.on_plate({ C(0, 0, 10) }, {})))
    assert.same({ 1, "lone_circle", 2 }, { #found, found[1].kind, found[1].possibility })
  end)

  it("infers a missing circle from two rectangles or triangles, but not beside a square", function()
    for _, name in ipairs({ "cylinder", "cone" }) do
      local shape = shapes.named(name)
      local found = accepted(shapes.views(shape, { omit = { uv = 1 } }))
      assert.same({ 1, name, true }, { #found, found[1].kind, found[1].inferred })
      local square = { uv = join(box(-10, -10, 10, 10), box(-23, -19, 31, 26)), uw = shape.uw, vw = shape.vw }
      if name == "cylinder" then assert.same({}, accepted(shapes.views(square))) end
    end
  end)
end)
