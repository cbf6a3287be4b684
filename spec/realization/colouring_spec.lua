local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs

-- No edge of one colour closes a cycle of the other.
local function is_nac(edges, red)
  for _, colour in ipairs({ true, false }) do
    local parent = {}
    local function find(v) return parent[v] and find(parent[v]) or v end
    for e, edge in ipairs(edges) do
      local a, b = find(edge[1]), find(edge[2])
      if (red[e] or false) == colour and a ~= b then parent[a] = b end
    end
    for e, edge in ipairs(edges) do
      if (red[e] or false) ~= colour and find(edge[1]) == find(edge[2]) then return false end
    end
  end
  return true
end

describe("NAC-colourings", function()
  it("are those that meet the definition, with the first edge red", function()
    local random, total = helpers.random(1), 0
    for _ = 1, 40 do
      local edges, expected, found = graphs.random(random(4, 8), random(3, 11), random), {}, {}
      for _, red in ipairs(graphs.subsets(#edges)) do
        if red[1] == 1 and #red < #edges and is_nac(edges, graphs.set(red)) then
          expected[table.concat(red, " ")] = #edges - #red
        end
      end
      local list = kiku.graph(edges):nac_colourings()
      for _, colouring in ipairs(list) do
        assert.is_nil(found[table.concat(colouring.red, " ")])
        found[table.concat(colouring.red, " ")] = #colouring.blue
      end
      assert.same(expected, found)
      assert.equal(#list, kiku.graph(edges):nac_colouring_count())
      total = total + #list
    end
    assert.is_true(total > 200)
  end)

  it("are as many as the known formulas give", function()
    assert.equal(2 ^ 9 - 1, named.complete_bipartite(5, 6):nac_colouring_count())
    assert.equal(2 ^ 11 - 13, named.cycle(12):nac_colouring_count())
    assert.same({}, named.strip(5000):nac_colourings())
    assert.same({}, kiku.graph({}):nac_colourings())
  end)

  it("stop at the number asked for, however many there are", function()
    local graph = named.grid(40, 40)
    local list = graph:nac_colourings({ most = 2 })
    assert.is_true(#list == 2 and is_nac(graph:edges(), graphs.set(list[2].red)))
    assert.equal(100, graph:nac_colouring_count({ most = 100 }))
  end)

  it("obey the limits and the watcher", function()
    local path = named.path(80)
    helpers.fails("cancelled", kiku.watch(function() return false end, path.nac_colouring_count, path))
    local usual = kiku.limits({ steps = 10000, edges = 1000 })
    local counted, listed = select(3, path:nac_colouring_count()), select(3, path:nac_colourings())
    kiku.limits(usual)
    assert.same({ "steps", "edges" }, { counted.limit, listed.limit })
  end)
end)
