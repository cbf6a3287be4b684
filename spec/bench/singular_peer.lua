-- Realisations counted the slow way: the solutions of the bars' equations, by a Gröbner basis.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local singular = {}

local PRIME = 536870909

-- The first edge is held still. On the sphere that edge is a quarter of a great circle.
local function script_for(graph, on, random)
  local edges, names, equations = graph:edges(), {}, {}
  local axes = on == "sphere" and { "x", "y", "z" } or { "x", "y" }
  local held = { [edges[1][1]] = { 0, on == "sphere" and 1 or 0, 0 }, [edges[1][2]] = { 1, 0, 0 } }
  local function sum(form, a, b)
    local terms = {}
    for i, axis in ipairs(axes) do
      terms[i] = form:format(held[a] and held[a][i] or axis .. a, held[b] and held[b][i] or axis .. b)
    end
    return table.concat(terms, "+")
  end
  for _, v in ipairs(graph:vertices()) do
    for _, axis in ipairs(held[v] and {} or axes) do
      names[#names + 1] = axis .. v
    end
    if on == "sphere" and not held[v] then equations[#equations + 1] = sum("%s*%s", v, v) .. "-1" end
  end
  for e = 2, #edges do
    local form = on == "sphere" and "%s*%s" or "(%s-%s)^2"
    equations[#equations + 1] = sum(form, edges[e][1], edges[e][2]) .. "-" .. random(PRIME - 1)
  end
  local script = "ring r = %d, (%s), dp; ideal i = %s; print(vdim(std(i))); kill r;\n"
  return script:format(PRIME, table.concat(names, ","), table.concat(equations, ","))
end

-- The counts of graphs on integer labels, and the seconds of Singular's own processor time for each.
-- There are none if it is absent.
function singular.counts(harness, graphs, on)
  local scripts, counts, random = {}, {}, helpers.random(1)
  for i, graph in ipairs(graphs) do
    scripts[i] = script_for(graph, on, random)
  end
  local path = harness.build .. "/counts.sing"
  assert(
    kiku.write(
      path,
      'system("--ticks-per-sec", 1000); int start = timer;\n'
        .. table.concat(scripts)
        .. "timer - start; quit;\n"
    )
  )
  local output = harness.capture("Singular -q " .. path .. " </dev/null")
  for count in (output or ""):gmatch("%S+") do
    counts[#counts + 1] = tonumber(count)
  end
  os.remove(path)
  local milliseconds = table.remove(counts)
  return counts, milliseconds and milliseconds / 1000 / #graphs
end

return singular
