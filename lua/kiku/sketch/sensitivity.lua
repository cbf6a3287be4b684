-- How far each point moves for an error in each dimension.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").sketch
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

---@class kiku.SketchWarning
---@field step integer
---@field points (string|integer)[]
---@field constraints integer[]
---@field margin number About 1 for a sound step, 0 at a special position.
---@field message string

---@class kiku.SketchSensitivity
---@field dimensions integer[] The constraints that have rates.
---@field special boolean At a special position no rates exist.
---@field warnings kiku.SketchWarning[]
---@field private _labels (string|integer)[]
---@field private _places table<string|integer, integer>
---@field private _radii table<string|integer, integer> The place of each circle and arc, after the points.
---@field private _rates table<integer, number[]>
local Sensitivity = class.new("kiku.SketchSensitivity", function(self)
  local head = self.special and "no sensitivity: the sketch is at a special position"
    or "sensitivity to " .. text.count(#self.dimensions, "dimension")
  if #self.warnings == 0 then return head end
  return head .. "\n  " .. words.list(self.warnings, function(warning) return warning.message end, "\n  ")
end)

---@param self kiku.SketchSensitivity
---@param constraint integer
---@return number[]?
local function rates_for(self, constraint)
  return self._rates[check.integer(constraint, 1, 2 ^ 31 - 1, "the constraint's number")]
end

---The velocity x, y of a point as the value of a constraint rises; nil if it is not in `dimensions`.
---@param label string|integer
---@param constraint integer
---@return number? x, number? y
function Sensitivity:rate(label, constraint)
  local place = check.instance(self, Sensitivity)._places[label]
  if not place then check.misuse("unknown point %s", text.describe(label)) end
  local rates = rates_for(self, constraint)
  if not rates then return nil end
  return rates[2 * place - 1], rates[2 * place]
end

---How fast the radius of a circle or an arc grows as the value of a constraint rises.
---@param name string|integer
---@param constraint integer
---@return number?
function Sensitivity:radius_rate(name, constraint)
  local place = check.instance(self, Sensitivity)._radii[name]
  if not place then check.misuse("unknown circle or arc %s", text.describe(name)) end
  local rates = rates_for(self, constraint)
  return rates and rates[2 * place - 1]
end

---For each dimension, the point that it moves fastest, as a table with its header first.
---@return (string|number)[][]
function Sensitivity:rows()
  local rows = { { "constraint", "moves most", "per unit" } }
  for i, constraint in ipairs(check.instance(self, Sensitivity).dimensions) do
    local rates, fastest, most = self._rates[constraint], 1, 0
    for place = 1, #self._labels do
      local speed = math.sqrt(rates[2 * place - 1] ^ 2 + rates[2 * place] ^ 2)
      if speed > most * (1 + 1e-9) then
        fastest, most = place, speed
      end
    end
    rows[i + 1] = { constraint, self._labels[fastest], most }
  end
  return rows
end

---@param warning kiku.SketchWarning
---@return string
local function message_of(warning)
  local subject = ("step %d"):format(warning.step)
  if #warning.points > 0 then subject = ("%s (%s)"):format(subject, words.list(warning.points)) end
  if warning.margin < 1e-6 then return subject .. " is at a special position" end
  local gain = text.number(1 / warning.margin, 3)
  return ("%s is near a special position: errors grow about %s times"):format(subject, gain)
end

---@param sketch kiku.Sketch
---@param options? { margin?: number, dimensions?: integer[] }
---@return kiku.SketchSensitivity?, string?, kiku.Detail?
return function(sketch, options)
  options = check.options(options, { margin = "number", dimensions = "table" })
  local margin = check.positive(options.margin or 0.05, "the option 'margin'")
  local found, message, detail =
    words.unless_unsolved(sketch, {}, core.sensitivity(sketch, margin, options.dimensions))
  if not found then return nil, message, detail end
  local self =
    { special = found.special, warnings = found.warnings, dimensions = text.sorted_keys(found.rates) }
  self._labels, self._rates, self._places, self._radii = found.labels, found.rates, {}, {}
  for place, label in ipairs(found.labels) do
    self._places[label] = place
  end
  for i, name in ipairs(found.names) do
    self._radii[name] = #found.labels + i
  end
  for _, warning in ipairs(self.warnings) do
    warning.message = message_of(warning)
  end
  return setmetatable(self, Sensitivity)
end
