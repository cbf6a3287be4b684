-- A crank-rocker, forwards (the crank drives) and inversely (the rocker does).
-- kiku run examples/linkage/crank_rocker.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local linkage = kiku.linkage({
  points = { A = { 0, 0 }, B = { 0, 1 }, C = { 3, 3 }, D = { 4, 0 }, P = { 1, 3.2 } },
  ground = { "A", "D" },
  links = { { "A", "B" }, { "B", "C", "P" }, { "D", "C" } },
})
print(linkage, (linkage:grashof()))

local crank = assert(linkage:drive("A", "B"))
print(crank)
print(crank:plan())
for degrees = 0, 270, 90 do
  local angle = math.rad(degrees)
  local rocker_speed = crank:motion(angle).angular_velocities[3]
  local transmission = math.deg((crank:transmission_angle(angle)))
  print(
    ("crank %3d: rocker speed %6.3f, transmission angle %5.1f"):format(degrees, rocker_speed, transmission)
  )
end
assert(kiku.write(folder .. "/crank_rocker.svg", crank:svg()))

-- The same linkage with another driver is divided into other triangles.
local rocker = assert(linkage:drive("D", "C"))
print(rocker)
print(rocker:plan())
local pin = assert(rocker:pose(math.rad(120))).B
print(("the rocker is at 120 degrees when B is at (%.4f, %.4f)"):format(pin[1], pin[2]))
print((select(2, rocker:pose(math.rad(170)))))
