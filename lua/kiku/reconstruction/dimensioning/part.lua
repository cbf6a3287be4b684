-- The sizes of a solid as unknowns: the levels of its planes and axes along x, y and z, its radii, and
-- the slopes and places of its inclined faces. What a draughtsman takes for granted is structure: planes
-- in line are one, parallel and square faces turn together, and faces that touch or meet stay so.
local Outline = require("kiku.reconstruction.dimensioning.outline")
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")
local forms = require("kiku.reconstruction.dimensioning.forms")

local arm, dot, mix = Outline.arm, Outline.dot, forms.mix

local SAME_ANGLE = 1e-3 -- radians

---@class kiku.Level
---@field value number
---@field form kiku.Form
---@field faces table[] Those that stand there; none for a centre line.
---@field is_plane boolean

---A radius about one axis or centre.
---@class kiku.Round
---@field radius number
---@field form kiku.Form
---@field spindle kiku.Part.Spindle
---@field faces table[]
---@field circles kiku.Outline.Curve[]
---@field is_tube? boolean With `is_ring`, the two radii of a torus.
---@field is_ring? boolean

---@class kiku.Part.Spindle
---@field axis integer
---@field centre number[] In a view along it.
---@field levels kiku.Level[]
---@field rounds kiku.Round[]
---@field cones { face: table, angle: number, turn: kiku.Form }[]

---@class kiku.Part
---@field tolerance number
---@field printed_unit number
---@field low number[]
---@field high number[]
---@field levels kiku.Level[][] Along each axis.
---@field outlines kiku.Outline[]
---@field rounds kiku.Round[]
---@field spindles kiku.Part.Spindle[]
---@field structure kiku.Form[] Each is zero.
---@field unjudged table[] Faces.
---@field private unknowns integer
---@field private known table<string, any>
---@field private classes table<number, number>
local Part = {}
Part.__index = Part

---@param scale? number
---@return kiku.Form
function Part:unknown(scale)
  self.unknowns = self.unknowns + 1
  return { [self.unknowns] = scale or 1 }
end

---A key that is the same for numbers that agree within the tolerance.
---@param word string
---@param ... number
---@return string
function Part:key(word, ...)
  local parts, classes = { word }, self.classes
  for i = 1, select("#", ...) do
    local cell = math.floor(select(i, ...) / self.tolerance + 0.5)
    local class = classes[cell] or classes[cell - 1] or classes[cell + 1] or cell
    classes[class], parts[i + 1] = class, ("%.0f"):format(class + 0.0)
  end
  return table.concat(parts, " ")
end

---@generic T
---@param key string
---@param make fun(): T
---@param list? T[] Takes it if it is new.
---@return T
function Part:once(key, make, list)
  if not self.known[key] then
    self.known[key] = make()
    if list then list[#list + 1] = self.known[key] end
  end
  return self.known[key]
end

---@param axis integer
---@param value number
---@return kiku.Level[]
function Part:levels_at(axis, value)
  return self:once(self:key("levels " .. axis, value), function() return {} end)
end

---Of the levels with one value, that of the kind wanted, or else any.
---@param axis integer
---@param value number
---@param is_plane boolean
---@return kiku.Level?
function Part:level_at(axis, value, is_plane)
  local levels = self:levels_at(axis, value)
  for _, level in ipairs(levels) do
    if level.is_plane == is_plane then return level end
  end
  return levels[1]
end

---Planes in line are one level, and so are axes. The centre of a fillet is in line only by chance.
---@param axis integer
---@param value number
---@param kind? "plane"|"axis"|"mirror" Nil for a level that nothing shares.
---@param face? table
---@return kiku.Level
function Part:level(axis, value, kind, face)
  local level = self:once(self:key((kind or "own " .. self.unknowns) .. " " .. axis, value), function()
    local made = { value = value, form = self:unknown(), is_plane = kind == "plane", faces = {} }
    table.insert(self:levels_at(axis, value), made)
    return made
  end, self.levels[axis])
  level.faces[#level.faces + 1] = face
  return level
end

---Whether a round face lies on both sides of its axis, along one coordinate.
---@param face table
---@param i integer
---@return boolean
local function straddles(face, i)
  local margin = (face.high[i] - face.low[i]) / 10
  return face.low[i] + margin < face.origin[i] and face.origin[i] < face.high[i] - margin
end

---Whether a round face goes well over halfway round.
---@param face table
---@return boolean
function Part.is_whole(face)
  local across = axes.ACROSS[axes.NUMBERS[face.axis or "z"] or 3]
  return straddles(face, across[1]) and straddles(face, across[2])
end

---@param axis integer
---@param centre number[]
---@return kiku.Part.Spindle?
function Part:spindle_at(axis, centre) return self.known[self:key("spindle " .. axis, centre[1], centre[2])] end

---@param part kiku.Part
---@param face table
---@param axis integer
---@return kiku.Part.Spindle
local function spindle_of(part, face, axis)
  local centre, across = part.outlines[axis]:flat(face.origin), axes.ACROSS[axis]
  return part:once(part:key("spindle " .. axis, centre[1], centre[2]), function()
    local levels = {}
    for i = 1, 2 do
      levels[i] = part:level(across[i], centre[i], straddles(face, across[i]) and "axis" or nil, face)
    end
    return { axis = axis, centre = centre, levels = levels, rounds = {}, cones = {} }
  end, part.spindles)
end

---@param part kiku.Part
---@param face table
---@param spindle kiku.Part.Spindle
---@param radius number
---@param name string Rounds of one name, radius and spindle are one.
---@return kiku.Round
local function round_of(part, face, spindle, radius, name)
  local round = part:once(
    part:key(name .. spindle.axis, spindle.centre[1], spindle.centre[2], radius),
    function()
      spindle.rounds[#spindle.rounds + 1] =
        { radius = radius, form = part:unknown(), spindle = spindle, faces = {}, circles = {} }
      return spindle.rounds[#spindle.rounds]
    end,
    part.rounds
  )
  table.insert(round.faces, face)
  return round
end

---The two ends of an inclined line, which are opposite corners of its face's box.
---@param outline kiku.Outline
---@param face table
---@param normal number[]
---@return number[][]
local function diagonal(outline, face, normal)
  local low, high = outline:flat(face.low), outline:flat(face.high)
  if normal[1] * normal[2] < 0 then return { low, high } end
  return { { low[1], high[2] }, { high[1], low[2] } }
end

---@param part kiku.Part
---@param face table
---@param outline kiku.Outline
local function add_slope(part, face, outline)
  local normal = outline:flat(face.normal)
  local ends, angle = diagonal(outline, face, normal), math.atan(normal[2] / normal[1])
  local in_tolerances = part.tolerance / SAME_ANGLE
  local turn = part:once(
    part:key("turn " .. outline.axis, angle % (math.pi / 2) * in_tolerances),
    function() return part:unknown(1 / select(2, arm(ends[1], ends[2]))) end
  )
  normal = { math.cos(angle), math.sin(angle) }
  local line = part:once(
    part:key("slope " .. outline.axis, angle * in_tolerances, dot(normal, ends[1])),
    function() return { at = ends[1], shift = part:unknown() } end
  )
  outline:add({ face = face, normal = normal, at = line.at, shift = line.shift, turn = turn, ends = ends })
end

---@param part kiku.Part
---@param face table
---@return boolean
local function add_plane(part, face)
  local edge_on = {}
  for axis, outline in ipairs(part.outlines) do
    edge_on[#edge_on + 1] = math.abs(face.normal[axis]) < SAME_ANGLE and outline or nil
  end
  if #edge_on == 1 then add_slope(part, face, edge_on[1]) end
  if #edge_on < 2 then return #edge_on == 1 end
  local axis = 6 - edge_on[1].axis - edge_on[2].axis
  local level = part:level(axis, face.origin[axis], "plane", face)
  for _, outline in ipairs(edge_on) do
    local normal = outline.across[1] == axis and { 1, 0 } or { 0, 1 }
    outline:add({ face = face, normal = normal, at = outline:flat(face.origin), shift = level.form })
  end
  return true
end

---One side of a spindle, in a view from across it.
---@class kiku.Part.Side
---@field outline kiku.Outline
---@field level kiku.Level Of the spindle.
---@field sign integer
---@field pair fun(outward: any, along: any): any[] Puts two coordinates in the view's order.

---@param part kiku.Part
---@param spindle kiku.Part.Spindle
---@return kiku.Part.Side[]
local function sides_of(part, spindle)
  local sides, across = {}, axes.ACROSS[spindle.axis]
  for i = 1, 2 do
    local function pair(outward, along)
      return across[i] < spindle.axis and { outward, along } or { along, outward }
    end
    for sign = 1, -1, -2 do
      sides[#sides + 1] =
        { outline = part.outlines[across[3 - i]], level = spindle.levels[i], sign = sign, pair = pair }
    end
  end
  return sides
end

---@param part kiku.Part
---@param face table
---@param spindle kiku.Part.Spindle
---@param round kiku.Round
local function add_rim(part, face, spindle, round)
  local centre = { spindle.levels[1].form, spindle.levels[2].form }
  part.outlines[spindle.axis]:add({
    face = face,
    at = spindle.centre,
    radius = round.radius,
    centre = centre,
    growth = round.form,
    round = round,
  })
end

---@type table<string, fun(part: kiku.Part, face: table, spindle: kiku.Part.Spindle)>
local ADD = {}

function ADD.cylinder(part, face, spindle)
  local round = round_of(part, face, spindle, face.radius, "cylinder ")
  add_rim(part, face, spindle, round)
  for _, side in ipairs(sides_of(part, spindle)) do
    local at = side.pair(side.level.value + side.sign * face.radius, face.low[spindle.axis])
    local shift = mix(side.level.form, side.sign, round.form, 1)
    side.outline:add({ face = face, normal = side.pair(side.sign, 0), at = at, shift = shift, round = round })
  end
end

function ADD.cone(part, face, spindle)
  local apex, heights = face.origin[spindle.axis], { face.low[spindle.axis], face.high[spindle.axis] }
  local slope = math.abs(face.slope) * (heights[1] + heights[2] > 2 * apex and 1 or -1)
  local length = math.sqrt(1 + slope * slope)
  local cone = part:once(
    part:key(
      "cone " .. spindle.axis,
      spindle.centre[1],
      spindle.centre[2],
      apex,
      slope * part.tolerance / SAME_ANGLE
    ),
    function()
      local turn = part:unknown(1 / (length * (heights[2] - heights[1])))
      return {
        face = face,
        spindle = spindle,
        angle = math.atan(math.abs(slope)),
        height = heights[1],
        shift = part:unknown(),
        turn = turn,
      }
    end,
    spindle.cones
  )
  for _, side in ipairs(sides_of(part, spindle)) do
    local function at(height) return side.pair(side.level.value + side.sign * slope * (height - apex), height) end
    local line =
      { face = face, normal = side.pair(side.sign / length, -slope / length), at = at(cone.height) }
    line.shift = mix(side.level.form, side.sign / length, cone.shift, 1)
    line.turn = mix(cone.turn, Outline.cross(side.pair(0, 1), side.pair(side.sign, 0)))
    line.ends, line.cone = { at(heights[1]), at(heights[2]) }, cone
    side.outline:add(line)
  end
end

---A sphere is a torus with no ring.
function ADD.torus(part, face, spindle)
  local height, ring = face.origin[spindle.axis], face.ring or 0
  local name = part:key(face.shape, height, ring) .. " "
  local level = part:once(
    part:key(name .. spindle.axis, spindle.centre[1], spindle.centre[2]),
    function() return part:level(spindle.axis, height, straddles(face, spindle.axis) and "axis" or nil, face) end
  )
  local tube = round_of(part, face, spindle, face.radius, name)
  local reach = ring > 0 and round_of(part, face, spindle, ring, name .. "ring ")
  tube.is_tube = ring > 0
  if reach then reach.is_ring = true end
  add_rim(part, face, spindle, reach or tube)
  for _, side in ipairs(sides_of(part, spindle)) do
    local centre = side.pair(mix(side.level.form, 1, reach and reach.form or {}, side.sign), level.form)
    local at = side.pair(side.level.value + side.sign * ring, height)
    side.outline:add({
      face = face,
      at = at,
      radius = face.radius,
      centre = centre,
      growth = tube.form,
      round = tube,
    })
  end
end
ADD.sphere = ADD.torus

---@param face table
---@return boolean
function Part.is_hole(face) return face.shape == "cylinder" and face.hollow and Part.is_whole(face) end

---The points at which a circle might touch another curve.
---@param circle kiku.Outline.Curve
---@param other kiku.Outline.Curve
---@param tolerance number
---@return number[][]
local function contacts(circle, other, tolerance)
  local way, length = other.normal, 1
  if not way then
    way, length = arm(circle.at, other.at)
  end
  if length <= tolerance then return {} end
  local x, y = way[1] * circle.radius / length, way[2] * circle.radius / length
  return { { circle.at[1] + x, circle.at[2] + y }, { circle.at[1] - x, circle.at[2] - y } }
end

---@param part kiku.Part
---@param outline kiku.Outline
---@param circle kiku.Outline.Curve
local function add_tangencies(part, outline, circle)
  for _, other in ipairs(outline:near(circle.low, circle.high)) do
    local is_same = other.radius
      and select(2, arm(circle.at, other.at)) + math.abs(other.radius - circle.radius) <= part.tolerance
    if is_same and outline:touch(circle.face, other.face) then -- as where a fillet turns a corner
      table.insert(part.structure, forms.minus(circle.growth, other.growth))
      for i = 1, 2 do
        table.insert(part.structure, forms.minus(circle.centre[i], other.centre[i]))
      end
    end
    for _, point in
      ipairs(outline:touch(circle.face, other.face) and contacts(circle, other, part.tolerance) or {})
    do
      if outline:passes(circle, point) and outline:passes(other, point) then
        local m, along_m = Outline.motion(circle, point)
        local n, along_n = Outline.motion(other, point)
        table.insert(part.structure, mix(along_m, 1, along_n, dot(m, n) > 0 and -1 or 1))
      end
    end
  end
end

---Where more than two faces meet at the end of an inclined one, they keep meeting.
---@param part kiku.Part
---@param outline kiku.Outline
---@param line kiku.Outline.Curve
---@param point number[]
local function add_meeting(part, outline, line, point)
  local first
  for _, other in ipairs(outline:through(point)) do
    if outline:touch(line.face, other.face) or line.cone and line.cone == other.cone then
      local normal, motion = Outline.motion(other, point)
      local forced = first
        and not Outline.are_parallel(normal, line.normal)
        and Outline.crossing(line, first, point, normal)
      if forced then table.insert(part.structure, forms.minus(forced, motion)) end
      first = first or not Outline.are_parallel(normal, line.normal) and other or nil
    end
  end
end

---@param part kiku.Part
---@param outline kiku.Outline
local function add_structure(part, outline)
  for i, curve in ipairs(outline.curves) do
    attempt.pace(8 * i)
    if curve.radius and not Part.is_hole(curve.face) and not curve.round.is_ring then
      add_tangencies(part, outline, curve)
    end
    for _, point in ipairs(curve.ends or {}) do
      if outline:passes(curve, point) then add_meeting(part, outline, curve, point) end
    end
  end
end

---@param solid kiku.Solid
---@param tolerance number
---@param printed_unit number
---@return kiku.Part
function Part.of(solid, tolerance, printed_unit)
  local part =
    { tolerance = tolerance, unknowns = 0, known = {}, classes = {}, levels = { {}, {}, {} }, outlines = {} }
  part.rounds, part.spindles, part.structure, part.unjudged = {}, {}, {}, {}
  setmetatable(part, Part).printed_unit = printed_unit
  part.low, part.high = attempt.need(solid:bounds())
  local size = math.max(part.high[1] - part.low[1], part.high[2] - part.low[2], part.high[3] - part.low[3])
  for axis, across in ipairs(axes.ACROSS) do
    part.outlines[axis] = Outline.new(axis, across, size, tolerance)
  end
  local faces = attempt.need(solid:faces())
  for _, face in ipairs(faces) do -- first, so that the arcs about a hole take its levels
    if ADD[face.shape] and axes.NUMBERS[face.axis] and Part.is_whole(face) then
      spindle_of(part, face, axes.NUMBERS[face.axis])
    end
  end
  for i, face in ipairs(faces) do
    attempt.pace(8 * i)
    local axis = axes.NUMBERS[face.shape == "sphere" and "z" or face.axis]
    if ADD[face.shape] and axis then
      ADD[face.shape](part, face, spindle_of(part, face, axis))
    elseif not (face.shape == "plane" and add_plane(part, face)) then
      table.insert(part.unjudged, face)
    end
  end
  for _, outline in ipairs(part.outlines) do
    add_structure(part, outline)
  end
  return part
end

return Part
