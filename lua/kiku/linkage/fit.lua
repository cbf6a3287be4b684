-- Synthesis: the linkage that does a task best. Every result is checked by driving it.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local drive = require("kiku.linkage.drive")
local linkage = require("kiku.linkage.linkage")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")
local task = require("kiku.linkage.task")
local text = require("kiku.base.text")

local need = attempt.need

---@class kiku.Fit
---@field points table<kiku.Label, number[]> An assembled pose.
---@field inputs number[] At each station.
---@field error number The sum of the squared misses.
---@field misses number[] At each station.
---@field transmission? number The worst angle, if the linkage has a triangle.
---@field linkage kiku.Linkage
---@field drive kiku.Drive
---@field private _task kiku.linkage.Task
local Fit = class.new("kiku.Fit", function(self)
  local words = ("fit to %d stations: error %s"):format(#self.inputs, text.number(self.error, 4))
  local degrees = self.transmission and text.number(math.deg(self.transmission), 3)
  return degrees and ("%s, worst transmission angle %s degrees"):format(words, degrees) or words
end)

---Animates the linkage over its target.
---@param options? { steps?: integer, seconds?: number }
---@return string? svg
---@return string? message
---@return kiku.Detail? detail
function Fit:svg(options)
  local t = check.instance(self, Fit)._task
  options = check.options(options, { steps = "number", seconds = "number" })
  local sweep = {
    steps = options.steps,
    seconds = options.seconds,
    points = { t.model.labels[t.traced[t.path and 1 or 3]] },
  }
  if not t.full_turn then
    sweep.from, sweep.to = math.huge, -math.huge
    for _, input in ipairs(self.inputs) do
      sweep.from, sweep.to = math.min(sweep.from, input), math.max(sweep.to, input)
    end
  end
  return drive.animate(self.drive, sweep, { targets = t.path, title = tostring(self) })
end

---The input and the miss at each station.
---@return (string|number)[][]
function Fit:rows()
  local rows = { { "station", "input", "miss" } }
  for i, input in ipairs(check.instance(self, Fit).inputs) do
    rows[i + 1] = { i, input, self.misses[i] }
  end
  return rows
end

---@generic T: table
---@param record T
---@param changes table
---@return T
local function with(record, changes)
  local copy = {}
  for _, fields in ipairs({ record, changes }) do
    for name, value in pairs(fields) do
      copy[name] = value
    end
  end
  return copy
end

---The engine's best design in the user's units: a list of points, with `inputs` and `transmission`.
---@param t kiku.linkage.Task
---@return table?
local function search(t)
  local is_fixed, free = {}, {}
  local found
  for _, point in ipairs(t.fixed or {}) do
    is_fixed[point] = true
  end
  if t.range then
    for point in ipairs(t.model.points) do
      free[#free + 1] = not is_fixed[point] and point or nil
    end
    local scaled = with(t.model, { points = task.scaled(t, t.model.points) })
    local range = plane.scale(t.range, 1 / task.input_unit(t))
    found = need(core.refit(scaled, t.drivers, task.for_engine(t), t.traced, free, range))
  else
    found = need(core.fit_four_bar(nil, nil, task.for_engine(t)))
  end
  for i, point in ipairs(found or {}) do
    found[i] = is_fixed[i] and t.model.points[i] or t.model.points[i] and plane.step(t.origin, point, t.unit)
  end
  return found or nil
end

---How far each station is missed. The output link's direction counts from the start that suits it best.
---@param t kiku.linkage.Task
---@param poses table<kiku.Label, number[]>[]
---@return number[]
local function misses_of(t, poses)
  local labels, turns, misses, sum = model.labels(t.model, t.traced), {}, {}, 0
  for i, wanted in ipairs(t.directions or {}) do
    local turn = plane.direction(poses[i][labels[2]], poses[i][labels[3]]) - wanted
    turns[i] = i == 1 and turn or turns[1] + plane.wrap(turn - turns[1])
    sum = sum + turns[i]
  end
  for i, pose in ipairs(poses) do
    local distance = t.path and plane.distance(pose[labels[1]], t.path[i]) or 0
    misses[i] = plane.length({ distance, t.directions and t.lever * (turns[i] - sum / t.count) or 0 })
  end
  return misses
end

-- The failures of a drive that mean the design is no good, and not that the call must end.
local DEFECTS = { mobility = true, singular = true, locked = true }

---@generic T
---@param value? T
---@return T?
local function unless_defective(value, message, detail)
  if value == nil and DEFECTS[detail.code] then return nil end
  return need(value, message, detail)
end

---The best fit that meets the demands, other than the tolerance; or none.
---@param t kiku.linkage.Task
---@return kiku.Fit?
local function best_fit(t)
  local found = search(t)
  if not found then return nil end
  local m = with(t.model, { points = {} })
  for i in ipairs(m.labels) do
    m.points[i] = found[i]
  end
  local fit = { points = model.pose(m), inputs = {}, error = 0, transmission = found.transmission, _task = t }
  fit.linkage, fit.drive = linkage.of(m), unless_defective(drive.new(m, t.drivers))
  if not fit.drive then return nil end
  local from, to = fit.drive:range()
  if t.full_turn and to - from < 2 * math.pi - 1e-9 then return nil end
  local poses, start, zero = {}, fit.drive:start(), t.range and 0 or found.inputs[1]
  for i, input in ipairs(found.inputs) do
    fit.inputs[i] = start + (input - zero) * task.input_unit(t)
    poses[i] = unless_defective(fit.drive:pose(fit.inputs[i]))
    if not poses[i] then return nil end
  end
  fit.misses = misses_of(t, poses)
  for _, miss in ipairs(fit.misses) do
    fit.error = fit.error + miss * miss
  end
  return setmetatable(fit, Fit)
end

---@param fit kiku.Fit
---@return number
local function worst_miss(fit)
  local worst = 0
  for _, miss in ipairs(fit.misses) do
    worst = math.max(worst, miss)
  end
  return worst
end

---@param t kiku.linkage.Task
---@param fit? kiku.Fit
---@return boolean
local function will_do(t, fit) return fit ~= nil and worst_miss(fit) <= (t.tolerance or math.huge) end

-- The demands that a task can do without, in the order in which they are suspected.
local DEMANDS = {
  { "within", "the boxes of 'within'" },
  { "fixed", "the fixed points" },
  { "transmission", "the least transmission angle" },
  { "shortest", "the least length" },
  { "bound", "the bound on the lengths" },
  { "sense", "the sense of the motion" },
  { "full_turn", "the full turn of the input" },
  { "angles", "the timing" },
}

---Finds a demand without which the task can be done.
---@param t kiku.linkage.Task
---@param nearest? kiku.Fit
---@return nil, string, kiku.Detail
local function blame(t, nearest)
  local miss = nearest and ("the best fit misses by %s"):format(text.number(worst_miss(nearest), 3))
  for _, demand in ipairs(DEMANDS) do
    local name, eased = demand[1], with(t, { boxes = demand[1] == "within" and {} or t.boxes })
    eased[name] = nil
    if t[name] and (name ~= "angles" or t.path) and will_do(t, best_fit(eased)) then
      local message = ("%s cannot be met together with the rest of the task"):format(demand[2])
      return check.failure(
        "unmet",
        miss and message .. ": " .. miss or message,
        { demand = name, fit = nearest }
      )
    end
  end
  if nearest then
    return check.failure(
      "unmet",
      "the tolerance cannot be met: " .. miss,
      { demand = "tolerance", fit = nearest }
    )
  end
  return check.failure(
    "unmet",
    "no linkage meets the demands, nor all but any one of them",
    { demand = "several" }
  )
end

---A four-bar's point stays within two links of the crank's pivot.
---@param t kiku.linkage.Task
---@return boolean
local function is_out_of_reach(t)
  if t.range or not (t.path and t.bound) then return false end
  local extent = plane.span(plane.box(t.path))
  return math.max(extent[1], extent[2]) > 4 * t.bound + 2 * (t.tolerance or 0)
end

---Designs a four-bar, or refits a given linkage, to pass a path, guide a body or generate a function.
---@param given kiku.FitTask
---@return kiku.Fit? fit
---@return string? message
---@return kiku.Detail? detail
return function(given)
  local t = task.read(given)
  if is_out_of_reach(t) then
    local message = "the bound on the lengths cannot be met: the path is more than 4 times as wide"
    return check.failure("unmet", message, { demand = "bound" })
  end
  return attempt.run(function()
    local fit = best_fit(t)
    return will_do(t, fit) and fit or need(blame(t, fit))
  end)
end
