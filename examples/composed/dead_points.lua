-- A rigid frame loses a bar and runs as a linkage, driven by the length of the gap. It locks just
-- where the frame, with the bar put back, would be in a special position.
-- kiku run examples/composed/dead_points.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

-- A triangular platform x y z stands on the base a b c, on three legs.
local points = { a = { 0, 0 }, b = { 6, 0 }, c = { 9, -2 }, x = { 0.5, 2 }, y = { 4, 4 }, z = { 2, 5.5 } }
local frame = kiku.graph({ { "a", "x" }, { "b", "y" }, { "c", "z" } })
for _, corners in ipairs({ { "a", "b", "c" }, { "x", "y", "z" } }) do
  for i = 1, 3 do
    frame:add_edge(corners[i], corners[i % 3 + 1])
  end
end
local condition = assert(frame:pure_condition())
print("the frame's pure condition: " .. tostring(condition))

frame:remove_edge("c", "z")
local linkage =
  kiku.linkage({ points = points, ground = { "a", "b", "c" }, links = frame:rigid_components() })
local ram = assert(linkage:drive("c", "z", { kind = "distance" }))
print(("without c-z it has %d freedom: %s"):format(frame:dof(), tostring(ram)))

-- Every dead point is a zero of the condition.
local dead_points = assert(ram:dead_points())
for _, dead in ipairs(dead_points) do
  local position = assert(condition:at(assert(ram:pose(dead.input)), { tolerance = 1e-5 }))
  assert(position.special, "a dead point is not special")
  print(("the %s, at c-z = %.6f, is %s"):format(dead.kind, dead.input, tostring(position)))
  assert(kiku.write(("%s/dead_point_%s.svg"):format(folder, dead.kind), position:svg()))
end
assert(#dead_points == 2)

-- And between them the condition has no zero.
local shortest, longest, start = dead_points[1].input, dead_points[2].input, condition:evaluate(points)
for step = 1, 199 do
  local pose = assert(ram:pose(shortest + (longest - shortest) * step / 200))
  assert(condition:evaluate(pose) * start > 0, "the condition vanishes where the linkage runs on")
end
print("between them the condition keeps its sign")
assert(kiku.write(folder .. "/dead_points.svg", ram:svg()))
