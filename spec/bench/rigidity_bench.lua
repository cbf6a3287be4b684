-- Random Henneberg graphs with shuffled edges. Every time includes building the graph.
local kiku = require("kiku")

local function edges_of(n, dim) return kiku.graphs.random_isostatic(n, dim):edges() end

local function random_points(n, dim)
  local random, points = require("spec.support.helpers").random(n), {}
  for v = 1, n do
    points[v] = {}
    for axis = 1, dim do
      points[v][axis] = random()
    end
  end
  return points
end

-- The peak memory of a fresh process that makes the edges in Lua, builds the graph and decides it.
local function peak_memory(harness, n)
  local script = ([[local kiku = require "kiku"
    local graph = kiku.graph(require("spec.rigidity.graphs").henneberg(%d, math.random))
    assert(#graph:rigid_components() == 1)
    io.write(io.open("/proc/self/status"):read("*a"):match("VmHWM:%%s*(%%d+)"))]]):format(n)
  local kilobytes =
    tonumber(harness.capture(("echo '%s' | %s/kiku run -"):format(script, harness.build)) or "")
  return kilobytes and ("peak of the whole process: %.0f MB"):format(kilobytes / 1024)
end

return function(harness)
  local function report(job, run, row)
    row = row or {}
    row.engine, row.job, row.seconds = "rigidity", job, harness.time(function() assert(run()) end)
    harness.report(row)
  end

  local function rigidity(job, n, dim, row)
    local edges = edges_of(n, dim)
    if row.peer then
      local points = random_points(n, dim)
      row.peer_seconds = harness.time(function() assert(kiku.graph(edges):at(points):is_rigid()) end)
    end
    report(job, function() return kiku.graph(edges):is_rigid(dim) end, row)
  end

  rigidity("rigid? 1,000 vertices in the plane", 1000, 2, { peer = "its numeric rank" })
  rigidity("rigid? 10,000 vertices in the plane", 10000, 2, {})
  rigidity("rigid? 100,000 vertices in the plane", 100000, 2, { note = peak_memory(harness, 100000) })
  rigidity("rigid? 200 vertices in space", 200, 3, { peer = "its numeric rank" })
  rigidity("rigid? 2,000 vertices in space", 2000, 3, {})

  for _, size in ipairs({ { 10000, "10,000" }, { 100000, "100,000" } }) do
    local edges = edges_of(size[1], 2)
    for _ = 1, 3 do
      table.remove(edges)
    end
    report(
      ("components of a mechanism, %s vertices"):format(size[2]),
      function() return kiku.graph(edges):rigid_components() end
    )
  end

  local edges, strip = edges_of(1000, 2), kiku.graphs.strip(100000):edges()
  report(
    "hierarchy with its covers, 1,000 vertices",
    function() return kiku.graph(edges):hierarchy():classes() end
  )
  report("merges of a strip, 100,000 vertices", function() return kiku.graph(strip):merges() end)
end
