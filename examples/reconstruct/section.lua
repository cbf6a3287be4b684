-- A flange as an office draws it: at half size, with a section in place of hidden lines.
-- Writes section.svg and flange.svg into the folder given, or into the current one.
local kiku = require("kiku")

local folder = arg[1] or "."
local strokes, hatching = {}, {}

local function path(...)
  local at = { ... }
  for i = 3, #at, 2 do
    table.insert(strokes, { shape = "line", from = { at[i - 2], at[i - 1] }, to = { at[i], at[i + 1] } })
  end
end

local function circle(x, y, radius)
  table.insert(strokes, { shape = "circle", centre = { x, y }, radius = radius })
end

local function hatch(left, right, top)
  for x = left - top + 0.7, right, 1.5 do
    local low, high = math.max(left - x, 0), math.min(right - x, top)
    table.insert(hatching, { from = { x + low, low }, to = { x + high, high } })
  end
end

path(-30, 0, 30, 0, 30, 6, 12, 6, 12, 16, -12, 16, -12, 6, -30, 6, -30, 0)
for side = -1, 1, 2 do
  path(6 * side, 0, 6 * side, 16)
  path(18 * side, 0, 18 * side, 2, 26 * side, 2, 26 * side, 0) -- a counterbore from below
  path(20 * side, 2, 20 * side, 6)
  path(24 * side, 2, 24 * side, 6)
  for _, area in ipairs({ { 6, 12, 16 }, { 12, 18, 6 }, { 26, 30, 6 } }) do
    hatch(math.min(side * area[1], side * area[2]), math.max(side * area[1], side * area[2]), area[3])
  end
end
for _, radius in ipairs({ 6, 12, 30 }) do
  circle(0, 60, radius)
end
for i = 0, 5 do
  circle(22 * math.cos(i * math.pi / 3), 60 + 22 * math.sin(i * math.pi / 3), 2)
end

local sheet = assert(kiku.drawing.new(strokes, { units = "mm" }))
assert(sheet:annotate({
  hatching = hatching,
  dimensions = { { text = "Ø120", from = { -30, 0 }, to = { 30, 0 } } },
}))

local result = assert(kiku.reconstruct(sheet))
print(result)
for _, assumption in ipairs(result.assumptions) do
  print("  " .. assumption.text)
end
assert(result.sure and #result.faults == 0)
assert(kiku.write(folder .. "/section.svg", result.views:svg()))
assert(result.solid:write(folder .. "/flange.svg", { from = { 1, -2, -1.5 } }))
