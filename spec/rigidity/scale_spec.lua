-- The sparse methods, at sizes where they cut a graph into many fronts.
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local meshes = require("spec.rigidity.meshes")

local named = kiku.graphs

local function dot(a, b)
  local sum = 0
  for i = 1, #a do
    sum = sum + a[i] * b[i]
  end
  return sum
end

local function flatten(motion, count)
  local flat = {}
  for v = 1, count do
    for _, x in ipairs(motion[v]) do
      flat[#flat + 1] = x
    end
  end
  return flat
end

-- All singular values, descending, by Jacobi's rotations of the rows.
local function singular_values(rows)
  repeat
    local turned = false
    for i = 2, #rows do
      for j = 1, i - 1 do
        local a, b = rows[i], rows[j]
        local aa, bb, ab = dot(a, a), dot(b, b), dot(a, b)
        if ab * ab > 1e-24 * aa * bb and math.min(aa, bb) > 1e-32 then
          local z = (bb - aa) / (2 * ab)
          local t = (z < 0 and -1 or 1) / (math.abs(z) + math.sqrt(1 + z * z))
          local c = 1 / math.sqrt(1 + t * t)
          for k = 1, #a do
            a[k], b[k] = c * (a[k] - t * b[k]), c * (t * a[k] + b[k])
          end
          turned = true
        end
      end
    end
  until not turned
  local values = {}
  for i, row in ipairs(rows) do
    values[i] = math.sqrt(dot(row, row))
  end
  table.sort(values, function(a, b) return a > b end)
  return values
end

local function with_limits(limits, job)
  local usual = kiku.limits(limits)
  local finished, message = pcall(job)
  kiku.limits(usual)
  assert(finished, message)
end

describe("a numeric framework", function()
  local function check_bases(edges, points, slack)
    local framework = kiku.graph(edges):at(points, { tolerance = slack })
    local motions, stresses = framework:motions(), framework:stresses()
    assert.same({ framework:dof(), #edges - framework:rank() }, { #motions, #stresses })
    for _, i in ipairs(#motions > 0 and { 1, #motions } or {}) do
      assert.is_true(meshes.greatest_strain(edges, points, motions[i]) < (slack or 1e-12) * 10)
      helpers.near(motions[i], framework:motion(i), 1e-14)
      local overlap = dot(flatten(motions[i], #points), flatten(motions[1], #points))
      assert.near(i == 1 and 1 or 0, overlap, 1e-12)
    end
    for _, i in ipairs(#stresses > 0 and { 1, #stresses } or {}) do
      assert.is_true(meshes.greatest_force(edges, points, stresses[i]) < (slack or 1e-12) * 10)
      assert.near(i == 1 and 1 or 0, dot(stresses[i], stresses[1]), 1e-12)
    end
    return framework
  end

  it("has the generic rank and orthonormal bases in a shaken mesh", function()
    for _, diagonals in ipairs({ 0, 0.1, 1 }) do
      local framework = check_bases(meshes.grid(20, diagonals, 0.3))
      assert.equal(framework:graph():rank(), framework:rank())
    end
  end)

  it("has the rank that Bolker and Crapo give a braced square grid", function()
    local side = 20
    local edges, points = meshes.grid(side, 0.05, 0)
    local braces = {}
    for _, edge in ipairs(edges) do
      if edge[2] - edge[1] == side + 1 then
        braces[#braces + 1] = { "column " .. edge[1] % side, "row " .. math.floor(edge[1] / side) }
      end
    end
    assert.equal(2 * (side - 1) - 1 - kiku.graph(braces):rank(1), check_bases(edges, points):dof())
  end)

  it("lets each joint of a flat mesh leave its tilted plane", function()
    local edges, points = meshes.grid(12, 1, 0.3)
    for _, p in ipairs(points) do
      p[3] = 0.3 * p[1] - 0.7 * p[2]
    end
    assert.equal(#points - 3, check_bases(edges, points):dof())
  end)

  it("finds a small singular value that no small pivot shows", function()
    -- Two paths of levers, each of which passes on a multiple of the last one's motion.
    local random, edges, points = helpers.random(7), { { 1, 2 }, { 1, 3 }, { 2, 3 } }, {}
    for v = 1, 26 do
      points[v] = { v + 0.1 * random(), 0.3 * random() + (v % 3 == 0 and 1 or 0) }
      if v > 3 then
        edges[#edges + 1] = { v, v - 1 }
        edges[#edges + 1] = { v, v - 3 }
      end
    end
    local framework = kiku.graph(edges):at(points)
    local values = singular_values(framework:matrix())
    assert.near(1, framework:margin() / (values[#edges] / values[1]), 1e-6)
    for lost = 1, 6 do
      local between = math.sqrt(values[#edges - lost] * values[#edges - lost + 1]) / values[1]
      assert.equal(#edges - lost, check_bases(edges, points, between):rank())
    end
  end)

  it("computes the vectors of a vast basis as they are read", function()
    local edges, points = meshes.grid(12, 1, 0.3, function() return 0 end)
    local framework = kiku.graph(edges):at(points)
    local motions, stresses = framework:motions(), framework:stresses()
    with_limits({ matrix_entries = 100000 }, function()
      local vast_motions, vast_stresses = framework:motions(), framework:stresses()
      assert.same({ #motions, #stresses }, { #vast_motions, #vast_stresses })
      assert.is_nil(next(vast_stresses[1]))
      assert.same({ motions[77][5], stresses[60][200] }, { vast_motions[77][5], vast_stresses[60][200] })
      if _VERSION ~= "Lua 5.1" then assert.near(1, dot(vast_stresses[9], stresses[9]), 1e-12) end
    end)
    helpers.raises("an integer from 1 to 100", framework.stress, framework, 101)
  end)

  it("can be cancelled halfway, and then answers", function()
    local edges, points = meshes.globe(50, 50)
    local framework = kiku.graph(edges):at(points)
    local function halfway(stage, fraction) return stage ~= "eliminating" or fraction < 0.3 end
    helpers.fails("cancelled", kiku.watch(halfway, framework.rank, framework))
    assert.is_true(framework:is_isostatic()) -- Dehn: it is convex
  end)
end)

describe("the generic rank in space", function()
  it("is that of a shaken packing, however many contacts are left", function()
    for _, share in ipairs({ 0.45, 0.58, 0.7 }) do
      local edges, points = meshes.packing(11, share)
      local graph = kiku.graph(edges)
      local rank = graph:at(points):rank()
      assert.equal(rank, graph:rank(3))
      assert.equal(#edges - rank, #graph:redundant_edges(3))
    end
  end)

  it("is the same by fronts as by peeling", function()
    local graph = kiku.graph((meshes.packing(16, 0.56)))
    local rank = graph:rank(3)
    with_limits({ matrix_entries = 150000 }, function() assert.equal(rank, graph:rank(3)) end)
  end)

  it("adds up over a chain of double bananas", function()
    local edges = {}
    for i = 0, 1499 do
      for _, edge in ipairs(named.double_banana():edges()) do
        edges[#edges + 1] = { edge[1] + 7 * i, edge[2] + 7 * i }
      end
    end
    assert.equal(17 * 1500, kiku.graph(edges):rank(3))
  end)

  it("of a cone is that of its base in the plane, and one more for each vertex", function()
    local edges = meshes.grid(40, 0, 0)
    for v = 1, 1500, 4 do -- a stress in some squares, and freedom between them
      if math.floor((v - 1) / 40) % 4 == 0 then
        edges[#edges + 1] = { v, v + 41 }
        edges[#edges + 1] = { v + 1, v + 40 }
      end
    end
    local base = kiku.graph(edges)
    assert.equal(base:rank() + 1600, base:cone("apex"):rank(3))
  end)

  it("of a complete graph needs no room for its surplus", function()
    local graph = named.complete(60)
    with_limits({ matrix_entries = 50000 }, function() assert.equal(10 * 60 - 55, graph:rank(10)) end)
  end)

  it("is refused, whatever the question, before a matrix past the limit is made", function()
    local graph = named.random_isostatic(4000, 3)
    with_limits({ matrix_entries = 100000 }, function()
      for name in
        ("rank redundant_edges stressed_edges rigid_components bracing is_globally_rigid"):gmatch("%S+")
      do
        helpers.fails("limit", graph[name](graph, 3))
      end
    end)
    assert.is_true(graph:is_isostatic(3))
  end)
end)
