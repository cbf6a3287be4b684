-- An offset slider-crank: the piston's stroke, velocity and acceleration at 3000 turns a minute.
-- kiku run examples/linkage/slider_crank.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local engine = kiku.linkage({
  points = { O = { 0, 0 }, X = { 0.22, 0 }, crank = { 0.024, 0.032 }, piston = { 0.15, 0.01 } }, -- metres
  ground = { "O", "X" },
  links = { { "O", "crank" }, { "crank", "piston" } },
  sliders = { { "piston", along = { "O", "X" } } },
})

local pushed = assert(engine:drive("piston"))
local bottom, top = pushed:range()
print(("stroke %.2f mm"):format(1000 * (top - bottom)))

local turned = assert(engine:drive("O", "crank"))
local trace = assert(turned:sweep({ from = 0, steps = 360, points = { "piston" }, speed = 100 * math.pi }))
local fastest, hardest = 0, 0
for i = 1, trace.poses do
  fastest = math.max(fastest, math.abs((trace:velocity(i, "piston"))))
  hardest = math.max(hardest, math.abs((trace:acceleration(i, "piston"))))
end
print(("top speed %.2f m/s, top acceleration %.0f m/s^2"):format(fastest, hardest))

assert(kiku.write(folder .. "/slider_crank.csv", trace:csv()))
assert(kiku.write(folder .. "/slider_crank.svg", turned:svg()))
