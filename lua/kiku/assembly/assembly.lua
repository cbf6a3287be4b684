-- Bodies and the joints between them.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").assembly
local joint = require("kiku.assembly.joint")
local list = require("kiku.base.list")
local picture = require("kiku.assembly.picture")
local text = require("kiku.base.text")
local words = require("kiku.assembly.words")

---@alias kiku.Body string|integer
---@alias kiku.Mate { [1]: kiku.Body, [2]: kiku.Body, [3]: kiku.Joint }

---@class kiku.Assembly
---@field steps? kiku.ReductionStep[] Of a reduced model: how it was reached.
---@field numbers? integer[] Of a reduced model: what the steps call each of its joints.
local Assembly = class.with_handle("kiku.Assembly", function(self)
  local bodies, joints = core.counts(self)
  return ("assembly of %s and %s"):format(text.count(bodies, "body", "bodies"), text.count(joints, "joint"))
end)

---@class kiku.AssemblyDiagnosis
---@field mobility integer
---@field redundant integer
---@field loops integer
---@field pieces integer
---@field places { count: integer, joints: integer[], bodies: kiku.Body[], wrenches?: number[][] }[]
local Diagnosis = class.new("kiku.AssemblyDiagnosis", words.diagnosis)

---@class kiku.ReductionStep
---@field rule "series"|"parallel"|"drop"|"merge"|"network"|"implied"
---@field joints integer[] The joints that it uses up.
---@field removed kiku.Body[]
---@field bodies kiku.Body[] Those that the removed part was attached to.
---@field joint? kiku.Joint The joint that it makes.
---@field number? integer That joint's number.
local Step = class.new("kiku.ReductionStep", words.step)

---Lists the bodies, in the order of their first mention.
---@return kiku.Body[]
function Assembly:bodies() return core.bodies(check.instance(self, Assembly)) end

---Lists the joints in the form that `kiku.assembly` takes.
---@return kiku.Mate[]
function Assembly:joints()
  local mates, message, detail = core.joints(check.instance(self, Assembly))
  if not mates then return nil, message, detail end
  for _, mate in ipairs(mates) do
    joint.wrap(mate[3])
  end
  return mates
end

---Counts the independent motions at this pose, with one body held still.
---@return integer
function Assembly:mobility()
  local found, message, detail = core.mobility(check.instance(self, Assembly), false)
  if not found then return nil, message, detail end
  return found.mobility
end

---Counts the independent motions that go beyond this pose; fewer than `mobility` if it is shaky.
---@return integer? mobility
---@return string? message
---@return kiku.Detail? detail
function Assembly:finite_mobility()
  if check.instance(self, Assembly).steps then
    return check.failure("instantaneous", "a reduced model holds to first order only: ask the whole assembly")
  end
  return core.finite_mobility(self)
end

---Finds the mobility, the redundant constraints and where they are.
---@return kiku.AssemblyDiagnosis
function Assembly:diagnose()
  local found, message, detail = core.mobility(check.instance(self, Assembly), true)
  if not found then return nil, message, detail end
  return setmetatable(found, Diagnosis)
end

---Returns the one joint that allows what the whole assembly allows between two bodies.
---@param a kiku.Body
---@param b kiku.Body
---@return kiku.Joint
function Assembly:between(a, b) return joint.wrap(core.between(check.instance(self, Assembly), a, b)) end

---Returns the smallest equivalent assembly for the given bodies, with the `steps` that led to it.
---@param bodies kiku.Body[]
---@return kiku.Assembly
function Assembly:reduce(bodies)
  local handle, steps, numbers =
    core.reduce(check.instance(self, Assembly), list.check(bodies, "the bodies to keep"))
  local model, message, detail = class.wrap(Assembly, handle, steps, numbers)
  if not model then return nil, message, detail end
  for _, step in ipairs(steps) do
    joint.wrap(setmetatable(step, Step).joint)
  end
  model.steps, model.numbers = steps, numbers
  return model
end

---Tabulates the joints.
---@return (string|integer)[][]
function Assembly:rows()
  return attempt.run(function()
    local rows = { { "joint", "body", "body", "kind", "freedoms" } }
    for i, mate in ipairs(attempt.need(Assembly.joints(self))) do
      attempt.pace(i)
      rows[i + 1] = { i, mate[1], mate[2], mate[3].kind, mate[3]:describe() }
    end
    return rows
  end)
end

---Draws the graph of bodies and joints, marking the joints that are overconstrained.
---@return string
function Assembly:svg()
  return attempt.run(function()
    local diagnosis = attempt.need(Assembly.diagnose(self))
    return picture.assembly(attempt.need(self:bodies()), attempt.need(self:joints()), diagnosis)
  end)
end

---Makes an assembly from a list of `{body, body, joint}`.
---@param mates kiku.Mate[]
---@param options? kiku.JointOptions
---@return kiku.Assembly
local function assembly(mates, options)
  return class.wrap(
    Assembly,
    core.new(list.check(mates, "the joints"), check.options(options, joint.options))
  )
end

return assembly
