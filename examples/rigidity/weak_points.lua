-- Which losses can a structure bear? First a braced girder, then the rings of a molecule.
local kiku = require("kiku")

local folder = arg[1] or "."

-- Five bays, each with both diagonals.
local edges = { { "top0", "foot0" } }
for i = 1, 5 do
  edges[#edges + 1] = { "top" .. i, "foot" .. i }
  for _, from in ipairs({ "top", "foot" }) do
    edges[#edges + 1] = { from .. i - 1, "top" .. i }
    edges[#edges + 1] = { from .. i - 1, "foot" .. i }
  end
end
local girder = kiku.graph(edges)
print("bears the loss of any bar:", girder:is_redundantly_rigid())
print("of any two:", girder:is_redundantly_rigid(2, { k = 2 }))
for _, number in ipairs(girder:weakest_edges()) do
  print("  it gives way without " .. table.concat(edges[number], "-"))
end
print("or without the joint " .. table.concat(girder:weakest_vertices(), " and "))

-- An atom is a body, and a bond a hinge. A ring of five is rigid, and one of eight is not.
local bonds = kiku.graphs.cycle(8):edges()
for _, bond in ipairs({ { 1, 9 }, { 9, 10 }, { 10, 11 }, { 11, 12 }, { 12, 13 }, { 13, 9 } }) do
  bonds[#bonds + 1] = bond
end
local molecule = kiku.body_hinge(bonds, 3)
print(("the molecule has %d freedoms, and %d locked bonds"):format(molecule:dof(), #molecule:locked_hinges()))
assert(kiku.write(folder .. "/molecule.svg", molecule:svg()))
