-- What a script or a host sets for all engines: limits and cancellation; and safe file output.
local check = require("kiku.base.check")
local core = require("kiku.core").base

local control = {}

---@class kiku.Detail The third result of a call that failed.
---@field code string A stable word, such as "limit" or "cancelled".

---Returns the limits in force, then applies any changes. Pass the result back to restore them.
---@param changes? table<string, integer>
---@return table<string, integer> before
function control.limits(changes)
  local before = core.get_limits()
  if changes ~= nil then
    check.keys(changes, before, "limit")
    core.set_limits(changes)
  end
  return before
end

---@param outer? function
---@param finished boolean
local function restore_watcher(outer, finished, ...)
  core.swap_watcher(outer)
  if not finished then error((...), 0) end
  return ...
end

---Runs `job(...)`. Long kiku calls inside it call `watcher` every few milliseconds, and fail with
---the code "cancelled" when it returns false.
---@param watcher fun(stage: string, fraction?: number): boolean?
---@param job function
---@param ... any
---@return any ... what the job returns
function control.watch(watcher, job, ...)
  check.type(watcher, "function", "the watcher")
  check.type(job, "function", "the job")
  local outer
  outer = core.swap_watcher(function(stage, fraction)
    if outer and outer(stage, fraction) == false then return false end
    return watcher(stage, fraction)
  end)
  return restore_watcher(outer, pcall(job, ...))
end

---The bytes that kiku's objects hold outside Lua's own heap.
---@return integer
function control.memory() return core.memory() end

---Seconds on a clock that only runs forward, from an arbitrary start: for time budgets.
---@return number
function control.clock() return core.clock() end

---Writes a string, such as an SVG, to a file, which is replaced whole or not at all.
---@param path string
---@param content string
---@return true? written
---@return string? message
---@return kiku.Detail? detail
function control.write(path, content) return core.write_file(path, content) end

return control
