-- Frameworks with known behaviour. Each function returns edges and points.
local kiku = require("kiku")

local frames = {}

function frames.place(edges, points) return kiku.graph(edges):at(points) end

function frames.distance(p, q)
  local sum = 0
  for k = 1, #p do
    sum = sum + (p[k] - q[k]) ^ 2
  end
  return math.sqrt(sum)
end

-- Jessen's icosahedron: its edges are the pairs at a distance of 4 or the root of 6, the long ones last.
function frames.jessen()
  local points, edges = {}, {}
  for _, p in ipairs({ { 2, 1, 0 }, { 2, -1, 0 }, { -2, 1, 0 }, { -2, -1, 0 } }) do
    for turn = 0, 2 do
      points[#points + 1] = { p[turn + 1], p[(turn + 1) % 3 + 1], p[(turn + 2) % 3 + 1] }
    end
  end
  for _, length in ipairs({ math.sqrt(6), 4 }) do
    for a = 1, 12 do
      for b = 1, a - 1 do
        if math.abs(frames.distance(points[a], points[b]) - length) < 1e-9 then
          edges[#edges + 1] = { b, a }
        end
      end
    end
  end
  return edges, points
end

-- An octahedron whose opposite corners are swapped by a half turn: Bricard showed that it flexes.
function frames.bricard(random)
  local points, edges = {}, {}
  for v = 1, 3 do
    local x, y, z = 4 * random() - 2, 4 * random() - 2, 4 * random() - 2
    points[v], points[v + 3] = { x, y, z }, { -x, -y, z }
  end
  for a = 1, 6 do
    for b = 1, a - 1 do
      if a - b ~= 3 then edges[#edges + 1] = { b, a } end
    end
  end
  return edges, points
end

-- Example 5.3.1 of Connelly and Whiteley (1996): second-order rigid, yet not prestress stable.
function frames.without_prestress()
  local edges = {}
  for a, b in ("12 13 14 16 17 23 25 27 34 35 45 46 56 57 67"):gmatch("(%d)(%d)") do
    edges[#edges + 1] = { tonumber(a), tonumber(b) }
  end
  return edges, { { 0, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, 0, 0 }, { 1, 1, 0 }, { 0, 1, 0 }, { 1, 0, 0 } }
end

-- Two regular polygons, the upper turned by `twist`. The 3n cables come first, then the n struts.
function frames.prism(n, twist)
  local points, edges = {}, {}
  for v = 1, n do
    local angle, after = 2 * math.pi * v / n, v % n + 1
    points[v] = { math.cos(angle), math.sin(angle), 0 }
    points[n + v] = { math.cos(angle + twist), math.sin(angle + twist), 1.5 }
    edges[v], edges[n + v] = { v, after }, { n + v, n + after }
    edges[2 * n + v], edges[3 * n + v] = { after, n + v }, { v, n + v }
  end
  return edges, points
end

function frames.range(first, last)
  local numbers = {}
  for i = first, last do
    numbers[#numbers + 1] = i
  end
  return numbers
end

-- The same points after x -> change(x).
function frames.changed(points, change)
  local result = {}
  for label, point in pairs(points) do
    result[label] = {}
    for k, x in ipairs(point) do
      result[label][k] = change(x)
    end
  end
  return result
end

return frames
