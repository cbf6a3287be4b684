-- Pictures of a linkage: still, or animated through a list of poses.
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")
local wheels = require("kiku.linkage.wheels")

local STEEL, DARK_STEEL = "#e4e7eb", "#52606d"
local LONGEST_ARROW = 0.3 -- as a part of the linkage's size

---@alias kiku.linkage.Pose number[][] One position for each point.

---@class kiku.linkage.Picture
---@field still? kiku.linkage.Pose What a viewer shows that does not animate; the assembled pose by default.
---@field poses? kiku.linkage.Pose[] The frames of an animation.
---@field targets? number[][] Places to mark.
---@field arrows? { at: number[], vector: number[] }[] Drawn to one scale.
---@field seconds? number
---@field drivers? kiku.linkage.Driver[]
---@field curves? { label: kiku.Label, points: number[][] }[]
---@field title string

---@class kiku.linkage.Painter
---@field model kiku.linkage.Model
---@field canvas kiku.svg.Canvas
---@field still kiku.linkage.Pose
---@field poses kiku.linkage.Pose[]
---@field drivers kiku.linkage.Driver[]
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
  style.points = painter.canvas:coordinates(outline(painter.still))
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
    svg.element(
      "g",
      { transform = "translate(" .. painter.canvas:coordinates({ painter.still[point] }) .. ")" },
      markup .. (motion or "")
    )
  )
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

---A rectangle along a line, from `back` to `ahead` of a point.
---@param point number[]
---@param line number[]
---@param back number
---@param ahead number
---@param half_width number
---@return number[][]
local function box(point, line, back, ahead, half_width)
  local function corner(u, v) return plane.step(plane.step(point, line, u), plane.perp(line), v) end
  return {
    corner(back, -half_width),
    corner(ahead, -half_width),
    corner(ahead, half_width),
    corner(back, half_width),
  }
end

---A rail as long as the slider's stroke, and a block on it.
---@param painter kiku.linkage.Painter
---@param slider kiku.linkage.Slider
local function draw_slider(painter, slider)
  local pixel, least, most = 1 / painter.canvas.scale, model.stroke(slider, painter.poses)
  shape(painter, function(pose)
    local place = model.slider_place(slider, pose)
    return box(
      pose[slider.point],
      place.line,
      least - place.travel - 32 * pixel,
      most - place.travel + 32 * pixel,
      3 * pixel
    )
  end, { stroke = svg.colours.faint })
  shape(
    painter,
    function(pose)
      return box(
        pose[slider.point],
        model.slider_place(slider, pose).line,
        -13 * pixel,
        13 * pixel,
        8 * pixel
      )
    end,
    { fill = STEEL }
  )
end

---A barrel and a rod of fixed lengths, with a piston that stays inside wherever the stroke lets it.
---@param painter kiku.linkage.Painter
---@param driver kiku.linkage.Driver
local function draw_cylinder(painter, driver)
  local pixel, least, most = 1 / painter.canvas.scale, math.huge, 0
  for _, pose in ipairs(painter.poses) do
    local length = plane.distance(pose[driver.from], pose[driver.to])
    least, most = math.min(least, length), math.max(most, length)
  end
  local barrel = math.min(0.9 * least, math.max(0.65 * least, most - 0.8 * least))
  local function part(style, half_width, extent)
    shape(painter, function(pose)
      local from, to = pose[driver.from], pose[driver.to]
      local length = plane.distance(from, to)
      local piston = math.min((barrel - (most - least)) / 2 + length - least, barrel - 4 * pixel)
      local back, ahead = extent(math.max(piston, 0.08 * least + 4 * pixel), length)
      return box(from, plane.towards(from, to), back, ahead, half_width * pixel)
    end, style)
  end
  local red = svg.colours.bad
  part({ stroke = red, fill = red }, 1.5, function() return 0, 0.08 * least end)
  part({ stroke = red, fill = "#fbe3e6", title = driver.name }, 9, function() return 0.08 * least, barrel end)
  part({ stroke = DARK_STEEL, fill = STEEL }, 2.5, function(piston, length) return piston, length end)
  part(
    { stroke = DARK_STEEL, fill = DARK_STEEL },
    7,
    function(piston) return piston - 2 * pixel, piston + 2 * pixel end
  )
end

---Pitch circles, and a belt's two strands.
---@param painter kiku.linkage.Painter
---@param pair kiku.linkage.Gear
local function draw_wheels(painter, pair)
  local radii = wheels.radii(painter.model, pair)
  for k, centre in ipairs({ pair.from, pair.to }) do
    local style = {
      r = radii[k] * painter.canvas.scale,
      stroke = svg.colours.faint,
      fill = STEEL,
      ["fill-opacity"] = 0.3,
    }
    if not pair.radii then
      style["stroke-width"], style["stroke-dasharray"], style["stroke-linecap"] = 5, "3 3", "butt"
    end
    badge(painter, centre, svg.element("circle", style))
  end
  local sine, cosine
  if pair.radii then
    sine, cosine = wheels.slant(painter.model, pair)
  end
  for side = -1, sine and 1 or -2, 2 do
    shape(painter, function(pose)
      local line = plane.towards(pose[pair.from], pose[pair.to])
      local out = plane.step(plane.scale(line, sine), plane.perp(line), side * cosine)
      return {
        plane.step(pose[pair.from], out, radii[1]),
        plane.step(pose[pair.to], out, radii[1] / pair.ratio),
      }
    end, { stroke = svg.colours.ink })
  end
end

---@param painter kiku.linkage.Painter
local function draw_links(painter)
  local m, driven = painter.model, {}
  for _, driver in ipairs(painter.drivers) do
    if driver.link then
      driven[driver.link] = true
    elseif not driver.slider then
      draw_cylinder(painter, driver)
    end
  end
  for i = model.GROUND + 1, #m.links do
    local colour = driven[i] and svg.colours.bad or DARK_STEEL
    shape(painter, through(plane.hull(m.points, m.links[i], 0)), {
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
  fill = STEEL,
  ["stroke-width"] = 1.2,
})

local LABEL_PLACES =
  { { 1, 1 }, { -1, 1 }, { 1, -1 }, { -1, -1 }, { 0, 1.4 }, { 1.4, 0 }, { -1.4, 0 }, { 0, -1.4 } }

---The place about a point that is farthest from its links and its pedestal.
---@param painter kiku.linkage.Painter
---@param point integer
---@return number[]
local function label_place(painter, point)
  local m, pose = painter.model, painter.still
  local taken, here = {}, pose[point]
  for _, driver in ipairs(painter.drivers) do
    taken[#taken + 1] = driver.from == point and plane.towards(here, pose[driver.to]) or nil
  end
  for _, link in ipairs(m.links_at[point]) do
    if link == model.GROUND then taken[#taken + 1] = { 0, -1 } end
    for _, other in ipairs(link ~= model.GROUND and m.links[link] or {}) do
      taken[#taken + 1] = other ~= point and plane.towards(here, pose[other]) or nil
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
    local place = label_place(painter, point)
    local style = { x = 8 * place[1], y = 4 - 13 * place[2], fill = svg.colours.ink, stroke = "none" }
    style["text-anchor"] = place[1] < 0 and "end" or place[1] == 0 and "middle" or nil
    badge(painter, point, pin .. svg.element("text", style, text.xml(text.label(label))))
  end
end

---The two ends of each arrow.
---@param picture kiku.linkage.Picture
---@param size number
---@return number[][][]
local function scaled_arrows(picture, size)
  local longest, arrows = 0, {}
  for _, arrow in ipairs(picture.arrows or {}) do
    longest = math.max(longest, math.abs(arrow.vector[1]), math.abs(arrow.vector[2]))
  end
  for i, arrow in ipairs(longest > 1e-300 and picture.arrows or {}) do
    arrows[i] =
      { arrow.at, plane.step(arrow.at, plane.scale(arrow.vector, 1 / longest), LONGEST_ARROW * size) }
  end
  return arrows
end

---A canvas for the poses with their wheels, and for other lists of points.
---@param m kiku.linkage.Model
---@param poses kiku.linkage.Pose[]
---@param ... (number[][]|{ points: number[][] })[]
---@return kiku.svg.Canvas
local function canvas_for(m, poses, ...)
  local all = {}
  for _, lists in ipairs({ poses, ... }) do
    for _, list in ipairs(lists) do
      for _, point in ipairs(list.points or list) do
        all[#all + 1] = point
      end
    end
  end
  for _, pair in ipairs(m.gears) do
    for k, radius in ipairs(wheels.radii(m, pair)) do
      for _, pose in ipairs(poses) do
        local centre = pose[k == 1 and pair.from or pair.to]
        all[#all + 1], all[#all + 2] =
          plane.step(centre, { 1, 1 }, radius), plane.step(centre, { 1, 1 }, -radius)
      end
    end
  end
  return svg.canvas(all, { margin = 44 })
end

---@param m kiku.linkage.Model
---@param picture kiku.linkage.Picture
---@return string
return function(m, picture)
  local still, curves, colours = picture.still or m.points, picture.curves or {}, {}
  local poses, arrows = picture.poses or { still }, scaled_arrows(picture, plane.size(still))
  local canvas = canvas_for(m, poses, curves, arrows, { still, picture.targets })
  local painter =
    { model = m, canvas = canvas, still = still, poses = poses, drivers = picture.drivers or {} }
  painter.duration = text.number(picture.seconds or 4, 6) .. "s"
  for _, pair in ipairs(m.gears) do
    draw_wheels(painter, pair)
  end
  for _, point in ipairs(m.links[model.GROUND]) do
    badge(painter, point, PEDESTAL)
  end
  for _, slider in ipairs(m.sliders) do
    draw_slider(painter, slider)
  end
  draw_links(painter)
  for i, curve in ipairs(curves) do
    colours[curve.label] = svg.colour(i)
    canvas:polyline(curve.points, { stroke = svg.colour(i), title = text.label(curve.label) })
  end
  for _, target in ipairs(picture.targets or {}) do
    canvas:dot(target, { fill = "none", stroke = svg.colours.warning, ["stroke-width"] = 2 })
  end
  for _, arrow in ipairs(arrows) do
    canvas:arrow(arrow[1], arrow[2], { stroke = svg.colours.accent, ["stroke-width"] = 2 })
  end
  draw_points(painter, colours)
  return canvas:render(picture.title)
end
