-- The class of body-bar graphs, which Tay's count decides in every dimension.
local BodyFramework = require("kiku.rigidity.body_framework")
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

---@class kiku.BodyBar
local BodyBar = class.with_handle("kiku.BodyBar", function(graph)
  local bodies, bars = core.size(graph)
  return ("body-bar graph with %s and %s in dimension %d"):format(
    text.count(bodies, "body", "bodies"),
    text.count(bars, "bar"),
    core.dimension(graph)
  )
end)

---A dimension that is passed, as it is to a bar-joint graph, must be the graph's own.
---@param graph kiku.BodyBar
---@param dim? integer
---@return integer
local function own_dimension(graph, dim)
  local own = core.dimension(check.instance(graph, BodyBar))
  if dim ~= nil and dim ~= own then
    check.misuse("the dimension of this body-bar graph is %d, not %s", own, text.describe(dim))
  end
  return own
end

---@param question function
---@param graph kiku.BodyBar
---@param dim? integer
---@param options? kiku.Seed As for a bar-joint graph, where a count makes it needless too.
---@return any ...
local function ask(question, graph, dim, options)
  return question(graph, own_dimension(graph, dim), check.options(options, { seed = "number" }))
end
BodyBar._ask = ask

---The dimension of the space that the bodies move in.
---@return integer
function BodyBar:dim() return core.dimension(check.instance(self, BodyBar)) end

---The labels of the bodies, in the order of their first mention.
---@return kiku.Vertex[]
function BodyBar:bodies() return core.vertices(check.instance(self, BodyBar)) end

---The bars in their order, each as a pair of bodies.
---@return kiku.Edge[]
function BodyBar:bars() return core.edges(check.instance(self, BodyBar)) end

---The number of independent bars.
---@param dim? integer
---@param options? kiku.Seed
---@return integer
function BodyBar:rank(dim, options) return counts.rank(ask(core.count, self, dim, options)) end

---The degrees of freedom, trivial motions left out.
---@param dim? integer
---@param options? kiku.Seed
---@return integer
function BodyBar:dof(dim, options) return counts.dof(ask(core.count, self, dim, options)) end

---Whether generic bars make the bodies move as one.
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function BodyBar:is_rigid(dim, options) return counts.is_rigid(ask(core.count, self, dim, options)) end

---Whether the graph is rigid, with no redundant bar.
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function BodyBar:is_isostatic(dim, options) return counts.is_isostatic(ask(core.count, self, dim, options)) end

---Whether the graph is rigid, and stays so without any k bars.
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function BodyBar:is_redundantly_rigid(dim, options)
  return redundancy.survives(self, "edges", own_dimension(self, dim), options)
end

---The numbers of as few bars as must go to make the graph flexible; false if none can.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[]|false
function BodyBar:weakest_bars(dim, options)
  return redundancy.weakest(self, "edges", own_dimension(self, dim), options)
end

---The numbers of the bars that depend on earlier ones.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[]
function BodyBar:redundant_bars(dim, options) return ask(core.redundant_edges, self, dim, options) end

---For each redundant bar, a minimal dependent set of ascending bar numbers that ends with it.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[][]
function BodyBar:circuits(dim, options) return ask(core.circuits, self, dim, options) end

---The maximal sets of two or more bodies that can only move as one.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Vertex[][]
function BodyBar:rigid_components(dim, options) return ask(core.rigid_components, self, dim, options) end

---As few new bars as would make the graph rigid.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Edge[]
function BodyBar:bracing(dim, options) return ask(core.bracing, self, dim, options) end

---The framework in which each bar has the two ends given, the first on its first body.
---@param ends kiku.Coordinate[][][]
---@param options? { tolerance?: number }
---@return kiku.BodyFramework
function BodyBar:at(ends, options)
  check.instance(self, BodyBar)
  options = check.options(options, { tolerance = "number" })
  return class.wrap(BodyFramework, core.framework.place_bodies(self, ends, options))
end

---A copy of the framework's body-bar graph.
---@return kiku.BodyBar
function BodyFramework:graph()
  return class.wrap(BodyBar, core.framework.graph(check.instance(self, BodyFramework)))
end

---A diagram of the bodies and bars, with the rigid components in colour.
---@return string
function BodyBar:svg() return attempt.run(draw.body_bar, check.instance(self, BodyBar)) end

---The bars as a table, header first.
---@return (string|integer)[][]
function BodyBar:rows() return attempt.run(rows.edges, check.instance(self, BodyBar)) end

return strict.arity(BodyBar)
