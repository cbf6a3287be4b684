local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local truth = require("spec.bracket.truth")

local join, meet = kiku.join, kiku.meet

-- A flat of that step on fresh labels, with about `meets` meets in it.
local function random_flat(random, rank, step, meets, labels)
  if meets > 0 and step < rank - 1 and random() < 0.7 then
    local first, share = random(step + 1, rank - 1), random(0, meets - 1)
    return meet(
      random_flat(random, rank, first, share, labels),
      random_flat(random, rank, rank + step - first, meets - 1 - share, labels)
    )
  elseif step == 1 then
    return table.remove(labels, random(#labels))
  end
  local first, share = random(step - 1), random(0, meets)
  return join(
    random_flat(random, rank, first, share, labels),
    random_flat(random, rank, step - first, meets - share, labels)
  )
end

local function product(factors, coefficient, dim)
  local total = kiku.bracket(coefficient)
  for _, factor in ipairs(factors) do
    total = total * factor:expand(dim)
  end
  return total
end

describe("a construction", function()
  local crossing = meet({ "a", "b" }, { "c", "d" })

  it("expands by the shuffle formula", function()
    assert.is_true(join(crossing, "e", "f"):expand():equals("[acd][bef] - [bcd][aef]"))
    assert.equal(join(crossing, "e", "f"):expand(), meet(crossing, { "e", "f" }):expand())
    assert.is_true(meet({ "a", "b" }, { "c", "d" }):expand(3):equals("[abcd]"))
    assert.same({ 1, 0, 2 }, { crossing:step(), crossing:step(3), meet({ 1, 2, 3 }, { 4, 5, 6 }):step(3) })
  end)

  it("proves the theorems of Pascal and Desargues", function()
    local pascal = join(meet({ 1, 5 }, { 2, 4 }), meet({ 1, 6 }, { 3, 4 }), meet({ 2, 6 }, { 3, 5 })):expand()
    local conic = kiku.graphs.complete_bipartite(3, 3):pure_condition():expand()
    assert.is_true(pascal == conic or pascal == -conic)
    local axis = join(meet({ 1, 2 }, { 4, 5 }), meet({ 2, 3 }, { 5, 6 }), meet({ 3, 1 }, { 6, 4 })):expand()
    local centre = meet({ 1, 4 }, { 2, 5 }, { 3, 6 }):expand() * "[123][456]"
    assert.is_true(axis == centre or axis == -centre)
  end)

  it("gives the point where flats meet", function()
    local point = crossing:evaluate({ a = { 0, 0 }, b = { 4, 2 }, c = { 0, 3 }, d = { 3, 0 } })
    assert.same({ 2, 1 }, { point[1] / point[3], point[2] / point[3] })
    point = meet({ 1, 2 }, { 3, 4, 5 }):evaluate({
      { 1, 2, 0 },
      { 3, 4, 2 },
      { 0, 0, 5 },
      { 1, 0, 5 },
      { 0, 1, 5 },
    })
    assert.same({ 6, 7, 5 }, { point[1] / point[4], point[2] / point[4], point[3] / point[4] })
    assert.equal("1/2", join(1, 2, 3):evaluate({ { 0, 0 }, { "1/2", 0 }, { 0, 1 } }))
  end)

  it("is written as a formula and as a sentence", function()
    local flat = join(meet({ "a", "b", "c" }, { "d", "e", "L1" }), meet({ 1, 2 }, { 3, 4, 5 }), 6)
    assert.equal("((a b c) ∧ (d e L1)) ∨ ((1 2) ∧ (3 4 5)) ∨ 6", tostring(flat))
    assert.equal("(a\\,b) \\wedge (c\\,d)", crossing:latex())
    assert.equal(
      "L2, P1 and 6 are coplanar, where L2 is the line where (a b c) and (d e L1) meet; "
        .. "P1 is the point where (1 2) and (3 4 5) meet",
      flat:meaning(3)
    )
  end)

  it("names what does not fit, and obeys the limit on terms", function()
    helpers.raises("is a flat of step 1", crossing.expand, crossing)
    helpers.raises("too large to join", join(1, 2, 3, 4).step, join(1, 2, 3, 4))
    helpers.raises("too small to meet", meet(1, 2).step, meet(1, 2))
    helpers.raises("operand 2 of a join", join, 1, 0.5)
    local point = 0
    for i = 1, 30 do
      point = meet(join(point, i), { -i, 100 + i })
    end
    helpers.fails("limit", join(point, "x", "y"):expand())
  end)
end)

describe("Cayley factorisation", function()
  it("finds a product of constructions again, from its normal form", function()
    local random, deep = helpers.random(1), 0
    for round = 1, 60 do
      local dim, labels = round % 3 + 2, require("spec.rigidity.graphs").range(40)
      local polynomial = random_flat(random, dim + 1, dim + 1, 5 - dim, labels):expand(dim) * (round - 30)
      if round % 4 == 0 then
        polynomial = polynomial * random_flat(random, dim + 1, dim + 1, 1, labels):expand(dim)
      end
      if #polynomial:labels() <= 9 then polynomial = polynomial:straighten() end
      local factors, coefficient = assert(polynomial:cayley_factors())
      local points = truth.points(random, 40, dim, 50)
      assert.equal(polynomial:evaluate(points), product(factors, coefficient, dim):evaluate(points))
      assert.equal(math.abs(round - 30), math.abs(coefficient))
      deep = deep + (#factors > 0 and polynomial:degree() > #factors + 1 and 1 or 0)
    end
    assert.is_true(deep > 10)
  end)

  it("takes constants, zero, and a coefficient that its prime divides", function()
    assert.same({ {}, 7 }, { kiku.bracket(7):cayley_factors() })
    assert.same({ {}, 0 }, { kiku.bracket("[12][34] - [13][24] + [14][23]"):cayley_factors() })
    local polynomial = kiku.bracket("2305843009213693951^2 [abc][def]")
    local factors, coefficient = polynomial:cayley_factors()
    assert.equal(polynomial, product(factors, coefficient, 2))
  end)

  it("says why there is none", function()
    helpers.fails("not_factorable", kiku.bracket("[abc][def] + [abd][cef]"):cayley_factors())
    helpers.fails("not_factorable", kiku.bracket("[12][34] + [13][24]"):cayley_factors())
    assert.matches("'a'", (helpers.fails("not_multilinear", kiku.bracket("[abc][ade]"):cayley_factors())))
    helpers.fails("not_multilinear", kiku.bracket("[abc] + [abd]"):cayley_factors())
    helpers.fails("not_multilinear", kiku.graph6("EFz_"):pure_condition().factors[1]:cayley_factors())
  end)

  it("needs no terms, and obeys the limit on steps and the watcher", function()
    local factors = kiku.body_bar(truth.trees(helpers.random(2), 40, 2)):pure_condition().factors
    table.sort(factors, function(a, b) return a:degree() > b:degree() end)
    local large = factors[1]
    helpers.fails("cancelled", kiku.watch(function() return false end, large.cayley_factors, large))
    local usual = kiku.limits({ steps = 1000, terms = 10 })
    local _, _, detail = large:cayley_factors()
    kiku.limits(usual)
    assert.equal("steps", detail.limit)
  end)

  it("is read off a merge of the plane, also where that is not multilinear", function()
    local by_centres, random, found = require("kiku.bracket.centres"), helpers.random(3), 0
    for _ = 1, 150 do
      for _, factor in ipairs(kiku.graph(truth.henneberg(random, 11, 2, 0.6)):pure_condition().factors) do
        local flat = factor:degree() > 2 and by_centres(factor.parts)
        assert.is_true(not flat or factor:equals(flat:expand()) or factor:equals(-flat:expand()))
        found = found + (flat and select(2, factor:meaning()) == "construction" and 1 or 0)
      end
    end
    assert.is_true(found > 2)
  end)

  it("tells factors of pure conditions as constructions", function()
    local factor = kiku.graph6("GEznfc"):pure_condition(3).factors[4]
    assert.same(
      { "seen from 3, (7 8), (1 2) and (5 6) have a point in common", "construction" },
      { factor:meaning() }
    )
    assert.equal("construction", select(2, kiku.graph6("G?qvbo"):pure_condition().factors[2]:meaning()))
    local ring = { { 1, 2 }, { 1, 2 }, { 2, 3 }, { 2, 3 }, { 3, 4 }, { 3, 4 }, { 4, 1 }, { 4, 1 }, { 1, 3 } }
    local sentence, kind = kiku.body_bar(ring):pure_condition().factors[1]:meaning()
    assert.equal("construction", kind)
    assert.matches("where bar 1 and bar 2 meet.* is the line through", sentence)
  end)
end)
