-- A scene's views as SVG. Shapes become finite figures in space, which each view then projects.
local attempt = require("kiku.base.attempt")
local labels = require("kiku.scene.labels")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")
local words = require("kiku.scene.words")

local picture = { views = { "top", "camera", "front", "side" } }

local PANEL, BORDER, CAPTION = 380, 34, 22 -- in pixels
local MOST_NAMED = 80 -- more points than this are drawn without their labels

---@alias kiku.scene.Vector number[]
---@alias kiku.scene.Figure { path: kiku.scene.Vector[], closed?: boolean, name?: kiku.SceneLabel, style: table }
---@alias kiku.scene.View { eye: number[], right: number[], up: number[], ahead?: number[], near?: number }

---@type fun(a: kiku.scene.Vector, b: kiku.scene.Vector, s: number): kiku.scene.Vector a + s b
local function step(a, b, s) return { a[1] + s * b[1], a[2] + s * b[2], a[3] + s * b[3] } end

---@type fun(a: kiku.scene.Vector, b: kiku.scene.Vector): number
local function dot(a, b) return a[1] * b[1] + a[2] * b[2] + a[3] * b[3] end

---@type fun(a: kiku.scene.Vector, b: kiku.scene.Vector): kiku.scene.Vector
local function cross(a, b)
  return { a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1] }
end

---@type fun(a: kiku.scene.Vector): kiku.scene.Vector Zero stays zero.
local function unit(a) return dot(a, a) > 0 and step({ 0, 0, 0 }, a, 1 / math.sqrt(dot(a, a))) or a end

---The least and greatest offset of the points from an origin, along an axis.
---@param points kiku.scene.Vector[]
---@param origin kiku.scene.Vector
---@param axis kiku.scene.Vector
---@return number, number
local function range(points, origin, axis)
  local low, high = 0, 0
  for _, point in ipairs(points) do
    local along = dot(step(point, origin, -1), axis)
    low, high = math.min(low, along), math.max(high, along)
  end
  return low, high
end

---The part of a ray, line or plane that holds the points on it, with a margin.
---@param kind string
---@param on kiku.scene.Vector[] Those that define it come first.
---@return kiku.scene.Vector[]
local function finite_part(kind, on)
  local origin = on[1]
  local u = unit(step(on[2], origin, -1))
  local u0, u1 = range(on, origin, u)
  if kind ~= "plane" then
    local margin = 0.2 * (u1 - u0)
    return { step(origin, u, kind == "ray" and 0 or u0 - margin), step(origin, u, u1 + margin) }
  end
  local v = unit(cross(cross(u, step(on[3], origin, -1)), u))
  local v0, v1 = range(on, origin, v)
  local margin = 0.08 * math.max(u1 - u0, v1 - v0)
  local function corner(s, t) return step(step(origin, u, s), v, t) end
  u0, u1, v0, v1 = u0 - margin, u1 + margin, v0 - margin, v1 + margin
  return { corner(u0, v0), corner(u1, v0), corner(u1, v1), corner(u0, v1) }
end

---The positions on each shape, and the colour of each point that follows.
---@param nodes kiku.SceneNode[]
---@return table<kiku.SceneLabel, kiku.scene.Vector[]>, table<kiku.SceneLabel, string>
local function survey(nodes)
  local at, on, colours = {}, {}, {}
  for _, node in ipairs(nodes) do
    if node.position then at[node.label] = node.position end
    if node.points then on[node.label] = {} end
    for i, point in ipairs(node.points or {}) do
      on[node.label][i] = at[point]
    end
    if node.relation == "on" then
      table.insert(on[node.source] or on[node.target], at[node.target] or at[node.source])
    end
    for _, follower in ipairs(node.followers or {}) do
      colours[follower] = node.state ~= "met" and svg.colours.bad or colours[follower] or svg.colours.accent
    end
  end
  return on, colours
end

---@param nodes kiku.SceneNode[]
---@return kiku.scene.Figure[] figures Planes first and points last.
local function figures_of(nodes)
  local on, colours = survey(nodes)
  local planes, lines, points, painted = {}, {}, {}, 0
  for i, node in ipairs(nodes) do
    attempt.pace(i)
    local kind, path = node.kind, node.points and on[node.label]
    local style = { title = node.label and text.label(node.label) }
    if kind == "plane" or kind == "polygon" then
      painted = painted + 1
      style.stroke = svg.colour(painted)
    end
    if kind == "point" then
      style.fill, style.stroke = colours[node.label], colours[node.label]
      points[#points + 1] = { path = { node.position }, name = node.label, style = style }
    elseif kind == "plane" then
      style.fill, style["fill-opacity"], style["stroke-width"] = style.stroke, 0.1, 0.6
      planes[#planes + 1] = { path = finite_part(kind, path), closed = true, style = style }
    elseif kind == "ray" or kind == "line" then
      style["stroke-width"], style["stroke-opacity"] = 0.8, 0.6
      table.insert(planes, { path = finite_part(kind, path), style = style })
    elseif path then
      style["stroke-width"] = 2
      path = kind == "segment" and { path[1], path[2] } or path
      lines[#lines + 1] = { path = path, closed = kind == "polygon", style = style }
    end
  end
  for _, layer in ipairs({ lines, points }) do
    for _, figure in ipairs(layer) do
      figure.name = #points <= MOST_NAMED and figure.name or nil
      planes[#planes + 1] = figure
    end
  end
  return planes
end

---@param name string
---@param camera kiku.Camera
---@return kiku.scene.View
local function view_of(name, camera)
  local x, y, z = { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }
  if name ~= "camera" then
    return { eye = { 0, 0, 0 }, right = name == "side" and y or x, up = name == "top" and y or z }
  end
  local sight = step(camera.target, camera.eye, -1)
  local right = unit(cross(unit(sight), unit(camera.up)))
  local view = { eye = camera.eye, right = right, up = cross(right, unit(sight)) }
  if camera.perspective then
    view.ahead, view.near = unit(sight), 0.05 * math.sqrt(dot(sight, sight))
  end
  return view
end

---The part of a figure that lies in front of a perspective camera.
---@param figure kiku.scene.Figure
---@param view kiku.scene.View
---@return kiku.scene.Vector[]
local function in_front(figure, view)
  local path, kept = figure.path, {}
  local function depth(point) return dot(step(point, view.eye, -1), view.ahead) - view.near end
  for i, point in ipairs(path) do
    local following = path[i + 1] or figure.closed and path[1] or point
    local here, there = depth(point), depth(following)
    if here >= 0 then kept[#kept + 1] = point end
    if (here >= 0) ~= (there >= 0) then
      kept[#kept + 1] = step(point, step(following, point, -1), here / (here - there))
    end
  end
  return kept
end

---@param figures kiku.scene.Figure[]
---@param view kiku.scene.View
---@return { paths: number[][][], centre: number[], extent: number }
local function project(figures, view)
  local paths, x0, y0, x1, y1 = {}, math.huge, math.huge, -math.huge, -math.huge
  for i, figure in ipairs(figures) do
    attempt.pace(i)
    paths[i] = {}
    for k, point in ipairs(view.ahead and in_front(figure, view) or figure.path) do
      local offset = step(point, view.eye, -1)
      local depth = view.ahead and math.max(dot(offset, view.ahead), view.near) or 1
      local x, y = dot(offset, view.right) / depth, dot(offset, view.up) / depth
      paths[i][k] = { x, y }
      x0, y0, x1, y1 = math.min(x0, x), math.min(y0, y), math.max(x1, x), math.max(y1, y)
    end
  end
  return { paths = paths, centre = { (x0 + x1) / 2, (y0 + y1) / 2 }, extent = math.max(x1 - x0, y1 - y0, 0) }
end

---@param canvas kiku.svg.Canvas
---@param figures kiku.scene.Figure[]
---@param projection table
---@param middle number[] Of the panel.
local function draw_panel(canvas, figures, projection, middle)
  local scale = projection.extent > 1e-300 and (PANEL - 2 * BORDER) / projection.extent or 1
  local named = {}
  for i, path in ipairs(projection.paths) do
    attempt.pace(i)
    local figure = figures[i]
    for _, point in ipairs(path) do
      for k = 1, 2 do
        point[k] = middle[k] + scale * (point[k] - projection.centre[k])
      end
    end
    if #path > 1 then
      canvas[figure.closed and "polygon" or "polyline"](canvas, path, figure.style)
    elseif #path == 1 then
      canvas:dot(path[1], figure.style)
      named[#named + 1] = figure.name and { at = path[1], name = text.label(figure.name) }
    end
  end
  local half = PANEL / 2
  labels(canvas, named, { middle[1] - half, middle[2] - half, middle[1] + half, middle[2] + half - CAPTION })
end

local CAPTIONS = { top = "top (x, y)", front = "front (x, z)", side = "side (y, z)", camera = "camera" }

---@param nodes kiku.SceneNode[]
---@param camera kiku.Camera
---@param only? string
---@return string
function picture.draw(nodes, camera, only)
  local names, figures = only and { only } or picture.views, figures_of(nodes)
  local size, half = only and PANEL or 2 * PANEL, PANEL / 2
  local canvas = svg.canvas({ { 0, 0 }, { size, -size } }, { size = size, margin = 10 })
  local projections, common = {}, 0 -- the three straight views share one scale
  for i, name in ipairs(names) do
    projections[i] = project(figures, view_of(name, camera))
    if name ~= "camera" then common = math.max(common, projections[i].extent) end
  end
  for i, name in ipairs(names) do
    local x, y = (i - 1) % 2 * PANEL, -math.floor((i - 1) / 2) * PANEL
    local frame = { { x, y }, { x + PANEL, y }, { x + PANEL, y - PANEL }, { x, y - PANEL } }
    canvas:polygon(frame, { stroke = svg.colours.faint, ["stroke-width"] = 1 })
    canvas:text({ x + 8, y - 18 }, CAPTIONS[name], { fill = svg.colours.faint })
    if name ~= "camera" then projections[i].extent = common end
    draw_panel(canvas, figures, projections[i], { x + half, y - half })
  end
  for _, node in ipairs(nodes) do
    if node.state and node.state ~= "met" and canvas.notes < 8 then
      canvas:note(node.state .. ": " .. words.constraint(node), svg.colours.bad)
    end
  end
  return attempt.need(canvas:render("scene"))
end

return picture
