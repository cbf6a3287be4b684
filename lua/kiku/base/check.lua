-- The two ways in which a call goes wrong: misuse raises, failure returns nil, message, detail.
local core = require("kiku.core").base
local text = require("kiku.base.text")

local check = {}

---Raises at the line of the user's script.
---@param format string
---@param ... any
function check.misuse(format, ...) core.raise(format:format(...)) end

---@param code string
---@param message string
---@param detail? table
---@return nil, string, kiku.Detail
function check.failure(code, message, detail)
  detail = detail or {}
  detail.code = code
  return nil, message, detail
end

---@param value any
---@param expected string
---@param what string
local function refuse(value, expected, what)
  check.misuse("%s must be %s, not %s", what, expected, text.describe(value))
end

---@generic T
---@param value T
---@param kind type
---@param what string
---@return T
function check.type(value, kind, what)
  if type(value) ~= kind then refuse(value, "a " .. kind, what) end
  return value
end

---@param value any
---@param what string
---@return number
function check.number(value, what)
  if type(value) ~= "number" or value - value ~= 0 then refuse(value, "a finite number", what) end
  return value
end

---@param value any
---@param what string
---@return number
function check.positive(value, what)
  if check.number(value, what) <= 0 then refuse(value, "above zero", what) end
  return value
end

---@param value any
---@param least integer
---@param most integer
---@param what string
---@return integer
function check.integer(value, least, most, what)
  if type(value) ~= "number" or value % 1 ~= 0 or value < least or value > most then
    refuse(value, ("an integer from %d to %d"):format(least, most), what)
  end
  return math.floor(value)
end

---@param value any
---@param words string[]
---@param what string
---@return string
function check.word(value, words, what)
  for _, word in ipairs(words) do
    if value == word then return word end
  end
  return refuse(value, "one of " .. table.concat(words, ", "), what)
end

---Refuses a table with a key that `known` lacks.
---@param given any
---@param known table<string, any>
---@param noun string What a key is called, such as "option".
function check.keys(given, known, noun)
  check.type(given, "table", "the " .. noun .. "s")
  for key in pairs(given) do
    if known[key] == nil then
      local names = table.concat(text.sorted_keys(known), ", ")
      for _, first in ipairs(text.sorted_keys(given)) do -- the same culprit in every run
        if known[first] == nil then
          check.misuse("unknown %s %s (known: %s)", noun, text.describe(first), names)
        end
      end
    end
  end
end

---Checks a table of options, which may be nil, against types such as "number|function" or "any".
---A number must be finite, unless its type is "unchecked".
---@param options any
---@param types table<string, string>
---@return table options
function check.options(options, types)
  if options == nil then return {} end
  check.keys(options, types, "option")
  for name, value in pairs(options) do
    local allowed, what = types[name], "the option '" .. name .. "'"
    if allowed ~= "any" and allowed ~= "unchecked" and not allowed:find(type(value), 1, true) then
      refuse(value, "a " .. allowed:gsub("|", " or a "), what)
    end
    if type(value) == "number" and allowed ~= "unchecked" then check.number(value, what) end
  end
  return options
end

---Refuses anything but an instance of the class, which catches `a.method()` for `a:method()`.
---@generic T
---@param value any
---@param class T
---@param what? string
---@return T
function check.instance(value, class, what)
  if getmetatable(value) ~= class then refuse(value, "a " .. class.__name, what or "self") end
  return value
end

return check
