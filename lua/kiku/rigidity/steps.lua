-- Ways to grow a graph, on plain lists. Each adds to `vertices` and returns the new edges, as part
-- of a job of attempt.run.
local check = require("kiku.base.check")
local pace = require("kiku.base.attempt").pace
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

local steps = {}

---@class kiku.Step
---@field vertex kiku.Vertex The new one.
---@field neighbours kiku.Vertex[]
---@field split? kiku.Edge An edge between two of the neighbours, which goes.

local FIELDS = { vertex = true, neighbours = true, split = true }

---@alias kiku.Adjacency table<kiku.Vertex, table<kiku.Vertex, integer>> Edge numbers by their ends.

---@param adjacency kiku.Adjacency
---@param edges kiku.Edge[]
---@param number integer
local function enter(adjacency, edges, number)
  local a, b = edges[number][1], edges[number][2]
  adjacency[a][b], adjacency[b][a] = number, number
end

---@param adjacency kiku.Adjacency
---@param vertex any
---@param what string
local function check_new(adjacency, vertex, what)
  if type(vertex) ~= "string" and (type(vertex) ~= "number" or vertex % 1 ~= 0) then
    check.misuse("%s must be a label (a string or an integer), not %s", what, text.describe(vertex))
  end
  if adjacency[vertex] then check.misuse("%s, %s, is in the graph already", what, text.describe(vertex)) end
end

---@param adjacency kiku.Adjacency
---@param step kiku.Step
---@param name string
---@return integer edge
local function split_edge(adjacency, step, name)
  local ends = check.type(step.split, "table", "the split of " .. name)
  local neighbours, a, b = adjacency[step.vertex], ends[1], ends[2]
  local edge = #ends == 2 and neighbours[a] and neighbours[b] and adjacency[a][b]
  if not edge then check.misuse("the split of %s must be an edge between two of its neighbours", name) end
  adjacency[a][b], adjacency[b][a] = nil, nil
  return edge
end

---@param adjacency kiku.Adjacency
---@param edges kiku.Edge[]
---@param step kiku.Step
---@param name string
local function join_vertex(adjacency, edges, step, name)
  check.keys(check.type(step, "table", name), FIELDS, "field")
  check_new(adjacency, step.vertex, "the vertex of " .. name)
  adjacency[step.vertex] = {}
  local what = "the neighbours of " .. name
  for _, neighbour in ipairs(strict.list(check.type(step.neighbours, "table", what), what)) do
    if not adjacency[neighbour] then
      check.misuse("%s has the neighbour %s, which is not in the graph", name, text.describe(neighbour))
    end
    edges[#edges + 1] = { neighbour, step.vertex }
    enter(adjacency, edges, #edges)
  end
end

---@param vertices kiku.Vertex[]
---@param edges kiku.Edge[]
---@param list kiku.Step[]
---@return kiku.Edge[]
function steps.apply(vertices, edges, list)
  local adjacency, gone, kept = {}, {}, {}
  for _, vertex in ipairs(vertices) do
    adjacency[vertex] = {}
  end
  for number = 1, #edges do
    pace(number)
    enter(adjacency, edges, number)
  end
  for i = 1, #list do
    pace(i)
    local step, name = list[i], #list == 1 and "the step" or "step " .. i
    join_vertex(adjacency, edges, step, name)
    vertices[#vertices + 1] = step.vertex
    if step.split ~= nil then gone[split_edge(adjacency, step, name)] = true end
  end
  for number, edge in ipairs(edges) do
    if not gone[number] then kept[#kept + 1] = edge end
  end
  return kept
end

---@param vertices kiku.Vertex[]
---@param edges kiku.Edge[]
---@param apex? kiku.Vertex
---@return kiku.Edge[]
function steps.cone(vertices, edges, apex)
  local used = {}
  for _, vertex in ipairs(vertices) do
    used[vertex] = {}
  end
  if apex == nil then
    apex = #vertices + 1
    while used[apex] do
      apex = apex + 1
    end
  end
  check_new(used, apex, "the apex")
  for i, vertex in ipairs(vertices) do
    pace(i)
    edges[#edges + 1] = { vertex, apex }
  end
  vertices[#vertices + 1] = apex
  return edges
end

return steps
