-- Compares two dimensionings of one flat triangle by their special positions.
-- kiku run examples/sketch/compare.lua
local kiku = require("kiku")

local points = { a = { 0, 0 }, b = { 10, 0 }, c = { 4, 0.2 } }
local arm, bend = math.sqrt(4 ^ 2 + 0.2 ^ 2), math.atan(0.2 / 4)

for _, third in ipairs({
  { "distance", "b", "c", math.sqrt(6 ^ 2 + 0.2 ^ 2) },
  { "angle", "a", "b", "a", "c", bend },
}) do
  local constraints = { { "distance", "a", "b", 10 }, { "distance", "a", "c", arm }, third }
  local condition = assert(kiku.sketch({ points = points, constraints = constraints }):pure_condition())
  print(("two sides and the %s: the condition is %s"):format(third[1], tostring(condition)))
  print(("  %s"):format(tostring(condition:at())))
end
