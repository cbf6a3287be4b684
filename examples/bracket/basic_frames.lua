-- The five frames of table 3.1 in Akaho's thesis: each one's factors and their meanings, and a
-- picture of it in a special position.
--   kiku run examples/bracket/basic_frames.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local folder = arg[1] or "."

local FRAMES = {
  { name = "triangle", bars = "a-b b-c c-a", points = { a = { 0, 0 }, b = { 2, 1 }, c = { 6, 3 } } },
  {
    name = "prism",
    bars = "a-b b-c c-a a'-b' b'-c' c'-a' a-a' b-b' c-c'",
    points = {
      a = { -6, -3 },
      b = { 6, -3 },
      c = { 0, 7 },
      ["a'"] = { -2, -1 },
      ["b'"] = { 3, "-3/2" },
      ["c'"] = { 0, 2 },
    },
  },
  {
    name = "bipartite",
    bars = "a-a' a-b' a-c' b-a' b-b' b-c' c-a' c-b' c-c'",
    points = {
      a = { -12, 12 },
      b = { 16, 9 },
      c = { 0, -15 },
      ["a'"] = { -20, 0 },
      ["b'"] = { 0, 15 },
      ["c'"] = { 16, -9 },
    },
  },
  {
    name = "hinged",
    bars = "p-a p-a' a-a' p-c p-c' c-c' a-b b-c a'-b' b'-c' b-b'",
    points = {
      p = { 0, 0 },
      b = { 0, 8 },
      ["b'"] = { 0, -6 },
      a = { -4, 4 },
      ["a'"] = { -4, -3 },
      c = { 5, 4 },
      ["c'"] = { 5, -3 },
    },
  },
  {
    name = "ring",
    bars = "b1-b2 b2-b3 b3-b4 b4-b1 b1-b3 a1-a2 a2-a3 a3-a4 a4-a1 a1-b1 a2-b2 a3-b3 a4-b4",
    points = {
      a1 = { -6, 3 },
      a2 = { -6, -3 },
      a3 = { 6, -5 },
      a4 = { 6, 5 },
      b1 = { -2, 1 },
      b2 = { -4, -2 },
      b3 = { 3, -2 },
      b4 = { 3, 2 },
    },
  },
}

for _, frame in ipairs(FRAMES) do
  local edges = {}
  for a, b in frame.bars:gmatch("(%S+)%-(%S+)") do
    edges[#edges + 1] = { a, b }
  end
  local condition = assert(kiku.graph(edges):pure_condition())
  print(frame.name)
  for _, factor in ipairs(condition.factors) do
    print(("  %s\n      zero where %s"):format(tostring(factor), (factor:meaning())))
  end
  local position = assert(condition:at(frame.points))
  print(("  at the points drawn, %s\n"):format(tostring(position)))
  assert(kiku.write(("%s/%s.svg"):format(folder, frame.name), position:svg()))
end
