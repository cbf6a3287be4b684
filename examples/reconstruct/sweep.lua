-- A heuristic against the defaults, and a sweep of a threshold: kiku sweep.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local here, folder = arg[0]:match("^(.*)/") or ".", arg[1] or "."
local cases = dofile(here .. "/revised.lua")

local function shows_in_side_view(candidate)
  for _, item in ipairs(candidate.evidence) do
    if item.view == "side" and item.name == "outline" and item.found then return candidate.accepted end
  end
  return false
end

local heuristic = { accept = shows_in_side_view }
local usual, better = assert(kiku.score(cases)), assert(kiku.score(cases, heuristic))
print("the defaults: ", usual)
print("the heuristic:", better)
assert(better.share > usual.share + 0.5)

-- Could a threshold alone do as well?
local tuning =
  assert(kiku.tune(cases, { vary = { thresholds = { cylinder = { 7, 8, 9, 10 } } }, progress = print }))
print(tuning)

local first = cases[1].drawing
for name, shown in pairs({
  revised = first,
  revised_solid = assert(kiku.reconstruct(first)).solid,
  revised_faults = assert(kiku.reconstruct(first, heuristic)),
  tuning = tuning,
}) do
  assert(kiku.write(("%s/%s.svg"):format(folder, name), shown:svg()))
end
