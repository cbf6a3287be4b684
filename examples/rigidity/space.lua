-- In space, counting bars is enough for rigid bodies, but not for joints.
local kiku = require("kiku")

local folder = arg[1] or "."

local banana = kiku.graphs.double_banana()
print("double banana: the count holds:", banana:is_tight(3, 6), "rigid:", banana:is_rigid(3))
local points = { { 0, 0, 6 }, { 0, 0, -6 }, { -7, 0, 0 }, { -3, 3, 1 }, { -2, -3, 0 } }
points[6], points[7], points[8] = { 7, 0, 0 }, { 2, 3, 0 }, { 3, -3, -1 }
assert(kiku.write(folder .. "/banana.svg", banana:at(points):svg({ stress = false })))

-- A platform on six legs is isostatic, but shaky if its top is a small copy of its round base.
local legs, ends = {}, {}
for i, foot in ipairs({ { 10, 0 }, { 6, 8 }, { -6, 8 }, { -10, 0 }, { -6, -8 }, { 8, -6 } }) do
  legs[i] = { "base", "top" }
  ends[i] = { { foot[1], foot[2], 0 }, { -foot[2] .. "/2", foot[1] .. "/2", 12 } }
end
local platform = kiku.body_bar(legs, 3)
local placed = platform:at(ends)
local twist = placed:motions()[1].top
print("platform: isostatic:", platform:is_isostatic(), "special here:", placed:is_special())
print(
  ("its top can turn along (%s) through (%s)"):format(
    table.concat(twist.spin, ", "),
    table.concat(twist.pivot, ", ")
  )
)
assert(kiku.write(folder .. "/platform.svg", placed:svg()))
