-- The questions about lost edges, vertices or hinges, for each kind of graph.
local check = require("kiku.base.check")
local core = require("kiku.core").rigidity

local redundancy = {}

---@alias kiku.Losses { k?: integer, seed?: integer } Up to `k` are lost at once; 1 by default.
---@alias kiku.Members "edges"|"vertices"|"hinges"

local LOSSES = { k = "number", seed = "number" }

---@param graph table
---@param members kiku.Members
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function redundancy.survives(graph, members, dim, options)
  return core.survives(graph, dim, check.options(options, LOSSES), members)
end

---@param graph table
---@param members kiku.Members
---@param dim? integer
---@param options? kiku.Losses
---@return boolean
function redundancy.barely_survives(graph, members, dim, options)
  return core.barely_survives(graph, dim, check.options(options, LOSSES), members)
end

---@param graph table
---@param members kiku.Members
---@param dim? integer
---@param options? kiku.Seed
---@return (integer|string)[]|false
function redundancy.weakest(graph, members, dim, options)
  return core.weakest(graph, dim, check.options(options, { seed = "number" }), members)
end

return redundancy
