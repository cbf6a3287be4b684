-- A drawing of a truncated pyramid is true only if its three sloping edges meet in a point.
local kiku = require("kiku")

local folder = arg[1] or "."

local function frustum(f)
  return kiku.picture({
    points = { a = { 0, 0 }, b = { 12, 0 }, c = { 6, 12 }, d = { 3, 2 }, e = { 9, 2 }, f = f },
    faces = { { "d", "e", "f" }, { "a", "b", "e", "d" }, { "b", "c", "f", "e" }, { "c", "a", "d", "f" } },
  })
end

print("f at (7, 7):", (select(2, frustum({ 7, 7 }):lift())))

local picture = frustum({ 6, 7 })
local lifted = assert(picture:lift())
print("f at (6, 7):")
for vertex in ("abcdef"):gmatch(".") do
  print(("  %s is at (%s)"):format(vertex, table.concat(lifted[vertex], ", ")))
end
assert(kiku.write(folder .. "/frustum.svg", picture:svg()))
assert(kiku.write(folder .. "/frustum-stress.svg", picture:framework():svg()))
