-- What a sheet's dimensions measure, as linear forms in the unknowns of the part.
local Outline = require("kiku.reconstruction.dimensioning.outline")
local forms = require("kiku.reconstruction.dimensioning.forms")
local measures = require("kiku.habits.measures")
local text = require("kiku.base.text")

local are_parallel, arm, dot, mix = Outline.are_parallel, Outline.arm, Outline.dot, forms.mix

local stated = {}

local AXES = { { 1, 0 }, { 0, 1 } }

---@param outline kiku.Outline
---@param curves kiku.Outline.Curve[]
---@param point number[]
---@param direction number[]
---@param is_diameter boolean Where a cylinder's side and a plane are in line, which is meant.
---@return kiku.Outline.Curve?
local function square_curve(outline, curves, point, direction, is_diameter)
  local found
  for _, curve in ipairs(curves) do
    local along = dot(direction, (arm(curve.at, point)))
    local is_level = math.abs(math.abs(along) - (curve.radius or 0)) <= outline.tolerance
    if is_level and (curve.radius or are_parallel(curve.normal, direction)) then
      if (curve.round ~= nil) == is_diameter then return curve end
      found = found or curve
    end
  end
  return found
end

---How a curve that is square to a direction moves along it, abreast of a point.
---@param curve kiku.Outline.Curve
---@param point number[] On the curve, or on its tangent.
---@param abreast number[]
---@param direction number[]
---@return kiku.Form
local function square_motion(curve, point, abreast, direction)
  if curve.radius then
    local sign = dot(direction, (arm(curve.at, point))) > 0 and 1 or -1
    return mix(curve.centre[1], direction[1], curve.centre[2], direction[2], curve.growth, sign)
  end
  local normal, motion = Outline.motion(curve, abreast)
  return mix(motion, dot(normal, direction))
end

---@param outline kiku.Outline
---@param levels kiku.Level[]
---@param point number[]
---@return kiku.Level? # The one with a face nearest to the point.
local function nearest_level(outline, levels, point)
  local best, least = levels[1], math.huge
  for _, level in ipairs(levels[2] and levels or {}) do
    for _, face in ipairs(level.faces) do
      local gap = Outline.gap(outline:flat(face.low), outline:flat(face.high), point)
      if gap < least then
        best, least = level, gap
      end
    end
  end
  return best
end

---@param part kiku.Part
---@param outline kiku.Outline
---@param point number[]
---@param direction number[]
---@return kiku.Form? # Nil unless levels fix the point along the direction.
local function level_motion(part, outline, point, direction)
  local sum = {}
  for i, way in ipairs(AXES) do
    if not are_parallel(direction, { way[2], way[1] }) then
      local level = nearest_level(outline, part:levels_at(outline.across[i], point[i]), point)
      if not level then return nil end
      sum = mix(sum, 1, level.form, direction[i])
    end
  end
  return sum
end

---@param outline kiku.Outline
---@param point number[]
---@param direction number[]
---@return kiku.Form?
local function corner_in_line(outline, point, direction)
  for _, curve in ipairs(outline.curves) do
    for _, corner in ipairs(curve.ends or {}) do
      local is_in_line = math.abs(dot(direction, (arm(corner, point)))) <= outline.tolerance
      local form = is_in_line and outline:corner(corner, direction)
      if form then return form end
    end
  end
end

---How one end of a dimension moves along it. What passes through the point comes first, and then what
---is in line with it, as the point may be anywhere on its extension line.
---@param part kiku.Part
---@param outline kiku.Outline
---@param dimension table
---@param point number[]
---@param abreast number[]
---@return kiku.Form?
local function end_motion(part, outline, dimension, point, abreast)
  local direction, is_diameter = dimension.direction, dimension.sign ~= nil
  local curve = square_curve(outline, outline:through(point), point, direction, is_diameter)
  local form = not curve
    and (outline:corner(point, direction) or level_motion(part, outline, point, direction))
  if form then return form end
  curve = curve or square_curve(outline, outline:all(), point, direction, is_diameter)
  return curve and square_motion(curve, point, abreast, direction)
    or corner_in_line(outline, point, direction)
end

---@param part kiku.Part
---@param outline kiku.Outline
---@param dimension table
---@return kiku.Form?
local function length_of(part, outline, dimension)
  local from, to, direction = dimension.from, dimension.to, dimension.direction
  local abreast = square_curve(outline, outline:through(from), from, direction, false) and to or from
  local first, second =
    end_motion(part, outline, dimension, from, abreast), end_motion(part, outline, dimension, to, abreast)
  return first and second and forms.minus(second, first)
end

---The diameter of a cone where it ends, in a view along it.
---@param part kiku.Part
---@param spindle kiku.Part.Spindle
---@param radius number
---@return kiku.Form?
function stated.cone_rim(part, spindle, radius)
  local outline = part.outlines[part.outlines[spindle.axis].across[2]]
  local outward = outline.across[1] == spindle.axis and 2 or 1
  for _, curve in ipairs(outline.curves) do
    for _, corner in ipairs(curve.cone and curve.cone.spindle == spindle and curve.ends or {}) do
      local form = math.abs(corner[outward] - spindle.centre[1] - radius) <= part.tolerance
        and outline:corner(corner, AXES[outward])
      if form then return forms.minus(form, spindle.levels[1].form) end
    end
  end
end

---The circle that a radius or a diameter points to. That of a thread stands for the one it goes round.
---@param part kiku.Part
---@param outline kiku.Outline
---@param dimension table
---@return kiku.Form?
local function radius_of(part, outline, dimension)
  local from, to, centre, radius = dimension.from, dimension.to, dimension.from, dimension.length
  local printed = dimension.value or radius
  if dimension.kind == "diameter" then
    centre, radius, printed = { (from[1] + to[1]) / 2, (from[2] + to[2]) / 2 }, radius / 2, printed / 2
  end
  local best, least = nil, dimension.sign == "M" and radius / 3 or 2 * part.tolerance
  for _, curve in ipairs(outline:all()) do
    local is_meant = curve.radius
      and (select(2, arm(curve.at, centre)) <= 2 * part.tolerance or outline:passes(curve, to))
    local miss = is_meant and math.min(math.abs(curve.radius - radius), math.abs(curve.radius - printed))
    if miss and miss < least then
      best, least = curve.growth, miss
    end
  end
  local spindle = not best and part:spindle_at(outline.axis, centre)
  return best or spindle and stated.cone_rim(part, spindle, radius) or nil
end

---The lines of a view that can turn, nearest to some points first.
---@param outline kiku.Outline
---@param points number[][]
---@return kiku.Outline.Curve[]
function stated.slopes_near(outline, points)
  local all, order, slopes = outline:all(), {}, {}
  for i, curve in ipairs(all) do
    local gap = 0
    for _, point in ipairs(curve.turn and points or {}) do
      local reach = math.min(select(2, arm(curve.ends[1], point)), select(2, arm(curve.ends[2], point)))
      gap = gap + reach + math.abs(dot(curve.normal, (arm(curve.at, point))))
    end
    order[#order + 1] = curve.turn and { gap, i } or nil
  end
  table.sort(order, function(a, b) return a[1] < b[1] or a[1] == b[1] and a[2] < b[2] end)
  for i, entry in ipairs(order) do
    slopes[i] = all[entry[2]]
  end
  return slopes
end

---Files name the legs of an angle in many ways, so they are taken to be the nearest lines that make it.
---@param outline kiku.Outline
---@param dimension table
---@return kiku.Form?
local function angle_of(outline, dimension)
  local words = dimension.text
  local degrees, step =
    measures.number(measures.plain(words):match("([%d.]+)%s*°") or words:match("^[%d.]+"))
  if not degrees then return nil end
  local wanted, slack =
    math.acos(math.abs(math.cos(math.rad(degrees)))), math.rad(math.min(step, 1) / 2) + 2e-3
  local function makes_it(m, n) return math.abs(math.acos(math.min(1, math.abs(dot(m, n)))) - wanted) <= slack end
  local slopes = stated.slopes_near(outline, { dimension.from, dimension.to })
  for _, line in ipairs(slopes) do
    if makes_it(line.normal, AXES[1]) or makes_it(line.normal, AXES[2]) then return line.turn end
    for _, other in ipairs(slopes) do
      local between = makes_it(line.normal, other.normal) and forms.minus(other.turn, line.turn)
      if between and next(between) then return between end
    end
  end
end

---What a dimension measures, or nil if it ends on nothing of the part.
---@param part kiku.Part
---@param outline kiku.Outline
---@param dimension table
---@return kiku.Form?
function stated.form(part, outline, dimension)
  if dimension.kind == "linear" then return length_of(part, outline, dimension) end
  if dimension.kind == "angular" then return angle_of(outline, dimension) end
  return radius_of(part, outline, dimension)
end

---@param a kiku.Round
---@param b kiku.Round
---@return number
local function apart(a, b)
  local sum = 0
  for i = 1, 3 do
    sum = sum + (a.faces[1].low[i] - b.faces[1].low[i]) ^ 2
  end
  return sum
end

---The other rounds that a count covers: those of the same radius and kind, the free and the near first.
---@param part kiku.Part
---@param round kiku.Round
---@param count number
---@param claimed table<kiku.Round, boolean> It gains them.
---@return kiku.Round[]
function stated.alike(part, round, count, claimed)
  local others, rank = {}, {}
  for i, other in ipairs(count > 1 and part.rounds or {}) do
    if other ~= round and math.abs(other.radius - round.radius) <= part.tolerance and not other.is_ring then
      local is_unlike = other.faces[1].hollow ~= round.faces[1].hollow
        or other.faces[1].shape ~= round.faces[1].shape
      others[#others + 1], rank[other] =
        other, { is_unlike and 1 or 0, claimed[other] and 1 or 0, apart(round, other), i }
    end
  end
  table.sort(others, function(a, b)
    for k, mine in ipairs(rank[a]) do
      if mine ~= rank[b][k] then return mine < rank[b][k] end
    end
    return false
  end)
  for i = #others, 1, -1 do
    others[i] = i < count and others[i] or nil
    if others[i] then claimed[others[i]] = true end
  end
  return others
end

---How often a text applies: its count, or without end if it says so.
---@param words string
---@return number
function stated.count(words)
  words = measures.plain(words)
  if words:find("%f[%a]TYP") or words:find("%f[%a]ALL%f[%A]") and not words:find("THRU ALL") then
    return math.huge
  end
  local digits = words:match("^%s*(%d+)%s*[X%-]%s*[^%d%s.]")
    or words:match("(%d+)%s*PL%a*%f[%A]")
    or words:match("(%d+)%s*HOLES")
    or words:match("%(%s*(%d+)%s*X%s*%)")
  local measure = not digits and measures.of(words)
  return tonumber(digits) or measure and measure.count or 1
end

---@param part kiku.Part
---@param form kiku.Form
---@return kiku.Round? # If the form is just its radius.
function stated.round(part, form)
  local unknowns = text.sorted_keys(form)
  for _, round in ipairs(#unknowns == 1 and part.rounds or {}) do
    if round.form[unknowns[1]] then return round end
  end
end

return stated
