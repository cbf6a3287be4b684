local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local POINTS = { a = { 0, 0 }, b = { 3, 0 }, [7] = { 0, 4 } }

local function with(...) return kiku.sketch({ points = POINTS, constraints = { ... } }) end

local function right_triangle()
  return with({ "distance", "a", "b", 3 }, { "distance", "a", 7, 4 }, { "perpendicular", "a", "b", "a", 7 })
end

-- A stale slot on LuaJIT's stack can keep a result alive, which would pass for a leak.
local function closed(result, ...)
  if result and result.close then result:close() end
  return result, ...
end

describe("a sketch", function()
  it("names what is wrong with its description", function()
    helpers.raises("the sketch must be a table", kiku.sketch)
    helpers.raises("unknown field 'point'", kiku.sketch, { point = {} })
    helpers.raises("the points must be a table", kiku.sketch, {})
    helpers.raises("the point 'a' must be {x, y}", kiku.sketch, { points = { a = { 0, 0 / 0 } } })
    helpers.raises("'a' must be at most", kiku.sketch, { points = { a = { 0, 1e200 } } })
    helpers.raises("'tolerance' must be from", kiku.sketch, { points = {} }, { tolerance = 0 })
    helpers.raises("the kind of constraint 1 must be 'distance'", with, { "length", "a", "b", 1 })
    helpers.raises(
      'constraint 1 must have the form {"distance", a, b, length}',
      with,
      { "distance", "a", "b" }
    )
    helpers.raises(
      "constraint 2 names the unknown point 'z'",
      with,
      { "fixed", "a" },
      { "vertical", "a", "z" }
    )
    helpers.raises("segment from 'a' to itself", with, { "on_line", "b", "a", "a" })
    helpers.raises("must be above zero", with, { "distance", "a", "b", -1 })
    helpers.raises(
      "the value of constraint 1 must be a finite number",
      with,
      { "offset", 7, "a", "b", math.huge }
    )
  end)

  it("names what is wrong with a call", function()
    local sketch = right_triangle()
    helpers.raises("self must be a kiku.Sketch", sketch.solve)
    helpers.raises("an integer from 1 to 3", sketch.set, sketch, 4, 1)
    helpers.raises("constraint 3 (perpendicular) has no value", sketch.set, sketch, 3, 1)
    helpers.raises("the value of constraint 1 must be", sketch.set, sketch, 1)
    helpers.raises("unknown point 'z'", sketch.drag, sketch, "z", { 0, 0 })
    helpers.raises("unknown option 'max'", sketch.branches, sketch, { max = 1 })
    helpers.raises("constraint 4 names the unknown point", sketch.add, sketch, { "fixed", "z" })
    assert.equal("sketch of 3 points and 3 constraints", tostring(sketch))
    sketch:close()
    helpers.raises("closed", sketch.diagnose, sketch)
  end)

  it("gains and loses constraints", function()
    local sketch = right_triangle()
    assert.equal(4, sketch:add({ "distance", "b", 7, 6 }))
    assert.equal("conflicting", sketch:diagnose().status)
    assert.same({ "distance", "a", "b", 3 }, sketch:remove(1))
    assert.same({ 3, "distance b-7 = 6" }, sketch:rows()[4])
    local found = assert(sketch:solve())
    assert.near(math.sqrt(20), figures.distance(found.a, found.b), 1e-12)
  end)

  it("marks the culprits in its picture, and keeps labels as text", function()
    local sketch = right_triangle()
    assert.not_matches("#d62839", sketch:svg(), 1, true)
    sketch:add({ "distance", "b", 7, 6 })
    assert.matches('stroke="#d62839"[^>]*><title>4: distance b%-7 = 6', sketch:svg())
    local picture =
      kiku.sketch({ points = { ["<b>%s"] = { 0, 0 } }, constraints = { { "fixed", "<b>%s" } } }):svg()
    assert.matches("&lt;b&gt;%s fixed at", picture, 1, true)
    assert.not_matches("<b>", picture, 1, true)
    assert.matches("^<svg", kiku.sketch({ points = {} }):svg())
  end)

  it("writes its solved figure as DXF", function()
    local sketch = with({ "fixed", "a" }, { "horizontal", "a", "b" }, { "distance", "a", "b", 12.5 })
    local document = assert(sketch:dxf())
    assert.matches("LINE\n  8\nFIGURE\n.- 11\n12.5\n", document)
    assert.matches("TEXT\n  8\nDIMENSIONS\n.-  1\n12.5\n", document)
    assert.same(POINTS, sketch:points())
    sketch:add({ "vertical", "a", "b" })
    helpers.fails("conflict", sketch:dxf())
  end)

  it("obeys the limits", function()
    local before = kiku.limits({ vertices = 2 })
    local sketch, message, detail = with()
    kiku.limits(before)
    helpers.fails("limit", sketch, message, detail)
  end)

  it("can be cancelled, and is then as it was", function()
    local points, bars = figures.strip(20000)
    points[9] = { 4.6, 0.8 }
    local sketch = kiku.sketch({ points = points, constraints = bars })
    helpers.fails("cancelled", kiku.watch(function() return false end, sketch.solve, sketch))
    assert.same({ 4.6, 0.8 }, sketch:points()[9])
  end)

  it("survives the failure of any allocation", function()
    local points, constraints = figures.structured(6, 7, helpers.random(12), true)
    local sketch = kiku.sketch({ points = points, constraints = constraints })
    helpers.each_allocation_fails(
      function() return closed(kiku.sketch({ points = points, constraints = constraints })) end
    )
    for _, method in ipairs({ "diagnose", "plan", "completion", "sensitivity", "without_angles" }) do
      helpers.each_allocation_fails(function() return closed(sketch[method](sketch)) end, nil, 37)
    end
    local triangle = right_triangle()
    helpers.each_allocation_fails(
      function() return triangle:drag("b", { 5, 5 }) end,
      function() assert.same(POINTS, triangle:points()) end
    )
    helpers.each_allocation_fails(
      function() return triangle:set(1, 8) end,
      function() assert.equal(3, triangle:constraints()[1][4]) end
    )
  end)
end)
