-- What spec/guest cannot judge: the state after a failed edit, and users' text in pictures.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs
local ENDS = { { { 0, 0 }, { 1, 0.5 } }, { { 0, 1 }, { 1, 2 } } }

describe("rigidity as a guest", function()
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

  it("can be cancelled while it builds a named graph", function()
    helpers.fails("cancelled", kiku.watch(function() return false end, named.complete, 3000))
  end)

  it("refuses what it would otherwise pass over", function()
    helpers.raises("no other field", kiku.graph, { { 1, 2 }, vertices = { 3 } })
    local bodies = kiku.body_bar({ { 1, 2 }, { 1, 2 }, { 1, 2 } })
    assert.equal(0, bodies:dof(2))
    helpers.raises("is 2, not 3", bodies.dof, bodies, 3)
    helpers.raises("is 2, not 3", bodies.pure_condition, bodies, 3)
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
