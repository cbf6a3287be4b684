local frames = require("spec.mechanics.frames")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local meshes = require("spec.rigidity.meshes")

local distance, named, place = frames.distance, kiku.graphs, frames.place

local function greatest_stretch(edges, flex)
  local first, greatest = flex:pose(1), 0
  for i = 2, flex.poses do
    local pose = flex:pose(i)
    for _, edge in ipairs(edges) do
      local a, b = edge[1], edge[2]
      greatest = math.max(greatest, math.abs(distance(pose[a], pose[b]) - distance(first[a], first[b])))
    end
  end
  return greatest
end

local function volume(a, b, c)
  return a[1] * (b[2] * c[3] - b[3] * c[2])
    + a[2] * (b[3] * c[1] - b[1] * c[3])
    + a[3] * (b[1] * c[2] - b[2] * c[1])
end

describe("a finite motion", function()
  it("takes a crank once round, and a rocker between its two limits", function()
    local points = { { 0, 0 }, { 4, 0 }, { 4, 3 }, { 0, 1 } }
    local flex = named.cycle(4):at(points):flex({ step = 0.05, motion = { [4] = { 1, 0 } } })
    assert.equal("closed", flex.ending)
    assert.same({ points, points }, { flex:pose(1), flex:pose(flex.poses) })
    local crank, rocker, turned, least, most = flex:curve(4), flex:curve(3), 0, math.huge, 0
    for i = 2, flex.poses do
      turned = turned + math.asin(crank[i - 1][1] * crank[i][2] - crank[i - 1][2] * crank[i][1])
      least, most =
        math.min(least, distance(rocker[i], points[1])), math.max(most, distance(rocker[i], points[1]))
      assert.is_true(math.max(distance(crank[i], crank[i - 1]), distance(rocker[i], rocker[i - 1])) <= 0.05)
      assert.same(points[2], flex:pose(i)[2])
    end
    helpers.near({ -2 * math.pi, math.sqrt(20) - 1, math.sqrt(20) + 1 }, { turned, least, most }, 1e-3)
  end)

  it("keeps a parallelogram one through its flat poses, and can leave them either way", function()
    local function skew(pose) return distance(pose[3], { pose[4][1] + 3, pose[4][2] }) end
    local flex = named.cycle(4):at({ { 0, 0 }, { 3, 0 }, { 3, 1 }, { 0, 1 } }):flex()
    assert.near(2 * math.pi, flex.length, 0.01)
    for i = 1, flex.poses do
      assert.near(0, skew(flex:pose(i)), 1e-6)
    end
    local flat = named.cycle(4):at({ { 0, 0 }, { 3, 0 }, { 4, 0 }, { 1, 0 } })
    local along = flat:flex({ motion = { [3] = { 0, 1 }, [4] = { 0, 1.2 } } })
    local crossed = flat:flex({ motion = { [3] = { 0, -1 }, [4] = { 0, 1 } } })
    assert.same({ "closed", "closed" }, { along.ending, crossed.ending })
    assert.is_true(skew(along:pose(9)) < 1e-9 and skew(crossed:pose(9)) > 0.1)
  end)

  it("keeps the volume of Bricard's octahedron at zero, as the bellows theorem demands", function()
    local random = helpers.random(1)
    for _ = 1, 5 do
      local edges, points = frames.bricard(random)
      local flex = assert(place(edges, points):flex())
      assert.equal("closed", flex.ending)
      assert.is_true(greatest_stretch(edges, flex) < 1e-12)
      local pose, sum = flex:pose(math.floor(flex.poses / 2)), 0
      for face = 0, 7 do
        local x, y, z = face % 2, math.floor(face / 2) % 2, math.floor(face / 4)
        sum = sum + (-1) ^ (x + y + z) * volume(pose[1 + 3 * x], pose[2 + 3 * y], pose[3 + 3 * z])
      end
      assert.near(0, sum, 1e-9)
      assert.is_true(math.abs(distance(pose[1], pose[4]) - distance(points[1], points[4])) > 1e-4)
    end
  end)

  it("is not found in a framework that is only shaky, nor in one that is held", function()
    helpers.fails("rigid", place(frames.jessen()):flex())
    helpers.fails("rigid", place(frames.without_prestress()):flex())
    helpers.fails("rigid", named.complete(3):at({ { 0, 0 }, { 1, 0 }, { 0, 1 } }):flex())
    local square = named.cycle(4):at({ { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } })
    helpers.fails("rigid", square:flex({ hold = { 1, 2, 3 } }))
    helpers.fails("rigid", square:flex({ motion = { [3] = { 0, 1 } } }))
    helpers.fails("rigid", square:flex({ motion = { { 1, 0 }, { 1, 0 }, { 1, 0 }, { 1, 0 } } }))
  end)

  it("carries a shaky part along", function()
    local edges = { { 1, 2 }, { 2, 3 }, { 3, 4 }, { 4, 1 }, { 3, 5 }, { 4, 5 } }
    local flex = place(edges, { { 0, 0 }, { 4, 0 }, { 4, 3 }, { 0, 1 }, { 2, 2 } }):flex({ length = 50 })
    assert.equal("closed", flex.ending)
    assert.is_true(greatest_stretch(edges, flex) < 1e-9)
  end)

  it("follows the small loop of a chain that is almost taut", function()
    local edges = named.cycle(4):edges()
    local flex = place(edges, { { 0, 0 }, { 3, 0 }, { 2, 0.01 }, { 1, 0.02 } }):flex()
    assert.is_true(flex.ending == "closed" and flex.poses > 12 and greatest_stretch(edges, flex) < 1e-12)
  end)

  it("follows rounded points within their tolerance", function()
    local edges, points = frames.bricard(helpers.random(2))
    local rounded = frames.changed(points, function(x) return math.floor((x + 0.123456789) * 1e7) / 1e7 end)
    local flex = assert(kiku.graph(edges):at(rounded, { tolerance = 1e-6 }):flex())
    assert.is_true(flex.ending == "closed" and greatest_stretch(edges, flex) < 1e-5)
  end)

  it("swings a tied bar about the ground, and a hinge about its held joints", function()
    local pendulum = named.path(1):at({ { 2, 0 } }):tie_down({ { 1, { 0, 0 } } }):flex()
    assert.near(4 * math.pi, pendulum.length, 0.01)
    local edges = { { 1, 2 }, { 1, 3 }, { 2, 3 }, { 1, 4 }, { 2, 4 } }
    local book =
      place(edges, { { 0, 0, 0 }, { 0, 0, 1 }, { 1, 0, 0 }, { 0, 2, 0 } }):flex({ hold = { 1, 2 } })
    assert.near(4 * math.pi, book.length, 0.01)
    helpers.near({ 1, 0, 0 }, book:pose(20)[3], 1e-12)
  end)

  it("of several freedoms starts as it is told, and ends at its length", function()
    local edges, points = meshes.grid(8, 0, 0.2)
    local framework = place(edges, points)
    local flex = framework:flex({ motion = framework:motion(3), length = 1 })
    assert.equal("length", flex.ending)
    assert.near(1, flex.length, 0.01)
    assert.is_true(greatest_stretch(edges, flex) < 1e-12)
    local motion, near =
      framework:motion(3), framework:flex({ motion = framework:motion(3), length = 1e-4 }):pose(2)
    local function ratio(a, b)
      local rate = 0
      for k = 1, 2 do
        rate = rate + (points[a][k] - points[b][k]) * (motion[a][k] - motion[b][k])
      end
      return (distance(near[a], near[b]) ^ 2 - distance(points[a], points[b]) ^ 2) / rate
    end
    assert.is_true(ratio(1, 64) > 0)
    assert.near(1, ratio(8, 57) / ratio(1, 64), 0.01)
  end)

  it("is written as CSV and as an animation, with labels as text", function()
    local label = '=<b>,"'
    local flex = place({ { 1, 2 }, { 2, label } }, { { 0, 0 }, { 1, 0 }, [label] = { 1, 1 } }):flex({
      length = 0.1,
    })
    assert.matches('^length,x 1,y 1,x 2,y 2,"x =<b>,""","y =<b>,"""\n0,0,0,1,0,1,1\n', flex:csv())
    local picture = flex:svg({ seconds = 2 })
    local times, values =
      picture:match('<animate [^>]*dur="2s" keyTimes="(0;[^"]*;0.5;[^"]*;1)"[^>]*values="([^"]*)"')
    assert.same(
      { 2 * flex.poses - 2, 2 * flex.poses - 2 },
      { select(2, times:gsub(";", "")), (select(2, values:gsub(";", ""))) }
    )
    assert.is_nil(picture:find("<b>"))
  end)
end)
