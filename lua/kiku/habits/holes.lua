-- What a circle means where no other view gives its depth.
local axes = require("kiku.habits.axes")

local holes = {}

local WIDEST_STEP = 3 -- radii of a hole; a wider face about its axis is no counterbore of it
local WIDEST_MOUTH = 1.4 -- and a wider ring is more likely a counterbore than a chamfer
local OFF_AXIS = 0.4 -- of the radius, at which a hole is probed
local BESIDE = 1.03 -- and its wall

---Points along a spindle: one between each two levels of the part.
---@param advice kiku.Advice
---@return number[][]
local function line_through(advice, spindle, radius)
  local points = {}
  for i, height in ipairs(advice:storeys(spindle.axis)) do
    points[i] = axes.point(spindle, height, radius)
  end
  return points
end

---True if a line of another view spans just what the window does, as the flat on a shaft has one.
---@param advice kiku.Advice
---@param window { low: number[], high: number[] }
local function is_outlined(advice, axis, window)
  for _, view in ipairs(advice.views.list) do
    local sight = axes.of(view)
    local own, c = axes.ACROSS[axis][1] == sight and 2 or 1, axes.ACROSS[sight][1] == axis and 2 or 1
    for _, line in ipairs(sight ~= axis and advice:strokes(view) or {}) do
      local from, to = line.shape == "line" and line.from[c], line.shape == "line" and line.to[c]
      local miss = from
        and math.abs(math.min(from, to) - window.low[own]) + math.abs(math.max(from, to) - window.high[own])
      if miss and miss <= 4 * advice.views.tolerance then return true end
    end
  end
  return false
end

---True if a figure is the floor of a pocket, and no boss or the far wall of a tube.
---@param figure { low: number[], high: number[] } Its corners in a view along the axis.
---@param solid kiku.Solid
---@param faces kiku.Face[] Its faces.
local function is_blind(figure, axis, solid, faces, tolerance)
  for _, face in ipairs(faces) do
    local fits = face.normal and math.abs(face.normal[axis]) > 0.999
    for c, across in ipairs(axes.ACROSS[axis]) do
      fits = fits
        and math.abs(face.low[across] - figure.low[c]) + math.abs(face.high[across] - figure.high[c])
          <= 4 * tolerance
    end
    if fits then
      local beside =
        { axis = axis, centre = { figure.high[1] + 4 * tolerance, (figure.low[2] + figure.high[2]) / 2 } }
      if solid:contains(axes.point(beside, face.low[axis] + 4 * tolerance * face.normal[axis], 0)) then
        return true
      end
    end
  end
  return false
end

---Where the far side shows that a figure does not go through, any depth may fit.
---@param advice kiku.Advice
local function expect_through(advice, axis, figure, points)
  advice:expect({ air = points })
  for _, view in ipairs(advice.views.list) do
    if view.section and axes.of(view) ~= axis then return end
  end
  if advice:is_shown_in_full(axis) then return end
  advice:_doubt_if_unmet(
    "no view or callout gives the depth of a pocket",
    function(solid, faces) return is_blind(figure, axis, solid, faces, advice.views.tolerance) end
  )
end

---The innermost circle of a hole, and any other closed figure inside a face, goes right through.
---@param advice kiku.Advice
function holes.through(advice)
  if advice.views.depth_by then return end
  for _, hole in ipairs(advice:holes()) do
    -- Recognition may have taken a circle for part of something shorter.
    for _, radius in ipairs(advice.is_partial and hole.radii or {}) do
      advice:offer(axes.surface(hole, axes.swept(radius, 0, radius, advice.views.size[hole.axis], 0)))
    end
    local inside = not hole.has_depth and line_through(advice, hole, OFF_AXIS * hole.radii[1])
    local x, y, r = hole.centre[1], hole.centre[2], hole.radii[1]
    if inside then
      expect_through(advice, hole.axis, { low = { x - r, y - r }, high = { x + r, y + r } }, inside)
    end
    -- Where the far wall of a tube stops it, it still has no floor in the near one.
    local beside = inside
      and not advice:is_shown_in_full(hole.axis)
      and line_through(advice, hole, BESIDE * hole.radii[1])
    for i = 2, beside and #inside or 0 do
      advice:avoid({ air = { inside[i] }, material = { beside[i], inside[i - 1] } })
      advice:avoid({ air = { inside[i - 1] }, material = { beside[i - 1], inside[i] } })
    end
  end
  for _, view in ipairs(advice.views.list) do
    local axis = axes.of(view)
    -- The ends of slots in two views also pass for spheres.
    for _, arc in ipairs(advice.is_partial and not view.section and advice:strokes(view) or {}) do
      if arc.shape == "arc" and math.abs(arc.sweep - math.pi) < 0.05 then
        local face = axes.swept(arc.radius, 0, arc.radius, advice.views.size[axis], 0)
        advice:offer(axes.surface({ axis = axis, centre = arc.centre }, face))
      end
    end
    for _, point in ipairs(advice:is_shown_in_full(axis) and {} or advice:windows(view)) do
      if not is_outlined(advice, axis, point) then
        expect_through(advice, axis, point, line_through(advice, { axis = axis, centre = point }, 0))
      end
    end
  end
end

---A narrow ring round a hole, whose depth no view shows, is a chamfer of 45 degrees.
---@param advice kiku.Advice
function holes.mouths(advice)
  for _, view in ipairs(advice.is_partial and advice.views.list or {}) do
    local axis, eye = axes.of(view)
    for _, hole in ipairs(advice:is_shown_in_full(axis) and {} or advice:holes()) do
      local seen = hole.shown_in[view] or {}
      table.sort(seen)
      local inner, outer = seen[1], seen[2]
      local entry = outer
        and outer < WIDEST_MOUTH * inner
        and not hole.has_step
        and advice:_level_round(hole, outer, eye)
      if entry then
        advice:offer(axes.surface(hole, axes.swept(outer, entry, inner, entry - eye * (outer - inner), 0)))
      end
    end
  end
end

---@param advice kiku.Advice
---@return kiku.Hole[][] groups Of holes that show the same circles from the same side.
local function equal_groups(advice)
  local by_key, groups = {}, {}
  for _, hole in ipairs(advice:holes()) do
    if not hole.has_depth then
      by_key[hole.look] = by_key[hole.look] or {}
      table.insert(by_key[hole.look], hole)
      if #by_key[hole.look] == 2 then groups[#groups + 1] = by_key[hole.look] end
    end
  end
  return groups
end

---The faces that are known about a hole's axis, by the hole.
---@param advice kiku.Advice
---@return table<string, kiku.Ring[]>
local function known_faces(advice)
  local faces = {}
  for _, surface in ipairs(advice:surfaces()) do
    local spindle, face = axes.ring_of(surface)
    if spindle then
      local key = advice:key_of(spindle)
      faces[key] = faces[key] or {}
      table.insert(faces[key], face)
    end
  end
  return faces
end

---Each of a group gets the faces of the one that is shown best, and is expected to be its like.
---@param advice kiku.Advice
function holes.equal(advice)
  local groups = advice.views.depth_by and {} or equal_groups(advice)
  local known = groups[1] and known_faces(advice)
  for _, group in ipairs(groups) do
    local model, faces, radii = group[1], {}, { [group[1].radii[1]] = true }
    for _, hole in ipairs(group) do
      local own = {}
      for _, face in ipairs(known[advice:key_of(hole)] or {}) do
        if face.reach <= WIDEST_STEP * hole.radii[#hole.radii] then own[#own + 1] = face end
      end
      if #own > #faces then
        model, faces = hole, own
      end
    end
    for _, face in ipairs(faces) do
      radii[face.reach] = true
    end
    for _, hole in ipairs(group) do
      local pairs_of_points = {}
      for radius in pairs(hole ~= model and radii or {}) do
        local there = line_through(advice, hole, 0.97 * radius)
        for i, point in ipairs(line_through(advice, model, 0.97 * radius)) do
          pairs_of_points[#pairs_of_points + 1], pairs_of_points[#pairs_of_points + 2] = point, there[i]
        end
      end
      for _, face in ipairs(hole ~= model and advice.is_partial and faces or {}) do
        advice:offer(axes.surface(hole, face))
      end
      if hole ~= model then advice:expect({ alike = pairs_of_points }) end
    end
  end
end

return holes
