local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs
local SPHERE = { on = "sphere" }

local function both(graph) return { graph:realization_count(), graph:realization_count(SPHERE) } end

describe("the count of realisations", function()
  it("is the published one for the smallest graphs", function()
    assert.same({ 1, 1 }, both(named.complete(1)))
    assert.same({ 1, 1 }, both(named.complete(2)))
    assert.same({ 2, 2 }, both(named.complete(3)))
    assert.same({ 16, 16 }, both(named.complete_bipartite(3, 3)))
    assert.same({ 24, 32 }, both(named.prism()))
  end)

  it("is the record of Capco and others for 7 to 12 vertices", function()
    local records = {
      ["Fie`w"] = 56,
      ["GkCa|W"] = 136,
      ["HKQ@yYp"] = 344,
      ["IK?B[wsqG"] = 880,
      ["J_?@yXgkKi?"] = 2288,
      ["K???xXSiMa[O"] = 6180,
    }
    for code, count in pairs(records) do
      assert.equal(count, kiku.graph6(code):realization_count())
    end
  end)

  it("is the number of solutions that Singular finds, where a merge has bodies of three joints", function()
    local solutions = {
      ["GfX_\\C"] = { 108, 128 },
      ["G`Z_|_"] = { 104, 128 },
      ["Gxd_iS"] = { 112, 128 },
      ["GpJSuO"] = { 88, 96 },
    }
    for code, counts in pairs(solutions) do
      assert.same(counts, both(kiku.graph6(code)))
    end
  end)

  it("does not depend on the order of the edges, and is no less on the sphere", function()
    local random = helpers.random(3)
    for _ = 1, 30 do
      local edges = graphs.henneberg(random(7, 12), random, 2, 0.9)
      local counts = both(kiku.graph(edges))
      assert.same(counts, both(kiku.graph(graphs.shuffle(edges, random))))
      assert.is_true(counts[1] <= counts[2])
    end
  end)

  it("multiplies along a chain of prisms, past the range of integers", function()
    local edges = { { 1, 2 } }
    for first = 0, 4 * 39, 4 do -- each takes its edge 1-2 from the edge 5-6 of the one before
      for _, edge in ipairs(named.prism():edges()) do
        if edge[1] + edge[2] > 3 then edges[#edges + 1] = { first + edge[1], first + edge[2] } end
      end
    end
    assert.same({ tostring(kiku.bracket(24) ^ 40), tostring(kiku.bracket(32) ^ 40) }, both(kiku.graph(edges)))
  end)

  it("is refused for a graph that is not isostatic, or an unknown surface", function()
    helpers.fails("not_isostatic", named.cycle(4):realization_count())
    helpers.fails("not_isostatic", named.complete(4):realization_count(SPHERE))
    helpers.raises("the option 'on'", named.prism().realization_count, named.prism(), { on = "torus" })
  end)

  it("obeys the limit on steps and the watcher", function()
    local hard = kiku.graph(graphs.henneberg(30, helpers.random(4), 2, 1))
    for _, options in ipairs({ {}, SPHERE }) do
      helpers.fails(
        "cancelled",
        kiku.watch(function() return false end, hard.realization_count, hard, options)
      )
      local usual = kiku.limits({ steps = 1000 })
      local count, _, detail = hard:realization_count(options)
      kiku.limits(usual)
      assert.same({ nil, "steps" }, { count, detail.limit })
    end
    local huge = kiku.graph(graphs.henneberg(200, helpers.random(4), 2, 1))
    assert.matches("no more than 32", (helpers.fails("limit", huge:realization_count())))
  end)
end)
