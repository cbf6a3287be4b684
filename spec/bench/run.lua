-- Runs the given benchmark files and prints one Markdown table.
local harness = require("spec.bench.harness")

local function duration(seconds)
  if not seconds then return "" end
  if seconds >= 1 then return ("%.3g s"):format(seconds) end
  if seconds >= 1e-3 then return ("%.3g ms"):format(seconds * 1e3) end
  return ("%.3g µs"):format(seconds * 1e6)
end

print("| Engine | Job | kiku | Peer or baseline | Its time | Ratio | Note |")
print("| --- | --- | --- | --- | --- | --- | --- |")
for _, path in ipairs(arg) do
  harness.rows = {}
  dofile(path)(harness)
  for _, row in ipairs(harness.rows) do
    local ratio = row.peer_seconds and row.peer_seconds / row.seconds
    print(
      ("| %s | %s | %s | %s | %s | %s | %s |"):format(
        row.engine,
        row.job,
        duration(row.seconds),
        row.peer or "",
        duration(row.peer_seconds),
        ratio and (ratio >= 100 and "%.0f×" or "%.3g×"):format(ratio) or "",
        row.note or ""
      )
    )
    io.stdout:flush()
  end
end
