local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")
local plates = require("spec.reconstruction.plates")

-- Three square views that are strewn with lines and circles.
local function litter(random, count)
  local strokes = {}
  for _, corner in ipairs({ { 0, 0 }, { 0, 1300 }, { 1300, 0 } }) do
    parts.rectangle(strokes, corner[1], corner[2], corner[1] + 1000, corner[2] + 1000)
    for _ = 1, math.floor(count / 3) do
      local x, y = corner[1] + 10 + 970 * random(), corner[2] + 10 + 970 * random()
      strokes[#strokes + 1] = random(4) == 1
          and { shape = "circle", centre = { x, y }, radius = 1 + 3 * random() }
        or { shape = "line", from = { x, y }, to = { x + 15 * random(), y + 15 * random() } }
    end
  end
  return kiku.drawing.new(strokes)
end

-- Each is hard for another stage.
local SHEETS = {
  { "100,000 strokes of litter", function(random) return litter(random, 1e5) end },
  { "2,000 holes of four kinds", function(random) return plates.drilled(random, 2000):drawing() end },
  {
    "2,000 holes by callouts",
    function(random) return plates.issued(plates.drilled(random, 2000, true)) end,
  },
  {
    "32 features with 40 faults",
    function(random) return (parts.damage(random, parts.random(random, 8, 4):drawing(), 40)) end,
  },
}

-- The baseline is the time that was allowed. A row is the sheet that took longest.
return function(harness)
  local drawings = {}
  for i, sheet in ipairs(SHEETS) do
    drawings[i] = sheet[2](helpers.random(i))
  end
  for _, seconds in ipairs({ 0.2, 1, 3 }) do
    local row = { engine = "reconstruction", seconds = 0, peer = "the budget", peer_seconds = seconds }
    row.job = ("the worst of four hard sheets, with seconds = %g"):format(seconds)
    for i, drawing in ipairs(drawings) do
      local taken = harness.time(function() kiku.reconstruct(drawing, { seconds = seconds }) end, 0)
      if taken > row.seconds then
        row.seconds, row.note = taken, SHEETS[i][1]
      end
    end
    harness.report(row)
  end
end
