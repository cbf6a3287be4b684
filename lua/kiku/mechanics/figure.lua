-- A framework of joints as plain floats, and the reading of what users say about its joints and
-- bars. Each function runs inside attempt.run.
local check = require("kiku.base.check")
local core = require("kiku.core").rigidity.framework
local list = require("kiku.base.list")
local need = require("kiku.base.attempt").need
local text = require("kiku.base.text")

local figure = {}

---@class kiku.mechanics.Figure
---@field dim integer
---@field vertices kiku.Vertex[]
---@field number table<kiku.Vertex, integer>
---@field points table<kiku.Vertex, number[]>
---@field edges kiku.Edge[]
---@field ties table[] Each is {vertex, point}. As members they come after the edges.

---@param framework kiku.Framework
---@return kiku.mechanics.Figure
function figure.of(framework)
  local graph = need(framework:graph())
  local made =
    { dim = framework:dim(), vertices = need(graph:vertices()), edges = need(graph:edges()), number = {} }
  made.points, made.ties = need(core.points(framework, true)), need(core.ties(framework, true))
  for number, vertex in ipairs(made.vertices) do
    made.number[vertex] = number
  end
  graph:close()
  return made
end

---@param f kiku.mechanics.Figure
---@return integer
function figure.member_count(f) return #f.edges + #f.ties end

---The two ends of an edge or a tie, for a table.
---@param f kiku.mechanics.Figure
---@param member integer
---@return kiku.Vertex, kiku.Vertex
function figure.ends(f, member)
  local edge = f.edges[member]
  if edge then return edge[1], edge[2] end
  return f.ties[member - #f.edges][1], "ground"
end

---@param f kiku.mechanics.Figure
---@param label any
---@param what string
---@return integer
function figure.joint(f, label, what)
  return f.number[label]
    or check.misuse("%s is %s, which is no joint of the framework", what, text.describe(label))
end

---The numbers of the joints in a list that may be left out.
---@param f kiku.mechanics.Figure
---@param labels any
---@param noun string
---@return integer[]
function figure.joints(f, labels, noun)
  return list.read(
    labels,
    "the " .. noun .. "s",
    noun,
    function(label, what) return figure.joint(f, label, what) end
  )
end

---A number, or an exact one in a string.
---@param value any
---@param what string
---@return number
function figure.real(value, what)
  if type(value) == "string" then
    local above, below = value:match("^([-+]?%d+)/(%d+)$")
    value = above and tonumber(above) / tonumber(below) or tonumber(value) or value
  end
  return check.number(value, what) + 0.0
end

---@param values any
---@param count integer
---@param what string
---@return number[]
function figure.reals(values, count, what)
  if #list.check(values, what) ~= count then
    check.misuse("%s must have %s, not %d", what, text.count(count, "number"), #values)
  end
  local reals = {}
  for i = 1, count do
    reals[i] = type(values[i]) == "number" and values[i] - values[i] == 0 and values[i]
      or figure.real(values[i], ("item %d of %s"):format(i, what))
  end
  return reals
end

---Calls `visit` on each entry of a table by label that may be left out, in the order of the joints.
---@param f kiku.mechanics.Figure
---@param given any
---@param noun string
---@param visit fun(label: kiku.Vertex, value: any, what: string)
function figure.each(f, given, noun, visit)
  if given == nil then return end
  for label in pairs(check.type(given, "table", "the " .. noun .. "s")) do
    for _, first in ipairs(f.number[label] and {} or text.sorted_keys(given)) do -- the same culprit in every run
      figure.joint(f, first, "the place of a " .. noun)
    end
  end
  for _, label in ipairs(f.vertices) do
    if given[label] ~= nil then
      visit(label, given[label], ("the %s at %s"):format(noun, text.describe(label)))
    end
  end
end

---A copy of a table from label to vector.
---@param f kiku.mechanics.Figure
---@param given any
---@param noun string
---@return table<kiku.Vertex, number[]>
function figure.vectors(f, given, noun)
  local vectors = {}
  figure.each(
    f,
    given,
    noun,
    function(label, value, what) vectors[label] = figure.reals(value, f.dim, what) end
  )
  return vectors
end

---The vectors end to end, with zeros for the joints that have none.
---@param f kiku.mechanics.Figure
---@param vectors table<kiku.Vertex, number[]>
---@return number[]
function figure.flatten(f, vectors)
  local flat = {}
  for _, label in ipairs(f.vertices) do
    for axis = 1, f.dim do
      flat[#flat + 1] = vectors[label] and vectors[label][axis] or 0
    end
  end
  return flat
end

---@param vector number[]
---@return boolean
function figure.is_zero(vector)
  for _, x in ipairs(vector) do
    if x ~= 0 then return false end
  end
  return true
end

return figure
