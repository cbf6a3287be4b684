-- Large frameworks, as edges and points, and checks of what is found in them.
local helpers = require("spec.support.helpers")

local meshes = {}

-- A square of `side` joints each way, shaken by `jitter`, with that share of its diagonals.
function meshes.grid(side, diagonals, jitter, height)
  local random, edges, points = helpers.random(side), {}, {}
  for v = 1, side * side do
    local x, y = (v - 1) % side, math.floor((v - 1) / side)
    points[v] = { x + 0.25 + jitter * random(), y + 0.25 + jitter * random(), height and height(x, y) }
    if x > 0 then edges[#edges + 1] = { v - 1, v } end
    if y > 0 then edges[#edges + 1] = { v - side, v } end
    if x > 0 and y > 0 and random() < diagonals then edges[#edges + 1] = { v - side - 1, v } end
  end
  return edges, points
end

-- A globe of triangles: `rings` circles of `around` joints each, and two poles.
function meshes.globe(rings, around)
  local edges, points = {}, { north = { 0, 0, 1 }, south = { 0, 0, -1 } }
  for v = 1, rings * around do
    local ring, k = math.floor((v - 1) / around), (v - 1) % around
    local down, turn = math.pi * (ring + 1) / (rings + 1), 2 * math.pi * (k + ring / 2) / around
    local beside = v - k + (k + 1) % around
    points[v] = { math.sin(down) * math.cos(turn), math.sin(down) * math.sin(turn), math.cos(down) }
    edges[#edges + 1] = { v, beside }
    edges[#edges + 1] = { v, ring > 0 and v - around or "north" }
    if ring > 0 then edges[#edges + 1] = { v, beside - around } end
    if ring == rings - 1 then edges[#edges + 1] = { v, "south" } end
  end
  return edges, points
end

-- That share of the contacts of balls in the densest packing, in a box `side` half-cells wide.
function meshes.packing(side, share)
  local random, edges, points, at = helpers.random(side), {}, {}, {}
  local function key(x, y, z) return (z * (side + 2) + y) * (side + 2) + x end
  local earlier = { { -1, -1, 0 }, { 1, -1, 0 }, { -1, 0, -1 }, { 1, 0, -1 }, { 0, -1, -1 }, { 0, 1, -1 } }
  for i = 0, side * side * side - 1 do
    local x, y, z = i % side, math.floor(i / side) % side, math.floor(i / side / side)
    if (x + y + z) % 2 == 0 then
      points[#points + 1] = { x + 0.2 * random(), y + 0.2 * random(), z + 0.2 * random() }
      at[key(x, y, z)] = #points
      for _, step in ipairs(earlier) do
        local other = at[key(x + step[1], y + step[2], z + step[3])]
        if other and random() < share then edges[#edges + 1] = { other, #points } end
      end
    end
  end
  return edges, points
end

-- The fastest that a motion changes half the squared length of a bar.
function meshes.greatest_strain(edges, points, motion)
  local greatest = 0
  for _, edge in ipairs(edges) do
    local a, b, rate = edge[1], edge[2], 0
    for k = 1, #points[a] do
      rate = rate + (points[a][k] - points[b][k]) * (motion[a][k] - motion[b][k])
    end
    greatest = math.max(greatest, math.abs(rate))
  end
  return greatest
end

-- The force with which a stress, a force per unit length for each bar, pulls at each joint.
function meshes.pulls(edges, points, stress)
  local forces = {}
  for e, edge in ipairs(edges) do
    for side = 1, 2 do
      local a, b = edge[side], edge[3 - side]
      forces[a] = forces[a] or {}
      for k = 1, #points[a] do
        forces[a][k] = (forces[a][k] or 0) + stress[e] * (points[b][k] - points[a][k])
      end
    end
  end
  return forces
end

function meshes.greatest_force(edges, points, stress)
  local greatest = 0
  for _, force in pairs(meshes.pulls(edges, points, stress)) do
    for _, x in ipairs(force) do
      greatest = math.max(greatest, math.abs(x))
    end
  end
  return greatest
end

return meshes
