-- From a drawing with four wrong lines to a solid: kiku run demo.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local here, folder = arg[0]:match("^(.*)/") or ".", arg[1] or "."
local drawing = assert(kiku.drawing.read(here .. "/bracket.dxf"))

local result = assert(kiku.reconstruct(drawing))

print(result)
for _, primitive in ipairs(result.primitives) do
  print("  " .. tostring(primitive))
end
for _, fault in ipairs(result.faults) do
  print("  " .. tostring(fault))
end

for _, name in ipairs({ "bracket.stl", "bracket.step", "bracket.svg" }) do
  assert(result.solid:write(folder .. "/" .. name))
end
for _, name in ipairs({ "faults.svg", "repaired.dxf", "report.html" }) do
  assert(result:write(folder .. "/" .. name))
end
assert(drawing:write(folder .. "/drawing.svg"))
print("wrote the solid, the faults, the repaired drawing and report.html into " .. folder)
