local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local truth = require("spec.bracket.truth")

local function condition_of(code, dim) return assert(kiku.graph6(code):pure_condition(dim)) end

local function check_product(graph, dim, random)
  local condition = assert(graph:pure_condition(dim))
  for _, range in ipairs({ 1, 2, 50 }) do -- small ranges make divisors vanish
    local points = truth.points(random, graph:size(), dim, range)
    local expected = truth.joints(graph:edges(), points, dim)
    assert.is_true(not expected or truth.same_up_to_sign(expected, truth.residue(condition:evaluate(points))))
  end
  return condition
end

-- A bracket divides a polynomial just if that vanishes wherever the bracket's points are flat.
local function has_bracket(factor, random)
  local labels, points = factor:labels(), truth.points(random, 20, 3, 1000)
  local function try(first, left)
    if left == 0 then return factor:evaluate(points) == 0 end
    for i = first, #labels do
      local height = points[labels[i]][3]
      points[labels[i]][3] = 0
      if try(i + 1, left - 1) then return true end
      points[labels[i]][3] = height
    end
    return false
  end
  return try(1, 4)
end

describe("the factors of a pure condition in space", function()
  it("are those of Bolker and Roth for complete bipartite graphs", function()
    local condition = check_product(kiku.graphs.complete_bipartite(4, 6), 3, helpers.random(1))
    assert.equal("[1 2 3 4][1 2 3 4]<a factor of degree 5 in 10 labels>", tostring(condition))
    assert.same({ 1, 1, 1, 1, 1, 6 }, truth.degrees(kiku.graphs.complete_bipartite(5, 10):pure_condition(4)))
  end)

  it("hold no bracket, and multiply to the determinant", function()
    local random = helpers.random(2)
    -- Splitting along isostatic subgraphs leaves a bracket inside a factor of each of these.
    for code in ("HCQvvpn HCXevz{ HCZbnrx HCZVTz{ HCXmvr{ HCXk~r{ HCzbvhy HQhVfZ{"):gmatch("%S+") do
      for _, factor in ipairs(check_product(kiku.graph6(code), 3, random).factors) do
        assert.is_true(factor.irreducible)
        assert.is_false(factor:degree() > 1 and has_bracket(factor, random))
      end
    end
  end)

  it("print their terms where those are few, and know their subgraph", function()
    local condition = condition_of("GEznfc", 3)
    assert.equal("[1 4 7 8][2 4 7 8][1 2 5 6]([1 2 3 5][3 6 7 8] - [1 2 3 6][3 5 7 8])", tostring(condition))
    assert.is_true(has_bracket(condition.factors[3] * condition.factors[4], helpers.random(3)))
    assert.equal(18, #condition.factors[3]:substructure().edges)
  end)

  it("are told apart where neither is a bracket", function()
    local random = helpers.random(4)
    for _, case in ipairs({ { "ICdbNb{}_", 3, { 1, 1, 2, 3 } }, { "IQhVfz{~o", 4, { 1, 1, 2, 2 } } }) do
      local graph, dim = kiku.graph6(case[1]), case[2]
      assert.same(case[3], truth.degrees(check_product(graph, dim, random)))
      local condition = check_product(graph:cone(), dim + 1, random)
      assert.same(case[3], truth.degrees(condition))
      for _, factor in ipairs(condition.factors) do
        local points = truth.points(random, 11, dim + 1, 9)
        assert.is_true(factor.irreducible)
        assert.equal(factor:evaluate(points), factor:expand():evaluate(points))
      end
    end
  end)

  it("then have the nearness that their values give", function()
    local condition, points = condition_of("ICdbNb{}_", 3), truth.points(helpers.random(5), 10, 3, 40)
    for _, point in ipairs(points) do
      point[1] = point[1] + 0.5
    end
    local readings = condition:at(points).readings
    for i, factor in ipairs(condition.factors) do
      local value, square, middle, width = factor:evaluate(points), 0, { 0, 0, 0 }, 0
      for _, label in ipairs(factor:labels()) do
        for axis, x in ipairs(points[label]) do
          points[label][axis], middle[axis] = x + 1e-5, middle[axis] + x / #factor:labels()
          square = square + ((factor:evaluate(points) - value) / 1e-5) ^ 2
          points[label][axis] = x
        end
      end
      for _, label in ipairs(factor:labels()) do
        local p = points[label]
        width = math.max(
          width,
          2 * math.sqrt((p[1] - middle[1]) ^ 2 + (p[2] - middle[2]) ^ 2 + (p[3] - middle[3]) ^ 2)
        )
      end
      helpers.near(1, readings[i].nearness * width * math.sqrt(square) / math.abs(value), 1e-3)
    end
  end)

  it("are found between large simplices in few steps, which obey the limit", function()
    local dim, random = 12, helpers.random(6)
    local graph = kiku.graphs.complete(dim + 1)
    for _, edge in ipairs(graph:edges()) do
      graph:add_edge(-edge[1], -edge[2])
    end
    while not graph:is_rigid(dim) do
      local a, b = random(dim + 1), -random(dim + 1)
      if not graph:is_linked(a, b, dim) then graph:add_edge(a, b) end
    end
    local usual = kiku.limits({ steps = 300000 })
    finally(function() kiku.limits(usual) end)
    assert.same({ 1, 1, dim }, truth.degrees(assert(graph:pure_condition(dim))))
    kiku.limits({ steps = 100 })
    helpers.fails("limit", graph:pure_condition(dim))
  end)

  it("are not called irreducible where two of them hold the same points", function()
    local factors = condition_of("I?~vvjy|O", 4).factors -- Singular splits this one in two
    assert.same({ 1, 6 }, { #factors, factors[1]:degree(), factors[1].irreducible })
  end)
end)
