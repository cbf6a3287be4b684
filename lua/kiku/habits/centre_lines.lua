-- What centre lines say of spindles. Those that only mark the middle of a circle are no axes.
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")

local centre_lines = {}

local MARK_OVERHANG = 0.25 -- of the part, by which a centre mark may stand out past its circle
local UNEVEN = 0.05 -- of their reach, by which two arms of a mark may differ, as dashes do

---@class kiku.CentreLine It lies `at` a value of its view's coordinate `c`.
---@field c integer
---@field at number
---@field low number Along the other coordinate.
---@field high number
---@field is_mark? boolean

local function row_key(advice, c, at) return advice:key_of({ axis = c, centre = { at, 0 } }) end

---@param advice kiku.Advice
---@return kiku.CentreLine[] lines
---@return table<string, kiku.CentreLine[]> rows Of those that are in line.
local function level_lines(advice, view)
  local lines, rows = {}, {}
  for _, stroke in ipairs(advice:strokes(view, "centre")) do
    for c = 1, stroke.shape == "line" and 2 or 0 do
      if axes.lies_at(stroke, c, stroke.from[c], advice.views.tolerance) then
        local from, to, key = stroke.from[3 - c], stroke.to[3 - c], row_key(advice, c, stroke.from[c])
        lines[#lines + 1] =
          { c = c, at = stroke.from[c], low = math.min(from, to), high = math.max(from, to) }
        rows[key] = rows[key] or {}
        table.insert(rows[key], lines[#lines])
      end
    end
  end
  return lines, rows
end

---The arms of a mark mirror each other about its centre. One that passes through mirrors itself.
---@param row kiku.CentreLine[]
local function find_arms(row, centre, reach)
  for i, arm in ipairs(row) do
    attempt.pace(i)
    local out = arm.high - centre
    for _, twin in ipairs(out > 0 and out < reach and row or {}) do
      local miss = math.abs(arm.high + twin.low - 2 * centre) + math.abs(arm.low + twin.high - 2 * centre)
      if miss <= 2 * UNEVEN * out then
        arm.is_mark, twin.is_mark = true, true
      end
    end
  end
end

---The level centre lines of each view, but for centre marks.
---@param advice kiku.Advice
---@return table<kiku.View, kiku.CentreLine[]>
function centre_lines.of_axes(advice)
  local views, by_view = advice.views, {}
  local overhang = MARK_OVERHANG * math.max(views.size[1], views.size[3])
  for _, view in ipairs(views.list) do
    local lines, rows = level_lines(advice, view)
    for _, other in ipairs(views.list) do
      for _, round in ipairs(axes.of(other) == axes.of(view) and advice:strokes(other) or {}) do
        for c = 1, round.radius and 2 or 0 do
          local row = rows[row_key(advice, c, round.centre[c])]
          if row then find_arms(row, round.centre[3 - c], round.radius + overhang) end
        end
      end
    end
    by_view[view] = {}
    for _, line in ipairs(lines) do
      if not line.is_mark then table.insert(by_view[view], line) end
    end
  end
  return by_view
end

---The spindles that no circle shows: a centre line, at the depth of the cut or of a centre line in
---another view.
---@param advice kiku.Advice
---@param by_view table<kiku.View, kiku.CentreLine[]>
---@return kiku.Spindle[]
function centre_lines.unseen(advice, by_view)
  local along, list = { {}, {}, {} }, {}
  local function add(axis, place)
    list[#list + 1] = { axis = axis, centre = { place[axes.ACROSS[axis][1]], place[axes.ACROSS[axis][2]] } }
  end
  for _, view in ipairs(advice.views.list) do
    local sight = axes.of(view)
    for _, line in ipairs(by_view[view]) do
      local across, axis = axes.ACROSS[sight][line.c], axes.ACROSS[sight][3 - line.c]
      table.insert(along[axis], { across = across, line = line })
      for _, plane in ipairs(view.section and view.section.planes or {}) do
        if plane.turn == 0 then add(axis, { [across] = line.at, [sight] = plane.depth }) end
      end
    end
  end
  for axis, found in ipairs(along) do
    for _, one in ipairs(found) do
      for _, other in ipairs(found) do
        if
          one.across < other.across
          and one.line.low < other.line.high
          and other.line.low < one.line.high
        then
          add(axis, { [one.across] = one.line.at, [other.across] = other.line.at })
        end
      end
    end
  end
  return list
end

---The spindles of centre marks: two lines that cross at their middles. The circle may be out of sight.
---@param advice kiku.Advice
---@return kiku.Spindle[]
function centre_lines.marked(advice)
  local list, arms = {}, {}
  for _, view in ipairs(advice.views.list) do
    for _, line in ipairs(advice:strokes(view, "centre")) do
      local middle = line.shape == "line"
        and { (line.from[1] + line.to[1]) / 2, (line.from[2] + line.to[2]) / 2 }
      local spindle = middle and { axis = axes.of(view), centre = middle, is_marked = true }
      local key = spindle and advice:key_of(spindle)
      if key and arms[key] then list[#list + 1] = spindle end
      if key then arms[key] = true end
    end
  end
  return list
end

return centre_lines
