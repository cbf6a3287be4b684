-- Brackets: the names that this engine adds to `kiku`, and the methods that it adds to graphs.
local BodyBar = require("kiku.rigidity.body_bar")
local Graph = require("kiku.rigidity.graph")
local Polynomial = require("kiku.bracket.polynomial")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local condition_of = require("kiku.bracket.condition")
local core = require("kiku.core").bracket
local fans_of = require("kiku.bracket.fan")
local read_as_bodies = require("kiku.bracket.bodies")
local text = require("kiku.base.text")

local bracket = {}

---A bracket polynomial from text, an integer, the labels of one bracket, or a list of terms.
---@param source string|integer|kiku.Vertex[]|kiku.Term[]
---@return kiku.Polynomial?, string?, kiku.Detail?
function bracket.bracket(source)
  if type(source) == "string" or type(source) == "number" then
    return class.wrap(Polynomial, core.convert(source))
  end
  if type(source) ~= "table" or getmetatable(source) then
    check.misuse("the polynomial must be text, an integer, labels or terms, not %s", text.describe(source))
  end
  local is_one_bracket = source[1] ~= nil and type(source[1]) ~= "table"
  return class.wrap(Polynomial, core.from_terms(is_one_bracket and { { source } } or source))
end

---The polynomial, in factors, that is zero just where this isostatic graph is not rigid.
---@param dim? integer
---@return kiku.Condition?, string?, kiku.Detail?
function Graph:pure_condition(dim) return condition_of(check.instance(self, Graph), dim) end

---The graph as rigid bodies that share no vertex, joined by the other edges as bars.
---@param options? { bodies?: kiku.Vertex[][], dim?: integer }
---@return kiku.BodyReading?, string?, kiku.Detail?
function Graph:as_body_bar(options) return read_as_bodies(check.instance(self, Graph), options) end

---The polynomial in the bars' numbers, in factors, that is zero just where the bodies can move.
---@return kiku.Condition?, string?, kiku.Detail?
function BodyBar:pure_condition(...) return BodyBar._ask(condition_of, self, ...) end

---One fan, from which reversing cycles leads to all the others.
---@param ground? kiku.Vertex The body that is tied down; by default the first.
---@return kiku.Fan?, string?, kiku.Detail?
function BodyBar:fan(ground)
  local fans, message, detail = fans_of(check.instance(self, BodyBar), ground, false)
  if not fans then return nil, message, detail end
  return fans[1]
end

---All fans, whose terms add up to the pure condition.
---@param ground? kiku.Vertex
---@return kiku.Fan[]?, string?, kiku.Detail?
function BodyBar:fans(ground) return fans_of(check.instance(self, BodyBar), ground, true) end

return bracket
