-- Timing for the benchmarks. A file spec/bench/NAME_bench.lua returns a function that takes this
-- module and calls `report` once for each row of the table.
local core = require("kiku.core").base

local harness = { rows = {}, build = os.getenv("KIKU_BUILD") or "build" }

-- Seconds per call: the best of as many calls as fit in `budget` seconds, one at least.
function harness.time(job, budget)
  local best, deadline = math.huge, core.clock() + (budget or 0.5)
  repeat
    collectgarbage()
    local start = core.clock()
    job()
    best = math.min(best, core.clock() - start)
  until core.clock() > deadline
  return best
end

-- The output of a command, or nil if it fails, as where a peer is not installed.
function harness.capture(command)
  local pipe = assert(io.popen(command .. " 2>/dev/null"))
  local output = pipe:read("*a")
  return pipe:close() and output or nil
end

-- row = { engine, job, seconds, peer, peer_seconds, note }; the last three are optional.
function harness.report(row) harness.rows[#harness.rows + 1] = row end

return harness
