-- What `kiku rigidity` can ask of a graph: properties, which hold or not, and measures, which are
-- numbers that can be shown or compared.
local text = require("kiku.base.text")

local properties = {}

---@class kiku.Setting
---@field dim integer
---@field seed integer

---@alias kiku.Question fun(graph: kiku.Graph): any Raises a failure's message.

---@param answer any
---@param message? string
---@param detail? kiku.Detail
---@return any # Nil where the graph has no such measure.
local function insist(answer, message, detail)
  if answer == nil and detail.code ~= "not_isostatic" then error(message, 0) end
  return answer
end

---@param method string
---@return fun(graph: kiku.Graph, setting: kiku.Setting, k?: integer): any
local function generic(method)
  return function(graph, setting, k)
    return insist(graph[method](graph, setting.dim, { seed = setting.seed, k = k }))
  end
end

---@param on string
---@return function
local function realizations(on)
  return function(graph) return insist(graph:realization_count({ on = on })) end
end

-- Each name with "redundantly" may have a number k after its "minimally-", or at its start.
local PROPERTIES = {
  rigid = generic("is_rigid"),
  independent = generic("is_independent"),
  isostatic = generic("is_isostatic"),
  ["globally-rigid"] = generic("is_globally_rigid"),
  ["redundantly-rigid"] = generic("is_redundantly_rigid"),
  ["vertex-redundantly-rigid"] = generic("is_vertex_redundantly_rigid"),
  ["minimally-redundantly-rigid"] = generic("is_minimally_redundantly_rigid"),
  ["minimally-vertex-redundantly-rigid"] = generic("is_minimally_vertex_redundantly_rigid"),
  ["nac-colourable"] = function(graph) return insist(graph:nac_colouring_count({ most = 1 })) > 0 end,
}

local MEASURES = {
  rank = generic("rank"),
  dof = generic("dof"),
  ["linked-pairs"] = function(graph, setting) return #generic("linked_pairs")(graph, setting) end,
  ["max-rigid-dimension"] = function(graph, setting)
    return insist(graph:max_rigid_dimension({ seed = setting.seed }))
  end,
  realizations = realizations("plane"),
  ["sphere-realizations"] = realizations("sphere"),
  ["nac-colourings"] = function(graph) return insist(graph:nac_colouring_count()) end,
}

local PLANE_ONLY = text.word_set("nac-colourable nac-colourings realizations sphere-realizations")

local COMPARISONS = {
  ["="] = function(a, b) return a == b end,
  ["<"] = function(a, b) return a < b end,
  [">"] = function(a, b) return a > b end,
  ["<="] = function(a, b) return a <= b end,
  [">="] = function(a, b) return a >= b end,
}

properties.NAMES = table.concat(text.sorted_keys(PROPERTIES), ", ")
properties.MEASURE_NAMES = table.concat(text.sorted_keys(MEASURES), ", ")

---@param known table<string, function>
---@param name string
---@param setting kiku.Setting
---@param k? integer
---@return kiku.Question? question
---@return string? message Where the name is known but cannot serve.
local function bind(known, name, setting, k)
  if not known[name] then return nil end
  if PLANE_ONLY[name] and setting.dim ~= 2 then return nil, name .. " is for dimension 2 only" end
  return function(graph) return known[name](graph, setting, k) end
end

---@param name string
---@param setting kiku.Setting
---@return kiku.Question? measure An integer, its digits where it is too large, infinity, or nil.
---@return string? message
function properties.measure(name, setting)
  local measure, message = bind(MEASURES, name, setting)
  if measure or message then return measure, message end
  return nil, ("%s is none of %s"):format(text.describe(name), properties.MEASURE_NAMES)
end

---@param word string A property, or a comparison such as "dof<=1".
---@param setting kiku.Setting
---@return kiku.Question? test
---@return string? message
function properties.test(word, setting)
  local name, relation, bound = word:match("^([%l-]+) *([<>=]+) *(%d+)$")
  if COMPARISONS[relation] then
    local measure, message = properties.measure(name, setting)
    return measure and function(graph)
      local value = tonumber(measure(graph) or "")
      return value ~= nil and COMPARISONS[relation](value, tonumber(bound))
    end,
      message
  end
  local before, k, after = word:match("^([%l-]*)(%d%d?%d?%d?%d?%d?)%-([%l-]*redundantly%-rigid)$")
  local test, message = bind(PROPERTIES, k and before .. after or word, setting, k and tonumber(k))
  if test or message then return test, message end
  return nil,
    ("%s is none of %s, nor a comparison such as dof<=1"):format(text.describe(word), properties.NAMES)
end

return properties
