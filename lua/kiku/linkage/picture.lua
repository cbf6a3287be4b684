-- Pictures of a linkage: still, or animated through a list of poses.
local model = require("kiku.linkage.model")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

---@alias kiku.linkage.Pose number[][] One position for each point.

---@class kiku.linkage.Picture
---@field poses? kiku.linkage.Pose[] The assembled pose by default; several make an animation.
---@field seconds? number
---@field drivers? kiku.linkage.Driver[]
---@field curves? { label: kiku.Label, points: number[][] }[]
---@field title string

---@class kiku.linkage.Painter
---@field model kiku.linkage.Model
---@field canvas kiku.svg.Canvas
---@field poses kiku.linkage.Pose[]
---@field duration string

---The markup that runs an attribute through one value for each pose.
---@param painter kiku.linkage.Painter
---@param element string
---@param attributes kiku.svg.Style
---@param values string[]
---@return string?
local function animation(painter, element, attributes, values)
  for _, value in ipairs(values) do
    if value ~= values[1] then
      attributes.values, attributes.dur, attributes.repeatCount =
        table.concat(values, ";"), painter.duration, "indefinite"
      return svg.element(element, attributes)
    end
  end
end

---@param painter kiku.linkage.Painter
---@param outline fun(pose: kiku.linkage.Pose): number[][]
---@return string[]
local function in_each_pose(painter, outline)
  local values = {}
  for i, pose in ipairs(painter.poses) do
    values[i] = painter.canvas:coordinates(outline(pose))
  end
  return values
end

---@param painter kiku.linkage.Painter
---@param outline fun(pose: kiku.linkage.Pose): number[][]
---@param style kiku.svg.Style
local function shape(painter, outline, style)
  local values = in_each_pose(painter, outline)
  style.points = values[1]
  local motion = animation(painter, "animate", { attributeName = "points" }, values)
  painter.canvas:add(svg.element("polygon", style, motion))
end

---Markup that is drawn about the origin and carried by a point.
---@param painter kiku.linkage.Painter
---@param point integer
---@param markup string
local function badge(painter, point, markup)
  local values = in_each_pose(painter, function(pose) return { pose[point] } end)
  local motion =
    animation(painter, "animateTransform", { attributeName = "transform", type = "translate" }, values)
  painter.canvas:add(
    svg.element("g", { transform = "translate(" .. values[1] .. ")" }, markup .. (motion or ""))
  )
end

---The corners of a link's convex hull, in order.
---@param points number[][]
---@param link integer[]
---@return integer[]
local function hull(points, link)
  local sorted, corners = {}, {}
  for i, point in ipairs(link) do
    sorted[i] = point
  end
  table.sort(sorted, function(i, j)
    local p, q = points[i], points[j]
    return p[1] < q[1] or p[1] == q[1] and (p[2] < q[2] or p[2] == q[2] and i < j)
  end)
  for half = 1, 2 do
    local floor = #corners + 1
    for i = 1, #sorted do
      local point = sorted[half == 1 and i or #sorted + 1 - i]
      while #corners > floor do
        local p, q, r = points[corners[#corners - 1]], points[corners[#corners]], points[point]
        if (q[1] - p[1]) * (r[2] - p[2]) > (q[2] - p[2]) * (r[1] - p[1]) then break end
        corners[#corners] = nil
      end
      corners[#corners + 1] = point
    end
    corners[#corners] = nil
  end
  return corners
end

---@param corners integer[]
---@return fun(pose: kiku.linkage.Pose): number[][]
local function through(corners)
  return function(pose)
    local outline = {}
    for i, point in ipairs(corners) do
      outline[i] = pose[point]
    end
    return outline
  end
end

---A rail as long as the slider's stroke, and a block on it.
---@param painter kiku.linkage.Painter
---@param slider kiku.linkage.Slider
local function draw_slider(painter, slider)
  local pixel, least, most = 1 / painter.canvas.scale, math.huge, -math.huge
  for _, pose in ipairs(painter.poses) do
    local travel = model.slider_place(slider, pose).travel
    least, most = math.min(least, travel), math.max(most, travel)
  end
  local function box(is_rail, length, width)
    return function(pose)
      local p, place = pose[slider.point], model.slider_place(slider, pose)
      local dx, dy, travel = place.dx, place.dy, place.travel
      local back, ahead =
        (is_rail and least - travel or 0) - length, (is_rail and most - travel or 0) + length
      local function corner(u, v) return { p[1] + u * dx - v * dy, p[2] + u * dy + v * dx } end
      return { corner(back, -width), corner(ahead, -width), corner(ahead, width), corner(back, width) }
    end
  end
  shape(painter, box(true, 32 * pixel, 3 * pixel), { stroke = svg.colours.faint })
  shape(painter, box(false, 13 * pixel, 8 * pixel), { fill = "#e4e7eb" })
end

---@param painter kiku.linkage.Painter
---@param drivers kiku.linkage.Driver[]
local function draw_links(painter, drivers)
  local m, driven = painter.model, {}
  for _, driver in ipairs(drivers) do
    if driver.link then
      driven[driver.link] = true
    elseif not driver.slider then
      local style = { stroke = svg.colours.bad, ["stroke-width"] = 3, ["stroke-opacity"] = 0.6 }
      shape(painter, through({ driver.from, driver.to }), style)
    end
  end
  for i = model.GROUND + 1, #m.links do
    local colour = driven[i] and svg.colours.bad or "#52606d"
    shape(painter, through(hull(m.points, m.links[i])), {
      stroke = colour,
      fill = colour,
      ["fill-opacity"] = 0.12,
      ["stroke-width"] = 3.5,
      title = model.name(m, m.links[i]),
    })
  end
end

local PEDESTAL = svg.element("path", {
  d = "M0 0L-8 14H8ZM-13 14H13M-8 14l-4 5M-2 14l-4 5M4 14l-4 5M10 14l-4 5",
  fill = "#e4e7eb",
  ["stroke-width"] = 1.2,
})

local LABEL_PLACES =
  { { 1, 1 }, { -1, 1 }, { 1, -1 }, { -1, -1 }, { 0, 1.4 }, { 1.4, 0 }, { -1.4, 0 }, { 0, -1.4 } }

---The place about a point that is farthest from its links and its pedestal.
---@param m kiku.linkage.Model
---@param pose kiku.linkage.Pose
---@param point integer
---@return number[]
local function label_place(m, pose, point)
  local taken, here = {}, pose[point]
  for _, link in ipairs(m.links_at[point]) do
    if link == model.GROUND then taken[#taken + 1] = { 0, -1 } end
    for _, other in ipairs(link ~= model.GROUND and m.links[link] or {}) do
      local dx, dy = pose[other][1] - here[1], pose[other][2] - here[2]
      local length = math.sqrt(dx * dx + dy * dy)
      if length > 0 then taken[#taken + 1] = { dx / length, dy / length } end
      if #taken > 16 then break end
    end
  end
  local best, least = LABEL_PLACES[1], math.huge
  for _, place in ipairs(LABEL_PLACES) do
    local crowding = 0.7 -- anything below this is clear, and then the first place wins
    for _, way in ipairs(taken) do
      crowding = math.max(crowding, place[1] * way[1] + place[2] * way[2])
    end
    if crowding < least then
      best, least = place, crowding
    end
  end
  return best
end

---@param painter kiku.linkage.Painter
---@param colours table<kiku.Label, string> Of the traced points.
local function draw_points(painter, colours)
  for point, label in ipairs(painter.model.labels) do
    local pin = svg.element("circle", { r = 4, fill = colours[label] or svg.colours.paper })
    local place = label_place(painter.model, painter.poses[1], point)
    local style = { x = 8 * place[1], y = 4 - 13 * place[2], fill = svg.colours.ink, stroke = "none" }
    style["text-anchor"] = place[1] < 0 and "end" or place[1] == 0 and "middle" or nil
    badge(painter, point, pin .. svg.element("text", style, text.xml(text.label(label))))
  end
end

---@param poses kiku.linkage.Pose[]
---@param curves { points: number[][] }[]
---@return kiku.svg.Canvas
local function canvas_for(poses, curves)
  local all = {}
  for _, lists in ipairs({ poses, curves }) do
    for _, list in ipairs(lists) do
      for _, point in ipairs(list.points or list) do
        all[#all + 1] = point
      end
    end
  end
  return svg.canvas(all, { margin = 44 })
end

---@param m kiku.linkage.Model
---@param picture kiku.linkage.Picture
---@return string
return function(m, picture)
  local poses, curves, colours = picture.poses or { m.points }, picture.curves or {}, {}
  local canvas = canvas_for(poses, curves)
  local painter =
    { model = m, canvas = canvas, poses = poses, duration = text.number(picture.seconds or 4, 6) .. "s" }
  for i, curve in ipairs(curves) do
    colours[curve.label] = svg.colour(i)
    canvas:polyline(curve.points, { stroke = svg.colour(i), title = text.label(curve.label) })
  end
  for _, point in ipairs(m.links[model.GROUND]) do
    badge(painter, point, PEDESTAL)
  end
  for _, slider in ipairs(m.sliders) do
    draw_slider(painter, slider)
  end
  draw_links(painter, picture.drivers or {})
  draw_points(painter, colours)
  return canvas:render(picture.title)
end
