local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

describe("a solid's measures", function()
  for _, known in ipairs(shapes.known) do
    it("are those of the formula for the " .. known.name, function()
      local solid = assert(kiku.solid(known))
      assert.near(1, solid:volume() / known.volume, known.accuracy or 1e-9)
      if known.area then assert.near(1, solid:area() / known.area, 1e-9) end
    end)
  end

  it("hold at any scale and far from the origin", function()
    for _, r in ipairs({ 1e-6, 1e6 }) do
      local solid = assert(kiku.solid({ shapes.ball({ 300 * r, 0, -500 * r }, r) }))
      assert.near(4 / 3 * math.pi, solid:volume() / r ^ 3, 1e-9)
      assert.near(4 / 3 * math.pi, shapes.survey(solid:mesh()) / r ^ 3, 0.013)
    end
  end)

  it("include the box, the faces and their table", function()
    local solid =
      assert(kiku.solid({ shapes.box({ 1, 1, 1 }, { 7, 9, 3 }), shapes.rod("z", { 4, 4, 0 }, 2, 5, true) }))
    helpers.near({ { 1, 1, 1 }, { 7, 9, 3 } }, { solid:bounds() })
    helpers.near({ 6, 8, 2 }, solid:size())
    assert.equal("solid 6 x 8 x 2, volume 70.8673", tostring(solid))
    local faces, holes = solid:faces(), {}
    for _, face in ipairs(faces) do
      if face.hollow then
        holes[#holes + 1] = face
      else
        local outward = 0
        for k, middle in ipairs({ 4, 5, 2 }) do
          outward = outward + face.normal[k] * (face.origin[k] - middle)
        end
        assert.is_true(outward > 0)
      end
    end
    assert.same({ 7, 1, 8 }, { #faces, #holes, #solid:rows() })
    assert.same({ "cylinder", "z", 2 }, { holes[1].shape, holes[1].axis, holes[1].radius })
    helpers.near({ { 2, 2, 1 }, { 6, 6, 3 }, 8 * math.pi }, { holes[1].low, holes[1].high, holes[1].area })
  end)

  it("give a sphere's face a box that reaches past its edges", function()
    local face = assert(kiku.solid({ shapes.ball({ 0, 0, 0 }, 2) })):faces()[1]
    helpers.near({ { -2, -2, -2 }, { 2, 2, 2 } }, { face.low, face.high })
  end)

  it("are refused for a closed solid or a missing self", function()
    local solid = assert(kiku.solid(shapes.known[1]))
    helpers.raises("self must be a kiku.Solid", solid.volume)
    solid:close()
    helpers.raises("closed", solid.volume, solid)
    assert.equal("kiku.Solid (closed)", tostring(solid))
  end)
end)
