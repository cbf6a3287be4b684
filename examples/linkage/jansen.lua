-- Jansen's leg, assembled from its bar lengths, and the path of its foot.
-- kiku run examples/linkage/jansen.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local BARS = {
  { "O", "A", 15 },
  { "A", "B", 50 },
  { "P", "B", 41.5 },
  { "A", "C", 61.9 },
  { "P", "C", 39.3 },
  { "B", "D", 55.8 },
  { "P", "D", 40.1 },
  { "D", "E", 39.4 },
  { "C", "E", 36.7 },
  { "E", "F", 65.7 },
  { "C", "F", 49 },
}
local leg = {
  points = { -- only the ground is exact
    O = { 0, 0 },
    P = { -38, -7.8 },
    A = { 15, 0 },
    B = { -25, 30 },
    C = { -25, -45 },
    D = { -75, 10 },
    E = { -60, -30 },
    F = { -45, -90 },
  },
  ground = { "O", "P" },
  links = {},
  lengths = BARS,
}
for i, bar in ipairs(BARS) do
  leg.links[i] = { bar[1], bar[2] }
end
local linkage = assert(kiku.linkage(leg))

local crank = assert(linkage:drive("O", "A"))
for _, degrees in ipairs({ 0, 90 }) do
  local foot = crank:pose(math.rad(degrees)).F
  print(("crank at %2d degrees: foot at (%.6f, %.6f)"):format(degrees, foot[1], foot[2]))
end

local start = os.clock()
local trace = assert(crank:sweep({ steps = 1e6, points = { "F" } }))
print(("%s, in %.0f ms"):format(tostring(trace), 1000 * (os.clock() - start)))

assert(kiku.write(folder .. "/jansen.svg", crank:svg({ points = { "F" }, steps = 36 })))
assert(linkage:outlines({ width = 8, hole = 3, units = "mm" }):write(folder .. "/jansen.dxf"))
assert(kiku.write(folder .. "/jansen.csv", crank:sweep({ points = { "F" } }):csv()))
