-- Lists as users give them.
local check = require("kiku.base.check")
local text = require("kiku.base.text")

local list = {}

---Refuses a table with items that a walk from 1 to its length would miss: named ones, or those after a gap.
---@param value any
---@param what string
---@return any[]
function list.check(value, what)
  local count = #check.type(value, "table", what)
  local function is_stray(key)
    if key == "n" then return value.n ~= count end -- as `table.pack` leaves it
    return type(key) ~= "number" or key % 1 ~= 0 or key < 1 or key > count
  end
  for key in pairs(value) do
    for _, first in ipairs(is_stray(key) and text.sorted_keys(value) or {}) do -- the same culprit in every run
      if is_stray(first) then
        check.misuse("%s must be a list, but has the key %s", what, text.describe(first))
      end
    end
  end
  return value
end

---Reads each item of a list that may be left out. An item is called "`noun` 1", "`noun` 2" and so on.
---@generic T
---@param value any
---@param what string
---@param noun string
---@param read fun(item: any, what: string): T
---@return T[]
function list.read(value, what, noun, read)
  local items = {}
  for i = 1, value == nil and 0 or #list.check(value, what) do
    items[i] = read(value[i], ("%s %d"):format(noun, i))
  end
  return items
end

return list
