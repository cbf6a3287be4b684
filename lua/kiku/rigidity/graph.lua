-- The class of bar-joint graphs.
local Framework = require("kiku.rigidity.framework")
local Hierarchy = require("kiku.rigidity.hierarchy")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity
local counts = require("kiku.rigidity.counts")
local draw = require("kiku.rigidity.draw")
local hierarchy = require("kiku.core").hierarchy
local realization = require("kiku.core").realization
local redundancy = require("kiku.rigidity.redundancy")
local rows = require("kiku.rigidity.rows")
local steps = require("kiku.rigidity.steps")
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

---@alias kiku.Vertex string|integer
---@alias kiku.Edge kiku.Vertex[]
---@alias kiku.Seed { seed?: integer }

---@class kiku.Graph
local Graph = class.with_handle("kiku.Graph", function(graph)
  local vertices, edges = core.size(graph)
  return "graph with " .. text.count(vertices, "vertex", "vertices") .. " and " .. text.count(edges, "edge")
end)

local SEED = { seed = "number" }

---Puts a generic question to the engine.
---@param question function
---@param graph kiku.Graph
---@param dim? integer
---@param options? kiku.Seed
---@return any ...
local function ask(question, graph, dim, options)
  check.instance(graph, Graph)
  return question(graph, dim, options ~= nil and check.options(options, SEED) or nil)
end

---For a question that has an answer only in the plane.
---@param graph kiku.Graph
---@param dim? integer
---@param what string
---@return kiku.Graph
local function in_plane(graph, dim, what)
  check.instance(graph, Graph)
  if dim ~= nil and dim ~= 2 then
    check.misuse("the dimension of %s must be 2, not %s", what, text.describe(dim))
  end
  return graph
end

---The numbers of vertices and of edges.
---@return integer vertices, integer edges
function Graph:size() return core.size(check.instance(self, Graph)) end

---The labels of the vertices, in the order of their first mention.
---@return kiku.Vertex[]
function Graph:vertices() return core.vertices(check.instance(self, Graph)) end

---The edges in their order, each as a pair of labels.
---@return kiku.Edge[]
function Graph:edges() return core.edges(check.instance(self, Graph)) end

---The number of the edge between two vertices, or nil if there is none.
---@param a kiku.Vertex
---@param b kiku.Vertex
---@return integer?
function Graph:find_edge(a, b) return core.find_edge(check.instance(self, Graph), a, b) end

---The graph in nauty's graph6 format, which keeps the order of the vertices but no label.
---@return string
function Graph:graph6() return core.graph6(check.instance(self, Graph)) end

---A copy that can be edited on its own.
---@return kiku.Graph
function Graph:copy() return class.wrap(Graph, core.copy(check.instance(self, Graph))) end

---Adds a vertex with no edge, and tells whether it was new.
---@param vertex kiku.Vertex
---@return boolean
function Graph:add_vertex(vertex) return core.add_vertex(check.instance(self, Graph), vertex) end

---Adds a last edge, and any new vertex; tells whether the rank in the plane rose.
---@param a kiku.Vertex
---@param b kiku.Vertex
---@return boolean
function Graph:add_edge(a, b) return core.add_edge(check.instance(self, Graph), a, b) end

---Removes an edge, which renumbers the later ones; tells whether the rank in the plane fell.
---@param a kiku.Vertex
---@param b kiku.Vertex
---@return boolean
function Graph:remove_edge(a, b) return core.remove_edge(check.instance(self, Graph), a, b) end

---The number of independent edges.
---@param dim? integer
---@param options? kiku.Seed
---@return integer
function Graph:rank(dim, options) return counts.rank(ask(core.count, self, dim, options)) end

---The degrees of freedom, trivial motions left out.
---@param dim? integer
---@param options? kiku.Seed
---@return integer
function Graph:dof(dim, options) return counts.dof(ask(core.count, self, dim, options)) end

---Whether the graph is rigid at generic points.
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function Graph:is_rigid(dim, options) return counts.is_rigid(ask(core.count, self, dim, options)) end

---Whether no edge is redundant.
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function Graph:is_independent(dim, options) return counts.is_independent(ask(core.count, self, dim, options)) end

---Whether the graph is rigid, with no redundant edge.
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function Graph:is_isostatic(dim, options) return counts.is_isostatic(ask(core.count, self, dim, options)) end

---Whether the graph is rigid, and stays so without any k edges.
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function Graph:is_redundantly_rigid(dim, options)
  return redundancy.survives(check.instance(self, Graph), "edges", dim, options)
end

---Whether the graph is rigid, and stays so without any k vertices or fewer.
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function Graph:is_vertex_redundantly_rigid(dim, options)
  return redundancy.survives(check.instance(self, Graph), "vertices", dim, options)
end

---Whether the graph is redundantly rigid, and needs every edge for that.
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function Graph:is_minimally_redundantly_rigid(dim, options)
  return redundancy.barely_survives(check.instance(self, Graph), "edges", dim, options)
end

---Whether the graph is vertex-redundantly rigid, and needs every edge for that.
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function Graph:is_minimally_vertex_redundantly_rigid(dim, options)
  return redundancy.barely_survives(check.instance(self, Graph), "vertices", dim, options)
end

---The numbers of as few edges as must go to make the graph flexible; false if none can.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[]|false
function Graph:weakest_edges(dim, options)
  return redundancy.weakest(check.instance(self, Graph), "edges", dim, options)
end

---As few vertices as must go to make the graph flexible; false for a complete graph.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Vertex[]|false
function Graph:weakest_vertices(dim, options)
  return redundancy.weakest(check.instance(self, Graph), "vertices", dim, options)
end

---Whether the lengths of its bars fix a generic framework up to congruence.
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function Graph:is_globally_rigid(dim, options) return ask(core.is_globally_rigid, self, dim, options) end

---The numbers of the edges that depend on earlier ones, all of which can go with no loss of rank.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[]
function Graph:redundant_edges(dim, options) return ask(core.redundant_edges, self, dim, options) end

---For each redundant edge, a minimal dependent set of ascending edge numbers that ends with it.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[][]
function Graph:circuits(dim, options) return ask(core.circuits, self, dim, options) end

---The numbers of the edges that lie in some circuit, any one of which can go with no loss of rank.
---@param dim? integer
---@param options? kiku.Seed
---@return integer[]
function Graph:stressed_edges(dim, options) return ask(core.stressed_edges, self, dim, options) end

---The maximal sets of two or more vertices that can only move as one body.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Vertex[][]
function Graph:rigid_components(dim, options) return ask(core.rigid_components, self, dim, options) end

---Whether the distance between two vertices is fixed, so that an edge there would add no rank.
---@param a kiku.Vertex
---@param b kiku.Vertex
---@param dim? integer
---@param options? kiku.Seed
---@return boolean
function Graph:is_linked(a, b, dim, options)
  return core.is_linked(check.instance(self, Graph), dim, check.options(options, SEED), a, b)
end

---All such pairs that no edge joins.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Edge[]
function Graph:linked_pairs(dim, options) return ask(core.linked_pairs, self, dim, options) end

---The greatest dimension in which the graph is rigid: 0 if it is in pieces, and infinity if complete.
---@param options? kiku.Seed
---@return number
function Graph:max_rigid_dimension(options) return ask(core.max_rigid_dimension, self, 1, options) end

---As few new edges as would make the graph rigid.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Edge[]
function Graph:bracing(dim, options) return ask(core.bracing, self, dim, options) end

---Whether no n vertices span more than kn - l edges; if some do, they are the second result.
---@param k integer
---@param l integer
---@return boolean sparse
---@return kiku.Vertex[]? dense
function Graph:is_sparse(k, l)
  local dense, message, detail = core.dense_set(check.instance(self, Graph), k, l)
  if not dense then return nil, message, detail end
  if #dense == 0 then return true end
  return false, dense
end

---Whether the graph is (k,l)-sparse and has all of kn - l edges.
---@param k integer
---@param l integer
---@return boolean
function Graph:is_tight(k, l)
  local sparse, message, detail = Graph.is_sparse(self, k, l)
  if sparse == nil then return nil, message, detail end
  local vertices, edges = core.size(self)
  return sparse and edges == k * vertices - l
end

---Whether generic ties, one at each vertex listed, would stop the trivial motions and no others.
---@param vertices kiku.Vertex[]
---@param dim? integer
---@return boolean
function Graph:is_tie_down(vertices, dim)
  return core.is_tie_down(check.instance(self, Graph), strict.list(vertices, "the tied vertices"), dim)
end

---Builds a new graph from the vertices and edges of this one, as changed by `change`.
---@param graph kiku.Graph
---@param change fun(vertices: kiku.Vertex[], edges: kiku.Edge[]): kiku.Edge[]
---@return kiku.Graph
local function derive(graph, change)
  return attempt.run(function()
    local edges, vertices = attempt.need(Graph.edges(graph)), core.vertices(graph)
    return attempt.need(class.wrap(Graph, core.graph(change(vertices, edges), vertices)))
  end)
end

---A new graph with one more vertex, by a Henneberg step of any dimension.
---@param step kiku.Step
---@return kiku.Graph
function Graph:extend(step)
  check.instance(self, Graph)
  check.type(step, "table", "the step")
  return derive(self, function(vertices, edges) return steps.apply(vertices, edges, { step }) end)
end

---A new graph with an apex joined to every vertex; it is as rigid one dimension higher.
---@param apex? kiku.Vertex By default the least unused integer above the number of vertices.
---@return kiku.Graph
function Graph:cone(apex)
  return derive(self, function(vertices, edges) return steps.cone(vertices, edges, apex) end)
end

---Henneberg steps, one for each vertex, that build this isostatic graph of the plane.
---@param dim? 2
---@return kiku.Step[]
function Graph:henneberg_sequence(dim)
  return core.henneberg_sequence(in_plane(self, dim, "a Henneberg sequence"))
end

---@class kiku.Merge
---@field joints kiku.Vertex[] The vertices that two or more of its parts share.
---@field parts { edge?: integer, merge?: integer, joints: kiku.Vertex[] }[]

---The minimal merges by which single bars grow into the rigid components of the plane.
---@param dim? 2
---@return kiku.Merge[]
function Graph:merges(dim) return hierarchy.merges(in_plane(self, dim, "merges")) end

---The order in which the edges of this isostatic graph of the plane make its parts rigid.
---@param dim? 2
---@return kiku.Hierarchy
function Graph:hierarchy(dim) return class.wrap(Hierarchy, hierarchy.new(in_plane(self, dim, "a hierarchy"))) end

---The number of complex realisations of this isostatic graph at generic lengths; a triangle has 2.
---@param options? { on?: "plane"|"sphere" }
---@return integer|string count A string where no integer holds it.
function Graph:realization_count(options)
  return realization.count(check.instance(self, Graph), check.options(options, { on = "string" }).on)
end

---The colourings in which no cycle has just one edge of a colour; the first edge is red in each.
---@param options? { most?: integer } Stops after so many.
---@return { red: integer[], blue: integer[] }[]
function Graph:nac_colourings(options)
  return realization.colourings(check.instance(self, Graph), check.options(options, { most = "number" }).most)
end

---How many of those there are, found without listing them.
---@param options? { most?: integer } Stops after so many.
---@return integer
function Graph:nac_colouring_count(options)
  check.instance(self, Graph)
  return realization.colouring_count(self, check.options(options, { most = "number" }).most)
end

---The framework at given points: exact for integers and fraction strings, numeric for floats.
---@param points table<kiku.Vertex, kiku.Coordinate[]>
---@param options? { tolerance?: number }
---@return kiku.Framework
function Graph:at(points, options)
  check.instance(self, Graph)
  return class.wrap(
    Framework,
    core.framework.place_joints(self, points, check.options(options, { tolerance = "number" }))
  )
end

---A copy of the framework's graph.
---@return kiku.Graph
function Framework:graph() return class.wrap(Graph, core.framework.graph(check.instance(self, Framework))) end

---Points in the plane at which the graph is easy to read.
---@param dim? 2
---@return table<kiku.Vertex, number[]>
function Graph:layout(dim) return core.layout(in_plane(self, dim, "a layout")) end

---A picture with the rigid components in colour and the redundant edges dashed.
---@param options? { dim?: integer, labels?: boolean }
---@return string
function Graph:svg(options)
  check.instance(self, Graph)
  return attempt.run(draw.graph, self, check.options(options, { dim = "number", labels = "boolean" }))
end

---The edges as a table, header first.
---@return (string|integer)[][]
function Graph:rows() return attempt.run(rows.edges, check.instance(self, Graph)) end

return strict.arity(Graph, "add_vertex add_edge remove_edge find_edge cone")
