-- The display protocol, which serves every host: any value has a readable text, and an object may
-- add a picture with :svg(), a formula with :latex() and a table with :rows(). Nothing here raises.
local text = require("kiku.base.text")

local display = {}

local DIGITS, WIDTH, DEPTH = 14, 100, 6
local MOST_ITEMS, MOST_VALUES, MOST_ROWS, MOST_BYTES = 40, 2000, 60, 2000

local KEYWORDS = {}
for word in
  ([[and break do else elseif end false for function goto if in local nil not or repeat return then
  true until while]]):gmatch("%a+")
do
  KEYWORDS[word] = true
end

local ESCAPES = { ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t", ['"'] = '\\"', ["\\"] = "\\\\" }

---@param line string
---@return integer characters
local function width_of(line) return select(2, line:gsub("[^\128-\191]", "")) end

---At most `width` characters, never cut inside one.
---@param line string
---@param width integer
---@return string
local function shortened(line, width)
  if width_of(line) <= width then return line end
  local characters = {}
  for character in line:gmatch("[^\128-\191][\128-\191]*") do
    if #characters >= width - 3 then break end
    characters[#characters + 1] = character
  end
  return table.concat(characters) .. "..."
end

---@param content string
---@return string
local function quoted(content)
  local escaped = content:sub(1, MOST_BYTES):gsub(
    '[\1-\31"\\]',
    function(byte) return ESCAPES[byte] or ("\\%03d"):format(byte:byte()) end
  )
  return '"'
    .. text.printable(escaped)
    .. (#content > MOST_BYTES and ('"... (%d bytes)'):format(#content) or '"')
end

---@param value any Anything but a plain table.
---@return string
local function atom(value)
  if type(value) == "string" then return quoted(value) end
  if type(value) == "number" then
    if value % 1 == 0 and value > -2 ^ 63 and value < 2 ^ 63 then return text.label(value) end
    return value ~= value and "NaN" or text.number(value, DIGITS)
  end
  local finished, words = pcall(tostring, value)
  return finished and type(words) == "string" and text.printable(words) or text.describe(value)
end

---@param value any
---@return boolean
local function is_plain_table(value)
  local class = getmetatable(value)
  return type(value) == "table" and not (type(class) == "table" and rawget(class, "__tostring"))
end

---The list part in order, then the other keys sorted.
---@param value table
---@return any[] keys, integer listed
local function keys_of(value)
  local keys, others = {}, {}
  while rawget(value, #keys + 1) ~= nil do
    keys[#keys + 1] = #keys + 1
  end
  local listed = #keys
  for key in next, value do
    if keys[key] == nil then others[#others + 1] = key end
  end
  table.sort(others, text.before)
  for _, key in ipairs(others) do
    keys[#keys + 1] = key
  end
  return keys, listed
end

---@param key any
---@return string
local function key_prefix(key)
  if type(key) == "string" and key:find("^[A-Za-z_][A-Za-z0-9_]*$") and not KEYWORDS[key] then
    return key .. " = "
  end
  return "[" .. atom(key) .. "] = "
end

---A table on one line if it fits; else short list items fill lines, and the others take one each.
---@param items string[]
---@param listed integer
---@param width number
---@return string
local function braced(items, listed, width)
  if #items == 0 then return "{}" end
  local line = "{ " .. table.concat(items, ", ") .. " }"
  if width == math.huge or width_of(line) <= width and not line:find("\n", 1, true) then return line end
  local lines, filling = {}, false
  for i, item in ipairs(items) do
    local short = i <= listed and #item <= 24 and not item:find("\n", 1, true)
    if short and filling and width_of(lines[#lines]) + #item + 2 <= width then
      lines[#lines] = lines[#lines] .. " " .. item .. ","
    else
      lines[#lines + 1] = "  " .. item:gsub("\n", "\n  ") .. ","
    end
    filling = short
  end
  return "{\n" .. table.concat(lines, "\n") .. "\n}"
end

---@param value any
---@param width number
---@param depth integer
---@param walk { open: table<table, boolean>, left: integer } The enclosing tables, and a budget of values.
---@return string
local function written(value, width, depth, walk)
  walk.left = walk.left - 1
  if not is_plain_table(value) then return atom(value) end
  if walk.open[value] then return "<cycle>" end
  if depth > DEPTH then return "{...}" end
  walk.open[value] = true
  local keys, listed = keys_of(value)
  local items = {}
  for i, key in ipairs(keys) do
    if i > MOST_ITEMS or walk.left <= 0 then
      items[i] = ("... %d more"):format(#keys - i + 1)
      break
    end
    items[i] = (i > listed and key_prefix(key) or "")
      .. written(rawget(value, key), width - 2, depth + 1, walk)
  end
  walk.open[value] = nil
  return braced(items, listed, width)
end

---Any value as readable text, in which tables are spelt out and very large ones are cut short.
---@param value any
---@param width? number Where lines break; 100 by default.
---@return string
function display.text(value, width)
  return written(value, width or WIDTH, 1, { open = {}, left = MOST_VALUES })
end

---Any value on one line of at most `width` characters.
---@param value any
---@param width? integer 100 by default.
---@return string
function display.line(value, width)
  return shortened((display.text(value, math.huge):gsub("[ \t]*[\r\n]%s*", " ")), width or WIDTH)
end

---What a method of the protocol returns, or nil where it is absent, fails or gives the wrong type.
---@param value any
---@param method string
---@param kind type
---@return any
local function ask(value, method, kind)
  if type(value) ~= "table" and type(value) ~= "userdata" or not getmetatable(value) then return nil end
  local finished, answer = pcall(function() return value[method](value) end)
  return finished and type(answer) == kind and answer or nil
end

---The value's picture as an SVG document, if it has one or is one.
---@param value any
---@return string?
function display.svg(value)
  if type(value) == "string" then
    return value:find("^<svg[ >]") and value:find("</svg>%s*$") and value or nil
  end
  return ask(value, "svg", "string")
end

---The value's formula, without dollar signs, if it has one.
---@param value any
---@return string?
function display.latex(value) return ask(value, "latex", "string") end

---@param cell any
---@return string
local function cell_text(cell)
  if type(cell) == "number" and cell % 1 ~= 0 and cell == cell then return text.number(cell, 6) end
  return type(cell) == "string" and text.printable(cell):gsub("[\t\r\n]", " ") or display.line(cell)
end

---The value's table with every cell as text, header first, if it has one. A long table is cut short.
---@param value any
---@return string[][]?
function display.rows(value)
  local given, rows = ask(value, "rows", "table"), {}
  if not given or #given < 2 then return nil end
  for i = 1, math.min(#given, MOST_ROWS + 1) do
    if type(given[i]) ~= "table" then return nil end
    rows[i] = {}
    for j, cell in ipairs(given[i]) do
      rows[i][j] = cell_text(cell)
    end
  end
  if #given > #rows then rows[#rows + 1] = { ("... %d more"):format(#given - #rows) } end
  return rows
end

---What `display.rows` returned, as aligned columns of text.
---@param rows string[][]
---@return string
function display.columns(rows)
  local widths, lines = {}, {}
  for _, row in ipairs(rows) do
    for j = 1, #row - 1 do
      widths[j] = math.max(widths[j] or 0, width_of(row[j]))
    end
  end
  for i, row in ipairs(rows) do
    local cells = {}
    for j, cell in ipairs(row) do
      cells[j] = cell .. (" "):rep((widths[j] or 0) - width_of(cell))
    end
    lines[i] = table.concat(cells, "  "):match("^(.*[^ ])") or ""
  end
  return table.concat(lines, "\n")
end

---What `display.rows` returned, as an HTML table.
---@param rows string[][]
---@param caption? string
---@return string
function display.html(rows, caption)
  local lines = { "<table>" .. (caption and "<caption>" .. text.xml(caption) .. "</caption>" or "") }
  for i, row in ipairs(rows) do
    local tag, cells = i == 1 and "th" or "td", {}
    for j, cell in ipairs(row) do
      cells[j] = ("<%s>%s</%s>"):format(tag, text.xml(cell), tag)
    end
    lines[i + 1] = "<tr>" .. table.concat(cells) .. "</tr>"
  end
  return table.concat(lines, "\n") .. "\n</table>"
end

return display
