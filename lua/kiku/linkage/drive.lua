-- A linkage with its drivers chosen: poses, motion, limits and sweeps.
local animation = require("kiku.linkage.animation")
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local draw = require("kiku.linkage.picture")
local family = require("kiku.linkage.family")
local forces = require("kiku.linkage.forces")
local loads = require("kiku.linkage.loads")
local mismatch = require("kiku.linkage.mismatch")
local model = require("kiku.linkage.model")
local plan = require("kiku.linkage.plan")
local plane = require("kiku.linkage.plane")
local reach = require("kiku.linkage.reach")
local sensitivity = require("kiku.linkage.sensitivity")
local shapes = require("kiku.linkage.shapes")
local text = require("kiku.base.text")
local trace = require("kiku.linkage.trace")

local drive = {}

local need = attempt.need

local INPUTS = "number|table"
local MOTION_OPTIONS = { speed = INPUTS, acceleration = INPUTS }
local SWEEP_OPTIONS = { from = INPUTS, to = INPUTS, steps = "number", points = "table", speed = INPUTS }
local SVG_OPTIONS = { from = INPUTS, to = INPUTS, steps = "number", points = "table", seconds = "number" }
local FORCE_OPTIONS = {
  loads = "table",
  springs = "table",
  masses = "table",
  gravity = "table",
  speed = INPUTS,
  acceleration = INPUTS,
}
local FRAMES = 72 -- of an animation, for each turn of the input
local MOST_TURNS = 16 -- that get frames of their own
local STROKE_STEPS = 1440 -- which find the ends of a slider's stroke to some millionths of it
local REACHED = 1e-6 -- of the linkage's size

---@alias kiku.Inputs number|number[] A list where the drive has several inputs.

---@class kiku.ForceOptions
---@field loads? table[]
---@field springs? table[]
---@field masses? table[]
---@field gravity? number[]
---@field speed? kiku.Inputs
---@field acceleration? kiku.Inputs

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

---@param value any
---@param what string
---@return kiku.linkage.Model, kiku.linkage.Driver[]
function drive.parts(value, what) return check.instance(value, Drive, what)._model, value._drivers end

---@param self kiku.Drive
---@return table[]
local function steps_of(self)
  self._steps = self._steps or core.steps(self)
  return self._steps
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
  local points, message, detail =
    core.pose(self, model.inputs(check.instance(self, Drive)._drivers, input, "the input"))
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
    model.inputs(self._drivers, input, "the input"),
    model.inputs(self._drivers, options.speed or #self._drivers == 1 and 1 or nil, "the option 'speed'"),
    options.acceleration and model.inputs(self._drivers, options.acceleration, "the option 'acceleration'")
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
  local angles, message, detail =
    core.transmission_angles(self, model.inputs(self._drivers, input, "the input"))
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
    speed = options.speed and model.inputs(self._drivers, options.speed, "the option 'speed'"),
  }
  from, to =
    model.inputs(self._drivers, from, "the option 'from'"), model.inputs(self._drivers, to, "the option 'to'")
  local handle, message, detail =
    core.sweep(self, from, to, sweep.steps, sweep.points, self._vector_level, sweep.speed)
  if not handle then return failed(self, message, detail) end
  return trace.new(handle, m, self._drivers, sweep)
end

---@param self kiku.Drive
---@param options table As for `svg`.
---@param picture kiku.linkage.Picture What else to show.
---@return string
local function animate(self, options, picture)
  local m = self._model
  picture.drivers, picture.seconds =
    self._drivers, check.positive(options.seconds or 4, "the option 'seconds'")
  local steps = options.steps and check.integer(options.steps, 1, 10000, "the option 'steps'")
  local traced = options.points and model.labels(m, model.points(m, options.points, 0, "the option 'points'"))
  local from, to = sweep_ends(self, options)
  if not (from and to) then return need(draw(m, picture)) end
  local turns = type(from) == "number"
    and type(to) == "number"
    and self._drivers[1].link
    and math.abs(to - from) / (2 * math.pi)
  steps = steps or FRAMES * math.floor(math.max(1, math.min((turns or 1) + 0.5, MOST_TURNS)))
  need(base.check_limit("vertices", steps * #m.points, "points in frames"))
  picture.poses = animation.loop(m, trace.poses(need(self:sweep({ from = from, to = to, steps = steps }))))
  traced = traced or animation.outputs(m, self._drivers, steps_of(self))
  if #traced > 0 then
    picture.curves =
      trace.curves(need(self:sweep({ from = from, to = to, steps = 5 * steps, points = traced })))
  end
  return need(draw(m, picture))
end

---@param self kiku.Drive
---@param options table
---@param picture kiku.linkage.Picture
---@return string?, string?, kiku.Detail?
function drive.animate(self, options, picture) return attempt.run(animate, self, options, picture) end

---Animates the linkage with the curves of some points; a still picture if the sweep has no end.
---@param options? { from?: kiku.Inputs, to?: kiku.Inputs, steps?: integer, points?: kiku.Label[], seconds?: number }
---@return string? svg
---@return string? message
---@return kiku.Detail? detail
function Drive:svg(options)
  return drive.animate(
    check.instance(self, Drive),
    check.options(options, SVG_OPTIONS),
    { title = tostring(self) }
  )
end

---Prepares to score many linkages of this topology, which differ in their assembled poses.
---@param options? { points?: kiku.Label[], vary?: kiku.Label[], steps?: integer, inputs?: kiku.Inputs[] }
---@return kiku.Family?, string?, kiku.Detail?
function Drive:family(options) return family.new(check.instance(self, Drive)._model, self._drivers, options) end

---@param self kiku.Drive
---@param input kiku.Inputs
---@param options table
---@return kiku.Motion At rest, unless the options give a speed.
local function motion_or_rest(self, input, options)
  local rest = {}
  for i in ipairs(self._drivers) do
    rest[i] = 0
  end
  return need(self:motion(input, { speed = options.speed or rest, acceleration = options.acceleration }))
end

---The drivers' effort and the joints' reactions that balance loads, springs, weight and inertia.
---@param input kiku.Inputs
---@param options? kiku.ForceOptions
---@return kiku.Forces?, string?, kiku.Detail?
function Drive:forces(input, options)
  local m = check.instance(self, Drive)._model
  options = check.options(options, FORCE_OPTIONS)
  return attempt.run(function()
    local total = loads.read(m, options, motion_or_rest(self, input, options))
    return forces(m, self._drivers, total.pose, need(core.balance(self, total)))
  end)
end

---How fast a point moves with an error in each length, while the inputs stay.
---@param input kiku.Inputs
---@param label kiku.Label
---@return kiku.LinkageSensitivity?, string?, kiku.Detail?
function Drive:sensitivity(input, label)
  local m = check.instance(self, Drive)._model
  local point = model.point(m, label, "the point")
  return attempt.run(function()
    local total, balances = loads.none(m, motion_or_rest(self, input, {}).points), {}
    for axis, force in ipairs({ { 1, 0 }, { 0, 1 } }) do
      total.at_points[point] = force
      balances[axis] = need(core.balance(self, total))
    end
    if balances[1].indeterminate > 0 then
      need(
        check.failure(
          "redundant",
          "constraints repeat each other in this pose, so an error would strain the links"
        )
      )
    end
    return sensitivity(m, self._drivers, total.pose, balances)
  end)
end

---The inputs that bring a point to a place, those nearest to the assembled pose first.
---@param label kiku.Label
---@param goal number[]
---@param options? { tolerance?: number } The distance that counts as there.
---@return kiku.Inputs[]?, string?, kiku.Detail?
function Drive:inputs_for(label, goal, options)
  local m = check.instance(self, Drive)._model
  local size = plane.size(m.points)
  local tolerance = check.options(options, { tolerance = "number" }).tolerance or REACHED * size
  local wanted = {
    drive = self,
    label = m.labels[model.point(m, label, "the point")],
    goal = model.vector(goal, "the goal"),
    units = {},
    angles = {},
  }
  if plane.distance(wanted.goal, m.points[1]) > 1e50 * size then check.misuse("the goal is too far away") end
  for i, driver in ipairs(self._drivers) do
    wanted.units[i], wanted.angles[i] = driver.link and 1 or size, driver.link ~= nil
  end
  return reach(wanted, check.positive(tolerance, "the option 'tolerance'"))
end

---@param self kiku.Drive
---@param make function
---@param options any
---@return any, string?, kiku.Detail?
local function with_slots(self, make, options)
  local m = check.instance(self, Drive)._model
  return attempt.run(function()
    local from, to = sweep_ends(self, {})
    if #m.sliders > 0 and not (from and to) then
      need(
        check.failure("no_range", "the sliders' strokes are unknown, as the drive has no range with two ends")
      )
    end
    local poses = #m.sliders > 0 and trace.poses(need(self:sweep({ steps = STROKE_STEPS })))
    return need(make(m, shapes.slots(m, poses), options))
  end)
end

---As `linkage:outlines`, with a slot for the stroke of each slider.
---@param options? kiku.OutlineOptions
---@return kiku.Drawing?, string?, kiku.Detail?
function Drive:outlines(options) return with_slots(self, shapes.outlines, options) end

---As `linkage:solids`, with a slot for the stroke of each slider.
---@param options? kiku.LinkSolidOptions
---@return table<integer|"ground", kiku.Solid>?, string?, kiku.Detail?
function Drive:solids(options) return with_slots(self, shapes.solids, options) end

return drive
