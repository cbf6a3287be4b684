-- From a figure to brackets and back: Pascal's theorem, and a frame in space whose special
-- positions can be told with a straightedge.
local kiku = require("kiku")

local folder = arg[1] or "."
local join, meet = kiku.join, kiku.meet

local pascal = join(meet({ 1, 5 }, { 2, 4 }), meet({ 1, 6 }, { 3, 4 }), meet({ 2, 6 }, { 3, 5 }))
local conic = kiku.graphs.complete_bipartite(3, 3):pure_condition().factors[1]
print(pascal:meaning())
print("  just if " .. conic:meaning() .. ":", pascal:expand() == conic or pascal:expand() == -conic)

for _, factor in ipairs(kiku.graph6("GEznfc"):pure_condition(3).factors) do
  print(("%s\n  zero where %s"):format(tostring(factor), (factor:meaning())))
end

local prism = kiku.graphs.prism():pure_condition()
print(prism.factors[3], "is", prism.factors[3]:cayley_factors()[1])
local points = { { -6, -3 }, { 6, -4 }, { 0, 7 }, { -2, -1 }, { 3, -2 }, { 0, 2 } }
assert(kiku.write(folder .. "/concurrent.svg", prism:at(points):svg()))
