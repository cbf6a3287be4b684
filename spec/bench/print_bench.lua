-- Reading a printed sheet, beside Poppler, which only turns its paths into SVG.
local kiku = require("kiku")
local paper = require("spec.print.paper")

return function(harness)
  local path = harness.build .. "/bench-plate.pdf"
  for _, count in ipairs({ 4, 40 }) do
    local sheet, pitch = paper.plate("loose", 1), 150 / count
    for i = 0, count * count - 1 do
      sheet:arc(120 + pitch * (i % count), 30 + pitch * math.floor(i / count), pitch / 3)
    end
    assert(kiku.write(path, sheet:file()))
    local function convert() return harness.capture(("pdftocairo -svg %s -"):format(path)) end
    local has_peer = convert() ~= nil
    harness.report({
      engine = "drawing",
      job = ("read a PDF of %d holes, each of 48 chords"):format(count * count + 1),
      seconds = harness.time(function() assert(kiku.drawing.read(path)) end),
      peer = has_peer and "pdftocairo, paths only" or nil,
      peer_seconds = has_peer and harness.time(convert) or nil,
    })
  end
  os.remove(path)
end
