-- On a sheet with no hidden lines, every circle is taken for a hole, and so is a stray mark. A
-- heuristic that knows the workshop's drills tells the two apart.
local kiku = require("kiku")

local blocks = { { "box", low = { 0, 0, 0 }, high = { 80, 40, 10 } } }
for i, diameter in ipairs({ 6.6, 9, 11 }) do
  blocks[i + 1] =
    { "cylinder", base = { 20 * i, 8 + 6 * i, 0 }, radius = diameter / 2, length = 10, hollow = true }
end
local plate = assert(kiku.solid(blocks))
local drawing = plate:drawing():remove(function(stroke) return stroke.linetype == "hidden" end)
drawing:add({ shape = "circle", centre = { 9, 70 }, radius = 2.1 }) -- this one is a stray mark
drawing:annotate({ dimensions = { { text = "80", from = { 0, 0 }, to = { 80, 0 } } } })

local function is_drilled(candidate)
  for _, drill in ipairs({ 3.4, 4.5, 5.5, 6.6, 9, 11, 13.5 }) do
    if math.abs(2 * candidate.radius - drill) < 0.01 then return true end
  end
  return false
end

local usual = assert(kiku.reconstruct(drawing))
local rescued = assert(kiku.reconstruct(drawing, { accept = is_drilled }))

print("the part:      ", plate)
print("by default:    ", usual)
print("with the rule: ", rescued)
assert(usual.solid:volume() < plate:volume() - 1)
assert(math.abs(rescued.solid:volume() - plate:volume()) < 1e-3)
