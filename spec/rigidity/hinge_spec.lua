local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local function ring(n, dim) return kiku.body_hinge(kiku.graphs.cycle(n):edges(), dim) end

describe("a body-hinge graph", function()
  it("moves as a ring once it has more hinges than a body has freedoms", function()
    assert.same(
      { 0, 1, 0, 0, 1 },
      { ring(3):dof(), ring(4):dof(), ring(5, 3):dof(), ring(6, 3):dof(), ring(7, 3):dof() }
    )
    assert.is_true(ring(6, 3):is_isostatic() and ring(5, 3):is_minimally_rigid())
    assert.is_false(ring(5, 3):is_isostatic())
    assert.equal("body-hinge graph with 7 bodies and 7 hinges in dimension 3", tostring(ring(7, 3)))
  end)

  it("in space has the freedoms of its molecule, where bonds and their angles are bars", function()
    local random = helpers.random(1)
    for _ = 1, 30 do
      local n = random(7, 16)
      local bonds = kiku.graphs.cycle(n)
      for _, chord in ipairs(graphs.random(n, random(0, 2), random)) do
        if not bonds:find_edge(chord[1], chord[2]) then bonds:add_edge(chord[1], chord[2]) end
      end
      local square = bonds:copy()
      for _, pair in ipairs(kiku.graphs.complete(n):edges()) do
        for v = 1, n do
          local a, b = pair[1], pair[2]
          if bonds:find_edge(a, v) and bonds:find_edge(v, b) and not square:find_edge(a, b) then
            square:add_edge(a, b)
          end
        end
      end
      assert.equal(square:dof(3), kiku.body_hinge(bonds:edges(), 3):dof())
    end
  end)

  it("tells which hinges are locked", function()
    local hinges = { { "a", "b" }, { "c", "d" }, { "b", "c" }, { "c", "a" }, { "d", "e" }, { "e", "d" } }
    local graph = kiku.body_hinge(hinges, 3)
    assert.same(hinges, graph:hinges())
    assert.same({ 1, 3, 4, 5, 6 }, graph:locked_hinges())
    assert.same({ { "a", "b", "c" }, { "d", "e" } }, graph:rigid_components())
    assert.same({ 2, "c", "d" }, graph:rows()[3])
    assert.equal(graph:rank(), graph:body_bar():rank())
  end)

  it("has its generic rank at random hinges, in every dimension", function()
    local random = helpers.random(2)
    for round = 1, 18 do
      local dim, places = round % 3 + 2, {}
      local graph = kiku.body_hinge(graphs.random(6, 8, random), dim)
      for h = 1, #graph:hinges() do
        local points = {}
        for i = 1, dim - 1 do
          points[i] = {}
          for axis = 1, dim do
            points[i][axis] = round % 2 == 0 and random(1000) or 1e6 * random()
          end
        end
        places[h] = dim == 2 and points[1] or points
      end
      assert.equal(graph:dof(), graph:at(places):dof())
    end
  end)

  it("turns about its hinge, and is loose where the axes of a ring meet", function()
    local door = kiku.body_hinge({ { "wall", "door" } }, 3):at({ { { 2, 5, 0 }, { 2, 5, 7 } } })
    local turn = door:motions()[1].door
    assert.same({ { 2, 5, 0 }, 0, 0, 0 }, { turn.pivot, turn.pitch, turn.spin[1], turn.spin[2] })
    local axes = {}
    for i, tip in ipairs({ { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, 2, 3 } }) do
      axes[i] = { tip, { "1/2", "1/3", 0 } }
    end
    assert.same({ 0, 1 }, { ring(4, 3):dof(), ring(4, 3):at(axes):dof() })
  end)

  it("names a hinge that is badly placed", function()
    local door = kiku.body_hinge({ { 1, 2 } }, 3)
    helpers.raises("the points of hinge 1 coincide", door.at, door, { { { 1, 1, 1 }, { 1, 1, 1 } } })
    helpers.raises("hinge 1 must be given by 2 points", door.at, door, { { 1, 1, 1 } })
    helpers.raises("places for 0 hinges", door.at, door, {})
    helpers.raises("a dimension of 2 or more", kiku.body_hinge, {}, 1)
  end)
end)
