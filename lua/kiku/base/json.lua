-- JSON output with sorted keys. A table whose keys are 1..n, or none, is an array.
local text = require("kiku.base.text")

local json = {}

-- "<" is escaped so that the text can stand inside an HTML script element.
local ESCAPES = {
  ['"'] = '\\"',
  ["\\"] = "\\\\",
  ["\n"] = "\\n",
  ["\r"] = "\\r",
  ["\t"] = "\\t",
  ["<"] = "\\u003c",
}

---@param content string
---@return string
local function quote(content) return '"' .. text.printable(content):gsub('["\\\n\r\t<]', ESCAPES) .. '"' end

---@param value table
---@return boolean
local function is_array(value)
  local count = 0
  for _ in pairs(value) do
    count = count + 1
    if value[count] == nil then return false end
  end
  return true
end

---@param value any Plain data with no cycle.
---@return string
function json.encode(value)
  if type(value) == "string" then return quote(value) end
  if type(value) == "boolean" then return tostring(value) end
  if type(value) == "number" and value - value == 0 then
    return value % 1 == 0 and math.abs(value) < 2 ^ 63 and text.label(value) or text.number(value)
  end
  if type(value) ~= "table" then return "null" end
  local items = {}
  if is_array(value) then
    for i, item in ipairs(value) do
      items[i] = json.encode(item)
    end
    return "[" .. table.concat(items, ",") .. "]"
  end
  for i, key in ipairs(text.sorted_keys(value)) do
    items[i] = quote(text.label(key)) .. ":" .. json.encode(value[key])
  end
  return "{" .. table.concat(items, ",") .. "}"
end

return json
