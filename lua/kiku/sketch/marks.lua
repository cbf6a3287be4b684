-- The lines and texts that show a sketch, in its own coordinates, for any output format.
local words = require("kiku.sketch.words")

---@class kiku.sketch.Mark
---@field role "edge"|"dimension"|"symbol"
---@field constraint integer
---@field line? number[][]
---@field text? string Centred at `at`, and turned by `angle`.
---@field at? number[]
---@field angle? number

---@param p number[]
---@param v number[]
---@param s number
---@return number[]
local function step(p, v, s) return { p[1] + s * v[1], p[2] + s * v[2] } end

---@param a number[]
---@param b number[]
---@return number[] direction, number length
local function span(a, b)
  local x, y = b[1] - a[1], b[2] - a[2]
  local length = math.sqrt(x * x + y * y)
  return length > 0 and { x / length, y / length } or { 1, 0 }, length
end

---@param v number[]
---@return number[]
local function left(v) return { -v[2], v[1] } end

---@param v number[]
---@param a number[]
---@param b number[]
---@return number # How far b lies from a along v.
local function along(v, a, b) return v[1] * (b[1] - a[1]) + v[2] * (b[2] - a[2]) end

---@param v number[] A unit vector.
---@return number
local function heading(v)
  local angle = math.acos(math.max(-1, math.min(1, v[1])))
  return v[2] < 0 and -angle or angle
end

---@class kiku.sketch.Pen
---@field points kiku.SketchPoints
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
  if self:visit(a, b, "edge") == 0 then self:line("edge", { self.points[a], self.points[b] }) end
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

---The end that two segments share, and their directions from it.
---@param c kiku.SketchConstraint
---@return number[]? vertex, number[]? first, number[]? second, boolean? reversed
function Pen:corner(c)
  for i = 2, 3 do
    for j = 4, 5 do
      if c[i] == c[j] then
        local vertex = self.points[c[i]]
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

---@type table<string, fun(pen: kiku.sketch.Pen, c: kiku.SketchConstraint)>
local draw = {}

function draw.distance(pen, c)
  local from, to = pen.points[c[2]], pen.points[c[3]]
  local normal, offset = pen:outward(from, to), (18 + 22 * pen:visit(c[2], c[3], "distance")) * pen.pixel
  pen:edge(c[2], c[3])
  for _, point in ipairs({ from, to }) do
    pen:line("dimension", { step(point, normal, 7 * pen.pixel), step(point, normal, offset + 4 * pen.pixel) })
  end
  pen:measure(step(from, normal, offset), step(to, normal, offset), words.value(c))
end

function draw.angle(pen, c)
  local vertex, first, second, reversed = pen:corner(c)
  if not vertex then return pen:pair(c, words.value(c) .. " #") end
  local start, arc = heading(first), {}
  local sweep = (heading(second) - start + math.pi) % (2 * math.pi) - math.pi
  local function at(fraction, radius)
    local angle = start + fraction * sweep
    return step(vertex, { math.cos(angle), math.sin(angle) }, radius * pen.pixel)
  end
  for i = 0, 12 do
    arc[i + 1] = at(i / 12, 26)
  end
  local stated = (c[6] + (reversed and 0 or math.pi)) % (2 * math.pi) - math.pi
  pen:line("dimension", arc)
  pen:text("dimension", words.degrees(math.abs(stated)), at(0.5, 48))
end

function draw.perpendicular(pen, c)
  local vertex, first, second = pen:corner(c)
  if not vertex then return pen:pair(c, "⊥") end
  local size = 12 * pen.pixel
  local on_first = step(vertex, first, size)
  pen:line("symbol", { on_first, step(on_first, second, size), step(vertex, second, size) })
end

function draw.parallel(pen, c) pen:pair(c, "//") end
function draw.equal(pen, c) pen:pair(c, "=") end
function draw.horizontal(pen, c) pen:tag(c[2], c[3], "H") end
function draw.vertical(pen, c) pen:tag(c[2], c[3], "V") end

function draw.offset(pen, c)
  local point = pen.points[c[2]]
  pen:measure(pen:foot(point, c[3], c[4]), point, words.value({ "offset", math.abs(c[5]) }))
end

function draw.gap(pen, c)
  local direction, length = span(pen.points[c[4]], pen.points[c[5]])
  local point = step(pen.points[c[4]], direction, length / 3)
  pen:edge(c[4], c[5])
  pen:measure(pen:foot(point, c[2], c[3]), point, words.value({ "gap", math.abs(c[6]) }))
end

function draw.on_line(pen, c)
  local point, normal = pen.points[c[2]], left((span(pen.points[c[3]], pen.points[c[4]])))
  pen:foot(point, c[3], c[4])
  pen:line("symbol", { step(point, normal, -9 * pen.pixel), step(point, normal, 9 * pen.pixel) })
end

function draw.fixed(pen, c)
  local point = pen.points[c[2]]
  pen:line(
    "symbol",
    { point, step(point, { -9, -15 }, pen.pixel), step(point, { 9, -15 }, pen.pixel), point }
  )
end

---@param points kiku.SketchPoints
---@param constraints kiku.SketchConstraint[]
---@param pixel number
---@param centre number[]
---@return kiku.sketch.Mark[]
return function(points, constraints, pixel, centre)
  local pen = setmetatable({ points = points, pixel = pixel, centre = centre, marks = {}, visits = {} }, Pen)
  for number, constraint in ipairs(constraints) do
    pen.number = number
    draw[constraint[1]](pen, constraint)
  end
  return pen.marks
end
