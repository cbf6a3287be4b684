-- For a job of many engine calls, any of which may fail: the first failure becomes its result.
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
