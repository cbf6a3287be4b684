-- Dimensions a roughly drawn plate, solves it, and makes it wider.
-- kiku run examples/sketch/plate.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local plate = kiku.sketch({
  points = {
    a = { 0, 0 },
    b = { 118, 3 },
    c = { 121, 33 },
    d = { 77, 72 },
    e = { -2, 69 },
    hole = { 38, 30 },
  },
  constraints = {
    { "distance", "a", "b", 120 },
    { "distance", "b", "c", 30 },
    { "distance", "a", "e", 70 },
    { "perpendicular", "a", "b", "b", "c" },
    { "perpendicular", "a", "b", "a", "e" },
    { "parallel", "a", "b", "e", "d" },
    { "angle", "c", "d", "c", "b", math.rad(135) },
    { "offset", "hole", "a", "b", 35 },
    { "offset", "hole", "e", "a", 40 },
    { "horizontal", "a", "b" },
    { "fixed", "a" },
  },
})

print(plate:diagnose())
print(plate:plan())
assert(plate:solve())
assert(kiku.write(folder .. "/plate.svg", plate:svg()))

local wider = assert(plate:set(1, 150))
print(("150 wide, the top edge is %g long"):format(wider.d[1] - wider.e[1]))
assert(kiku.write(folder .. "/plate.dxf", plate:dxf()))
