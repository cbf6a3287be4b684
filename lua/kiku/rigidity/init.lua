-- Rigidity: the names that this engine adds to `kiku`.
local BodyBar = require("kiku.rigidity.body_bar")
local BodyHinge = require("kiku.rigidity.body_hinge")
local Graph = require("kiku.rigidity.graph")
local Picture = require("kiku.rigidity.picture")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity
local strict = require("kiku.base.strict")

local rigidity = { graphs = require("kiku.rigidity.named") }

---@param options? table
---@param name "vertices"|"bodies" The one option.
---@return kiku.Vertex[]?
local function listed_first(options, name)
  return strict.list(check.options(options, { [name] = "table" })[name], "the " .. name)
end

---A bar-joint graph from a list of pairs of labels; the edges keep their order.
---@param edges kiku.Edge[]
---@param options? { vertices?: kiku.Vertex[] } These come first, and need have no edge.
---@return kiku.Graph
function rigidity.graph(edges, options)
  return class.wrap(Graph, core.graph(edges, listed_first(options, "vertices")))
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
  return class.wrap(BodyBar, core.body_bar(bars, dim, listed_first(options, "bodies")))
end

---A graph of rigid bodies, from a list of the pairs that hinges join; a pair may repeat.
---@param hinges kiku.Edge[]
---@param dim? integer
---@param options? { bodies?: kiku.Vertex[] } These come first, and need have no hinge.
---@return kiku.BodyHinge
function rigidity.body_hinge(hinges, dim, options)
  return class.wrap(BodyHinge, core.body_hinge(hinges, dim, listed_first(options, "bodies")))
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

return strict.arity(rigidity, "graph6 edge_list")
