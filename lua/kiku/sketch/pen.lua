-- Collects the lines and texts that show a sketch, in its own coordinates, for any output format.
local plane = require("kiku.sketch.plane")

local along, heading, left, span, step = plane.along, plane.heading, plane.left, plane.span, plane.step

---@class kiku.sketch.Mark
---@field role "edge"|"dimension"|"symbol"
---@field constraint? integer
---@field round? kiku.sketch.Round
---@field curve? string|integer The name of the circle or arc.
---@field line? number[][]
---@field text? string Centred at `at`, and turned by `angle`.
---@field at? number[]
---@field angle? number

---@class kiku.sketch.Pen
---@field figure kiku.SketchDescription
---@field points kiku.SketchPoints
---@field is_bare boolean It lists no curves, so the segments of its constraints are its lines.
---@field pixel number The length that one pixel stands for.
---@field centre number[]
---@field marks kiku.sketch.Mark[]
---@field number integer The constraint being drawn.
---@field visits table<any, table<any, table<string, integer>>> What each segment carries already.
local Pen = {}
Pen.__index = Pen

---@param role string
---@param line number[][]
function Pen:line(role, line)
  self.marks[#self.marks + 1] = { role = role, constraint = self.number, line = line }
end

---@param role string
---@param content string
---@param at number[]
---@param direction? number[]
function Pen:text(role, content, at, direction)
  local angle = direction and (heading(direction) + math.pi / 2 - 1e-6) % math.pi - math.pi / 2 + 1e-6 or 0
  self.marks[#self.marks + 1] =
    { role = role, constraint = self.number, text = content, at = at, angle = angle }
end

---Counts the marks of one sort on a segment, so that the next can keep clear of them.
---@param a any
---@param b any
---@param sort string
---@return integer earlier
function Pen:visit(a, b, sort)
  self.visits[a], self.visits[b] = self.visits[a] or {}, self.visits[b] or {}
  local counts = self.visits[a][b] or {}
  self.visits[a][b], self.visits[b][a] = counts, counts
  counts[sort] = (counts[sort] or 0) + 1
  return counts[sort] - 1
end

---@param a any
---@param b any
function Pen:edge(a, b)
  if self.is_bare and self:visit(a, b, "edge") == 0 then
    self:line("edge", { self.points[a], self.points[b] })
  end
end

---The unit normal of a segment that points away from the middle of the figure.
---@param from number[]
---@param to number[]
---@return number[]
function Pen:outward(from, to)
  local normal = left((span(from, to)))
  return along(normal, self.centre, from) < 0 and step({ 0, 0 }, normal, -1) or normal
end

---A line with arrowheads, and a value beside it.
---@param from number[]
---@param to number[]
---@param value string
function Pen:measure(from, to, value)
  local direction, length = span(from, to)
  local head = math.min(7 * self.pixel, length / 3)
  self:line("dimension", { from, to })
  for i, tip in ipairs({ from, to }) do
    local back = step(tip, direction, i == 1 and head or -head)
    self:line(
      "dimension",
      { step(back, left(direction), head / 3), tip, step(back, left(direction), -head / 3) }
    )
  end
  local middle = step(from, direction, length / 2)
  self:text("dimension", value, step(middle, self:outward(from, to), 9 * self.pixel), direction)
end

---A short text on the inner side of a segment.
---@param a any
---@param b any
---@param content string
function Pen:tag(a, b, content)
  local from, to = self.points[a], self.points[b]
  local direction, length = span(from, to)
  local earlier = self:visit(a, b, "tag")
  local shift = math.ceil(earlier / 2) * (earlier % 2 == 0 and -34 or 34) * self.pixel
  local at = step(step(from, direction, length / 2 + shift), self:outward(from, to), -11 * self.pixel)
  self:edge(a, b)
  self:text("symbol", content, at, direction)
end

---Tags two segments alike; the constraint's number tells the pairs apart.
---@param c kiku.SketchConstraint
---@param symbol string
function Pen:pair(c, symbol)
  self:tag(c[2], c[3], ("%s%d"):format(symbol, self.number))
  self:tag(c[4], c[5], ("%s%d"):format(symbol, self.number))
end

---The end at which two segments meet, and their directions from it.
---@param c kiku.SketchConstraint
---@return number[]? vertex, number[]? first, number[]? second, boolean? reversed
function Pen:corner(c)
  for i = 2, 3 do
    for j = 4, 5 do
      local vertex = self.points[c[i]]
      if select(2, span(vertex, self.points[c[j]])) < self.pixel / 100 then
        self:edge(c[2], c[3])
        self:edge(c[4], c[5])
        return vertex, span(vertex, self.points[c[5 - i]]), span(vertex, self.points[c[9 - j]]), j - i ~= 2
      end
    end
  end
end

---The foot of a point on a line, which is extended to reach it.
---@param point number[]
---@param a any
---@param b any
---@return number[]
function Pen:foot(point, a, b)
  local from, to = self.points[a], self.points[b]
  local direction, length = span(from, to)
  local distance = along(direction, from, point)
  local foot = step(from, direction, distance)
  self:edge(a, b)
  if distance < 0 or distance > length then self:line("dimension", { distance < 0 and from or to, foot }) end
  return foot
end

---A small circle about a point.
---@param point number[]
function Pen:ring(point)
  local round = { centre = point, radius = 7 * self.pixel, start = 0, sweep = 2 * math.pi }
  self.marks[#self.marks + 1] = { role = "symbol", constraint = self.number, round = round }
end

---A short text beside a point.
---@param label any
---@param content string
function Pen:note(label, content)
  local shift = 14 + 14 * self:visit(label, label, "note")
  self:text("symbol", content, step(self.points[label], { 0, -1 }, shift * self.pixel))
end

---The fraction of a circle or an arc at which its next mark goes.
---@param name any
---@return kiku.sketch.Round, number
function Pen:rim(name)
  local earlier = self:visit(self.figure, name, "rim")
  return plane.round(self.figure, name), ((self.figure.arcs[name] and 0.5 or 0.125) + 0.3 * earlier) % 1
end

---The arc and the value of an angle at a vertex.
---@param vertex number[]
---@param first number[]
---@param sweep number
---@param value string
function Pen:angle(vertex, first, sweep, value)
  local round = { centre = vertex, radius = 26 * self.pixel, start = heading(first), sweep = sweep }
  self:line("dimension", plane.polyline(round, 48))
  self:text("dimension", value, plane.on_round(round, 0.5, 22 * self.pixel))
end

return Pen
