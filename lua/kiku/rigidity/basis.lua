-- The bases of a framework's motions and stresses. Each function runs inside attempt.run.
local check = require("kiku.base.check")
local core = require("kiku.core").rigidity.framework
local need = require("kiku.base.attempt").need

local basis = {}

---@alias kiku.BasisKind "motion"|"stress"

local LIST = { motion = core.motions, stress = core.stresses }

---@param framework kiku.Placed
---@param kind kiku.BasisKind
---@return integer
function basis.size(framework, kind)
  local _, motions, stresses = need(core.count(framework))
  return kind == "motion" and motions or stresses
end

---@param framework kiku.Placed
---@param kind kiku.BasisKind
---@param number integer
---@param floats? boolean Also of an exact framework.
---@return table
function basis.one(framework, kind, number, floats)
  local size = basis.size(framework, kind)
  if size == 0 then check.misuse("the framework has no %s", kind) end
  return need(LIST[kind](framework, floats, check.integer(number, 1, size, "the number of the " .. kind)))[1]
end

---Stand-ins that compute their vector when they are read. The collector may drop it again, so a
---loop over all of them stays flat.
---@param framework kiku.Placed
---@param kind kiku.BasisKind
---@return table[]
local function on_demand(framework, kind)
  local list, number_of, computed = {}, {}, setmetatable({}, { __mode = "v" })
  local function vector(stand_in)
    local found = computed[stand_in]
    if found then return found end
    local vectors, message = LIST[kind](framework, false, number_of[stand_in])
    if not vectors then check.misuse("%s", message) end
    computed[stand_in] = vectors[1]
    return vectors[1]
  end
  local StandIn = {
    __index = function(self, key) return vector(self)[key] end,
    __len = function(self) return #vector(self) end,
    __pairs = function(self) return next, vector(self), nil end,
  }
  for number = 1, basis.size(framework, kind) do
    list[number] = setmetatable({}, StandIn)
    number_of[list[number]] = number
  end
  return list
end

---@param framework kiku.Placed
---@param kind kiku.BasisKind
---@return table[]
function basis.all(framework, kind)
  if need(core.is_vast(framework, kind == "motion")) then return on_demand(framework, kind) end
  return (need(LIST[kind](framework)))
end

return basis
