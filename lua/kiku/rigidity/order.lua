-- The methods that the hierarchies of graphs and of sketches have in common.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local hasse = require("kiku.rigidity.hasse")
local text = require("kiku.base.text")

---@class kiku.OrderClass Its members are under the name `edges` or `constraints`.
---@field covers integer[] The classes directly below it.

---Makes one of the two classes.
---@param name string
---@param core table The binding, with `size`, `closure` and `classes`.
---@param noun "edge"|"constraint" What is ordered.
---@param namer? fun(hierarchy: table): fun(member: integer): string For pictures; by default numbers.
---@return table
return function(name, core, noun, namer)
  local members = noun .. "s"

  ---@class kiku.Order
  local Order = class.with_handle(
    name,
    function(order) return "hierarchy of " .. text.count(core.size(order), noun) end
  )

  ---K(x): the ascending numbers of all that every rigid part beyond a bar holds if it holds x.
  ---@param x integer
  ---@return integer[]
  function Order:closure(x) return core.closure(check.instance(self, Order), x) end

  ---Whether x is at or below y, that is, K(x) lies within K(y).
  ---@param x integer
  ---@param y integer
  ---@return boolean
  function Order:precedes(x, y)
    check.integer(x, 1, core.size(check.instance(self, Order)), "the " .. noun)
    local closure, message, detail = core.closure(self, y)
    if not closure then return nil, message, detail end
    for _, member in ipairs(closure) do
      if member == x then return true end
    end
    return false
  end

  ---The classes of the order, lower ones first, each with its members and the classes that it covers.
  ---@return kiku.OrderClass[]
  function Order:classes() return core.classes(check.instance(self, Order)) end

  ---The Hasse diagram of the order.
  ---@return string
  function Order:svg()
    check.instance(self, Order)
    return attempt.run(function() return hasse.svg(self, members, namer and namer(self) or text.label) end)
  end

  ---The classes as a table, header first.
  ---@return (string|integer)[][]
  function Order:rows()
    local classes, message, detail = Order.classes(self)
    if not classes then return nil, message, detail end
    local rows = { { "class", members, "covers" } }
    for number, found in ipairs(classes) do
      rows[number + 1] = { number, text.labels(found[members]), text.labels(found.covers) }
    end
    return rows
  end

  return Order
end
