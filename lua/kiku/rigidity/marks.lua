-- What the pictures of graphs and frameworks are made of. Points here are in the plane.
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local marks = {}

local ARROW_PIXELS, MOST_LABELS = 44, 80

---Leaves room for the arrows.
---@param points table<any, number[]>
---@return kiku.svg.Canvas
function marks.canvas(points) return svg.canvas(points, { size = 420, margin = ARROW_PIXELS + 12 }) end

---A point or a vector as it is drawn: space is seen from above and aside, and later axes not at all.
---@param p number[]
---@return number[]
function marks.project(p)
  if #p <= 2 then return { p[1], p[2] or 0 } end
  return { 0.906 * p[1] + 0.423 * p[2], -0.158 * p[1] + 0.339 * p[2] + 0.927 * p[3] }
end

---@generic K
---@param points table<K, number[]>
---@return table<K, number[]>
function marks.project_all(points)
  local flat = {}
  for key, point in pairs(points) do
    flat[key] = marks.project(point)
  end
  return flat
end

---@param components kiku.Vertex[][]
---@param least integer Smaller components get no colour.
---@return fun(a: kiku.Vertex, b: kiku.Vertex): string? # The colour of the component with both.
function marks.colouring(components, least)
  local colours, lists, sets = {}, {}, {}
  for _, component in ipairs(components) do
    if #component >= least then
      colours[#colours + 1] = svg.colour(#colours + 1)
      for _, vertex in ipairs(component) do
        lists[vertex], sets[vertex] = lists[vertex] or {}, sets[vertex] or {}
        table.insert(lists[vertex], #colours)
        sets[vertex][#colours] = true
      end
    end
  end
  return function(a, b)
    if not (lists[a] and lists[b]) then return nil end
    if #lists[b] < #lists[a] then
      a, b = b, a
    end
    for _, number in ipairs(lists[a]) do
      if sets[b][number] then return colours[number] end
    end
  end
end

---@param canvas kiku.svg.Canvas
---@param points table<kiku.Vertex, number[]>
---@param edges kiku.Edge[]
---@param components kiku.Vertex[][]
---@param dashed table<integer, boolean>
function marks.bars(canvas, points, edges, components, dashed)
  local colour_of = marks.colouring(components, 3)
  for number, edge in ipairs(edges) do
    canvas:line(points[edge[1]], points[edge[2]], {
      stroke = colour_of(edge[1], edge[2]),
      ["stroke-width"] = #edges > 400 and 1 or 2.5,
      ["stroke-dasharray"] = dashed[number] and "5 6" or nil,
      title = ("edge %d: %s"):format(number, text.labels(edge, "-")),
    })
  end
end

---The ends of each edge and then of each tie, as they are drawn.
---@param points table<kiku.Vertex, number[]>
---@param edges kiku.Edge[]
---@param ties table[]
---@return number[][][]
function marks.members(points, edges, ties)
  local members = {}
  for i, edge in ipairs(edges) do
    members[i] = { points[edge[1]], points[edge[2]] }
  end
  for i, tie in ipairs(ties) do
    members[#edges + i] = { points[tie[1]], marks.project(tie[2]) }
  end
  return members
end

---@param asked? boolean By default, joints have labels where there are few.
---@param count integer
---@return boolean
function marks.has_labels(asked, count) return asked or asked == nil and count <= MOST_LABELS end

---The direction that is farthest from all those taken.
---@param taken number[][]
---@return number x, number y
local function free_direction(taken)
  local best, best_x, best_y = math.huge, 0, 0
  for i = 1, 16 do
    local x, y, nearest = math.cos(math.pi * (i + 1) / 8), math.sin(math.pi * (i + 1) / 8), -1
    for _, d in ipairs(taken) do
      nearest = math.max(nearest, (x * d[1] + y * d[2]) / (math.sqrt(d[1] ^ 2 + d[2] ^ 2) + 1e-300))
    end
    if nearest < best - 1e-9 then
      best, best_x, best_y = nearest, x, y
    end
  end
  return best_x, best_y
end

---@param canvas kiku.svg.Canvas
---@param points table<kiku.Vertex, number[]>
---@param edges kiku.Edge[]
---@param motion? table<kiku.Vertex, number[]>
local function label_joints(canvas, points, edges, motion)
  local taken = {}
  for vertex in pairs(points) do
    taken[vertex] = { motion and motion[vertex] }
  end
  for _, edge in ipairs(edges) do
    local a, b = points[edge[1]], points[edge[2]]
    table.insert(taken[edge[1]], { b[1] - a[1], b[2] - a[2] })
    table.insert(taken[edge[2]], { a[1] - b[1], a[2] - b[2] })
  end
  for _, vertex in ipairs(text.sorted_keys(points)) do
    local x, y = free_direction(taken[vertex])
    local anchor = x > 0.5 and "start" or x < -0.5 and "end" or "middle"
    canvas:text(points[vertex], vertex, { dx = 9 * x, dy = 4.5 - 13 * y, ["text-anchor"] = anchor })
  end
end

---@param canvas kiku.svg.Canvas
---@param points table<kiku.Vertex, number[]>
---@param edges kiku.Edge[]
---@param labels? boolean
---@param motion? table<kiku.Vertex, number[]> Labels keep clear of it.
function marks.joints(canvas, points, edges, labels, motion)
  local vertices = text.sorted_keys(points)
  for _, vertex in ipairs(vertices) do
    canvas:dot(points[vertex], { title = text.label(vertex), r = #vertices > 200 and 1.5 or nil })
  end
  if marks.has_labels(labels, #vertices) then label_joints(canvas, points, edges, motion) end
end

---@param canvas kiku.svg.Canvas
---@param points table<any, number[]>
---@param velocities table<any, number[]>
function marks.arrows(canvas, points, velocities)
  local fastest = 1e-300
  for _, v in pairs(velocities) do
    fastest = math.max(fastest, math.sqrt(v[1] ^ 2 + v[2] ^ 2))
  end
  local reach = ARROW_PIXELS / canvas.scale
  for _, key in ipairs(text.sorted_keys(velocities)) do
    local p, v = points[key], velocities[key]
    local tip = { p[1] + v[1] / fastest * reach, p[2] + v[2] / fastest * reach }
    canvas:arrow(p, tip, { stroke = svg.colours.bad, ["stroke-width"] = 2 })
  end
end

---A band along each bar: red for a positive stress, blue for a negative one, wider for a greater.
---@param canvas kiku.svg.Canvas
---@param bars number[][][]
---@param stress number[]
function marks.stress(canvas, bars, stress)
  local greatest = 0
  for _, value in ipairs(stress) do
    greatest = math.max(greatest, math.abs(value))
  end
  for i, value in ipairs(stress) do
    if math.abs(value) > 1e-9 * greatest then
      canvas:line(bars[i][1], bars[i][2], {
        stroke = value > 0 and svg.colours.bad or svg.colours.accent,
        ["stroke-opacity"] = 0.25,
        ["stroke-width"] = 6 + 10 * math.abs(value / greatest),
        title = "stress " .. text.number(value / greatest, 3),
      })
    end
  end
end

---@param canvas kiku.svg.Canvas
---@param motion? table
---@param stress? table
function marks.legend(canvas, motion, stress)
  if motion then canvas:note("arrows: an infinitesimal motion", svg.colours.bad) end
  if stress then canvas:note("bands: a self-stress, red in tension and blue in compression") end
end

---The corners of the convex hull, in order.
---@param points number[][] It is sorted.
---@return number[][]
function marks.hull(points)
  table.sort(points, function(p, q) return p[1] < q[1] or p[1] == q[1] and p[2] < q[2] end)
  local hull = {}
  for _, sweep in ipairs({ { 1, #points, 1 }, { #points, 1, -1 } }) do
    local floor = #hull + 1
    for i = sweep[1], sweep[2], sweep[3] do
      local p = points[i]
      while #hull > floor do
        local a, b = hull[#hull - 1], hull[#hull]
        if (b[1] - a[1]) * (p[2] - a[2]) > (b[2] - a[2]) * (p[1] - a[1]) then break end
        hull[#hull] = nil
      end
      hull[#hull + 1] = p
    end
  end
  return hull
end

---@param points number[][]
---@return number[]
function marks.centre(points)
  local x, y = 0, 0
  for _, p in ipairs(points) do
    x, y = x + p[1] / #points, y + p[2] / #points
  end
  return { x, y }
end

return marks
