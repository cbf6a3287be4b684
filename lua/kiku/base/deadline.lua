-- Time budgets for jobs whose engines only know how to be cancelled.
local clock = require("kiku.core").base.clock
local control = require("kiku.base.control")

---@class kiku.Deadline Several jobs may share one.
---@field time number On the clock.
---@field grace integer So many turns of the watcher, each a few milliseconds' work, are allowed anyway.

---Runs a job, and stops it at the deadline, if there is one.
---@param deadline? kiku.Deadline
---@param job function It returns one result, or fails.
---@param ... any
---@return any result, string? message, kiku.Detail? detail
---@return boolean? late It was stopped, and so has no result and no message.
return function(deadline, job, ...)
  if not deadline then return job(...) end
  local late = false
  local result, message, detail = control.watch(function()
    deadline.grace = deadline.grace - 1
    late = deadline.grace < 0 and clock() > deadline.time
    return not late
  end, job, ...)
  if late and result == nil and detail.code == "cancelled" then return nil, nil, nil, true end
  return result, message, detail
end
