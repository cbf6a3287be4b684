-- Refuses what Lua would pass over in silence: surplus arguments, and stray keys in a list.
local check = require("kiku.base.check")
local text = require("kiku.base.text")

local strict = {}

---@type table<function, function> For each function that was judged, or made here: the one as written.
local written = {}

---The function as it was written, which has the doc comment.
---@param callee function
---@return function
function strict.unwrap(callee) return written[callee] or callee end

---@param name string
---@param body function
---@param count integer
---@param takes_any boolean Whether it has a parameter other than self.
---@return function
local function with_arity(name, body, count, takes_any)
  return function(...)
    for i = count + 1, select("#", ...) do
      local surplus = select(i, ...)
      -- Text may be the message that assert(argument, message) passes on.
      if surplus ~= nil and not (takes_any and type(surplus) == "string") then
        check.misuse("%s has no use for the argument %s", name, text.describe(surplus))
      end
    end
    return body(...)
  end
end

---Makes the public functions of a class or module refuse more arguments than they declare. Lua 5.1,
---and a host without the debug library, cannot tell how many that is.
---@generic T
---@param holder T
---@param lenient? string Names to leave: those whose last argument often comes from a call with
---several results, as in `kiku.graphs.complete(g:size())`.
---@return T
function strict.arity(holder, lenient)
  local spared = text.word_set(lenient or "")
  for name, body in pairs(holder) do
    if type(body) == "function" and not written[body] and name:sub(1, 1) ~= "_" then
      local shape = debug and debug.getinfo(body, "u") or {}
      if shape.nparams and not shape.isvararg and not spared[name] then
        holder[name] = with_arity(name, body, shape.nparams, shape.nparams > (holder.__name and 1 or 0))
      end
      written[holder[name]] = body
    end
  end
  return holder
end

---Refuses a table with keys beyond its list, but for the `n` of table.pack and one named field.
---@generic T
---@param value T Nil passes, and so does any other value that is no table.
---@param what string
---@param field? string
---@return T
function strict.list(value, what, field)
  if type(value) ~= "table" then return value end
  local count, stray = #value, nil
  for key in pairs(value) do
    local listed = type(key) == "number" and key % 1 == 0 and key >= 1 and key <= count
    if not listed and key ~= "n" and key ~= field and (stray == nil or text.before(key, stray)) then
      stray = key
    end
  end
  if stray ~= nil then check.misuse("%s must be a list, with no key %s", what, text.describe(stray)) end
  return value
end

return strict
