-- How each kind of curve and constraint is drawn.
local Pen = require("kiku.sketch.pen")
local plane = require("kiku.sketch.plane")
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

local along, heading, left, span, step = plane.along, plane.heading, plane.left, plane.span, plane.step

---@param first number[]
---@param second number[]
---@return number # From -π to π.
local function turn_between(first, second)
  return (heading(second) - heading(first) + math.pi) % (2 * math.pi) - math.pi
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
  local stated = (c[6] + (reversed and 0 or math.pi)) % (2 * math.pi) - math.pi
  pen:angle(vertex, first, turn_between(first, second), words.degrees(math.abs(stated)))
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

---The dimension line runs past the outer of the two points.
---@param axis number[]
---@return fun(pen: kiku.sketch.Pen, c: kiku.SketchConstraint)
local function along_axis(axis)
  return function(pen, c)
    local from, to, normal = pen.points[c[2]], pen.points[c[3]], left(axis)
    if c[4] == 0 then return pen:note(c[3], c[1] .. " 0") end
    if along(normal, pen.centre, from) + along(normal, pen.centre, to) < 0 then
      normal = step({ 0, 0 }, normal, -1)
    end
    local outer = along(normal, from, to) > 0 and to or from
    local offset, ends = (18 + 22 * pen:visit(outer, outer, c[1])) * pen.pixel, {}
    for i, point in ipairs({ from, to }) do
      ends[i] = step(point, normal, along(normal, point, outer) + offset)
      pen:line("dimension", { step(point, normal, 7 * pen.pixel), step(ends[i], normal, 4 * pen.pixel) })
    end
    pen:measure(ends[1], ends[2], words.value({ c[1], math.abs(c[4]) }))
  end
end
draw.dx, draw.dy = along_axis({ 1, 0 }), along_axis({ 0, 1 })

function draw.coincident(pen, c) pen:ring(pen.points[c[2]]) end
draw.on_circle = draw.coincident

function draw.symmetric(pen, c)
  local from, to = pen.points[c[2]], pen.points[c[3]]
  pen:foot(from, c[4], c[5])
  pen:note(c[2], ("><%d"):format(pen.number))
  if from ~= to then pen:note(c[3], ("><%d"):format(pen.number)) end
end

function draw.midpoint(pen, c)
  pen:edge(c[3], c[4])
  pen:note(c[2], "mid")
end

function draw.radius(pen, c)
  local round, fraction = pen:rim(c[2])
  local direction = span(round.centre, plane.on_round(round, fraction))
  local value, inner = "R" .. words.value(c), 0
  if c[1] == "diameter" then
    value, inner = "Ø" .. words.value(c), -round.radius
  end
  local outside = round.radius + 12 * pen.pixel
  pen:line("dimension", { step(round.centre, direction, inner), step(round.centre, direction, outside) })
  pen:text(
    "dimension",
    value,
    step(round.centre, direction, outside + (6 + 3 * #value) * pen.pixel),
    direction
  )
end
draw.diameter = draw.radius

function draw.equal_radius(pen, c)
  for i = 2, 3 do
    local round, fraction = pen:rim(c[i])
    pen:text("symbol", ("=%d"):format(pen.number), plane.on_round(round, fraction, 12 * pen.pixel))
  end
end

function draw.sweep(pen, c)
  local arc, round = pen.figure.arcs[c[2]], plane.round(pen.figure, c[2])
  pen:line("dimension", { pen.points[arc.from], round.centre, pen.points[arc.to] })
  pen:angle(round.centre, span(round.centre, pen.points[arc.from]), round.sweep, words.value(c))
end

---A short stroke along the common tangent, on either side of it.
---@param pen kiku.sketch.Pen
---@param point number[]
---@param direction number[]
local function touch(pen, point, direction)
  for side = -4, 4, 8 do
    local beside = step(point, left(direction), side * pen.pixel)
    pen:line("symbol", { step(beside, direction, -7 * pen.pixel), step(beside, direction, 7 * pen.pixel) })
  end
end

function draw.tangent(pen, c)
  local foot = pen:foot(plane.round(pen.figure, c[4]).centre, c[2], c[3])
  touch(pen, foot, (span(pen.points[c[2]], pen.points[c[3]])))
end

function draw.tangent_circles(pen, c)
  local first, second = plane.round(pen.figure, c[2]), plane.round(pen.figure, c[3])
  local direction = span(first.centre, second.centre)
  local is_inner = c[4] == "inside" and first.radius < second.radius
  touch(pen, step(first.centre, direction, is_inner and -first.radius or first.radius), left(direction))
end

---@param pen kiku.sketch.Pen
---@param name string|integer
---@param point number[]
---@return number[]
local function heading_at(pen, name, point)
  local line = pen.figure.lines[name]
  if line then return (span(pen.points[line.from], pen.points[line.to])) end
  return left((span(plane.round(pen.figure, name).centre, point)))
end

function draw.smooth(pen, c) touch(pen, pen.points[c[2]], heading_at(pen, c[3], pen.points[c[2]])) end
draw.smooth_on, draw.smooth_at = draw.smooth, draw.smooth

function draw.normal(pen, c) pen:note(c[2], "⊥") end
draw.normal_on, draw.normal_at = draw.normal, draw.normal

function draw.angle_at(pen, c)
  local point = pen.points[c[2]]
  local first = heading_at(pen, c[3], point)
  pen:angle(point, first, turn_between(first, heading_at(pen, c[4], point)), words.value(c))
end

---@param figure kiku.SketchDescription
---@param pixel number
---@param centre number[]
---@return kiku.sketch.Mark[]
return function(figure, pixel, centre)
  local points, marks = figure.points, {}
  local pen = { figure = figure, points = points, pixel = pixel, centre = centre, marks = marks, visits = {} }
  setmetatable(pen, Pen)
  for _, name in ipairs(text.sorted_keys(figure.lines)) do
    pen:line("edge", { points[figure.lines[name].from], points[figure.lines[name].to] })
  end
  for _, curves in ipairs({ figure.circles, figure.arcs }) do
    for _, name in ipairs(text.sorted_keys(curves)) do
      marks[#marks + 1] = { role = "edge", round = plane.round(figure, name), curve = name }
    end
  end
  pen.is_bare = #marks == 0
  for number, constraint in ipairs(figure.constraints) do
    pen.number = number
    draw[constraint[1]](pen, constraint)
  end
  return marks
end
