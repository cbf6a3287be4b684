-- K3,3 is rigid, except where its six points lie on a conic. One point is slid onto a circle.
local kiku = require("kiku")

local folder = arg[1] or "."
local graph = kiku.graphs.complete_bipartite(3, 3)

local function at(x) return graph:at({ { x, 0 }, { -3, 4 }, { 0, -5 }, { 3, 4 }, { -5, 0 }, { 4, -3 } }) end

for _, x in ipairs({ "7", "6", "5.1", "5.001", "5" }) do
  local framework = at(x)
  local determinant = framework:tie_down():determinant()
  print(
    ("x = %-6s rank %d, margin %.6f, determinant %s"):format(
      x,
      framework:rank(),
      framework:margin(),
      determinant
    )
  )
end
print("self-stress on the circle: " .. table.concat(at(5):stresses()[1], " "))
assert(kiku.write(folder .. "/conic.svg", at(5):svg()))
