local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs

local function all_but(list, places)
  local gone, kept = graphs.set(places), {}
  for i, item in ipairs(list) do
    if not gone[i] then kept[#kept + 1] = item end
  end
  return kept
end

-- The size of the least subset of 1..count that is fatal, by trying all of each size.
local function least_fatal(count, is_fatal)
  local function try(chosen, size)
    if #chosen == size then return is_fatal(chosen) end
    for item = (chosen[#chosen] or 0) + 1, count do
      chosen[#chosen + 1] = item
      if try(chosen, size) then return true end
      chosen[#chosen] = nil
    end
  end
  for size = 0, count do
    if try({}, size) then return size end
  end
  return math.huge
end

local function on(n, edges) return kiku.graph(edges, { vertices = graphs.range(n) }) end

-- Two dense halves that share some vertices, so that the weakest place is often not at one vertex.
local function halves(random, dim)
  local half, edges = dim + 3, {}
  local n = 2 * half - random(dim - 1, half)
  for _, pair in ipairs(named.complete(n):edges()) do
    if random() < ((pair[2] <= half or pair[1] > n - half) and 0.95 or 0.1) then edges[#edges + 1] = pair end
  end
  return n, graphs.shuffle(edges, random)
end

local function pairs_of(count, n, random)
  local list = {}
  for i = 1, count do
    local a = random(n)
    list[i] = { a, (a + random(n - 1) - 1) % n + 1 }
  end
  return list
end

describe("redundancy", function()
  it("of edges matches the loss of every set", function()
    local random, inner = helpers.random(1), 0
    for round = 1, 24 do
      local dim = round % 3 + 1
      local n, edges = halves(random, dim)
      local function is_fatal(lost) return not on(n, all_but(edges, lost)):is_rigid(dim) end
      local graph, size = on(n, edges), least_fatal(#edges, is_fatal)
      local weakest = graph:weakest_edges(dim)
      assert.is_true(#weakest == size and is_fatal(weakest))
      for k = 0, 3 do
        assert.equal(k < size, graph:is_redundantly_rigid(dim, { k = k }))
      end
      inner = inner + (size > 0 and on(n, all_but(edges, weakest)):rigid_components(dim)[2] and 1 or 0)
    end
    assert.is_true(inner > 3)
  end)

  it("of vertices matches the loss of every set", function()
    local random = helpers.random(2)
    for round = 1, 60 do
      local dim = round % 3 + 1
      local n, edges = halves(random, dim)
      local function is_fatal(lost)
        local kept = all_but(graphs.range(n), lost)
        return not kiku
          .graph(graphs.pick(edges, graphs.induced(edges, kept)), { vertices = kept })
          :is_rigid(dim)
      end
      local graph, size = on(n, edges), least_fatal(n, is_fatal)
      local weakest = graph:weakest_vertices(dim)
      assert.equal(size, weakest and is_fatal(weakest) and #weakest or math.huge)
      for k = 0, 3 do
        assert.equal(k < size, graph:is_vertex_redundantly_rigid(dim, { k = k }))
      end
    end
  end)

  it("finds a weak hub, and a weak seam of three edges", function()
    local hub = kiku.graph(graphs.strip(40)):cone("hub")
    hub:add_edge(1, 4)
    hub:add_edge(37, 40)
    assert.is_true(hub:is_vertex_redundantly_rigid())
    assert.same({ "hub" }, named.prism(30):cone("hub"):weakest_vertices())
    local edges = { { 1, -1 }, { 2, -2 }, { 3, -3 }, { 4, -4 }, { 5, -5 } }
    for _, edge in ipairs(named.complete(7):edges()) do
      edges[#edges + 1], edges[#edges + 2] = edge, { -edge[1], -edge[2] }
    end
    local seam = kiku.graph(edges):weakest_edges()
    assert.is_true(#seam == 3 and seam[3] <= 5)
  end)

  it("is minimal where no edge can be spared", function()
    local random, seen = helpers.random(3), {}
    for round = 1, 24 do
      local dim, options = round % 3 + 1, { k = round % 4 < 2 and 1 or 2 }
      local kind = round % 2 == 0 and "redundantly_rigid" or "vertex_redundantly_rigid"
      local function ask(prefix, edges)
        local graph = on(7, edges)
        return graph[prefix .. kind](graph, dim, options)
      end
      local edges = graphs.shuffle(named.complete(7):edges(), random)
      repeat
        local spare
        for e = 1, #edges do
          spare = spare or ask("is_", all_but(edges, { e })) and e
        end
        assert.equal(not spare, ask("is_minimally_", edges))
        edges, seen[#edges] = all_but(edges, { spare or 1 }), true
      until not spare
      assert.is_false(ask("is_minimally_", edges))
    end
    assert.is_true(seen[7])
  end)

  it("of bars between bodies matches the loss of every set", function()
    local random = helpers.random(4)
    for _ = 1, 20 do
      local bars, options = pairs_of(random(9, 15), 4, random), { bodies = graphs.range(4) }
      local function is_fatal(lost) return not kiku.body_bar(all_but(bars, lost), 2, options):is_rigid() end
      local graph, size = kiku.body_bar(bars, 2, options), least_fatal(#bars, is_fatal)
      assert.is_true(#graph:weakest_bars() == size and is_fatal(graph:weakest_bars()))
      assert.equal(size > 2, graph:is_redundantly_rigid(2, { k = 2 }))
    end
  end)

  it("of hinges matches the loss of every set", function()
    local random = helpers.random(5)
    for round = 1, 30 do
      local dim, options = round % 2 + 2, { bodies = graphs.range(6) }
      local hinges = pairs_of(random(7, 14), 6, random)
      local function is_fatal(lost) return not kiku.body_hinge(all_but(hinges, lost), dim, options):is_rigid() end
      local graph, size = kiku.body_hinge(hinges, dim, options), least_fatal(#hinges, is_fatal)
      assert.is_true(#graph:weakest_hinges() == size and is_fatal(graph:weakest_hinges()))
      assert.equal(size > 1, graph:is_redundantly_rigid())
      local minimal = size > 0
      for h = 1, #hinges do
        minimal = minimal and is_fatal({ h })
      end
      assert.equal(minimal, graph:is_minimally_rigid())
    end
  end)

  it("has nothing to lose in a lone vertex, or a complete graph's vertices", function()
    assert.is_false(named.complete(1):weakest_edges())
    assert.is_false(named.complete(30):weakest_vertices())
    assert.is_true(named.complete(3):is_vertex_redundantly_rigid(3, { k = 9 }))
    assert.same({ 1 }, named.complete(3):weakest_edges(5))
  end)

  it("obeys the limit on steps and the watcher", function()
    local graph = named.complete_bipartite(20, 20)
    for _, search in ipairs({ graph.weakest_edges, graph.weakest_vertices }) do
      helpers.fails("cancelled", kiku.watch(function() return false end, search, graph))
      local usual = kiku.limits({ steps = 100000 })
      local _, _, detail = search(graph)
      kiku.limits(usual)
      assert.equal("steps", detail.limit)
    end
  end)
end)

describe("linked pairs", function()
  it("are those whose edge would add no rank", function()
    local random = helpers.random(6)
    for round = 1, 45 do
      local dim, n, expected = round % 3 + 1, random(4, 8), {}
      local graph = on(n, graphs.random(n, n * dim + random(0, 3 * dim), random))
      for a = 1, n do
        for b = a + 1, n do
          local more, joined = graph:copy(), graph:find_edge(a, b)
          if not joined then more:add_edge(a, b) end
          assert.equal(more:rank(dim) == graph:rank(dim), graph:is_linked(b, a, dim))
          if not joined and graph:is_linked(a, b, dim) then expected[#expected + 1] = { a, b } end
        end
      end
      assert.same(expected, graph:linked_pairs(dim))
    end
    assert.same({ { 1, 2 } }, named.double_banana():linked_pairs(3))
  end)
end)

describe("the greatest rigid dimension", function()
  it("is the last in which the graph is rigid", function()
    local random = helpers.random(7)
    for _ = 1, 100 do
      local n = random(2, 9)
      local graph, dim = on(n, graphs.random(n, random(n * n), random)), 0
      while dim < n and graph:is_rigid(dim + 1) do
        dim = dim + 1
      end
      assert.equal(dim == n and math.huge or dim, graph:max_rigid_dimension())
    end
  end)

  it("follows Bolker and Roth for complete bipartite graphs", function()
    assert.equal(3, named.complete_bipartite(4, 6):max_rigid_dimension())
    assert.equal(4, named.complete_bipartite(10, 10):max_rigid_dimension())
  end)

  it("passes the limit on dimensions only by way of cones", function()
    local graph = named.complete(60)
    graph:remove_edge(1, 2)
    assert.equal(58, graph:max_rigid_dimension())
    local usual = kiku.limits({ dimension = 3 })
    local _, _, detail = named.complete_bipartite(10, 10):max_rigid_dimension()
    kiku.limits(usual)
    assert.equal("dimension", detail.limit)
  end)
end)
