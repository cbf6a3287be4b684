-- The keys that a function's tables take, read from its annotations: for help, and for completion.
local comments = require("kiku.host.comments")
local names = require("kiku.host.names")

local options = {}

local MOST_LINKS = 10 -- aliases and parents in a row; a user's own may form a loop

---@alias kiku.Key { name: string, words: string } `words` are its type and any remark.

---@param record string Such as "{ a?: number, b: { c: x, d: y } }".
---@return kiku.Key[]
local function keys_of_record(record)
  local function hide_commas(part) return (part:gsub(",", "\1")) end
  local keys, flat =
    {}, record:sub(2, -2):gsub("%b{}", hide_commas):gsub("%b()", hide_commas):gsub("%b<>", hide_commas)
  for name, words in flat:gmatch("([%a_][%w_]*)%??:%s*([^,]*)") do
    keys[#keys + 1] = { name = name, words = words:gsub("\1", ","):match("^(.-)%s*$") }
  end
  return keys
end

---@param words string A type, and any remark.
---@param callee function The function whose annotation this is.
---@param sources kiku.Sources
---@param depth? integer
---@return kiku.Key[]
function options.keys(words, callee, sources, depth)
  depth = (depth or 0) + 1
  if words:find("^%b{}") then return keys_of_record(words:match("^%b{}")) end
  local name = words:match("^%a[%w_]*%.[%w_.]+")
  local comment = name and depth <= MOST_LINKS and comments.of_type(name, callee, sources)
  local keys, inherited, is_inside = {}, {}, false
  for _, tag in ipairs(comment and comment.tags or {}) do
    if tag.tag == "class" or tag.tag == "alias" then
      local declared, rest = tag.words:match("^([%w_.]*):?%s*(.*)")
      is_inside = declared == name
      if is_inside then inherited = options.keys(rest, callee, sources, depth) end
    elseif is_inside and tag.tag == "field" then
      local key, rest = tag.words:match("^(%a[%w_]*)%??%s+(.*)")
      keys[#keys + 1] = key and key ~= "private" and key ~= "package" and { name = key, words = rest } or nil
    end
  end
  for _, key in ipairs(inherited) do
    keys[#keys + 1] = key
  end
  return keys
end

---The brackets that are still open at the end of the code, outermost first.
---@param code string
---@return { sign: string, before: string, commas: integer }[]
local function open_brackets(code)
  local open, bare = {}, code:gsub('"[^"]*"', '""'):gsub("'[^']*'", "''")
  for at, sign in bare:gmatch("()([(){},])") do
    if sign == "(" or sign == "{" then
      open[#open + 1] =
        { sign = sign, before = bare:sub(math.max(at - 200, 1), at - 1):match("^(.-)%s*$"), commas = 0 }
    elseif sign ~= "," then
      open[#open] = nil
    elseif open[1] then
      open[#open].commas = open[#open].commas + 1
    end
  end
  return open
end

---The keys that the table takes in which the code ends, if it is an argument of a known function.
---@param code string
---@param root table
---@return kiku.Key[]
local function keys_at(code, root)
  local open, way, sources = open_brackets(code), {}, {}
  local last = #open
  if last == 0 or open[last].sign ~= "{" then return {} end
  while last > 1 and open[last].before:find("[%w_]%s*=$") do
    table.insert(way, 1, open[last].before:match("([%w_]+)%s*=$"))
    last = last - 1
  end
  local call = open[last].before:find("[(,]$") and open[last - 1] or open[last]
  local callee = names.find(names.last(call.before), root)
  if type(callee) ~= "function" then return {} end
  local place, keys = call.sign == "(" and call.commas + 1 or 1, {}
  for _, tag in ipairs(comments.of_function(callee, sources).tags) do
    place = place - (tag.tag == "param" and 1 or 0)
    if tag.tag == "param" and place == 0 then
      keys = options.keys(tag.words:match("^%S*%s*(.*)"), callee, sources)
    end
  end
  for _, name in ipairs(way) do
    local words = ""
    for _, key in ipairs(keys) do
      words = key.name == name and key.words or words
    end
    keys = options.keys(words, callee, sources)
  end
  return keys
end

---Like `names.complete`, but where a table's key may stand, the keys that fit come instead.
---@param code string
---@param root table
---@return string[] words, string start
function options.complete(code, root)
  local start, words = code:sub(-200):match("[{,]%s*([%w_]*)$"), {}
  for _, key in ipairs(start and keys_at(code, root) or {}) do
    words[#words + 1] = key.name:sub(1, #start) == start and key.name or nil
  end
  if words[1] then return words, start end
  return names.complete(code, root)
end

return options
