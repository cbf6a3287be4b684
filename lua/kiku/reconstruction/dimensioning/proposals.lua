-- Dimensions that between them give every size of a part, in the order in which a draughtsman would
-- choose them: radii, overall sizes, angles, and then places, each from the lowest face.
local Outline = require("kiku.reconstruction.dimensioning.outline")
local Part = require("kiku.reconstruction.dimensioning.part")
local axes = require("kiku.habits.axes")
local forms = require("kiku.reconstruction.dimensioning.forms")
local text = require("kiku.base.text")

local WAYS = { { 1, 0 }, { 0, 1 } }
local DIAGONAL = math.sqrt(0.5)

---@class kiku.Proposal
---@field kind "linear"|"diameter"|"radius"|"angular"
---@field value number
---@field gives string
---@field axis integer Of a view that shows it.
---@field from number[]
---@field to number[]
---@field direction number[]

---@alias kiku.Propose fun(form: kiku.Form, make: fun(): kiku.Proposal)

---@param face table
---@return string
local function name_of(face)
  local middle = {}
  for i = 1, 3 do
    middle[i] = (face.low[i] + face.high[i]) / 2
  end
  return ("the %s at %s"):format(
    Part.is_hole(face) and "hole" or face.shape == "plane" and "face" or face.shape,
    text.point(middle, 5)
  )
end

---@param part kiku.Part
---@param seen table<integer, any>
---@param rings boolean Those of tori, which tangency mostly gives, or else all other radii.
---@param propose kiku.Propose
local function propose_radii(part, seen, rings, propose)
  for _, round in ipairs(part.rounds) do
    if (round.is_ring or false) == rings then
      propose(round.form, function()
        local circle = round.circles[1]
        for _, other in ipairs(round.circles) do
          circle = seen[other.outline.axis] and not seen[circle.outline.axis] and other or circle
        end
        local face, at, r = round.faces[1], circle.at, round.radius
        local way =
          Outline.arm(at, { (circle.low[1] + circle.high[1]) / 2, (circle.low[2] + circle.high[2]) / 2 })
        way = {
          way[1] < -part.tolerance and -DIAGONAL or DIAGONAL,
          way[2] < -part.tolerance and -DIAGONAL or DIAGONAL,
        }
        local is_whole = rings or not round.is_tube and Part.is_whole(face)
        local back = is_whole and r or 0
        return {
          kind = is_whole and "diameter" or "radius",
          value = r + back,
          gives = ("the %s of %s"):format(
            rings and "ring" or is_whole and "diameter" or "radius",
            name_of(face)
          ),
          axis = circle.outline.axis,
          from = { at[1] - back * way[1], at[2] - back * way[2] },
          to = { at[1] + r * way[1], at[2] + r * way[2] },
          direction = way,
        }
      end)
    end
  end
end

---@param level kiku.Level
---@param outline kiku.Outline
---@param i integer
---@return number[]
local function point_on(level, outline, i)
  local point = outline:flat(level.is_plane and level.faces[1].low or level.faces[1].origin)
  point[i] = level.value
  return point
end

---@param outline kiku.Outline
---@param i integer
---@param from number[]
---@param to number[]
---@param subject string
---@return kiku.Proposal
local function length(outline, i, from, to, subject)
  local gives = ("the %s of %s"):format(axes.NAMES[outline.across[i]], subject)
  return {
    kind = "linear",
    value = math.abs(to[i] - from[i]),
    gives = gives,
    axis = outline.axis,
    from = from,
    to = to,
    direction = WAYS[i],
  }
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
---@param axis integer
---@param levels kiku.Level[]
---@param planes boolean
---@param propose kiku.Propose
local function propose_levels(part, seen, axis, levels, planes, propose)
  for n = 2, #levels do
    local level, across = levels[n], axes.ACROSS[axis]
    if level.is_plane == planes then
      propose(forms.minus(level.form, levels[1].form), function()
        local own = axes.NUMBERS[level.faces[1].axis]
        local view = own ~= axis and seen[own] and own or seen[across[1]] and across[1] or across[2]
        local outline = part.outlines[view]
        local i = outline.across[1] == axis and 1 or 2
        return length(
          outline,
          i,
          point_on(levels[1], outline, i),
          point_on(level, outline, i),
          name_of(level.faces[1])
        )
      end)
    end
  end
end

---@param outline kiku.Outline
---@param propose kiku.Propose
local function propose_angles(outline, propose)
  for _, line in ipairs(outline.curves) do
    if line.turn then
      local from, to = line.ends[1], line.ends[2]
      local leg, size = Outline.arm(from, to)
      propose(forms.mix(line.turn, size), function()
        local angle = line.cone and 2 * line.cone.angle or math.atan(math.abs(leg[2] / leg[1]))
        local gives, direction = "the angle of " .. name_of(line.face), { leg[1] / size, leg[2] / size }
        return {
          kind = "angular",
          value = angle,
          gives = gives,
          axis = outline.axis,
          from = from,
          to = to,
          direction = direction,
        }
      end)
    end
  end
end

---Where no level stands along an axis, the first corner is the datum.
---@param outline kiku.Outline
---@param datums table<integer, kiku.Level|{ form: kiku.Form, value: number }>
---@param propose kiku.Propose
local function propose_corners(outline, datums, propose)
  for _, line in ipairs(outline.curves) do
    for _, corner in ipairs(line.ends or {}) do
      for i, axis in ipairs(outline.across) do
        local form = outline:corner(corner, WAYS[i])
        datums[axis] = datums[axis] or form and { form = form, value = corner[i] }
        if form then
          propose(forms.minus(form, datums[axis].form), function()
            local from = { corner[1], corner[2] }
            from[i] = datums[axis].value
            return length(outline, i, from, corner, "an edge of " .. name_of(line.face))
          end)
        end
      end
    end
  end
end

---@param part kiku.Part
---@param seen table<integer, any> The axes along which there is a view.
---@param propose kiku.Propose
return function(part, seen, propose)
  local levels, datums, outlines = {}, {}, {}
  for axis, outline in ipairs(part.outlines) do
    levels[axis] = ordered(part.levels[axis])
    datums[axis] = levels[axis][1]
    table.insert(outlines, seen[axis] and 1 or #outlines + 1, outline)
  end
  propose_radii(part, seen, false, propose)
  for axis = 1, 3 do
    propose_levels(part, seen, axis, levels[axis], true, propose)
  end
  for axis = 1, 3 do
    propose_levels(part, seen, axis, levels[axis], false, propose)
  end
  for _, outline in ipairs(outlines) do
    propose_angles(outline, propose)
  end
  for _, outline in ipairs(outlines) do
    propose_corners(outline, datums, propose)
  end
  propose_radii(part, seen, true, propose)
end
