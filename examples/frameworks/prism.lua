-- Three struts and nine cables stand at one twist only.
local kiku = require("kiku")

local folder = arg[1] or "."

local function prism(degrees)
  local points, edges, cables, struts = {}, {}, {}, {}
  local function add(list, a, b)
    edges[#edges + 1] = { a, b }
    list[#list + 1] = #edges
  end
  for i = 1, 3 do
    local angle, after = 2 * math.pi * i / 3, i % 3 + 1
    points[i] = { math.cos(angle), math.sin(angle), 0 }
    points[3 + i] = { math.cos(angle + math.rad(degrees)), math.sin(angle + math.rad(degrees)), 1.8 }
    add(cables, i, after)
    add(cables, 3 + i, 3 + after)
    add(cables, after, 3 + i)
    add(struts, i, 3 + i)
  end
  return kiku.graph(edges):at(points):tensegrity({ cables = cables, struts = struts })
end

for degrees = 130, 170, 10 do
  local found = assert(prism(degrees):stability())
  print(("%d degrees: %s, with %d slack members"):format(degrees, found.grade, #found.slack))
end
assert(kiku.write(folder .. "/prism.svg", assert(prism(150):stability():svg())))
