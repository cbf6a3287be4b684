local graphs = require("spec.rigidity.graphs")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

-- A truncated pyramid from above; its three sloping edges meet if f is on the line x = 6.
local function frustum(f, tolerance)
  return kiku.picture({
    points = { a = { 0, 0 }, b = { 12, 0 }, c = { 6, 12 }, d = { 3, 2 }, e = { 9, 2 }, f = f },
    faces = { { "d", "e", "f" }, { "a", "b", "e", "d" }, { "b", "c", "f", "e" }, { "c", "a", "d", "f" } },
    tolerance = tolerance,
  })
end

local function random_picture(random)
  local n, faces, points = random(4, 9), {}, {}
  for v = 1, n do
    points[v] = { random(99999), random(99999) }
  end
  for f = 1, random(2, 6) do
    faces[f] = graphs.pick(graphs.shuffle(graphs.range(n), random), graphs.range(random(3, 4)))
  end
  return kiku.picture({ points = points, faces = faces }), faces
end

local function breaks_count(faces)
  local seen, excess = {}, 4 - 3 * #faces
  for _, face in ipairs(faces) do
    for _, v in ipairs(face) do
      excess, seen[v] = excess + (seen[v] and 1 or 0), true
    end
  end
  return #faces >= 2 and excess > 0
end

describe("a picture", function()
  it("of a truncated pyramid needs its three edges to meet", function()
    assert.same({ true, 4 }, { frustum({ 6, 7 }):is_realizable(), frustum({ 6, 7 }):dof() })
    assert.same({ false, 3 }, { frustum({ 7, 7 }):is_realizable(), frustum({ 7, 7 }):dof() })
    local expected = { incidences = 15, bound = 14, sparse = false, tight = false, dense = { 1, 2, 3, 4 } }
    assert.same(expected, frustum({ 6, 7 }):count())
    assert.same({ 1, 2 }, select(2, helpers.fails("not_realizable", frustum({ 7, 7 }):lift())).faces)
  end)

  it("allows a rough drawing within its tolerance", function()
    assert.is_true(frustum({ 6, 7.1 }):is_realizable())
    assert.is_false(frustum({ 6.001, 7 }):is_realizable())
    assert.is_true(frustum({ 6.001, 7 }, 1e-3):is_realizable())
  end)

  it("lifts each face into a plane of its own", function()
    local points, planes = frustum({ 6, 7.1 }):lift()
    assert.same({ 0, 0, 0 }, planes[1])
    for f, face in ipairs({ "def", "abed", "bcfe", "cadf" }) do
      for vertex in face:gmatch(".") do
        local p = points[vertex]
        assert.near(p[3], planes[f][1] * p[1] + planes[f][2] * p[2] + planes[f][3], 1e-9)
      end
    end
    assert.is_true(math.abs(points.a[3]) > 1)
    local exact = frustum({ 6, 8 }):lift()
    assert.same({ { 6, 8, 0 }, exact.a[3] }, { exact.f, exact.c[3] })
  end)

  it("is realizable at generic points just where the count holds for all sets of faces", function()
    local random, seen = helpers.random(1), {}
    for _ = 1, 150 do
      local picture, faces = random_picture(random)
      local count, sparse = picture:count(), true
      for _, subset in ipairs(graphs.subsets(#faces)) do
        sparse = sparse and not breaks_count(graphs.pick(faces, subset))
      end
      assert.same({ sparse, sparse }, { count.sparse, picture:is_realizable() })
      assert(sparse or breaks_count(graphs.pick(faces, count.dense)))
      assert.equal(sparse and picture:dof() == 4, count.tight)
      assert.equal(picture:dof() - 3, picture:body_bar():dof())
      seen[count.tight and "tight" or sparse] = true
    end
    assert.same({ tight = true, [true] = true, [false] = true }, seen)
  end)

  it("has a self-stress in its framework where it shows a polyhedron", function()
    assert.same({ 1, 1 }, { #frustum({ 6, 7 }):framework():stresses(), frustum({ 6, 7.1 }):body_bar():dof() })
    assert.is_true(frustum({ 7, 7 }):framework():is_isostatic() and frustum({ 7, 7 }):body_bar():is_rigid())
  end)

  it("names the face or vertex that is wrong", function()
    helpers.raises("vertex 'f' has no coordinates", frustum)
    helpers.raises("vertex 'f' has 3 coordinates", frustum, { 1, 2, 3 })
    helpers.raises("face 1 has the vertex 1 twice", kiku.picture, { points = {}, faces = { { 1, 2, 1 } } })
    helpers.raises("face 1 must have 3 or more", kiku.picture, { points = {}, faces = { { 1, 2 } } })
    helpers.raises("unknown field 'face'", kiku.picture, { face = {} })
  end)
end)
