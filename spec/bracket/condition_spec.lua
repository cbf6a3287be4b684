local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local truth = require("spec.bracket.truth")

local PRISM = "ab bc ca a'b' b'c' c'a' aa' bb' cc'"
local K33 = "aa' ab' ac' ba' bb' bc' ca' cb' cc'"
local HINGED = "pa pa' aa' pc pc' cc' ab bc a'b' b'c' bb'"
local OCTAHEDRON = "ac ad ae af bc bd be bf ce cf de df"

local function condition_of(words, dim) return assert(kiku.graph(truth.edges(words)):pure_condition(dim)) end
local function last(list) return list[#list] end
local function is_up_to_sign(factor, expected) return factor:equals(expected) or (-factor):equals(expected) end

-- A ring of k bars, each of whose joints has one bar to a rigid fan of triangles.
local function ring(k)
  local words = { "b1b2" }
  for i = 1, k do
    words[#words + 1] = ("a%da%d a%db%d"):format(i, i % k + 1, i, i)
    if i > 2 then words[#words + 1] = ("b1b%d b%db%d"):format(i, i - 1, i) end
  end
  return table.concat(words, " ")
end

local function check_against_determinant(random, edges, count, dim, range)
  local condition = assert(kiku.graph(edges):pure_condition(dim))
  local points = truth.points(random, count, dim, range or 50)
  local expected = truth.joints(edges, points, dim)
  assert.equal(count - dim, condition:degree())
  if expected then
    assert.is_true(truth.same_up_to_sign(expected, truth.residue(condition:evaluate(points))))
    assert.equal(expected == 0, #condition:vanishing(points) > 0)
  end
  return condition, points
end

describe("pure conditions in the plane", function()
  it("match the published ones, in their short forms", function()
    assert.equal("[abc]", tostring(condition_of("ab bc ca")))
    assert.equal("1", tostring(condition_of("ab")))
    for _, case in ipairs({
      { PRISM, { 1, 1, 2 }, 2, "[abb'][a'c'c] - [a'bb'][ac'c]" },
      { K33, { 4 }, 2, "[abc][ab'c'][a'b'c][a'bc'] - [a'bc][a'b'c'][ab'c][abc']" },
      { HINGED, { 1, 1, 3 }, 2, "[aba'][bcb'][b'c'p] + [abb'][bcc'][a'b'p] - [abb'][bcb'][a'c'p]" },
      { ring(4), { 1, 1, 4 }, 2, "[a1a2b1][a2a3b2][a3a4b3][a4a1b4] - [a1a2b2][a2a3b3][a3a4b4][a4a1b1]" },
      { ring(5), { 1, 1, 1, 5 }, 2 },
    }) do
      local condition = condition_of(case[1])
      assert.same(case[2], truth.degrees(condition))
      assert.equal(case[3], #last(condition.factors):terms())
      assert.is_true(not case[4] or is_up_to_sign(last(condition.factors), case[4]))
    end
  end)

  it("multiply to the tied-down rigidity determinant, lazily and expanded", function()
    local random = helpers.random(1)
    for trial = 1, 120 do
      local count = 3 + trial % 14
      local edges = trial % 2 == 0 and truth.henneberg(random, count, 2, 0.8)
        or truth.blocks(random, count, 2, 3)
      local condition, points = check_against_determinant(random, edges, count, 2, trial % 3 == 0 and 2 or 50)
      for _, factor in ipairs(condition.factors) do
        assert.equal(factor:evaluate(points), factor:expand():evaluate(points))
      end
    end
  end)

  it("keep a large factor lazy", function()
    local random = helpers.random(2)
    local condition, points = check_against_determinant(random, truth.henneberg(random, 90, 2, 1), 90, 2)
    table.sort(condition.factors, function(a, b) return a:degree() < b:degree() end)
    local large = last(condition.factors)
    assert.matches("^<a factor of degree %d+ in %d+ labels>$", tostring(large))
    assert.equal("terms", select(2, helpers.fails("limit", large:terms())).limit)
    helpers.fails("limit", condition:expand())
    assert.is_true(large == large)
    assert.is_false(large == condition.factors[1])
    local exact = tonumber(large:evaluate(points))
    for _, point in ipairs(points) do
      point[1] = point[1] + 0.5
    end
    helpers.near(1, large:evaluate(points) / exact, 1e-8)
  end)

  it(
    "expand a long factor that has few terms",
    function() assert.equal(2, last(condition_of(ring(200)).factors):term_count()) end
  )

  it("know where each factor comes from", function()
    local graph = kiku.graph(truth.edges(PRISM .. " za zb"))
    local condition, found = graph:pure_condition(), {}
    graph:close()
    for _, factor in ipairs(condition.factors) do
      found[table.concat(factor:labels())] = factor:substructure().edges
      assert.is_true(factor.irreducible)
      assert.equal(2 * factor:degree() + 1, #factor.parts)
    end
    local expected = { abc = { 1, 2, 3 }, ["a'b'c'"] = { 4, 5, 6 }, abz = { 1, 10, 11 } }
    expected["aa'bb'cc'"] = { 1, 2, 3, 4, 5, 6, 7, 8, 9 }
    assert.same(expected, found)
  end)

  it("say why a graph has none", function()
    local function refusal(words, dim)
      return (helpers.fails("not_isostatic", kiku.graph(truth.edges(words)):pure_condition(dim)))
    end
    assert.matches("1 degree of freedom", refusal("ab bc cd da"))
    assert.matches("between 'b' and 'd', is redundant", refusal("ab bc cd da ac bd"))
    assert.matches("3 degrees of freedom", refusal(PRISM, 3))
    helpers.raises("the dimension", condition_of, PRISM, 0)
  end)
end)

describe("pure conditions in other dimensions", function()
  it("follow the theorems on simplices, added vertices and cones", function()
    assert.equal("[ab][bc]", tostring(condition_of("bc ab", 1):expand()))
    assert.equal("1", tostring(condition_of("ab bc ca", 3)))
    assert.equal("[abcd][abce]", tostring(condition_of("ab bc ca da db dc ea eb ec", 3):expand()))
    local cone = condition_of(PRISM .. " pa pb pc pa' pb' pc'", 3)
    assert.same({ 1, 1, 2 }, truth.degrees(cone))
    assert.is_true(is_up_to_sign(last(cone.factors), "[abb'p][a'c'cp] - [a'bb'p][ac'cp]"))
    assert.same({ "p" }, last(cone.factors).apexes)
    assert.matches("^seen from p, the lines", (last(cone.factors):meaning()))
  end)

  it("split along isostatic subgraphs", function()
    local twins = condition_of(OCTAHEDRON .. " " .. OCTAHEDRON:upper() .. " aA bC cB dE eD fF", 3)
    assert.same({ 3, 3, 3 }, truth.degrees(twins))
    assert.same({ 12, 12, 30 }, {
      #twins.factors[1]:substructure().edges,
      #twins.factors[2]:substructure().edges,
      #twins.factors[3]:substructure().edges,
    })
    for _, factor in ipairs(twins.factors) do
      assert.is_true(factor.irreducible)
    end
  end)

  it("multiply to the determinant, even where a divisor is zero", function()
    local random = helpers.random(3)
    for trial = 1, 90 do
      local dim = 3 + math.floor(trial % 3 / 2)
      local count = dim + 1 + trial % 10
      local edges = truth.blocks(random, count, dim, count > dim + 2 and trial % 4 or 0)
      check_against_determinant(random, edges, count, dim, trial % 2 == 0 and 1 or 50)
    end
  end)

  it("expand a quotient to the values that it has lazily", function()
    local random = helpers.random(4)
    local condition = condition_of("ab ac ad bc bd cd AB AC AD BC BD CD aA aB bB bC cC dD", 3)
    assert.same({ 1, 1, 3 }, truth.degrees(condition))
    local factor = last(condition.factors)
    local expanded = assert(factor:expand())
    for _ = 1, 20 do
      local points, at = truth.points(random, 8, 3, 2), {}
      for i, label in ipairs(factor:labels()) do
        at[label] = points[i]
      end
      assert.equal(expanded:evaluate(at), factor:evaluate(at))
    end
  end)

  it("tie down a graph that has no triangle", function()
    local edges = {}
    for a = 1, 4 do
      for b = 5, 10 do
        edges[#edges + 1] = { a, b }
      end
    end
    check_against_determinant(helpers.random(5), edges, 10, 3)
  end)
end)

describe("a pure condition as a guest", function()
  it("can be cancelled and closed", function()
    local graph = kiku.graph(truth.henneberg(helpers.random(6), 1500, 2, 1))
    helpers.fails("cancelled", kiku.watch(function() return false end, graph.pure_condition, graph))
    local condition = condition_of(PRISM)
    condition:close()
    helpers.raises("closed", condition.degree, condition)
    assert.matches("closed", tostring(condition))
  end)

  it("survives each failed allocation", function()
    local joined = "ab ac ad bc bd cd AB AC AD BC BD CD aA aB bB bC cC dD"
    for dim, words in pairs({ [2] = HINGED, [3] = joined }) do
      helpers.each_allocation_fails(function()
        local condition = assert(assert(kiku.graph(truth.edges(words))):pure_condition(dim))
        local points, at = truth.points(helpers.random(7), 8, dim, 9), {}
        for i, label in ipairs(assert(last(condition.factors):substructure()).vertices) do
          at[label] = points[i]
        end
        assert(condition:at(at))
      end, nil, 7)
    end
  end)
end)
