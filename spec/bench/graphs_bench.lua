-- Counts, colourings and redundancy. A graph "that does not split" is a single merge of bars, which
-- is the hardest kind; the others come from random Henneberg steps.
local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local singular = require("spec.bench.singular_peer")

local function laman(sizes, each, whole)
  local random, list = helpers.random(1), {}
  for i, n in ipairs(sizes) do
    while #list < i * each do
      local graph = kiku.graph(graphs.henneberg(n, random, 2, whole and 1 or 0.5))
      if not whole or #graph:merges() == 1 then list[#list + 1] = graph end
    end
  end
  return list
end

-- A triangulated torus, in which every vertex has six edges.
local function torus(side)
  local edges = {}
  for v = 0, side * side - 1 do
    local row, next_row, next_column = v - v % side, (v - v % side + side) % (side * side), (v + 1) % side
    for _, w in ipairs({ row + next_column, next_row + v % side, next_row + next_column }) do
      edges[#edges + 1] = { v, w }
    end
  end
  return edges
end

local function survives_each_vertex(edges, count)
  for lost = 0, count - 1 do
    local kept = {}
    for _, edge in ipairs(edges) do
      if edge[1] ~= lost and edge[2] ~= lost then kept[#kept + 1] = edge end
    end
    assert(kiku.graph(kept):is_rigid())
  end
end

return function(harness)
  local function mean(job, list, method, options, row)
    row = row or {}
    row.engine, row.job = "rigidity", job
    row.seconds = harness.time(function()
      for _, graph in ipairs(list) do
        assert(graph[method](graph, options))
      end
    end) / #list
    harness.report(row)
  end

  local usual, hard, few =
    laman({ 9, 10, 11, 12 }, 50), laman({ 9, 10, 11, 12 }, 50, true), laman({ 8 }, 2, true)
  for _, on in ipairs({ "plane", "sphere" }) do
    local job, options = ("realisations (%s), mean for "):format(on), { on = on }
    local counts, seconds = singular.counts(harness, few, on)
    for i, count in ipairs(counts) do
      assert(count == few[i]:realization_count(options))
    end
    local row = seconds and { peer = "Singular: std, vdim", peer_seconds = seconds }
    mean(job .. "8 vertices that do not split", few, "realization_count", options, row)
    mean(job .. "9 to 12 vertices", usual, "realization_count", options)
    mean(job .. "9 to 12 vertices that do not split", hard, "realization_count", options)
    mean(job .. "18 vertices that do not split", laman({ 18 }, 4, true), "realization_count", options)
  end
  mean(
    "list the NAC-colourings, mean for 16 vertices that do not split",
    laman({ 16 }, 10, true),
    "nac_colourings"
  )

  local small, large = torus(30), torus(100)
  mean("vertex-redundant? a mesh of 900 vertices", { kiku.graph(small) }, "is_vertex_redundantly_rigid", 2, {
    peer = "a pebble game for each vertex",
    peer_seconds = harness.time(function() survives_each_vertex(small, 900) end),
  })
  mean("vertex-redundant? a mesh of 10,000 vertices", { kiku.graph(large) }, "is_vertex_redundantly_rigid")
end
