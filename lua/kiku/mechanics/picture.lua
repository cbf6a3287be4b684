-- Pictures of tensegrities, trusses and finite motions. Each function runs inside attempt.run.
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local figure = require("kiku.mechanics.figure")
local marks = require("kiku.rigidity.marks")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local picture = {}

-- Past so many bars the forces would cover each other, and past so many joints the curves.
local MOST_FORCES, MOST_CURVES = 60, 12
-- Frames of an animation; the browser moves the joints in straight lines between them.
local MOST_FRAMES = 240
local ARROW_PIXELS = 48

local MEMBERS = {
  [1] = { ["stroke-width"] = 1.5, ["stroke-dasharray"] = "5 4" },
  [0] = { ["stroke-width"] = 2.5 },
  [-1] = { ["stroke-width"] = 5 },
}

---The ends of each member, and the joints, as they are drawn.
---@param f kiku.mechanics.Figure
---@param pose table<kiku.Vertex, number[]>
---@return number[][][] members, table<kiku.Vertex, number[]> points
local function drawn(f, pose)
  local points = marks.project_all(pose)
  return marks.members(points, f.edges, f.ties), points
end

---Every point of some lists of points.
---@param lists table<any, number[]>[]
---@param all? number[][] The list to add to.
---@return number[][]
local function gather(lists, all)
  all = all or {}
  for _, list in ipairs(lists) do
    for _, point in pairs(list) do
      all[#all + 1] = point
    end
  end
  return all
end

---@param canvas kiku.svg.Canvas
---@param f kiku.mechanics.Figure
local function mark_ground(canvas, f)
  for _, tie in ipairs(f.ties) do
    canvas:dot(marks.project(tie[2]), { fill = svg.colours.ink, title = "ground" })
  end
end

---@param f kiku.mechanics.Figure
---@param signs? integer[]
---@param found { stress?: number[], motion?: table<kiku.Vertex, number[]> }
---@param title string
---@return string
function picture.stability(f, signs, found, title)
  local members, points = drawn(f, f.points)
  local canvas = marks.canvas(gather(members, gather({ points })))
  local motion = found.motion and marks.project_all(found.motion)
  if found.stress then marks.stress(canvas, members, found.stress) end
  for number, ends in ipairs(members) do
    canvas:line(ends[1], ends[2], MEMBERS[signs and signs[number] or 0])
  end
  mark_ground(canvas, f)
  if motion then marks.arrows(canvas, points, motion) end
  marks.joints(canvas, points, f.edges, nil, motion)
  canvas:note(title)
  if signs then canvas:note("cables are dashed, and struts thick") end
  marks.legend(canvas, motion, found.stress)
  return attempt.need(canvas:render(title))
end

---A vector as it is drawn, at length 1; straight up if it is seen from its end.
---@param vector number[]
---@return number x, number y, number length
local function direction(vector)
  local greatest, square, scaled = 1e-300, 0, {}
  for _, x in ipairs(vector) do
    greatest = math.max(greatest, math.abs(x))
  end
  for i, x in ipairs(vector) do
    scaled[i], square = x / greatest, square + (x / greatest) ^ 2
  end
  local flat = marks.project(scaled)
  local seen, length = math.sqrt(flat[1] ^ 2 + flat[2] ^ 2), math.min(greatest * math.sqrt(square), 1e308)
  if seen == 0 then return 0, 1, length end
  return flat[1] / seen, flat[2] / seen, length
end

---A triangle under the joint, with a gap before the ground if it rolls.
---@param canvas kiku.svg.Canvas
---@param p number[]
---@param held number[][]
---@param dim integer
local function mark_support(canvas, p, held, dim)
  local rolls, x, y = #held < dim, 0, 1
  if rolls then
    x, y = direction(held[1])
  end
  local pixel = (y < 0 and -1 or 1) / canvas.scale
  local function at(aside, below)
    return { p[1] + pixel * (aside * y - below * x), p[2] - pixel * (aside * x + below * y) }
  end
  canvas:polygon({ p, at(-8, 14), at(8, 14) }, { fill = "#e4e7eb", title = rolls and "roller" or "pin" })
  canvas:line(at(-13, rolls and 19 or 14), at(13, rolls and 19 or 14))
end

---An arrow with its size at the far end. It points away from the joint, or at it from a gap.
---@param canvas kiku.svg.Canvas
---@param p number[]
---@param force number[]
---@param colour string
---@param gap? number In pixels.
---@return number[] side From the joint to the arrow.
local function mark_force(canvas, p, force, colour, gap)
  local x, y, size = direction(force)
  local sign, reach = gap and -1 or 1, (gap or 0) + ARROW_PIXELS
  local function at(pixels)
    return { p[1] + sign * x * pixels / canvas.scale, p[2] + sign * y * pixels / canvas.scale }
  end
  canvas:arrow(at(gap and reach or 0), at(gap or reach), { stroke = colour, ["stroke-width"] = 2 })
  canvas:text(at(reach + 14), text.number(size, 4), { fill = colour, ["text-anchor"] = "middle", dy = 4.5 })
  return { sign * x, sign * y }
end

---@param f kiku.mechanics.Figure
---@param truss kiku.Truss
---@param loads table<kiku.Vertex, number[]>
---@param held table<kiku.Vertex, number[][]>
---@return string
function picture.truss(f, truss, loads, held)
  local members, points = drawn(f, f.points)
  local canvas = svg.canvas(gather(members, gather({ points })), { size = 520, margin = 2 * ARROW_PIXELS })
  local taken = {}
  marks.stress(canvas, members, truss.forces)
  for number, ends in ipairs(members) do
    canvas:line(
      ends[1],
      ends[2],
      { title = ("bar %d: %s"):format(number, text.number(truss.forces[number], 6)) }
    )
  end
  mark_ground(canvas, f)
  for _, label in ipairs(f.vertices) do
    local p, load, reaction = points[label], loads[label], truss.reactions[label]
    if held[label] then mark_support(canvas, p, held[label], f.dim) end
    if reaction and not figure.is_zero(reaction) then
      taken[label] = mark_force(canvas, p, reaction, svg.colours.good, 22)
    end
    if load and not figure.is_zero(load) then
      taken[label] = mark_force(canvas, p, load, svg.colours.warning)
    end
  end
  for number = 1, #members <= MOST_FORCES and #members or 0 do
    local style = { ["text-anchor"] = "middle", dy = 4.5, stroke = svg.colours.paper, ["stroke-width"] = 4 }
    style["paint-order"] = "stroke"
    local a, b = members[number][1], members[number][2] -- off the middle, where diagonals cross
    local at = { 0.6 * a[1] + 0.4 * b[1], 0.6 * a[2] + 0.4 * b[2] }
    canvas:text(at, text.number(truss.forces[number], 4), style)
  end
  marks.joints(canvas, points, f.edges, nil, taken)
  canvas:note(tostring(truss))
  canvas:note("red is tension and blue compression; loads are orange and reactions green")
  return attempt.need(canvas:render(tostring(truss)))
end

---The numbers of the poses to show, and when, as shares of the whole time.
---@param flex kiku.Flex
---@param travel number[]
---@return integer[] poses, string times
local function schedule(flex, travel)
  local count, poses, times = math.min(#travel, MOST_FRAMES), {}, {}
  local returns = flex.ending ~= "closed"
  for k = 1, returns and 2 * count - 1 or count do
    poses[k] = 1 + math.floor((math.min(k, 2 * count - k) - 1) * (#travel - 1) / (count - 1) + 0.5)
    local share = travel[poses[k]] / travel[#travel]
    times[k] = text.number(not returns and share or k <= count and share / 2 or 1 - share / 2, 5)
  end
  return poses, table.concat(times, ";")
end

---@param members number[][][]
---@param canvas kiku.svg.Canvas
---@return string
local function outline(members, canvas)
  local parts = {}
  for i, ends in ipairs(members) do
    parts[i] = "M" .. canvas:coordinates(ends)
    attempt.pace(i)
  end
  return table.concat(parts)
end

---@param f kiku.mechanics.Figure
---@param flex kiku.Flex
---@param options { travel: number[], seconds: number, traced?: integer[], labels?: boolean }
---@return string
function picture.flex(f, flex, options)
  local poses, times = schedule(flex, options.travel)
  attempt.need(base.check_limit("vertices", #poses * (#f.vertices + #f.edges), "points in an animation"))
  local members, points = {}, {}
  for k, i in ipairs(poses) do
    members[k], points[k] = drawn(f, flex:pose(i))
  end
  local canvas = svg.canvas(gather(members[1], gather(points)))
  local function animation(element, attributes, value_in)
    local values = {}
    for k = 1, #poses do
      values[k] = value_in(k)
    end
    attributes.values, attributes.keyTimes, attributes.repeatCount =
      table.concat(values, ";"), times, "indefinite"
    attributes.dur = text.number(options.seconds, 6) .. "s"
    return svg.element(element, attributes), values[1]
  end
  local colours = {}
  for i = 1, options.traced and #options.traced or #f.vertices <= MOST_CURVES and #f.vertices or 0 do
    local label = f.vertices[options.traced and options.traced[i] or i]
    colours[label] = svg.colour(i)
    canvas:polyline(
      marks.project_all(flex:curve(label)),
      { stroke = colours[label], title = text.label(label) }
    )
  end
  local moves, first = animation(
    "animate",
    { attributeName = "d" },
    function(k) return outline(members[k], canvas) end
  )
  canvas:add(svg.element("path", { d = first, ["stroke-width"] = #f.edges > 400 and 1 or 2.5 }, moves))
  mark_ground(canvas, f)
  for _, label in ipairs(f.vertices) do
    local slide, start = animation(
      "animateTransform",
      { attributeName = "transform", type = "translate" },
      function(k) return canvas:coordinates({ points[k][label] }) end
    )
    local badge = svg.element(
      "circle",
      { r = #f.vertices > 200 and 1.5 or 4, fill = colours[label] or svg.colours.paper }
    )
    if marks.has_labels(options.labels, #f.vertices) then
      local style = { x = 7, y = -7, fill = svg.colours.ink, stroke = "none" }
      badge = badge .. svg.element("text", style, text.xml(text.label(label)))
    end
    canvas:add(svg.element("g", { transform = "translate(" .. start .. ")" }, badge .. slide))
  end
  canvas:note(tostring(flex))
  return attempt.need(canvas:render(tostring(flex)))
end

return picture
