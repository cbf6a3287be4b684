-- Designs a four-bar whose coupler point walks: a flat stroke along the ground, and a lifted return.
-- Then refits a six-bar to the same path.
-- kiku run examples/linkage/fit_path.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local STEP = {
  { 0, 0 },
  { 10, 0 },
  { 20, 0 },
  { 30, 0 },
  { 40, 0 },
  { 46, 4 },
  { 36, 12 },
  { 20, 15 },
  { 4, 12 },
  { -6, 4 },
}
local ABOVE = { { -60, 30 }, { 100, 120 } }

local fit = assert(
  kiku.fit_linkage({ path = STEP, bound = 80, transmission = math.rad(35), within = { A = ABOVE, D = ABOVE } })
)
print(fit)
assert(kiku.write(folder .. "/fit_path.svg", fit:svg({ steps = 36 })))

local six_bar = assert(kiku.linkage({
  points = {
    A = { 0, 0 },
    B = { 5, 10 },
    C = { 40, 30 },
    D = { 50, 0 },
    E = { 20, 40 },
    F = { 60, 70 },
    G = { 80, 20 },
    P = { 40, 80 },
  },
  ground = { "A", "D", "G" },
  links = { { "A", "B" }, { "B", "C", "E" }, { "D", "C" }, { "E", "F", "P" }, { "G", "F" } },
}))
local better = assert(kiku.fit_linkage({
  path = STEP,
  drive = six_bar:drive("A", "B"),
  point = "P",
  bound = 80,
  shortest = 5,
  transmission = math.rad(35),
}))
print(better)
assert(kiku.write(folder .. "/fit_six_bar.svg", better:svg()))
