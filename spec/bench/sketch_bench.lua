-- Frames of distances and plates with arcs, drawn a little off, beside SolveSpace's libslvs. Both times
-- include building.
local curves = require("spec.sketch.curves")
local figures = require("spec.sketch.figures")
local kiku = require("kiku")
local seeded = require("spec.support.helpers").random
local text = require("kiku.base.text")

local function solve(frame) return kiku.sketch(frame):solve() end

local function is_solved(frame)
  local sketch = kiku.sketch(frame)
  return sketch:solve() ~= nil and curves.worst_error(sketch:description()) < 1e-6
end

-- In the form that slvs_peer.c reads.
local function as_records(frame)
  local records, numbers = {}, {}
  local function add(word, ...)
    local parts = { word }
    for i = 1, 3 do
      parts[i + 1] = text.number(select(i, ...) or 0)
    end
    records[#records + 1] = table.concat(parts, " ")
    return #records
  end
  for _, label in ipairs(text.sorted_keys(frame.points)) do
    numbers[label] = add("point", frame.points[label][1], frame.points[label][2], 0)
  end
  for _, word in ipairs({ "circle", "arc", "line" }) do
    for _, name in ipairs(text.sorted_keys(frame[word .. "s"] or {})) do
      local curve = frame[word .. "s"][name]
      local second = curve.radius or numbers[curve.centre and curve.from or curve.to]
      numbers[name] = add(word, numbers[curve.centre or curve.from], second, numbers[curve.to])
    end
  end
  local WORDS = { coincident = "join", equal_radius = "same", fixed = "fix" }
  for _, c in ipairs(frame.constraints) do
    if c[1] == "smooth" then
      add("join", numbers[c[2]], numbers[c[4]], 0)
      add("smooth", numbers[c[5]], numbers[c[3]], frame.arcs[c[5]].to == c[4] and 1 or 0)
    elseif c[1] == "radius" or c[1] == "diameter" then
      add("diameter", numbers[c[2]], 0, c[1] == "radius" and 2 * c[3] or c[3])
    else
      add(WORDS[c[1]] or c[1], numbers[c[2]], numbers[c[3]], c[4])
    end
  end
  return ("%d\n%s\n"):format(#records, table.concat(records, "\n"))
end

-- The time on a line of the peer's output, and whether the rest of it solves the frame.
local function read_answer(frame, line)
  local next_word, points, circles = line:gmatch("%S+"), {}, {}
  local function number() return tonumber((next_word())) or math.huge end
  local seconds = number()
  for _, label in ipairs(text.sorted_keys(frame.points)) do
    points[label] = { number(), number() }
  end
  for _, name in ipairs(text.sorted_keys(frame.circles or {})) do
    circles[name] = { centre = frame.circles[name].centre, radius = number() }
  end
  return seconds, curves.worst_error(curves.with(frame, { points = points, circles = circles })) < 1e-6
end

return function(harness)
  local peer = harness.build .. "/slvs_peer"
  local has_peer = harness.capture(("cc -O2 spec/bench/slvs_peer.c -lslvs -lm -o %s"):format(peer))

  -- The mean time, and the number of frames solved.
  local function run_peer(frames, budget)
    if not has_peer then return nil end
    local input = {}
    for i, frame in ipairs(frames) do
      input[i] = as_records(frame)
    end
    assert(kiku.write(peer .. ".txt", table.concat(input)))
    local output = harness.capture(("%s %s < %s.txt"):format(peer, text.number(budget), peer))
    if not output then return nil end
    local total, solved, next_line = 0, 0, output:gmatch("[^\n]+")
    for _, frame in ipairs(frames) do
      local seconds, success = read_answer(frame, next_line())
      total, solved = total + seconds, solved + (success and 1 or 0)
    end
    return total / #frames, solved
  end

  local function compare(job, frames, budget, without_peer)
    local total, solved = 0, 0
    for _, frame in ipairs(frames) do
      total = total + harness.time(function() solve(frame) end, budget)
      solved = solved + (is_solved(frame) and 1 or 0)
    end
    local row = { engine = "sketch", job = job, seconds = total / #frames, note = without_peer }
    local peer_seconds, peer_solved
    if not without_peer then
      peer_seconds, peer_solved = run_peer(frames, budget)
      row.peer, row.peer_seconds = peer_seconds and "libslvs", peer_seconds
    end
    if #frames > 1 or solved == 0 or peer_solved == 0 then
      row.note = ("solved %d of %d"):format(solved, #frames)
        .. (peer_solved and ("; libslvs %d"):format(peer_solved) or "")
    end
    harness.report(row)
  end

  local random = seeded(1988)
  local function strip(count, in_order)
    local points, constraints = figures.strip(count)
    if not in_order then constraints = figures.shuffled(constraints, random) end
    return { { points = figures.roughened(points, 0.01, random), constraints = constraints } }
  end
  local function frames(count, size, splitting)
    local list = {}
    for i = 1, count do
      local points, constraints = figures.laman(size, splitting, random)
      list[i] = { points = figures.roughened(points, 0.05, random), constraints = constraints } -- bars average 5
    end
    return list
  end

  local function plates(count, corners, redundant)
    local list = {}
    for i = 1, count do
      local plate = curves.rounded(corners, random)
      local pin = plate.points.m1
      if redundant then table.insert(plate.constraints, { "equal_radius", "k1", "k" .. corners }) end
      plate.points = figures.roughened(plate.points, 0.2 / corners, random) -- arcs are 9 / corners long
      plate.points.m1, list[i] = pin, plate
    end
    return list
  end

  compare("strip of 10 points", strip(10), 0.3)
  compare("strip of 1,000 points", strip(1000), 0.5)
  compare("the same, with the bars listed in order", strip(1000, true), 0.5)
  compare("strip of 100,000 points", strip(100000), 2, "libslvs refuses more than 1,025 points")
  compare("random Laman frames, 10 points", frames(200, 10, 0.5), 0.01)
  compare("random Laman frames, 100 points", frames(30, 100, 0.5), 0.03)
  compare("random Laman frames of triangles, 100 points", frames(30, 100, 0), 0.03)
  compare("plates with 4 arcs and 4 holes, 24 points", plates(20, 4), 0.02)
  compare("the same, with a redundant constraint", plates(20, 4, true), 0.02)
  compare("plates with 40 arcs and 40 holes", plates(5, 40), 0.1)
  compare(
    "plate with 4,000 arcs and 4,000 holes",
    plates(1, 4000),
    1,
    "libslvs refuses more than 1,025 points"
  )
end
