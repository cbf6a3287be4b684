-- The factors of a pure condition: polynomials that know where they come from.
local Polynomial = require("kiku.bracket.polynomial")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").bracket
local meaning = require("kiku.bracket.meaning")
local strict = require("kiku.base.strict")

---@class kiku.FactorSource What all factors of one condition share.
---@field graph kiku.Graph|kiku.BodyBar A copy that no script can edit.
---@field dim integer
---@field bars boolean Whether the labels are the bars of a body-bar graph.

---@class kiku.Factor: kiku.Polynomial
---@field parts (string|integer)[][] For each rigid part that it joins, where the others hold it.
---@field apexes (string|integer)[] It is the cone over these of a factor of lower dimension.
---@field irreducible? true Set only where that is known.
---@field package _source kiku.FactorSource
---@field package _partial? true Other factors come from the same parts.
local Factor = class.with_handle("kiku.Factor", Polynomial.__tostring)
for name, method in pairs(Polynomial) do
  if Factor[name] == nil then Factor[name] = method end
end

---The least isostatic subgraph that has this factor, as its vertices and its edge numbers.
---@return { vertices: (string|integer)[], edges: integer[] }?, string?, kiku.Detail?
function Factor:substructure()
  local source = check.instance(self, Factor)._source
  local vertices, edges, detail =
    core.substructure(source.graph, source.dim, self, self._partial and self.parts)
  if not vertices then return nil, edges, detail end
  return { vertices = vertices, edges = edges }
end

---What it means for the factor to vanish, as a sentence and as a stable word.
---@return string? sentence
---@return string kind Or the message of a failure.
---@return kiku.Detail?
function Factor:meaning()
  local found, message, detail = attempt.run(meaning.of, check.instance(self, Factor))
  if not found then return nil, message, detail end
  return found.text, found.kind
end

---The value as for any polynomial; a body-bar factor also takes the two ends of each bar.
---@param places table
---@return kiku.Value?, string?, kiku.Detail?
function Factor:evaluate(places)
  local source = check.instance(self, Factor)._source
  local first = source.bars and type(places) == "table" and places[self:labels()[1]]
  if type(first) == "table" and type(first[1]) == "table" then
    return core.value_at({ self }, places, source.dim, true)
  end
  return core.evaluate(self, places)
end

return strict.arity(Factor, "evaluate")
