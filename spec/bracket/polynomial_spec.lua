local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local B = kiku.bracket

local function random_polynomial(random, rank, points, terms, degree)
  local list = {}
  for i = 1, terms do
    list[i] = { coefficient = random(-3, 3) }
    for j = 1, degree or random(0, 2) do
      list[i][j] = {}
      for k = 1, rank do
        list[i][j][k] = random(points)
      end
    end
  end
  return B(list)
end

local function random_vectors(random, rank, count)
  local vectors = {}
  for i = 1, count do
    vectors[i] = {}
    for k = 1, rank do
      vectors[i][k] = random(-5, 5)
    end
  end
  return vectors
end

local function is_standard(term)
  for row = 2, #term do
    for column, label in ipairs(term[row]) do
      if label < term[row - 1][column] then return false end
    end
  end
  return true
end

describe("bracket notation", function()
  it(
    "raises a long sum to a high power",
    function() assert.equal(10626, (kiku.bracket("[ab] + [ac] + [ad] + [ae] + [af]") ^ 20):term_count()) end
  )

  it("reads packed, spaced and quoted labels", function()
    assert.same({ { coefficient = 1, { "a", "b'", "c1" } } }, B("[ab'c1]"):terms())
    assert.same({ { coefficient = -1, { 1, 2, 3 } } }, B("[213]"):terms())
    assert.same({ { coefficient = 2, { -4, 12, "12", "top" } } }, B('2 * [-4, 12 "12" top]'):terms())
    assert.same({ "α", "β" }, B("[αβ]"):labels())
  end)

  it("prints what it reads", function()
    for _, written in ipairs({
      "0",
      "-7",
      "[abc]",
      "[abc]^2[abd] - 3[bcd] + 1",
      "[1 2 10]",
      "[12,]",
      "[a1 a2]",
    }) do
      assert.equal(written, tostring(B(written)))
    end
    assert.equal("[ab]^2 - [cd]^2", tostring(B("([ab] + [cd])([ab] - [cd])")))
    assert.equal("123456789012345678901234567890", B("123456789012345678901234567890"):terms()[1].coefficient)
  end)

  it("keeps any label through text", function()
    local p = B({ "", 'a"b', "x\0001", "] [", "7", 7, "\\", "é" })
    assert.same(p:terms(), B(tostring(p)):terms())
  end)

  it("writes LaTeX in which labels stay text", function()
    assert.equal("[a_{1}\\,b'\\,c]^{2} - 2", B("[a1b'c]^2 - 2"):latex())
    assert.equal("[\\text{\\textbackslash{}x\\{\\$\\}}\\,\\text{top\\_1}]", B({ "\\x{$}", "top_1" }):latex())
  end)

  it("says where text goes wrong", function()
    local bad =
      { "", "[", "[]", "[ab", "[ab]]", "[ab][abc]", "[abc][ab]", "[ab]^", "[ab]^-1", "([ab]", "a", "1 2" }
    bad[#bad + 1] = '["a b]'
    bad[#bad + 1] = "[99999999999999999999 1]"
    bad[#bad + 1] = ("("):rep(1000)
    for _, written in ipairs(bad) do
      helpers.fails("syntax", B(written))
    end
    assert.matches("at character 8", (helpers.fails("syntax", B("[abc] +"))))
  end)

  it("refuses other arguments", function()
    helpers.raises("must be text, an integer, labels or terms", B, nil)
    helpers.raises("must be an integer", B, 1.5)
    helpers.raises("finite", B, 0 / 0)
    helpers.raises("point 2 of a bracket", B, { "a", true })
    helpers.raises("brackets of 3 points cannot be combined", function() return B("[abc]") + B("[ab]") end)
    helpers.raises("the exponent", function() return B("[abc]") ^ -1 end)
    helpers.raises("self must be", B("[ab]").degree)
  end)
end)

describe("the bracket ring", function()
  it("knows the relations between brackets", function()
    assert.is_true(B("[abc]") == -B("[bac]"))
    assert.is_true(B("[aab]"):equals(0))
    assert.is_true(B("[ab][cd] - [ac][bd] + [ad][bc]") == B(0))
    assert.is_true(B("[abc][ade] - [abd][ace]"):equals("-[abe][acd]"))
    assert.is_false(B("[abc]") == B("[abd]"))
    assert.is_false(B("[abc]") == B("[ab]"))
    assert.is_false(B("[abc]") == kiku.graph({}))
    assert.equal("-[1 2][3 4] + [1 3][2 4]", tostring(B("[14][23]"):straighten()))
  end)

  it("computes as its values do, and straightens without changing them", function()
    local random = helpers.random(1)
    for trial = 1, 120 do
      local rank = 1 + trial % 4
      local p, q = random_polynomial(random, rank, 7, 3), random_polynomial(random, rank, 7, 3)
      local at = random_vectors(random, rank, 7)
      local x, y = p:evaluate(at), q:evaluate(at)
      assert.equal(x + y, (p + q):evaluate(at))
      assert.equal(2 - x, (2 - p):evaluate(at))
      assert.equal(x * x, (p ^ 2):evaluate(at))
      local normal = (p * q):straighten()
      assert.equal(x * y, normal:evaluate(at))
      assert.is_true(normal == p * q)
      for _, term in ipairs(normal:terms()) do
        assert.is_true(is_standard(term))
      end
    end
  end)

  it("divides exactly, also where only straightening shows the factor", function()
    local random = helpers.random(2)
    for trial = 1, 60 do
      local rank = 2 + trial % 3
      local p, q = random_polynomial(random, rank, 8, 4), random_polynomial(random, rank, 8, 4, 2)
      if not q:equals(0) then
        assert.equal(tostring(p), tostring(p * q / q))
        assert.is_true((p * q):straighten() / q == p)
        helpers.fails("not_divisible", (p * q + 1):divide(q))
      end
    end
    assert.equal("[bc]", tostring(B("[ac][bd] - [ab][cd]") / "[ad]"))
    helpers.fails("not_divisible", B("3[ab]"):divide(2))
    helpers.fails("not_divisible", B("[ab]"):divide("[ab][cd] - [ac][bd] + [ad][bc]"))
    helpers.raises("leaves a remainder", function() return B("[ab]") / 0 end)
  end)

  it("evaluates exactly, or in floats", function()
    local p = B("[abc]")
    assert.equal(6, p:evaluate({ a = { 0, 0 }, b = { 2, 0 }, c = { 0, 3 } }))
    assert.equal("1/6", p:evaluate({ a = { 0, 0 }, b = { "1/2", 0 }, c = { 0, "1/3" } }))
    assert.equal(0.75, p:evaluate({ a = { 0, 0 }, b = { 0.25, 0 }, c = { 0, 3 } }))
    assert.equal(1, p:evaluate({ a = { 1, 0, 0 }, b = { 0, 1, 0 }, c = { 5, 5, 1 } }))
    assert.equal("1" .. ("0"):rep(30), (p ^ 30):evaluate({ a = { 0, 0 }, b = { 2, 0 }, c = { 0, 5 } }))
    helpers.fails("numeric", (p ^ 2):evaluate({ a = { 0.5, 0 }, b = { 1e200, 0 }, c = { 0, 1 } }))
    helpers.raises("the point 'c' has no coordinates", p.evaluate, p, { a = { 0, 0 }, b = { 1, 0 } })
    helpers.raises("'b' must have 2 coordinates", p.evaluate, p, { a = { 0, 0 }, b = { 1, 0, 1 }, c = {} })
    helpers.raises("coordinate 1 of the point 'a'", p.evaluate, p, { a = { 1 / 0, 0 } })
  end)

  it("refuses results past the limits", function()
    for _, written in ipairs({
      "[abc]^2000000000",
      "9^2000000000",
      "([ab] + [cd])^100000",
      "([ab]+[ac]+[ad]+[bc]+[bd]+[cd]+1)^60",
    }) do
      helpers.fails("limit", B(written))
    end
    local p, before = B("[18][27][36][45]"), kiku.limits({ terms = 5 })
    finally(function() kiku.limits(before) end)
    assert.equal("terms", select(2, helpers.fails("limit", p:straighten())).limit)
  end)

  it("can be cancelled, closed, and run out of memory", function()
    local p = B("[1 16][2 15][3 14][4 13][5 12][6 11][7 10][8 9]") ^ 2
    helpers.fails("cancelled", kiku.watch(function() return false end, p.straighten, p))
    p:close()
    helpers.raises("closed", p.degree, p)
    helpers.each_allocation_fails(function()
      local q = assert(B('([a "b c"][d e] - 2)^2'))
      local quotient = assert((q * "[ad]"):straighten()) / "[ad]"
      assert(quotient == q and tostring(q) and q:latex())
      return q:evaluate({ a = { 1 }, ["b c"] = { "1/2" }, d = { 3 }, e = { 0.5 } })
    end, nil, 3)
  end)
end)
