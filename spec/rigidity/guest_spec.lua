-- Failed allocations, cancellation, and users' text in pictures.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs
local SQUARE = { { 0, 0 }, { 2, 0 }, { 2, 2 }, { "1/2", 2 } }
local FACES = { { 1, 2, 3 }, { 1, 3, 4 } }
local ENDS = { { { 0, 0 }, { 1, 0.5 } }, { { 0, 1 }, { 1, 2 } } }

-- Each is a maker of an object, then methods with their arguments.
local CALLS = {
  {
    function() return named.wheel(4) end,
    { "circuits" },
    { "circuits", 3 },
    { "is_globally_rigid" },
    { "is_globally_rigid", 1 },
    { "is_sparse", 3, 6 },
    { "is_tight", 2, 3 },
    { "svg" },
    { "graph6" },
    { "rows" },
  },
  { named.double_banana, { "rigid_components", 3 }, { "bracing", 3 }, { "bracing" } },
  { named.prism, { "henneberg_sequence" }, { "merges" }, { "hierarchy" } },
  {
    function() return assert(named.prism()):hierarchy() end,
    { "svg" },
    { "precedes", 1, 2 },
    { "least_rigid", { 1, 2 } },
  },
  {
    function() return assert(named.cycle(4)):at(SQUARE) end,
    { "svg" },
    { "margin" },
    { "tie_down" },
    { "matrix" },
  },
  { function() return assert(kiku.body_bar({ { 1, 2 }, { 1, 2 } })):at(ENDS) end, { "svg" } },
  {
    function() return kiku.picture({ points = SQUARE, faces = FACES }) end,
    { "svg" },
    { "count" },
    { "body_bar" },
  },
  { function() return kiku.edge_list("a b\nb c") end, { "copy" } },
  { function() return named.random_isostatic(5) end, { "dof" } },
}

local function plain(result) return type(result) == "table" and result._handle and tostring(result) or result end

describe("rigidity as a guest", function()
  it("survives the failure of each allocation", function()
    for _, calls in ipairs(CALLS) do
      helpers.each_allocation_fails(function() -- an object that was returned would count as a leak
        local object, message = calls[1]()
        return object and true, message
      end)
      for i = 2, #calls do
        local object, call = calls[1](), calls[i]
        local function job() return object[call[1]](object, call[2], call[3]) end
        helpers.each_allocation_fails(job, function() end)
        local fresh = calls[1]()
        assert.same(plain(fresh[call[1]](fresh, call[2], call[3])), plain(job()))
      end
    end
  end)

  it("leaves a graph as it was when an edit fails", function()
    local graph = named.complete(20)
    local function intact(vertices, edges, rank)
      return function() assert.same({ rank, vertices, edges }, { graph:copy():rank(), graph:size() }) end
    end
    helpers.each_allocation_fails(function() return graph:remove_edge(1, 2) end, intact(20, 190, 37))
    helpers.each_allocation_fails(function() return graph:add_edge("new", "newer") end, intact(20, 189, 37))
    assert.same(graph:copy():redundant_edges(), graph:redundant_edges())
  end)

  it("can be cancelled, and then answers again", function()
    local graph = named.random_isostatic(600)
    local hierarchy, dense = graph:hierarchy(), named.complete(90)
    local function refuse() return false end
    helpers.fails("cancelled", kiku.watch(refuse, hierarchy.classes, hierarchy))
    helpers.fails("cancelled", kiku.watch(refuse, hierarchy.svg, hierarchy))
    helpers.fails("cancelled", kiku.watch(refuse, graph.layout, graph))
    helpers.fails("cancelled", kiku.watch(refuse, dense.circuits, dense, 6))
    assert.same(graph:hierarchy():closure(5), hierarchy:closure(5))
  end)

  it("refuses an edit from inside a call on the same graph", function()
    local graph = named.random_isostatic(600)
    helpers.raises("in use", kiku.watch, function() graph:add_vertex("x") end, graph.layout, graph)
  end)

  it("keeps labels as text in its pictures", function()
    local label = "<b>&"
    local graph = kiku.graph({ { label, 1 }, { 1, 2 }, { 2, label } })
    local points, bodies =
      { { 0, 0 }, { 1, 0 }, [label] = { 2, 0 } }, kiku.body_bar({ { label, 1 }, { 1, label } })
    local picture = kiku.picture({ points = points, faces = { { 1, 2, label } } })
    for _, object in ipairs({ graph, graph:hierarchy(), graph:at(points), bodies, bodies:at(ENDS), picture }) do
      assert.matches("&lt;b&gt;&amp;", object:svg(), 1, true)
      assert.is_nil(object:svg():find(label, 1, true))
    end
  end)

  it("draws a motion and a stress unless told not to", function()
    local flat = named.complete(3):at({ { 0, 0 }, { 1, 0 }, { 2, 0 } })
    assert.matches("arrows.*bands", flat:svg())
    assert.is_nil(flat:svg({ motion = false }):find("arrows"))
    helpers.raises("the option 'stress' must be an integer from 1 to 1", flat.svg, flat, { stress = 2 })
    assert.matches(
      "<svg",
      kiku.graph({}):svg() .. kiku.graph({}):at({}):svg() .. kiku.graph({}):hierarchy():svg()
    )
  end)
end)
