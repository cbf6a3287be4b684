-- Sketches of distances, started 1% off, beside SolveSpace's libslvs. Both times include building.
local figures = require("spec.sketch.figures")
local kiku = require("kiku")
local seeded = require("spec.support.helpers").random
local text = require("kiku.base.text")

local function solve(frame) return kiku.sketch(frame):solve() end

local function is_solved(frame)
  local points = solve(frame)
  return points ~= nil and figures.worst_error(frame.constraints, points) < 1e-6
end

local function as_text(frames)
  local lines = {}
  for _, frame in ipairs(frames) do
    lines[#lines + 1] = ("%d %d"):format(#frame.points, #frame.constraints)
    for _, point in ipairs(frame.points) do
      lines[#lines + 1] = text.number(point[1]) .. " " .. text.number(point[2])
    end
    for _, bar in ipairs(frame.constraints) do
      lines[#lines + 1] = ("%d %d %s"):format(bar[2], bar[3], text.number(bar[4]))
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

return function(harness)
  local peer = harness.build .. "/slvs_peer"
  local has_peer = harness.capture(("cc -O2 spec/bench/slvs_peer.c -lslvs -lm -o %s"):format(peer))

  -- The mean time, and the number of frames solved.
  local function run_peer(frames, budget)
    if not has_peer then return nil end
    assert(kiku.write(peer .. ".txt", as_text(frames)))
    local output = harness.capture(("%s %s < %s.txt"):format(peer, text.number(budget), peer))
    if not output then return nil end
    local total, solved = 0, 0
    for seconds, success in output:gmatch("(%S+) (%d)") do
      total, solved = total + tonumber(seconds), solved + tonumber(success)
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

  compare("strip of 10 points", strip(10), 0.3)
  compare("strip of 1,000 points", strip(1000), 0.5)
  compare("the same, with the bars listed in order", strip(1000, true), 0.5)
  compare("strip of 100,000 points", strip(100000), 2, "libslvs refuses more than 1,025 points")
  compare("random Laman frames, 10 points", frames(200, 10, 0.5), 0)
  compare("random Laman frames, 100 points", frames(30, 100, 0.5), 0)
  compare("random Laman frames of triangles, 100 points", frames(30, 100, 0), 0)
end
