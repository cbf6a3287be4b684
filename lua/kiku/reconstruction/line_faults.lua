-- The wrong lines of each view. On a large part they are dear to find, so those that priced a solid
-- are kept for its result. It runs inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core")

local line_faults = {}

---@type table<userdata, table[][]> By solid, with the views in the weak field `of`.
local kept = setmetatable({}, { __mode = "k" })

---@param views kiku.Views
---@param handle userdata Of a solid.
---@return table[][] faults By the number of the view. They are the caller's own.
function line_faults.take(views, handle)
  local lists = kept[handle]
  kept[handle] = nil
  if lists and lists.of[1] == views and not core.base.is_closed(handle) then return lists end
  lists = {}
  for _, view in ipairs(views.list) do
    lists[view.number] = attempt.need(core.search.faults(views, handle, view.number))
  end
  return lists
end

---The same, but only to be read.
---@param views kiku.Views
---@param handle userdata
---@return table[][]
function line_faults.foresee(views, handle)
  local lists = line_faults.take(views, handle)
  lists.of, kept[handle] = setmetatable({ views }, { __mode = "v" }), lists
  return lists
end

return line_faults
