-- Reading DXF and finding views, beside ezdxf, which only reads.
local kiku = require("kiku")

-- Three views of a square plate with `count` by `count` holes.
local function plate(count)
  local strokes, size = {}, 10 * count
  local function line(x0, y0, x1, y1, linetype)
    strokes[#strokes + 1] = { shape = "line", from = { x0, y0 }, to = { x1, y1 }, linetype = linetype }
  end
  local function outline(x0, y0, x1, y1)
    for _, side in ipairs({ { x0, y0, x1, y0 }, { x1, y0, x1, y1 }, { x1, y1, x0, y1 }, { x0, y1, x0, y0 } }) do
      line(side[1], side[2], side[3], side[4])
    end
  end
  outline(0, 0, size, size)
  outline(0, 1.2 * size, size, 1.3 * size)
  outline(1.2 * size, 0, 1.3 * size, size)
  for x = 5, size, 10 do
    for y = 5, size, 10 do
      strokes[#strokes + 1] = { shape = "circle", centre = { x, y }, radius = 3 }
    end
    for edge = x - 3, x + 3, 6 do
      line(edge, 1.2 * size, edge, 1.3 * size, "hidden")
      line(1.2 * size, edge, 1.3 * size, edge, "hidden")
    end
  end
  return kiku.drawing.new(strokes), #strokes
end

return function(harness)
  local path = harness.build .. "/bench-plate.dxf"
  for _, count in ipairs({ 6, 100, 320 }) do
    local drawing, strokes = plate(count)
    assert(drawing:write(path))
    local peer = count <= 100 and harness.capture("/usr/bin/python3 spec/drawing/peer.py time " .. path)
    harness.report({
      engine = "drawing",
      job = ("read %d strokes and find the views"):format(strokes),
      seconds = harness.time(function() assert(assert(kiku.drawing.read(path)):views()) end),
      peer = peer and "ezdxf, reading only" or nil,
      peer_seconds = peer and tonumber(peer) or nil,
    })
  end
  os.remove(path)
end
