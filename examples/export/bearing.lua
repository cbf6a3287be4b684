-- Builds a bearing block, lists its holes, and writes it for CAD, for a printer and as a picture.
local kiku = require("kiku")

local folder = arg[1] or "."

local block = assert(kiku.solid({
  { "box", low = { 0, 0, 0 }, high = { 90, 30, 10 } },
  { "box", low = { 25, 0, 10 }, high = { 65, 30, 30 } },
  { "cylinder", axis = "y", base = { 45, 0, 30 }, radius = 20, length = 30 },
  { "cylinder", axis = "y", base = { 45, 0, 30 }, radius = 12, length = 30, hollow = true },
  { "cylinder", base = { 45, 15, 30 }, radius = 3, length = 20, hollow = true },
  { "cylinder", base = { 12, 15, 0 }, radius = 4, length = 10, hollow = true },
  { "cylinder", base = { 78, 15, 0 }, radius = 4, length = 10, hollow = true },
}))

print(block)
for _, face in ipairs(block:faces()) do
  if face.hollow then print(("a hole of diameter %g along %s"):format(2 * face.radius, face.axis)) end
end

assert(block:write(folder .. "/bearing.step"))
assert(block:write(folder .. "/bearing.stl", { chord = 0.01 }))
assert(block:write(folder .. "/bearing.svg"))
