-- The forces in a Pratt truss, and the mechanism that is left when one diagonal is lost.
local kiku = require("kiku")

local folder = arg[1] or "."

local graph = assert(kiku.edge_list("a b\nb c\nc d\nd e\nf g\ng h\na f\ne h\nb f\nc g\nd h\nc f\nc h"))
local points = { a = { 0, 0 }, b = { 4, 0 }, c = { 8, 0 }, d = { 12, 0 }, e = { 16, 0 } }
points.f, points.g, points.h = { 4, 3 }, { 8, 3 }, { 12, 3 }

-- Metres and kilonewtons; the bars are steel, 20 square centimetres each.
local loading = {
  pins = { "a" },
  rollers = { e = { 0, 1 } },
  loads = { b = { 0, -30 }, c = { 0, -60 }, d = { 0, -30 } },
  stiffness = 210e6 * 20e-4,
}

local truss = assert(graph:at(points):truss(loading))
for _, row in ipairs(truss:rows()) do
  print(table.concat(row, "\t"))
end
print(("the middle sags by %.1f mm"):format(-1000 * truss.displacements.c[2]))
assert(kiku.write(folder .. "/bridge.svg", assert(truss:svg())))

graph:remove_edge("c", "h")
local damaged = graph:at(points)
local _, why, detail = damaged:truss(loading)
print("without c-h, " .. why)
assert(kiku.write(folder .. "/bridge-mechanism.svg", assert(damaged:svg({ motion = detail.motion }))))
