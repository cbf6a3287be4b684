-- Linkages for the specs and the benchmark, and checks that do not rely on the engine.
local text = require("kiku.base.text")

local mechanisms = {}

mechanisms.atan2 = math.atan2 or math.atan

function mechanisms.distance(p, q) return math.sqrt((p[1] - q[1]) ^ 2 + (p[2] - q[2]) ^ 2) end
function mechanisms.direction(p, q) return mechanisms.atan2(q[2] - p[2], q[1] - p[1]) end
function mechanisms.polar(p, r, angle) return { p[1] + r * math.cos(angle), p[2] + r * math.sin(angle) } end

-- The point at r from p and s from q, left of p->q for side 1 and right of it for -1.
function mechanisms.meet(p, r, q, s, side)
  local d = mechanisms.distance(p, q)
  local cosine = (r * r + d * d - s * s) / (2 * r * d)
  return mechanisms.polar(
    p,
    r,
    mechanisms.direction(p, q) + side * math.acos(math.max(-1, math.min(cosine, 1)))
  )
end

-- "AB BCP" is { {"A", "B"}, {"B", "C", "P"} }.
function mechanisms.links(words)
  local links = {}
  for word in words:gmatch("%S+") do
    links[#links + 1] = {}
    for letter in word:gmatch(".") do
      table.insert(links[#links], letter)
    end
  end
  return links
end

function mechanisms.describe(points, ground, links, sliders)
  return {
    points = points,
    ground = mechanisms.links(ground)[1],
    links = mechanisms.links(links),
    sliders = sliders,
  }
end

function mechanisms.four_bar(crank, coupler, rocker, ground, angle, side)
  local b, d = mechanisms.polar({ 0, 0 }, crank, angle), { ground, 0 }
  local c = mechanisms.meet(b, coupler, d, rocker, side or 1)
  return mechanisms.describe({ A = { 0, 0 }, B = b, C = c, D = d }, "AD", "AB BC DC")
end

function mechanisms.slider_crank(crank, rod, offset, angle)
  local b = mechanisms.polar({ 0, 0 }, crank, angle)
  local c = { b[1] + math.sqrt(rod ^ 2 - (b[2] - offset) ^ 2), offset }
  local points = { A = { 0, 0 }, E = { 1, 0 }, B = b, C = c }
  return mechanisms.describe(points, "AE", "AB BC", { { "C", along = { "A", "E" } } })
end

function mechanisms.jansen()
  local meet, p = mechanisms.meet, { O = { 0, 0 }, P = { -38, -7.8 }, A = { 15, 0 } }
  p.B = meet(p.A, 50, p.P, 41.5, -1)
  p.C = meet(p.A, 61.9, p.P, 39.3, 1)
  p.D = meet(p.B, 55.8, p.P, 40.1, -1)
  p.E = meet(p.D, 39.4, p.C, 36.7, -1)
  p.F = meet(p.E, 65.7, p.C, 49, -1)
  return mechanisms.describe(p, "OP", "OA AB PB AC PC BD PD DE CE EF CF")
end

-- A crank O-A that moves the plate P-Q-R, which hangs on three bars.
function mechanisms.triad(crank)
  local points = {
    O = { 0, 0 },
    A = { crank, 0 },
    G = { 7, -1 },
    H = { 2, 7 },
    P = { 3, 1 },
    Q = { 6, 2.5 },
    R = { 4.5, 4 },
  }
  return mechanisms.describe(points, "OGH", "OA AP GQ HR PQR")
end

-- The same with other pivots, on which a crank of 0.1 revolves.
function mechanisms.revolving_triad(crank)
  local d = mechanisms.triad(crank)
  d.points.G, d.points.H = { 9, -1 }, { 8, 7 }
  return d
end

-- Stephenson's six-bar, with the point P on its fifth link.
function mechanisms.six_bar()
  local points = {
    A = { 0, 0 },
    B = { 0.5, 1 },
    C = { 4, 3 },
    D = { 5, 0 },
    E = { 2, 4 },
    F = { 6, 7 },
    G = { 8, 2 },
    P = { 4, 8 },
  }
  return mechanisms.describe(points, "ADG", "AB BCE DC EFP GF")
end

-- Two cranks, geared together, whose rods meet at C.
function mechanisms.geared_five_bar(teeth)
  local points = { A = { 0, 0 }, B = { 0.3, 0.8 }, C = { 1.5, 4 }, D = { 3.5, 0.5 }, E = { 3, 0 } }
  local d = mechanisms.describe(points, "AE", "AB BC DC ED")
  d.gears = { { { "A", "B" }, { "E", "D" }, teeth = teeth } }
  return d
end

-- A four-bar whose crank turns fully, with lengths from 1 to 10 and the coupler point P.
function mechanisms.random_crank(random)
  local a, b, c, g
  repeat
    a, b, c, g = 1 + 9 * random(), 1 + 9 * random(), 1 + 9 * random(), 1 + 9 * random()
  until math.abs(a - g) > math.abs(b - c) and a + g < b + c
  local d = mechanisms.four_bar(a, b, c, g, 6 * random(), 2 * random(2) - 3)
  d.points.P, d.links[2][3] = mechanisms.polar(d.points.B, 1 + 9 * random(), 7 * random()), "P"
  return d
end

-- A copy with each point moved by up to `reach` along each axis.
function mechanisms.shaken(description, random, reach)
  local copy = { points = {} }
  for name, value in pairs(description) do
    copy[name] = copy[name] or value
  end
  for _, label in ipairs(text.sorted_keys(description.points)) do
    local p = description.points[label]
    copy.points[label] = { p[1] + reach * (2 * random() - 1), p[2] + reach * (2 * random() - 1) }
  end
  return copy
end

-- Every kind of joint and of driver: a description, and then its drivers.
function mechanisms.assorted()
  local build, quick_return =
    mechanisms.describe, { A = { 0, 0 }, B = { 1, 0.5 }, D = { 0.2, -3 }, E = { 1.9, 3 }, F = { 1.4, 1.5 } }
  local lift = { O = { 0, 0 }, G = { 1, -1 }, M = { 2, 0.7 }, P = { 5, 1 } }
  local yoke = { A = { 0, 0 }, X = { 5, 0.2 }, B = { 0.6, 0.8 }, U = { 0.7, 2 }, V = { 0.5, -2 } }
  local planets = build({ O = { 0, 0 }, X = { 4, 0 }, C = { 2, 1 }, P = { 2.5, 1.5 } }, "OX", "OC CP")
  planets.gears = { { { "O", "X" }, { "C", "P" }, teeth = { 30, 20 } } }
  local belted = mechanisms.geared_five_bar()
  belted.gears, belted.belts = nil, { { { "A", "B" }, { "E", "D" }, radii = { 1, 0.5 } } }
  local arms =
    build({ A = { 0, 0 }, B = { 0, 1 }, C = { 2, 3 }, D = { 4, 1 }, E = { 4, 0 } }, "AE", "AB BC CD DE")
  return {
    { mechanisms.six_bar(), { { "A", "B" } } },
    { mechanisms.six_bar(), { { "B", "C", relative_to = { "A", "B" } } } },
    { mechanisms.jansen(), { { "O", "A" } } },
    { mechanisms.revolving_triad(0.1), { { "O", "A" } } },
    { mechanisms.slider_crank(1, 3, 0.5, 1), { { "A", "B" } } },
    { mechanisms.slider_crank(1, 3, 0.5, 1), { { "C" } } },
    { build(quick_return, "AD", "AB DE BF", { { "B", "F", along = { "D", "E" } } }), { { "A", "B" } } },
    { build(lift, "OG", "OMP"), { { "G", "M", kind = "distance" } } },
    {
      build(yoke, "AX", "AB UV", { { "B", along = { "U", "V" } }, { "U", "V", along = { "A", "X" } } }),
      { { "A", "B" } },
    },
    { mechanisms.geared_five_bar({ 20, 40 }), { { "A", "B" } } },
    { planets, { { "O", "C" } } },
    { belted, { { "A", "B" } } },
    { arms, { { "A", "B" }, { "E", "D" } } },
  }
end

-- The drive's inputs, each changed by `change` from the assembled pose.
function mechanisms.past_start(drive, change)
  local start = drive:start()
  local inputs = type(start) == "table" and start or { start }
  for i, input in ipairs(inputs) do
    inputs[i] = input + change
  end
  return inputs
end

-- A crank that rocks `count` levers in a row, each through a bar from the one before.
function mechanisms.chain(count)
  local chain = { points = { { 0, 0 }, { 0, 0.3 } }, ground = { 1 }, links = { { 1, 2 } } }
  for i = 1, count do
    chain.points[2 * i + 1], chain.points[2 * i + 2] = { 2 * i, 0 }, { 2 * i, 1 + 0.1 * (i % 3) }
    chain.ground[i + 1] = 2 * i + 1
    chain.links[2 * i], chain.links[2 * i + 1] = { 2 * i, 2 * i + 2 }, { 2 * i + 1, 2 * i + 2 }
  end
  return chain
end

-- A crank, and `count` dyads or triads pinned to new points of earlier links.
function mechanisms.random(random, count)
  local d = { points = {}, ground = {}, links = {} }
  local function new_point(link)
    d.points[#d.points + 1] = { 10 * random(), 10 * random() }
    if link then link[#link + 1] = #d.points end
    return #d.points
  end
  d.links[1] = { new_point(d.ground), new_point() }
  for _ = 1, count do
    -- The first bar holds on to the newest link and the second to the ground, so that all move.
    local anchors = { d.links[#d.links], d.ground, random() < 0.3 and d.links[random(#d.links)] or nil }
    local plate, apex = anchors[3] and {}, not anchors[3] and new_point()
    for _, anchor in ipairs(anchors) do
      d.links[#d.links + 1] = { new_point(anchor), apex or new_point(plate) }
    end
    d.links[#d.links + 1] = plate
  end
  return d
end

local function solve(rows)
  local n = #rows
  for i = 1, n do
    for k = i + 1, n do
      if math.abs(rows[k][i]) > math.abs(rows[i][i]) then
        rows[i], rows[k] = rows[k], rows[i]
      end
    end
    for k = 1, n do
      local factor = k ~= i and rows[k][i] / rows[i][i] or 0
      for j = factor ~= 0 and i or n + 2, n + 1 do
        rows[k][j] = rows[k][j] - factor * rows[i][j]
      end
    end
  end
  return function(i) return rows[i][n + 1] / rows[i][i] end
end

-- The Newton equations of a linkage of pins with integer labels, in the points' coordinates.
local function equations(d, pose, driver, angle)
  local rows = {}
  local function add(gap, ...)
    local row, terms = {}, { ... }
    for j = 1, 2 * #pose + 1 do
      row[j] = j > 2 * #pose and -gap or 0
    end
    for k = 1, #terms, 3 do
      row[2 * terms[k] - 1], row[2 * terms[k]] = terms[k + 1], terms[k + 2]
    end
    rows[#rows + 1] = row
  end
  for _, p in ipairs(d.ground) do
    add(0, p, 1, 0)
    add(0, p, 0, 1)
  end
  for _, link in ipairs(d.links) do
    for i = 2, #link do
      for k = 1, math.min(i - 1, 2) do
        local p, q = link[i], link[k]
        local x, y = pose[p][1] - pose[q][1], pose[p][2] - pose[q][2]
        add((x * x + y * y - mechanisms.distance(d.points[p], d.points[q]) ^ 2) / 2, p, x, y, q, -x, -y)
      end
    end
  end
  local p, q, x, y = driver[2], driver[1], -math.sin(angle), math.cos(angle)
  add(x * (pose[p][1] - pose[q][1]) + y * (pose[p][2] - pose[q][2]), p, x, y, q, -x, -y)
  return rows
end

-- The pose at an angle of the driver, by Newton's method in steps that move no point far.
function mechanisms.follow(d, driver, goal)
  local pose, angle = {}, mechanisms.direction(d.points[driver[1]], d.points[driver[2]])
  for i, p in ipairs(d.points) do
    pose[i] = { p[1], p[2] }
  end
  local function correct()
    local step, largest = solve(equations(d, pose, driver, angle)), 0
    for i, p in ipairs(pose) do
      p[1], p[2] = p[1] + step(2 * i - 1), p[2] + step(2 * i)
      largest = math.max(largest, math.abs(step(2 * i - 1)), math.abs(step(2 * i)))
    end
    return largest
  end
  local stride = 1e-5
  while angle ~= goal do
    angle = math.max(angle - stride, math.min(goal, angle + stride))
    stride = stride * math.min(3, 0.15 / correct())
  end
  for _ = 1, 4 do
    correct()
  end
  return pose
end

local function offset(pose, point, line)
  local from, to = pose[line[1]], pose[line[2]]
  local cross = (to[1] - from[1]) * (pose[point][2] - from[2])
    - (to[2] - from[2]) * (pose[point][1] - from[1])
  return cross / mechanisms.distance(from, to)
end

-- The worst change of any distance in a link, of any ground point, or of any slider's offset.
function mechanisms.strain(description, pose)
  local worst, assembled = 0, description.points
  local function note(change) worst = change == change and math.max(worst, math.abs(change)) or math.huge end
  for _, label in ipairs(description.ground) do
    note(mechanisms.distance(pose[label], assembled[label]))
  end
  for _, link in ipairs(description.links) do
    for i, a in ipairs(link) do
      for k = 1, i - 1 do
        note(
          mechanisms.distance(pose[a], pose[link[k]]) - mechanisms.distance(assembled[a], assembled[link[k]])
        )
      end
    end
  end
  for _, slider in ipairs(description.sliders or {}) do
    for _, point in ipairs(slider) do
      note(offset(pose, point, slider.along) - offset(assembled, point, slider.along))
    end
  end
  return worst
end

function mechanisms.pose_of(trace, i, description)
  local pose = {}
  for label in pairs(description.points) do
    pose[label] = { trace:point(i, label) }
  end
  return pose
end

return mechanisms
