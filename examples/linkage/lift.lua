-- A platform on a parallelogram, raised by a cylinder: the force that it needs, and the load on each pin.
-- kiku run examples/linkage/lift.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local lift = assert(kiku.linkage({
  points = { -- metres
    A = { 0, 0 },
    D = { 0, 0.5 },
    G = { 0.1, -0.6 },
    M = { 0.9, 0.1 },
    B = { 1.6, 0.4 },
    C = { 1.6, 0.9 },
    P = { 2.3, 0.9 },
  },
  ground = { "A", "D", "G" },
  links = { { "A", "M", "B" }, { "D", "C" }, { "B", "C", "P" } },
}))
local ram = assert(lift:drive("G", "M", { kind = "distance" }))
local LOADED = { masses = { { "P", mass = 200 }, { "A", "B", mass = 15 } }, gravity = { 0, -9.81 } }

for _, length in ipairs({ 0.8, 1, 1.2 }) do
  local height, force = ram:pose(length).P[2], ram:forces(length, LOADED).effort
  print(("cylinder %.1f m, platform at %5.2f m: %.0f N"):format(length, height, force))
end
print(ram:sensitivity(1, "P"))

assert(kiku.write(folder .. "/lift_forces.svg", ram:forces(ram:start(), LOADED):svg()))
assert(kiku.write(folder .. "/lift.svg", ram:svg({ from = 0.8, to = 1.25 })))
assert(
  lift
    :solids({ width = 0.12, hole = 0.04, thickness = 0.02 })[1]
    :write(folder .. "/lift_arm.step", { units = "m" })
)
