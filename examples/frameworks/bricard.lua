-- Two octahedra with one infinitesimal motion each: one only shakes, and the other truly flexes.
local kiku = require("kiku")

local folder = arg[1] or "."

local octahedron = assert(kiku.edge_list("a b\nb A\nA B\nB a\nc a\nc b\nc A\nc B\nC a\nC b\nC A\nC B"))

-- A triangular antiprism, twisted until it is shaky.
local twisted = {}
for i, pair in ipairs({ { "a", "A" }, { "b", "B" }, { "c", "C" } }) do
  local angle = 2 * math.pi * i / 3
  twisted[pair[1]] = { math.cos(angle), math.sin(angle), 0 }
  twisted[pair[2]] = { -math.sin(angle), math.cos(angle), 1 }
end

-- Bricard's: a half turn about the vertical takes each corner to the opposite one.
local bricard = { a = { 3, 0, 0 }, b = { 1, 2, 1 }, c = { -1, 1, 4 } }
bricard.A, bricard.B, bricard.C = { -3, 0, 0 }, { -1, -2, 1 }, { 1, -1, 4 }

for _, points in ipairs({ twisted, bricard }) do
  local framework = octahedron:at(points)
  local flex, why = framework:flex({ step = 0.5 })
  print(("%d motion, %s: %s"):format(framework:dof(), tostring(framework:stability()), tostring(flex or why)))
  if flex then
    assert(kiku.write(folder .. "/bricard.svg", assert(flex:svg({ points = { "C" } }))))
    assert(kiku.write(folder .. "/bricard.csv", assert(flex:csv())))
  end
end
