-- In how many ways can nine bars be put together as a prism, and can any of them move?
local kiku = require("kiku")

local folder = arg[1] or "."

local prism = kiku.graphs.prism()
print("complex realisations in the plane:", prism:realization_count())
print("on the sphere:", prism:realization_count({ on = "sphere" }))

-- A NAC-colouring gives lengths at which the graph moves. Here the triangles are red and the rungs
-- blue, so one triangle can be a shifted copy of the other, and swing on three parallel bars.
local colouring, edges = prism:nac_colourings()[1], prism:edges()
for _, number in ipairs(colouring.blue) do
  print("blue: " .. table.concat(edges[number], "-"))
end
local swing = prism:at({ { 0, 0 }, { 6, 0 }, { 2, 2 }, { 2, 5 }, { 8, 5 }, { 4, 7 } })
print("freedoms at those lengths:", swing:dof())
assert(kiku.write(folder .. "/swing.svg", swing:svg({ stress = false })))
