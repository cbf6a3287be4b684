-- Mechanisms, and a brute-force judge of them, for the specs and the benchmark.
local kiku = require("kiku")

local mechanisms = {}

function mechanisms.hinge(axis, point) return kiku.joint("revolute", { axis = axis, point = point }) end
local hinge = mechanisms.hinge

function mechanisms.ring(joints)
  local mates = {}
  for i, joint in ipairs(joints) do
    mates[i] = { i, i % #joints + 1, joint }
  end
  return mates
end

function mechanisms.four_bar()
  local z = { 0, 0, 1 }
  return mechanisms.ring({
    hinge(z, { 0, 0, 0 }),
    hinge(z, { 0, 1, 0 }),
    hinge(z, { 3, 4, 0 }),
    hinge(z, { 4, 0, 0 }),
  })
end

-- The same joints with lengths scaled, then carried by the pose.
function mechanisms.transformed(mates, scale, pose)
  local result = {}
  for i, mate in ipairs(mates) do
    local joint = mate[3]
    local p = joint.point or { 0, 0, 0 }
    local point, axis = {}, joint.axis and {}
    for k = 1, 3 do
      local row, a = pose[k], joint.axis
      point[k] = scale * (row[1] * p[1] + row[2] * p[2] + row[3] * p[3] + row[4])
      if a then axis[k] = row[1] * a[1] + row[2] * a[2] + row[3] * a[3] end
    end
    local geometry = { axis = axis, point = point, pitch = joint.pitch and joint.pitch * scale }
    result[i] = { mate[1], mate[2], kiku.joint(joint.kind, geometry) }
  end
  return result
end

-- A tree of revolute joints in which `loops` branches are a planar four-bar or, if `knotted`, four
-- bodies joined each to each, which no series or parallel step reduces.
function mechanisms.tree(joints, loops, random, knotted)
  local mates, at = {}, { { 0, 0, 0 } }
  local function near(p) return { p[1] + random() + 0.2, p[2] + 2 * random() - 1, p[3] + 2 * random() - 1 } end
  local function grow(parent, axis)
    at[#at + 1] = near(at[parent])
    mates[#mates + 1] = { parent, #at, hinge(axis, at[#at]) }
    return #at
  end
  local function close(a, b, axis) mates[#mates + 1] = { a, b, hinge(axis, near(at[a])) } end
  for loop = 1, loops do
    local axis, a = near({ 0, 0, 0 }), random(math.max(1, #at - 20), #at)
    local b = grow(a, axis)
    local c = grow(b, axis)
    local d = grow(c, axis)
    close(d, a, axis)
    if knotted then
      close(a, c, axis)
      close(b, d, axis)
    end
    while #mates < joints * loop / loops do
      grow(random(math.max(1, #at - 20), #at), near({ 0, 0, 0 }))
    end
  end
  return mates, #at
end

-- By Gaussian elimination with partial pivoting; for rows of modest numbers.
function mechanisms.rank(given)
  local rows, rank = {}, 0
  for i, row in ipairs(given) do
    rows[i] = { (table.unpack or unpack)(row) }
  end
  for column = 1, #rows > 0 and #rows[1] or 0 do
    local best = rank + 1
    for i = best, #rows do
      if math.abs(rows[i][column]) > math.abs(rows[best][column]) then best = i end
    end
    if rows[best] and math.abs(rows[best][column]) > 1e-8 then
      rank = rank + 1
      rows[rank], rows[best] = rows[best], rows[rank]
      local pivot = rows[rank]
      for i = rank + 1, #rows do
        local row = rows[i]
        local factor = row[column] / pivot[column]
        for k = column, factor ~= 0 and #row or 0 do
          row[k] = row[k] - factor * pivot[k]
        end
      end
    end
  end
  return rank
end

-- Solves twist(a) - twist(b) = sum of rate * joint twist for bodies 1..count. Returns the mobility
-- and the number of dependent equations.
function mechanisms.count_by_rank(mates, count)
  local width, rows = 6 * count, {}
  for _, mate in ipairs(mates) do
    width = width + mate[3].dof
  end
  local rate = 6 * count
  for _, mate in ipairs(mates) do
    for k = 1, 6 do
      local row = {}
      for column = 1, width do
        row[column] = 0
      end
      row[6 * (mate[1] - 1) + k], row[6 * (mate[2] - 1) + k] = 1, -1
      for i, twist in ipairs(mate[3].twists) do
        row[rate + i] = twist[k]
      end
      rows[#rows + 1] = row
    end
    rate = rate + mate[3].dof
  end
  local rank = mechanisms.rank(rows)
  return width - rank - 6, #rows - rank
end

-- Any kind, on a coarse grid, so that special positions are common.
function mechanisms.random_joint(random, kinds)
  local axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, 1 }, { 1, 1, 0 } }
  kinds = kinds or mechanisms.kinds
  return kiku.joint(kinds[random(#kinds)], {
    axis = axes[random(#axes)],
    point = { random(0, 2), random(0, 2), random(0, 1) },
    pitch = random(2),
  })
end

mechanisms.kinds = {
  "fixed",
  "prismatic",
  "revolute",
  "screw",
  "planar_translation",
  "cylindrical",
  "translation",
  "planar",
  "spherical",
  "translating_screw",
  "schoenflies",
  "free",
}

return mechanisms
