-- Tells faces that kiku cannot model from a damaged drawing. Damage strikes one stroke at a time. A
-- loft, a helix or a blend leaves curves that no face accounts for, or faults that agree across the
-- views: its own lines are extra, and the edges of its stand-in are missing. It runs inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")
local class = require("kiku.base.class")
local text = require("kiku.base.text")

---@class kiku.Unmodelled A place where the solid only stands in for what is drawn.
---@field views string[] The names of those that show it.
---@field faults kiku.Fault[] Its drawn strokes, which are extra, and the missing lines of the stand-in.
---@field text string
local Unmodelled = class.new("kiku.Unmodelled", function(self) return self.text end)

local SAME, SHORTEST = 0.01, 0.04 -- of the part's diagonal: two extents that agree; a fault that tells
local MOST_NUMBERS = 12 -- of faults in a sentence; the rest are counted

---@class kiku.Trace A fault in the part's coordinates.
---@field fault kiku.Fault
---@field number integer
---@field sight integer The axis that its view looks along.
---@field low table<integer, number> By the two axes that its view shows.
---@field high table<integer, number>
---@field size number
---@field is_free boolean It is an ellipse or a curve,
---@field leans boolean or that or a slanted line.

---@return kiku.Trace[]
local function traces_of(views, faults, slack)
  local sight, traces = {}, {}
  for _, view in ipairs(views.list) do
    sight[view.name] = axes.of(view)
  end
  for number, fault in ipairs(faults) do
    local place, shape = fault._place, fault.stroke.shape
    if place and sight[fault.view] and place.is_joined then
      local trace = { fault = fault, number = number, sight = sight[fault.view], low = {}, high = {} }
      for c, axis in ipairs(axes.ACROSS[sight[fault.view]]) do
        trace.low[axis], trace.high[axis] = place.low[c], place.high[c]
      end
      local width, height = place.high[1] - place.low[1], place.high[2] - place.low[2]
      trace.is_free, trace.size = shape == "curve" or shape == "ellipse", math.max(width, height)
      trace.leans = trace.is_free or shape == "line" and math.min(width, height) > slack
      traces[#traces + 1] = trace
    end
  end
  return traces
end

---True if the two span the same stretch of each axis that both have, and that is more than a point.
local function agree(one, other, slack)
  local is_long = false
  for axis, low in pairs(one.low) do
    if other.low[axis] then
      if math.abs(low - other.low[axis]) + math.abs(one.high[axis] - other.high[axis]) > slack then
        return false
      end
      is_long = is_long or one.high[axis] - low > slack
    end
  end
  return is_long
end

local function overlap(one, other, slack)
  for axis, low in pairs(one.low) do
    if
      other.low[axis]
      and math.min(one.high[axis], other.high[axis]) < math.max(low, other.low[axis]) - slack
    then
      return false
    end
  end
  return true
end

---By axis and by stretch of it, the traces that start there or next to it.
---@return table<integer, kiku.Trace[]>[]
local function shelves_of(traces, slack)
  local shelves = { {}, {}, {} }
  for _, trace in ipairs(traces) do
    for axis, low in pairs(trace.low) do
      for shelf = math.floor(low / slack) - 1, math.floor(low / slack) + 1 do
        shelves[axis][shelf] = shelves[axis][shelf] or {}
        table.insert(shelves[axis][shelf], trace)
      end
    end
  end
  return shelves
end

---Sets `echo` where another view has the same fault, and `is_misdrawn` where a line of the solid runs
---close beside a drawn one.
---@param traces kiku.Trace[]
local function compare(traces, slack)
  local shelves, turns = shelves_of(traces, slack), 0
  for _, one in ipairs(traces) do
    for _, axis in ipairs(one.leans and axes.ACROSS[one.sight] or {}) do
      for _, other in ipairs(shelves[axis][math.floor(one.low[axis] / slack)]) do
        turns = turns + 1
        attempt.pace(turns)
        local is_alike, is_beside = one.fault.kind == other.fault.kind, one.fault.view == other.fault.view
        if is_alike ~= is_beside and agree(one, other, slack) then
          one.is_misdrawn = one.is_misdrawn or is_beside
          one.echo = is_alike and not (one.echo and one.echo.leans) and other or one.echo
        end
      end
    end
  end
end

---@param candidates kiku.Candidate[]
---@return boolean
local function is_turned_down(trace, candidates, slack)
  for _, candidate in ipairs(candidates) do
    for _, surface in ipairs(candidate.overruled and candidate.surfaces or {}) do
      if overlap(trace, surface, slack) then return true end
    end
  end
  return false
end

---The traces that damage would seldom leave. A curve that no face accounts for `is_proof`.
---@return kiku.Trace[]
local function signs_of(traces, candidates, diagonal)
  local signs, slack = {}, SAME * diagonal
  compare(traces, slack)
  for _, trace in ipairs(traces) do
    local kind, echo = trace.fault.kind, trace.echo
    local is_echoed = kind ~= "linetype" and echo and (trace.is_free or echo.leans) and not echo.is_sign
    trace.is_proof = kind == "extra" and trace.is_free
    trace.is_sign = (is_echoed or kind == "extra" and trace.fault.stroke.shape ~= "line")
      and trace.size > SHORTEST * diagonal
      and not trace.is_misdrawn
      and not is_turned_down(trace, candidates, slack)
    signs[#signs + 1] = trace.is_sign and trace or nil
  end
  return signs
end

---Damage may take one edge from two views, or leave the circles of one hole unexplained.
---@param signs kiku.Trace[]
---@return boolean
local function is_convincing(signs)
  for _, sign in ipairs(signs) do
    if sign.is_proof or signs[2] and (sign.echo or sign.sight ~= signs[1].sight) then return true end
  end
  return false
end

---Takes from the list its last sign, and all that hang together with it.
---@return kiku.Trace[] group, table box
local function take_group(signs, slack)
  local group, box = { table.remove(signs) }, { low = {}, high = {} }
  for n, sign in ipairs(group) do
    for _, it in ipairs({ sign, sign.echo }) do
      for axis, low in pairs(it.low) do
        box.low[axis] = math.min(box.low[axis] or low, low)
        box.high[axis] = math.max(box.high[axis] or low, it.high[axis])
      end
    end
    for i = n == #group and #signs or 0, 1, -1 do
      attempt.pace(i)
      if overlap(signs[i], box, slack) then table.insert(group, table.remove(signs, i)) end
    end
  end
  return group, box
end

---@param traces kiku.Trace[]
---@return kiku.Unmodelled
local function describe(traces, is_complete)
  local face, numbers, is_listed = { views = {}, faults = {} }, {}, {}
  for i, trace in ipairs(traces) do
    local view = trace.fault.view
    face.faults[i], numbers[i] = trace.fault, trace.number
    face.views[#face.views + 1], is_listed[view] = not is_listed[view] and view or nil, true
  end
  face.text = ("a face that kiku cannot model%s shows in the %s (%s %s); the solid only stands in for it"):format(
    is_complete and ", such as a loft, a helix or a blend,"
      or ", or did not find before the search was cut short,",
    table.concat(face.views, ", "):gsub(", ([^,]*)$", " and %1") .. (face.views[2] and " views" or " view"),
    numbers[2] and "faults" or "fault",
    text.some(numbers, MOST_NUMBERS)
  )
  return setmetatable(face, Unmodelled)
end

---@param views kiku.Views
---@param faults kiku.Fault[]
---@param candidates kiku.Candidate[]
---@param is_complete boolean The search was not cut short.
---@return kiku.Unmodelled[]
return function(views, faults, candidates, is_complete)
  local diagonal = math.sqrt(views.size[1] ^ 2 + views.size[2] ^ 2 + views.size[3] ^ 2)
  local slack, faces = SAME * diagonal, {}
  local traces = traces_of(views, faults, slack)
  local signs = signs_of(traces, candidates, diagonal)
  while signs[1] do
    local group, box = take_group(signs, slack)
    if is_convincing(group) then
      local own, rest = {}, {}
      for _, trace in ipairs(traces) do
        table.insert(overlap(trace, box, slack) and own or rest, trace)
      end
      traces, faces[#faces + 1] = rest, own[1] and describe(own, is_complete)
    end
  end
  return faces
end
