-- Dimensions that between them give every size of a part, in the order in which a draughtsman would
-- choose them: radii, overall sizes, places from the lowest face, angles, and the edges of slopes.
local Outline = require("kiku.reconstruction.dimensioning.outline")
local Part = require("kiku.reconstruction.dimensioning.part")
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")
local forms = require("kiku.reconstruction.dimensioning.forms")

local WAYS = { { 1, 0 }, { 0, 1 } }
local DIAGONAL = math.sqrt(0.5)

---@class kiku.Proposal
---@field form kiku.Form
---@field kind "linear"|"diameter"|"radius"|"angular"
---@field value number
---@field size string With `face`, what it gives.
---@field face table
---@field axis integer Of a view that shows it.
---@field from number[]
---@field to number[]
---@field direction number[]

---@param round kiku.Round
---@param seen table<integer, any>
---@param tolerance number
---@return kiku.Proposal
local function radius(round, seen, tolerance)
  local circle = round.circles[1]
  for _, other in ipairs(round.circles) do
    circle = seen[other.outline.axis] and not seen[circle.outline.axis] and other or circle
  end
  local face, at, r, way = round.faces[1], circle.at, round.radius, {}
  for i = 1, 2 do -- towards the face
    way[i] = circle.low[i] + circle.high[i] < 2 * (at[i] - tolerance) and -DIAGONAL or DIAGONAL
  end
  local kind = (round.is_ring or not round.is_tube and Part.is_whole(face)) and "diameter" or "radius"
  local back = kind == "diameter" and r or 0
  return {
    form = round.form,
    kind = kind,
    value = r + back,
    size = round.is_ring and "ring" or kind,
    face = face,
    axis = circle.outline.axis,
    from = { at[1] - back * way[1], at[2] - back * way[2] },
    to = { at[1] + r * way[1], at[2] + r * way[2] },
    direction = way,
  }
end

---@param outline kiku.Outline
---@param i integer The coordinate measured.
---@param form kiku.Form
---@param from number[]
---@param to number[]
---@param face table
---@return kiku.Proposal
local function length(outline, i, form, from, to, face)
  local made = { form = form, kind = "linear", value = math.abs(to[i] - from[i]), face = face }
  made.size, made.axis = axes.NAMES[outline.across[i]], outline.axis
  made.from, made.to, made.direction = from, to, WAYS[i]
  return made
end

---In the view that shows a round face as a circle, if there is one.
---@param part kiku.Part
---@param seen table<integer, any>
---@param axis integer
---@param datum kiku.Level
---@param level kiku.Level
---@return kiku.Proposal
local function place(part, seen, axis, datum, level)
  local own, across = axes.NUMBERS[level.faces[1].axis], axes.ACROSS[axis]
  local outline =
    part.outlines[own ~= axis and seen[own] and own or seen[across[1]] and across[1] or across[2]]
  local i = outline.across[1] == axis and 1 or 2
  local function point_on(one)
    local point = outline:flat(one.is_plane and one.faces[1].low or one.faces[1].origin)
    point[i] = one.value
    return point
  end
  return length(
    outline,
    i,
    forms.minus(level.form, datum.form),
    point_on(datum),
    point_on(level),
    level.faces[1]
  )
end

---@param line kiku.Outline.Curve
---@return kiku.Proposal
local function angle(line)
  local leg, size = Outline.arm(line.ends[1], line.ends[2])
  return {
    form = forms.mix(line.turn, size),
    kind = "angular",
    value = line.cone and 2 * line.cone.angle or math.atan(math.abs(leg[2] / leg[1])),
    size = "angle",
    face = line.face,
    axis = line.outline.axis,
    from = line.ends[1],
    to = line.ends[2],
    direction = { leg[1] / size, leg[2] / size },
  }
end

---Where no level stands along an axis, the first corner is the datum.
---@param line kiku.Outline.Curve
---@param datums table<integer, { form: kiku.Form, value: number }>
---@param list kiku.Proposal[]
local function add_corners(line, datums, list)
  for _, corner in ipairs(line.ends) do
    for i, axis in ipairs(line.outline.across) do
      local form, from = line.outline:corner(corner, WAYS[i]), { corner[1], corner[2] }
      if form then
        datums[axis] = datums[axis] or { form = form, value = corner[i] }
        from[i] = datums[axis].value
        list[#list + 1] =
          length(line.outline, i, forms.minus(form, datums[axis].form), from, corner, line.face)
        list[#list].size = list[#list].size .. " of an edge"
      end
    end
  end
end

---The levels that faces stand on: the lowest plane, the highest, the other planes, then the axes.
---@param levels kiku.Level[]
---@return kiku.Level[]
local function ordered(levels)
  local list, planes = {}, 0
  for _, level in ipairs(levels) do
    list[#list + 1], planes = level.faces[1] and level or nil, planes + (level.is_plane and 1 or 0)
  end
  table.sort(list, function(a, b)
    if a.is_plane ~= b.is_plane then return a.is_plane end
    if a.value ~= b.value then return a.value < b.value end
    return next(a.form) < next(b.form)
  end)
  if planes > 2 then table.insert(list, 2, table.remove(list, planes)) end
  return list
end

---@param part kiku.Part
---@param seen table<integer, any>
---@return kiku.Outline.Curve[] # Those that a view shows come first.
local function slopes_of(part, seen)
  local slopes = {}
  for _, is_seen in ipairs({ true, false }) do
    for axis, outline in ipairs(part.outlines) do
      for _, curve in ipairs((seen[axis] ~= nil) == is_seen and outline.curves or {}) do
        slopes[#slopes + 1] = curve.turn and curve or nil
      end
    end
  end
  return slopes
end

---The rings of tori come last, as tangency mostly gives them.
---@param part kiku.Part
---@param seen table<integer, any> The axes along which there is a view.
---@return kiku.Proposal[]
return function(part, seen)
  local radii, planes, centres, angles, corners, rings, datums = {}, {}, {}, {}, {}, {}, {}
  for _, round in ipairs(part.rounds) do
    table.insert(round.is_ring and rings or radii, radius(round, seen, part.tolerance))
  end
  for axis = 1, 3 do
    local levels = ordered(part.levels[axis])
    datums[axis] = levels[1]
    for n = 2, #levels do
      table.insert(levels[n].is_plane and planes or centres, place(part, seen, axis, levels[1], levels[n]))
    end
  end
  for i, line in ipairs(slopes_of(part, seen)) do
    attempt.pace(8 * i)
    angles[i] = angle(line)
    add_corners(line, datums, corners)
  end
  for _, list in ipairs({ planes, centres, angles, corners, rings }) do
    for _, proposal in ipairs(list) do
      radii[#radii + 1] = proposal
    end
  end
  return radii
end
