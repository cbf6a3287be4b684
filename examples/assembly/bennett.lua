-- Four skew hinges in a loop are rigid, unless they have Bennett's proportions.
-- kiku run examples/assembly/bennett.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local function loop(hinges)
  local mates = {}
  for i, hinge in ipairs(hinges) do
    mates[i] = { i, i % 4 + 1, kiku.joint("revolute", hinge) }
  end
  return assert(kiku.assembly(mates))
end

-- Opposite sides are equal, and each axis is square to the two sides that meet at it.
local bennett = loop({
  { point = { 2, 0, 0 }, axis = { 1, 0, 2 } },
  { point = { 0, 3, 1 }, axis = { 0, -1, 3 } },
  { point = { -2, 0, 0 }, axis = { -1, 0, 2 } },
  { point = { 0, -3, 1 }, axis = { 0, 1, 3 } },
})

-- Any four lines of one ruling of a hyperboloid can begin to move.
local lines = {}
for i, angle in ipairs({ 0, 1, 3, 4.5 }) do
  local c, s = math.cos(angle), math.sin(angle)
  lines[i] = { point = { 2 * c, s, 0 }, axis = { -2 * s, c, 1 } }
end
local shaky = loop(lines)

print("Bennett", bennett:mobility(), bennett:finite_mobility())
print("shaky", shaky:mobility(), shaky:finite_mobility())
assert(kiku.write(folder .. "/bennett.svg", bennett:svg()))
