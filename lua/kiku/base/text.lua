-- Text that is the same in every locale, run and Lua version.
local core = require("kiku.core").base

local byte, type = string.byte, type

local text = {}

---A number with a decimal point. Lua's own `tostring` and `%g` follow the host's locale.
---@param x number
---@param digits? integer Significant digits; by default as many as read back exactly.
---@return string
function text.number(x, digits) return core.format_number(x, digits) end

---@param label string|integer
---@return string
function text.label(label) return type(label) == "number" and ("%d"):format(label) or label end

---@param labels (string|integer)[]
---@param separator? string
---@return string
function text.labels(labels, separator)
  local words = {}
  for i, label in ipairs(labels) do
    words[i] = text.label(label)
  end
  return table.concat(words, separator or ", ")
end

---"1, 2, 3 and 7 more".
---@generic T
---@param items T[]
---@param most integer
---@param name? fun(item: T): string By default the items are labels.
---@return string
function text.some(items, most, name)
  local words = {}
  for i = 1, math.min(#items, most) do
    words[i] = (name or text.label)(items[i])
  end
  return table.concat(words, ", ") .. (#items > most and (" and %d more"):format(#items - most) or "")
end

---@param point number[]
---@param digits? integer
---@return string
function text.point(point, digits)
  local words = {}
  for i, x in ipairs(point) do
    words[i] = text.number(x, digits or 6)
  end
  return "(" .. table.concat(words, ", ") .. ")"
end

---"1 bar", "2 bars".
---@param count integer
---@param noun string
---@param plural? string
---@return string
function text.count(count, noun, plural)
  return ("%d %s"):format(count, count == 1 and noun or plural or noun .. "s")
end

---Any value, for a message.
---@param value any
---@return string
function text.describe(value)
  if type(value) == "string" then
    return "'" .. (#value > 60 and text.printable(value:sub(1, 60)) .. "..." or value) .. "'"
  end
  if type(value) == "number" then return value ~= value and "NaN" or text.number(value) end
  if value == nil or type(value) == "boolean" then return tostring(value) end
  local class = getmetatable(value)
  return "a " .. (type(class) == "table" and rawget(class, "__name") or type(value))
end

---Numbers first, then strings by their bytes: `<` on strings follows the locale.
---@param a any
---@param b any
---@return boolean
function text.before(a, b)
  if type(a) ~= type(b) then
    return type(a) == "number" or type(b) ~= "number" and text.before(type(a), type(b))
  end
  if type(a) ~= "string" then return type(a) == "number" and a < b end
  for i = 1, #a < #b and #a or #b do
    local x, y = byte(a, i), byte(b, i)
    if x ~= y then return x < y end
  end
  return #a < #b
end

---@param map table
---@return any[]
function text.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, text.before)
  return keys
end

---@param words string Separated by spaces.
---@return table<string, true>
function text.word_set(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local REPLACEMENT = "\239\191\189"
local UTF8_FORMS = {
  "^[\194-\223][\128-\191]",
  "^\224[\160-\191][\128-\191]",
  "^[\225-\236\238][\128-\191][\128-\191]",
  "^\237[\128-\159][\128-\191]",
  "^\239[\128-\190][\128-\191]",
  "^\239\191[\128-\189]",
  "^\240[\144-\191][\128-\191][\128-\191]",
  "^[\241-\243][\128-\191][\128-\191][\128-\191]",
  "^\244[\128-\143][\128-\191][\128-\191]",
}

---@param bytes string A byte above 127 and the continuation bytes after it.
---@return string
local function mend_character(bytes)
  for _, form in ipairs(UTF8_FORMS) do
    local character = bytes:match(form)
    if character then return character .. REPLACEMENT:rep(#bytes - #character) end
  end
  return REPLACEMENT
end

---Valid UTF-8 with no control characters but tab and line ends, as XML and JSON readers need.
---@param bytes string
---@return string
function text.printable(bytes)
  if bytes:find("^[\32-\126]*$") then return bytes end
  local mended = bytes:gsub("[\128-\255][\128-\191]*", mend_character)
  return (mended:gsub("[^\t\n\r\32-\255]", REPLACEMENT))
end

local XML = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

---A user's text for SVG or HTML, in content or in an attribute.
---@param content string
---@return string
function text.xml(content)
  if content:find("^[(-;?-~ #]*$") then return content end -- most text needs no change
  return (text.printable(content):gsub("[&<>\"']", XML))
end

---Text as one field of a CSV line.
---@param content string
---@return string
function text.csv_field(content)
  content = text.printable(content)
  return content:find('[",;\t\r\n]') and '"' .. content:gsub('"', '""') .. '"' or content
end

---The name of a coordinate: x, y and z, or past three dimensions x1, x2 and so on.
---@param axis integer
---@param dim integer
---@return string
function text.axis(axis, dim) return dim <= 3 and ("xyz"):sub(axis, axis) or "x" .. axis end

return text
