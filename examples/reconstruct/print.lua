-- From a printed sheet to a solid of true size: kiku run print.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local here, folder = arg[0]:match("^(.*)/") or ".", arg[1] or "."
local drawing = assert(kiku.drawing.read(here .. "/plate.pdf"))
for _, dimension in ipairs(drawing:annotation().dimensions) do
  print(dimension.kind, dimension.text)
end

local result = assert(kiku.reconstruct(drawing))
print(result)
assert(kiku.write(folder .. "/print.svg", drawing:svg()))
assert(result.solid:write(folder .. "/plate.step"))
