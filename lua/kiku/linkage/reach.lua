-- The inputs that bring a point to a wanted place. Every trial is a pose of the drive, so the answers lie
-- on its branch.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local plane = require("kiku.linkage.plane")
local text = require("kiku.base.text")

local need = attempt.need

local SAMPLES = 720 -- of one input's range, for each turn of it
local GOLDEN = (math.sqrt(5) - 1) / 2
local SECTIONS = 70 -- which shrink a bracket to the rounding of the input
local STARTS, ROUNDS = 24, 60 -- for several inputs
local SAME_INPUT = 1e-4 -- at a turning point, an input is known only to the root of the distance

---@class kiku.linkage.Reach
---@field drive kiku.Drive
---@field label kiku.Label
---@field goal number[]
---@field units number[] For each input: a radian, or the linkage's size.
---@field angles boolean[] Which inputs are angles.

---@alias kiku.linkage.Approach { inputs: number[], distance: number }

---Infinite past a lock.
---@param r kiku.linkage.Reach
---@param inputs number[]
---@return kiku.linkage.Approach
local function approach(r, inputs)
  local pose, message, detail = r.drive:pose(inputs)
  if not pose and (detail.code == "locked" or detail.code == "singular") then
    return { inputs = inputs, distance = math.huge }
  end
  return { inputs = inputs, distance = plane.distance(need(pose, message, detail)[r.label], r.goal) }
end

---Golden section search.
---@param r kiku.linkage.Reach
---@param low number
---@param high number
---@return kiku.linkage.Approach
local function least_between(r, low, high)
  local left, right =
    approach(r, { high - GOLDEN * (high - low) }), approach(r, { low + GOLDEN * (high - low) })
  for _ = 1, SECTIONS do
    if left.distance <= right.distance then
      high, right = right.inputs[1], left
      left = approach(r, { high - GOLDEN * (high - low) })
    else
      low, left = left.inputs[1], right
      right = approach(r, { low + GOLDEN * (high - low) })
    end
  end
  return left
end

---Refines each place at which the point's curve comes nearest to the goal.
---@param r kiku.linkage.Reach
---@return kiku.linkage.Approach[]
local function along_curve(r)
  local from, to, revolves = r.drive:range()
  local start, here = r.drive:start(), need(r.drive:pose(r.drive:start()))[r.label]
  local reach = r.angles[1] and 32 * math.pi or 4 * (r.units[1] + plane.distance(here, r.goal))
  from, to = from > -math.huge and from or start - reach, to < math.huge and to or start + reach
  local steps = SAMPLES * (r.angles[1] and math.ceil((to - from) / (2 * math.pi)) or 1)
  local trace, distances, found =
    need(r.drive:sweep({ from = from, to = to, steps = math.max(steps, 1), points = { r.label } })), {}, {}
  for i = 1, trace.poses do
    distances[i] = plane.distance({ trace:point(i, r.label) }, r.goal)
  end
  for i, distance in ipairs(distances) do
    if distance < (distances[i - 1] or math.huge) and distance <= (distances[i + 1] or math.huge) then
      local near = least_between(r, trace:input(math.max(i - 1, 1)), trace:input(math.min(i + 1, #distances)))
      if revolves and to - near.inputs[1] < near.inputs[1] - from then
        near.inputs[1] = near.inputs[1] - (to - from)
      end
      found[#found + 1] = near
    end
  end
  trace:close()
  return found
end

---One step of damped least squares, or none at a lock.
---@param r kiku.linkage.Reach
---@param inputs number[]
---@param damping number
---@return number[]?
local function step_from(r, inputs, damping)
  local columns, xx, xy, yy, miss = {}, 0, 0, 0, nil
  for i in ipairs(inputs) do
    local speed = {}
    for k, unit in ipairs(r.units) do
      speed[k] = k == i and unit or 0
    end
    local motion, message, detail = r.drive:motion(inputs, { speed = speed })
    if not motion and (detail.code == "dead_point" or detail.code == "numeric") then return nil end
    local v = need(motion, message, detail).velocities[r.label]
    columns[i], miss = v, plane.span(motion.points[r.label], r.goal)
    xx, xy, yy = xx + v[1] * v[1], xy + v[1] * v[2], yy + v[2] * v[2]
  end
  damping = damping * (xx + yy)
  local determinant, stepped = (xx + damping) * (yy + damping) - xy * xy, {}
  local pull = { (yy + damping) * miss[1] - xy * miss[2], (xx + damping) * miss[2] - xy * miss[1] }
  for i, input in ipairs(inputs) do
    local change = plane.dot(columns[i], pull) / determinant
    if change ~= change then return nil end
    stepped[i] = input + r.units[i] * math.max(-1, math.min(change, 1))
  end
  return stepped
end

---@param r kiku.linkage.Reach
---@param best kiku.linkage.Approach
---@return kiku.linkage.Approach
local function descend(r, best)
  local damping = 1e-2
  for _ = 1, ROUNDS do
    local inputs = damping < 1e4 and best.distance > 0 and step_from(r, best.inputs, damping)
    if not inputs then break end
    local trial = approach(r, inputs)
    damping = trial.distance < best.distance and math.max(damping / 10, 1e-12) or math.max(damping * 30, 1e-3)
    best = trial.distance < best.distance and trial or best
  end
  return best
end

---Descends from the assembled pose, and from inputs spread evenly round it by irrational steps.
---@param r kiku.linkage.Reach
---@return kiku.linkage.Approach[]
local function from_starts(r)
  local start, found = r.drive:start(), {}
  for k = 0, STARTS - 1 do
    local inputs = {}
    for i, value in ipairs(start) do
      local spread = (0.5 + k * math.sqrt(i * i + 1)) % 1 - 0.5
      inputs[i] = value + spread * (r.angles[i] and 2 * math.pi or r.units[i])
    end
    local first = approach(r, inputs)
    found[#found + 1] = first.distance < math.huge and descend(r, first) or nil
  end
  return found
end

---@param r kiku.linkage.Reach
---@param a number[]
---@param b number[]
---@param wrapped? boolean Whole turns do not count.
---@return number
local function apart(r, a, b, wrapped)
  local sum = 0
  for i, unit in ipairs(r.units) do
    sum = sum + ((wrapped and r.angles[i] and plane.wrap(a[i] - b[i]) or a[i] - b[i]) / unit) ^ 2
  end
  return math.sqrt(sum)
end

---@param r kiku.linkage.Reach
---@param tolerance number
---@return kiku.Inputs[]
local function solutions(r, tolerance)
  local single = #r.units == 1
  local found, start =
    (single and along_curve or from_starts)(r), single and { r.drive:start() } or r.drive:start()
  local nearest, kept, answers = approach(r, start), {}, {}
  for i, near in ipairs(found) do
    near.order, near.way = i, apart(r, near.inputs, start)
  end
  table.sort(found, function(a, b) return a.way < b.way or a.way == b.way and a.order < b.order end)
  for _, near in ipairs(found) do
    local is_new = near.distance <= tolerance
    for _, other in ipairs(kept) do
      is_new = is_new and apart(r, near.inputs, other, not single) > SAME_INPUT
    end
    if is_new then
      kept[#kept + 1], answers[#kept + 1] = near.inputs, single and near.inputs[1] or near.inputs
    end
    nearest = near.distance < nearest.distance and near or nearest
  end
  if #answers > 0 then return answers end
  local message = ("%s comes no nearer to %s than %s"):format(
    text.label(r.label),
    text.point(r.goal, 6),
    text.number(nearest.distance, 4)
  )
  return need(
    check.failure(
      "unreachable",
      message,
      { nearest = single and nearest.inputs[1] or nearest.inputs, distance = nearest.distance }
    )
  )
end

return function(r, tolerance) return attempt.run(solutions, r, tolerance) end
