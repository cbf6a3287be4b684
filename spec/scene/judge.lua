-- Checks a scene's constraints from their definitions, and makes random scenes.
local judge = {}

local function minus(a, b) return { a[1] - b[1], a[2] - b[2], a[3] - b[3] } end
local function dot(a, b) return a[1] * b[1] + a[2] * b[2] + a[3] * b[3] end
local function cross(a, b)
  return { a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1] }
end
local function norm(a) return math.sqrt(dot(a, a)) end

function judge.distance(a, b) return norm(minus(a, b)) end

local function shapes_of(scene)
  local shapes, at = {}, scene:points()
  local function visit(node)
    if node.position then shapes[node.label] = { kind = "point", origin = node.position } end
    if node.points then
      local p = node.points
      local axis = minus(at[p[2]], at[p[1]])
      if node.kind == "plane" then axis = cross(axis, minus(at[p[3]], at[p[1]])) end
      local size = norm(axis)
      axis = { axis[1] / size, axis[2] / size, axis[3] / size }
      shapes[node.label] = { kind = node.kind, origin = at[p[1]], axis = axis, size = size }
    end
    for _, child in ipairs(node.children or {}) do
      visit(child)
    end
  end
  visit(scene:graph())
  return shapes
end

local function miss(constraint, target, source)
  local relation = constraint.relation
  if relation == "on" or relation == "distance" then
    if target.kind ~= "point" then
      target, source = source, target
    end
    local offset = minus(target.origin, source.origin)
    if source.kind == "point" then return math.abs(norm(offset) - constraint.value) end
    local along = dot(offset, source.axis)
    local away = source.kind == "plane" and math.abs(along) or norm(cross(offset, source.axis))
    if relation == "distance" then return math.abs(away - constraint.value) end
    if source.kind == "segment" then away = math.max(away, along - source.size) end
    return (source.kind == "segment" or source.kind == "ray") and math.max(away, -along) or away
  end
  local cosine, sine = dot(target.axis, source.axis), norm(cross(target.axis, source.axis))
  local planes = (target.kind == "plane" and 1 or 0) + (source.kind == "plane" and 1 or 0)
  local angle = constraint.value or relation == "parallel" and 0 or math.pi / 2
  if planes == 0 and relation == "angle" then
    return math.abs(cosine - math.cos(angle)) + math.abs(sine - math.sin(angle))
  end
  return math.abs((planes == 1 and math.abs(cosine) or sine) - math.sin(angle))
end

-- Raises unless all coordinates are finite and every constraint that claims to be met is.
function judge.verify(scene, all_met)
  local shapes, size = shapes_of(scene), 1
  for _, at in pairs(scene:points()) do
    assert(norm(at) < math.huge, "a coordinate is not finite")
    size = math.max(size, norm(at))
  end
  for _, c in ipairs(scene:constraints()) do
    local holds = c.state == "met" and miss(c, shapes[c.target], shapes[c.source]) < 1e-7 * size
    if not holds and (all_met or c.state == "met") then
      error(("constraint %d (%s) fails in\n%s"):format(c.number, c.state, scene:text()))
    end
  end
end

-- Points 1..count, and shapes "s1".. on them. On a grid, special positions are common.
function judge.populate(scene, random, count, shapes, grid)
  local function place()
    if grid then return { random(0, 3), random(0, 3), random(0, 2) } end
    return { 6 * random(), 6 * random(), 6 * random() }
  end
  for i = 1, count do
    scene:point(i, place())
  end
  for i = 1, shapes do
    local kind, a = ({ "segment", "ray", "line", "plane", "plane" })[random(5)], random(count)
    local b = (a + random(count - 2) - 1) % count + 1
    scene[kind](scene, "s" .. i, kind == "plane" and { a, b, b % count + 1 } or { b, a })
  end
  return function()
    local point, shape, other = random(count), "s" .. random(shapes), "s" .. random(shapes)
    return (table.unpack or unpack)(({
      { point, "on", shape },
      { shape, "on", point },
      { shape, "on", point },
      { shape, "parallel", other },
      { shape, "perpendicular", other },
      { shape, "angle", other, random(0, 6) * math.pi / 12 },
      { point, "distance", random(2) == 1 and shape or random(count), random(0, 4) },
    })[random(7)])
  end,
    place
end

-- A chain of `count` constraints that all move when point 0 does; returns the scene.
function judge.chain(scene, count, relation)
  scene:point(0, { 1, 0, 0 }):point(-1, { 0, 0, 0 }):segment("s0", -1, 0)
  for i = 1, count do
    if relation == "parallel" then
      scene:point(-1 - i, { 0, i, 0 }):point(i, { 1, i, 0 }):segment("s" .. i, -1 - i, i)
      assert(scene:constrain("s" .. i, "parallel", "s" .. (i - 1)))
    else
      scene:point(i, { 1 + i, 0, 0 }):line("s" .. i, -1, i)
      assert(scene:constrain(i, "on", "s" .. (i - 1)))
    end
  end
  return scene
end

return judge
