-- Peaucellier's cell turns a circle into an exact straight line.
-- kiku run examples/linkage/peaucellier.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local cell = assert(kiku.linkage({
  points = { O = { 0, 0 }, G = { 2, 0 }, P = { 4, 0 }, A = { 5.5, 2 }, B = { 5.5, -2 }, Q = { 7, 0 } },
  ground = { "O", "G" },
  links = { { "G", "P" }, { "O", "A" }, { "O", "B" }, { "P", "A" }, { "P", "B" }, { "A", "Q" }, { "B", "Q" } },
}))
local crank = assert(cell:drive("G", "P"))
print(crank)
print(("Q is at (7, 3) when the crank is at %.4f"):format(assert(crank:inputs_for("Q", { 7, 3 }))[1]))
assert(kiku.write(folder .. "/peaucellier.svg", crank:svg()))
