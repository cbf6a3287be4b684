-- Lines that mirror each other about an axis are the profile of a face that is turned about it.
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")
local centre_lines = require("kiku.habits.centre_lines")
local measures = require("kiku.habits.measures")

local turned = {}

local SLOT_END = 0.95 * math.pi -- two such arcs face to face are a slot, unless a rim is drawn
local MAIN_SHARE = 0.6 -- of the part's width, which the circles about its main axis span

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
      if
        stroke.linetype == "centre"
        and axes.lies_at(stroke, c, middle, sheet.slack)
        and math.abs(stroke.to[3 - c] - stroke.from[3 - c]) > 0.8 * length
      then
        votes = votes + 0.5
      end
    end
    if votes > most and (votes >= 1 or sheet.is_hatched or not has_circle and sheet.has_steps) then
      best, most = { width = high[c] - low[c], turned_about = c == 1 and "z" or "x" }, votes
      best.doubt = votes < 1 and not sheet.is_hatched and "no diameter confirms that the part is turned"
        or nil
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
  local face = {
    shape = "sphere",
    radius = radius,
    at = at,
    from = math.min(a, b),
    to = math.max(a, b),
    reach = math.max(math.abs(r), math.abs(s)),
  }
  for quarter = 0, 3 do
    if (quarter * math.pi / 2 - stroke.start) % (2 * math.pi) < stroke.sweep then
      local out = { math.cos(quarter * math.pi / 2), math.sin(quarter * math.pi / 2) }
      face.from, face.to =
        math.min(face.from, at + radius * out[3 - c]), math.max(face.to, at + radius * out[3 - c])
      face.reach = math.max(face.reach, math.abs(stroke.centre[c] + radius * out[c] - middle))
    end
  end
  if ring <= tolerance then return face, side end
  face.shape, face.ring = "torus", (stroke.centre[c] - middle) * side
  if side ~= 0 then return face, side end
end

local function are_on_one_surface(a, b, tolerance)
  return a.shape == b.shape
    and math.min(a.to, b.to) - math.max(a.from, b.from) > (a.shape == "plane" and -tolerance or tolerance)
    and math.abs((a.radius or 0) - (b.radius or 0)) + math.abs((a.ring or 0) - (b.ring or 0)) <= tolerance
    and (a.shape ~= "cone" or math.abs(a.slope / b.slope - 1) < 1e-3)
    and (a.shape == "cylinder" or math.abs(a.at - b.at) <= 4 * tolerance)
end

---The faces that a view's strokes sweep about a line: all, or those that show on both sides of it.
---@return kiku.Ring[] round Each with its `strokes`.
---@return number[] flat The heights of lines square to the axis.
local function profile_of(strokes, c, middle, one_sided, tolerance)
  local sides, round, flat = { [-1] = {}, [0] = {}, {} }, {}, {}
  for i, stroke in ipairs(strokes) do
    attempt.pace(i)
    local face, side = face_of(stroke, c, middle, tolerance)
    if face and face.shape == "plane" then
      flat[#flat + 1] = face.at
    elseif face then
      face.strokes, face.side = { stroke }, side < 0 and -1 or 1
      table.insert(sides[side], face)
    end
  end
  -- Only faces of about the same radius, or cones with about the same apex, can be on one surface.
  local function shelf_of(face) return math.floor((face.radius or face.at) / (4 * tolerance)) end
  local shelves = { [-1] = {}, [0] = {}, {} }
  for side = -1, one_sided and -2 or 1, 2 do
    for _, face in ipairs(sides[side]) do
      for shelf = shelf_of(face) - 1, shelf_of(face) + 1 do
        shelves[side][shelf] = shelves[side][shelf] or {}
        table.insert(shelves[side][shelf], face)
      end
    end
  end
  for side = -1, 1 do
    for _, face in ipairs(sides[side]) do
      for _, other in ipairs(shelves[-side][shelf_of(face)] or {}) do
        if are_on_one_surface(face, other, tolerance) then
          table.insert(face.strokes, other.strokes[1])
          face.is_even = face.is_even
            or math.abs(face.from - other.from) + math.abs(face.to - other.to) <= tolerance
        end
      end
      if one_sided or side == 0 or face.strokes[2] then round[#round + 1] = face end
    end
  end
  return round, flat
end

---@class kiku.Turning
---@field advice kiku.Advice
---@field axes table<kiku.View, kiku.CentreLine[]>
---@field claimed table<kiku.Stroke, kiku.Spindle> The lines of small holes.
---@field rims table<string, number[]>
---@field expected table<string, boolean>
---@field sleeves kiku.Ring[] About the spindle in hand.

local WIDEST_STEP = 2.5 -- radii of a hole; a wider pair of lines about it is no counterbore of it

---@return boolean
local function has_circle(spindle, face, tolerance)
  for _, radius in ipairs(spindle.radii or {}) do
    if math.abs(radius - face.reach) <= tolerance then return true end
  end
  return false
end

---A turned face would be out of sight in a wider one. So lines that show there are those of flats.
---@param sleeves kiku.Ring[]
---@return boolean
local function is_sleeved(face, sleeves, tolerance)
  for _, sleeve in ipairs(face.strokes[1].linetype == "visible" and sleeves or {}) do
    local covers = sleeve.from < face.from + tolerance and sleeve.to > face.to - tolerance
    if covers and sleeve.reach > face.reach then return true end
  end
  return false
end

---A cylinder that runs out at an end of the part shows its rim to a view of that end.
---@param turning kiku.Turning
---@return boolean
local function lacks_rim(turning, spindle, face)
  local advice, tolerance = turning.advice, turning.advice.views.tolerance
  for _, view in ipairs(face.shape == "cylinder" and advice.views.list or {}) do
    local axis, eye = axes.of(view)
    local gap = eye > 0 and advice.views.size[axis] - face.to or face.from
    if axis == spindle.axis and not view.section and gap <= tolerance then
      local radii = turning.rims[view.name .. advice:key_of(spindle)]
      if not has_circle({ radii = radii }, face, 4 * tolerance) then return true end
    end
  end
  return false
end

---The radii of circles and arcs, by view and centre.
---@param advice kiku.Advice
---@return table<string, number[]>
local function rims_of(advice)
  local rims = {}
  for _, view in ipairs(advice.views.list) do
    for _, stroke in ipairs(advice:strokes(view)) do
      local key = stroke.radius
        and view.name .. advice:key_of({ axis = axes.of(view), centre = stroke.centre })
      if key then
        rims[key] = rims[key] or {}
        table.insert(rims[key], stroke.radius)
      end
    end
  end
  return rims
end

---A face must fit in the part. The lines of one hole are not also those of a groove about another
---axis; and from outside, a face needs its rim or a centre line along it.
---@param turning kiku.Turning
---@return boolean
local function is_plausible(turning, view, spindle, face, c, middle)
  local views = turning.advice.views
  local is_drawn = has_circle(spindle, face, views.tolerance)
  for i, across in ipairs(axes.ACROSS[spindle.axis]) do
    local room = (view.section and math.max or math.min)(
      spindle.centre[i],
      views.size[across] - spindle.centre[i]
    )
    if face.reach > room + 4 * views.tolerance then return false end
  end
  local owner = turning.claimed[face.strokes[1]]
  if owner and not is_drawn and owner.look ~= spindle.look then return false end
  if view.section or is_drawn or views.turned_about then return true end
  if is_sleeved(face, turning.sleeves, views.tolerance) or lacks_rim(turning, spindle, face) then
    return false
  end
  if (face.strokes[1].sweep or 0) > SLOT_END and face.shape == "torus" then return false end
  if spindle.arc and face.shape == "cylinder" and face.reach > spindle.arc - views.tolerance then
    return false
  end
  for _, line in ipairs(face.is_even and turning.axes[view] or {}) do
    local covers = math.min(line.high, face.to) - math.max(line.low, face.from)
      > math.min(face.to - face.from, line.high - line.low) / 2
    if covers and line.c == c and math.abs(line.at - middle) <= views.tolerance then return true end
  end
  return face.is_even and (spindle.is_main or spindle.is_marked) or false
end

-- Off the planes of the views, where keyways and flats are, but for the first, which the view shows.
local BEARINGS = { 0.02, 0.25 * math.pi, 0.75 * math.pi, 1.25 * math.pi, 1.75 * math.pi }
local SKIN = 0.004 -- of its radius, to either side of a face

---Just inside a cylinder or a cone, and just outside, the part is the same all the way round.
---@param sight integer The axis of the view that shows the face.
local function expect_round(turning, spindle, face, sight)
  local advice = turning.advice
  local key = ("%s %.6g %.6g %.6g"):format(advice:key_of(spindle), face.reach, face.from, face.to)
  if face.shape ~= "cylinder" and face.shape ~= "cone" or turning.expected[key] then return end
  turning.expected[key] = true
  local points, astride, across = {}, {}, 6 - sight - spindle.axis
  for _, height in ipairs(advice:storeys(spindle.axis)) do
    for side = -1, height > face.from and height < face.to and 1 or -2, 2 do
      local radius = face.radius or face.slope * (height - face.at)
      radius = radius + side * math.max(SKIN * radius, 2 * advice.views.tolerance)
      local ring = {}
      for i, bearing in ipairs(BEARINGS) do
        ring[i] = axes.point(spindle, height, 0)
        ring[i][across] = ring[i][across] + face.side * radius * math.cos(bearing)
        ring[i][sight] = ring[i][sight] + radius * math.sin(bearing)
        if i > 1 then
          points[#points + 1], points[#points + 2] = ring[1], ring[i]
        end
      end
      astride[#astride + 1] = ring[1]
    end
  end
  -- Without the face itself, air all round would do.
  local middle = 2 * math.floor(#astride / 4)
  advice:expect({ alike = points, unlike = { astride[middle + 1], astride[middle + 2] } })
end

---Offers the round faces of a view's profile about a spindle, and the flat ones at their ends.
---@param profile { view: kiku.View, c: integer, middle: number, round: kiku.Ring[], flat: number[] }
local function offer_profile(turning, spindle, profile)
  local advice, tolerance = turning.advice, turning.advice.views.tolerance
  for _, face in ipairs(profile.round) do
    if is_plausible(turning, profile.view, spindle, face, profile.c, profile.middle) then
      advice:offer(axes.surface(spindle, face))
      expect_round(turning, spindle, face, axes.of(profile.view))
      for _, at in ipairs(profile.flat) do
        if
          at > face.from - tolerance
          and at < face.to + tolerance
          and (math.abs(at - face.from) <= tolerance or math.abs(at - face.to) <= tolerance)
        then
          advice:offer(axes.surface(spindle, axes.swept(0, at, face.reach, at, tolerance)))
        end
      end
      local is_own = spindle.radii and not spindle.is_main and face.reach <= WIDEST_STEP * spindle.radii[1]
      for _, stroke in ipairs(is_own and face.strokes or {}) do
        turning.claimed[stroke] = turning.claimed[stroke] or spindle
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
    local is_within = view.section.coordinate ~= c
      or at >= plane.from - tolerance and at <= plane.to + tolerance
    if is_within and math.abs(behind * cos - out * sin) <= 4 * tolerance then return at end
  end
end

---The cylinders that show from outside, and whose circles are drawn too.
---@return kiku.Ring[]
local function sleeves_of(spindle, profiles, tolerance)
  local sleeves = {}
  for _, profile in ipairs(profiles) do
    for _, face in ipairs(profile.view.section and {} or profile.round) do
      local is_seen = face.shape == "cylinder" and face.strokes[1].linetype == "visible"
      sleeves[#sleeves + 1] = is_seen and has_circle(spindle, face, tolerance) and face or nil
    end
  end
  return sleeves
end

---@param spindle kiku.Spindle
---@param one_sided? boolean
local function turn_about(turning, spindle, one_sided)
  local advice = turning.advice
  for _, view in ipairs(advice.views.list) do
    if view.hidden and axes.of(view) == spindle.axis and not spindle.radii then return end -- it has no circle there
  end
  local tolerance, place, profiles = advice.views.tolerance, axes.point(spindle, 0, 0), {}
  for _, view in ipairs(advice.views.list) do
    local sight = axes.of(view)
    if sight ~= spindle.axis then
      local across = 6 - sight - spindle.axis
      local c = axes.ACROSS[sight][1] == across and 1 or 2
      local middle = shown_at(view, c, place[across], place[sight], tolerance)
      local is_partial = view.section
        and view.section.kind ~= "full"
        and middle
        and math.abs(2 * middle - advice.views.size[across]) <= 4 * tolerance
      if middle then
        local round, flat = profile_of(advice:strokes(view), c, middle, one_sided or is_partial, tolerance)
        profiles[#profiles + 1] = { view = view, c = c, middle = middle, round = round, flat = flat }
      end
    end
  end
  turning.sleeves = sleeves_of(spindle, profiles, tolerance)
  for _, profile in ipairs(profiles) do
    offer_profile(turning, spindle, profile)
  end
end

---@param advice kiku.Advice
function turned.advise(advice)
  local views, seen, turning = advice.views, {}, { advice = advice, claimed = {}, expected = {} }
  if views.turned_about then
    local axis = axes.NUMBERS[views.turned_about]
    local across = axes.ACROSS[axis]
    local spindle = { axis = axis, centre = { views.size[across[1]] / 2, views.size[across[2]] / 2 } }
    return turn_about(turning, spindle, true)
  end
  if not advice.is_partial or views.depth_by then return end
  local small, main = {}, {}
  for _, hole in ipairs(advice:holes()) do
    local across = axes.ACROSS[hole.axis]
    hole.is_main = 2 * hole.radii[#hole.radii]
      > MAIN_SHARE * math.min(views.size[across[1]], views.size[across[2]])
    table.insert(hole.is_main and main or small, hole)
  end
  turning.axes, turning.rims = centre_lines.of_axes(advice), rims_of(advice)
  local marked, unseen = centre_lines.marked(advice), centre_lines.unseen(advice, turning.axes)
  for _, spindles in ipairs({ small, main, advice:arcs(), marked, unseen }) do
    for _, spindle in ipairs(spindles) do
      local key = advice:key_of(spindle)
      if not seen[key] then turn_about(turning, spindle) end
      seen[key] = true
    end
  end
end

return turned
