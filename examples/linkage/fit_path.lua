-- Searches for a four-bar whose coupler point passes twelve wanted points, one every 30 degrees of
-- the crank. The search is differential evolution over the assembled pose, which sets all lengths.
-- kiku run examples/linkage/fit_path.lua [FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

local WANTED = {} -- an egg lying on its side
for i = 1, 12 do
  local angle = 2 * math.pi * (i - 1) / 12
  WANTED[i] = { 1.2 * math.cos(angle), 0.5 * math.sin(angle) + 0.1 * math.sin(2 * angle) }
end
local GUESS = { -2, -2, -1.2, -2, 0, -1, 1, -3, 1.2, 0 } -- x and y of A, B, C, D and P
local POPULATION, GENERATIONS = 30, 200

local seed = 1
local function random() -- the same in every Lua
  seed = seed * 48271 % 2147483647
  return seed / 2147483647
end

local function crank_of(x)
  return kiku
    .linkage({
      points = {
        A = { x[1], x[2] },
        B = { x[3], x[4] },
        C = { x[5], x[6] },
        D = { x[7], x[8] },
        P = { x[9], x[10] },
      },
      ground = { "A", "D" },
      links = { { "A", "B" }, { "B", "C", "P" }, { "D", "C" } },
    })
    :drive("A", "B")
end

-- The root mean square miss; infinite if the crank cannot turn all the way round.
local function miss(x)
  local crank = crank_of(x)
  local start = crank and crank:start()
  local trace = crank
    and crank:sweep({ from = start, to = start + 2 * math.pi, steps = #WANTED, points = { "P" } })
  if not trace then return math.huge end
  local sum = 0
  for i, wanted in ipairs(WANTED) do
    local px, py = trace:point(i, "P")
    sum = sum + (px - wanted[1]) ^ 2 + (py - wanted[2]) ^ 2
  end
  return math.sqrt(sum / #WANTED)
end

local designs, best = {}, { miss = math.huge }
local function try(i, make_coordinate)
  local trial = {}
  for k = 1, #GUESS do
    trial[k] = math.max(-5, math.min(make_coordinate(k), 5))
  end
  trial.miss = miss(trial)
  if not designs[i] or trial.miss <= designs[i].miss then designs[i] = trial end
  if trial.miss <= best.miss then best = trial end
end

for i = 1, POPULATION do
  try(i, function(k) return GUESS[k] + 2 * random() - 1 end)
end
print(("first miss %.4f"):format(best.miss))
for _ = 1, GENERATIONS do
  for i, old in ipairs(designs) do
    local a, b = designs[math.ceil(POPULATION * random())], designs[math.ceil(POPULATION * random())]
    try(i, function(k) return old[k] + 0.5 * (best[k] - old[k]) + 0.75 * (a[k] - b[k]) end)
  end
end
print(("last miss %.4f, after %d linkages"):format(best.miss, POPULATION * (GENERATIONS + 1)))

for _, bar in ipairs({
  { "AB", 1, 3 },
  { "BC", 3, 5 },
  { "DC", 7, 5 },
  { "AD", 1, 7 },
  { "BP", 3, 9 },
  { "CP", 5, 9 },
}) do
  local i, k = bar[2], bar[3]
  print(("%s = %.3f"):format(bar[1], math.sqrt((best[i] - best[k]) ^ 2 + (best[i + 1] - best[k + 1]) ^ 2)))
end
assert(kiku.write(folder .. "/fit_path.svg", crank_of(best):svg()))
