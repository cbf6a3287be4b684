-- kiku.graphs: the usual named graphs, on the vertices 1 to n.
local Graph = require("kiku.rigidity.graph")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local steps = require("kiku.rigidity.steps")
local strict = require("kiku.base.strict")

local graphs = {}

---@param value any
---@param least integer
---@param what string
---@return integer
local function size(value, least, what) return check.integer(value, least, 2 ^ 31 - 1, what) end

---`earlier(v)` gives the earlier vertices that v is joined to, as ranges: first, last, first, ...
---@param vertex_count integer
---@param edge_count number
---@param earlier fun(v: integer): integer?, integer?, ...
---@return kiku.Graph
local function build(vertex_count, edge_count, earlier)
  return class.wrap(Graph, core.rigidity.numbered_graph(vertex_count, edge_count, earlier))
end

---@param code string
---@return kiku.Graph
local function decode(code) return class.wrap(Graph, core.rigidity.parse_graph6(code)) end

---The complete graph on n vertices.
---@param n integer
---@return kiku.Graph
function graphs.complete(n)
  n = size(n, 0, "the number of vertices")
  return build(n, n * (n - 1) / 2, function(v) return 1, v - 1 end)
end

---The complete bipartite graph between the first m vertices and the next n.
---@param m integer
---@param n integer
---@return kiku.Graph
function graphs.complete_bipartite(m, n)
  m, n = size(m, 0, "the size of the first side"), size(n, 0, "the size of the second side")
  return build(m + n, m * n, function(v) return 1, v > m and m or 0 end)
end

---A grid of squares, with its vertices row by row.
---@param rows integer Of vertices.
---@param columns integer
---@return kiku.Graph
function graphs.grid(rows, columns)
  rows, columns = size(rows, 1, "the number of rows"), size(columns, 1, "the number of columns")
  return build(rows * columns, 2 * rows * columns - rows - columns, function(v)
    local above, left = math.max(v - columns, 0), (v - 1) % columns > 0 and v - 1 or 0
    return math.max(above, 1), above, math.max(left, 1), left
  end)
end

---The path through n vertices.
---@param n integer
---@return kiku.Graph
function graphs.path(n) return graphs.grid(1, size(n, 1, "the number of vertices")) end

---The ranges that join v within the cycle of n vertices that follows `before` others.
---@param v integer
---@param n integer
---@param before integer
---@return integer?, integer?, integer?, integer?
local function ring(v, n, before)
  if v == before + n then return v - 1, v - 1, before + 1, before + 1 end
  if v > before + 1 then return v - 1, v - 1 end
end

---The cycle through n vertices.
---@param n integer
---@return kiku.Graph
function graphs.cycle(n)
  n = size(n, 3, "the number of vertices")
  return build(n, n, function(v) return ring(v, n, 0) end)
end

---A cycle of n vertices, each joined to the hub n + 1.
---@param n integer
---@return kiku.Graph
function graphs.wheel(n)
  n = size(n, 3, "the number of spokes")
  return build(n + 1, 2 * n, function(v)
    if v > n then return 1, n end
    return ring(v, n, 0)
  end)
end

---A strip of triangles, in which each vertex is joined to the two before it.
---@param n integer
---@return kiku.Graph
function graphs.strip(n)
  n = size(n, 2, "the number of vertices")
  return build(n, 2 * n - 3, function(v) return math.max(v - 2, 1), v - 1 end)
end

---Two cycles of n vertices, triangles by default, joined by n rungs.
---@param n? integer
---@return kiku.Graph
function graphs.prism(n)
  n = size(n == nil and 3 or n, 3, "the number of rungs")
  return build(2 * n, 3 * n, function(v)
    if v > n then return v - n, v - n, ring(v, n, n) end
    return ring(v, n, 0)
  end)
end

---The graph of the cube.
---@return kiku.Graph
function graphs.cube() return graphs.prism(4) end

---The graph of the octahedron.
---@return kiku.Graph
function graphs.octahedron() return decode("E]~o") end

---The graph of the icosahedron.
---@return kiku.Graph
function graphs.icosahedron() return decode("KhFKFCrEk[n_") end

---The graph of the dodecahedron.
---@return kiku.Graph
function graphs.dodecahedron() return decode("ShCHGD@?K?_@?@?C_GGG@??cG?G?GK_?C") end

---The Petersen graph.
---@return kiku.Graph
function graphs.petersen() return decode("IheA@GUAo") end

---Two triangles, each joined to the tips 1 and 2: it has the count for space, yet it is flexible.
---@return kiku.Graph
function graphs.double_banana()
  return build(8, 18, function(v)
    if v > 2 then return 1, 2, ring(v, 3, v <= 5 and 2 or 5) end
  end)
end

---The graph that a list of Henneberg steps builds from nothing.
---@param sequence kiku.Step[]
---@return kiku.Graph
function graphs.henneberg(sequence)
  local vertices = {}
  local edges, message, detail = attempt.run(
    steps.apply,
    vertices,
    {},
    strict.list(check.type(sequence, "table", "the sequence"), "the sequence")
  )
  if not edges then return nil, message, detail end
  return class.wrap(Graph, core.rigidity.graph(edges, vertices))
end

---An isostatic graph on n vertices, made by random Henneberg steps, with its edges shuffled.
---@param n integer
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Graph
function graphs.random_isostatic(n, dim, options)
  return class.wrap(
    Graph,
    core.rigidity.random_isostatic(n, dim, check.options(options, { seed = "number" }))
  )
end

return strict.arity(graphs, "complete path cycle wheel strip prism")
