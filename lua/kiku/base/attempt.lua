-- For a job of many engine calls, any of which may fail: the first failure becomes its result.
local core = require("kiku.core").base

local attempt = {}

local Failure = {}

---Returns a call's results, or ends the running job with its failure.
---@generic T
---@param value? T
---@param ... any
---@return T, any ...
function attempt.need(value, ...)
  if value == nil then error(setmetatable({ ... }, Failure), 0) end
  return value, ...
end

---For the `count`-th turn of a long loop: now and then, lets a watcher end the running job.
---@param count integer
function attempt.pace(count)
  if count % 512 == 0 then attempt.need(core.poll()) end
end

---@param job function
---@param ... any
---@return any? result, string? message, kiku.Detail? detail
function attempt.run(job, ...)
  local finished, result = pcall(job, ...)
  if finished then return result end
  if getmetatable(result) ~= Failure then error(result, 0) end
  return nil, result[1], result[2]
end

return attempt
