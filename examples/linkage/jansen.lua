-- Jansen's leg, assembled from its bar lengths, and the path of its foot.
-- kiku run examples/linkage/jansen.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local atan2 = rawget(math, "atan2") or math.atan
local points = { O = { 0, 0 }, P = { -38, -7.8 }, A = { 15, 0 } }
local links = { { "O", "A" } }

-- Adds a point on two bars. Seen from `first` towards `second`, branch 1 is on the right.
local function add(label, first, a, second, b, branch)
  local p, q = points[first], points[second]
  local x, y = q[1] - p[1], q[2] - p[2]
  local solutions =
    assert(kiku.triangle({ a = a, b = b, c = math.sqrt(x * x + y * y), theta_c = atan2(y, x) }))
  local angle = solutions[branch].theta_a
  points[label] = { p[1] + a * math.cos(angle), p[2] + a * math.sin(angle) }
  links[#links + 1] = { first, label }
  links[#links + 1] = { second, label }
end
add("B", "A", 50, "P", 41.5, 1)
add("C", "A", 61.9, "P", 39.3, 2)
add("D", "B", 55.8, "P", 40.1, 1)
add("E", "D", 39.4, "C", 36.7, 1)
add("F", "E", 65.7, "C", 49, 1)

local crank = assert(kiku.linkage({ points = points, ground = { "O", "P" }, links = links }):drive("O", "A"))
for _, degrees in ipairs({ 0, 90 }) do
  local foot = crank:pose(math.rad(degrees)).F
  print(("crank at %2d degrees: foot at (%.6f, %.6f)"):format(degrees, foot[1], foot[2]))
end

local start = os.clock()
local trace = assert(crank:sweep({ steps = 1e6, points = { "F" } }))
print(("%s, in %.0f ms"):format(tostring(trace), 1000 * (os.clock() - start)))

assert(kiku.write(folder .. "/jansen.svg", crank:svg({ points = { "F" } })))
assert(kiku.write(folder .. "/jansen.csv", crank:sweep({ points = { "F" } }):csv()))
