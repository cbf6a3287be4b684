-- A shallow roof is badly dimensioned by its rafters, and well by its pitch.
-- kiku run examples/sketch/roof.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local function roof(name, dimension)
  local sketch = kiku.sketch({
    points = { left = { 0, 0 }, right = { 800, 0 }, ridge = { 400, 30 } },
    constraints = {
      { "distance", "left", "right", 800 },
      { "equal", "left", "ridge", "ridge", "right" },
      dimension,
      { "fixed", "left" },
      { "horizontal", "left", "right" },
    },
  })
  local sensitivity = assert(sketch:sensitivity({ margin = 0.1 }))
  local _, rise = sensitivity:rate("ridge", 1)
  print(("by %s: a span 1 too wide moves the ridge by %.3f"):format(name, rise))
  for _, warning in ipairs(sensitivity.warnings) do
    print("  " .. warning.message)
  end
  assert(kiku.write(("%s/roof-by-%s.svg"):format(folder, name), sketch:svg()))
end

roof("rafter", { "distance", "left", "ridge", 400.25 })
roof("pitch", { "angle", "left", "right", "left", "ridge", math.rad(2) })
