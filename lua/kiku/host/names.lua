-- Looks up and completes dotted names such as `kiku.graphs.cu` or `frame:is_r`, running no code.
local text = require("kiku.base.text")

local names = {}

local MOST_PARENTS = 10

---The value itself, if it is a table, and the tables that it inherits from.
---@param value any
---@return table[]
local function lineage(value)
  local tables = { type(value) == "table" and value or nil }
  for _ = 1, MOST_PARENTS do
    local class = getmetatable(value)
    value = type(class) == "table" and rawget(class, "__index")
    if type(value) ~= "table" then break end
    tables[#tables + 1] = value
  end
  return tables
end

---The fields and methods of a value whose names are words that do not start with an underscore.
---@param value any
---@return table<string, any>
function names.members(value)
  local members = {}
  for _, holder in ipairs(lineage(value)) do
    for key, member in next, holder do
      if type(key) == "string" and key:find("^%a[%w_]*$") and members[key] == nil then
        members[key] = member
      end
    end
  end
  return members
end

---The value of a name such as `result.faults[1].kind`, or nil.
---@param path string
---@param root table
---@return any
function names.find(path, root)
  local value = root
  for bracket, word in path:gmatch("(%[?)([%w_]+)") do
    local key, holders = bracket == "[" and (tonumber(word) or names.find(word, root)) or word, lineage(value)
    value = nil
    for _, holder in ipairs(holders) do
      if value == nil then value = rawget(holder, key) end
    end
  end
  return value
end

---The dotted name in which the code ends.
---@param code string
---@return string
function names.last(code)
  local path = code:sub(-200):match("[%w_.:%[%]]*$"):gsub("^.*%.%.", ""):gsub("^.*%[([^%]]*)$", "%1")
  return path
end

---The words that could finish the code's last name, and the start of a word that they replace.
---@param code string
---@param root table
---@return string[] words, string start
function names.complete(code, root)
  local path, start = names.last(code):match("^(.-)([%w_]*)$")
  local words = {}
  if path ~= "" and not path:find("^[%a_].*[.:]$") then return words, start end
  local members = names.members(names.find(path, root))
  for _, word in ipairs(text.sorted_keys(members)) do
    local fits = path:sub(-1) ~= ":" or type(members[word]) == "function"
    if fits and word:sub(1, #start) == start then words[#words + 1] = word end
  end
  return words, start
end

return names
