-- The closed profiles of a solved sketch, and the solids that they sweep. Lines and arcs are the edges
-- of a graph, from which those with a free end are pruned until only loops are left.
local check = require("kiku.base.check")
local plane = require("kiku.sketch.plane")
local solid_of = require("kiku.solid").solid
local text = require("kiku.base.text")

local profile = {}

-- Of the figure's size: ends that constraints bring together are far nearer, and solids join as much.
local MEETING = 1e-6

---@class kiku.sketch.Joint
---@field label string|integer
---@field at number[]
---@field edges kiku.sketch.Edge[]
---@field degree integer The edges that are not pruned.

---@class kiku.sketch.Edge
---@field name string|integer
---@field joints kiku.sketch.Joint[]
---@field pruned? boolean

---@param figure kiku.SketchDescription
---@return number
local function size_of(figure)
  local size, first = 0, figure.points[text.sorted_keys(figure.points)[1]]
  for _, point in pairs(figure.points) do
    size = math.max(size, (select(2, plane.span(first, point))))
  end
  return size
end

---A function that gives the joint at a point, and the list of the joints so far.
---@param figure kiku.SketchDescription
---@return fun(label: string|integer): kiku.sketch.Joint, kiku.sketch.Joint[]
local function joint_finder(figure)
  local cell, cells, joints = MEETING * size_of(figure), {}, {}
  local function key(at, dx, dy)
    return ("%.0f %.0f"):format(math.floor(at[1] / cell) + dx + 0.0, math.floor(at[2] / cell) + dy + 0.0)
  end
  return function(label)
    local at = figure.points[label]
    for near = 0, 8 do
      local joint = cells[key(at, near % 3 - 1, math.floor(near / 3) - 1)]
      if joint then return joint end
    end
    joints[#joints + 1] = { label = label, at = at, edges = {}, degree = 0 }
    cells[key(at, 0, 0)] = joints[#joints]
    return joints[#joints]
  end,
    joints
end

---@param joints kiku.sketch.Joint[]
local function prune(joints)
  for _, joint in ipairs(joints) do
    while joint.degree == 1 do
      local last
      for _, edge in ipairs(joint.edges) do
        last = not edge.pruned and edge or last
      end
      last.pruned, joint.degree = true, 0
      joint = last.joints[last.joints[1] == joint and 2 or 1]
      joint.degree = joint.degree - 1
    end
  end
end

---@param figure kiku.SketchDescription
---@param left_out table<string|integer, boolean>
---@return kiku.sketch.Edge[], kiku.sketch.Joint[]
local function graph_of(figure, left_out)
  local edges, joint_at, joints = {}, joint_finder(figure)
  for _, curves in ipairs({ figure.lines, figure.arcs }) do
    for _, name in ipairs(text.sorted_keys(curves)) do
      if not left_out[name] then
        local edge = { name = name, joints = { joint_at(curves[name].from), joint_at(curves[name].to) } }
        edges[#edges + 1] = edge
        for _, joint in ipairs(edge.joints) do
          joint.edges[#joint.edges + 1], joint.degree = edge, joint.degree + 1
        end
      end
    end
  end
  prune(joints)
  return edges, joints
end

---@param joint kiku.sketch.Joint
---@return nil, string, kiku.Detail
local function branching(joint)
  local names = {}
  for _, edge in ipairs(joint.edges) do
    names[#names + 1] = not edge.pruned and edge.name or nil
  end
  local form = "the profile branches at %s, where %s meet: name the construction curves in 'without'"
  local message = form:format(text.describe(joint.label), text.some(names, 8, text.describe))
  return check.failure("profile", message, { point = joint.label, curves = names })
end

---@param figure kiku.SketchDescription
---@param without? (string|integer)[]
---@return table[]? strokes
---@return string?, kiku.Detail?
function profile.strokes(figure, without)
  local left_out, strokes = {}, {}
  for _, name in ipairs(without or {}) do
    if not (figure.lines[name] or figure.circles[name] or figure.arcs[name]) then
      check.misuse("the option 'without' names the unknown curve %s", text.describe(name))
    end
    left_out[name] = true
  end
  local edges, joints = graph_of(figure, left_out)
  for _, joint in ipairs(joints) do
    if joint.degree > 2 then return branching(joint) end
  end
  for _, edge in ipairs(edges) do
    local stroke = plane.round(figure, edge.name) or { from = edge.joints[1].at, to = edge.joints[2].at }
    stroke.shape = stroke.centre and "arc" or "line"
    strokes[#strokes + 1] = not edge.pruned and stroke or nil
  end
  for _, name in ipairs(text.sorted_keys(figure.circles)) do
    local circle = plane.round(figure, name)
    strokes[#strokes + 1] = not left_out[name]
        and { shape = "circle", centre = circle.centre, radius = circle.radius }
      or nil
  end
  if #strokes == 0 then
    return check.failure("profile", "no lines or arcs of the sketch close into a loop")
  end
  return strokes
end

---A profile that crosses itself is a mistake in a block, but an edit can bring it about in a sketch.
---@param blocks table[]
---@return kiku.Solid?, string?, kiku.Detail?
local function build(blocks)
  local built, solid, message, detail = pcall(solid_of, blocks)
  if built then return solid, message, detail end
  local flaw = type(solid) == "string" and solid:match("the 'profile' of block %d+ (.*)")
  if not flaw then error(solid, 0) end
  return check.failure("profile", "the profile " .. flaw)
end

---@param strokes table[]
---@param length number
---@return kiku.Solid?, string?, kiku.Detail?
function profile.extruded(strokes, length)
  return build({ { "extrusion", length = length, profile = strokes } })
end

---The strokes with x to the right of an axis and y along it; or with x to its left, if mirrored.
---@param strokes table[]
---@param origin number[]
---@param along number[]
---@param side integer 1 for the right, -1 for the left.
---@return table[]
local function about_axis(strokes, origin, along, side)
  local function moved(point)
    return point
      and { -side * plane.along(plane.left(along), origin, point), plane.along(along, origin, point) }
  end
  local result = {}
  for i, stroke in ipairs(strokes) do
    local start = stroke.start and stroke.start + math.pi / 2 - plane.heading(along)
    result[i] = { shape = stroke.shape, radius = stroke.radius, sweep = stroke.sweep }
    result[i].from, result[i].to, result[i].centre =
      moved(stroke.from), moved(stroke.to), moved(stroke.centre)
    result[i].start = start and (side > 0 and start or math.pi - start - stroke.sweep)
  end
  return result
end

---1 if the profile lies mainly to the right of an axis, or else -1.
---@param strokes table[]
---@param origin number[]
---@param along number[]
---@return integer
local function side_of(strokes, origin, along)
  local sum = 0
  for _, stroke in ipairs(strokes) do
    local point = stroke.start and plane.on_round(stroke, 0.5) or stroke.centre or stroke.from
    sum = sum + plane.along(plane.left(along), origin, point)
  end
  return sum > 0 and -1 or 1
end

---@param strokes table[]
---@param from number[]
---@param to number[]
---@param angle number Counter-clockwise about the axis, from the plane of the sketch.
---@return kiku.Solid?, string?, kiku.Detail?
function profile.revolved(strokes, from, to, angle)
  local along, length = plane.span(from, to)
  if length == 0 then return check.failure("profile", "the two points of the axis fall together") end
  local side, base, blocks = side_of(strokes, from, along), { from[1], from[2], 0 }, {}
  local function facing(turn, sense) -- the plane through the axis at that turn
    local outward = -sense * side * math.sin(turn)
    return {
      point = base,
      normal = { outward * along[2], -outward * along[1], -sense * side * math.cos(turn) },
    }
  end
  local turned, pieces =
    about_axis(strokes, from, along, side), angle > math.pi and angle < 2 * math.pi and 2 or 1
  for i = 1, pieces do -- two planes can cut out no more than half a turn
    local first, last = (i - 1) * math.pi, math.min(angle, i * math.pi)
    local trim = angle < 2 * math.pi and { facing(first, -1), facing(last, 1) } or nil
    blocks[i] = { "revolution", base = base, axis = { along[1], along[2], 0 }, profile = turned, trim = trim }
  end
  return build(blocks)
end

return profile
