-- The picture of a framework with the factors that vanish marked. It runs inside attempt.run.
local core = require("kiku.core").rigidity.framework
local marks = require("kiku.rigidity.marks")
local meaning = require("kiku.bracket.meaning")
local need = require("kiku.base.attempt").need
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local culprit = {}

local MOST_MARKED, CONIC_STEPS = 12, 720

---@class kiku.FlatFrame A framework as it is drawn. Between bodies, bar n has the points 2n - 1 and 2n.
---@field points table<kiku.Vertex, number[]>
---@field edges kiku.Edge[]
---@field bodies? table<kiku.Vertex, number[][]>
---@field origin number[]
---@field size number

---@param framework kiku.Framework|kiku.BodyFramework
---@return kiku.FlatFrame
local function flatten(framework)
  local graph, places = need(framework:graph()), need(core.points(framework, true))
  local frame
  if graph.bars then
    frame = { points = {}, edges = {}, bodies = {} }
    for number, bar in ipairs(need(graph:bars())) do
      frame.edges[number] = { 2 * number - 1, 2 * number }
      for side, body in ipairs(bar) do
        frame.points[#frame.points + 1], frame.bodies[body] =
          marks.project(places[number][side]), frame.bodies[body] or {}
        table.insert(frame.bodies[body], frame.points[#frame.points])
      end
    end
  else
    frame = { points = marks.project_all(places), edges = need(graph:edges()) }
  end
  local all = {}
  for i, key in ipairs(text.sorted_keys(frame.points)) do
    all[i] = frame.points[key]
  end
  frame.origin, frame.size = marks.centre(all), 1e-300
  for _, p in ipairs(all) do
    frame.size = math.max(frame.size, math.abs(p[1] - frame.origin[1]), math.abs(p[2] - frame.origin[2]))
  end
  return frame
end

-- Constructions use homogeneous coordinates, in which the frame has about unit size.

---@param frame kiku.FlatFrame
---@param key kiku.Vertex
---@return number[]
local function lift(frame, key)
  local p = frame.points[key]
  return { (p[1] - frame.origin[1]) / frame.size, (p[2] - frame.origin[2]) / frame.size, 1 }
end

---@param frame kiku.FlatFrame
---@param v number[]
---@param reach number
---@return number[]? point Nil where it is farther than `reach` sizes from the middle.
local function lower(frame, v, reach)
  if math.max(math.abs(v[1]), math.abs(v[2])) >= reach * math.abs(v[3]) then return nil end
  return { frame.origin[1] + v[1] / v[3] * frame.size, frame.origin[2] + v[2] / v[3] * frame.size }
end

---The line through two points, or the point on two lines.
---@param a number[]
---@param b number[]
---@return number[]
local function cross(a, b)
  return { a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1] }
end

---@param frame kiku.FlatFrame
---@param ends kiku.Vertex[]
---@return number[]
local function line_through(frame, ends) return cross(lift(frame, ends[1]), lift(frame, ends[2])) end

---@param frame kiku.FlatFrame
---@param centre kiku.Vertex|kiku.Vertex[][]
---@return number[]
local function locate(frame, centre)
  if type(centre) ~= "table" then return lift(frame, centre) end
  return cross(line_through(frame, centre[1]), line_through(frame, centre[2]))
end

---The line through the two that are farthest apart.
---@param points number[][]
---@return number[]
local function line_along(points)
  local best, greatest = { 0, 0, 0 }, 0
  for i, p in ipairs(points) do
    local q = points[i % #points + 1]
    local line = cross(p, q)
    local spread = (line[1] ^ 2 + line[2] ^ 2)
      / (p[1] ^ 2 + p[2] ^ 2 + p[3] ^ 2)
      / (q[1] ^ 2 + q[2] ^ 2 + q[3] ^ 2)
    if spread > greatest then
      best, greatest = line, spread
    end
  end
  return best
end

---@param canvas kiku.svg.Canvas
---@param frame kiku.FlatFrame
---@param line number[]
---@param style kiku.svg.Style
local function draw_line(canvas, frame, line, style)
  local length = math.sqrt(line[1] ^ 2 + line[2] ^ 2)
  if length == 0 then return end
  local x, y, offset, ends = line[1] / length, line[2] / length, line[3] / length, {}
  for i, along in ipairs({ -10, 10 }) do
    ends[i] = lower(frame, { -offset * x - along * y, -offset * y + along * x, 1 }, 100)
  end
  if ends[1] and ends[2] then canvas:line(ends[1], ends[2], style) end
end

---The conic through five points, by Pascal's theorem: each line through the fifth meets it again.
---@param canvas kiku.svg.Canvas
---@param frame kiku.FlatFrame
---@param joints kiku.Vertex[]
---@param style kiku.svg.Style
local function draw_conic(canvas, frame, joints, style)
  local function side(i) return line_through(frame, { joints[i], joints[i + 1] }) end
  local pivot, arc = cross(side(1), side(4)), {}
  for step = 0, CONIC_STEPS do
    local angle = math.pi * (step + 0.5) / CONIC_STEPS
    local chord = cross(lift(frame, joints[5]), { math.cos(angle), math.sin(angle), 0 })
    local on_third_side = cross(cross(pivot, cross(side(2), chord)), side(3))
    local point = lower(frame, cross(chord, cross(on_third_side, lift(frame, joints[1]))), 6)
    arc[#arc + 1] = point
    if not point or step == CONIC_STEPS then
      if #arc > 1 then canvas:polyline(arc, style) end
      arc = {}
    end
  end
end

---@class kiku.Mark
---@field factor kiku.Factor
---@field meaning kiku.Meaning
---@field centres number[][] Homogeneous.

---@param position kiku.Position
---@param frame kiku.FlatFrame
---@return kiku.Mark[]
local function choose_marks(position, frame)
  local factors, chosen =
    position.special and position.vanishing or { position.nearest and position.nearest.factor }, {}
  for i = 1, math.min(#factors, MOST_MARKED) do
    chosen[i] = { factor = factors[i], meaning = meaning.of(factors[i]), centres = {} }
    for k, centre in ipairs(chosen[i].meaning.centres or {}) do
      chosen[i].centres[k] = locate(frame, centre)
    end
  end
  return chosen
end

---@param canvas kiku.svg.Canvas
---@param frame kiku.FlatFrame
---@param mark kiku.Mark
---@param colour string
local function draw_construction(canvas, frame, mark, colour)
  local bold = { stroke = colour, ["stroke-width"] = 1.25 }
  for _, ends in ipairs(mark.meaning.lines or {}) do
    draw_line(
      canvas,
      frame,
      line_through(frame, ends),
      { stroke = colour, ["stroke-width"] = 0.75, ["stroke-dasharray"] = "5 4" }
    )
  end
  if #mark.centres == 3 then draw_line(canvas, frame, line_along(mark.centres), bold) end
  if mark.meaning.kind == "conic" and #mark.factor.apexes == 0 then
    draw_conic(canvas, frame, mark.factor:labels(), bold)
  end
  for _, centre in ipairs(mark.centres) do
    local point = lower(frame, centre, 100)
    if point then canvas:dot(point, { fill = colour, stroke = colour, r = 3 }) end
  end
end

---Shades the joints of a factor and its larger rigid parts, and draws its bars over the others.
---@param canvas kiku.svg.Canvas
---@param frame kiku.FlatFrame
---@param factor kiku.Factor
---@param colour string
local function draw_parts(canvas, frame, factor, colour)
  local bold = { stroke = colour, ["stroke-width"] = 3 }
  for _, label in ipairs(factor:labels()) do
    if frame.bodies then
      canvas:line(frame.points[2 * label - 1], frame.points[2 * label], bold)
    else
      canvas:dot(frame.points[label], { fill = colour, stroke = "none", opacity = 0.25, r = 10 })
    end
  end
  for _, part in ipairs(frame.bodies and {} or factor.parts) do
    local corners = {}
    for i, joint in ipairs(part) do
      corners[i] = frame.points[joint]
    end
    if #part > 2 then
      canvas:polygon(marks.hull(corners), { fill = colour, stroke = "none", opacity = 0.1 })
    elseif #part == 2 then
      canvas:polyline(corners, bold)
    end
  end
end

---@param canvas kiku.svg.Canvas
---@param frame kiku.FlatFrame
local function draw_frame(canvas, frame)
  for i, body in ipairs(text.sorted_keys(frame.bodies or {})) do
    local corners, colour = frame.bodies[body], svg.colour(i)
    canvas:polygon(
      marks.hull(corners),
      { fill = colour, stroke = colour, ["stroke-width"] = 20, opacity = 0.25 }
    )
    canvas:text(marks.centre(corners), body, { ["text-anchor"] = "middle", fill = colour })
  end
  for number, edge in ipairs(frame.edges) do
    local a, b = frame.points[edge[1]], frame.points[edge[2]]
    canvas:line(a, b, { ["stroke-width"] = #frame.edges > 400 and 1 or 2 })
    if frame.bodies then canvas:text(marks.centre({ a, b }), number, { dx = 6, dy = -6 }) end
  end
end

---@param position kiku.Position
---@param notes string[]
---@return string
function culprit.draw(position, notes)
  local frame = flatten(position.framework)
  local chosen, shown = choose_marks(position, frame), marks.project_all(frame.points)
  for _, mark in ipairs(chosen) do
    for _, centre in ipairs(mark.centres) do
      shown[centre] = lower(frame, centre, 4)
    end
  end
  local canvas, colour = marks.canvas(shown), position.special and svg.colours.bad or svg.colours.warning
  -- An inner viewport keeps the endless lines off the notes.
  canvas:add(('<svg width="100%%" height="%d">'):format(canvas.height - 12))
  for _, mark in ipairs(chosen) do
    draw_construction(canvas, frame, mark, colour)
  end
  canvas:add("</svg>")
  draw_frame(canvas, frame)
  for _, mark in ipairs(chosen) do
    draw_parts(canvas, frame, mark.factor, colour)
  end
  marks.joints(canvas, frame.points, frame.edges, frame.bodies and false)
  for i = 1, math.min(#notes, MOST_MARKED) do
    canvas:note(notes[i], position.special and colour or nil)
  end
  if #notes > MOST_MARKED then canvas:note(("and %d more"):format(#notes - MOST_MARKED)) end
  return canvas:render(notes[1])
end

return culprit
