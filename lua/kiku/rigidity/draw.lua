-- Pictures of graphs, frameworks and polyhedra. Each function runs inside attempt.run.
local basis = require("kiku.rigidity.basis")
local check = require("kiku.base.check")
local core = require("kiku.core").rigidity
local counts = require("kiku.rigidity.counts")
local figure = require("kiku.mechanics.figure")
local marks = require("kiku.rigidity.marks")
local need = require("kiku.base.attempt").need
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local draw = {}

-- Past this many coordinates a framework is solved only if a motion or a stress is asked for.
local MOST_SOLVED = 600

local CENTRED = { ["text-anchor"] = "middle", dy = 4.5 }

---@param graph kiku.Graph|kiku.BodyBar
---@param dim? integer
---@return table<integer, boolean>
local function redundant_set(graph, dim)
  local set = {}
  for _, number in ipairs(need(core.redundant_edges(graph, dim))) do
    set[number] = true
  end
  return set
end

---@param graph kiku.Graph
---@param options { dim?: integer, labels?: boolean }
---@return string
function draw.graph(graph, options)
  local verdict = counts.verdict(need(core.count(graph, options.dim)))
  local points, edges = need(graph:layout()), need(graph:edges())
  local canvas = svg.canvas(points, { size = math.min(160 + 30 * graph:size(), 640) })
  marks.bars(
    canvas,
    points,
    edges,
    need(graph:rigid_components(options.dim)),
    redundant_set(graph, options.dim)
  )
  marks.joints(canvas, points, edges, options.labels)
  canvas:note(("dimension %d: %s"):format(options.dim or 2, verdict))
  return canvas:render(tostring(graph))
end

---The vector of a basis that an option picks: the first by default, and none for false.
---@param framework kiku.Placed
---@param choice? integer|boolean
---@param name string
---@return table?
local function pick(framework, choice, name)
  local about = core.framework.describe(framework)
  if choice == false or choice == nil and about.vertices * about.dim > MOST_SOLVED then return nil end
  local size = basis.size(framework, name)
  if type(choice) ~= "number" then return size > 0 and basis.one(framework, name, 1, true) or nil end
  if size == 0 then check.misuse("the option '%s' picks a %s, but there is none", name, name) end
  return basis.one(framework, name, check.integer(choice, 1, size, "the option '" .. name .. "'"), true)
end

---@param canvas kiku.svg.Canvas
---@param framework kiku.Placed
---@param motion? table
---@param stress? table
local function add_notes(canvas, framework, motion, stress)
  local about = core.framework.describe(framework)
  if about.vertices * about.dim <= MOST_SOLVED then
    local special = need(framework:is_special()) and "special position: " or ""
    canvas:note(special .. counts.verdict(need(core.framework.count(framework))))
  end
  marks.legend(canvas, motion, stress)
end

---@param framework kiku.Framework
---@param options kiku.FrameworkPicture
---@return string
function draw.framework(framework, options)
  local graph, f = need(framework:graph()), figure.of(framework)
  local points, edges = marks.project_all(f.points), f.edges
  local motion = type(options.motion) == "table" and figure.vectors(f, options.motion, "motion")
    or pick(framework, options.motion, "motion")
  local stress = type(options.stress) == "table"
      and figure.reals(options.stress, figure.member_count(f), "the stress")
    or pick(framework, options.stress, "stress")
  local bars, shown = marks.members(points, edges, f.ties), marks.project_all(points)
  for i = #edges + 1, #bars do
    shown[bars[i]] = bars[i][2]
  end
  local canvas = marks.canvas(shown)
  if stress then marks.stress(canvas, bars, stress) end
  for i = #edges + 1, #bars do
    canvas:line(bars[i][1], bars[i][2], { stroke = svg.colours.faint, ["stroke-width"] = 2.5 })
    canvas:dot(bars[i][2], { fill = svg.colours.ink, title = "ground" })
  end
  marks.bars(canvas, points, edges, need(graph:rigid_components(framework:dim())), {})
  motion = motion and marks.project_all(motion)
  if motion then marks.arrows(canvas, points, motion) end
  marks.joints(canvas, points, edges, options.labels, motion)
  add_notes(canvas, framework, motion, stress)
  return canvas:render(tostring(framework))
end

---Groups the bars by the two bodies that they join.
---@param bars kiku.Edge[]
---@return integer[][]
local function bundles_of(bars)
  local bundles, between = {}, {}
  for number, bar in ipairs(bars) do
    local a, b = bar[1], bar[2]
    between[a], between[b] = between[a] or {}, between[b] or {}
    if not between[a][b] then
      bundles[#bundles + 1] = {}
      between[a][b], between[b][a] = bundles[#bundles], bundles[#bundles]
    end
    table.insert(between[a][b], number)
  end
  return bundles
end

---@param graph kiku.BodyBar|kiku.BodyHinge
---@param bars kiku.Edge[] Or hinges.
---@param noun string
---@param dashed table<integer, true>
---@return string
local function body_diagram(graph, bars, noun, dashed)
  local points = need(core.layout(graph))
  local canvas = svg.canvas(points, { size = math.min(100 + 50 * core.size(graph), 640), margin = 40 })
  local colour_of, radius = marks.colouring(need(graph:rigid_components()), 2), 24 / canvas.scale
  for _, bundle in ipairs(bundles_of(bars)) do
    local a, b = points[bars[bundle[1]][1]], points[bars[bundle[1]][2]]
    local length = math.sqrt((b[1] - a[1]) ^ 2 + (b[2] - a[2]) ^ 2) + 1e-9
    for i, number in ipairs(bundle) do
      local aside = (2 * i - #bundle - 1) / math.max(#bundle + 1, 6) * radius / length
      local x, y = (a[2] - b[2]) * aside, (b[1] - a[1]) * aside
      local style = { title = noun .. " " .. number, ["stroke-dasharray"] = dashed[number] and "5 6" or nil }
      canvas:line({ a[1] + x, a[2] + y }, { b[1] + x, b[2] + y }, style)
    end
  end
  for _, body in ipairs(graph:bodies()) do
    local style = { fill = svg.colours.paper, stroke = colour_of(body, body), ["stroke-width"] = 3 }
    canvas:circle(points[body], radius, style)
    canvas:text(points[body], body, CENTRED)
  end
  canvas:note(("dimension %d: %s"):format(graph:dim(), counts.verdict(need(core.count(graph, graph:dim())))))
  return canvas:render(tostring(graph))
end

---@param graph kiku.BodyBar
---@return string
function draw.body_bar(graph)
  return body_diagram(graph, need(graph:bars()), "bar", redundant_set(graph, graph:dim()))
end

---@param graph kiku.BodyHinge
---@return string
function draw.body_hinge(graph) return body_diagram(graph, need(graph:hinges()), "hinge", {}) end

---@param centre number[] A body's dual Plücker coordinates.
---@param p number[]
---@return number[]
local function velocity_at(centre, p)
  local velocity, place = {}, 0
  for i = 1, #p do
    for j = i + 1, #p + 1 do
      place = place + 1
      velocity[i] = (velocity[i] or 0) + centre[place] * (p[j] or 1)
      if p[j] then velocity[j] = (velocity[j] or 0) - centre[place] * p[i] end
    end
  end
  return velocity
end

---@param canvas kiku.svg.Canvas
---@param corners number[][]
---@param body kiku.Vertex
---@param colour string
local function shade_body(canvas, corners, body, colour)
  local hull = marks.hull(corners)
  canvas:polygon(hull, { fill = colour, stroke = colour, ["stroke-width"] = 26, opacity = 0.25 })
  canvas:text(marks.centre(corners), body, { ["text-anchor"] = "middle", dy = -6, fill = colour })
end

---@param framework kiku.BodyFramework
---@param options { motion?: integer|boolean }
---@return string
function draw.body_framework(framework, options)
  local graph, ends = need(framework:graph()), need(core.framework.points(framework, true))
  local motion = pick(framework, options.motion, "motion")
  local points, velocities, corners = {}, {}, {}
  for number, bar in ipairs(need(graph:bars())) do
    for side, body in ipairs(bar) do
      points[#points + 1] = marks.project(ends[number][side])
      velocities[#points] = motion and marks.project(velocity_at(motion[body].centre, ends[number][side]))
      corners[body] = corners[body] or {}
      table.insert(corners[body], points[#points])
    end
  end
  local canvas = marks.canvas(points)
  for i, body in ipairs(graph:bodies()) do
    if corners[body] then shade_body(canvas, corners[body], body, svg.colour(i)) end
  end
  for number = 1, #ends do
    canvas:line(
      points[2 * number - 1],
      points[2 * number],
      { ["stroke-width"] = 2.5, title = "bar " .. number }
    )
  end
  marks.arrows(canvas, points, velocities)
  for _, point in ipairs(points) do
    canvas:dot(point)
  end
  add_notes(canvas, framework, motion)
  return canvas:render(tostring(framework))
end

---@param picture kiku.Picture
---@return string
function draw.picture(picture)
  local framework = need(picture:framework())
  local points = need(core.framework.points(framework, true))
  local canvas = svg.canvas(points, { size = 420 })
  for number, face in ipairs(core.picture.faces(picture)) do
    local corners = {}
    for i, vertex in ipairs(face) do
      corners[i] = points[vertex]
    end
    local title = ("face %d: %s"):format(number, text.labels(face))
    canvas:polygon(corners, { fill = svg.colour(number), ["fill-opacity"] = 0.2, title = title })
  end
  marks.joints(canvas, points, need(need(framework:graph()):edges()))
  if need(picture:is_realizable()) then
    canvas:note(
      "a polyhedron, with " .. text.count(need(picture:dof()), "degree") .. " of freedom",
      svg.colours.good
    )
  else
    canvas:note("no polyhedron has this picture", svg.colours.bad)
  end
  return canvas:render(tostring(picture))
end

return draw
