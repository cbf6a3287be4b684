-- The class of hierarchies of isostatic graphs in the plane.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").hierarchy
local hasse = require("kiku.rigidity.hasse")
local rows = require("kiku.rigidity.rows")
local text = require("kiku.base.text")

---@class kiku.Hierarchy
local Hierarchy = class.with_handle(
  "kiku.Hierarchy",
  function(hierarchy) return "hierarchy of " .. text.count(core.edge_count(hierarchy), "edge") end
)

---K(x): the numbers of the edges that lie in every rigid part, of three edges or more, that holds x.
---@param edge integer
---@return integer[]
function Hierarchy:closure(edge) return core.closure(check.instance(self, Hierarchy), edge) end

---Whether edge x is at or below edge y, that is, K(x) lies within K(y).
---@param x integer
---@param y integer
---@return boolean
function Hierarchy:precedes(x, y)
  check.integer(x, 1, core.edge_count(check.instance(self, Hierarchy)), "the edge")
  local closure, message, detail = core.closure(self, y)
  if not closure then return nil, message, detail end
  for _, edge in ipairs(closure) do
    if edge == x then return true end
  end
  return false
end

---The numbers of the edges of the least rigid part that holds the edges given.
---@param edges integer[]
---@return integer[]
function Hierarchy:least_rigid(edges) return core.least_rigid(check.instance(self, Hierarchy), edges) end

---@class kiku.EdgeClass
---@field edges integer[] The edges that share one closure.
---@field covers integer[] The classes directly below it.

---The classes of the order, lower ones first, each with its edges and the classes that it covers.
---@return kiku.EdgeClass[]
function Hierarchy:classes() return core.classes(check.instance(self, Hierarchy)) end

---The minimal merges by which single bars grow into the whole graph.
---@return kiku.Merge[]
function Hierarchy:merges()
  local graph, message, detail = core.graph(check.instance(self, Hierarchy))
  if not graph then return nil, message, detail end
  return core.merges(graph)
end

---The Hasse diagram of the order.
---@return string
function Hierarchy:svg() return attempt.run(hasse.svg, check.instance(self, Hierarchy)) end

---The classes as a table, header first.
---@return (string|integer)[][]
function Hierarchy:rows() return attempt.run(rows.classes, check.instance(self, Hierarchy)) end

return Hierarchy
