-- The tables that hosts show for graphs and frameworks.
local core = require("kiku.core")
local need = require("kiku.base.attempt").need
local text = require("kiku.base.text")

local rows = {}

---@param noun string
---@param ends kiku.Edge[]
---@return (string|integer)[][]
function rows.pairs(noun, ends)
  local list = { { noun, "from", "to" } }
  for number, pair in ipairs(ends) do
    list[number + 1] = { number, pair[1], pair[2] }
  end
  return list
end

---@param graph kiku.Graph|kiku.BodyBar
---@return (string|integer)[][]
function rows.edges(graph) return rows.pairs("edge", need(core.rigidity.edges(graph))) end

---@param framework kiku.Framework
---@return (string|number)[][]
function rows.points(framework)
  local points, dim, list = need(framework:points()), framework:dim(), { { "vertex" } }
  for axis = 1, dim do
    list[1][axis + 1] = text.axis(axis, dim)
  end
  for i, vertex in ipairs(need(framework:graph()):vertices()) do
    list[i + 1] = points[vertex]
    table.insert(points[vertex], 1, vertex)
  end
  return list
end

return rows
