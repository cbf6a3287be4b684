-- The vector triangle a + b = c, solved from four or more of its six values.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local triangle = {}

-- The six elements, in the order in which they are shown.
triangle.KEYS = { "theta_a", "theta_b", "theta_c", "a", "b", "c" }
triangle.IS_KEY = { theta_a = true, theta_b = true, theta_c = true, a = true, b = true, c = true }

---@class kiku.Triangle
---@field a number
---@field b number
---@field c number
---@field theta_a number
---@field theta_b number
---@field theta_c number
local Triangle = class.new("kiku.Triangle", function(self)
  local sides = {}
  for i, side in ipairs({ "a", "b", "c" }) do
    sides[i] = ("%s = %s at %s"):format(
      side,
      text.number(self[side], 6),
      text.number(self["theta_" .. side], 6)
    )
  end
  return "triangle: " .. table.concat(sides, ", ")
end)

---Draws the three vectors.
---@return string
function Triangle:svg()
  check.instance(self, Triangle)
  local origin = { 0, 0 }
  local corner = { self.a * math.cos(self.theta_a), self.a * math.sin(self.theta_a) }
  local tip = { self.c * math.cos(self.theta_c), self.c * math.sin(self.theta_c) }
  local canvas = svg.canvas({ origin, corner, tip }, { size = 320, margin = 48 })
  local outwards = corner[1] * tip[2] > corner[2] * tip[1] and 1 or -1
  for i, side in ipairs({ { "a", origin, corner, 1 }, { "b", corner, tip, 1 }, { "c", origin, tip, -1 } }) do
    local name, from, to, shift = side[1], side[2], side[3], 14 * side[4] * outwards
    local angle = self["theta_" .. name]
    canvas:arrow(from, to, { stroke = svg.colour(i), ["stroke-width"] = 2 })
    canvas:text({ (from[1] + to[1]) / 2, (from[2] + to[2]) / 2 }, name, {
      dx = shift * math.sin(angle),
      dy = shift * math.cos(angle) + 4,
      fill = svg.colour(i),
      ["text-anchor"] = "middle",
    })
  end
  canvas:note(tostring(self))
  return canvas:render("Vector triangle")
end

---@param options? { tolerance?: number }
---@return number
function triangle.tolerance(options)
  local tolerance = check.options(options, { tolerance = "number" }).tolerance
  return check.positive(tolerance or 1e-9, "the option 'tolerance'")
end

---Lists every vector triangle a + b = c that has the given sizes and angles, four or more of the six.
---@param values { a?: number, b?: number, c?: number, theta_a?: number, theta_b?: number, theta_c?: number }
---@param options? { tolerance?: number }
---@return kiku.Triangle[]? solutions
---@return string? message
---@return kiku.Detail? detail
function triangle.solve(values, options)
  check.keys(values, triangle.IS_KEY, "value")
  local solutions, message, detail = core.triangle(values, triangle.tolerance(options))
  if not solutions then return nil, message, detail end
  for _, solution in ipairs(solutions) do
    setmetatable(solution, Triangle)
  end
  return solutions
end

return triangle
