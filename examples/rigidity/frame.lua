-- Finds what is loose and what is wasted in a frame, mends both, and draws the result's hierarchy.
local kiku = require("kiku")

local folder = arg[1] or "."
local function save(name, object) assert(kiku.write(folder .. "/" .. name, assert(object:svg()))) end

-- Three bays: the first has two diagonals, the second none.
local frame = assert(kiku.edge_list([[
a b
b c
c d
e f
f g
g h
a e
b f
c g
d h
a f
b e
c h
]]))
local points = { a = { 0, 0 }, b = { 4, 0 }, c = { 8, 0 }, d = { 12, 0 } }
points.e, points.f, points.g, points.h = { 0, 3 }, { 4, 4 }, { 8, 4 }, { 12, 3 }

print(("%s: %d degree of freedom"):format(tostring(frame), frame:dof()))
for _, component in ipairs(frame:rigid_components()) do
  print("  moves as one body: " .. table.concat(component, " "))
end
save("frame.svg", frame:at(points))

local edges = frame:edges()
for _, number in ipairs(frame:redundant_edges()) do
  print("remove " .. table.concat(edges[number], "-"))
  frame:remove_edge(edges[number][1], edges[number][2])
end
for _, bar in ipairs(frame:bracing()) do
  print("add " .. table.concat(bar, "-"))
  frame:add_edge(bar[1], bar[2])
end
print("isostatic now:", frame:is_isostatic())
save("frame-hierarchy.svg", assert(frame:hierarchy()))
