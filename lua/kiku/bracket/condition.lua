-- Pure conditions: where an isostatic graph stops being rigid.
local Factor = require("kiku.bracket.factor")
local Polynomial = require("kiku.bracket.polynomial")
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").bracket
local position = require("kiku.bracket.position")
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

---@param condition kiku.Condition
---@param write fun(factor: kiku.Factor): string
---@param open string
---@param close string
---@return string
local function product_text(condition, write, open, close)
  local words, factors = {}, condition.factors
  for i, factor in ipairs(factors) do
    words[i] = write(factor)
    local is_sum = words[i]:find("^%d*%[") and factor:degree() > 1
    if is_sum and #factors > 1 then words[i] = open .. words[i] .. close end
  end
  return #words > 0 and table.concat(words) or "1"
end

---@class kiku.Condition The product of its factors is zero just where the bars are dependent.
---@field factors kiku.Factor[]
---@field dim integer
---@field package _source kiku.FactorSource
local Condition = class.new("kiku.Condition", function(condition)
  if base.is_closed(condition._source.graph) then return "kiku.Condition (closed)" end
  return product_text(condition, tostring, "(", ")")
end)

---The number of brackets in each term of the whole condition.
---@return integer
function Condition:degree()
  local degree = 0
  for _, factor in ipairs(check.instance(self, Condition).factors) do
    degree = degree + factor:degree()
  end
  return degree
end

---The product of the factors as one polynomial.
---@return kiku.Polynomial?, string?, kiku.Detail?
function Condition:expand()
  return class.wrap(Polynomial, core.product(check.instance(self, Condition).factors))
end

---The product of the factors' values.
---@param places kiku.Places
---@return kiku.Value?, string?, kiku.Detail?
function Condition:evaluate(places)
  local source = check.instance(self, Condition)._source
  return core.value_at(self.factors, check.type(places, "table", "the points"), source.dim, source.bars)
end

---The factors that are zero at the given places.
---@param places kiku.Places
---@param options? { tolerance?: number } The nearness up to which floats count as zero.
---@return kiku.Factor[]?, string?, kiku.Detail?
function Condition:vanishing(places, options)
  return position.vanishing(check.instance(self, Condition), places, options)
end

---How near each factor is to vanishing at the given places.
---@param places kiku.Places
---@param options? { tolerance?: number }
---@return kiku.Position?, string?, kiku.Detail?
function Condition:at(places, options) return position.new(check.instance(self, Condition), places, options) end

---The factored condition for LaTeX's math mode.
---@return string
function Condition:latex()
  return product_text(check.instance(self, Condition), Factor.latex, "\\left(", "\\right)")
end

---A table of the factors with their degrees and meanings.
---@return (string|integer)[][]
function Condition:rows()
  check.instance(self, Condition)
  return attempt.run(function()
    local rows = { { "factor", "degree", "zero where" } }
    for i, factor in ipairs(self.factors) do
      rows[i + 1] = { text.printable(tostring(factor)), factor:degree(), (attempt.need(factor:meaning())) }
    end
    return rows
  end)
end

---Frees the memory of all factors now.
function Condition:close()
  for _, factor in ipairs(check.instance(self, Condition).factors) do
    factor:close()
  end
  self._source.graph:close()
end
Condition.__close = Condition.close
strict.arity(Condition, "evaluate")

---@param graph kiku.Graph|kiku.BodyBar
---@param dim? integer
---@return kiku.Condition?, string?, kiku.Detail?
return function(graph, dim)
  local factors, source, detail = core.factors(graph, dim)
  if not factors then return nil, source, detail end
  source.graph = class.wrap(getmetatable(graph), source.graph)
  for _, factor in ipairs(factors) do
    setmetatable(factor, Factor)._source = source
  end
  return setmetatable({ factors = factors, dim = source.dim, _source = source }, Condition)
end
