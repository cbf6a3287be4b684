-- Graphs with known answers, and the definitions to check answers against.
local graphs = {}

function graphs.shuffle(list, random)
  for i = #list, 2, -1 do
    local j = random(i)
    list[i], list[j] = list[j], list[i]
  end
  return list
end

-- The shuffled edges of an isostatic graph on 1..n. A step splits an edge with chance `splits`.
function graphs.henneberg(n, random, dim, splits)
  dim = dim or 2
  local edges = {}
  for v = 2, n do
    local ends, taken = {}, {}
    if v > dim + 1 and random() < (splits or 0.5) then
      local i = random(#edges)
      ends = edges[i]
      edges[i] = edges[#edges]
      edges[#edges] = nil
      taken[ends[1]], taken[ends[2]] = true, true
    end
    local wanted = #ends > 0 and dim + 1 or math.min(dim, v - 1)
    while #ends < wanted do
      local w = random(v - 1)
      if not taken[w] then ends[#ends + 1] = w end
      taken[w] = true
    end
    for _, w in ipairs(ends) do
      edges[#edges + 1] = { w, v }
    end
  end
  return graphs.shuffle(edges, random)
end

function graphs.strip(n)
  local edges = { { 1, 2 } }
  for v = 3, n do
    edges[#edges + 1] = { v - 2, v }
    edges[#edges + 1] = { v - 1, v }
  end
  return edges
end

-- Up to m distinct edges on 1..n.
function graphs.random(n, m, random)
  local edges, seen = {}, {}
  for _ = 1, m do
    local a, b = random(n), random(n)
    local key = math.min(a, b) * n + math.max(a, b)
    if a ~= b and not seen[key] then edges[#edges + 1] = { a, b } end
    seen[key] = true
  end
  return edges
end

function graphs.range(n)
  local list = {}
  for i = 1, n do
    list[i] = i
  end
  return list
end

function graphs.pick(list, numbers)
  local picked = {}
  for i, number in ipairs(numbers) do
    picked[i] = list[number]
  end
  return picked
end

function graphs.set(list)
  local set = {}
  for _, item in ipairs(list) do
    set[item] = true
  end
  return set
end

-- Every subset of 1..n, each ascending.
function graphs.subsets(n)
  local all = { {} }
  for item = 1, n do
    for i = 1, #all do
      local subset = { (table.unpack or unpack)(all[i]) }
      subset[#subset + 1] = item
      all[#all + 1] = subset
    end
  end
  return all
end

-- The numbers of the edges with both ends among the vertices.
function graphs.induced(edges, vertices)
  local inside, numbers = graphs.set(vertices), {}
  for i, edge in ipairs(edges) do
    if inside[edge[1]] and inside[edge[2]] then numbers[#numbers + 1] = i end
  end
  return numbers
end

return graphs
