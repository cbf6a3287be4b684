-- The fans of four bodies and nine bars, found by reversing cycles, add up to the pure condition.
--   kiku run examples/bracket/fans.lua
local kiku = require("kiku")

local graph = kiku.body_bar({
  { "B", "A" },
  { "B", "A" },
  { "B", "C" },
  { "C", "B" },
  { "C", "A" },
  { "C", "D" },
  { "D", "B" },
  { "D", "A" },
  { "D", "A" },
})

local fan = assert(graph:fan("A"))
local sum = fan:term()
print("a fan:", fan)
for _, cycle in ipairs(fan:cycles()) do
  local reversed = fan:reverse(cycle)
  print(("reversing %s:"):format(table.concat(cycle, " ")), reversed)
  sum = sum + reversed:term()
end

local condition = assert(graph:pure_condition())
print("the condition:", condition)
assert(sum == condition.factors[1] or sum == -condition.factors[1])
