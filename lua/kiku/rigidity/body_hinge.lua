-- The class of body-hinge graphs. Its handle is the body-bar graph in which each hinge is a run of
-- bars, one fewer than a body has freedoms.
local BodyBar = require("kiku.rigidity.body_bar")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity
local counts = require("kiku.rigidity.counts")
local draw = require("kiku.rigidity.draw")
local redundancy = require("kiku.rigidity.redundancy")
local rows = require("kiku.rigidity.rows")
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

local need = attempt.need

---@param graph kiku.BodyHinge
---@return integer
local function bars_in_a_hinge(graph)
  local dim = core.dimension(graph)
  return math.floor(dim * (dim + 1) / 2) - 1
end

---@class kiku.BodyHinge
local BodyHinge = class.with_handle("kiku.BodyHinge", function(graph)
  local bodies, bars = core.size(graph)
  return ("body-hinge graph with %s and %s in dimension %d"):format(
    text.count(bodies, "body", "bodies"),
    text.count(math.floor(bars / bars_in_a_hinge(graph)), "hinge"),
    core.dimension(graph)
  )
end)

---The dimension of the space that the bodies move in.
---@return integer
function BodyHinge:dim() return core.dimension(check.instance(self, BodyHinge)) end

---The labels of the bodies, in the order of their first mention.
---@return kiku.Vertex[]
function BodyHinge:bodies() return core.vertices(check.instance(self, BodyHinge)) end

---The hinges in their order, each as a pair of bodies.
---@return kiku.Edge[]
function BodyHinge:hinges()
  local step, hinges = bars_in_a_hinge(check.instance(self, BodyHinge)), {}
  local bars, message, detail = core.edges(self)
  if not bars then return nil, message, detail end
  for bar = 1, #bars, step do
    hinges[#hinges + 1] = bars[bar]
  end
  return hinges
end

---@param graph kiku.BodyHinge
---@return integer rank, integer dof, integer redundant
local function count(graph) return core.count(graph, BodyHinge.dim(graph)) end

---How many freedoms the hinges take away.
---@return integer
function BodyHinge:rank() return counts.rank(count(self)) end

---The degrees of freedom, trivial motions left out.
---@return integer
function BodyHinge:dof() return counts.dof(count(self)) end

---Whether generic hinges make the bodies move as one.
---@return boolean
function BodyHinge:is_rigid() return counts.is_rigid(count(self)) end

---Whether the graph is rigid, and has no self-stress.
---@return boolean
function BodyHinge:is_isostatic() return counts.is_isostatic(count(self)) end

---Whether the graph is rigid, and stays so without any k hinges.
---@param options? kiku.Losses
---@return boolean
function BodyHinge:is_redundantly_rigid(options)
  return redundancy.survives(self, "hinges", BodyHinge.dim(self), options)
end

---Whether the graph is rigid, and needs every hinge for that.
---@param options? kiku.Seed
---@return boolean
function BodyHinge:is_minimally_rigid(options)
  local losses = { k = 0, seed = check.options(options, { seed = "number" }).seed }
  return redundancy.barely_survives(self, "hinges", BodyHinge.dim(self), losses)
end

---The numbers of as few hinges as must go to make the graph flexible; false if none can.
---@param options? kiku.Seed
---@return integer[]|false
function BodyHinge:weakest_hinges(options)
  return redundancy.weakest(self, "hinges", BodyHinge.dim(self), options)
end

---The maximal sets of two or more bodies that can only move as one.
---@return kiku.Vertex[][]
function BodyHinge:rigid_components() return core.rigid_components(self, BodyHinge.dim(self)) end

---The numbers of the hinges that cannot turn.
---@return integer[]
function BodyHinge:locked_hinges()
  return attempt.run(function()
    local component_of, locked = {}, {}
    for _, component in ipairs(need(BodyHinge.rigid_components(self))) do
      for _, body in ipairs(component) do
        component_of[body] = component
      end
    end
    for number, hinge in ipairs(need(self:hinges())) do
      if component_of[hinge[1]] and component_of[hinge[1]] == component_of[hinge[2]] then
        locked[#locked + 1] = number
      end
    end
    return locked
  end)
end

---The body-bar graph in which each hinge is a run of bars.
---@return kiku.BodyBar
function BodyHinge:body_bar()
  local bars, message, detail = core.edges(check.instance(self, BodyHinge))
  if not bars then return nil, message, detail end
  return class.wrap(BodyBar, core.body_bar(bars, core.dimension(self), core.vertices(self)))
end

---The framework of that body-bar graph in which each hinge has the place given.
---@param places table[] For each hinge: in the plane a point, and otherwise `dim` - 1 points on it.
---@param options? { tolerance?: number }
---@return kiku.BodyFramework
function BodyHinge:at(places, options)
  return attempt.run(function()
    local ends = need(core.hinge_bar_ends(check.instance(self, BodyHinge), places))
    return need(need(self:body_bar()):at(ends, options))
  end)
end

---A diagram of the bodies and hinges, with the rigid components in colour.
---@return string
function BodyHinge:svg() return attempt.run(draw.body_hinge, check.instance(self, BodyHinge)) end

---The hinges as a table, header first.
---@return (string|integer)[][]
function BodyHinge:rows()
  return attempt.run(function() return rows.pairs("hinge", need(BodyHinge.hinges(self))) end)
end

return strict.arity(BodyHinge)
