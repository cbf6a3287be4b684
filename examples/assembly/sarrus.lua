-- The Sarrus linkage: six hinges that make one slide, though counting says that it cannot move.
-- kiku run examples/assembly/sarrus.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local function hinge(axis, point) return kiku.joint("revolute", { axis = axis, point = point }) end
local x, y = { 1, 0, 0 }, { 0, 1, 0 }

local linkage = kiku.assembly({
  { "base", "shin 1", hinge(x, { 0, 1, 0 }) },
  { "shin 1", "thigh 1", hinge(x, { 0, 2, 1 }) },
  { "thigh 1", "table", hinge(x, { 0, 1, 2 }) },
  { "base", "shin 2", hinge(y, { 1, 0, 0 }) },
  { "shin 2", "thigh 2", hinge(y, { 2, 0, 1 }) },
  { "thigh 2", "table", hinge(y, { 1, 0, 2 }) },
})
print(linkage:diagnose())

for _, step in ipairs(linkage:reduce({ "base", "table" }).steps) do
  print(step)
end
print("the table " .. linkage:between("base", "table"):describe())

assert(kiku.write((arg[1] or ".") .. "/sarrus.svg", linkage:svg()))
