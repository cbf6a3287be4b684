local figures = require("spec.sketch.figures")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local function condition_of(points, constraints)
  return kiku.sketch({ points = points, constraints = constraints }):pure_condition()
end

-- The sign of the determinant of the Jacobian, with the first point and the y of the second held.
local function orientation(constraints, points)
  local rows, sign = figures.jacobian(constraints, points), points[2][1] > points[1][1] and 1 or -1
  for i, row in ipairs(rows) do
    rows[i] = { row[3], select(5, (table.unpack or unpack)(row)) }
  end
  for k = 1, #rows do
    for i = k + 1, #rows do
      if math.abs(rows[i][k]) > math.abs(rows[k][k]) then
        rows[i], rows[k], sign = rows[k], rows[i], -sign
      end
    end
    sign = rows[k][k] < 0 and -sign or sign
    for i = k + 1, #rows do
      for j = #rows, k, -1 do
        rows[i][j] = rows[i][j] - rows[k][j] * rows[i][k] / rows[k][k]
      end
    end
  end
  return sign
end

local TRIANGLE = { a = { 0, 0 }, b = { 5, 0 }, c = { 2, 3 } }
local FLAT = { a = { 0, 0 }, b = { 5, 0 }, c = { 2, 0 } }

describe("the pure condition of a sketch", function()
  it("tells the dimensionings of a triangle apart", function()
    local base, arm = { "distance", "a", "b", 5 }, { "distance", "a", "c", 3.5 }
    local across, angle = { "distance", "b", "c", 4.5 }, { "angle", "a", "b", "a", "c", 1 }
    for expected, constraints in pairs({
      ["[a b c]"] = { base, arm, across, flat = true },
      ["1"] = { base, arm, angle, flat = false },
      ["(a c)·(b c)"] = { base, across, angle, flat = false },
    }) do
      local condition = condition_of(TRIANGLE, constraints)
      assert.equal(expected, tostring(condition))
      assert.same({ false, constraints.flat }, { condition:at().special, condition:at(FLAT).special })
    end
  end)

  it("vanishes where the Jacobian's determinant changes sign", function()
    local crossings = 0
    for seed = 1, 40 do
      local random = helpers.random(seed * 17)
      local points, constraints, edges = figures.laman(random(4, 7), 0.5, random)
      local first, second = edges[random(#edges)], edges[random(#edges)]
      constraints[random(#edges)] =
        figures.measured({ "angle", first[1], first[2], second[1], second[2] }, points)
      local condition, far = condition_of(points, constraints), figures.roughened(points, 4, random)
      local function between(t)
        local at = { points[1], points[2] }
        for p = 3, #points do
          at[p] =
            { points[p][1] + t * (far[p][1] - points[p][1]), points[p][2] + t * (far[p][2] - points[p][2]) }
        end
        return at
      end
      local low, high, sign = 0, 1, condition and orientation(constraints, points)
      if condition and sign ~= orientation(constraints, between(1)) then
        for _ = 1, 27 do
          local middle = (low + high) / 2
          if orientation(constraints, between(middle)) == sign then
            low = middle
          else
            high = middle
          end
        end
        assert.same(
          { false, true },
          { condition:at(points).special, condition:at(between(low)).special },
          seed
        )
        crossings = crossings + 1
      end
    end
    assert.is_true(crossings >= 8)
  end)

  it("covers tangents, and the axes of the sheet", function()
    local tangent = kiku
      .sketch({
        points = { m = { 0, 0 }, a = { 5, 0 }, b = { -1, 3 } },
        circles = { k = { "m", 2 } },
        constraints = {
          { "radius", "k", 2 },
          { "distance", "m", "a", 5 },
          { "tangent", "a", "b", "k" },
          { "distance", "a", "b", 7 },
        },
      })
      :pure_condition()
    assert.equal("m-a is perpendicular to a-b", tangent.factors[1].meaning)
    assert.is_false(tangent:at().special)
    assert.is_true(tangent:at({ m = { 0, 0 }, a = { 5, 0 }, b = { 5, 7 } }, { k = 5 }).special)
    local leaning = condition_of(
      { a = { 0, 0 }, b = { 3, 4 } },
      { { "distance", "a", "b", 5 }, { "dx", "a", "b", 3 } }
    )
    assert.same({ "dy(a b)", 2, "a-b is horizontal" }, leaning:rows()[2])
  end)

  it(
    "needs a rigid sketch with nothing to spare",
    function() helpers.fails("not_isostatic", condition_of(TRIANGLE, { { "distance", "a", "b", 5 } })) end
  )
end)
