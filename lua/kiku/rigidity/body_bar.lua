-- The class of body-bar graphs, which Tay's count decides in every dimension.
local BodyFramework = require("kiku.rigidity.body_framework")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity
local counts = require("kiku.rigidity.counts")
local draw = require("kiku.rigidity.draw")
local rows = require("kiku.rigidity.rows")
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

---A dimension that is passed, as it is to a bar-joint graph, must not be ignored.
---@param question function
---@param graph kiku.BodyBar
---@param dim? integer
---@return any ...
local function ask(question, graph, dim)
  local own = core.dimension(check.instance(graph, BodyBar))
  if dim ~= nil and dim ~= own then
    check.misuse("the dimension of this body-bar graph is %d, not %s", own, text.describe(dim))
  end
  return question(graph, own)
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
---@return integer
function BodyBar:rank(...) return counts.rank(ask(core.count, self, ...)) end

---The degrees of freedom, trivial motions left out.
---@return integer
function BodyBar:dof(...) return counts.dof(ask(core.count, self, ...)) end

---Whether generic bars make the bodies move as one.
---@return boolean
function BodyBar:is_rigid(...) return counts.is_rigid(ask(core.count, self, ...)) end

---Whether the graph is rigid, with no redundant bar.
---@return boolean
function BodyBar:is_isostatic(...) return counts.is_isostatic(ask(core.count, self, ...)) end

---Whether the graph is rigid, and stays so without any one bar.
---@return boolean
function BodyBar:is_redundantly_rigid(...) return ask(core.is_redundantly_rigid, self, ...) end

---The numbers of the bars that depend on earlier ones.
---@return integer[]
function BodyBar:redundant_bars(...) return ask(core.redundant_edges, self, ...) end

---For each redundant bar, a minimal dependent set of ascending bar numbers that ends with it.
---@return integer[][]
function BodyBar:circuits(...) return ask(core.circuits, self, ...) end

---The maximal sets of two or more bodies that can only move as one.
---@return kiku.Vertex[][]
function BodyBar:rigid_components(...) return ask(core.rigid_components, self, ...) end

---As few new bars as would make the graph rigid.
---@return kiku.Edge[]
function BodyBar:bracing(...) return ask(core.bracing, self, ...) end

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

return BodyBar
