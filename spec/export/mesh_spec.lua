local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

local O = { 0, 0, 0 }

-- The greatest distance from the surface, over a grid of points in each triangle.
local function deviation(mesh, distance)
  local most = 0
  for _, triangle in ipairs(mesh.triangles) do
    local a, b, c = mesh.points[triangle[1]], mesh.points[triangle[2]], mesh.points[triangle[3]]
    for i = 0, 6 do
      for j = 0, 6 - i do
        local function at(k) return (i * a[k] + j * b[k] + (6 - i - j) * c[k]) / 6 end
        most = math.max(most, distance(math.sqrt(at(1) ^ 2 + at(2) ^ 2), at(3)))
      end
    end
  end
  return most
end

-- Joins the corners of a binary STL by their bytes.
local function stl_is_closed(bytes)
  local balance = {}
  for first = 97, #bytes, 50 do
    for i = 0, 2 do
      local from, to = first + 12 * i, first + 12 * ((i + 1) % 3)
      local a, b = bytes:sub(from, from + 11), bytes:sub(to, to + 11)
      if a == b then return false end
      balance[a .. b], balance[b .. a] = (balance[a .. b] or 0) + 1, (balance[b .. a] or 0) - 1
    end
  end
  for _, count in pairs(balance) do
    if count ~= 0 then return false end
  end
  return true
end

describe("a mesh", function()
  local touches_itself = { crescent = true, grazing_hole = true, shared_edge = true }
  for _, known in ipairs(shapes.known) do
    it("of the " .. known.name .. " is closed and keeps its volume", function()
      local volume, closed, manifold = shapes.survey(assert(kiku.solid(known)):mesh())
      assert.is_true(closed)
      assert.equal(not touches_itself[known.name], manifold)
      assert.near(1, volume / known.volume, 0.003)
    end)
  end

  it("of a random solid is closed, and agrees with the integrals", function()
    local random, built = helpers.random(8), 0
    for _ = 1, 30 do
      local solid = kiku.solid(shapes.random(random, 3))
      if solid then
        built = built + 1
        for _, chord in ipairs({ 0.02, 5 }) do
          local volume, closed = shapes.survey(solid:mesh({ chord = chord }))
          assert.is_true(closed)
          assert.near(solid:volume(), volume, chord * solid:area())
        end
      end
    end
    assert.is_true(built > 20)
  end)

  it("stays within the chord, and not needlessly far within", function()
    for _, case in ipairs({
      { shapes.ball(O, 3), function(r, z) return math.abs(math.sqrt(r ^ 2 + z ^ 2) - 3) end },
      {
        { "torus", centre = O, ring = 3, radius = 1 },
        function(r, z) return math.abs(math.sqrt((r - 3) ^ 2 + z ^ 2) - 1) end,
      },
      { shapes.rod("z", O, 3, 9), function(r, z) return z > 1e-9 and z < 9 - 1e-9 and 3 - r or 0 end },
      {
        { "cone", base = O, radius = 3, length = 4 },
        function(r, z) return z > 1e-9 and (12 - 4 * r - 3 * z) / 5 or 0 end,
      },
    }) do
      local most = deviation(assert(kiku.solid({ case[1] })):mesh({ chord = 0.03 }), case[2])
      assert.is_true(most <= 0.03 and most > 0.01, case[1][1] .. " " .. most)
    end
  end)

  it("does not fold where a wall is thinner than the chord", function()
    for _, gap in ipairs({ 0, 1e-3, 0.05 }) do
      local hole = shapes.rod("z", { 0.6 * (1 - gap), 0.8 * (1 - gap), 0 }, 9, 2, true)
      local mesh, lids = assert(kiku.solid({ shapes.rod("z", O, 10, 2), hole })):mesh({ chord = 0.5 }), 0
      for _, triangle in ipairs(mesh.triangles) do
        local a, b, c = mesh.points[triangle[1]], mesh.points[triangle[2]], mesh.points[triangle[3]]
        if a[3] + b[3] + c[3] > 5 then
          lids = lids + 1
          assert.is_true((b[1] - a[1]) * (c[2] - a[2]) > (b[2] - a[2]) * (c[1] - a[1]))
        end
      end
      assert.is_true(lids > 10)
    end
  end)

  it("stays closed as STL where single precision merges points", function()
    local path = helpers.folder() .. "/far.STL"
    local solid = assert(kiku.solid({ shapes.ball({ 3e6, 0, 3e6 }, 1) }))
    assert(solid:write(path, { chord = 0.01 }))
    local bytes = helpers.read(path)
    local count = bytes:byte(81) + 256 * bytes:byte(82)
    assert.equal(84 + 50 * count, #bytes)
    assert.is_true(count > 100 and count < #solid:mesh({ chord = 0.01 }).triangles)
    assert.is_true(stl_is_closed(bytes))
  end)

  it("reads back from OBJ", function()
    local path, solid = helpers.folder() .. "/bracket.obj", assert(kiku.solid(shapes.bracket))
    assert(solid:write(path))
    local mesh = { points = {}, triangles = {} }
    for kind, a, b, c in helpers.read(path):gmatch("\n([vf]) (%S+) (%S+) (%S+)") do
      table.insert(kind == "v" and mesh.points or mesh.triangles, { tonumber(a), tonumber(b), tonumber(c) })
    end
    helpers.near(solid:mesh(), mesh)
  end)

  it("obeys the limit on triangles, and can be cancelled", function()
    local ball, rod =
      assert(kiku.solid({ shapes.ball(O, 1) })), assert(kiku.solid({ shapes.rod("z", O, 1, 1) }))
    assert.equal("triangles", select(2, helpers.fails("limit", ball:mesh({ chord = 1e-9 }))).limit)
    helpers.fails("limit", rod:mesh({ chord = 1e-300 }))
    local before = kiku.limits({ triangles = 11 })
    local mesh, message, detail = assert(kiku.solid(shapes.known[1])):mesh()
    kiku.limits(before)
    helpers.fails("limit", mesh, message, detail)
    helpers.fails("cancelled", kiku.watch(function() return false end, ball.mesh, ball, { chord = 1e-5 }))
  end)

  it("names a bad option or path", function()
    local solid = assert(kiku.solid(shapes.known[1]))
    helpers.raises("'chord' must be above zero", solid.mesh, solid, { chord = 0 })
    helpers.raises("'chord' must be a finite number", solid.mesh, solid, { chord = 0 / 0 })
    helpers.raises("unknown option 'cord'", solid.write, solid, "a.stl", { cord = 1 })
    helpers.raises("must end in one of .stl", solid.write, solid, "a.stl/b")
    helpers.fails("io", solid:write(helpers.folder() .. "/absent/a.stl"))
  end)

  it("survives the failure of any allocation", function()
    local solid = assert(kiku.solid({ shapes.ball(O, 5), shapes.rod("y", { 1, -6, 0 }, 3, 12, true) }))
    helpers.each_allocation_fails(function() return solid:mesh({ chord = 1 }) end)
    helpers.each_allocation_fails(function() return solid:faces() end)
  end)
end)
