-- A linkage with its drivers chosen: poses, motion, limits and sweeps.
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local draw = require("kiku.linkage.picture")
local mismatch = require("kiku.linkage.mismatch")
local model = require("kiku.linkage.model")
local plan = require("kiku.linkage.plan")
local text = require("kiku.base.text")
local trace = require("kiku.linkage.trace")

local drive = {}

local INPUTS = "number|table"
local MOTION_OPTIONS = { speed = INPUTS, acceleration = INPUTS }
local SWEEP_OPTIONS = { from = INPUTS, to = INPUTS, steps = "number", points = "table", speed = INPUTS }
local SVG_OPTIONS = { from = INPUTS, to = INPUTS, steps = "number", points = "table", seconds = "number" }

---@alias kiku.Inputs number|number[] A list where the drive has several inputs.

---@class kiku.Drive
---@field private _model kiku.linkage.Model
---@field private _drivers kiku.linkage.Driver[]
---@field private _steps? table[] Of the engine's plan, once they were needed.
---@field private _vector_level? integer For specs and benchmarks: the best instructions to use.
local Drive = class.with_handle("kiku.Drive", function(self)
  local names = {}
  for i, driver in ipairs(self._drivers) do
    names[i] = driver.name
  end
  local name = "drive by " .. table.concat(names, " and ")
  if #names > 1 then return name end
  local from, to, revolves = self:range()
  return name
    .. (revolves and ", which revolves" or ", from " .. text.number(from, 6) .. " to " .. text.number(to, 6))
end)

---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@return kiku.Drive?, string?, kiku.Detail?
function drive.new(m, drivers)
  local self, message, detail = class.wrap(Drive, core.drive(m, drivers))
  if not self then
    if detail.code == "mobility" then return mismatch(m, drivers, detail) end
    return nil, message, detail
  end
  self._model, self._drivers = m, drivers
  return self
end

---@param self kiku.Drive
---@return table[]
local function steps_of(self)
  self._steps = self._steps or core.steps(self)
  return self._steps
end

---@param self kiku.Drive
---@param value any
---@param what string
---@return number[]
local function to_list(self, value, what)
  if type(value) == "table" then return value end
  if #self._drivers == 1 then return { check.number(value, what) } end
  return check.misuse("%s must be a list of %d numbers, not %s", what, #self._drivers, text.describe(value))
end

---@param inputs number[]
---@return kiku.Inputs
local function from_list(inputs) return #inputs == 1 and inputs[1] or inputs end

---Passes a failure on; one at a lock is first put in the user's terms.
---@param self kiku.Drive
---@param message string
---@param detail table
---@return nil, string, kiku.Detail
local function failed(self, message, detail)
  if not detail.inputs then return nil, message, detail end
  local places = {}
  for i, driver in ipairs(self._drivers) do
    local value = detail.inputs[i]
    local degrees = driver.link and " (" .. text.number(math.deg(value), 6) .. " degrees)" or ""
    places[i] = driver.name .. " = " .. text.number(value, 6) .. degrees
  end
  message = detail.code == "locked" and "the linkage locks at " or "velocities are infinite at the lock at "
  message = message .. table.concat(places, ", ")
  local step = steps_of(self)[detail.step]
  local points = step and plan.points(self._model, step)
  if step then
    local why = step.pattern == 0 and ", where the group %s is singular"
      or ", where the triangle %s is at its limit"
    message = message .. why:format(text.labels(points))
  end
  return check.failure(detail.code, message, { limit = from_list(detail.inputs), triangle = points })
end

---The input of the assembled pose: a number, or a list where there are several.
---@return kiku.Inputs
function Drive:start() return from_list(core.start(check.instance(self, Drive))) end

---The points at an input, reached continuously from the assembled pose.
---@param input kiku.Inputs
---@return table<kiku.Label, number[]>? points
---@return string? message
---@return kiku.Detail? detail
function Drive:pose(input)
  local points, message, detail = core.pose(self, to_list(check.instance(self, Drive), input, "the input"))
  if not points then return failed(self, message, detail) end
  return model.by_label(self._model, points)
end

---@class kiku.Motion
---@field points table<kiku.Label, number[]>
---@field velocities table<kiku.Label, number[]>
---@field accelerations table<kiku.Label, number[]>
---@field angular_velocities number[] In the order of the links.
---@field angular_accelerations number[]

---The positions, velocities and accelerations of all points and links at an input.
---@param input kiku.Inputs
---@param options? { speed?: kiku.Inputs, acceleration?: kiku.Inputs } Of the input; 1 and 0 by default.
---@return kiku.Motion? motion
---@return string? message
---@return kiku.Detail? detail
function Drive:motion(input, options)
  local m = check.instance(self, Drive)._model
  options = check.options(options, MOTION_OPTIONS)
  local points, velocities, accelerations, turning, speeding = core.pose(
    self,
    to_list(self, input, "the input"),
    to_list(self, options.speed or #self._drivers == 1 and 1 or nil, "the option 'speed'"),
    options.acceleration and to_list(self, options.acceleration, "the option 'acceleration'")
  )
  if not points then return failed(self, velocities, accelerations) end
  return {
    points = model.by_label(m, points),
    velocities = model.by_label(m, velocities),
    accelerations = model.by_label(m, accelerations),
    angular_velocities = turning,
    angular_accelerations = speeding,
  }
end

---The transmission angle at a joint, or else at the joint where it is worst, and that joint's label.
---@param input kiku.Inputs
---@param joint? kiku.Label
---@return number? angle
---@return kiku.Label|string joint_or_message
---@return kiku.Detail? detail
function Drive:transmission_angle(input, joint)
  local m = check.instance(self, Drive)._model
  local wanted = joint ~= nil and model.point(m, joint, "the joint")
  local angles, message, detail = core.transmission_angles(self, to_list(self, input, "the input"))
  if not angles then return failed(self, message, detail) end
  local worst, place
  for i, step in ipairs(steps_of(self)) do
    local eligible = step.joint and (not wanted or step.joint == wanted)
    if eligible and (not worst or math.sin(angles[i]) < math.sin(worst)) then
      worst, place = angles[i], m.labels[step.joint]
    end
  end
  if worst then return worst, place end
  return check.failure(
    "no_triangle",
    "no triangle of the plan closes at " .. (wanted and text.describe(joint) or "a joint")
  )
end

---The least and the greatest input, and whether it revolves; if so, the two span one cycle.
---@return number from, number to, boolean revolves
function Drive:range()
  local dead_points, period = core.survey(check.instance(self, Drive))
  if period > 0 then return self:start(), self:start() + period, true end
  local ends = { minimum = -math.huge, maximum = math.huge }
  for _, dead in ipairs(dead_points) do
    ends[dead.kind] = dead.input
  end
  return ends.minimum, ends.maximum, false
end

---@class kiku.DeadPoint
---@field input number
---@field kind "minimum"|"maximum"|"change" An end of the range, or a crossing of two branches.
---@field triangle? kiku.Label[]

---The inputs in the range at which a triangle or a group is singular, in ascending order.
---@return kiku.DeadPoint[]
function Drive:dead_points()
  local dead_points, period = core.survey(check.instance(self, Drive))
  local start = self:start() - 1e-9 -- so that one in the assembled pose comes first
  for _, dead in ipairs(dead_points) do
    local step = steps_of(self)[dead.step]
    dead.triangle, dead.step = step and plan.points(self._model, step), nil
    if period > 0 then dead.input = dead.input - period * math.floor((dead.input - start) / period) end
  end
  table.sort(
    dead_points,
    function(a, b) return a.input < b.input or a.input == b.input and a.kind > b.kind end
  )
  return dead_points
end

---The vector triangles and groups that solve the linkage, in order; it prints as tables of roles.
---@return kiku.Plan
function Drive:plan() return plan.new(check.instance(self, Drive)._model, core.steps(self)) end

---The ends of a sweep, with the range standing in for those not given. None if it is unbounded.
---@param self kiku.Drive
---@param options table
---@return kiku.Inputs? from, kiku.Inputs? to
local function sweep_ends(self, options)
  if options.from and options.to then return options.from, options.to end
  if #self._drivers > 1 then return options.from or self:start(), options.to end
  local from, to, revolves = self:range()
  if revolves and options.from then to = check.number(options.from, "the option 'from'") + (to - from) end
  return options.from or from > -math.huge and from or nil, options.to or to < math.huge and to or nil
end

---Traces points over `steps + 1` evenly spaced inputs, by default across the whole range.
---@param options? { from?: kiku.Inputs, to?: kiku.Inputs, steps?: integer, points?: kiku.Label[], speed?: kiku.Inputs }
---@return kiku.Trace? trace
---@return string? message
---@return kiku.Detail? detail
function Drive:sweep(options)
  local m = check.instance(self, Drive)._model
  options = check.options(options, SWEEP_OPTIONS)
  local from, to = sweep_ends(self, options)
  local sweep = {
    steps = options.steps or 360,
    points = model.points(m, options.points or m.labels, 1, "the option 'points'"),
    speed = options.speed and to_list(self, options.speed, "the option 'speed'"),
  }
  from, to = to_list(self, from, "the option 'from'"), to_list(self, to, "the option 'to'")
  local handle, message, detail =
    core.sweep(self, from, to, sweep.steps, sweep.points, self._vector_level, sweep.speed)
  if not handle then return failed(self, message, detail) end
  return trace.new(handle, m, self._drivers, sweep)
end

---The poses of a trace of all points; there and back, unless it ends as it began.
---@param m kiku.linkage.Model
---@param frames kiku.Trace
---@return kiku.linkage.Pose[]
local function looped_poses(m, frames)
  local poses, gap, step = {}, 0, 0
  for i = 1, frames.poses do
    poses[i] = {}
    for point, label in ipairs(m.labels) do
      poses[i][point] = { frames:point(i, label) }
    end
  end
  for point, first in ipairs(poses[1]) do
    local second, last = poses[2][point], poses[#poses][point]
    step = step + math.abs(second[1] - first[1]) + math.abs(second[2] - first[2])
    gap = gap + math.abs(last[1] - first[1]) + math.abs(last[2] - first[2])
  end
  for i = gap > 1e-3 * step and #poses - 1 or 0, 1, -1 do
    poses[#poses + 1] = poses[i]
  end
  return poses
end

---The points that only one link holds, which are there to be watched.
---@param m kiku.linkage.Model
---@return kiku.Label[]
local function coupler_points(m)
  local labels = {}
  for point, links in ipairs(m.links_at) do
    if #links == 1 and links[1] ~= model.GROUND then labels[#labels + 1] = m.labels[point] end
  end
  return labels
end

---Animates the linkage with the curves of some points; a still picture if the sweep has no end.
---@param options? { from?: kiku.Inputs, to?: kiku.Inputs, steps?: integer, points?: kiku.Label[], seconds?: number }
---@return string? svg
---@return string? message
---@return kiku.Detail? detail
function Drive:svg(options)
  local m = check.instance(self, Drive)._model
  options = check.options(options, SVG_OPTIONS)
  local picture = { drivers = self._drivers, title = tostring(self) }
  picture.seconds = check.positive(options.seconds or 4, "the option 'seconds'")
  local steps = check.integer(options.steps or 72, 1, 10000, "the option 'steps'")
  local from, to = sweep_ends(self, options)
  if not (from and to) then return draw(m, picture) end
  local allowed, refusal, limit = base.check_limit("vertices", steps * #m.points, "points in frames")
  if not allowed then return nil, refusal, limit end

  local frames, message, detail = self:sweep({ from = from, to = to, steps = steps })
  if not frames then return nil, message, detail end
  picture.poses = looped_poses(m, frames)
  local traced = options.points or coupler_points(m)
  if #traced > 0 then
    local paths, why, how = self:sweep({ from = from, to = to, steps = 5 * steps, points = traced })
    if not paths then return nil, why, how end
    picture.curves = trace.curves(paths)
  end
  return draw(m, picture)
end

return drive
