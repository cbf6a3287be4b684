local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local mechanisms = require("spec.linkage.mechanisms")

local build, four_bar = mechanisms.describe, mechanisms.four_bar
local direction, distance, polar = mechanisms.direction, mechanisms.distance, mechanisms.polar
local pi = math.pi

local function drive(description, ...) return assert(kiku.linkage(description):drive(...)) end

local function patterns(driven)
  local words = {}
  for i, step in ipairs(driven:plan()) do
    words[i] = step.pattern and ("%d"):format(step.pattern) or step.kind
  end
  return table.concat(words, " ")
end

-- Calls check(pose, input) across the range, and checks that nothing stretches.
local function across_range(description, driven, check)
  local trace = assert(driven:sweep({ steps = 48 }))
  for i = 1, trace.poses do
    local pose = mechanisms.pose_of(trace, i, description)
    assert.near(0, mechanisms.strain(description, pose), 1e-10)
    check(pose, trace:input(i))
  end
  helpers.near(description.points, driven:pose(driven:start()), 1e-6)
end

local function same_direction(expected, actual) assert.near(0, math.sin((expected - actual) / 2), 1e-10) end

local function crank_obeys(pose, angle) same_direction(angle, direction(pose.O, pose.A)) end

describe("a drive", function()
  it("walks Jansen's leg as pylinkage does", function()
    local crank = drive(mechanisms.jansen(), "O", "A")
    local start = crank:pose(0)
    helpers.near({ -24.0135, 31.2721 }, start.B, 1e-4)
    helpers.near({ -59.2315, -28.0529 }, start.E, 1e-4)
    helpers.near({ -43.160111, -91.756933 }, start.F, 1e-6)
    helpers.near({ -7.689066, -90.389351 }, crank:pose(pi / 2).F, 1e-6)
    assert.same({ -38, -7.8 }, crank:pose(1).P)
    assert.equal("1 4 4 1 4", patterns(crank))
  end)

  it("turns a crank-rocker forwards, and finds the crank from the rocker", function()
    local description = four_bar(1, 3, 3.5, 4, 1)
    local crank, rocker = drive(description, "A", "B"), drive(description, "D", "C")
    across_range(
      description,
      crank,
      function(pose, angle)
        helpers.near(mechanisms.meet(polar({ 0, 0 }, 1, angle), 3, { 4, 0 }, 3.5, 1), pose.C)
      end
    )
    local pose = crank:pose(2)
    helpers.near(pose, rocker:pose(direction(pose.D, pose.C)))
  end)

  it("takes any link of Jansen's leg as its driver", function()
    local description = mechanisms.jansen()
    for _, link in ipairs(description.links) do
      across_range(
        description,
        drive(description, link[2], link[1]),
        function(pose, angle) same_direction(angle, direction(pose[link[2]], pose[link[1]])) end
      )
    end
  end)

  it("drives the angle or the distance between two moving links", function()
    local description = four_bar(1, 3, 3, 4, 1)
    across_range(
      description,
      drive(description, "C", "D", { relative_to = { "A", "B" } }),
      function(pose, angle) same_direction(angle, direction(pose.C, pose.D) - direction(pose.A, pose.B)) end
    )
    description.points.P, description.points.Q = polar({ 0, 0 }, 0.5, 1), { 2, 3 }
    description.links = mechanisms.links("ABP BCQ DC")
    across_range(
      description,
      drive(description, "P", "Q", { kind = "distance" }),
      function(pose, length) assert.near(length, distance(pose.P, pose.Q), 1e-10) end
    )
  end)

  it("solves a triad numerically, apart from the triangle behind it", function()
    local description = mechanisms.triad(0.3)
    description.points.S, description.points.T = { 9, 4 }, { 9, 0 }
    description.ground[4], description.links = "T", mechanisms.links("QS TS OA AP GQ HR PQR")
    local crank = drive(description, "O", "A")
    assert.equal("group 1 4", patterns(crank))
    assert.same({ "A", "G", "H", "P", "Q", "R" }, crank:plan()[1].points)
    across_range(description, crank, crank_obeys)
  end)

  it("solves two triads in a row as two groups", function()
    local description = mechanisms.triad(0.2)
    for from, to in pairs({ G = "I", H = "J", P = "U", Q = "V", R = "W" }) do
      description.points[to] = { description.points[from][1] + 6, description.points[from][2] + 1 }
    end
    description.ground = { "O", "G", "H", "I", "J" }
    description.links = mechanisms.links("UVW QU IV JW OA AP GQ HR PQR")
    local crank = drive(description, "O", "A")
    assert.equal("group group", patterns(crank))
    across_range(description, crank, crank_obeys)
  end)

  it("takes several inputs", function()
    local points = { A = { 0, 0 }, B = { 0, 1 }, C = { 1, 3 }, D = { 2, 1 }, E = { 2, 0 } }
    local arms = drive(build(points, "AE", "AB BC CD DE"), { { "A", "B" }, { "E", "D" } })
    helpers.near({ pi / 2, pi / 2 }, arms:start())
    local trace = assert(arms:sweep({ from = { 2, 1 }, to = { 4, 2 }, steps = 100 }))
    for _, i in ipairs({ 1, 50, 101 }) do
      local inputs = trace:input(i)
      local c =
        mechanisms.meet(polar(points.A, 1, inputs[1]), 5 ^ 0.5, polar(points.E, 1, inputs[2]), 5 ^ 0.5, 1)
      helpers.near(c, { trace:point(i, "C") })
      helpers.near(c, arms:pose(inputs).C)
    end
    points.C = { 1, 2 }
    arms = drive(build(points, "AE", "AB BC CD DE"), { { "A", "B" }, { "E", "D" } })
    local _, detail = helpers.fails("locked", arms:pose({ pi, 0 }))
    local turn = math.asin(2 ^ 0.5 - 1)
    helpers.near({ pi / 2 + turn, pi / 2 - turn }, detail.limit)
  end)

  it("works a boom and a stick with two cylinders", function()
    local points = {
      O = { 0, 0 },
      G = { 1, -0.5 },
      M = { 1, 1.5 },
      N = { 1.5, 3 },
      K = { 3, 3 },
      L = { 3.2, 4 },
      T = { 5, 0 },
    }
    local description = build(points, "OG", "OMNK KLT")
    local digger = drive(description, { { "G", "M", kind = "distance" }, { "N", "L", kind = "distance" } })
    local pose = assert(digger:pose({ 2.4, 1.7 }))
    helpers.near(
      { 2.4, 1.7, 0 },
      { distance(pose.G, pose.M), distance(pose.N, pose.L), mechanisms.strain(description, pose) }
    )
  end)

  it("keeps integer labels, at any scale and far from the origin", function()
    for _, place in ipairs({ { 1e-9, 0 }, { 1e9, 0 }, { 1, 1e6 } }) do
      local function at(x, y) return { place[2] + x * place[1], y * place[1] - place[2] } end
      local points = { at(0, 0), at(0.6, 0.8), at(3.6, 0.8), at(3, 0) }
      local crank =
        drive({ points = points, ground = { 1, 4 }, links = { { 1, 2 }, { 2, 3 }, { 4, 3 } } }, 1, 2)
      helpers.near(at(3, -1), crank:pose(-pi / 2)[3], 1e-8 * place[1])
    end
  end)

  describe("with sliders", function()
    it("runs a slider-crank from either end", function()
      local description = mechanisms.slider_crank(1, 3, 0.5, 1)
      local crank, piston = drive(description, "A", "B"), drive(description, "C")
      across_range(
        description,
        crank,
        function(pose, angle)
          assert.near(math.cos(angle) + math.sqrt(9 - (math.sin(angle) - 0.5) ^ 2), pose.C[1], 1e-12)
        end
      )
      local nearest, farthest = piston:range()
      helpers.near({ 3.75 ^ 0.5, 15.75 ^ 0.5 }, { nearest, farthest })
      helpers.near(crank:pose(2), piston:pose(crank:pose(2).C[1]))
    end)

    it("runs a Scotch yoke, on a prismatic joint or on two pins", function()
      local points =
        { A = { 0, 0 }, X = { 1, 0 }, B = { 0.6, 0.8 }, P = { 0.6, 0 }, Q = { 0.6, 2 }, R = { 3, 0 } }
      local rail, slot = { "A", "X" }, { "B", along = { "P", "Q" } }
      for _, sliders in ipairs({
        { slot, { "P", "Q", along = rail } },
        { slot, { "P", along = rail }, { "R", along = rail } },
      }) do
        local yoke = build(points, "AX", "AB PQR", sliders)
        across_range(
          yoke,
          drive(yoke, "A", "B"),
          function(pose, angle) helpers.near({ math.cos(angle), 2 }, pose.Q) end
        )
      end
    end)

    it("draws an ellipse with a trammel", function()
      local points =
        { O = { 0, 0 }, X = { 1, 0 }, Y = { 0, 1 }, P = { 3, 0 }, Q = { 0, 4 }, T = { 0.6, 3.2 } }
      local trammel =
        build(points, "OXY", "PQT", { { "P", along = { "O", "X" } }, { "Q", along = { "O", "Y" } } })
      for _, driven in ipairs({ drive(trammel, "P", "Q"), drive(trammel, "P") }) do
        across_range(
          trammel,
          driven,
          function(pose) assert.near(1, pose.T[1] ^ 2 + (pose.T[2] / 4) ^ 2, 1e-12) end
        )
      end
    end)

    it("swings a slotted lever, even when the pin passes through its pivot", function()
      local points = { O = { 0, 0 }, A = { 0, 1 }, B = { 1, 1 }, T = { 2, 2 } }
      local shaper = build(points, "OA", "AB OT", { { "B", along = { "O", "T" } } })
      across_range(
        shaper,
        drive(shaper, "A", "B"),
        function(pose, angle) same_direction(pi / 4 + angle / 2, direction(pose.O, pose.T)) end
      )
    end)

    it("solves a group that holds a slider", function()
      local description = mechanisms.triad(0.3)
      description.links, description.sliders =
        mechanisms.links("OA AP GQ PQR"), { { "R", along = { "G", "H" } } }
      local crank = drive(description, "O", "A")
      assert.equal("group", patterns(crank))
      across_range(description, crank, crank_obeys)
    end)

    it("lets a free slide run any distance", function()
      local points = { O = { 0, 0 }, X = { 1, 0 }, P = { 2, 0 }, Q = { 3, 1 } }
      local slide = drive(build(points, "OX", "PQ", { { "P", "Q", along = { "O", "X" } } }), "P")
      assert.same({ -math.huge, math.huge, false }, { slide:range() })
      helpers.near({ 1e6 + 1, 1 }, slide:pose(1e6).Q)
      helpers.raises("the option 'from'", slide.sweep, slide)
    end)
  end)
end)

describe("a plan", function()
  it("shows the roles of the forward and of the inverse problem", function()
    local function roles(step)
      local words = {}
      for i, key in ipairs({ "theta_a", "theta_b", "theta_c", "a", "b", "c" }) do
        words[i] = step.elements[key].role:sub(1, 1)
      end
      return table.concat(step.points) .. " " .. table.concat(words)
    end
    local forward, inverse =
      drive(four_bar(1, 3, 3, 4, 1), "A", "B"):plan(), drive(four_bar(1, 3, 3, 4, 1), "D", "C"):plan()
    assert.same({ "ABD ioccoc", "BCD ooicci" }, { roles(forward[1]), roles(forward[2]) })
    assert.same({ "ACD", "ABC ooicci" }, { table.concat(inverse[1].points), roles(inverse[2]) })
    assert.matches("2. triangle B, C, D, pattern 4", tostring(forward), 1, true)
    assert.matches("1CA +input +angle A%-B +1\n", tostring(forward))
    assert.equal(13, #forward:rows())
  end)

  it("holds triangles that close, and that kiku.triangle can solve from their knowns", function()
    for _, driven in ipairs({
      drive(mechanisms.jansen(), "O", "A"),
      drive(four_bar(1, 3, 3, 4, 1), "B", "C"),
      drive(mechanisms.slider_crank(1, 3, 0.5, 1), "A", "B"),
      drive(mechanisms.slider_crank(1, 3, 0.5, 1), "C"),
    }) do
      for _, step in ipairs(driven:plan()) do
        local all, known = {}, {}
        for key, element in pairs(step.elements) do
          all[key], known[key] = element.value, element.role ~= "output" and element.value or nil
        end
        assert(kiku.triangle(all))
        assert(kiku.triangle(known))
        assert.matches(("pattern %d"):format(step.pattern), tostring(kiku.brec(step.elements)))
      end
    end
  end)
end)
