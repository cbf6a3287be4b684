-- Depths, counterbores and countersinks that only words give.
local axes = require("kiku.habits.axes")
local hole_notes = require("kiku.habits.hole_notes")

local callouts = {}

local DRILL_POINT = math.rad(118)
local NEAR_RIM = 0.4 -- of the radius; a leader may point at a thread's circle, which is left out
local INSIDE = 0.97 -- of a radius or a depth, at which a point is surely within it

---The hole whose rim is nearest to a point of the sheet.
---@param advice kiku.Advice
---@return kiku.Hole?, kiku.View?
local function hole_at(advice, note)
  local view, point = advice.views:locate(note.at)
  local found, least = nil, math.huge
  for _, hole in ipairs(view and advice:holes() or {}) do
    local out = math.sqrt((point[1] - hole.centre[1]) ^ 2 + (point[2] - hole.centre[2]) ^ 2)
    for _, radius in ipairs(hole.shown_in[view] and hole.radii or {}) do
      local miss = math.abs(out - radius)
      if miss < least and out <= (1 + NEAR_RIM) * radius + (note.reach or 0) / advice.views.scale then
        found, least = hole, miss
      end
    end
  end
  return found, view
end

---The level of the first material beside a hole, coming from `eye`. It may cost a search.
---@param advice kiku.Advice
---@return number?
local function entry_of(advice, hole, radius, eye)
  local storeys, levels = advice:storeys(hole.axis), advice:levels(hole.axis)
  local draft = #storeys > 1 and advice:draft()
  for n = 1, #storeys do
    local i = eye > 0 and #storeys + 1 - n or n
    for _, side in ipairs({ 1, -1 }) do
      if not draft or draft:contains(axes.point(hole, storeys[i], side * radius / INSIDE)) then
        return levels[eye > 0 and i + 1 or i]
      end
    end
  end
end

---@param advice kiku.Advice
---@param callout kiku.Callout
local function make(advice, hole, callout, eye)
  local unit, tolerance, radius = advice.views.printed_unit, advice.views.tolerance, hole.radii[1]
  local step = callout.bore or callout.sink
  local wide = step and step.diameter * unit / 2 or radius
  local mouth = radius -- wider circles are those of the part, as on the end of a shaft
  for _, drawn in ipairs(hole.radii) do
    if math.abs(drawn - wide) < 0.02 * wide then wide = drawn end
    if drawn <= (1 + NEAR_RIM) * wide then mouth = drawn end
  end
  -- A step whose circle is not drawn is on the far side.
  if callout.is_far or wide > hole.radii[#hole.radii] then eye = -eye end
  local entry = advice:_level_round(hole, mouth, eye) or entry_of(advice, hole, math.max(wide, mouth), eye)
  if not entry then return end
  local air, material = {}, {}
  local function at(depth) return entry - eye * depth end
  local function offer(r, a, s, b) advice:offer(axes.surface(hole, axes.swept(r, at(a), s, at(b), tolerance))) end
  if step and wide > radius then
    local depth = step.depth and step.depth * unit or (wide - radius) / math.tan(math.rad(step.angle) / 2)
    offer(wide, 0, step.depth and wide or radius, depth)
    offer(0, step.depth and depth or 0, wide, step.depth and depth or 0)
    local within = step.depth and INSIDE * depth or 0.1 * depth
    air[1] = axes.point(hole, at(within), radius + 0.5 * (wide - radius))
    material[1] = axes.point(hole, at(depth / INSIDE), radius + 0.5 * (wide - radius))
    hole.has_step = true
  end
  if callout.depth then
    local depth = callout.depth * unit
    local point = callout.is_tapped and radius / math.tan(DRILL_POINT / 2) or 0
    offer(radius, depth, 0, depth + point)
    offer(0, depth, radius, depth)
    table.insert(air, axes.point(hole, at(INSIDE * depth + point / 2), 0.1 * radius))
    table.insert(air, axes.point(hole, at(INSIDE * depth), INSIDE * radius))
    table.insert(material, axes.point(hole, at(depth / INSIDE + point), 0.1 * radius))
    hole.has_depth = true
  end
  advice:expect({ air = air, material = material })
end

---What is said from one side of the part, by hole. Of several texts on a hole the longest counts,
---since a dimension may hold only the first line of its callout.
---@param advice kiku.Advice
---@return table<kiku.Hole, string>
local function said_from(advice, notes, eye)
  local said = {}
  for _, note in ipairs(notes) do
    local hole, view = hole_at(advice, note)
    if hole and select(2, axes.of(view)) == eye and #note.text > #(said[hole] or "") then
      said[hole] = note.text
    end
  end
  return said
end

---A callout also speaks for the holes that look the same and have none of their own. Two blind holes
---may face each other on one axis, so each side has its say.
---@param advice kiku.Advice
function callouts.advise(advice)
  if not advice.is_partial then return end
  local views = advice.views
  local notes = hole_notes.find(views.annotation, function(point) return views:locate(point) ~= nil end)
  for eye = -1, 1, 2 do
    local own, by_look = {}, {}
    for hole, words in pairs(said_from(advice, notes, eye)) do
      own[hole] = hole_notes.parse(words) or false
    end
    for _, hole in ipairs(advice:holes()) do
      by_look[hole.look] = by_look[hole.look] or own[hole]
    end
    for _, hole in ipairs(advice:holes()) do
      local callout = own[hole] == nil and by_look[hole.look] or own[hole]
      if callout and not advice:is_shown_in_full(hole.axis) then make(advice, hole, callout, eye) end
    end
  end
end

return callouts
