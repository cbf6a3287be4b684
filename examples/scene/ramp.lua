-- A post stands square on a sloping plane, and carries a roof parallel to it and a brace at 45 degrees.
-- kiku run examples/scene/ramp.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local scene = kiku.scene()
scene:point("A", { 0, 0, 0 }):point("B", { 6, 0, 0 }):point("C", { 0, 5, 0 }):plane("ramp", "A", "B", "C")
scene:point("foot", { 2, 2, 1 }):point("top", { 2, 2, 4 }):segment("post", "foot", "top")
scene:point("U", { 5, 2, 3 }):point("V", { 2, 4, 3 }):plane("roof", "top", "U", "V")
scene:point("peg", { 4, 1, 0 }):segment("brace", "top", "peg")

assert(scene:constrain("foot", "on", "ramp"))
assert(scene:constrain("post", "perpendicular", "ramp"))
assert(scene:constrain("top", "distance", "foot", 3))
assert(scene:constrain("roof", "parallel", "ramp"))
assert(scene:constrain("peg", "on", "ramp"))
assert(scene:constrain("brace", "angle", "ramp", math.pi / 4))

print("raise B:", scene:move("B", { 6, 0, 2 }))
print("A and its followers:", table.concat(scene:dependencies("A").affected, ", "))
print((select(2, scene:constrain("A", "on", "roof"))))
print((select(2, scene:constrain("post", "parallel", "ramp"))))
print("put C on A:", scene:move("C", { 0, 0, 0 }))
scene:undo()

assert(kiku.write((arg[1] or ".") .. "/ramp.svg", scene:svg()))
