-- Finds the views on a cluttered sheet: kiku run examples/drawing/views.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local folder = arg[1] or "."
local sheet = kiku.drawing.new({}, { units = "mm" })

local function line(x0, y0, x1, y1, linetype)
  sheet:add({ shape = "line", from = { x0, y0 }, to = { x1, y1 }, linetype = linetype })
end

local function outline(corners)
  for i, corner in ipairs(corners) do
    local following = corners[i % #corners + 1]
    line(corner[1], corner[2], following[1], following[2])
  end
end

local function box(x0, y0, x1, y1) outline({ { x0, y0 }, { x1, y0 }, { x1, y1 }, { x0, y1 } }) end

-- An angle bracket in first angle: the plan is below the front view.
outline({ { 0, 0 }, { 80, 0 }, { 80, 10 }, { 12, 10 }, { 12, 45 }, { 0, 45 } })
line(42.1, 0, 42.1, 10, "hidden") -- the hole is a tenth of a millimetre off here
line(62.1, 0, 62.1, 10, "hidden")
box(0, -75, 80, -25)
line(12, -75, 12, -25)
sheet:add({ shape = "circle", centre = { 52, -50 }, radius = 10 })
line(38, -50, 66, -50, "centre")
line(52, -64, 52, -36, "centre")
box(110, 0, 160, 45)
line(110, 10, 160, 10, "hidden")
line(125, 0, 125, 10, "hidden")
line(145, 0, 145, 10, "hidden")

-- A frame, and a dimension in plain lines.
box(-20, -100, 180, 65)
line(0, -88, 80, -88)
for _, x in ipairs({ 0, 80 }) do
  local inward = x == 0 and 4 or -4
  line(x, -76, x, -90)
  line(x, -88, x + inward, -87)
  line(x, -88, x + inward, -89)
end

local views = assert(sheet:views())
print(sheet)
print(views)
for _, warning in ipairs(views.warnings) do
  print("warning: " .. warning)
end
assert(sheet:write(folder .. "/sheet.svg"))
assert(kiku.write(folder .. "/views.svg", views:svg()))
