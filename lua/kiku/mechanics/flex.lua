-- A finite motion of a framework, as a list of poses.
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").mechanics
local figure = require("kiku.mechanics.figure")
local picture = require("kiku.mechanics.picture")
local text = require("kiku.base.text")

local need = attempt.need

local flex = {}

local ENDINGS =
  { closed = "which closes", length = "which goes on", singular = "which ends in a singular pose" }

---@class kiku.FlexOptions
---@field motion? table<kiku.Vertex, kiku.Coordinate[]> Velocities to start with, of all joints or of some.
---@field hold? kiku.Vertex[] Joints that stay where they are.
---@field step? number The most that a joint moves from one pose to the next.
---@field length? number Where the path ends, as the sum of those moves.

---@class kiku.Flex
---@field poses integer
---@field length number
---@field ending "closed"|"length"|"singular"
---@field private _figure kiku.mechanics.Figure
---@field private _poses number[][] The coordinates end to end; the field `travel` has the lengths so far.
local Flex = class.new(
  "kiku.Flex",
  function(self)
    return ("finite motion of %s and length %s, %s"):format(
      text.count(self.poses, "pose"),
      text.number(self.length, 4),
      ENDINGS[self.ending]
    )
  end
)

---@param self kiku.Flex
---@param i integer
---@param joint integer
---@return number[]
local function point(self, i, joint)
  local dim, found = self._figure.dim, {}
  for axis = 1, dim do
    found[axis] = self._poses[i][(joint - 1) * dim + axis]
  end
  return found
end

---The points of pose `i`; the first is the framework's own.
---@param i integer
---@return table<kiku.Vertex, number[]>
function Flex:pose(i)
  local points = {}
  i = check.integer(i, 1, #check.instance(self, Flex)._poses, "the number of the pose")
  for joint, label in ipairs(self._figure.vertices) do
    points[label] = point(self, i, joint)
  end
  return points
end

---The point of one joint in each pose.
---@param label kiku.Vertex
---@return number[][]
function Flex:curve(label)
  local joint, points = figure.joint(check.instance(self, Flex)._figure, label, "the label"), {}
  for i = 1, #self._poses do
    points[i] = point(self, i, joint)
  end
  return points
end

---A row for each pose, header first: the length so far, then the coordinates.
---@return (string|number)[][]
function Flex:rows()
  local f, rows = check.instance(self, Flex)._figure, { { "length" } }
  for _, label in ipairs(f.vertices) do
    for axis = 1, f.dim do
      table.insert(rows[1], text.axis(axis, f.dim) .. " " .. text.label(label))
    end
  end
  for i, pose in ipairs(self._poses) do
    rows[i + 1] = { self._poses.travel[i] }
    for k, x in ipairs(pose) do
      rows[i + 1][k + 1] = x
    end
  end
  return rows
end

---@param self kiku.Flex
---@return string
local function csv(self)
  local lines, bytes = {}, 0
  for i, row in ipairs(self:rows()) do
    for k, cell in ipairs(row) do
      row[k] = i == 1 and text.csv_field(cell) or text.number(cell, 17)
      attempt.pace(i * #row + k)
    end
    lines[i] = table.concat(row, ",") .. "\n"
    bytes = bytes + #lines[i]
    need(base.check_limit("file_bytes", bytes, "bytes of CSV"))
  end
  return table.concat(lines)
end

---The rows as CSV text.
---@return string
function Flex:csv() return attempt.run(csv, check.instance(self, Flex)) end

---An animation. A path that does not close is run there and back.
---@param options? { seconds?: number, points?: kiku.Vertex[], labels?: boolean } `points` have their curves drawn.
---@return string
function Flex:svg(options)
  local f = check.instance(self, Flex)._figure
  options = check.options(options, { seconds = "number", points = "table", labels = "boolean" })
  return attempt.run(picture.flex, f, self, {
    travel = self._poses.travel,
    seconds = check.positive(options.seconds or 6, "the option 'seconds'"),
    traced = options.points and figure.joints(f, options.points, "point"),
    labels = options.labels,
  })
end

---@param framework kiku.Framework
---@param options kiku.FlexOptions
---@return kiku.Flex
function flex.follow(framework, options)
  local f = figure.of(framework)
  local motion = options.motion and figure.flatten(f, figure.vectors(f, options.motion, "motion"))
  if motion and figure.is_zero(motion) then check.misuse("the option 'motion' moves no joint") end
  for _, name in ipairs({ "step", "length" }) do
    if options[name] then check.positive(options[name], "the option '" .. name .. "'") end
  end
  local poses = need(core.flex(framework, figure.joints(f, options.hold, "held joint"), motion, options))
  local made =
    { poses = #poses, length = poses.travel[#poses], ending = poses.ending, _figure = f, _poses = poses }
  return setmetatable(made, Flex)
end

return flex
