-- A Delta robot: three arms, each with a pair of rods on ball joints, let the platform only translate.
-- kiku run examples/assembly/delta.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local function robot(flare)
  local joints = {}
  for leg = 1, 3 do
    local cos, sin = math.cos(2 * math.pi * leg / 3), math.sin(2 * math.pi * leg / 3)
    local function at(out, aside, z) return { out * cos - aside * sin, out * sin + aside * cos, z } end
    local arm = "arm " .. leg
    joints[#joints + 1] =
      { "base", arm, kiku.joint("revolute", { axis = at(0, 1, 0), point = at(200, 0, 0) }) }
    for aside = -50, 50, 100 do
      local rod = "rod " .. leg .. (aside < 0 and "a" or "b")
      joints[#joints + 1] = { arm, rod, kiku.joint.contact("sphere", { point = at(400, aside, -100) }) }
      joints[#joints + 1] =
        { rod, "platform", kiku.joint.contact("sphere", { point = at(80, flare * aside, -600) }) }
    end
  end
  return kiku.assembly(joints)
end

local delta = robot(1)
print(delta:diagnose()) -- three for the platform, and each rod spins
print("the platform " .. delta:between("base", "platform"):describe())
print("with rods that are not parallel, the joint is " .. robot(1.2):between("base", "platform").kind)

assert(kiku.write((arg[1] or ".") .. "/delta.svg", delta:svg()))
