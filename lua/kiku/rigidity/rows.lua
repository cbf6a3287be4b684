-- The tables that hosts show for graphs and frameworks.
local core = require("kiku.core")
local need = require("kiku.base.attempt").need

local rows = {}

---@param graph kiku.Graph|kiku.BodyBar
---@return (string|integer)[][]
function rows.edges(graph)
  local list = { { "edge", "from", "to" } }
  for number, edge in ipairs(need(core.rigidity.edges(graph))) do
    list[number + 1] = { number, edge[1], edge[2] }
  end
  return list
end

---@param framework kiku.Framework
---@return (string|number)[][]
function rows.points(framework)
  local points, dim, list = need(framework:points()), framework:dim(), { { "vertex" } }
  for axis = 1, dim do
    list[1][axis + 1] = dim <= 3 and ("xyz"):sub(axis, axis) or "x" .. axis
  end
  for i, vertex in ipairs(need(framework:graph()):vertices()) do
    list[i + 1] = points[vertex]
    table.insert(points[vertex], 1, vertex)
  end
  return list
end

return rows
