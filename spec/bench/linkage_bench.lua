-- Sweeps of Jansen's leg beside a plain scalar C loop, and the other costs of a linkage.
local core = require("kiku.core").linkage
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local POSES = 1000000
local LEVELS = { [0] = "portable code", "AVX2", "AVX-512" }

-- The baseline's time, once its foot is seen to agree with kiku's.
local function scalar_seconds(harness, foot)
  local program = harness.build .. "/linkage_baseline"
  local compile = "cc -O2 -fno-math-errno spec/bench/linkage_baseline.c -lm -o " .. program
  local output = harness.capture(("%s && %s %d"):format(compile, program, POSES))
  local seconds, x, y = (output or ""):match("(%S+) (%S+) (%S+)")
  assert(
    not seconds or mechanisms.distance(foot, { tonumber(x), tonumber(y) }) < 1e-6,
    "the baseline disagrees"
  )
  return seconds and tonumber(seconds)
end

local function sweep_row(harness, job, drive, options)
  local seconds = harness.time(function() assert(drive:sweep(options)):close() end)
  local note = ("%.3g million poses a second"):format((options.steps + 1) / seconds / 1e6)
  return { engine = "linkage", job = job, seconds = seconds, note = note }
end

return function(harness)
  local leg = kiku.linkage(mechanisms.jansen()):drive("O", "A")
  local baseline = scalar_seconds(harness, leg:pose(0).F)
  for level = core.vector_level(), 0, -1 do
    leg._vector_level = level
    local job = "Jansen's foot, a million poses, " .. LEVELS[level]
    local row = sweep_row(harness, job, leg, { steps = POSES - 1, points = { "F" } })
    row.peer, row.peer_seconds = "scalar C loop", baseline
    harness.report(row)
  end
  leg._vector_level = nil
  local long = { steps = 10 * POSES - 1, points = { "F" } }
  harness.report(sweep_row(harness, "Jansen's foot, ten million poses, into fresh memory", leg, long))
  local options = { steps = 99999, points = { "F" }, speed = 1 }
  harness.report(
    sweep_row(harness, "Jansen's foot with velocity and acceleration, 100,000 poses", leg, options)
  )
  local triad = kiku.linkage(mechanisms.triad(0.3)):drive("O", "A")
  harness.report(sweep_row(harness, "A triad, 100,000 poses", triad, { steps = 99999, points = { "P" } }))

  for _, case in ipairs({
    { "Jansen's leg", mechanisms.jansen(), "O", "A" },
    { "a chain of 100 four-bars", mechanisms.chain(100), 1, 2 },
    { "a chain of 1,000 four-bars", mechanisms.chain(1000), 1, 2 },
  }) do
    local seconds = harness.time(function() assert(kiku.linkage(case[2]):drive(case[3], case[4])):close() end)
    harness.report({ engine = "linkage", job = "Plan and survey " .. case[1], seconds = seconds })
  end
end
