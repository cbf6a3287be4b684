-- Brackets: the names that this engine adds to `kiku`, and the methods that it adds to graphs.
local BodyBar = require("kiku.rigidity.body_bar")
local Graph = require("kiku.rigidity.graph")
local Polynomial = require("kiku.bracket.polynomial")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local condition_of = require("kiku.bracket.condition")
local construction = require("kiku.bracket.construction")
local core = require("kiku.core").bracket
local fans_of = require("kiku.bracket.fan")
local read_as_bodies = require("kiku.bracket.bodies")
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")
local wording = require("kiku.bracket.wording")

local Construction = construction.class

local bracket = {}

---A bracket polynomial from text, an integer, the labels of one bracket, or a list of terms.
---@param source string|integer|kiku.Vertex[]|kiku.Term[]
---@param surplus? nil Refused, unless it could be the second result of gsub or of assert.
---@return kiku.Polynomial?, string?, kiku.Detail?
function bracket.bracket(source, surplus)
  if surplus ~= nil and type(source) ~= "string" and type(surplus) ~= "string" then
    check.misuse('the polynomial must be one argument, such as {1, 2, 3} or "[123][456]"')
  end
  if type(source) == "string" or type(source) == "number" then
    return class.wrap(Polynomial, core.convert(source))
  end
  if type(source) ~= "table" or getmetatable(source) then
    check.misuse("the polynomial must be text, an integer, labels or terms, not %s", text.describe(source))
  end
  local is_one_bracket = source[1] ~= nil and type(source[1]) ~= "table"
  for i, term in ipairs(strict.list(source, is_one_bracket and "the labels" or "the terms")) do
    strict.list(term, "term " .. i, "coefficient")
  end
  return class.wrap(Polynomial, core.from_terms(is_one_bracket and { { source } } or source))
end

---The least flat that holds all those given.
---@param ... kiku.Flat
---@return kiku.Construction
function bracket.join(...) return construction.new("join", { ... }, select("#", ...)) end

---The flat in which all those given meet.
---@param ... kiku.Flat
---@return kiku.Construction
function bracket.meet(...) return construction.new("meet", { ... }, select("#", ...)) end

---The bracket polynomial of a construction that is a condition.
---@param dim? integer
---@return kiku.Polynomial?, string?, kiku.Detail?
function Construction:expand(dim)
  return class.wrap(
    Polynomial,
    construction.expand(check.instance(self, Construction), construction.rank(dim))
  )
end

---What it means for such a construction to vanish, as a sentence.
---@param dim? integer
---@return string
function Construction:meaning(dim)
  local rank = construction.rank(dim)
  return wording.construction(construction.condition(check.instance(self, Construction), rank), rank)
end

---The polynomial, in factors, that is zero just where this isostatic graph is not rigid.
---@param dim? integer
---@param options? kiku.Seed As for the graph's other questions; the condition is the same for any.
---@return kiku.Condition?, string?, kiku.Detail?
function Graph:pure_condition(dim, options)
  check.options(options, { seed = "number" })
  return condition_of(check.instance(self, Graph), dim)
end

---The graph as rigid bodies that share no vertex, joined by the other edges as bars.
---@param options? { bodies?: kiku.Vertex[][], dim?: integer }
---@return kiku.BodyReading?, string?, kiku.Detail?
function Graph:as_body_bar(options) return read_as_bodies(check.instance(self, Graph), options) end

---The polynomial in the bars' numbers, in factors, that is zero just where the bodies can move.
---@param dim? integer
---@param options? kiku.Seed
---@return kiku.Condition?, string?, kiku.Detail?
function BodyBar:pure_condition(dim, options) return BodyBar._ask(condition_of, self, dim, options) end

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

strict.arity(Construction, "evaluate")
strict.arity(Graph)
strict.arity(BodyBar)

return bracket
