-- Cases for an experiment: plates whose drawings were revised in haste. A hole was dropped, but rubbed
-- out only in the side view; and here and there a hidden line of a true hole went with it.
local kiku = require("kiku")

local state = 2024
local function random(low, high) -- the same numbers in every Lua
  state = state * 48271 % 2147483647
  return low + (high - low) * state / 2147483647
end

local function plate()
  local blocks = { { "box", low = { 0, 0, 0 }, high = { 70, 50, 10 } } }
  for i = 1, 2 do
    local base = { 10 + 20 * i + random(-2, 2), random(10, 40), 0 }
    blocks[i + 1] = { "cylinder", base = base, radius = random(3, 7), length = 10, hollow = true }
  end
  return assert(kiku.solid(blocks))
end

local function revised(drawing)
  local top = assert(drawing:views()).list[2]
  local x, y, radius = top.low[1] + random(7, 13), top.low[2] + random(8, 42), random(3, 5)
  drawing:remove(function(stroke) return stroke.linetype == "hidden" and random(0, 1) < 0.1 end)
  return drawing:add({
    { shape = "circle", centre = { x, y }, radius = radius },
    { shape = "line", from = { x - radius, 0 }, to = { x - radius, 10 }, linetype = "hidden" },
    { shape = "line", from = { x + radius, 0 }, to = { x + radius, 10 }, linetype = "hidden" },
  })
end

local plates = {}
for i = 1, 15 do
  plates[i] = plate()
end
return assert(kiku.cases(plates, { damage = revised }))
