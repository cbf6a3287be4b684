-- The sizes that a sheet gives by convention: symmetry about centre lines, bolt circles, repeated
-- lengths, chamfer notes and hole callouts. A draughtsman may state any of them again without fault,
-- so they give sizes, but make no dimension one too many.
local Outline = require("kiku.reconstruction.dimensioning.outline")
local Part = require("kiku.reconstruction.dimensioning.part")
local attempt = require("kiku.base.attempt")
local forms = require("kiku.reconstruction.dimensioning.forms")
local measures = require("kiku.habits.measures")
local stated = require("kiku.reconstruction.dimensioning.stated")

local arm, dot, minus, mix = Outline.arm, Outline.dot, forms.minus, forms.mix

local implied = {}

local SAME_ANGLE = math.rad(0.5)
local DRILL_POINT = { math.rad(55), math.rad(72) } -- half angles: drills are ground from 110° to 144°

---@alias kiku.Give fun(form: kiku.Form?)

---@param part kiku.Part
---@param curve kiku.Outline.Curve
---@param i integer The coordinate across the mirror.
---@param middle? number Where the mirror is, for the key of the image.
---@return string
local function mirror_key(part, curve, i, middle)
  local low, high, at = curve.low[i], curve.high[i], curve.at[i]
  if middle then
    low, high, at = 2 * middle - high, 2 * middle - low, 2 * middle - at
  end
  if curve.radius then return part:key("circle", low, high, at, curve.at[3 - i], curve.radius) end
  if curve.turn then
    local rises = (curve.normal[1] * curve.normal[2] < 0) ~= (middle ~= nil)
    return part:key(rises and "rising" or "falling", low, high, curve.low[3 - i], curve.high[3 - i])
  end
  if curve.normal[i] == 0 then return "" end
  return part:key(curve.round and "side" or "line", at, curve.low[3 - i], curve.high[3 - i])
end

---@param curve kiku.Outline.Curve
---@param image kiku.Outline.Curve
---@param i integer
---@param mirror kiku.Level
---@param give kiku.Give
local function give_reflection(curve, image, i, mirror, give)
  local at, r = curve.at, curve.radius
  for _, point in
    ipairs(curve.ends or r and { { at[1] + r, at[2] }, { at[1] - r, at[2] }, { at[1], at[2] + r } } or { at })
  do
    local normal, motion = Outline.motion(curve, point)
    local there, reflected = { point[1], point[2] }, { normal[1], normal[2] }
    there[i], reflected[i] = 2 * mirror.value - point[i], -normal[i]
    local image_normal, image_motion = Outline.motion(image, there)
    give(
      mix(
        motion,
        1,
        mirror.form,
        2 * reflected[i],
        image_motion,
        dot(image_normal, reflected) > 0 and -1 or 1
      )
    )
  end
end

---Whether a centre line is just the axis of a hole that a view along it shows better.
---@param outline kiku.Outline
---@param line { i: integer, middle: number, from: number, to: number }
---@param seen table<integer, any> The axes along which there is a view.
---@return boolean
local function is_axis_of_hole(outline, line, seen)
  local j = 3 - line.i
  for _, curve in ipairs(seen[outline.across[j]] and outline.curves or {}) do
    local face = curve.face
    if curve.normal and curve.normal[j] == 0 and Part.is_hole(face) then
      local is_on_axis = math.abs(outline:flat(face.origin)[line.i] - line.middle) <= outline.tolerance
      local longest = 2 * (curve.high[j] - curve.low[j]) + 4 * face.radius -- an axis sticks out a little
      if is_on_axis and line.to - line.from < longest then return true end
    end
  end
  return false
end

---A line through the middle of the whole view mirrors all of it. Any other mirrors only the faces
---alongside and near it, and no holes: the centre mark of one says nothing of its neighbours.
---@param part kiku.Part
---@param outline kiku.Outline
---@param line { i: integer, middle: number, from: number, to: number }
---@param seen table<integer, any>
---@return kiku.Outline.Curve[]
local function governed(part, outline, line, seen)
  local i, j, slack = line.i, 3 - line.i, part.tolerance
  local low, high = outline:flat(part.low), outline:flat(part.high)
  if
    math.abs(low[i] + high[i] - 2 * line.middle) <= 2 * slack
    and line.from <= low[j] + slack
    and line.to >= high[j] - slack
  then
    return is_axis_of_hole(outline, line, seen) and {} or outline.curves
  end
  local reach, found = line.to - line.from, {}
  low[i], high[i] = math.max(low[i], line.middle - reach), math.min(high[i], line.middle + reach)
  low[j], high[j] = math.max(low[j], line.from), math.min(high[j], line.to)
  for _, curve in ipairs(outline:near(low, high)) do
    local is_inside = true
    for k = 1, 2 do
      is_inside = is_inside and curve.low[k] >= low[k] - slack and curve.high[k] <= high[k] + slack
    end
    local is_hole = curve.cone or Part.is_hole(curve.face)
    found[#found + 1] = is_inside and not is_hole and curve or nil
  end
  return found[1] and is_axis_of_hole(outline, line, seen) and {} or found
end

---A centre line along an axis of the view, with the coordinate across it.
---@param stroke kiku.Stroke
---@param tolerance number
---@return { i: integer, middle: number, from: number, to: number }?
function implied.centre_line(stroke, tolerance)
  for i = 1, stroke.shape == "line" and 2 or 0 do
    local from, to = stroke.from[3 - i], stroke.to[3 - i]
    if math.abs(stroke.from[i] - stroke.to[i]) <= tolerance then
      return { i = i, middle = stroke.from[i], from = math.min(from, to), to = math.max(from, to) }
    end
  end
end

---@param part kiku.Part
---@param outline kiku.Outline
---@param line { i: integer, middle: number, from: number, to: number }
---@param seen table<integer, any>
---@param give kiku.Give
function implied.symmetry(part, outline, line, seen, give)
  local curves, by_key = governed(part, outline, line, seen), {}
  for n, curve in ipairs(curves) do
    attempt.pace(n)
    local key = mirror_key(part, curve, line.i)
    by_key[key] = by_key[key] or {}
    table.insert(by_key[key], curve)
  end
  by_key[""] = nil
  for _, curve in ipairs(curves) do
    for _, image in ipairs(by_key[mirror_key(part, curve, line.i, line.middle)] or {}) do
      local mine, theirs = curve.face, image.face
      if math.abs(mine.low[outline.axis] - theirs.low[outline.axis]) <= part.tolerance then
        give_reflection(curve, image, line.i, part:level(outline.across[line.i], line.middle, "mirror"), give)
      end
    end
  end
end

---Adds a circle on which two holes or more lie to the outline, with a ray to each, so that dimensions can
---name them. Holes that are evenly spaced stay so; one on an axis or halfway between two stays there.
---@param part kiku.Part
---@param outline kiku.Outline
---@param centre number[]
---@param radius number
---@param give kiku.Give
function implied.bolt_circle(part, outline, centre, radius, give)
  local holes = {}
  for _, spindle in ipairs(part.spindles) do
    local vector, length = arm(centre, spindle.centre)
    if spindle.axis == outline.axis and math.abs(length - radius) <= 2 * part.tolerance and length > 0 then
      holes[#holes + 1] = { spindle = spindle, way = { vector[1] / length, vector[2] / length } }
    end
  end
  if #holes < 2 then return end
  part:once(part:key("bolts " .. outline.axis, centre[1], centre[2], radius), function()
    local middle = {}
    for i, axis in ipairs(outline.across) do
      local hub = part:spindle_at(outline.axis, centre)
      middle[i] = (hub and hub.levels[i] or part:level(axis, centre[i], "mirror")).form
    end
    local circle = { at = centre, radius = radius, centre = middle, growth = part:unknown() }
    outline:add_aid(circle)
    local first, is_even = holes[1].way, true
    for _, hole in ipairs(holes) do
      local way, levels = hole.way, hole.spindle.levels
      local x, y = minus(levels[1].form, middle[1]), minus(levels[2].form, middle[2])
      hole.turn = mix(x, -way[2] / radius, y, way[1] / radius)
      table.insert(part.structure, mix(x, way[1], y, way[2], circle.growth, -1))
      local shift = mix(middle[1], -way[2], middle[2], way[1])
      outline:add_aid({
        at = centre,
        normal = { -way[2], way[1] },
        shift = shift,
        turn = hole.turn,
        ends = { centre, hole.spindle.centre },
      })
      is_even = is_even
        and math.cos(#holes * math.acos(math.max(-1, math.min(1, dot(first, way)))))
          > math.cos(#holes * SAME_ANGLE)
    end
    for _, hole in ipairs(holes) do
      if is_even then give(mix(hole.turn, radius, holes[1].turn, -radius)) end
      local x, y = math.abs(hole.way[1]), math.abs(hole.way[2])
      if math.min(x, y) < SAME_ANGLE or is_even and math.abs(x - y) < SAME_ANGLE then
        give(mix(hole.turn, radius))
      end
    end
    return circle
  end)
end

---A length with a count also spans other levels that are as far apart: those in a chain with it first.
---@param part kiku.Part
---@param outline kiku.Outline
---@param dimension table
---@param count number
---@param give kiku.Give
function implied.repeats(part, outline, dimension, count, give)
  local i = math.abs(dimension.direction[1]) > math.abs(dimension.direction[2]) and 1 or 2
  local axis, start, length =
    outline.across[i], math.min(dimension.from[i], dimension.to[i]), dimension.length
  local spans = {}
  for _, level in ipairs(length > part.tolerance and part.levels[axis] or {}) do
    local other, steps =
      part:level_at(axis, level.value + length, level.is_plane), (level.value - start) / length
    local is_in_chain = math.abs(steps - math.floor(steps + 0.5)) * length <= part.tolerance
    if other and math.abs(steps) * length > part.tolerance then
      spans[#spans + 1] =
        { form = minus(other.form, level.form), apart = is_in_chain and 0 or 1, steps = steps }
    end
  end
  table.sort(spans, function(a, b)
    if a.apart ~= b.apart then return a.apart < b.apart end
    return math.abs(a.steps - 0.25) < math.abs(b.steps - 0.25)
  end)
  for n = 1, math.min(#spans, count - 1) do
    give(spans[n].form)
  end
end

---A dimension such as "3x20=60" spans the whole chain.
---@param part kiku.Part
---@param outline kiku.Outline
---@param dimension table
---@param give kiku.Give
function implied.chain(part, outline, dimension, give)
  local count = tonumber(measures.plain(dimension.text):match("^%s*(%d+)%s*X%s*[%d.]+%s*%(?%s*="))
  local i = math.abs(dimension.direction[1]) > math.abs(dimension.direction[2]) and 1 or 2
  local from, to, last = dimension.from[i], dimension.to[i], nil
  for n = 0, math.min(count or -1, #part.levels[outline.across[i]]) do
    local level = part:level_at(outline.across[i], from + (to - from) * n / math.max(count, 1), false)
    give(level and last and minus(level.form, last.form))
    last = level
  end
end

---A note such as "2x45°" or "C2" gives the chamfer nearest to it, and by a count others like it.
---@param part kiku.Part
---@param outline kiku.Outline
---@param point number[]
---@param words string
---@param give kiku.Give
function implied.chamfers(part, outline, point, words, give)
  words = measures.plain(words)
  local size = measures.number(words:match("([%d.]+)%s*X%s*[%d.]+%s*°") or words:match("%f[%w]C%s*([%d.]+)"))
  if not size or words:find("Ø") then return end
  local count, done =
    tonumber(words:match("^%s*(%d+)%s*[X%-]%s*C") or words:match("^%s*(%d+)%s*X%s*[%d.]+%s*X")) or words:find(
      "TYP"
    ) and math.huge or 1,
    {}
  for _, line in ipairs(stated.slopes_near(outline, { point })) do
    local leg, face = arm(line.ends[1], line.ends[2]), line.cone or line
    for i = 1, count > 0 and not done[face] and 2 or 0 do
      local way = i == 1 and { 1, 0 } or { 0, 1 }
      local from, to = outline:corner(line.ends[1], way), outline:corner(line.ends[2], way)
      if
        from
        and to
        and not done[face]
        and math.abs(math.abs(leg[i]) - size * part.printed_unit) <= 2 * part.tolerance
      then
        give(minus(to, from))
        give(line.turn)
        count, done[face] = count - 1, true
      end
    end
  end
end

---The diameters and depths about a spindle, in the units of the sheet, and the angles of its cones.
---@param part kiku.Part
---@param spindle kiku.Part.Spindle
---@return { value: number, form: kiku.Form? }[]
local function sizes_about(part, spindle)
  local sizes, heights, unit = {}, {}, part.printed_unit
  local outline = part.outlines[part.outlines[spindle.axis].across[2]]
  local function add_heights(face, radius)
    for _, height in ipairs({ face.low[spindle.axis], face.high[spindle.axis] }) do
      local along, level = outline.across[1] == spindle.axis, part:level_at(spindle.axis, height, true)
      local point = along and { height, spindle.centre[1] + radius } or { spindle.centre[1] + radius, height }
      heights[#heights + 1] =
        { height, outline:corner(point, along and { 1, 0 } or { 0, 1 }) or level and level.form }
    end
  end
  for _, round in ipairs(spindle.rounds) do
    sizes[#sizes + 1] = { value = 2 * round.radius / unit, form = round.form }
    add_heights(round.faces[1], round.radius)
  end
  for _, cone in ipairs(spindle.cones) do
    local rim = math.abs(cone.face.slope)
      * math.max(
        math.abs(cone.face.high[spindle.axis] - cone.face.origin[spindle.axis]),
        math.abs(cone.face.low[spindle.axis] - cone.face.origin[spindle.axis])
      )
    sizes[#sizes + 1] = { value = 2 * math.deg(cone.angle), form = cone.turn }
    sizes[#sizes + 1] = { value = 2 * rim / unit, form = stated.cone_rim(part, spindle, rim) }
    add_heights(cone.face, rim)
  end
  for _, from in ipairs(heights) do
    for _, to in ipairs(heights) do
      if to[1] > from[1] and from[2] and to[2] then
        sizes[#sizes + 1] = { value = (to[1] - from[1]) / unit, form = minus(to[2], from[2]) }
      end
    end
  end
  return sizes
end

---Each number of a callout gives the diameter, depth or angle that has that value.
---@param part kiku.Part
---@param spindle kiku.Part.Spindle
---@param words string
---@param give kiku.Give
function implied.callout(part, spindle, words, give)
  local numbers = measures.plain(words):gsub("^%s*%d+%s*[X%-]%s*", "")
  if not numbers:find("[%d.]+[^%d.]+%d") then return end
  local sizes = sizes_about(part, spindle)
  for digits in numbers:gmatch("[%d.]+") do
    local value, step = measures.number(digits)
    for _, size in ipairs(value and sizes or {}) do
      if math.abs(size.value - value) <= math.min(step, 0.1) / 2 + part.tolerance / part.printed_unit then
        give(size.form)
      end
    end
  end
end

---The round that a leader points to, or whose tag stands within some reach of it.
---@param part kiku.Part
---@param outline kiku.Outline
---@param point number[]
---@param words string
---@param reach number
---@param tagged table<kiku.Round, boolean> Those that have a tag already, and so are less likely.
---@return kiku.Round?
function implied.round_named(part, outline, point, words, reach, tagged)
  words = measures.plain(words)
  local digits, is_thread =
    words:match("Ø%s*([%d.]+)") or words:match("([%d.]+)キリ"),
    words:find("%f[%w]M%d") or words:find("%d%s*UN[CF]") or words:find("XM%d")
  local radius = measures.number(digits or words:match("%f[%a]S?R%s*([%d.]+)"))
  radius = radius and radius * part.printed_unit / (digits and 2 or 1)
  local best, least = nil, math.huge
  for _, curve in ipairs((radius or is_thread) and outline.curves or {}) do
    local round = curve.round
    if
      round
      and (
        is_thread and Part.is_whole(curve.face)
        or radius and math.abs(round.radius - radius) <= 0.02 * radius
      )
    then
      local miss = Outline.gap(curve.low, curve.high, point)
      local cost = miss + round.radius + (tagged[round] and reach or 0)
      if miss <= reach + round.radius and cost < least then
        best, least = round, cost
      end
    end
  end
  return best
end

---An axis that lies in a plane which its face meets stays there, as that of a half-round notch does.
---@param part kiku.Part
---@param give kiku.Give
function implied.axes_in_planes(part, give)
  for axis, levels in ipairs(part.levels) do
    for _, level in ipairs(levels) do
      local plane = part:level_at(axis, level.value, true)
      for _, face in ipairs(plane.is_plane and not level.is_plane and level.faces or {}) do
        for _, flat in ipairs(plane.faces) do
          if part.outlines[axis]:touch(face, flat) then give(minus(level.form, plane.form)) end
        end
      end
    end
  end
end

---The point that a drill leaves at the bottom of a hole needs no angle.
---@param part kiku.Part
---@param give kiku.Give
function implied.drill_points(part, give)
  for _, spindle in ipairs(part.spindles) do
    for _, cone in ipairs(spindle.cones) do
      local face, axis = cone.face, spindle.axis
      local to_apex =
        math.min(math.abs(face.low[axis] - face.origin[axis]), math.abs(face.high[axis] - face.origin[axis]))
      if
        face.hollow
        and to_apex <= part.tolerance
        and cone.angle >= DRILL_POINT[1]
        and cone.angle <= DRILL_POINT[2]
      then
        give(cone.turn)
      end
    end
  end
end

return implied
