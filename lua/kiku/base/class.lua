-- Public objects are tables. One that owns C memory keeps it in the private field `_handle`.
local check = require("kiku.base.check")
local core = require("kiku.core").base

local class = {}

---A class of plain Lua objects.
---@param name string Such as "kiku.Graph".
---@param describe fun(object: any): string Its `tostring`.
---@return table
function class.new(name, describe)
  local methods = { __name = name, __tostring = describe }
  methods.__index = methods
  return methods
end

---A class of objects with a `_handle`, which gains `close` and works with `<close>`.
---@param name string
---@param describe fun(object: any): string
---@return table
function class.with_handle(name, describe)
  local methods = class.new(name, function(object)
    if core.is_closed(object) then return name .. " (closed)" end
    return describe(object)
  end)

  ---Frees the object's memory now. Any later use is an error.
  function methods:close() core.close(check.instance(self, methods)) end
  methods.__close = methods.close
  return methods
end

---Makes an instance from what a C constructor returned, or passes its failure on.
---@generic T
---@param methods T
---@param handle? userdata
---@param message? string
---@param detail? kiku.Detail
---@return T?, string?, kiku.Detail?
function class.wrap(methods, handle, message, detail)
  if not handle then return nil, message, detail end
  return setmetatable({ _handle = handle }, methods)
end

return class
