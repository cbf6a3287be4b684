-- A bar-joint graph read as a body-bar graph.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local core = require("kiku.core").bracket
local rigidity = require("kiku.rigidity")
local text = require("kiku.base.text")

local need = attempt.need

---@class kiku.BodyReading
---@field graph kiku.BodyBar Its bodies are numbered from 1.
---@field bodies kiku.Vertex[][] The vertices of each body.
---@field edges integer[] For each of its bars, the number of the edge that it was.

---@param vertices kiku.Vertex[]
---@param bodies table
---@param dim integer
---@return table<kiku.Vertex, integer>
local function assign_vertices(vertices, bodies, dim)
  local body_of = {}
  for _, vertex in ipairs(vertices) do
    body_of[vertex] = false
  end
  for i, body in ipairs(bodies) do
    if #check.type(body, "table", "body " .. i) < dim then
      check.misuse("body %d must have %d vertices or more, to span a hyperplane", i, dim)
    end
    for _, vertex in ipairs(body) do
      local before = body_of[vertex]
      if before == nil then
        check.misuse("body %d holds %s, which is not in the graph", i, text.describe(vertex))
      end
      if before then check.misuse("%s is in the bodies %d and %d", text.describe(vertex), before, i) end
      body_of[vertex] = i
    end
  end
  for _, vertex in ipairs(vertices) do
    if not body_of[vertex] then check.misuse("%s is in no body", text.describe(vertex)) end
  end
  return body_of
end

---@param graph kiku.Graph
---@param dim integer
---@return kiku.Vertex[][]?, string?, kiku.Detail?
local function find_bodies(graph, dim)
  if dim ~= 2 then check.misuse("outside the plane the option 'bodies' must be given") end
  local bodies, left = need(core.cover(graph))
  if #left == 0 then return bodies end
  local message = "found no disjoint bars and triangles that cover the graph: %s is left over"
  return check.failure("no_cover", message:format(text.describe(left[1])), { vertices = left })
end

---@param graph kiku.Graph
---@param given? kiku.Vertex[][]
---@param dim integer
---@return kiku.BodyReading
local function read(graph, given, dim)
  local bodies = given or need(find_bodies(graph, dim))
  local body_of, inner, names = assign_vertices(need(graph:vertices()), bodies, dim), {}, {}
  for i in ipairs(bodies) do
    inner[i], names[i] = {}, i
  end
  local bars, numbers = {}, {}
  for number, edge in ipairs(need(graph:edges())) do
    local a, b = body_of[edge[1]], body_of[edge[2]]
    if a == b then
      table.insert(inner[a], edge)
    else
      bars[#bars + 1], numbers[#numbers + 1] = { a, b }, number
    end
  end
  for i, body in ipairs(given or {}) do
    if not need(need(rigidity.graph(inner[i], { vertices = body })):is_rigid(dim)) then
      need(check.failure("not_rigid", ("body %d is not rigid"):format(i), { body = i }))
    end
  end
  return { graph = need(rigidity.body_bar(bars, dim, { bodies = names })), bodies = bodies, edges = numbers }
end

---@param graph kiku.Graph
---@param options? { bodies?: kiku.Vertex[][], dim?: integer }
---@return kiku.BodyReading?, string?, kiku.Detail?
return function(graph, options)
  options = check.options(options, { bodies = "table", dim = "number" })
  return attempt.run(
    read,
    graph,
    options.bodies,
    check.integer(options.dim or 2, 1, 1000, "the option 'dim'")
  )
end
