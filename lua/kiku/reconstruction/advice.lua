-- What the habits see of the views, and what they tell the search. It runs inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")
local check = require("kiku.base.check")
local core = require("kiku.core")
local text = require("kiku.base.text")

---@class kiku.Advice
---@field views kiku.Views
---@field candidates kiku.Candidate[]
---@field is_partial boolean Some view is a section or leaves out its hidden lines, or there is only one.
---@field habit string The name of the habit that is running.
---@field package _told kiku.Told
---@field package _turns integer
local Advice = {}
Advice.__index = Advice

local TURN = 8 -- a habit's work between two calls, in turns of a plain loop

---@class kiku.Told
---@field surfaces table[]
---@field floors table[] Planes square to an axis.
---@field expectations table[]
---@field offered_by table<table, kiku.Habit>
---@field charges table<string, kiku.Habit> By what is counted.

---Every habit's loops go through the methods here, so these let a watcher end them.
---@param advice kiku.Advice
local function pace(advice)
  advice._turns = advice._turns + TURN
  attempt.pace(advice._turns)
end

---@generic T
---@param make fun(): T
---@return T
local function once(advice, key, make)
  pace(advice)
  advice._known[key] = advice._known[key] or make()
  return advice._known[key]
end

---The visible and hidden strokes of a view, or its centre lines, in the part's coordinates.
---@param view kiku.View
---@param which? "centre"
---@return kiku.Stroke[]
function Advice:strokes(view, which)
  return once(
    self,
    view.name .. (which or ""),
    function() return attempt.need(core.drawing.view_strokes(self.views, view.number, which or "edges")) end
  )
end

---True if a view draws every edge that runs along this axis, hidden or not.
---@param axis integer
---@return boolean
function Advice:is_shown_in_full(axis)
  for _, view in ipairs(self.views.list) do
    if view.hidden and axes.of(view) ~= axis and #self.views.list > 1 then return true end
  end
  return false
end

---A text that is the same for spindles on one line.
---@param spindle kiku.Spindle
---@return string
function Advice:key_of(spindle)
  pace(self)
  local step = 4 * self.views.tolerance
  return ("%d %.0f %.0f"):format(
    spindle.axis,
    math.floor(spindle.centre[1] / step + 0.37),
    math.floor(spindle.centre[2] / step + 0.37)
  )
end

---@class kiku.Hole: kiku.Spindle Circles about one axis. It may turn out to be a boss.
---@field radii number[] Ascending.
---@field shown_in table<kiku.View, number[]> The radii that each view shows.
---@field look string The same for holes that show the same circles in the same views.
---@field has_depth? boolean A habit has given it one.
---@field has_step? boolean Or a counterbore or a countersink.

---@return kiku.Hole[]
function Advice:holes()
  return once(self, "holes", function()
    local list, by_key = {}, {}
    for _, view in ipairs(self.views.list) do
      for _, stroke in ipairs(self:strokes(view)) do
        if stroke.shape == "circle" then
          local hole = { axis = axes.of(view), centre = stroke.centre, radii = {}, shown_in = {}, look = {} }
          local key = self:key_of(hole)
          list[#list + 1], by_key[key] = not by_key[key] and hole or nil, by_key[key] or hole
          table.insert(by_key[key].radii, stroke.radius)
          table.insert(by_key[key].look, ("%d %s %.6g"):format(view.number, stroke.linetype, stroke.radius))
          by_key[key].shown_in[view] = by_key[key].shown_in[view] or {}
          table.insert(by_key[key].shown_in[view], stroke.radius)
        end
      end
    end
    for _, hole in ipairs(list) do
      table.sort(hole.radii)
      table.sort(hole.look)
      hole.look = table.concat(hole.look, ",")
    end
    return list
  end)
end

---The axes of arcs of a third of a turn or more, which may be circles that are partly covered.
---@return kiku.Spindle[]
function Advice:arcs()
  local list = {}
  for _, view in ipairs(self.views.list) do
    for _, stroke in ipairs(self:strokes(view)) do
      if stroke.shape == "arc" and stroke.sweep > 2 then
        list[#list + 1] = { axis = axes.of(view), centre = stroke.centre, arc = stroke.radius }
      end
    end
  end
  return list
end

---A point in each closed figure that stands alone inside a face.
---@param view kiku.View
---@return number[][]
function Advice:windows(view)
  local points = {}
  for _, point in ipairs(view.section and {} or attempt.need(core.drawing.islands(self.views, view.number))) do
    local is_round = false
    for _, hole in ipairs(self:holes()) do
      is_round = is_round
        or hole.shown_in[view]
          and (point[1] - hole.centre[1]) ^ 2 + (point[2] - hole.centre[2]) ^ 2 < hole.radii[1] ^ 2
    end
    points[#points + 1] = not is_round and point or nil
  end
  return points
end

---The ascending coordinates along an axis at which lines end or turn.
---@param axis integer
---@return number[]
function Advice:levels(axis)
  return once(self, axis, function()
    local all, levels = { 0, self.views.size[axis] }, {}
    for _, view in ipairs(self.views.list) do
      local sight = axes.of(view)
      local c = axes.ACROSS[sight][1] == axis and 1 or 2
      for _, stroke in ipairs(sight ~= axis and self:strokes(view) or {}) do
        if stroke.from then
          all[#all + 1], all[#all + 2] = stroke.from[c], stroke.to[c]
        end
        for side = -1, stroke.radius and 1 or -2 do
          all[#all + 1] =
            math.min(math.max(stroke.centre[c] + side * stroke.radius, 0), self.views.size[axis])
        end
      end
    end
    table.sort(all)
    for _, level in ipairs(all) do
      levels[#levels + 1] = level - (levels[#levels] or -math.huge) > 8 * self.views.tolerance and level
        or nil
    end
    return levels
  end)
end

---A coordinate between each two levels.
---@param axis integer
---@return number[]
function Advice:storeys(axis)
  return once(self, -axis, function()
    local levels, between = self:levels(axis), {}
    for i = 2, #levels do
      between[i - 1] = 0.53 * levels[i - 1] + 0.47 * levels[i]
    end
    return between
  end)
end

---The surfaces of the accepted candidates, and those offered so far.
---@return table[]
function Advice:surfaces()
  local all = {}
  for _, list in ipairs({ self._accepted, self._told.surfaces, self._told.floors }) do
    for _, surface in ipairs(list) do
      all[#all + 1] = surface
    end
  end
  return all
end

---The level of the face round a circle, where the outlines of the other views leave no doubt of it.
---@param hole kiku.Hole
---@param radius number One of its radii.
---@param eye integer From which side it is seen, +1 or -1.
---@return number?
function Advice:_level_round(hole, radius, eye)
  local side = (eye > 0 and "+" or "-") .. axes.NAMES[hole.axis]
  local levels = once(self, side, function()
    local view, points, by_hole = nil, {}, {}
    for _, other in ipairs(self.views.list) do
      if other.seen_from == side and not other.section then view = other end
    end
    for _, other in ipairs(view and self:holes() or {}) do
      by_hole[other] = {}
      for _, drawn in ipairs(other.axis == hole.axis and other.radii or {}) do
        local out = drawn + 4 * self.views.tolerance
        points[#points + 1] = { other.centre[1] + 0.8 * out, other.centre[2] + 0.6 * out }
        by_hole[other][drawn] = #points
      end
    end
    by_hole.found = view and attempt.need(core.drawing.face_levels(self.views, view.number, points))
    return by_hole
  end)
  return levels.found and levels.found[levels[hole][radius]] or nil
end

---The solid that fits best by the advice so far; nil if there is none.
---@return kiku.Solid?
function Advice:draft()
  return once(self, "draft", function() return { self._solve(self._told) } end)[1]
end

---Lets the solid have a face on this surface.
---@param surface table As in a candidate's `surfaces`.
function Advice:offer(surface)
  pace(self)
  attempt.need(core.solid.check_surfaces({ surface }))
  local key = ("%s %s %s %s"):format(
    surface.shape,
    text.point(surface.low, 9),
    text.point(surface.high, 9),
    text.point(surface.normal or surface.origin, 9)
  )
  if self._known[key] then return end
  self._known[key] = true
  local is_floor = surface.shape == "plane" and axes.ring_of(surface) ~= nil
  table.insert(is_floor and self._told.floors or self._told.surfaces, surface)
  self._told.offered_by[surface] = self._running
end

---The habit's cost is due unless the points are all as given. Those that are `alike` or `unlike` come in pairs.
---@param points { air?: number[][], material?: number[][], alike?: number[][], unlike?: number[][] }
function Advice:expect(points)
  points = check.options(points, { air = "table", material = "table", alike = "table", unlike = "table" })
  table.insert(self._told.expectations, {
    air = points.air,
    material = points.material,
    alike = points.alike,
    unlike = points.unlike,
    cost = self._running.cost,
    habit = self._running,
  })
  pace(self)
end

---The result has this doubt if the last expectation is not met, and the test holds.
---@param says string
---@param test fun(solid: kiku.Solid, faces: kiku.Face[]): boolean
function Advice:_doubt_if_unmet(says, test)
  self._told.expectations[#self._told.expectations].doubt = { says = says, test = test }
end

---The habit's cost is due if the points are all as given.
---@param points { air?: number[][], material?: number[][], alike?: number[][], unlike?: number[][] }
function Advice:avoid(points)
  self:expect(points)
  self._told.expectations[#self._told.expectations].is_avoided = true
end

---The habit's cost is due for each hidden line that the views leave out, or for each piece.
---@param what "hidden_lines"|"pieces"
function Advice:charge(what)
  self._told.charges[check.word(what, { "hidden_lines", "pieces" }, "what is charged for")] = self._running
end

---Asks each habit in turn.
---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@param accepted table[] Their surfaces.
---@param habits kiku.Habit[]
---@param solve fun(told: kiku.Told): kiku.Solid?
---@return kiku.Told
return function(views, candidates, accepted, habits, solve)
  local told = { surfaces = {}, floors = {}, expectations = {}, offered_by = {}, charges = {} }
  local advice = {
    views = views,
    candidates = candidates,
    is_partial = views.is_partial,
    _told = told,
    _turns = 0,
    _known = {},
    _accepted = accepted,
    _solve = solve,
  }
  setmetatable(advice, Advice)
  for _, habit in ipairs(habits) do
    advice.habit, advice._running = habit.name, habit
    if habit.advise then habit.advise(advice) end
  end
  return told
end
