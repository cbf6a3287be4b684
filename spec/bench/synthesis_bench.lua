-- Scoring a family beside a scalar C loop, and fitting beside SciPy. Times are CPU times.
local core = require("kiku.core").linkage
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local DESIGNS, POSES, PATHS = 100000, 64, 100
local LEVELS = { [0] = "portable code", "AVX2", "AVX-512" }
local RECOVERED = 1e-4 -- the root mean square miss, as a part of the path's width

local state = 1
local function random(count)
  state = state * 48271 % 2147483647
  return count and 1 + state % count or state / 2147483647
end

local function best_time(job, rounds)
  local best = math.huge
  for _ = 1, rounds do
    collectgarbage()
    local start = os.clock()
    job()
    best = math.min(best, os.clock() - start)
  end
  return best
end

local function egg(count)
  local path = {}
  for i = 1, count do
    local angle = 2 * math.pi * i / count
    path[i] = { 1.2 * math.cos(angle), 0.5 * math.sin(angle) + 0.1 * math.sin(2 * angle) }
  end
  return path
end

local function words(...)
  local all = {}
  for _, lists in ipairs({ ... }) do
    for _, numbers in ipairs(lists) do
      for _, number in ipairs(numbers) do
        all[#all + 1] = ("%.17g"):format(number)
      end
    end
  end
  return all
end

-- The baseline's time, once its scores are seen to agree with kiku's.
local function scalar_seconds(harness, designs, path, scores)
  local program, total = harness.build .. "/family_baseline", 0
  assert(kiku.write(program .. ".txt", table.concat(words({ { #designs } }, designs, path), "\n")))
  local command = "cc -O2 -fno-math-errno spec/bench/family_baseline.c -lm -o %s && %s < %s.txt"
  local seconds, sum = (harness.capture(command:format(program, program, program)) or ""):match("(%S+) (%S+)")
  os.remove(program .. ".txt")
  for _, score in ipairs(scores) do
    total = total + score
  end
  assert(not seconds or math.abs(tonumber(sum) / total - 1) < 1e-9, "the baseline disagrees")
  return seconds and tonumber(seconds)
end

local function family_rows(harness)
  local four_bar, path, designs = mechanisms.four_bar(1, 4, 3, 4, 1), egg(POSES), {}
  four_bar.points.P, four_bar.links[2][3] = { 2, 3 }, "P"
  local family = kiku.linkage(four_bar):drive("A", "B"):family({ points = { "P" }, steps = POSES })
  for i = 1, DESIGNS do
    designs[i] = family:design()
    for k, value in ipairs(designs[i]) do
      designs[i][k] = value + 0.3 * random()
    end
  end
  local baseline = scalar_seconds(harness, designs, path, family:scores(designs, path))
  local function report(how, objective)
    local seconds = best_time(function() family:scores(designs, objective) end, 5)
    harness.report({
      engine = "synthesis",
      job = "Score 100,000 four-bars at 64 poses, " .. how,
      seconds = seconds,
      peer = "scalar C loop",
      peer_seconds = baseline,
      note = ("%.3g million four-bars a second"):format(DESIGNS / seconds / 1e6),
    })
  end
  for level = core.vector_level(), 0, -1 do
    family._vector_level = level
    report(LEVELS[level], path)
  end
  family._vector_level = nil
  report("the same sum in a Lua function", function(curves)
    local x, y, sum = curves.P.x, curves.P.y, 0
    for i, wanted in ipairs(path) do
      sum = sum + (x[i] - wanted[1]) ^ 2 + (y[i] - wanted[2]) ^ 2
    end
    return sum
  end)
end

local function timed_fit_row(harness)
  local task = { path = egg(18), angles = {}, bound = 10 }
  for i = 1, #task.path do
    task.angles[i] = 2 * math.pi * i / #task.path
  end
  local row = { engine = "synthesis", job = "Fit a four-bar to 18 timed points" }
  row.seconds = best_time(function() row.note = ("error %.4g"):format(kiku.fit_linkage(task).error) end, 3)
  local command = "/usr/bin/python3 spec/bench/synthesis_peer.py 10 " .. table.concat(words(task.path), " ")
  local seconds, error = (harness.capture(command) or ""):match("(%S+) (%S+)")
  if seconds then
    row.peer, row.peer_seconds = "SciPy's differential evolution", tonumber(seconds)
    row.note = row.note .. (", against %.4g"):format(tonumber(error))
  end
  harness.report(row)
end

-- Untimed paths of 10 to 30 points at uneven inputs; every third is an open arc.
local function random_paths_row(harness)
  local recovered, seconds, slowest = 0, 0, 0
  for number = 1, PATHS do
    local drive, path, count =
      kiku.linkage(mechanisms.random_crank(random)):drive("A", "B"), {}, 9 + random(21)
    local span, width = number % 3 == 0 and 3 + 3 * random() or 2 * math.pi, 0
    for i = 1, count do
      path[i] = drive:pose(drive:start() + span * (i + 0.8 * random()) / count).P
      width = math.max(width, mechanisms.distance(path[i], path[1]))
    end
    local time = best_time(function()
      local miss = math.sqrt(kiku.fit_linkage({ path = path, bound = 25 }).error / count)
      recovered = recovered + (miss < RECOVERED * width and 1 or 0)
    end, 1)
    seconds, slowest = seconds + time, math.max(slowest, time)
  end
  local note = ("%d of %d to 0.01%% of their width; slowest %.2f s"):format(recovered, PATHS, slowest)
  harness.report({
    engine = "synthesis",
    job = "Recover the path of a random four-bar, mean",
    seconds = seconds / PATHS,
    note = note,
  })
end

return function(harness)
  family_rows(harness)
  timed_fit_row(harness)
  random_paths_row(harness)
  local task = {
    path = egg(18),
    drive = kiku.linkage(mechanisms.six_bar()):drive("A", "B"),
    point = "P",
    bound = 10,
    transmission = 0.6,
  }
  local row = { engine = "synthesis", job = "Refit a six-bar to 18 points" }
  row.seconds = best_time(function() row.note = ("error %.4g"):format(kiku.fit_linkage(task).error) end, 1)
  harness.report(row)
end
