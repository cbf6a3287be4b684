-- Lines that mirror each other about an axis are the profile of a face that is turned about it.
local axes = require("kiku.habits.axes")
local measures = require("kiku.habits.measures")

local turned = {}

---True for a line all of whose points have this value of coordinate c.
local function lies_at(stroke, c, value, tolerance)
  return stroke.shape == "line" and math.abs(stroke.from[c] - value) <= tolerance and math.abs(stroke.to[c] - value) <= tolerance
end

---One view is turned about its middle if diameters span that, or if a centre line runs along it.
---@param sheet kiku.Sheet
---@return kiku.SheetReading?
function turned.read(sheet)
  if not sheet.is_single then return nil end
  local best, most, low, high = nil, 0, sheet.low, sheet.high
  for c = 1, 2 do
    local middle, length, votes, has_circle = (low[c] + high[c]) / 2, high[3 - c] - low[3 - c], 0, false
    for _, dimension in ipairs(sheet.dimensions) do
      local sign = (measures.of(dimension.text) or {}).sign
      local is_across = dimension.kind == "linear" and math.abs(dimension.direction[c]) > 0.999
      local is_centred = math.abs(dimension.from[c] + dimension.to[c] - 2 * middle) <= sheet.slack
      if (sign == "Ø" or sign == "M") and is_across and is_centred then votes = votes + 1 end
    end
    for _, stroke in ipairs(sheet.strokes()) do
      has_circle = has_circle or stroke.shape == "circle"
      if stroke.linetype == "centre" and lies_at(stroke, c, middle, sheet.slack) and math.abs(stroke.to[3 - c] - stroke.from[3 - c]) > 0.8 * length then
        votes = votes + 0.5
      end
    end
    if votes > most and (votes >= 1 or sheet.is_hatched or not has_circle and sheet.has_steps) then
      best, most = { width = high[c] - low[c], turned_about = c == 1 and "z" or "x" }, votes
      best.doubt = votes < 1 and not sheet.is_hatched and "no diameter confirms that the part is turned" or nil
    end
  end
  return best
end

---The face that a stroke sweeps about the line at `middle` of coordinate c, and the side it is on.
---@return kiku.Ring?, integer? side 0 for one that crosses the axis.
local function face_of(stroke, c, middle, tolerance)
  if stroke.shape ~= "line" and stroke.shape ~= "arc" then return nil end
  local r, s, a, b = stroke.from[c] - middle, stroke.to[c] - middle, stroke.from[3 - c], stroke.to[3 - c]
  local side = math.min(r, s) > -tolerance and 1 or math.max(r, s) < tolerance and -1 or 0
  if stroke.shape == "line" then
    local face = axes.swept(math.abs(r), a, math.abs(s), b, tolerance)
    if face.reach > tolerance and (side ~= 0 or face.shape == "plane") then return face, side end
    return nil
  end
  local ring, at, radius = math.abs(stroke.centre[c] - middle), stroke.centre[3 - c], stroke.radius
  local face = { shape = "sphere", radius = radius, at = at, from = math.min(a, b), to = math.max(a, b), reach = math.max(math.abs(r), math.abs(s)) }
  for quarter = 0, 3 do
    if (quarter * math.pi / 2 - stroke.start) % (2 * math.pi) < stroke.sweep then
      local out = { math.cos(quarter * math.pi / 2), math.sin(quarter * math.pi / 2) }
      face.from, face.to = math.min(face.from, at + radius * out[3 - c]), math.max(face.to, at + radius * out[3 - c])
      face.reach = math.max(face.reach, math.abs(stroke.centre[c] + radius * out[c] - middle))
    end
  end
  if ring <= tolerance then return face, side end
  face.shape, face.ring = "torus", ring
  if side ~= 0 and (stroke.centre[c] - middle) * side > 0 then return face, side end
end

local function are_on_one_surface(a, b, tolerance)
  return a.shape == b.shape
    and math.min(a.to, b.to) - math.max(a.from, b.from) > (a.shape == "plane" and -tolerance or tolerance)
    and math.abs((a.radius or 0) - (b.radius or 0)) + math.abs((a.ring or 0) - (b.ring or 0)) <= tolerance
    and (a.shape ~= "cone" or math.abs(a.slope / b.slope - 1) < 1e-3)
    and (a.shape == "cylinder" or math.abs(a.at - b.at) <= 4 * tolerance)
end

---Offers the faces of a view's profile about a spindle: all, or those that show on both sides.
---@param advice kiku.Advice
local function offer_profile(advice, view, spindle, c, middle, one_sided)
  local tolerance, sides, reach = advice.views.tolerance, { [-1] = {}, [0] = {}, {} }, 0
  for _, stroke in ipairs(advice:strokes(view)) do
    local face, side = face_of(stroke, c, middle, tolerance)
    if face then table.insert(sides[side], face) end
  end
  local floors = {}
  for side = -1, 1 do
    for _, face in ipairs(sides[side]) do
      local is_mirrored = one_sided or side == 0
      for _, other in ipairs(is_mirrored and {} or sides[-side]) do
        is_mirrored = is_mirrored or are_on_one_surface(face, other, tolerance)
      end
      if face.shape == "plane" then
        floors[#floors + 1] = face
      elseif is_mirrored then
        advice:offer(axes.surface(spindle, face))
        floors[#floors + 1], reach = { bounded = face }, math.max(reach, face.reach)
      end
    end
  end
  -- A flat face spans the ends of the round ones.
  for _, floor in ipairs(floors) do
    for _, at in ipairs(floor.bounded and { floor.bounded.from, floor.bounded.to } or {}) do
      for _, drawn in ipairs(floors) do
        if drawn.shape and math.abs(drawn.at - at) <= tolerance then
          advice:offer(axes.surface(spindle, axes.swept(0, drawn.at, floor.bounded.reach, drawn.at, tolerance)))
          break
        end
      end
    end
  end
end

---Where a view shows a spindle along its coordinate c, if it does. A section must cut through it.
---@return number?
local function shown_at(view, c, s, depth, tolerance)
  if not view.section then return s end
  for _, plane in ipairs(view.section.planes) do
    local out, behind = s - plane.pivot, depth - plane.depth
    local cos, sin = math.cos(plane.turn), math.sin(plane.turn)
    local at = plane.pivot + out * cos + behind * sin
    local is_within = view.section.coordinate ~= c or at >= plane.from - tolerance and at <= plane.to + tolerance
    if is_within and math.abs(behind * cos - out * sin) <= 4 * tolerance then return at end
  end
end

---The spindles that no circle shows: a centre line, at the depth of the cut or of a centre line in
---another view; and the middle of a section.
---@param advice kiku.Advice
---@return kiku.Spindle[]
local function unseen_spindles(advice)
  local views, lines, list = advice.views, { {}, {}, {} }, {}
  for _, view in ipairs(views.list) do
    local sight = axes.of(view)
    for c, across in ipairs(axes.ACROSS[sight]) do
      local axis = axes.ACROSS[sight][3 - c]
      for _, stroke in ipairs(advice:strokes(view, "centre")) do
        if lies_at(stroke, c, stroke.from and stroke.from[c], views.tolerance) and not advice:is_mark(view, stroke) then
          local span = { math.min(stroke.from[3 - c], stroke.to[3 - c]), math.max(stroke.from[3 - c], stroke.to[3 - c]) }
          table.insert(lines[axis], { across = across, at = stroke.from[c], span = span })
          for _, plane in ipairs(view.section and view.section.planes or {}) do
            list[#list + 1] = plane.turn == 0 and { axis = axis, [across] = stroke.from[c], [sight] = plane.depth } or nil
          end
        end
      end
    end
  end
  for axis, found in ipairs(lines) do
    for _, one in ipairs(found) do
      for _, other in ipairs(found) do
        if one.across < other.across and one.span[1] < other.span[2] and other.span[1] < one.span[2] then
          list[#list + 1] = { axis = axis, [one.across] = one.at, [other.across] = other.at }
        end
      end
    end
  end
  for i, it in ipairs(list) do
    list[i] = { axis = it.axis, centre = { it[axes.ACROSS[it.axis][1]], it[axes.ACROSS[it.axis][2]] } }
  end
  return list
end

---@param advice kiku.Advice
---@param spindle kiku.Spindle
---@param one_sided? boolean
local function turn_about(advice, spindle, one_sided)
  local tolerance, place = advice.views.tolerance, axes.point(spindle, 0, 0)
  for _, view in ipairs(advice.views.list) do
    local sight = axes.of(view)
    if sight ~= spindle.axis and not (view.hidden and advice:is_shown_in_full(spindle.axis)) then
      local across = 6 - sight - spindle.axis
      local c = axes.ACROSS[sight][1] == across and 1 or 2
      local middle = shown_at(view, c, place[across], place[sight], tolerance)
      local is_partial = view.section and view.section.kind ~= "full" and middle and math.abs(2 * middle - advice.views.size[across]) <= 4 * tolerance
      if middle then offer_profile(advice, view, spindle, c, middle, one_sided or is_partial) end
    end
  end
end

---@param advice kiku.Advice
function turned.advise(advice)
  local views, seen = advice.views, {}
  if views.turned_about then
    local axis = axes.NUMBERS[views.turned_about]
    local across = axes.ACROSS[axis]
    return turn_about(advice, { axis = axis, centre = { views.size[across[1]] / 2, views.size[across[2]] / 2 } }, true)
  end
  if not advice.is_partial or views.depth_by then return end
  for _, spindles in ipairs({ advice:holes(), advice:arcs(), unseen_spindles(advice) }) do
    for _, spindle in ipairs(spindles) do
      local key = advice:key_of(spindle)
      if not seen[key] then turn_about(advice, spindle) end
      seen[key] = true
    end
  end
end

return turned
