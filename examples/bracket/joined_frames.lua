-- The three ways of joining isostatic frames in table 3.2 of Akaho's thesis. Each formula of the
-- table is built in the bracket ring and compared with the condition of the whole.
--   kiku run examples/bracket/joined_frames.lua
local kiku = require("kiku")

local function condition_of(bars)
  local edges = {}
  for a, b in bars:gmatch("(%S+)%-(%S+)") do
    edges[#edges + 1] = { a, b }
  end
  return assert(kiku.graph(edges):pure_condition())
end

local function C(bars) return assert(condition_of(bars):expand()) end

local function compare(title, bars, formula)
  local whole = C(bars)
  assert(whole == formula or whole == -formula, "the formula does not hold")
  print(("%s\n  %s\n  agrees with the table's formula\n"):format(title, tostring(condition_of(bars))))
end

-- (a) A rigid frame that is held at two points acts as one bar between them.
local rigid = "a-p a-q p-q b-p b-q"
local rest = "a-c b-c a-x b-y c-z x-y y-z z-x"
compare("(a) two frames that share two joints", rigid .. " " .. rest, C(rigid) * C(rest .. " a-b"))

-- (b) Three bars between two rigid frames add the factor that says that their lines meet.
local left, right = "a1-a2 a2-a3 p-a1 p-a2 p-a3", "b1-b2 b2-b3 b3-b1"
local concurrent = kiku.bracket("[a1 b1 a2][a3 b3 b2] - [a1 b1 b2][a3 b3 a2]")
compare(
  "(b) two frames and three bars",
  left .. " " .. right .. " a1-b1 a2-b2 a3-b3",
  C(left) * C(right) * concurrent
)

-- (c) A ring of k bars around a rigid frame. Its two terms are the two ways to go round.
for k = 4, 6 do
  local hub, ring, forwards, backwards = "b1-b2", "", 1, 1
  for i = 1, k do
    local j = i % k + 1
    if i > 2 then hub = hub .. (" b1-b%d b%d-b%d"):format(i, i - 1, i) end
    ring = ring .. (" a%d-a%d a%d-b%d"):format(i, j, i, i)
    forwards = forwards * kiku.bracket({ "a" .. i, "a" .. j, "b" .. i })
    backwards = backwards * kiku.bracket({ "a" .. j, "a" .. i, "b" .. j })
  end
  local formula = C(hub) * (forwards + (-1) ^ (k + 1) * backwards)
  compare(("(c) a ring of %d bars"):format(k), hub .. ring, formula)
end
