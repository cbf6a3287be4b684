-- What each kind of fault costs: a number, or a function of the stroke.
local check = require("kiku.base.check")

local costs = {}

local MOST_COST = 1e6 -- so that sums keep their small terms
local OF_NO_STROKE = { hatching = true, pinch = true }

---@class kiku.CostContext: kiku.Context
---@field view string The name of the stroke's view.

---@alias kiku.Cost number|fun(stroke: kiku.Stroke, context: kiku.CostContext): number

---Returns a fresh table of the default cost of each kind of fault.
---@return table<string, number>
function costs.defaults() return { missing = 2, extra = 3, stray = 1, linetype = 2, hatching = 3, pinch = 3 } end

---@param cost any
---@param what string
---@return number
local function checked(cost, what)
  if check.number(cost, what) < 0 or cost > MOST_COST then
    check.misuse("%s must be from 0 to %d", what, MOST_COST)
  end
  return cost
end

---The costs as the search takes them: a number for each, and `price` if any is a function.
---@param given? table<string, kiku.Cost>
---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@return table<string, number>|{ price?: fun(name: string, stroke: kiku.Stroke, view: integer): number }
function costs.for_search(given, views, candidates)
  local numbers, functions = costs.defaults(), {}
  check.keys(given or {}, numbers, "cost")
  for name, cost in pairs(given or {}) do
    if type(cost) == "function" and not OF_NO_STROKE[name] then
      functions[name] = cost
    else
      numbers[name] = checked(cost, "the cost '" .. name .. "'")
    end
  end
  numbers.price = next(functions)
    and function(name, stroke, view)
      if not functions[name] then return numbers[name] end
      local context = { views = views, candidates = candidates, view = views.list[view].name }
      return checked(functions[name](stroke, context), "the result of the cost function '" .. name .. "'")
    end
  return numbers
end

return costs
