-- Dimensions a roughly drawn rocker arm with arcs and holes, lengthens it, and makes it a solid.
-- kiku run examples/sketch/rocker.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local rocker = kiku.sketch({
  points = { m = { 0, 0 }, n = { 57, 3 }, a = { 2, 21 }, b = { 4, -18 }, c = { 60, -9 }, d = { 58, 12 } },
  lines = { top = { from = "d", to = "a" }, bottom = { from = "b", to = "c" } },
  arcs = { hub = { centre = "m", from = "a", to = "b" }, tip = { centre = "n", from = "c", to = "d" } },
  circles = { bore = { centre = "m", radius = 9 }, eye = { centre = "n", radius = 4 } },
  constraints = {
    { "dx", "m", "n", 60 },
    { "radius", "hub", 20 },
    { "radius", "tip", 10 },
    { "diameter", "bore", 20 },
    { "smooth", "a", "top", "a", "hub" },
    { "smooth", "b", "hub", "b", "bottom" },
    { "smooth", "c", "bottom", "c", "tip" },
    { "smooth", "d", "tip", "d", "top" },
    { "horizontal", "m", "n" },
    { "fixed", "m" },
  },
})

print(rocker:diagnose())
assert(kiku.write(folder .. "/rocker.svg", rocker:svg()))

rocker:add({ "diameter", "eye", 8 })
assert(rocker:diagnose().status == "sound")
print(rocker:plan())

assert(rocker:set(1, 90))
local solid = assert(rocker:extrude(12))
print(solid)
assert(solid:write(folder .. "/rocker.step", { units = "mm" }))
assert(kiku.write(folder .. "/rocker.dxf", rocker:dxf()))
