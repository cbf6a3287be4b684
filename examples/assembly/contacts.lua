-- What is left of a part's freedom as it touches more surfaces.
-- kiku run examples/assembly/contacts.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local contact, parallel = kiku.joint.contact, kiku.joint.parallel
local rail = contact("cylinder", { axis = { 1, 0, 0 } })
local second_rail = contact("cylinder", { axis = { 1, 0, 0 }, point = { 0, 5, 10 } })
local shoulder = contact("plane", { axis = { 1, 0, 0 } })

print("one rail:        ", rail)
print("two rails:       ", parallel(rail, second_rail))
print("rail and shoulder:", parallel(rail, shoulder))
print("all three:       ", parallel(rail, second_rail, shoulder))

local chain = kiku.joint.series(rail, contact("screw", { axis = { 0, 0, 1 }, pitch = 0.5 }))
print("a screw on a rail:", chain)
assert(kiku.write((arg[1] or ".") .. "/contacts.svg", chain:svg()))
