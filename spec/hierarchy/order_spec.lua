local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local function rigid_parts(n, edges)
  local parts = {}
  for _, vertices in ipairs(graphs.subsets(n)) do
    local part = graphs.induced(edges, vertices)
    if #part == 2 * #vertices - 3 then parts[#parts + 1] = graphs.set(part) end
  end
  return parts
end

-- What the parts that hold x and y, and have `least` edges or more, have in common.
local function common(parts, count, x, y, least)
  local missing, edges = {}, {}
  for _, part in ipairs(parts) do
    local size = 0
    for _ in pairs(part) do
      size = size + 1
    end
    for edge = 1, part[x] and part[y] and size >= least and count or 0 do
      missing[edge] = missing[edge] or not part[edge]
    end
  end
  for edge = 1, count do
    if not missing[edge] then edges[#edges + 1] = edge end
  end
  return edges
end

local function check_classes(hierarchy, count)
  local classes, seen = hierarchy:classes(), 0
  local function below(a, b) return a ~= b and hierarchy:precedes(classes[a].edges[1], classes[b].edges[1]) end
  for c, class in ipairs(classes) do
    local covers = {}
    for _, edge in ipairs(class.edges) do
      assert.same(hierarchy:closure(class.edges[1]), hierarchy:closure(edge))
    end
    for lower = 1, #classes do
      local direct = below(lower, c)
      assert(not direct or lower < c)
      for between = 1, direct and #classes or 0 do
        direct = direct and not (below(lower, between) and below(between, c))
      end
      if direct then covers[#covers + 1] = lower end
    end
    assert.same(covers, class.covers)
    seen = seen + #class.edges
  end
  assert.equal(count, seen)
end

describe("the hierarchy", function()
  it("matches the definitions, by brute force", function()
    local random = helpers.random(1)
    for _ = 1, 60 do
      local n = random(2, 9)
      local edges = graphs.henneberg(n, random, 2, random())
      local hierarchy, parts = kiku.graph(edges):hierarchy(), rigid_parts(n, edges)
      for x = 1, #edges do
        local y = random(#edges)
        assert.same(common(parts, #edges, x, x, 3), hierarchy:closure(x))
        assert.same(common(parts, #edges, x, y, 1), hierarchy:least_rigid({ x, y }))
      end
      check_classes(hierarchy, #edges)
    end
  end)

  it("puts a shared bar below its two triangles", function()
    local hierarchy = kiku.graph({ { 1, 2 }, { 1, 3 }, { 2, 3 }, { 1, 4 }, { 2, 4 } }):hierarchy()
    local expected =
      { { "class", "edges", "covers" }, { 1, "1", "" }, { 2, "2, 3", "1" }, { 3, "4, 5", "1" } }
    assert.same(expected, hierarchy:rows())
    assert.equal(2, #hierarchy:merges())
    assert.equal("hierarchy of 5 edges", tostring(hierarchy))
    helpers.raises("the edge must be an integer from 1 to 5", hierarchy.closure, hierarchy, 6)
    helpers.raises("at least one edge", hierarchy.least_rigid, hierarchy, {})
  end)

  it("says why a graph has none", function()
    local graph = kiku.graphs.complete(4)
    assert.matches(
      "edge 6, between 3 and 4, is redundant",
      (helpers.fails("not_isostatic", graph:hierarchy()))
    )
    graph:add_edge(4, 5)
    assert.matches("1 degree of freedom, and edge 6", (helpers.fails("not_isostatic", graph:hierarchy())))
  end)
end)
