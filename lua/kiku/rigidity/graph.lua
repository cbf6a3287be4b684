-- The class of bar-joint graphs.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity
local text = require("kiku.base.text")

---@class kiku.Graph
local Graph = class.with_handle("kiku.Graph", function(graph)
  local vertices, edges = core.size(graph)
  return ("graph with %s and %s"):format(
    text.count(vertices, "vertex", "vertices"),
    text.count(edges, "edge")
  )
end)

function Graph:vertices() return core.vertices(check.instance(self, Graph)) end
function Graph:edges() return core.edges(check.instance(self, Graph)) end
function Graph:rank(dim) return (core.count(self, dim)) end
function Graph:dof(dim) return (select(2, core.count(self, dim))) end
function Graph:is_rigid(dim) return self:dof(dim) == 0 end
function Graph:is_isostatic(dim)
  local _, dof, redundant = core.count(self, dim)
  return dof == 0 and redundant == 0
end
function Graph:merges() return require("kiku.core").hierarchy.merges(self) end

return Graph
