-- Precision and recall of the cylinder's threshold, on drawings that have lost a quarter of their
-- holes' lines and gained some that look like holes.
local kiku = require("kiku")

local state = 2024
local function random()
  state = state * 48271 % 2147483647
  return state / 2147483647
end

local function key(x, y, radius) return ("%.2f %.2f %.2f"):format(x, y, radius) end

local function sample()
  local blocks, truth = { { "box", low = { 0, 0, 0 }, high = { 100, 60, 12 } } }, {}
  for i = 1, 4 do
    local x, y, radius = 20 * i + 4 * random(), 10 + 40 * random(), 3 + 4 * random()
    blocks[i + 1] = { "cylinder", base = { x, y, 0 }, radius = radius, length = 12, hollow = true }
    truth[key(x, y, radius)] = true
  end
  local drawing = kiku.solid(blocks):drawing()
  drawing:remove(function(stroke) return stroke.linetype == "hidden" and random() < 0.25 end)
  for _ = 1, 2 do -- a stray circle, with one or two lines in the front view to back it up
    local x, radius = 10 + 80 * random(), 2 + random()
    drawing:add({ shape = "circle", centre = { x, 62 + 40 * random() }, radius = radius })
    for side = -1, random() < 0.5 and -1 or 1, 2 do
      drawing:add({
        shape = "line",
        from = { x + side * radius, 0 },
        to = { x + side * radius, 12 },
        linetype = "hidden",
      })
    end
  end
  return { views = assert(drawing:views()), truth = truth }
end

local samples = {}
for i = 1, 25 do
  samples[i] = sample()
end

print("threshold  precision  recall")
for threshold = 1, 10 do
  local accepted, right = 0, 0
  for _, case in ipairs(samples) do
    for _, candidate in ipairs(assert(kiku.candidates(case.views, { thresholds = { cylinder = threshold } }))) do
      if candidate.accepted and candidate.kind == "cylinder" then
        accepted = accepted + 1
        right = right
          + (case.truth[key(candidate.centre[1], candidate.centre[2], candidate.radius)] and 1 or 0)
      end
    end
  end
  print(("%9d  %9.2f  %6.2f"):format(threshold, right / math.max(accepted, 1), right / (4 * #samples)))
end
