-- Two geared cranks draw a rosette with their rods, and a belt turns a third wheel.
-- kiku run examples/linkage/gears.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local machine = assert(kiku.linkage({
  points = {
    A = { 0, 0 },
    B = { 0.3, 0.8 },
    C = { 1.5, 4 },
    D = { 3.8, 0.7 },
    E = { 3, 0 },
    M = { -3.5, 1 },
    N = { -3.1, 1 },
  },
  ground = { "A", "E", "M" },
  links = { { "A", "B" }, { "B", "C" }, { "D", "C" }, { "E", "D" }, { "M", "N" } },
  gears = { { { "A", "B" }, { "E", "D" }, teeth = { 24, 32 } } },
  belts = { { { "M", "N" }, { "A", "B" }, radii = { 0.5, 1 } } },
}))
local motor = assert(machine:drive("M", "N"))
local from, to = motor:range()
print(("the figure closes after %.0f turns of the motor"):format((to - from) / (2 * math.pi)))
assert(kiku.write(folder .. "/gears.svg", motor:svg({ points = { "C" }, seconds = 16 })))
