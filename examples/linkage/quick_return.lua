-- A search with an objective of one's own: the crank-rocker that swings 40 degrees and returns quickest.
-- kiku run examples/linkage/quick_return.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local atan2 = rawget(math, "atan2") or math.atan
local four_bar = {
  points = { A = { 0, 0 }, B = { 1, 0 }, C = { 3, 3 }, D = { 4, 0 } },
  ground = { "A", "D" },
  links = { { "A", "B" }, { "B", "C" }, { "D", "C" } },
}
local family = assert(
  kiku.linkage(four_bar):drive("A", "B"):family({ points = { "C" }, vary = { "B", "C" }, steps = 180 })
)

-- The rocker's swing, and the part of a turn that its quicker stroke takes.
local function timing(curves)
  local x, y, low, high, quick = curves.C.x, curves.C.y, math.huge, -math.huge, 0
  for i = 1, #x do
    local angle = atan2(y[i], x[i] - 4)
    low, high = math.min(low, angle), math.max(high, angle)
    quick = quick + (x[i % #x + 1] > x[i] and 1 or 0)
  end
  return math.deg(high - low), math.min(quick, #x - quick) / #x
end

local function objective(curves)
  local swing, share = timing(curves)
  return share + ((swing - 40) / 20) ^ 2
end

local seed = 1
local function random() -- the same in every Lua
  seed = seed * 48271 % 2147483647
  return seed / 2147483647
end

-- Each generation scatters designs about the best so far, less widely than the last.
local best, least = family:design(), math.huge
for generation = 0, 19 do
  local designs = {}
  for i = 1, 256 do
    designs[i] = {}
    for k, value in ipairs(best) do
      designs[i][k] = value + 0.8 ^ generation * (2 * random() - 1)
    end
  end
  for i, score in ipairs(assert(family:scores(designs, objective, { transmission = math.rad(35) }))) do
    if score < least then
      best, least = designs[i], score
    end
  end
end

family:scores({ best }, function(curves)
  local swing, share = timing(curves)
  print(("swing %.1f degrees, time ratio %.2f"):format(swing, (1 - share) / share))
  return 0
end)
four_bar.points = family:points(best)
assert(kiku.write(folder .. "/quick_return.svg", kiku.linkage(four_bar):drive("A", "B"):svg()))
