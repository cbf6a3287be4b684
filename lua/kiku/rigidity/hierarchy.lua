-- The class of hierarchies of isostatic graphs in the plane.
local check = require("kiku.base.check")
local core = require("kiku.core").hierarchy
local need = require("kiku.base.attempt").need
local rigidity = require("kiku.core").rigidity
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

---@param hierarchy kiku.Hierarchy
---@return fun(edge: integer): string
local function edge_namer(hierarchy)
  local edges = need(rigidity.edges(need(core.graph(hierarchy))))
  return function(edge) return text.labels(edges[edge], "-") end
end

---@class kiku.Hierarchy : kiku.Order
local Hierarchy = require("kiku.rigidity.order")("kiku.Hierarchy", core, "edge", edge_namer)

---The numbers of the edges of the least rigid part that holds the edges given.
---@param edges integer[]
---@return integer[]
function Hierarchy:least_rigid(edges)
  return core.least_rigid(check.instance(self, Hierarchy), strict.list(edges, "the edges"))
end

---The minimal merges by which single bars grow into the whole graph.
---@return kiku.Merge[]
function Hierarchy:merges()
  local graph, message, detail = core.graph(check.instance(self, Hierarchy))
  if not graph then return nil, message, detail end
  return core.merges(graph)
end

return strict.arity(Hierarchy)
