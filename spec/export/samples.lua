-- Drawings for the specs of the report and the command.
local kiku = require("kiku")

local samples = {}

local function line(x0, y0, x1, y1, linetype)
  return { shape = "line", from = { x0, y0 }, to = { x1, y1 }, linetype = linetype }
end

local function rectangle(x0, y0, x1, y1)
  return { line(x0, y0, x1, y0), line(x1, y0, x1, y1), line(x1, y1, x0, y1), line(x0, y1, x0, y0) }
end

samples.plate_volume = 24000 - 360 * math.pi

-- 60 x 40 x 10, with a hole of radius 6.
function samples.plate()
  local drawing = assert(kiku.drawing.new(rectangle(0, 0, 60, 10)))
  return drawing:add(rectangle(0, 30, 60, 70)):add(rectangle(80, 0, 120, 10)):add({
    { shape = "circle", centre = { 20, 45 }, radius = 6 },
    line(14, 0, 14, 10, "hidden"),
    line(26, 0, 26, 10, "hidden"),
    line(89, 0, 89, 10, "hidden"),
    line(101, 0, 101, 10, "hidden"),
  })
end

function samples.faulty_plate() return samples.plate():add(line(41, 36, 53, 61)) end

return samples
