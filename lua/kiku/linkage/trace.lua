-- The paths of chosen points over a sweep. The numbers stay in C.
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local draw = require("kiku.linkage.picture")
local model = require("kiku.linkage.model")
local text = require("kiku.base.text")

local trace = {}

local MOST_DRAWN = 2000
local MOST_ROWS = 1000
local QUANTITIES = { "x", "y", "vx", "vy", "ax", "ay" }

---@class kiku.Trace
---@field poses integer One more than the steps.
---@field private _model kiku.linkage.Model
---@field private _drivers kiku.linkage.Driver[]
---@field private _labels kiku.Label[]
---@field private _column table<kiku.Label, integer>
---@field private _orders integer
local Trace = class.with_handle("kiku.Trace", function(self)
  local traced = #self._labels <= 8 and text.labels(self._labels) or text.count(#self._labels, "point")
  return ("trace of %s over %d poses"):format(traced, self.poses)
end)

---@param handle userdata
---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param sweep { points: integer[], steps: integer, speed?: number[] }
---@return kiku.Trace
function trace.new(handle, m, drivers, sweep)
  local self = class.wrap(Trace, handle)
  self.poses, self._orders = math.floor(sweep.steps) + 1, sweep.speed and 3 or 1
  self._model, self._drivers, self._labels, self._column = m, drivers, model.labels(m, sweep.points), {}
  for i, label in ipairs(self._labels) do
    self._column[label] = i
  end
  return self
end

---@param self kiku.Trace
---@param label any
---@return integer
local function column_of(self, label)
  return check.instance(self, Trace)._column[label]
    or check.misuse("the point %s was not traced", text.describe(label))
end

---The position of a traced point in pose `i`, as x and y.
---@param i integer
---@param label kiku.Label
---@return number x, number y
function Trace:point(i, label) return core.trace_vector(self, i, column_of(self, label), 0) end

---@param self kiku.Trace
---@param i integer
---@param label kiku.Label
---@param order integer
---@return number x, number y
local function rate(self, i, label, order)
  local column = column_of(self, label)
  if self._orders == 1 then
    check.misuse("the sweep needs the option 'speed' for velocities and accelerations")
  end
  return core.trace_vector(self, i, column, order)
end

---The velocity of a traced point in pose `i`, where the sweep had a `speed`.
---@param i integer
---@param label kiku.Label
---@return number x, number y
function Trace:velocity(i, label) return rate(self, i, label, 1) end

---The acceleration of a traced point in pose `i`, where the sweep had a `speed`.
---@param i integer
---@param label kiku.Label
---@return number x, number y
function Trace:acceleration(i, label) return rate(self, i, label, 2) end

---The input of pose `i`: a number, or a list where the drive has several.
---@param i integer
---@return number|number[]
function Trace:input(i)
  local inputs = core.trace_inputs(check.instance(self, Trace), i)
  return #inputs == 1 and inputs[1] or inputs
end

---The numbers of at most `most` poses, evenly spread from the first to the last.
---@param self kiku.Trace
---@param most integer
---@return integer[]
local function spread(self, most)
  local count, poses = math.min(self.poses, most), {}
  for k = 1, count do
    poses[k] = 1 + math.floor((k - 1) * (self.poses - 1) / (count - 1) + 0.5)
  end
  return poses
end

---@param self kiku.Trace
---@param column integer
---@return number[][]
local function whole_curve(self, column)
  attempt.need(base.check_limit("vertices", self.poses, "points in a curve"))
  local points = {}
  for i = 1, self.poses do
    attempt.pace(i)
    points[i] = { core.trace_vector(self, i, column, 0) }
  end
  return points
end

---The curve of a traced point, as a list of points.
---@param label kiku.Label
---@return number[][]? points
---@return string? message
---@return kiku.Detail? detail
function Trace:curve(label) return attempt.run(whole_curve, self, column_of(self, label)) end

---The curves of all traced points, thinned for drawing.
---@param self kiku.Trace
---@return { label: kiku.Label, points: number[][] }[]
function trace.curves(self)
  local curves, poses = {}, spread(self, MOST_DRAWN)
  for column, label in ipairs(self._labels) do
    local points, moves = {}, false
    for k, i in ipairs(poses) do
      points[k] = { core.trace_vector(self, i, column, 0) }
      moves = moves or points[k][1] ~= points[1][1] or points[k][2] ~= points[1][2]
    end
    if moves then curves[#curves + 1] = { label = label, points = points } end
  end
  return curves
end

---The poses of a trace of all points.
---@param self kiku.Trace
---@return kiku.linkage.Pose[]
function trace.poses(self)
  local poses = {}
  for i = 1, self.poses do
    poses[i] = {}
    for point in ipairs(self._labels) do
      poses[i][point] = { core.trace_vector(self, i, point, 0) }
    end
  end
  return poses
end

---Draws the curves over the linkage in its assembled pose.
---@return string
function Trace:svg()
  local curves = trace.curves(check.instance(self, Trace))
  return draw(self._model, { curves = curves, drivers = self._drivers, title = tostring(self) })
end

---Each name starts with a word of ours, so that no spreadsheet takes a label for a formula.
---@param self kiku.Trace
---@return string[]
local function header(self)
  local names = {}
  for i, driver in ipairs(self._drivers) do
    names[i] = driver.name
  end
  for _, label in ipairs(self._labels) do
    for k = 1, 2 * self._orders do
      names[#names + 1] = QUANTITIES[k] .. " " .. text.label(label)
    end
  end
  return names
end

---The whole trace as CSV text: a header, then one line for each pose.
---@return string? csv
---@return string? message
---@return kiku.Detail? detail
function Trace:csv()
  local lines, message, detail = core.trace_csv(check.instance(self, Trace))
  if not lines then return nil, message, detail end
  local names = header(self)
  for i, name in ipairs(names) do
    names[i] = text.csv_field(name)
  end
  return table.concat(names, ",") .. "\n" .. lines
end

---The columns of the CSV as a table for display, thinned to 1000 poses.
---@return (string|number)[][]
function Trace:rows()
  local rows = { header(check.instance(self, Trace)) }
  for k, i in ipairs(spread(self, MOST_ROWS)) do
    local row = core.trace_inputs(self, i)
    for column = 1, #self._labels do
      for order = 0, self._orders - 1 do
        local x, y = core.trace_vector(self, i, column, order)
        row[#row + 1] = x
        row[#row + 1] = y
      end
    end
    rows[k + 1] = row
  end
  return rows
end

return trace
