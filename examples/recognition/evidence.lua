-- Why was this face accepted? Lists the candidates of a damaged drawing with their absent strokes,
-- then shows how a stricter threshold changes the verdict: kiku evidence.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local function polyline(strokes, at)
  for i = 1, #at - 2, 2 do
    strokes[#strokes + 1] = { shape = "line", from = { at[i], at[i + 1] }, to = { at[i + 2], at[i + 3] } }
  end
end

-- A pointed peg. The front view has lost one slope of the point and one side of the shank.
local strokes = { { shape = "circle", centre = { 10, 60 }, radius = 10 } }
polyline(strokes, { 20, 0, 0, 0, 0, 20, 10, 35 })
polyline(strokes, { 0, 20, 20, 20 })
polyline(strokes, { 35, 20, 35, 0, 55, 0, 55, 20, 45, 35, 35, 20, 55, 20 })
local drawing = assert(kiku.drawing.new(strokes))
local views = assert(drawing:views())
assert(kiku.reconstruct(drawing):write((arg[1] or ".") .. "/peg.svg"))

for _, candidate in ipairs(assert(kiku.candidates(views))) do
  print(candidate)
  for _, item in ipairs(candidate.evidence) do
    if not item.found then print(("  no %s in the %s view"):format(item.name, item.view)) end
  end
end

print("With a cone that must be drawn in full:")
local strict = { cone = function(candidate) return candidate.full end }
for _, candidate in ipairs(assert(kiku.candidates(views, { thresholds = strict }))) do
  print(candidate)
end
