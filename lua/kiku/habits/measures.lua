-- The numbers in the text of a dimension or a note.
local measures = {}

local WIDEST_LIMITS = 0.1 -- of a size: no tolerance is wider
local LONGEST = 200 -- bytes; a longer text is prose, and is not searched

-- Other spellings of the drafting signs.
local SIGNS = {
  { "⌀", "Ø" },
  { "ø", "Ø" },
  { "φ", "Ø" },
  { "Φ", "Ø" },
  { "∅", "Ø" },
  { "×", "X" },
  { "：", ":" },
  { "＝", "=" },
}

---In capitals, with decimal points and one spelling of each sign.
---@param words string
---@return string
function measures.plain(words)
  words = words:sub(1, LONGEST)
  for _, sign in ipairs(SIGNS) do
    words = words:gsub(sign[1], sign[2])
  end
  return (
    words
      :gsub("[a-z]", function(letter) return string.char(letter:byte() - 32) end)
      :gsub("(%d),(%d)", "%1.%2")
  )
end

---Reads digits with a point, whatever the host's locale.
---@param digits? string
---@return number? value
---@return number? step Of its last digit.
function measures.number(digits)
  local whole, decimals = (digits or ""):match("^(%d*)%.?(%d*)$")
  if not whole or whole .. decimals == "" or #whole + #decimals > 15 then return nil end
  return tonumber(whole .. decimals) / 10 ^ #decimals, 10 ^ -#decimals
end

---@class kiku.Measure
---@field value number
---@field step number Of its last digit.
---@field count integer As in "4x".
---@field sign? "Ø"|"R"|"M"

---What a dimension prints. Nil if its text is no plain length, such as "2x45°" or "SEE NOTE".
---@param words string
---@return kiku.Measure?
function measures.of(words)
  words = measures.plain(words):gsub("^[%s%(%[]+", "")
  local count, rest = words:match("^(%d+)%s*[X%-]%s*([^%d%s].*)$")
  if not count then
    count, rest = words:match("^(%d+)%s*X%s*(.*)$")
  end
  rest = (rest or words):gsub("^S([RØ])", "%1"):gsub("^□", "")
  local sign = rest:match("^Ø") or rest:match("^[RM]")
  local digits, tail = rest:sub(#(sign or "") + 1):match("^%s*([%d.]+)(.*)$")
  local value, step = measures.number(digits)
  if not value or tail:find("^%s*°") or tail:find("^%s*=") then return nil end
  local limit = measures.number(tail:match("^%s*/%s*(%d*%.%d+)"))
  if limit and math.abs(limit - value) <= WIDEST_LIMITS * value then -- the size may be anywhere between
    value, step, tail = (value + limit) / 2, step + math.abs(limit - value), ""
  end
  local over, under = tail:match("^%s+(%d+)/(%d+)")
  if not over then
    under = tail:match("^/(%d+)")
    over, value = under and value, under and 0 or value
  end
  if over and tonumber(under) > 0 and tonumber(over) > 0 then
    value, step = value + tonumber(over) / tonumber(under), 1 / tonumber(under)
  end
  return { value = value, step = step, count = tonumber(count or 1), sign = sign }
end

---The length on the sheet between a dimension's points.
---@param dimension kiku.Dimension
---@return number
function measures.drawn(dimension)
  local from, to, way = dimension.from, dimension.to, dimension.direction
  return math.abs((to[1] - from[1]) * way[1] + (to[2] - from[2]) * way[2])
end

---True if a length is what the text prints, to its last digit. Half of a diameter may be drawn.
---@param measure kiku.Measure
---@param length number In the units of the text.
---@param slack number
---@return boolean
function measures.agrees(measure, length, slack)
  slack = slack + 0.5001 * measure.step
  return math.abs(length - measure.value) <= slack
    or measure.sign == "Ø" and math.abs(2 * length - measure.value) <= slack
end

return measures
