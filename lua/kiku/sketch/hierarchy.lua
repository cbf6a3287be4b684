-- The partial order of a sketch's constraints: x lies below y if K(x) is part of K(y).
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").sketch
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

---@class kiku.SketchHierarchy
---@field private _closures integer[][]
local Hierarchy = class.new(
  "kiku.SketchHierarchy",
  function(self)
    return ("hierarchy of %s in %s"):format(
      text.count(#self._closures, "constraint"),
      text.count(#self:classes(), "class", "classes")
    )
  end
)

---The constraints that every rigid part holding constraint i must hold, ascending.
---@param i integer
---@return integer[]
function Hierarchy:closure(i)
  local closures, copy = check.instance(self, Hierarchy)._closures, {}
  for k, member in ipairs(closures[check.integer(i, 1, #closures, "the constraint's number")]) do
    copy[k] = member
  end
  return copy
end

---The groups of constraints that have the same closure, each after those below it.
---@return integer[][]
function Hierarchy:classes()
  local closures, classes, by_closure = check.instance(self, Hierarchy)._closures, {}, {}
  for i, closure in ipairs(closures) do
    local key = table.concat(closure, " ")
    if not by_closure[key] then
      by_closure[key] = {}
      classes[#classes + 1] = by_closure[key]
    end
    table.insert(by_closure[key], i)
  end
  table.sort(classes, function(a, b)
    local difference = #closures[a[1]] - #closures[b[1]]
    return difference < 0 or difference == 0 and a[1] < b[1]
  end)
  return classes
end

---@param list integer[]
---@param set table<integer, boolean>
---@return boolean
local function is_within(list, set)
  for _, member in ipairs(list) do
    if not set[member] then return false end
  end
  return true
end

---The pairs {lower, upper} of class numbers with no class between them.
---@return integer[][]
function Hierarchy:covers()
  local classes, covers, below = check.instance(self, Hierarchy):classes(), {}, {}
  for upper, members in ipairs(classes) do
    local inside = {}
    for _, member in ipairs(self._closures[members[1]]) do
      inside[member] = true
    end
    below[upper] = {}
    for lower = upper - 1, 1, -1 do
      local first = classes[lower][1]
      if inside[first] and not below[upper][lower] and is_within(self._closures[first], inside) then
        covers[#covers + 1] = { lower, upper }
        below[upper][lower] = true
        for further in pairs(below[lower]) do
          below[upper][further] = true
        end
      end
    end
  end
  return covers
end

---The classes as a table, header first.
---@return (string|integer)[][]
function Hierarchy:rows()
  local rows, supports = { { "class", "constraints", "rests on classes" } }, {}
  for _, cover in ipairs(check.instance(self, Hierarchy):covers()) do
    supports[cover[2]] = supports[cover[2]] or {}
    table.insert(supports[cover[2]], 1, cover[1])
  end
  for i, members in ipairs(self:classes()) do
    rows[i + 1] = { i, words.list(members), words.list(supports[i] or {}) }
  end
  return rows
end

---@param sketch kiku.Sketch
---@return kiku.SketchHierarchy?, string?, kiku.Detail?
return function(sketch)
  local closures, message, detail = core.closures(sketch)
  if not closures then return nil, message, detail end
  return setmetatable({ _closures = closures }, Hierarchy)
end
