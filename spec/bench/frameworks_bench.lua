-- Numeric frameworks beside SuiteSparseQR, generic ranks in space, and mechanics. Every time
-- includes building the graph and the framework.
local frames = require("spec.mechanics.frames")
local kiku = require("kiku")
local meshes = require("spec.rigidity.meshes")

local place = frames.place

local function matrix_market(edges, points)
  local first, dim, lines = {}, #points[1], {}
  for number, vertex in ipairs(kiku.graph(edges):vertices()) do
    first[vertex], first.columns = (number - 1) * dim, number * dim
  end
  for e, edge in ipairs(edges) do
    for side = 1, 2 do
      local a, b = edge[side], edge[3 - side]
      for k = 1, dim do
        lines[#lines + 1] = ("%d %d %.17g\n"):format(e, first[a] + k, points[a][k] - points[b][k])
      end
    end
  end
  local head = "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n"
  return head:format(#edges, first.columns, #lines) .. table.concat(lines)
end

-- The peer's time for the factoring alone, and its rank.
local function peer(harness, edges, points)
  local program, path = harness.build .. "/spqr_peer", harness.build .. "/framework.mtx"
  assert(kiku.write(path, matrix_market(edges, points)))
  local command = "cc -O2 spec/bench/spqr_peer.c -lspqr -lcholmod -o %s && %s < %s"
  local seconds, rank = (harness.capture(command:format(program, program, path)) or ""):match("(%S+) (%S+)")
  return tonumber(seconds or ""), tonumber(rank or "")
end

return function(harness)
  local function report(job, run, row)
    local found
    row = row or {}
    row.engine, row.job, row.seconds = "frameworks", job, harness.time(function() found = assert(run()) end)
    row.note = row.note or type(found) == "string" and found or nil
    harness.report(row)
  end

  local function mesh(name, edges, points)
    local rank, seconds, peer_rank = place(edges, points):rank(), peer(harness, edges, points)
    local note = peer_rank and peer_rank ~= rank and ("the peer's rank is %d, not %d"):format(peer_rank, rank)
    local row = { peer = "SuiteSparseQR", peer_seconds = seconds, note = note or nil }
    report("rank of " .. name, function() return place(edges, points):rank() end, row)
    report("the same, with motions and stresses", function()
      local framework = place(edges, points)
      local motions, stresses = framework:motions(), framework:stresses()
      assert(#stresses == 0 or stresses[#stresses][1])
      local lazy = #stresses > 0 and getmetatable(stresses[1]) and ", of which one is read" or ""
      return ("%d motions and %d stresses%s"):format(#motions, #stresses, lazy)
    end)
  end

  mesh("a plane mesh of triangles, 10,000 joints", meshes.grid(100, 1, 0.3))
  mesh("a plane mesh of quadrilaterals, 10,000 joints", meshes.grid(100, 0, 0.3))
  mesh("a globe of triangles, 10,000 joints", meshes.globe(100, 100))
  mesh(
    "an open shell of triangles, 10,000 joints",
    meshes.grid(100, 1, 0.3, function(x, y) return (x * x + y * y) / 100 end)
  )

  for _, share in ipairs({ 1, 0.6, 0.52 }) do
    local edges = meshes.packing(39, share)
    local job = ("generic rank of a packing of 30,000 balls, with %.0f%% of their contacts"):format(
      100 * share
    )
    report(job, function() return kiku.graph(edges):rank(3) end)
  end
  local small = meshes.packing(16, 0.6)
  report("the same of 2,000 balls, with 60%", function() return kiku.graph(small):rank(3) end, {
    peer = "edge by edge, as `redundant_edges`",
    peer_seconds = harness.time(function() assert(kiku.graph(small):redundant_edges(3)) end),
  })

  local edges, points = meshes.grid(100, 1, 0.3)
  local loading = { pins = { 1, 100 }, loads = { [9950] = { 1, -1 } } }
  report("forces in a truss of 10,000 joints", function() return place(edges, points):truss(loading) end)
  edges, points = frames.jessen()
  report(
    "Jessen's icosahedron is prestress stable",
    function() return place(edges, points):is_prestress_stable() end
  )
  edges, points = frames.bricard(require("spec.support.helpers").random(1))
  report(
    "the whole motion of a Bricard octahedron",
    function() return place(edges, points):flex().poses .. " poses" end
  )
end
