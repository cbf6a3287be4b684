local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local truth = require("spec.bracket.truth")

-- The thesis's example, with its bars a to i numbered 1 to 9.
local EXAMPLE = truth.edges("BA BA BC CB CA CD DB DA DA")

local function sum_of_terms(fans)
  local sum = 0
  for _, fan in ipairs(fans) do
    sum = sum + fan:term()
  end
  return sum
end

-- By trying every set of two or more bodies, short of all.
local function has_isostatic_subgraph(bars, count, freedoms)
  for set = 1, 2 ^ count - 2 do
    local function holds(body) return math.floor(set / 2 ^ (body - 1)) % 2 == 1 end
    local size, inner = 0, 0
    for body = 1, count do
      size = size + (holds(body) and 1 or 0)
    end
    for _, bar in ipairs(bars) do
      inner = inner + (holds(bar[1]) and holds(bar[2]) and 1 or 0)
    end
    if size > 1 and inner == freedoms * (size - 1) then return true end
  end
  return false
end

describe("pure conditions of body-bar graphs", function()
  it("match the worked examples", function()
    assert.equal("[1 2 3]", tostring(kiku.body_bar(truth.edges("AB AB BA")):pure_condition()))
    local expected = kiku.bracket("[123][456][789] - [127][453][689] - [124][356][789]")
    local graph = kiku.body_bar(EXAMPLE)
    local factor = graph:pure_condition().factors[1]
    assert.is_true(factor == expected or factor == -expected)
    assert.is_true(factor.irreducible)
    assert.equal(3, #graph:fans("A"))
    assert.equal(tostring(expected), tostring(sum_of_terms(graph:fans("A"))))
  end)

  it("multiply to the determinant, and split just where a subgraph is isostatic", function()
    local random = helpers.random(1)
    for trial = 1, 90 do
      local dim, count = 1 + trial % 3, 2 + trial % 5
      local bars = truth.trees(random, count, dim)
      local condition = assert(kiku.body_bar(bars, dim):pure_condition())
      local ends = truth.bar_ends(random, #bars, dim, 9)
      local value = truth.residue(condition:evaluate(ends))
      assert.is_true(truth.same_up_to_sign(truth.bodies(bars, ends, count, dim), value))
      assert.equal(has_isostatic_subgraph(bars, count, dim * (dim + 1) / 2), #condition.factors > 1)
      local first = condition.factors[1]
      assert.same(first:labels(), first:substructure().edges)
    end
  end)

  it("find the special position of three bars", function()
    local condition = kiku.body_bar(truth.edges("AB AB AB")):pure_condition()
    local ends = { { { 1, 0 }, { 2, 0 } }, { { 0, 1 }, { 0, 2 } }, { { 1, 1 }, { 3, 3 } } }
    assert.equal(0, condition.factors[1]:evaluate(ends))
    assert.equal("concurrent", select(2, condition:vanishing(ends)[1]:meaning()))
    ends[3][2][1] = 3.01
    assert.same({}, condition:vanishing(ends))
    assert.matches("<svg", condition:at(ends):svg())
    helpers.raises("the bar 3 has no coordinates", condition.vanishing, condition, { ends[1], ends[2] })
  end)

  it("say why a graph has none", function()
    assert.matches(
      "1 degree of freedom",
      (helpers.fails("not_isostatic", kiku.body_bar(truth.edges("AB AB")):pure_condition()))
    )
    assert.matches(
      "redundant",
      (helpers.fails("not_isostatic", kiku.body_bar(truth.edges("AB AB AB AB")):fans()))
    )
  end)
end)

describe("fans", function()
  it("are all reached by reversing cycles, each of which changes the sign", function()
    local random = helpers.random(2)
    for count = 3, 6 do
      local graph = kiku.body_bar(truth.trees(random, count, 2))
      local found, seen = { graph:fan() }, { [tostring(graph:fan():term())] = true }
      for _, fan in ipairs(found) do
        for _, cycle in ipairs(fan:cycles()) do
          local reversed = fan:reverse(cycle)
          local term = tostring(reversed:term())
          assert.equal(-fan.sign, reversed.sign)
          if not seen[term] then
            found[#found + 1], seen[term] = reversed, true
          end
        end
      end
      assert.equal(#graph:fans(), #found)
      local sum, condition = sum_of_terms(found), graph:pure_condition():expand()
      assert.equal(tostring(sum_of_terms(graph:fans())), tostring(sum))
      assert.is_true(sum == condition or sum == -condition)
    end
  end)

  it("refuse what is no cycle, and too many fans", function()
    local fan = kiku.body_bar(EXAMPLE):fan("A")
    helpers.raises("the cycle breaks after bar 1", fan.reverse, fan, { 1, 2 })
    helpers.raises("item 2 of the cycle", fan.reverse, fan, { 3, 10 })
    helpers.fails("limit", kiku.body_bar(truth.trees(helpers.random(3), 40, 3), 3):fans())
  end)

  it("survive each failed allocation", function()
    helpers.each_allocation_fails(function()
      local graph = assert(kiku.body_bar(truth.edges("AB AB AB BC BC CD CD DA DB")))
      assert(assert(graph:fan()):cycles())
      assert(graph:pure_condition())
    end, nil, 2)
  end)
end)

describe("a bar-joint graph read as bodies and bars", function()
  it("keeps the factor that joins the bodies", function()
    local graph = kiku.graph(truth.edges("pa pa' aa' pc pc' cc' ab bc a'b' b'c' bb'"))
    local reading = graph:as_body_bar({ bodies = { { "p", "a", "a'" }, { "b", "b'" }, { "c", "c'" } } })
    assert.same({ 4, 5, 7, 8, 9, 10 }, reading.edges)
    assert.equal(2, reading.graph:pure_condition().factors[1]:term_count())
  end)

  it("finds bodies by itself", function()
    local random, covered = helpers.random(4), 0
    for trial = 1, 60 do
      local graph = kiku.graph(truth.henneberg(random, 4 + trial % 20, 2, 0.7))
      local reading, _, detail = graph:as_body_bar()
      if reading then
        covered = covered + 1
        assert.is_true(reading.graph:is_isostatic())
        assert.same(reading.edges, graph:as_body_bar({ bodies = reading.bodies }).edges)
      else
        assert.equal("no_cover", detail.code)
      end
    end
    assert.is_true(covered > 50)
    helpers.fails("no_cover", kiku.graph(truth.edges("ab bc")):as_body_bar())
  end)

  it("checks the bodies that it is given", function()
    local graph = kiku.graph(truth.edges("ab bc cd da ac"))
    local function read(bodies) return graph:as_body_bar({ bodies = bodies }) end
    helpers.raises("'c' is in no body", read, { { "a", "b" } })
    helpers.raises("'a' is in the bodies 1 and 2", read, { { "a", "b" }, { "a", "c" } })
    helpers.raises("'z', which is not in the graph", read, { { "a", "z" } })
    helpers.raises("body 1 must have 2 vertices", read, { { "a" } })
    helpers.fails("not_rigid", read({ { "a", "c" }, { "b", "d" } }))
  end)
end)
