local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs

local function degrees(graph)
  local degree, seen = {}, {}
  for _, edge in ipairs(graph:edges()) do
    degree[edge[1]], degree[edge[2]] = (degree[edge[1]] or 0) + 1, (degree[edge[2]] or 0) + 1
  end
  for _, value in pairs(degree) do
    seen[value] = (seen[value] or 0) + 1
  end
  return seen
end

describe("a graph", function()
  it("keeps labels and the order of its edges", function()
    local edges = { { "b", 1 }, { "1", 1 }, { "a\0z", "b" } }
    local graph = kiku.graph(edges, { vertices = { "lone" } })
    assert.same(edges, graph:edges())
    assert.same({ "lone", "b", 1, "1", "a\0z" }, graph:vertices())
    assert.equal(2, graph:find_edge(1, "1"))
    assert.is_nil(graph:find_edge("b", "1"))
    assert.equal("graph with 5 vertices and 3 edges", tostring(graph))
    assert.same({ 2, "1", 1 }, graph:rows()[3])
  end)

  it("names the edge or the argument that is wrong", function()
    helpers.raises("edge 2 is a loop: it joins 'b' to itself", kiku.graph, { { "a", "b" }, { "b", "b" } })
    helpers.raises("edge 3 repeats edge 1, between 2 and 1", kiku.graph, { { 1, 2 }, { 2, 3 }, { 2, 1 } })
    helpers.raises("edge 1 must have 2 ends, not 3", kiku.graph, { { 1, 2, 3 } })
    helpers.raises("the second end of edge 1 must be a label", kiku.graph, { { 1, 0 / 0 } })
    helpers.raises("must be a list of pairs", kiku.graph, { edges = { { 1, 2 } } })
    helpers.raises("the vertex 1 is listed twice", kiku.graph, {}, { vertices = { 1, 1 } })
    local graph = named.cycle(4)
    helpers.raises("the dimension must be", graph.rank, graph, 0)
    helpers.raises("unknown option 'sed'", graph.rank, graph, 3, { sed = 1 })
    helpers.raises("self must be a kiku.Graph", graph.rank, 2)
    helpers.raises("no edge joins 1 and 3", graph.remove_edge, graph, 1, 3)
    helpers.raises("the second end is 9, which is not in the graph", graph.find_edge, graph, 1, 9)
    graph:close()
    helpers.raises("is closed", graph.rank, graph)
  end)

  it("refuses sizes past the limits", function()
    helpers.fails("limit", named.complete(100000))
    helpers.fails("limit", named.grid(2 ^ 31 - 1, 2 ^ 31 - 1))
    helpers.fails("limit", named.random_isostatic(1e9))
    helpers.fails("limit", kiku.graph6("~~~~~~~~"))
    helpers.fails("limit", named.cube():is_rigid(33))
  end)

  it("has the right answers under random edits", function()
    local random = helpers.random(3)
    for _, n in ipairs({ 6, 12, 40 }) do
      local edges = graphs.random(n, 2.2 * n, random)
      local graph = kiku.graph(edges, { vertices = graphs.range(n) })
      for _ = 1, 150 do
        local before, a, b, change = graph:rank(), random(n), random(n), 0
        if random() < 0.5 and #edges > 0 then
          local edge = table.remove(edges, random(#edges))
          change = graph:remove_edge(edge[2], edge[1]) and -1 or 0
        elseif a ~= b and not graph:find_edge(a, b) then
          edges[#edges + 1] = { a, b }
          change = graph:add_edge(a, b) and 1 or 0
        end
        local fresh = kiku.graph(edges, { vertices = graphs.range(n) })
        assert.equal(fresh:rank(), before + change)
        assert.same(fresh:redundant_edges(), graph:redundant_edges())
        assert.equal(#fresh:rigid_components(), #graph:rigid_components())
      end
      assert.same(edges, graph:edges())
    end
  end)

  it("grows by new vertices, and is unchanged by an edit that is refused", function()
    local graph = kiku.graph({})
    assert.is_true(graph:add_edge("a", "b"))
    assert.is_true(graph:add_vertex("c"))
    assert.is_false(graph:add_vertex("c"))
    helpers.raises("edge 2 is a loop", graph.add_edge, graph, "d", "d")
    helpers.raises("edge 2 repeats edge 1", graph.add_edge, graph, "b", "a")
    assert.same({ "a", "b", "c" }, graph:vertices())
    assert.equal(2, graph:dof())
  end)
end)

describe("graph6", function()
  it("reads the example of nauty's manual", function()
    assert.same({ { 1, 3 }, { 2, 4 }, { 1, 5 }, { 4, 5 } }, kiku.graph6(">>graph6<<DQc\r\n"):edges())
    assert.equal("EFz_", named.complete_bipartite(3, 3):graph6())
  end)

  it("writes what it reads, on both sides of the long count", function()
    for _, n in ipairs({ 0, 1, 2, 62, 63, 200 }) do
      local graph = named.random_isostatic(n)
      local again = kiku.graph6(graph:graph6())
      assert.same({ graph:size() }, { again:size() })
      for _, edge in ipairs(graph:edges()) do
        assert(again:find_edge(edge[1], edge[2]))
      end
    end
  end)

  it("says what is wrong with bad text", function()
    local cases = { [""] = "empty", EFz = "not 3", ["EF z"] = "character 3", ["&Fa"] = "digraph6" }
    cases["~?"], cases["A~"] = "inside its vertex count", "after its last edge"
    for code, fragment in pairs(cases) do
      assert.matches(fragment, (helpers.fails("format", kiku.graph6(code))), 1, true)
    end
  end)
end)

describe("the named graphs", function()
  it("have their degrees", function()
    assert.same({ [4] = 5 }, degrees(named.complete(5)))
    assert.same({ [2] = 5, [5] = 2 }, degrees(named.complete_bipartite(2, 5)))
    assert.same({ [1] = 2, [2] = 2 }, degrees(named.path(4)))
    assert.same({ [2] = 4, [3] = 6, [4] = 2 }, degrees(named.grid(3, 4)))
    assert.same({ [3] = 5, [5] = 1 }, degrees(named.wheel(5)))
    assert.same({ [3] = 8 }, degrees(named.cube()))
    assert.same({ [3] = 10 }, degrees(named.petersen()))
    assert.same({ [4] = 6 }, degrees(named.octahedron()))
    assert.same({ [5] = 12 }, degrees(named.icosahedron()))
    assert.same({ [3] = 20 }, degrees(named.dodecahedron()))
  end)

  it("have their rigidity", function()
    assert.is_true(named.prism():is_isostatic() and named.strip(9):is_isostatic())
    assert.is_true(named.octahedron():is_isostatic(3) and named.icosahedron():is_isostatic(3))
    assert.equal(4, named.cycle(7):dof())
    for dim = 1, 5 do
      assert.is_true(named.random_isostatic(30, dim, { seed = dim }):is_isostatic(dim))
    end
  end)
end)
