-- The holes of a reconstructed part become the joints of an assembly: a pin in each hole.
-- kiku run examples/composed/holes_to_joints.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

-- The drawing of a carriage, with two bores for rails and one for a spindle. Read your own instead.
local path = folder .. "/carriage.dxf"
local model = assert(kiku.solid({
  { "box", low = { 0, 0, 0 }, high = { 40, 90, 24 } },
  { "cylinder", axis = "x", base = { 0, 14, 12 }, radius = 6, length = 40, hollow = true },
  { "cylinder", axis = "x", base = { 0, 76, 12 }, radius = 6, length = 40, hollow = true },
  { "cylinder", axis = "z", base = { 20, 45, 0 }, radius = 11, length = 24, hollow = true },
}))
assert(model:drawing():write(path))

local carriage = assert(kiku.reconstruct(assert(kiku.drawing.read(path)))).solid
print(carriage)

-- The rails belong to the frame; the upright hole holds the spindle.
local DIRECTIONS = { x = { 1, 0, 0 }, y = { 0, 1, 0 }, z = { 0, 0, 1 } }
local joints = {}
for _, face in ipairs(carriage:faces()) do
  if face.shape == "cylinder" and face.hollow then
    local joint = kiku.joint.contact("cylinder", { axis = DIRECTIONS[face.axis], point = face.origin })
    joints[#joints + 1] = { "carriage", face.axis == "z" and "spindle" or "frame", joint }
    print(("hole of diameter %g: %s"):format(2 * face.radius, tostring(joint)))
  end
end
assert(#joints == 3)

local machine = assert(kiku.assembly(joints))
local slide, diagnosis = machine:between("frame", "carriage"), machine:diagnose()
print("the carriage on the frame: " .. tostring(slide))
print(diagnosis)

-- Two parallel rails leave one slide, with three constraints to spare; the spindle adds two freedoms.
assert(slide.kind == "prismatic" and math.abs(slide.axis[1]) > 1 - 1e-9)
assert(diagnosis.mobility == 3 and diagnosis.redundant == 3)
assert(kiku.write(folder .. "/carriage.svg", carriage:svg()))
assert(kiku.write(folder .. "/carriage_joints.svg", machine:svg()))
