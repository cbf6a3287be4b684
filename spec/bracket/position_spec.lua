local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local truth = require("spec.bracket.truth")

local PRISM = "ab bc ca AB BC CA aA bB cC"
local TWINS = "ab ac ad bc bd cd AB AC AD BC BD CD aA aB bB bC cC dD"

local function condition_of(words, dim) return assert(kiku.graph(truth.edges(words)):pure_condition(dim)) end

local function mapped(points, change)
  local result = {}
  for label, point in pairs(points) do
    result[label] = change(point)
  end
  return result
end

-- A turn, a scaling and a shift, none of which floats hold exactly.
local function moved(points, scale)
  return mapped(points, function(p)
    local x, y = 0.6 * p[1] - 0.8 * p[2] + 7.1, 0.8 * p[1] + 0.6 * p[2] - 3.3
    return { x * scale, y * scale, p[3] and p[3] * scale }
  end)
end

-- Each is placed by the geometry that its meaning states.
local SPECIAL = {
  { "collinear", "ab bc ca", { a = { 0, 0 }, b = { 2, 1 }, c = { 6, 3 } }, "a, b and c are collinear" },
  {
    "concurrent",
    PRISM,
    { a = { -6, -3 }, b = { 6, -4 }, c = { 0, 7 }, A = { -2, -1 }, B = { 3, -2 }, C = { 0, 2 } },
    "the lines (A a), (B b) and (C c) meet in one point or are parallel",
  },
  {
    "concurrent",
    PRISM,
    { a = { 0, 0 }, b = { 2, 1 }, c = { 5, 0 }, A = { 0, 7 }, B = { 2, 3 }, C = { 5, 9 } },
  },
  {
    "conic",
    "aA aB aC bA bB bC cA cB cC",
    { a = { -2, 4 }, b = { 0, 0 }, c = { 3, 9 }, A = { -1, 1 }, B = { 1, 1 }, C = { 2, 4 } },
    "A, B, C, a, b and c lie on one conic",
  },
  {
    "centres",
    "pa pA aA pc pC cC ab bc AB BC bB",
    { p = { 1, 0 }, b = { 0, 8 }, B = { 0, -6 }, a = { -4, 4 }, A = { -4, -3 }, c = { 5, 4 }, C = { 5, -3 } },
    "the meet of (A B) with (a b), the meet of (B C) with (b c) and p are collinear",
  },
  {
    "ring", -- forces through one point balance on any polygon around it
    "AB BC CD DE AC AD AE ab bc cd de ea aA bB cC dD eE",
    {
      A = { 2, 0 },
      B = { 1, 2 },
      C = { -1, 2 },
      D = { -2, -1 },
      E = { 1, -3 },
      a = { 6, 0 },
      b = { 2, 4 },
      c = { -4, 8 },
      d = { -10, -5 },
      e = { 2, -6 },
    },
  },
  { "coplanar", "ab ac ad bc bd cd", { a = { 0, 0, 0 }, b = { 1, 0, 1 }, c = { 0, 1, 2 }, d = { 3, 1, 5 } } },
  {
    "planes", -- they are x ± y ± z = 0
    "ac ad ae af bc bd be bf ce cf de df",
    {
      a = { 2, 2, 0 },
      b = { -1, 1, 0 },
      c = { 0, 3, 3 },
      d = { 0, -1, 1 },
      e = { 1, 0, -1 },
      f = { 5, 0, 5 },
    },
    "the planes (a c e), (a d f), (b c f) and (b d e) meet in one point",
  },
}

describe("special positions", function()
  it("are found and named, exactly and in floats of any scale", function()
    for _, case in ipairs(SPECIAL) do
      local points = case[3]
      local condition = condition_of(case[2], #points.a)
      for _, at in ipairs({ points, moved(points, 1), moved(points, 1e-12), moved(points, 1e12) }) do
        local factors = condition:vanishing(at)
        assert.equal(1, #factors, case[1])
        local sentence, kind = factors[1]:meaning()
        assert.equal(case[1], kind)
        assert.equal(case[4] or sentence, sentence)
      end
      local position = condition:at(points)
      assert.is_true(position.special and not position.framework:is_rigid())
      assert.matches("special: ", position:svg(), 1, true)
      local near = mapped(points, function(p) return { p[1], p[2], p[3] } end)
      near.a[1], near.a[2] = near.a[1] + 1e-6, near.a[2] - 3e-6
      assert.same({}, condition:vanishing(near))
      assert.equal(1, #condition:vanishing(near, { tolerance = 1e-5 }))
    end
  end)

  it("are told exactly from their nearest neighbours", function()
    local condition = condition_of("ab bc ca")
    local tiny = "1/1" .. ("0"):rep(40)
    assert.same({}, condition:vanishing({ a = { 0, 0 }, b = { 1, 0 }, c = { 2, tiny } }))
    assert.equal(1, #condition:vanishing({ a = { 0, 0 }, b = { 1, tiny }, c = { 1, tiny } }))
    assert.equal(1, #condition:vanishing({ a = { 0.5, 0.5 }, b = { 0.5, 0.5 }, c = { 0.5, 0.5 } }))
  end)

  it("agree with the rank of the framework on a small grid", function()
    local random = helpers.random(1)
    for trial = 1, 80 do
      local dim, count = 2 + trial % 2, 6 + trial % 5
      local graph = kiku.graph(truth.blocks(random, count, dim, trial % 4))
      local condition, points =
        graph:pure_condition(dim), truth.points(random, count, dim, dim == 2 and 2 or 1)
      local exact = condition:vanishing(points)
      assert.equal(not graph:at(points):is_rigid(), #exact > 0)
      assert.equal(#exact, #condition:vanishing(moved(points, 1)))
    end
  end)

  it("are found in a large lazy factor", function()
    local condition, points = kiku.graph(truth.henneberg(helpers.random(2), 120, 2, 1)):pure_condition(), {}
    for i = 1, 120 do
      points[i] = { i * i, 3 * i * i + 1 }
    end
    assert.equal(#condition.factors, #condition:vanishing(points))
  end)
end)

describe("nearness", function()
  local function by_differences(factor, points)
    local labels, square, centre, reach = factor:labels(), 0, {}, 0
    for _, label in ipairs(labels) do
      for axis, x in ipairs(points[label]) do
        centre[axis] = (centre[axis] or 0) + x / #labels
        points[label][axis] = x + 1e-5
        local above = factor:evaluate(points)
        points[label][axis] = x - 1e-5
        square = square + ((above - factor:evaluate(points)) / 2e-5) ^ 2
        points[label][axis] = x
      end
    end
    for _, label in ipairs(labels) do
      local distance = 0
      for axis, x in ipairs(points[label]) do
        distance = distance + (x - centre[axis]) ^ 2
      end
      reach = math.max(reach, math.sqrt(distance))
    end
    return math.abs(factor:evaluate(points)) / math.sqrt(square) / (2 * reach)
  end

  it("is the value over the gradient and the width", function()
    local random = helpers.random(3)
    for trial = 1, 12 do
      local dim = 2 + trial % 2
      local points = truth.points(random, 10, dim, 100)
      local condition = kiku.graph(truth.blocks(random, 10, dim, 3)):pure_condition(dim)
      local again = condition:at(moved(points, 1e-3)).readings
      for i, reading in ipairs(condition:at(points).readings) do
        helpers.near(by_differences(reading.factor, points), reading.nearness, 1e-6)
        helpers.near(reading.nearness, again[i].nearness)
      end
    end
  end)

  it("holds for a quotient whose divisor is zero", function()
    local points = { a = { 0, 0, 0 }, b = { 4, 1, 0 }, c = { 1, 5, 1 }, d = { 2, 2, 7 } }
    points.A, points.B, points.C, points.D = { 9, 0, 3 }, { 7, 6, 3 }, { -2, 8, 3 }, { 5, -4, 3 }
    for _, words in ipairs({
      TWINS,
      (TWINS:gsub("%a", function(c) return c:lower() == c and c:upper() or c:lower() end)),
    }) do
      local position = condition_of(words, 3):at(points)
      assert.equal("[ABCD]", tostring(position.vanishing[1]))
      assert.equal(1, #position.vanishing)
      helpers.near(by_differences(position.readings[3].factor, points), position.readings[3].nearness, 1e-4)
    end
  end)

  it("is the same for similar figures of bars", function()
    local random = helpers.random(4)
    for dim = 2, 3 do
      local bars = truth.trees(random, 4, dim)
      local condition, ends =
        kiku.body_bar(bars, dim):pure_condition(), truth.bar_ends(random, #bars, dim, 50)
      local turned = mapped(ends, function(pair) return moved(pair, 40) end)
      helpers.near(condition:at(ends).nearest.nearness, condition:at(turned).nearest.nearness)
    end
  end)
end)

describe("a position", function()
  local points = { a = { 0, 0 }, b = { 4, 0 }, ["<c>"] = { 0, 3 } }
  local condition = kiku.graph({ { "a", "b" }, { "b", "<c>" }, { "<c>", "a" } }):pure_condition()

  it("shows itself, with labels as text", function()
    local position = condition:at(points)
    assert.matches("^rigid, at 0.%d+ from where <c>, a and b are collinear$", tostring(position))
    assert.matches("&lt;c&gt;", position:svg(), 1, true)
    assert.is_nil(position:svg():find("<c>", 1, true))
    assert.same({ "factor", "vanishes", "nearness", "zero where" }, position:rows()[1])
    assert.same({ '["<c>" a b]', 1, "<c>, a and b are collinear" }, condition:rows()[2])
    assert.equal("[\\text{<c>}\\,a\\,b]", condition:latex())
  end)

  it("refuses wrong arguments", function()
    helpers.raises("the points must be a table", condition.vanishing, condition)
    helpers.raises("the point '<c>' has no coordinates", condition.at, condition, { a = { 0, 0 } })
    helpers.raises("must have 2 coordinates, not 3", condition.at, condition, { ["<c>"] = { 0, 0, 0 } })
    helpers.raises("unknown option 'tol'", condition.at, condition, points, { tol = 1 })
    helpers.raises("the option 'tolerance'", condition.vanishing, condition, points, { tolerance = -1 })
    helpers.raises("self must be", condition.vanishing, points)
  end)
end)
