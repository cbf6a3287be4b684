-- The class of bracket polynomials.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local construction = require("kiku.bracket.construction")
local core = require("kiku.core").bracket
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

---What stands for a factor that has too many terms to print unasked.
---@param p kiku.Polynomial
---@return string?
local function summary(p)
  local degree, _, points, long = core.shape(p)
  return long and ("a factor of degree %d in %d labels"):format(degree, points) or nil
end

---Operators cannot return a failure, so they raise it.
---@generic T
---@param result? T
---@param message? string
---@return T
local function insist(result, message)
  if result == nil then check.misuse("%s", message) end
  return result
end

---@class kiku.Polynomial A sum of products of brackets, with integer coefficients. It never changes.
---@operator add(kiku.Operand): kiku.Polynomial
---@operator sub(kiku.Operand): kiku.Polynomial
---@operator mul(kiku.Operand): kiku.Polynomial
---@operator div(kiku.Operand): kiku.Polynomial
---@operator pow(integer): kiku.Polynomial
---@operator unm: kiku.Polynomial
local Polynomial = class.with_handle("kiku.Polynomial", function(p)
  local short = summary(p)
  return short and "<" .. short .. ">" or insist(core.write(p))
end)

---@alias kiku.Operand kiku.Polynomial|integer|string A string is parsed.
---@alias kiku.Term { coefficient: integer|string, [integer]: (string|integer)[] }
---@alias kiku.Value number|string A string is an exact integer or fraction that no Lua number holds.

---@param operation function
---@return function
local function operator(operation)
  return function(a, b) return insist(class.wrap(Polynomial, operation(a, b))) end
end

Polynomial.__add = operator(core.add)
Polynomial.__sub = operator(core.subtract)
Polynomial.__mul = operator(core.multiply)
Polynomial.__div = operator(core.divide)
Polynomial.__pow = operator(core.power)
function Polynomial.__unm(p) return Polynomial.__sub(0, p) end

---@param value any
---@return boolean
local function is_polynomial(value)
  local methods = getmetatable(value)
  return type(methods) == "table" and rawget(methods, "__eq") == Polynomial.__eq
end

function Polynomial.__eq(a, b) return is_polynomial(a) and is_polynomial(b) and insist(core.equal(a, b)) end

---The number of brackets in a term, or in the longest term; this needs no expansion.
---@return integer
function Polynomial:degree() return (core.shape(self)) end

---The number of labels in each bracket, which is 0 for a constant.
---@return integer
function Polynomial:rank() return (select(2, core.shape(self))) end

---The labels that stand in the brackets, integers first, in ascending order.
---@return (string|integer)[]
function Polynomial:labels() return core.points(self) end

---The terms, each a list of brackets with a `coefficient`.
---@return kiku.Term[]?, string?, kiku.Detail?
function Polynomial:terms() return core.terms(self) end

---The number of terms.
---@return integer?, string?, kiku.Detail?
function Polynomial:term_count() return core.term_count(self) end

---The same polynomial with all its terms written out, so that it prints in full.
---@return kiku.Polynomial?, string?, kiku.Detail?
function Polynomial:expand()
  core.shape(self)
  return class.wrap(Polynomial, core.convert(self))
end

---The normal form, which is written alike for all equal polynomials.
---@return kiku.Polynomial?, string?, kiku.Detail?
function Polynomial:straighten() return class.wrap(Polynomial, core.straighten(self)) end

---Whether two polynomials have the same value everywhere; unlike `==` it takes numbers and text.
---@param other kiku.Operand
---@return boolean?, string?, kiku.Detail?
function Polynomial:equals(other)
  if is_polynomial(other) then return core.equal(self, other) end
  local handle, message, detail = core.convert(other)
  if not handle then return nil, message, detail end
  return core.equal(self, handle)
end

---The exact quotient, or the failure "not_divisible".
---@param divisor kiku.Operand
---@return kiku.Polynomial?, string?, kiku.Detail?
function Polynomial:divide(divisor)
  core.shape(self)
  return class.wrap(Polynomial, core.divide(self, divisor))
end

---The value at points or homogeneous vectors: exact for integers and fraction strings, else a float.
---@param points table<string|integer, (number|string)[]>
---@return kiku.Value?, string?, kiku.Detail?
function Polynomial:evaluate(points) return core.evaluate(self, points) end

---For a multilinear polynomial: constructions, and an integer, whose product it is.
---@return kiku.Construction[]? factors
---@return kiku.Value|string coefficient Or the message of a failure.
---@return kiku.Detail?
function Polynomial:cayley_factors() return construction.factors_of(self) end

---The polynomial for LaTeX's math mode.
---@return string
function Polynomial:latex()
  local short = summary(self)
  if short then return "\\langle\\text{" .. short .. "}\\rangle" end
  return text.printable(insist(core.write(self, true)))
end

return strict.arity(Polynomial, "equals divide evaluate")
