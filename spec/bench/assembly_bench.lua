-- Large assemblies, and a small one against the rank of its whole matrix.
local kiku = require("kiku")
local mechanisms = require("spec.assembly.mechanisms")

local function seeded()
  local state = 1
  return function(low, high)
    state = state * 48271 % 2147483647
    return low and low + state % (high - low + 1) or state / 2147483647
  end
end

return function(harness)
  local function report(job, run, note)
    harness.report({ engine = "assembly", job = job, seconds = harness.time(run), note = note })
  end

  local mates, last = mechanisms.tree(10000, 1000, seeded())
  local job = "a tree of 10,000 joints with 1,000 loops: "
  report(job .. "build and reduce, with steps", function() kiku.assembly(mates):reduce({ 1, last }) end)
  local tree = kiku.assembly(mates)
  report(job .. "mobility", function() assert(tree:mobility() == 7000) end)
  report(job .. "where it is overconstrained", function() tree:diagnose() end)
  local knotted = kiku.assembly((mechanisms.tree(10000, 1000, seeded(), true)))
  report(
    "the same with loops that are not series-parallel: mobility",
    function() assert(knotted:mobility() == 4000) end
  )

  local small, bodies = mechanisms.tree(100, 10, seeded())
  harness.report({
    engine = "assembly",
    job = "mobility of 100 joints with 10 loops",
    seconds = harness.time(function() assert(kiku.assembly(small):mobility() == 70) end),
    peer = "dense elimination in Lua",
    peer_seconds = harness.time(function() assert(mechanisms.count_by_rank(small, bodies) == 70) end),
  })
end
