-- Finds the dimensions that contradict each other, and repairs the sketch by its own advice.
-- kiku run examples/sketch/conflict.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local sketch = kiku.sketch({
  points = { a = { 0, 0 }, b = { 52, 1 }, c = { 67, 31 }, d = { 14, 29 } },
  constraints = {
    { "parallel", "a", "b", "d", "c" },
    { "parallel", "a", "d", "b", "c" },
    { "distance", "a", "b", 50 },
    { "distance", "a", "d", 32 },
    { "distance", "d", "c", 55 },
  },
})

local diagnosis = sketch:diagnose()
print(diagnosis)
assert(kiku.write(folder .. "/conflict.svg", sketch:svg()))

local culprits = diagnosis.conflicting[1]
sketch:remove(culprits[#culprits])
for _, distance in ipairs(assert(sketch:completion())) do
  sketch:add(distance)
end
print(sketch:diagnose())

local angle = { "angle", "a", "b", "a", "d", math.rad(60) }
print("an angle at a could replace any one of: " .. table.concat(sketch:replaceable(angle), ", "))
assert(kiku.write(folder .. "/repaired.svg", sketch:svg()))
