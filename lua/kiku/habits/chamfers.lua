-- A chamfer runs on round its outline. One view shows its slope at one place, as a short slanted line;
-- the view along it shows the whole of it, as two outlines side by side.
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")

local chamfers = {}

local WIDEST = 0.15 -- of the part's diagonal; a wider slope is a face of its own

---@class kiku.Chamfer
---@field axis integer Along which its outlines are seen.
---@field heights number[] Of its two outlines.
---@field width number Between them.

---True if the stroke lies at this value of coordinate c, or turns back there.
local function reaches(stroke, c, value, tolerance)
  if stroke.shape == "line" then
    return math.abs(stroke.from[c] - value) <= tolerance and math.abs(stroke.to[c] - value) <= tolerance
  end
  local out = value - stroke.centre[c]
  if math.abs(math.abs(out) - stroke.radius) > tolerance then return false end
  local past = ((c - (out > 0 and 1 or -1)) * math.pi / 2 - stroke.start + 1e-3) % (2 * math.pi)
  return past <= stroke.sweep + 2e-3
end

---The unit vector square to a line, and how far a point is from the line that way.
local function aside(line, point)
  local x, y = line.from[2] - line.to[2], line.to[1] - line.from[1]
  local length = math.sqrt(x * x + y * y)
  return { x / length, y / length }, ((point[1] - line.from[1]) * x + (point[2] - line.from[2]) * y) / length
end

local function run_abreast(one, other, width, tolerance)
  if one.shape ~= other.shape then return false end
  if one.shape == "arc" then
    local apart = math.abs(one.centre[1] - other.centre[1]) + math.abs(one.centre[2] - other.centre[2])
    return apart <= tolerance and math.abs(math.abs(one.radius - other.radius) - width) <= tolerance
  end
  local _, first = aside(one, other.from)
  local _, second = aside(one, other.to)
  return math.abs(first - second) <= tolerance and math.abs(math.abs(first) - width) <= tolerance
end

---@param chamfer kiku.Chamfer
---@return table surface The face between two strokes that run abreast.
local function face_between(chamfer, one, other, tolerance)
  local a, b, across = chamfer.heights[1], chamfer.heights[2], axes.ACROSS[chamfer.axis]
  local surface = { shape = "plane", origin = {}, normal = {}, low = {}, high = {} }
  local corners = { one.from, one.to, other.from, other.to }
  if one.shape == "arc" then
    local spindle = { axis = chamfer.axis, centre = one.centre }
    surface = axes.surface(spindle, axes.swept(one.radius, a, other.radius, b, tolerance))
    if math.max(one.sweep, other.sweep) > math.pi / 2 + 1e-3 then return surface end
    for _, arc in ipairs({ one, other }) do -- the tangents at its ends meet beyond it
      local middle, reach = arc.start + arc.sweep / 2, arc.radius / math.cos(arc.sweep / 2)
      corners[#corners + 1] =
        { arc.centre[1] + reach * math.cos(middle), arc.centre[2] + reach * math.sin(middle) }
    end
  else
    local way, distance = aside(one, other.from)
    local slope = math.sqrt(distance ^ 2 + (b - a) ^ 2)
    surface.origin[chamfer.axis], surface.normal[chamfer.axis] = a, -distance / slope
    for c = 1, 2 do
      surface.origin[across[c]], surface.normal[across[c]] = one.from[c], way[c] * (b - a) / slope
    end
    surface.low[chamfer.axis], surface.high[chamfer.axis] = math.min(a, b), math.max(a, b)
  end
  for c = 1, 2 do
    local low, high = math.huge, -math.huge
    for _, corner in ipairs(corners) do
      low, high = math.min(low, corner[c]), math.max(high, corner[c])
    end
    surface.low[across[c]], surface.high[across[c]] = low, high
  end
  return surface
end

---@class kiku.Outlines The lines and arcs of all views along one axis.
---@field at_corner table<string, kiku.Stroke[]>
---@field at_level table<integer, kiku.Stroke[]>[] By coordinate and shelf: those that may reach a value.

local function shelf_of(value, tolerance) return math.floor(value / tolerance) end

---@param outlines kiku.Outlines
local function shelve(outlines, stroke, tolerance)
  for c, shelves in ipairs(outlines.at_level) do
    for side = -1, stroke.radius and 1 or -1, 2 do
      local value = stroke.radius and stroke.centre[c] + side * stroke.radius or stroke.from[c]
      local own = shelf_of(value, tolerance)
      for shelf = own - 1, reaches(stroke, c, value, tolerance) and own + 1 or own - 2 do
        shelves[shelf] = shelves[shelf] or {}
        table.insert(shelves[shelf], stroke)
      end
    end
  end
end

local function corner_key(advice, point) return advice:key_of({ axis = 1, centre = point }) end

---@param advice kiku.Advice
---@return kiku.Outlines
local function outlines_along(advice, axis)
  local outlines = { at_corner = {}, at_level = { {}, {} } }
  for _, view in ipairs(advice.views.list) do
    for _, stroke in ipairs(axes.of(view) == axis and advice:strokes(view) or {}) do
      if stroke.shape == "line" or stroke.shape == "arc" then
        shelve(outlines, stroke, advice.views.tolerance)
        for _, corner in ipairs({ stroke.from, stroke.to }) do
          local key = corner_key(advice, corner)
          outlines.at_corner[key] = outlines.at_corner[key] or {}
          table.insert(outlines.at_corner[key], stroke)
        end
      end
    end
  end
  return outlines
end

---The strokes that share an end with this one, and itself.
local function neighbours(advice, outlines, stroke)
  local list = {}
  for _, corner in ipairs({ stroke.from, stroke.to }) do
    for _, other in ipairs(outlines.at_corner[corner_key(advice, corner)]) do
      list[#list + 1] = other
    end
  end
  return list
end

---Goes on from the first pairs of strokes to all that run abreast, and offers their faces.
---@param advice kiku.Advice
---@param chamfer kiku.Chamfer
---@param outlines kiku.Outlines
local function follow(advice, chamfer, outlines, queue, seen)
  local tolerance = advice.views.tolerance
  for i, pair in ipairs(queue) do
    attempt.pace(i)
    local one, other = pair[1], pair[2]
    local key = ("%s %s %.9g %.9g"):format(
      tostring(one),
      tostring(other),
      chamfer.heights[1],
      chamfer.heights[2]
    )
    if not seen[key] and run_abreast(one, other, chamfer.width, tolerance) then
      seen[key] = true
      -- A plane that the slanted line itself shows edge on is offered anyway.
      if one.shape == "arc" or not pair.is_first then
        advice:offer(face_between(chamfer, one, other, tolerance))
      end
      for _, next_one in ipairs(neighbours(advice, outlines, one)) do
        for _, next_other in ipairs(neighbours(advice, outlines, other)) do
          queue[#queue + 1] = { next_one, next_other }
        end
      end
    end
  end
end

---The pairs of strokes that pass where the two ends of a slanted line do.
local function first_pairs(outlines, c, from, to, tolerance)
  local ones, others, queue = {}, {}, {}
  for list, value in pairs({ [ones] = from, [others] = to }) do
    for _, stroke in ipairs(outlines.at_level[c][shelf_of(value, tolerance)] or {}) do
      list[#list + 1] = reaches(stroke, c, value, tolerance) and stroke or nil
    end
  end
  for _, one in ipairs(ones) do
    for _, other in ipairs(others) do
      local overlap = math.min(
        math.max(one.from[3 - c], one.to[3 - c]),
        math.max(other.from[3 - c], other.to[3 - c])
      ) - math.max(
        math.min(one.from[3 - c], one.to[3 - c]),
        math.min(other.from[3 - c], other.to[3 - c])
      )
      if one.shape == "arc" or overlap > tolerance then
        queue[#queue + 1] = { one, other, is_first = true }
      end
    end
  end
  return queue
end

---@param advice kiku.Advice
function chamfers.advise(advice)
  local views, outlines, seen = advice.views, {}, {}
  local widest = WIDEST * math.sqrt(views.size[1] ^ 2 + views.size[2] ^ 2 + views.size[3] ^ 2)
  for _, view in ipairs(views.list) do
    local across = axes.ACROSS[axes.of(view)]
    for _, line in ipairs(advice:strokes(view)) do
      for c = 1, line.shape == "line" and 2 or 0 do
        local axis, width = across[3 - c], math.abs(line.to[c] - line.from[c])
        local chamfer = { axis = axis, width = width, heights = { line.from[3 - c], line.to[3 - c] } }
        local depth = math.abs(chamfer.heights[2] - chamfer.heights[1])
        if math.min(width, depth) > 2 * views.tolerance and math.max(width, depth) < widest then
          outlines[axis] = outlines[axis] or outlines_along(advice, axis)
          local own = axes.ACROSS[axis][1] == across[c] and 1 or 2
          follow(
            advice,
            chamfer,
            outlines[axis],
            first_pairs(outlines[axis], own, line.from[c], line.to[c], views.tolerance),
            seen
          )
        end
      end
    end
  end
end

return chamfers
