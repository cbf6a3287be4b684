local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")

local named = kiku.graphs

local function on(n, edges) return kiku.graph(edges, { vertices = graphs.range(n) }) end

local function without(list, place)
  local rest = graphs.pick(list, graphs.range(#list))
  table.remove(rest, place)
  return rest
end

local function float_rank(n, edges, dim, random)
  local points = {}
  for v = 1, n do
    points[v] = {}
    for i = 1, dim do
      points[v][i] = random()
    end
  end
  return on(n, edges):at(points):rank()
end

-- Runs check(n, edges, dim, random) on random graphs around the count for rigidity.
local function for_graphs(rounds, most, check)
  local random = helpers.random(rounds)
  for round = 1, rounds do
    local n, dim = random(2, most), round % 3 + 1
    check(n, graphs.random(n, math.floor(n * dim * (0.6 + 1.2 * random())), random), dim, random)
  end
end

local function sorted_names(lists)
  local names = {}
  for i, list in ipairs(lists) do
    names[i] = table.concat(list, " ")
  end
  table.sort(names)
  return names
end

-- The maximal sets in which no pair would add to the rank.
local function components_by_definition(n, edges, dim)
  local graph, loose, found = on(n, edges), {}, {}
  for _, pair in ipairs(named.complete(n):edges()) do
    local more = graph:copy()
    if not more:find_edge(pair[1], pair[2]) then more:add_edge(pair[1], pair[2]) end
    if more:rank(dim) > graph:rank(dim) then loose[#loose + 1] = pair end
  end
  local subsets = graphs.subsets(n)
  for i = #subsets, 1, -1 do
    local maximal = #subsets[i] > 1 and #graphs.induced(loose, subsets[i]) == 0
    for _, larger in ipairs(maximal and found or {}) do
      local inside, within = graphs.set(larger), true
      for _, v in ipairs(subsets[i]) do
        within = within and inside[v]
      end
      maximal = maximal and not within
    end
    if maximal then found[#found + 1] = subsets[i] end
  end
  return found
end

describe("generic rank", function()
  it("equals the rank of the matrix at random points", function()
    for_graphs(
      90,
      25,
      function(n, edges, dim, random) assert.equal(float_rank(n, edges, dim, random), on(n, edges):rank(dim)) end
    )
  end)

  it("finds the double banana flexible, with two bananas and one circuit", function()
    local banana = named.double_banana()
    assert.is_true(banana:is_tight(3, 6))
    assert.same({ 17, 1, false }, { banana:rank(3), banana:dof(3, { seed = 7 }), banana:is_rigid(3) })
    assert.same({ "1 2 3 4 5", "1 2 6 7 8" }, sorted_names(banana:rigid_components(3)))
    assert.same({ graphs.range(18) }, banana:circuits(3))
  end)

  it("takes a small complete graph as isostatic in any dimension", function()
    for n = 0, 5 do
      assert.is_true(named.complete(n):is_isostatic(4))
    end
    assert.equal(1, named.path(3):dof(5))
  end)

  it("keeps its freedoms under coning", function()
    for_graphs(
      30,
      12,
      function(n, edges, dim) assert.equal(on(n, edges):dof(dim), on(n, edges):cone():dof(dim + 1)) end
    )
    assert.same({ "a", 3, 4 }, kiku.graph({ { "a", 3 } }):cone():vertices())
    helpers.raises("the apex, 1, is in the graph already", named.cube().cone, named.cube(), 1)
  end)

  it("copes with a long strip and with heavy over-bracing", function()
    assert.is_true(named.strip(30000):is_isostatic())
    assert.same({ graphs.range(150) }, named.complete(150):rigid_components())
  end)
end)

describe("circuits", function()
  it("are minimal dependent sets, one ending in each redundant edge", function()
    for_graphs(45, 20, function(n, edges, dim)
      local graph, covered = on(n, edges), {}
      local redundant = graph:redundant_edges(dim)
      assert.equal(#edges - graph:rank(dim), #redundant)
      for i, circuit in ipairs(graph:circuits(dim)) do
        assert.equal(redundant[i], circuit[#circuit])
        local part = graphs.pick(edges, circuit)
        assert(not kiku.graph(part):is_independent(dim))
        for j = 1, #part do
          assert(kiku.graph(without(part, j)):is_independent(dim))
          covered[circuit[j]] = true
        end
      end
      assert.same(covered, graphs.set(graph:stressed_edges(dim)))
    end)
  end)

  it("cover just the edges that can go, also where the game condenses", function()
    for_graphs(12, 70, function(n, edges, dim)
      local graph, spare = on(n, edges), {}
      for i = 1, #edges do
        if on(n, without(edges, i)):rank(dim) == graph:rank(dim) then spare[#spare + 1] = i end
      end
      assert.same(spare, graph:stressed_edges(dim))
      assert.equal(graph:is_rigid(dim) and #spare == #edges, graph:is_redundantly_rigid(dim))
    end)
  end)
end)

describe("rigid components", function()
  it("match their definition", function()
    for_graphs(90, 8, function(n, edges, dim)
      local expected = sorted_names(components_by_definition(n, edges, dim))
      assert.same(expected, sorted_names(on(n, edges):rigid_components(dim)))
    end)
  end)

  it("count a lone bar", function()
    local graph = kiku.graph({ { "a", "b" }, { "b", "c" }, { "a", "c" }, { "c", "d" } })
    assert.same({ { "a", "b", "c" }, { "c", "d" } }, graph:rigid_components())
  end)

  it("become one by as many new bars as there are freedoms", function()
    for_graphs(60, 30, function(n, edges, dim)
      local graph = on(n, edges)
      local bars = graph:bracing(dim)
      assert.equal(graph:dof(dim), #bars)
      for _, bar in ipairs(bars) do
        graph:add_edge(bar[1], bar[2])
      end
      assert.is_true(graph:is_rigid(dim))
    end)
  end)
end)

describe("sparsity", function()
  it("matches the count over all subsets", function()
    for_graphs(120, 7, function(n, edges, k, random)
      local l, sparse = random(0, 3 * k - 1), true
      for _, subset in ipairs(graphs.subsets(n)) do
        local count = #graphs.induced(edges, subset)
        if #subset >= (l < 2 * k and 2 or 3) and count > k * #subset - l then sparse = false end
      end
      local answer, dense = on(n, edges):is_sparse(k, l)
      assert.equal(sparse, answer)
      assert(sparse or #graphs.induced(edges, dense) > k * #dense - l)
    end)
    helpers.raises("l must be an integer from 0 to 5", named.cube().is_sparse, named.cube(), 2, 6)
  end)

  it("takes Maxwell's count of k vertices or more, from four dimensions up", function()
    local random, outcomes = helpers.random(8), {}
    for round = 1, 45 do -- a dense core, and some vertices of low degree
      local k, n, edges = round % 3 + 4, 9, {}
      local l, core, sparse = k * (k + 1) / 2 - random(0, 1), random(k + 2, n), true
      for _, pair in ipairs(named.complete(n):edges()) do
        if random() < (pair[2] <= core and 0.88 or 0.4) then edges[#edges + 1] = pair end
      end
      for _, subset in ipairs(graphs.subsets(n)) do
        if #subset >= k and #graphs.induced(edges, subset) > k * #subset - l then sparse = false end
      end
      local answer, dense = on(n, graphs.shuffle(edges, random)):is_sparse(k, l)
      assert.equal(sparse, answer)
      assert(sparse or #dense >= k and #graphs.induced(edges, dense) > k * #dense - l)
      outcomes[sparse] = true
    end
    assert.is_true(outcomes[true] and outcomes[false])
    for dim = 4, 9 do
      local l = dim * (dim + 1) / 2
      assert.is_true(
        named.complete(dim + 1):is_tight(dim, l) and named.random_isostatic(40, dim):is_tight(dim, l)
      )
      assert.is_false((named.complete(dim + 2):is_sparse(dim, l)))
    end
  end)
end)

describe("global rigidity", function()
  local function connected_without(n, edges, a, b)
    local rest = {}
    for v = 1, n do
      if v ~= a and v ~= b then rest[#rest + 1] = v end
    end
    local kept = graphs.pick(edges, graphs.induced(edges, rest))
    return kiku.graph(kept, { vertices = rest }):is_rigid(1)
  end

  it("in the plane is redundant rigidity with no separating pair", function()
    local random, outcomes = helpers.random(5), {}
    for _ = 1, 60 do -- two dense halves, which overlap in two or three vertices
      local half, edges = random(4, 6), {}
      local n = 2 * half - random(2, 3)
      for _, pair in ipairs(named.complete(n):edges()) do
        if (pair[2] <= half or pair[1] > n - half) and random() < 0.93 then edges[#edges + 1] = pair end
      end
      local graph = kiku.graph(edges, { vertices = graphs.shuffle(graphs.range(n), random) })
      local expected = graph:is_redundantly_rigid()
      for _, pair in ipairs(named.complete(n):edges()) do
        expected = expected and connected_without(n, edges, pair[1], pair[2])
      end
      assert.equal(expected, graph:is_globally_rigid())
      assert.equal(expected, graph:cone():is_globally_rigid(3))
      outcomes[tostring(graph:is_redundantly_rigid()) .. tostring(expected)] = true
    end
    assert.same({ truetrue = true, truefalse = true, falsefalse = true }, outcomes)
  end)

  it("fails for K5,5 in space, although Hendrickson's conditions hold", function()
    assert.is_true(named.complete_bipartite(5, 5):is_redundantly_rigid(3))
    assert.is_false(named.complete_bipartite(5, 5):is_globally_rigid(3))
    assert.is_true(named.complete_bipartite(5, 6):is_globally_rigid(3))
    assert.is_true(named.complete(3):is_globally_rigid() and named.cycle(9):is_globally_rigid(1))
  end)
end)

describe("Henneberg steps", function()
  it("rebuild any isostatic graph", function()
    for seed = 1, 40 do
      local graph = named.random_isostatic(seed, 2, { seed = seed })
      local rebuilt = named.henneberg(graph:henneberg_sequence())
      assert.same({ graph:size() }, { rebuilt:size() })
      for _, edge in ipairs(graph:edges()) do
        assert(rebuilt:find_edge(edge[1], edge[2]))
      end
    end
    helpers.fails("not_isostatic", named.complete(4):henneberg_sequence())
  end)

  it("extend a copy", function()
    local graph = named.complete(3)
    local grown = graph:extend({ vertex = "v", neighbours = { 1, 2, 3 }, split = { 2, 1 } })
    assert.same({ { 1, 3 }, { 2, 3 }, { 1, "v" }, { 2, "v" }, { 3, "v" } }, grown:edges())
    assert.equal(3, (graph:size()))
    helpers.raises("the neighbour 7", graph.extend, graph, { vertex = 4, neighbours = { 1, 7 } })
    helpers.raises("the split of", graph.extend, graph, { vertex = 4, neighbours = { 1 }, split = { 1, 2 } })
  end)
end)

describe("the census of nauty's graphs", function()
  local function count(n, edges, dim)
    local command = "nauty-geng -q -d%d %d %d:%d | %s/kiku rigidity --dim %d --only isostatic --count"
    return tonumber((select(2, helpers.shell(command:format(dim, n, edges, edges, helpers.build, dim)))))
  end

  host.it("nauty", "has the published numbers of isostatic graphs", function()
    for i, expected in ipairs({ 1, 1, 3, 13, 70, 608, 7222 }) do
      assert.equal(expected, count(i + 2, 2 * i + 1, 2))
    end
    for i, expected in ipairs({ 4, 26, 374 }) do
      assert.equal(expected, count(i + 5, 3 * i + 9, 3))
    end
  end)
end)
