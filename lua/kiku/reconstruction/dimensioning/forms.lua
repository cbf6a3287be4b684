-- Sparse linear forms in the unknown sizes of a part, and Gaussian elimination that grows row by row.
local attempt = require("kiku.base.attempt")
local text = require("kiku.base.text")

local forms = {}

-- Coefficients are about 1, and come from a drawing that is good to four or five digits.
local NEGLIGIBLE = 1e-4

---@alias kiku.Form table<integer, number> From the number of an unknown to its coefficient.

---@param target kiku.Form
---@param form kiku.Form
---@param scale number
local function add_to(target, form, scale)
  for unknown, coefficient in pairs(form) do
    local sum = (target[unknown] or 0) + scale * coefficient
    target[unknown] = math.abs(sum) > NEGLIGIBLE and sum or nil
  end
end

---The sum of forms, each of which is followed by its factor.
---@param ... kiku.Form|number
---@return kiku.Form
function forms.mix(...)
  local sum = {}
  for i = 1, select("#", ...), 2 do
    add_to(sum, select(i, ...))
  end
  return sum
end

---@param a kiku.Form
---@param b kiku.Form
---@return kiku.Form
function forms.minus(a, b) return forms.mix(a, 1, b, -1) end

---@class kiku.Echelon
---@field private rows { pivot: integer, form: kiku.Form, shares: kiku.Form }[]
---@field private place table<integer, integer> The row of each pivot.
---@field private steps integer
local Echelon = {}
Echelon.__index = Echelon

---@return kiku.Echelon
function forms.echelon() return setmetatable({ rows = {}, place = {}, steps = 0 }, Echelon) end

---@param form kiku.Form
---@return { pivot: integer, form: kiku.Form, shares: kiku.Form }?
function Echelon:first_row_in(form)
  local first = math.huge
  for unknown in pairs(form) do
    first = math.min(first, self.place[unknown] or math.huge)
  end
  return self.rows[first]
end

---Keeps a form that is independent of those kept. One with a name can be part of a circuit.
---@param form kiku.Form
---@param name? integer
---@return boolean kept
---@return integer[]? circuit The names of the forms on which it depends, and its own.
function Echelon:add(form, name)
  local rest, shares = forms.mix(form, 1), name and { [name] = 1 } or {}
  local row = self:first_row_in(rest)
  while row do
    local scale = -rest[row.pivot] / row.form[row.pivot]
    add_to(rest, row.form, scale)
    if name then add_to(shares, row.shares, scale) end
    self.steps = self.steps + 1
    attempt.pace(self.steps)
    row = self:first_row_in(rest)
  end
  local pivot
  for _, unknown in ipairs(text.sorted_keys(rest)) do -- of equals the latest, which few rows have
    if not pivot or math.abs(rest[unknown]) > (1 - NEGLIGIBLE) * math.abs(rest[pivot]) then
      pivot = unknown
    end
  end
  if not pivot then return false, text.sorted_keys(shares) end
  self.rows[#self.rows + 1] = { pivot = pivot, form = rest, shares = shares }
  self.place[pivot] = #self.rows
  return true
end

return forms
