-- Pure conditions, beside Singular expanding and factoring the tied-down rigidity determinant.
local kiku = require("kiku")
local random_numbers = require("spec.support.helpers").random
local truth = require("spec.bracket.truth")

-- Every Laman graph of 3 to 8 vertices, where nauty is installed.
local function all_laman_graphs(harness)
  local codes = {}
  for count = 3, 8 do
    local listed =
      harness.capture(("nauty-geng -qc -d2 %d %d:%d"):format(count, 2 * count - 3, 2 * count - 3))
    if not listed then return nil end
    for code in listed:gmatch("%S+") do
      if kiku.graph6(code):is_isostatic() then codes[#codes + 1] = code end
    end
  end
  return codes
end

local function expand_all(graph)
  for _, factor in ipairs(assert(graph:pure_condition()).factors) do
    assert(factor:terms())
  end
end

-- The two ends of the first edge are pinned at (0, 0) and (1, 0). That loses no factor, and is far
-- quicker for Singular than leaving them unknown.
local function singular_matrix(edges, count)
  local entries, pinned = {}, { [edges[1][1]] = "0", [edges[1][2]] = "1" }
  local function difference(a, b)
    if pinned[b] then return ("x(%d)-%s,y(%d)"):format(a, pinned[b], a) end
    return ("x(%d)-x(%d),y(%d)-y(%d)"):format(a, b, a, b)
  end
  for i = 2, #edges do
    for vertex = 1, count do
      local other = edges[i][1] == vertex and edges[i][2] or edges[i][2] == vertex and edges[i][1]
      if not pinned[vertex] then entries[#entries + 1] = other and difference(vertex, other) or "0,0" end
    end
  end
  return ("matrix m[%d][%d] = %s;"):format(#edges - 1, #edges - 1, table.concat(entries, ","))
end

-- Seconds of Singular's own processor time, without its start.
local function singular_seconds(harness, graphs, count)
  local script = {
    ('system("--ticks-per-sec", 1000); ring r = 0, (x(1..%d), y(1..%d)), dp;'):format(count, count),
    "list factors; int start = timer;",
  }
  for _, edges in ipairs(graphs) do
    script[#script + 1] = singular_matrix(edges, count) .. " factors = factorize(det(m)); kill m;"
  end
  script[#script + 1] = "timer - start; quit;"
  local path = harness.build .. "/bracket_bench.sing"
  assert(kiku.write(path, table.concat(script, "\n") .. "\n"))
  local milliseconds = tonumber(harness.capture("timeout 40 Singular -q " .. path .. " </dev/null") or "")
  os.remove(path)
  return milliseconds and milliseconds / 1000
end

local function against_singular(harness, graphs)
  local seconds = harness.time(function()
    for _, edges in ipairs(graphs) do
      expand_all(kiku.graph(edges))
    end
  end)
  local peer_seconds = singular_seconds(harness, graphs, 8)
  harness.report({
    engine = "brackets",
    job = ("factor and expand %d Laman graphs of 8 vertices"):format(#graphs),
    seconds = seconds,
    peer = "Singular: det, factorize",
    peer_seconds = peer_seconds,
    note = not peer_seconds and "Singular did not run" or nil,
  })
end

local function large_graph(harness, random, splits, note)
  local edges, condition = truth.henneberg(random, 1000, 2, splits), nil
  local seconds = harness.time(function() condition = assert(kiku.graph(edges):pure_condition()) end)
  local degrees = truth.degrees(condition)
  note = ("%s; %d factors, the largest of degree %d"):format(note, #degrees, degrees[#degrees])
  harness.report({ engine = "brackets", job = "lazy factors, 1,000 vertices", seconds = seconds, note = note })
  return condition
end

-- Every Henneberg step splits an edge, so that little is settled by peeling.
local function in_space(harness)
  local random, graphs = random_numbers(2), {}
  for i = 1, 200 do
    graphs[i] = kiku.graph(truth.henneberg(random, 10, 3, 1))
  end
  local unproved = 0
  local seconds = harness.time(function()
    unproved = 0
    for _, graph in ipairs(graphs) do
      for _, factor in ipairs(assert(graph:pure_condition(3)).factors) do
        unproved = unproved + (factor.irreducible and 0 or 1)
      end
    end
  end)
  harness.report({
    engine = "brackets",
    job = "factor 200 graphs of 10 vertices in space",
    seconds = seconds,
    note = unproved .. " factors not proved irreducible",
  })
end

local function cayley(harness)
  local point = 0
  for i = 1, 5 do
    point = kiku.meet(kiku.join(point, i), { -i, 100 + i })
  end
  local polynomial = kiku.join(point, "x", "y"):expand()
  harness.report({
    engine = "brackets",
    job = "Cayley factorisation, 18 points in the plane",
    seconds = harness.time(function() assert(polynomial:cayley_factors()) end),
  })
end

return function(harness)
  local random, sample, codes = random_numbers(1), {}, all_laman_graphs(harness)
  if codes then
    local seconds = harness.time(function()
      for _, code in ipairs(codes) do
        expand_all(kiku.graph6(code))
      end
    end)
    local job = ("factor and expand all %d Laman graphs of up to 8 vertices"):format(#codes)
    harness.report({ engine = "brackets", job = job, seconds = seconds })
  end
  for i = 1, 40 do
    sample[i] = codes and kiku.graph6(codes[#codes + 1 - 15 * i]):edges()
      or truth.henneberg(random, 8, 2, 0.5)
  end
  against_singular(harness, sample)

  large_graph(harness, random, 0.5, "half the steps split an edge")
  local condition = large_graph(harness, random, 1, "every step splits an edge")
  local points = truth.points(random, 1000, 2, 1000000)
  local seconds = harness.time(function() assert(#condition:vanishing(points) == 0) end)
  harness.report({ engine = "brackets", job = "which of those factors vanish, exactly", seconds = seconds })

  local spatial = truth.henneberg(random, 100, 3, 0.7)
  seconds = harness.time(function() assert(kiku.graph(spatial):pure_condition(3)) end)
  harness.report({ engine = "brackets", job = "lazy factors, 100 vertices in space", seconds = seconds })
  in_space(harness)
  cayley(harness)
end
