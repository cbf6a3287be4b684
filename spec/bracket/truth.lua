-- Graphs to try, and their rigidity determinants modulo a prime, found without the bracket engine.
local kiku = require("kiku")

local truth = {}

local PRIME = 67108859 -- products stay exact in floats

local function inverse(x)
  local result, exponent = 1, PRIME - 2
  while exponent > 0 do
    if exponent % 2 == 1 then result = result * x % PRIME end
    x, exponent = x * x % PRIME, math.floor(exponent / 2)
  end
  return result
end

local function determinant(rows)
  local result = 1
  for k = 1, #rows do
    local pivot = k
    while rows[pivot] and rows[pivot][k] % PRIME == 0 do
      pivot = pivot + 1
    end
    if not rows[pivot] then return 0 end
    rows[k], rows[pivot] = rows[pivot], rows[k]
    result = result * (pivot == k and rows[k][k] or -rows[k][k]) % PRIME
    local scale = inverse(rows[k][k] % PRIME)
    for i = k + 1, #rows do
      local times = rows[i][k] * scale % PRIME
      for j = k, times ~= 0 and #rows or 0 do
        rows[i][j] = (rows[i][j] - times * rows[k][j]) % PRIME
      end
    end
  end
  return result
end

-- An integer, or its digits.
function truth.residue(value)
  if type(value) == "number" and math.abs(value) < 2 ^ 52 then return value % PRIME end
  local sign, digits = (type(value) == "number" and ("%d"):format(value) or value):match("^(%-?)(%d+)$")
  local residue = 0
  for digit in digits:gmatch(".") do
    residue = (10 * residue + tonumber(digit)) % PRIME
  end
  return sign == "-" and -residue % PRIME or residue
end

function truth.same_up_to_sign(a, b) return a == b or a + b == PRIME end

-- Vertex k of the first `dim` is tied along the axes from k on, and what the ties put into the
-- determinant is divided out. Vertices are 1 .. #points. Nil where the ties are degenerate.
function truth.joints(edges, points, dim)
  local columns, rows, ties = {}, {}, 1
  for vertex = 1, #points do
    for axis = 1, math.min(dim, vertex - 1) do
      columns[#columns + 1] = { vertex, axis }
    end
  end
  for i, edge in ipairs(edges) do
    rows[i] = {}
    for j, column in ipairs(columns) do
      local vertex, axis = column[1], column[2]
      local other = vertex == edge[1] and edge[2] or vertex == edge[2] and edge[1] or vertex
      rows[i][j] = points[vertex][axis] - points[other][axis]
    end
  end
  for size = 1, dim - 1 do
    local minor = {}
    for i = 1, size do
      minor[i] = {}
      for axis = 1, size do
        minor[i][axis] = points[i + 1][axis] - points[1][axis]
      end
    end
    ties = ties * determinant(minor) % PRIME
  end
  return ties ~= 0 and determinant(rows) * inverse(ties) % PRIME or nil
end

-- Bodies are 1 .. count, and the first is tied down.
function truth.bodies(bars, ends, count, dim)
  local rows = {}
  for number, bar in ipairs(bars) do
    local a, b, row = ends[number][1], ends[number][2], {}
    for body = 2, count do
      local sign = body == bar[1] and 1 or body == bar[2] and -1 or 0
      for i = 1, dim do
        for j = i + 1, dim + 1 do
          row[#row + 1] = sign * (a[i] * (b[j] or 1) - (a[j] or 1) * b[i])
        end
      end
    end
    rows[number] = row
  end
  return determinant(rows)
end

function truth.points(random, count, dim, range)
  local points = {}
  for i = 1, count do
    points[i] = {}
    for axis = 1, dim do
      points[i][axis] = random(-range, range)
    end
  end
  return points
end

function truth.bar_ends(random, count, dim, range)
  local ends = {}
  for i = 1, count do
    ends[i] = truth.points(random, 2, dim, range)
  end
  return ends
end

-- An isostatic graph by Henneberg's steps; the share `splits` of them split an edge.
function truth.henneberg(random, count, dim, splits)
  local edges = {}
  for vertex = 2, count do
    local ends, chosen, wanted = {}, {}, math.min(dim, vertex - 1)
    if vertex > dim + 1 and random() < splits then
      ends, wanted = table.remove(edges, random(#edges)), dim + 1
      chosen[ends[1]], chosen[ends[2]] = true, true
    end
    while #ends < wanted do
      local other = random(vertex - 1)
      if not chosen[other] then
        ends[#ends + 1], chosen[other] = other, true
      end
    end
    for _, other in ipairs(ends) do
      edges[#edges + 1] = { other, vertex }
    end
  end
  for i = #edges, 2, -1 do
    local j = random(i)
    edges[i], edges[j] = edges[j], edges[i]
  end
  return edges
end

-- An isostatic graph that starts from rigid blocks on random vertices, and is then filled up.
function truth.blocks(random, count, dim, block_count)
  local edges, joined = {}, {}
  local function offer(a, b)
    if a == b or joined[a * count + b] then return end
    joined[a * count + b], joined[b * count + a], edges[#edges + 1] = true, true, { a, b }
    if kiku.graph(edges):rank(dim) < #edges then edges[#edges] = nil end
  end
  for _ = 1, block_count do
    local start = random(count)
    for _, edge in ipairs(truth.henneberg(random, dim + random(3), dim, 1)) do
      offer((start + edge[1]) % count + 1, (start + edge[2]) % count + 1)
    end
  end
  while #edges < dim * count - dim * (dim + 1) / 2 do
    offer(random(count), random(count))
  end
  return edges
end

-- One spanning tree for each freedom of a body, which by Tay's theorem is isostatic.
function truth.trees(random, count, dim)
  local bars = {}
  for _ = 1, dim * (dim + 1) / 2 do
    local order = {}
    for body = 1, count do
      table.insert(order, random(body), body)
    end
    for i = 2, count do
      bars[#bars + 1] = { order[i], order[random(i - 1)] }
    end
  end
  return bars
end

-- "ab bc" as edges; a label is a letter with its digits and primes.
function truth.edges(words)
  local edges = {}
  for a, b in words:gmatch("(%a[%d']*)(%a[%d']*)") do
    edges[#edges + 1] = { a, b }
  end
  return edges
end

function truth.degrees(condition)
  local degrees = {}
  for i, factor in ipairs(condition.factors) do
    degrees[i] = factor:degree()
  end
  table.sort(degrees)
  return degrees
end

return truth
