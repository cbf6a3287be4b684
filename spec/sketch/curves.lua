-- Sketches with curves whose answers are known, and their equations written apart from the engine.
local figures = require("spec.sketch.figures")
local text = require("kiku.base.text")

local curves = {}

local atan2 = math.atan2 or math.atan
local unpack = table.unpack or unpack
local distance = figures.distance

local function equations_of(sketch)
  local at, lines, circles, arcs = sketch.points, sketch.lines or {}, sketch.circles or {}, sketch.arcs or {}
  local function centre(k) return at[(circles[k] or arcs[k]).centre] end
  local function radius(k) return circles[k] and circles[k].radius or distance(centre(k), at[arcs[k].from]) end
  local function bearing(a, b) return atan2(b[2] - a[2], b[1] - a[1]) end
  local function left(p, a, b) return 2 * figures.area(at[a], at[b], p) / distance(at[a], at[b]) end
  local function heading(u, p)
    return lines[u] and bearing(at[lines[u].from], at[lines[u].to]) or bearing(centre(u), at[p]) + math.pi / 2
  end
  local E = {}
  function E.dx(a, b, value) return at[b][1] - at[a][1] - value end
  function E.dy(a, b, value) return at[b][2] - at[a][2] - value end
  function E.coincident(a, b) return E.dx(a, b, 0), E.dy(a, b, 0) end
  function E.midpoint(m, p, q) return E.dx(p, m, 0) - E.dx(m, q, 0), E.dy(p, m, 0) - E.dy(m, q, 0) end
  function E.symmetric(p, q, a, b)
    local turn, reach = 2 * bearing(at[a], at[b]) - bearing(at[a], at[p]), distance(at[a], at[p])
    return E.dx(a, q, reach * math.cos(turn)), E.dy(a, q, reach * math.sin(turn))
  end
  function E.radius(k, value) return radius(k) - value end
  function E.diameter(k, value) return 2 * radius(k) - value end
  function E.equal_radius(j, k) return radius(j) - radius(k) end
  function E.on_circle(p, k)
    return lines[k] and left(at[p], lines[k].from, lines[k].to) or distance(at[p], centre(k)) - radius(k)
  end
  function E.sweep(k, value) return math.sin((heading(k, arcs[k].to) - heading(k, arcs[k].from) - value) / 2) end
  function E.tangent(a, b, k) return math.abs(left(centre(k), a, b)) - radius(k) end
  function E.tangent_circles(j, k, side)
    return distance(centre(j), centre(k)) - math.abs(radius(j) + (side == "inside" and -1 or 1) * radius(k))
  end
  function E.angle_at(p, u, v, value) return math.sin((heading(v, p) - heading(u, p) - value) / 2) end
  for word, error_of in pairs({ smooth = math.sin, normal = math.cos }) do
    local function meet(p, u, q, v) return error_of(heading(u, p) - heading(v, q)) end
    E[word] = function(p, u, q, v) return meet(p, u, q, v), E.coincident(p, q) end
    E[word .. "_on"] = function(p, u, v) return meet(p, u, p, v), E.on_circle(p, v) end
    E[word .. "_at"] = function(p, u, v) return meet(p, u, p, v) end
  end
  return E
end

-- One number for each equation, those of the arcs first.
function curves.errors(sketch)
  local E, errors = equations_of(sketch), {}
  for i, name in ipairs(text.sorted_keys(sketch.arcs or {})) do
    errors[i] = E.on_circle(sketch.arcs[name].to, name)
  end
  for _, c in ipairs(sketch.constraints) do
    for _, error in ipairs(E[c[1]] and { E[c[1]](unpack(c, 2)) } or { figures.errors(c, sketch.points) }) do
      errors[#errors + 1] = error
    end
  end
  return errors
end

function curves.worst_error(sketch)
  local worst = 0
  for _, error in ipairs(curves.errors(sketch)) do
    worst = math.max(worst, math.abs(error))
  end
  return worst
end

-- Unknowns less the rank of a Jacobian by central differences, and equations less that rank.
function curves.freedom(sketch)
  local columns, h = {}, 1e-5
  local function vary(holder, key)
    local x = holder[key]
    holder[key] = x + h
    local column = curves.errors(sketch)
    holder[key] = x - h
    for i, below in ipairs(curves.errors(sketch)) do
      column[i] = (column[i] - below) / (2 * h)
    end
    holder[key], columns[#columns + 1] = x, column
  end
  for _, label in ipairs(text.sorted_keys(sketch.points)) do
    vary(sketch.points[label], 1)
    vary(sketch.points[label], 2)
  end
  for _, name in ipairs(text.sorted_keys(sketch.circles or {})) do
    vary(sketch.circles[name], "radius")
  end
  local rank = figures.rank(columns)
  return #columns - rank, #columns[1] - rank
end

-- A fixed polygon with rounded corners, every curve with ends of its own, and a hole in each corner.
-- The joins are smooth or, `by_tangents`, coincidences and tangencies. It is just rigid.
function curves.rounded(count, random, by_tangents)
  local sketch = { points = {}, lines = {}, arcs = {}, circles = {}, constraints = {} }
  local points, corners, radius = sketch.points, {}, 1 + random()
  local function add(...) table.insert(sketch.constraints, { ... }) end
  for i = 1, count do
    local angle = 2 * math.pi * (i + 0.1 * random()) / count
    corners[i] = { 2 * count * math.cos(angle), 2 * count * math.sin(angle) }
  end
  for i = 1, count do
    local j = i % count + 1
    local from, to = corners[i], corners[j]
    local scale = radius / distance(from, to)
    local x, y = scale * (to[2] - from[2]), scale * (from[1] - to[1])
    points["m" .. i], points["h" .. i] = { from[1], from[2] }, { from[1], from[2] }
    points["a" .. i], points["q" .. i] = { from[1] + x, from[2] + y }, { from[1] + x, from[2] + y }
    points["b" .. i], points["p" .. j] = { to[1] + x, to[2] + y }, { to[1] + x, to[2] + y }
    sketch.lines["l" .. i] = { from = "a" .. i, to = "b" .. i }
    sketch.arcs["k" .. i] = { centre = "m" .. i, from = "p" .. i, to = "q" .. i }
    sketch.circles["c" .. i] = { centre = "h" .. i, radius = radius / 2 }
    for _, join in ipairs({ { "a" .. i, "q" .. i, "k" .. i }, { "b" .. i, "p" .. j, "k" .. j } }) do
      if by_tangents then
        add("coincident", join[1], join[2])
        add("tangent", "a" .. i, "b" .. i, join[3])
      else
        add("smooth", join[1], "l" .. i, join[2], join[3])
      end
    end
    add("coincident", "h" .. i, "m" .. i)
    if i > 1 then
      add("equal_radius", "k" .. i - 1, "k" .. i)
      add("equal_radius", "c" .. i - 1, "c" .. i)
      add("dx", "m" .. i - 1, "m" .. i, from[1] - corners[i - 1][1])
      add("dy", "m" .. i - 1, "m" .. i, from[2] - corners[i - 1][2])
    end
  end
  add("diameter", "c1", radius)
  add("radius", "k1", radius)
  add("fixed", "m1", { corners[1][1], corners[1][2] })
  return sketch
end

-- A copy with some fields replaced.
function curves.with(sketch, fields)
  for key, value in pairs(sketch) do
    fields[key] = fields[key] or value
  end
  return fields
end

return curves
