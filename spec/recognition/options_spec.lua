local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local notation = require("kiku.recognition.notation")
local shapes = require("spec.recognition.shapes")

local accepted, raises, with = shapes.accepted, helpers.raises, notation.with

local post = shapes.views(shapes.named("cylinder"))
local damaged = shapes.views(shapes.named("cylinder"), { omit = { uw = 1 } })

describe("a candidate", function()
  it("shows which strokes scored and which were absent, on the sheet", function()
    local candidate, sum, absent = accepted(damaged)[1], 0, {}
    for _, item in ipairs(candidate.evidence) do
      if item.found then
        sum = sum + item.points
      else
        absent[#absent + 1] = item
      end
    end
    assert.same({ 9, 9, 1 }, { sum, candidate.possibility, #absent })
    assert.same({ "outline", "front", 1 }, { absent[1].name, absent[1].view, absent[1].points })
    helpers.near({ { -10, 0 }, { -10, 15 } }, { absent[1].stroke.from, absent[1].stroke.to })
    assert.same({ "top", "rim", 2, "yes" }, candidate:rows()[2])
    assert.equal(
      "cylinder of radius 10 along z at (23, 19, 7): 9 of 10 points, accepted",
      tostring(candidate)
    )
  end)

  it("has a box that holds its face", function()
    local surface = accepted(post)[1].surfaces[1]
    helpers.near({ { 13, 9, 7 }, { 33, 29, 22 } }, { surface.low, surface.high })
  end)
end)

describe("the verdict", function()
  it("follows a threshold that is a number or a function", function()
    assert.equal(1, #accepted(damaged, { thresholds = { cylinder = 9 } }))
    assert.equal(0, #accepted(damaged, { thresholds = { cylinder = 9.5 } }))
    local by_radius = { cylinder = function(candidate) return candidate.radius end }
    assert.equal(10, accepted(post, { thresholds = by_radius })[1].threshold)
    assert.equal(0, #accepted(damaged, { thresholds = by_radius }))
  end)

  it("lets accept have the last word, both ways", function()
    local rescued = accepted(post, { thresholds = { cylinder = 11 }, accept = function() return true end })
    assert.same({ 1, "cylinder", false }, { #rescued, rescued[1].kind, rescued[1].overruled })
    local refused = kiku.candidates(post, { accept = function() return false end })
    assert.same({ 1, false, true }, { #refused, refused[1].accepted, refused[1].overruled })
  end)

  it("lets no other kind stand in for an overruled primitive", function()
    for _, case in ipairs(shapes.thesis) do
      local views, kind = shapes.views(case[4]), case[2]
      assert.same({}, accepted(views, { thresholds = { [kind] = 99 } }), kind)
      local function others(candidate) return candidate.accepted and candidate.kind ~= kind end
      assert.same({}, accepted(views, { accept = others }), kind)
    end
  end)

  it("still finds the primitive behind an overruled, weaker one", function()
    local views = shapes.views(shapes.named("two cylinders"), { omit = { uv = 1, uw = 14, vw = 2 } })
    assert.equal("two_cylinders", accepted(views)[1].kind)
    local found = accepted(views, { thresholds = { two_cylinders = 12 } })
    assert.same({ "cylinder", "x" }, { found[1].kind, found[1].axis })
  end)

  it("uses the points it is given, for one call", function()
    local candidate = accepted(damaged, { points = { cylinder = { outline = 3, ["end"] = 0 } } })[1]
    assert.same({ 11, 14 }, { candidate.possibility, candidate.full })
    local starved = kiku.candidates(post, { points = { cylinder = { outline = 0, ["end"] = 0 } } })
    assert.same({ 1, true }, { #starved, starved[1].overruled })
    assert.equal(10, accepted(post)[1].full)
  end)
end)

describe("a template in Lua", function()
  local stud = {
    kind = "stud",
    threshold = 3,
    let = { top = "a + (3 * h - h) / 2" },
    where = { "h > 0", "r <= sqrt(abs(-100))" },
    strokes = {
      { name = "rim", view = "uv", circle = { "u", "v", "r" }, points = 2 },
      { name = "side", view = "uw", line = { "u - r", "a", "u - r", "top" }, points = 1.5 },
    },
    seeds = { { "rim", "side" } },
    centre = { "u", "v", "top" },
    radius = "h",
    surfaces = { { shape = "cylinder", origin = { "u", "v", 0 }, radius = "r" } },
  }

  it("is tried first, and has a threshold and points like the others", function()
    local found = accepted(post, { templates = { stud } })
    assert.same({ 1, "stud", 3.5, 15 }, { #found, found[1].kind, found[1].possibility, found[1].radius })
    helpers.near({ 23, 19, 22 }, found[1].centre)
    local options = { templates = { stud }, thresholds = { stud = 6 }, points = { stud = { side = 4 } } }
    assert.equal(6, accepted(post, options)[1].possibility)
  end)

  it(
    "is held to its conditions",
    function()
      assert.equal(
        "cylinder",
        accepted(post, { templates = { with(stud, { where = { "r < 10" } }) } })[1].kind
      )
    end
  )

  it("gives no candidate where a formula has no value", function()
    local void = with(stud, { radius = "sqrt(0 - r)" })
    assert.equal("cylinder", accepted(post, { templates = { void } })[1].kind)
  end)

  it("is refused with the reason", function()
    for message, changes in pairs({
      ["unknown template field 'colour'"] = { colour = 1 },
      ["'threshold' of the template 'stud'"] = { threshold = "high" },
      ["the formula 'r +' cannot be read"] = { radius = "r +" },
      ["lacks a closing bracket"] = { radius = "(r" },
      ["other than sqrt and abs"] = { radius = "sin(r)" },
      ["nests too deeply"] = { radius = ("("):rep(1e5) },
      ["is too long"] = { radius = ("r + "):rep(1e4) .. "r" },
      ["depends on itself"] = { let = { top = "top + 1" } },
      ["no stroke fixes the unknown 'rr'"] = { radius = "rr" },
      ["is not a comparison"] = { where = { "r" } },
      ["names 'lid'"] = { seeds = { { "lid" } } },
      ["must hold 3 formulas"] = { centre = { "u" } },
      ["needs a line, circle, arc or curve"] = { strokes = { { name = "rim", view = "uv" } } },
    }) do
      raises(message, kiku.candidates, post, { templates = { with(stud, changes) } })
    end
    raises("list of templates", kiku.candidates, post, { templates = stud })
  end)
end)

describe("kiku.candidates", function()
  it("names the argument that is wrong", function()
    raises("the views", kiku.candidates, {})
    raises("unknown option 'treshold'", kiku.candidates, post, { treshold = {} })
    raises("unknown kind 'cube'", kiku.candidates, post, { thresholds = { cube = 1 } })
    raises("the threshold of 'cone'", kiku.candidates, post, { thresholds = { cone = 0 / 0 } })
    raises(
      "threshold function for 'cylinder'",
      kiku.candidates,
      post,
      { thresholds = { cylinder = function() end } }
    )
    raises("unknown cone stroke 'lid'", kiku.candidates, post, { points = { cone = { lid = 1 } } })
    raises("the points of 'rim'", kiku.candidates, post, { points = { cone = { rim = -1 } } })
  end)

  it("passes on an error from a callback, and keeps the views open during one", function()
    raises("no verdict", kiku.candidates, post, { accept = function() error("no verdict") end })
    assert.has_error(function()
      kiku.candidates(post, { accept = function() post:close() end })
    end)
    assert.equal(1, #accepted(post))
  end)

  it("survives the failure of any allocation", function()
    helpers.each_allocation_fails(function() return kiku.candidates(damaged) end, nil, 3)
  end)

  local function sieve()
    local plan, profile = shapes.box(-80, -80, 80, 80), shapes.box(-80, 0, 80, 9)
    for u = -72, 72, 6 do
      profile = shapes.join(profile, { shapes.line(u - 1, 0, u - 1, 9), shapes.line(u + 1, 0, u + 1, 9) })
      for v = -72, 72, 6 do
        plan[#plan + 1] = shapes.circle(u, v, 1)
      end
    end
    return shapes.views({ uv = plan, uw = profile, vw = profile })
  end

  it("returns the candidates so far when its time is up", function()
    local views = sieve()
    local hurried, patient =
      kiku.candidates(views, { seconds = 1e-9 }), kiku.candidates(views, { seconds = 1e6 })
    assert.is_false(hurried.complete)
    assert.is_true(patient.complete)
    assert.is_true(#hurried < #patient)
    helpers.fails(
      "cancelled",
      kiku.watch(function() return false end, kiku.candidates, views, { seconds = 1e-9 })
    )
  end)

  it("finds many holes, obeys the limit, and can be cancelled", function()
    local views = sieve()
    assert.equal(625, #accepted(views))
    helpers.fails("cancelled", kiku.watch(function() return false end, kiku.candidates, views))
    local before = kiku.limits({ candidates = 100 })
    finally(function() kiku.limits(before) end)
    helpers.fails("limit", kiku.candidates(views))
    kiku.limits({ candidates = before.candidates, steps = 1000 })
    helpers.fails("limit", kiku.candidates(views))
  end)
end)
