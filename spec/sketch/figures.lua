-- Figures with known answers, and an account of the constraints that shares no code with the engine.
local figures = {}

local atan2 = math.atan2 or math.atan
local unpack = table.unpack or unpack

local function minus(a, b) return { a[1] - b[1], a[2] - b[2] } end
local function cross(u, v) return u[1] * v[2] - u[2] * v[1] end
local function dot(u, v) return u[1] * v[1] + u[2] * v[2] end
local function turn(a, b, c, d) return atan2(cross(minus(b, a), minus(d, c)), dot(minus(b, a), minus(d, c))) end
local function wrapped(angle, period) return (angle + period / 2) % period - period / 2 end

function figures.distance(a, b) return math.sqrt(dot(minus(a, b), minus(a, b))) end
function figures.area(a, b, c) return cross(minus(b, a), minus(c, a)) / 2 end

local distance = figures.distance
local function offset(p, a, b) return 2 * figures.area(a, b, p) / distance(a, b) end

local ARITY = { distance = 2, horizontal = 2, vertical = 2, offset = 3, on_line = 3, fixed = 1 }
local ERRORS = {
  distance = function(a, b, value) return distance(a, b) - value end,
  angle = function(a, b, c, d, value) return wrapped(turn(a, b, c, d) - value, 2 * math.pi) end,
  parallel = function(a, b, c, d) return wrapped(turn(a, b, c, d), math.pi) end,
  perpendicular = function(a, b, c, d) return wrapped(turn(a, b, c, d) - math.pi / 2, math.pi) end,
  offset = function(p, a, b, value) return offset(p, a, b) - value end,
  gap = function(a, b, c, d, value) return offset(c, a, b) - value, offset(d, a, b) - value end,
  on_line = offset,
  equal = function(a, b, c, d) return distance(a, b) - distance(c, d) end,
  fixed = function(p, at) return p[1] - at[1], p[2] - at[2] end,
  horizontal = function(a, b) return b[2] - a[2] end,
  vertical = function(a, b) return b[1] - a[1] end,
}

local function errors(constraint, points)
  local arguments = { unpack(constraint, 2) }
  for i = 1, ARITY[constraint[1]] or 4 do
    arguments[i] = points[arguments[i]]
  end
  return ERRORS[constraint[1]](unpack(arguments))
end

figures.errors = errors

function figures.worst_error(constraints, points)
  local worst = 0
  for _, constraint in ipairs(constraints) do
    local first, second = errors(constraint, points)
    worst = math.max(worst, math.abs(first), math.abs(second or 0))
  end
  return worst
end

-- By central differences, for constraints of one equation on points 1..n.
function figures.jacobian(constraints, points)
  local rows, h = {}, 1e-5
  for i, constraint in ipairs(constraints) do
    rows[i] = {}
    for column = 1, 2 * #points do
      local point, axis = points[math.ceil(column / 2)], 2 - column % 2
      local x = point[axis]
      point[axis] = x + h
      local above = errors(constraint, points)
      point[axis] = x - h
      rows[i][column] = (above - errors(constraint, points)) / (2 * h)
      point[axis] = x
    end
  end
  return rows
end

-- The rank of the chosen rows (by default all), leaving out one if asked.
function figures.rank(rows, chosen, without)
  local basis = {}
  for k = 1, #(chosen or rows) do
    local i = chosen and chosen[k] or k
    local row = { unpack(rows[i]) }
    for _, unit in ipairs(basis) do
      local along = 0
      for j = 1, #row do
        along = along + row[j] * unit[j]
      end
      for j = 1, #row do
        row[j] = row[j] - along * unit[j]
      end
    end
    local square = 0
    for j = 1, #row do
      square = square + row[j] ^ 2
    end
    for j = 1, #row do
      row[j] = row[j] / math.sqrt(square)
    end
    if square > 1e-13 and i ~= without then basis[#basis + 1] = row end
  end
  return #basis
end

function figures.roughened(points, amount, random)
  local rough, labels = {}, require("kiku.base.text").sorted_keys(points)
  for _, label in ipairs(labels) do
    rough[label] =
      { points[label][1] + amount * (2 * random() - 1), points[label][2] + amount * (2 * random() - 1) }
  end
  return rough
end

-- The list in a new order, and for each new place the old one.
function figures.shuffled(list, random)
  local order, result = {}, {}
  for i = 1, #list do
    local j = random(i)
    order[i] = order[j]
    order[j] = i
  end
  for i, old in ipairs(order) do
    result[i] = list[old]
  end
  return result, order
end

local function two_of(count, random)
  local a = random(count)
  return a, (a + random(count - 1) - 1) % count + 1
end

-- Completes a constraint with the value that it has at the points.
function figures.measured(constraint, points)
  constraint[#constraint + 1] = 0
  constraint[#constraint] = errors(constraint, points)
  return constraint
end

local function is_clear(points, candidate)
  for _, point in ipairs(points) do
    if distance(point, candidate) < 2 then return false end
  end
  return true
end

-- A point in general position on one or two loci, and the constraints that say so.
local function next_point(points, random, with_equal)
  local n, p = #points, #points + 1
  local function line()
    local a, b = two_of(n, random)
    local c, u, kind = random(n), minus(points[b], points[a]), random(3)
    if kind == 1 then return points[a], u, { "on_line", p, a, b } end
    if kind == 2 then return points[c], u, { "parallel", a, b, c, p } end
    return points[c], { -u[2], u[1] }, { "perpendicular", c, p, a, b }
  end
  local choice = random(with_equal and 5 or 4)
  if choice == 1 then return { 10 * random(), 10 * random() }, {} end
  if choice == 5 then
    local a, b = two_of(n, random)
    local c, angle, radius = random(n), 7 * random(), distance(points[a], points[b])
    return { points[c][1] + radius * math.cos(angle), points[c][2] + radius * math.sin(angle) }, {
      { "equal", a, b, c, p },
    }
  end
  local at, u, first = line()
  local t, constraints = 3 * random() - 1, { first }
  if choice > 2 then
    local other, v, second = line()
    t, constraints[2] =
      math.abs(cross(u, v)) > 0.3 * math.sqrt(dot(u, u) * dot(v, v)) and cross(minus(other, at), v) / cross(
        u,
        v
      ) or 0,
      second
  end
  return { at[1] + t * u[1], at[2] + t * u[2] }, constraints
end

-- Points at a generic position of their parallels, right angles and incidences, and those together
-- with random dimensions that are true there.
function figures.structured(count, dimensions, random, with_equal)
  local points, constraints = { { 0, 0 }, { 4 + 4 * random(), 3 * random() } }, {}
  while #points < count do
    local point, own = next_point(points, random, with_equal)
    if is_clear(points, point) and distance(point, points[1]) < 20 then
      points[#points + 1] = point
      for _, constraint in ipairs(own) do
        constraints[#constraints + 1] = constraint
      end
    end
  end
  for _ = 1, dimensions do
    local a, b = two_of(count, random)
    local c, d = two_of(count, random)
    local kind = random(8)
    local constraint = kind <= 5 and { "distance", a, b }
      or kind <= 7 and { "angle", a, b, c, d }
      or { "offset", c, a, b }
    figures.measured(constraint, points)
    if math.abs(constraint[#constraint]) < 1e-9 then constraint[#constraint] = 0 end
    constraints[#constraints + 1] = constraint
  end
  return points, constraints
end

function figures.bars(edges, points)
  local constraints = {}
  for i, edge in ipairs(edges) do
    constraints[i] = { "distance", edge[1], edge[2], distance(points[edge[1]], points[edge[2]]) }
  end
  return constraints
end

-- Equilateral triangles in a row.
function figures.strip(count)
  local points, edges = {}, {}
  for i = 1, count do
    points[i] = { i / 2, i % 2 * math.sqrt(0.75) }
    for j = math.max(1, i - 2), i - 1 do
      edges[#edges + 1] = { j, i }
    end
  end
  return points, figures.bars(edges, points), edges
end

-- A Laman frame on random points, in which each Henneberg step splits an edge with the given chance.
function figures.laman(count, splitting, random)
  local points, edges = {}, { { 1, 2 } }
  for i = 1, count do
    points[i] = { 10 * random(), 10 * random() }
  end
  for p = 3, count do
    local a, b = two_of(p - 1, random)
    if p > 3 and random() < splitting then
      local split = edges[random(#edges)]
      a, b = split[1], split[2]
      repeat
        split[1], split[2] = random(p - 1), p
      until split[1] ~= a and split[1] ~= b
    end
    edges[#edges + 1], edges[#edges + 2] = { a, p }, { b, p }
  end
  return points, figures.bars(edges, points), edges
end

return figures
