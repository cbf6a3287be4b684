local frames = require("spec.mechanics.frames")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local meshes = require("spec.rigidity.meshes")

local place = frames.place

local ROOF = place({ { "a", "b" }, { "a", "c" }, { "b", "c" } }, { a = { 0, 0 }, b = { 8, 0 }, c = { 4, 3 } })

-- Equilibrium at each joint and Hooke's law in each bar, which together leave one answer.
local function check_laws(edges, points, loading, truss)
  local stress = {}
  for e, edge in ipairs(edges) do
    local p, q, u, v =
      points[edge[1]], points[edge[2]], truss.displacements[edge[1]], truss.displacements[edge[2]]
    local length, extension = frames.distance(p, q), 0
    for k = 1, #p do
      extension = extension + (p[k] - q[k]) * (u[k] - v[k]) / length
    end
    stress[e] = truss.forces[e] / length
    assert.near(truss.forces[e], loading.stiffness[e] * extension / length, 1e-7)
  end
  for label, pull in pairs(meshes.pulls(edges, points, stress)) do
    local load, reaction = loading.loads[label] or {}, truss.reactions[label] or {}
    for k = 1, #pull do
      assert.near(0, pull[k] + (load[k] or 0) + (reaction[k] or 0), 1e-9)
    end
  end
end

describe("a truss", function()
  it("has the forces and the sag that the method of joints gives", function()
    local loading =
      { pins = { "a" }, rollers = { b = { 0, 1 } }, loads = { c = { 0, -6 } }, stiffness = 1000 }
    local truss = ROOF:truss(loading)
    helpers.near({ 4, -5, -5 }, truss.forces)
    helpers.near({ a = { 0, 3 }, b = { 0, 3 } }, truss.reactions)
    assert.is_nil(truss.reactions.c)
    assert.near(-(16 * 8 + 2 * 25 * 5) / 6 / 1000, truss.displacements.c[2], 1e-12) -- by virtual work
    assert.equal("determinate truss; tension up to 4, compression up to 5", tostring(truss))
    assert.same({ "bar", "from", "to", "force" }, truss:rows()[1])
  end)

  it("pushes square to a sloping roller, and passes a load at a pin straight on", function()
    local truss =
      ROOF:truss({ pins = { "a" }, rollers = { b = { -1, 1 } }, loads = { c = { 0, -6 }, a = { 10, 0 } } })
    helpers.near({ a = { -7, 3 }, b = { -3, 3 } }, truss.reactions)
    helpers.near({ 1, -5, -5 }, truss.forces)
  end)

  it("shares a load among three hangers as in Navier's problem", function()
    local ties = { { 1, { -3, 4 } }, { 1, { 0, 4 } }, { 1, { 3, 4 } } }
    local truss = kiku.graphs.path(1):at({ { 0, 0 } }):tie_down(ties):truss({ loads = { { 0, -1 } } })
    local middle = 1 / (1 + 2 * 0.8 ^ 3)
    helpers.near({ 0.64 * middle, middle, 0.64 * middle }, truss.forces)
    assert.equal(1, truss.redundancy)
  end)

  it("obeys equilibrium and Hooke's law, in the plane and in space", function()
    local random = helpers.random(1)
    for _, case in ipairs({ { meshes.grid(9, 1, 0.3) }, { meshes.packing(5, 1) } }) do
      local edges, points = case[1], case[2]
      local function vector() return { random() - 0.5, random() - 0.5, points[1][3] and random() - 0.5 } end
      local loading =
        { pins = { 1 }, rollers = { [7] = vector(), [40] = vector() }, loads = {}, stiffness = {} }
      if points[1][3] then loading.rollers[55] = { vector(), vector() } end
      for v = 1, #points do
        loading.loads[v] = vector()
      end
      for e = 1, #edges do
        loading.stiffness[e] = 10 ^ (3 * random())
      end
      local truss = assert(place(edges, points):truss(loading))
      check_laws(edges, points, loading, truss)
      local held, moved, reaction = loading.rollers[7], truss.displacements[7], truss.reactions[7]
      assert.near(0, held[1] * moved[1] + held[2] * moved[2] + (held[3] or 0) * (moved[3] or 0), 1e-12)
      assert.near(0, held[1] * reaction[2] - held[2] * reaction[1], 1e-12)
    end
  end)

  it("keeps its digits in a cantilever of two thousand bays", function()
    local points = {}
    for v = 1, 4001 do
      points[v] = { (v - 1) / 2, (v - 1) % 2 }
    end
    local graph = kiku.graphs.strip(4001)
    local truss =
      graph:at(points):truss({ pins = { 1 }, rollers = { [2] = { 1, 0 } }, loads = { [4001] = { 0, -1 } } })
    assert.near(1999, truss.forces[graph:find_edge(2, 4)], 1e-8)
    assert.near(-0.5, truss.forces[graph:find_edge(3999, 4001)], 1e-10)
  end)

  it("gives the mechanism that a load sets off, and bears the loads that set off none", function()
    local portal = kiku.graphs.path(4):at({ { 0, 0 }, { 0, 2 }, { 3, 2 }, { 3, 0 } })
    local message, detail =
      helpers.fails("mechanism", portal:truss({ pins = { 1, 4 }, loads = { [2] = { -1, -5 } } }))
    assert.matches("moves 2, 3$", message)
    helpers.near({ { 0, 0 }, { -math.sqrt(0.5), 0 }, { -math.sqrt(0.5), 0 }, { 0, 0 } }, detail.motion)
    assert.matches("arrows", portal:svg({ motion = detail.motion }))
    local truss = portal:truss({ pins = { 1, 4 }, loads = { [2] = { 1, -5 }, [3] = { -1, 0 } } })
    helpers.near({ -5, -1, 0 }, truss.forces)
    helpers.near({ 1.5, -10 }, truss.displacements[2])
    assert.equal(1, truss.mechanisms)
    helpers.near({ 2, 0, 0 }, ROOF:truss({ loads = { a = { -2, 0 }, b = { 2, 0 } } }).forces)
    local taut = kiku.graphs.path(3):at({ { 0, 0 }, { 1, 0 }, { 2, 0 } })
    helpers.fails("mechanism", taut:truss({ pins = { 1, 3 }, loads = { [2] = { 0, -1 } } }))
  end)

  it("names the support, the load or the bar that is wrong", function()
    local function refuses(fragment, loading) helpers.raises(fragment, ROOF.truss, ROOF, loading) end
    refuses("pin 1 is 'z', which is no joint", { pins = { "z" } })
    refuses("the pins must be a list", { pins = { a = true } })
    refuses("the place of a roller is 1", { rollers = { "b" } })
    refuses("the roller at 'b' has no direction", { rollers = { b = { 0, 0 } } })
    refuses("the roller at 'b' is a pin too", { pins = { "b" }, rollers = { b = { 0, 1 } } })
    refuses("the load at 'c' must have 2 numbers, not 3", { loads = { c = { 0, 0, 1 } } })
    refuses("the stiffness of bar 2 must be above zero", { stiffness = { 1, 0, 1 } })
    local short = kiku.graphs.path(2):at({ { 1, 1 }, { 1, 1 } })
    helpers.raises("bar 1 has no length", short.truss, short, {})
  end)
end)
