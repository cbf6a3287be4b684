-- The special-position condition of a sketch: where its constraints stop fixing it to first order.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local copy = require("kiku.sketch.copy")
local core = require("kiku.core").sketch
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

-- A solution at a double root is found to about 1e-7, and a block's margin to about as much.
local VANISHING = 1e-6

---@class kiku.SketchFactor
---@field kind "collinear"|"parallel"|"perpendicular"|"level"|"upright"|"general"
---@field formula string
---@field meaning string What holds where it is zero.
---@field step integer Of the plan.
---@field points (string|integer)[] Those that the step places.
---@field constraints integer[]

---@class kiku.SketchCondition
---@field factors kiku.SketchFactor[]
---@field private _handle userdata A copy of the sketch.
local Condition = class.with_handle("kiku.SketchCondition", function(self)
  local formulas = {}
  for i, factor in ipairs(self.factors) do
    formulas[i] = factor.formula
  end
  return #formulas > 0 and text.printable(table.concat(formulas, " ")) or "1"
end)

---@class kiku.SketchPosition
---@field special boolean
---@field margin number The least of the readings', or 1.
---@field readings { factor: kiku.SketchFactor, margin: number, vanishes: boolean }[]
---@field nearest? { factor: kiku.SketchFactor, margin: number, vanishes: boolean }
local Position = class.new("kiku.SketchPosition", function(self)
  if not self.nearest then return "no position is special" end
  local meaning = text.printable(self.nearest.factor.meaning)
  if self.special then return "special: " .. meaning end
  return ("a margin of %s from where %s"):format(text.number(self.margin, 3), meaning)
end)

---The point of contact of tangency i is called @i.
---@param segment (string|integer|{ contact: integer })[]
---@return string?, string?
local function ends_of(segment)
  local names = {}
  for i, point in ipairs(segment) do
    names[i] = type(point) == "table" and ("@%d"):format(point.contact) or text.label(point)
  end
  return names[1], names[2]
end

---@param found { kind: string, points: any[], segments: any[][] }
---@return string kind, string formula, string meaning
local function describe(found)
  if found.kind == "block" then
    local points = words.list(found.points, nil, " ")
    local subject = #found.points > 0 and words.list(found.points) or "the directions"
    return "general", ("det(%s)"):format(points), ("%s can move, to first order"):format(subject)
  end
  local a, b = ends_of(found.segments[1])
  local c, d = ends_of(found.segments[2])
  if not (a and c) then
    a, b = a or c, b or d
    if found.kind == "cross" then
      return "level", ("dy(%s %s)"):format(a, b), ("%s-%s is horizontal"):format(a, b)
    end
    return "upright", ("dx(%s %s)"):format(a, b), ("%s-%s is vertical"):format(a, b)
  elseif found.kind == "dot" then
    local meaning = ("%s-%s is perpendicular to %s-%s"):format(a, b, c, d)
    return "perpendicular", ("(%s %s)·(%s %s)"):format(a, b, c, d), meaning
  end
  local three = text.sorted_keys({ [a] = true, [b] = true, [c] = true, [d] = true })
  if #three == 3 then
    local meaning = ("%s, %s and %s are in line"):format(three[1], three[2], three[3])
    return "collinear", "[" .. table.concat(three, " ") .. "]", meaning
  end
  local meaning = ("%s-%s is parallel to %s-%s"):format(a, b, c, d)
  return "parallel", ("(%s %s)×(%s %s)"):format(a, b, c, d), meaning
end

---How far each factor is from zero at some points: by default, at the sketch's solution.
---@param points? kiku.SketchPoints
---@param radii? table<string|integer, number>
---@return kiku.SketchPosition?, string?, kiku.Detail?
function Condition:at(points, radii)
  check.instance(self, Condition)
  local pose, message, detail = { points = points, radii = radii }, nil, nil
  if radii ~= nil then check.type(radii, "table", "the radii") end
  if points == nil then
    pose, message, detail = words.unless_unsolved(self, {}, core.solution(self))
  else
    check.type(points, "table", "the points")
  end
  if not pose then return nil, message, detail end
  local placed, margins
  placed, message, detail = copy.variant(self, pose)
  if not placed then return nil, message, detail end
  margins, message, detail = core.margins(self, placed)
  if not margins then return nil, message, detail end
  local position = { readings = {}, margin = 1 }
  for i, factor in ipairs(self.factors) do
    local reading = { factor = factor, margin = margins[i], vanishes = margins[i] < VANISHING }
    position.readings[i] = reading
    if not position.nearest or reading.margin < position.margin then
      position.nearest, position.margin = reading, reading.margin
    end
  end
  position.special = position.margin < VANISHING
  return setmetatable(position, Position)
end

---The factors as a table, header first.
---@return (string|integer)[][]
function Condition:rows()
  local rows = { { "factor", "step", "zero where" } }
  for i, factor in ipairs(check.instance(self, Condition).factors) do
    rows[i + 1] = { factor.formula, factor.step, factor.meaning }
  end
  return rows
end

---The readings as a table, header first.
---@return (string|number)[][]
function Position:rows()
  local rows = { { "factor", "margin", "zero where" } }
  for i, reading in ipairs(check.instance(self, Position).readings) do
    rows[i + 1] = { reading.factor.formula, reading.margin, reading.factor.meaning }
  end
  return rows
end

---@param sketch kiku.Sketch
---@return kiku.SketchCondition?, string?, kiku.Detail?
return function(sketch)
  local self, message, detail = class.wrap(Condition, copy.variant(sketch))
  if not self then return nil, message, detail end
  self.factors, message, detail = core.factors(self)
  if not self.factors then return nil, message, detail end
  for _, factor in ipairs(self.factors) do
    factor.kind, factor.formula, factor.meaning = describe(factor)
    factor.segments = nil
  end
  return self
end
