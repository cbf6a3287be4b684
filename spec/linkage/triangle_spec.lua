local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local atan2 = math.atan2 or math.atan
local KEYS = { "a", "b", "c", "theta_a", "theta_b", "theta_c" }

local function random_triangle(random)
  local t = { a = 0.2 + random(), b = 0.2 + random(), theta_a = 6 * random() - 3, theta_b = 6 * random() - 3 }
  local x = t.a * math.cos(t.theta_a) + t.b * math.cos(t.theta_b)
  local y = t.a * math.sin(t.theta_a) + t.b * math.sin(t.theta_b)
  t.c, t.theta_c = math.sqrt(x * x + y * y), atan2(y, x)
  return t
end

local function without(t, ...)
  local given = {}
  for key, value in pairs(t) do
    given[key] = value
  end
  for _, key in ipairs({ ... }) do
    given[key] = nil
  end
  return given
end

local function assert_closes(t)
  for _, part in ipairs({ math.cos, math.sin }) do
    assert.near(t.c * part(t.theta_c), t.a * part(t.theta_a) + t.b * part(t.theta_b), 1e-12)
  end
  assert.is_true(t.a >= 0 and t.b >= 0 and t.c >= 0)
end

local function distance(s, t)
  local sum = 0
  for _, key in ipairs(KEYS) do
    sum = sum + math.abs(s[key] - t[key])
  end
  return sum
end

describe("kiku.triangle", function()
  it("recovers a triangle from each of the 15 choices of four values", function()
    local random = helpers.random(6)
    for _ = 1, 20 do
      local truth = random_triangle(random)
      for i = 1, 5 do
        for j = i + 1, 6 do
          local nearest = math.huge
          for _, solution in ipairs(assert(kiku.triangle(without(truth, KEYS[i], KEYS[j])))) do
            assert_closes(solution)
            nearest = math.min(nearest, distance(solution, truth))
          end
          assert.near(0, nearest, 1e-8)
        end
      end
    end
  end)

  it("gives both mirror images, and one solution where it is flat", function()
    local both = kiku.triangle({ a = 3, b = 4, c = 5, theta_a = 0 })
    helpers.near({ math.pi / 2, -math.pi / 2 }, { both[1].theta_b, both[2].theta_b })
    assert.equal(1, #kiku.triangle({ a = 0.1, b = 0.2, c = 0.3, theta_a = 1 }))
  end)

  it("counts the meetings of a ray and a circle", function()
    local function count(b)
      return #(kiku.triangle({ a = 2, theta_a = math.pi / 6, b = b, theta_c = 0 }) or {})
    end
    assert.same({ 0, 1, 2, 1 }, { count(0.9), count(1), count(1.5), count(3) })
  end)

  it("checks five or six values", function()
    local truth = random_triangle(helpers.random(2))
    for _, key in ipairs(KEYS) do
      assert.near(0, distance(truth, kiku.triangle(without(truth, key))[1]), 1e-12)
      local wrong = without(truth)
      wrong[key] = wrong[key] + 1e-4
      helpers.fails("inconsistent", kiku.triangle(wrong))
      helpers.fails("inconsistent", kiku.triangle(without(wrong, key == "a" and "b" or "a")))
      assert.equal(1, #kiku.triangle(wrong, { tolerance = 1e-3 }))
    end
  end)

  it("says why there is no list", function()
    assert.matches("only 3", (helpers.fails("underdetermined", kiku.triangle({ a = 3, b = 4, c = 5 }))))
    helpers.fails("no_solution", kiku.triangle({ a = 1, b = 1, c = 5, theta_a = 0 }))
    helpers.fails("no_solution", kiku.triangle({ a = 1, theta_a = 0, theta_b = 1, theta_c = 2 }))
    helpers.fails("indeterminate", kiku.triangle({ a = 1, theta_a = 0, theta_b = 0, theta_c = 0 }))
    helpers.fails("indeterminate", kiku.triangle({ a = 1, b = 1, theta_a = 0, theta_b = math.pi }))
    helpers.fails("indeterminate", kiku.triangle({ a = 1, b = 1, c = 0, theta_c = 0 }))
  end)

  it("works at any scale", function()
    for _, unit in ipairs({ 1e-200, 1e200 }) do
      local solution = kiku.triangle({ a = 3 * unit, b = 4 * unit, c = 5 * unit, theta_a = 0 })[1]
      assert.near(math.pi / 2, solution.theta_b, 1e-12)
    end
  end)

  it("names a wrong argument", function()
    helpers.raises("unknown value 'd'", kiku.triangle, { d = 1 })
    helpers.raises("'theta_a'", kiku.triangle, { theta_a = 0 / 0 })
    helpers.raises("size b must not be negative", kiku.triangle, { a = 1, b = -1, c = 1, theta_a = 0 })
  end)

  it("prints and draws", function()
    local solution = kiku.triangle({ a = 3, b = 4, c = 5, theta_a = 0 })[1]
    assert.matches("b = 4 at 1.5708", tostring(solution), 1, true)
    assert.matches(">c</text>", solution:svg(), 1, true)
  end)
end)

describe("kiku.brec", function()
  local forward = kiku.brec({ a = "input", theta_a = 0, theta_b = 2, theta_c = 1 })

  it("turns a forward problem into an inverse and a design problem by roles alone", function()
    local b = forward:solve({ a = 2 })[1].b
    assert.near(2, b, 1e-12) -- isosceles, since c halves the angle
    assert.near(2, forward:with_roles({ a = "output", b = "input" }):solve({ b = b })[1].a, 1e-12)
    local design = forward:with_roles({ b = 3, theta_c = "output" })
    assert.near(atan2(3 * math.sin(2), 2 + 3 * math.cos(2)), design:solve({ a = 2 })[1].theta_c, 1e-12)
    assert.matches("pattern 2", tostring(forward))
    assert.matches("pattern 1", tostring(design))
    assert.same({ 1, 1, "2CS", "constant", "b", 3 }, design:rows()[6])
  end)

  it("chains triangles through a shared vector, in any order", function()
    local four_bar = kiku.brec({
      { a = 3, b = 4, c = { name = "BD", role = "input" }, theta_c = { name = "slope", role = "input" } },
      {
        a = 3,
        theta_a = { name = "crank", role = "input" },
        b = { name = "BD" },
        theta_b = { name = "slope" },
        c = 4,
        theta_c = 0,
      },
    })
    local solutions = four_bar:solve({ crank = math.pi / 2 })
    assert.equal(2, #solutions)
    for _, solution in ipairs(solutions) do
      assert.near(5, solution.BD, 1e-12)
      assert.near(0, math.cos(solution.theta_a1 - solution.theta_b1), 1e-12)
    end
    local _, detail = helpers.fails("no_solution", four_bar:with_roles({ a1 = 20 }):solve({ crank = 1 }))
    assert.equal(1, detail.triangle)
  end)

  it("bounds the number of solutions, and can be cancelled", function()
    local many = {}
    for i = 1, 40 do
      many[i] = { a = 3, b = 4, c = 5, theta_a = 0 }
    end
    local before = kiku.limits({ terms = 1000 })
    local none, message, detail = kiku.brec(many):solve()
    kiku.limits(before)
    helpers.fails("limit", none, message, detail)
    helpers.fails("cancelled", kiku.watch(function() return false end, forward.solve, forward, { a = 1 }))
  end)

  it("names what is wrong", function()
    helpers.fails("underdetermined", forward:with_roles({ a = "output" }):solve())
    helpers.raises("the input 'a'", forward.solve, forward)
    helpers.raises("unknown input 'b'", forward.solve, forward, { a = 1, b = 1 })
    helpers.raises("the role of 'a'", kiku.brec, { a = "free" })
    helpers.raises("the value of 'b'", forward.with_roles, forward, { b = "constant" })
  end)
end)
