-- Rigidity: the names that this engine adds to `kiku`.
local BodyBar = require("kiku.rigidity.body_bar")
local Graph = require("kiku.rigidity.graph")
local Picture = require("kiku.rigidity.picture")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity

local rigidity = { graphs = require("kiku.rigidity.named") }

---A bar-joint graph from a list of pairs of labels; the edges keep their order.
---@param edges kiku.Edge[]
---@param options? { vertices?: kiku.Vertex[] } These come first, and need have no edge.
---@return kiku.Graph
function rigidity.graph(edges, options)
  return class.wrap(Graph, core.graph(edges, check.options(options, { vertices = "table" }).vertices))
end

---A graph on the vertices 1 to n, from one line of nauty's graph6 or sparse6 format.
---@param code string
---@return kiku.Graph
function rigidity.graph6(code) return class.wrap(Graph, core.parse_graph6(code)) end

---A graph from text with the two labels of an edge on each line.
---@param content string
---@param options? { header?: boolean } Whether the first row is a header. By default it is judged.
---@return kiku.Graph
function rigidity.edge_list(content, options)
  local header = check.options(options, { header = "boolean" }).header
  return class.wrap(Graph, core.parse_edge_list(content, header))
end

---A graph of rigid bodies, from a list of the pairs that bars join; a pair may repeat.
---@param bars kiku.Edge[]
---@param dim? integer
---@param options? { bodies?: kiku.Vertex[] } These come first, and need have no bar.
---@return kiku.BodyBar
function rigidity.body_bar(bars, dim, options)
  return class.wrap(BodyBar, core.body_bar(bars, dim, check.options(options, { bodies = "table" }).bodies))
end

---A picture of a polyhedron: points in the plane, and faces as lists of their labels.
---@param given { points: table<kiku.Vertex, kiku.Coordinate[]>, faces: kiku.Vertex[][], tolerance?: number }
---@return kiku.Picture
function rigidity.picture(given)
  check.keys(
    check.type(given, "table", "the picture"),
    { points = true, faces = true, tolerance = true },
    "field"
  )
  return class.wrap(Picture, core.picture.new(given.points, given.faces, given))
end

return rigidity
