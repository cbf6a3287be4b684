-- Brackets: the names that this engine adds to `kiku`, and the methods that it adds to graphs.
local Polynomial = require("kiku.bracket.polynomial")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").bracket
local text = require("kiku.base.text")

local bracket = {}

---A bracket polynomial from text, an integer, the labels of one bracket, or a list of terms.
---@param source string|integer|kiku.Label[]|kiku.Term[]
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

return bracket
