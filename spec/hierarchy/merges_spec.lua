local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

-- Each body loses two freedoms at each point that an earlier one holds.
local function freedoms(bodies)
  local total, seen = -3, {}
  for _, body in ipairs(bodies) do
    total = total + 3
    for point in pairs(body) do
      total = total - (seen[point] and 2 or 0)
      seen[point] = true
    end
  end
  return total
end

local function check_minimal(bodies)
  assert.equal(0, freedoms(bodies))
  for _, subset in ipairs(#bodies <= 9 and graphs.subsets(#bodies) or {}) do
    assert(#subset < 2 or #subset == #bodies or freedoms(graphs.pick(bodies, subset)) > 0)
  end
end

local function check_joints(merge, bodies)
  local uses, joints = {}, graphs.set(merge.joints)
  for i, body in ipairs(bodies) do
    local listed = graphs.set(merge.parts[i].joints)
    for point in pairs(body) do
      uses[point] = (uses[point] or 0) + 1
      assert(listed[point] == joints[point])
      listed[point] = nil
    end
    assert(next(listed) == nil)
  end
  for point, count in pairs(uses) do
    assert((count > 1) == (joints[point] == true))
  end
end

-- Replays the merges, checking each; returns how many clusters they used up.
local function replay(edges)
  local clusters, used, removed = {}, {}, 0
  for m, merge in ipairs(kiku.graph(edges):merges()) do
    local bodies, union = {}, {}
    for i, part in ipairs(merge.parts) do
      local name = part.edge or -part.merge
      assert(not used[name])
      used[name] = true
      bodies[i] = part.edge and graphs.set(edges[part.edge]) or clusters[part.merge]
      for point in pairs(bodies[i]) do
        union[point] = true
      end
    end
    check_minimal(bodies)
    check_joints(merge, bodies)
    clusters[m], removed = union, removed + #bodies - 1
  end
  return removed
end

describe("cluster merges", function()
  it("take K3,3 in one step of nine bars", function()
    local merges = kiku.graph6("EFz_"):merges()
    assert.equal(1, #merges)
    assert.equal(9, #merges[1].parts)
  end)

  it("are minimal, and end in one cluster on an isostatic graph", function()
    local random = helpers.random(1)
    for _ = 1, 150 do
      local edges = graphs.henneberg(random(3, 30), random, 2, random())
      assert.equal(#edges - 1, replay(edges))
    end
  end)

  it("leave the rigid components of any graph, its redundant bars apart", function()
    local random = helpers.random(3)
    for _ = 1, 100 do
      local n = random(4, 30)
      local edges = graphs.random(n, random(n, 3 * n), random)
      local graph = kiku.graph(edges)
      assert.equal(graph:rank() - #graph:rigid_components(), replay(edges))
    end
  end)

  it("take a long shuffled strip triangle by triangle", function()
    local edges = graphs.shuffle(graphs.strip(5000), helpers.random(2))
    assert.equal(4998, #kiku.graph(edges):merges())
  end)
end)
