-- Pictures of a joint's freedoms and of an assembly's graph.
local attempt = require("kiku.base.attempt")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")
local words = require("kiku.assembly.words")

local picture = {}

---An axonometric view from the front, right and above.
---@param direction number[]
---@param length number
---@return number[]
local function seen(direction, length)
  local x, y, z = direction[1], direction[2], direction[3]
  return { length * (0.83 * x + 0.55 * y), length * (-0.21 * x + 0.32 * y + 0.92 * z) }
end

---Most of a circle about the axis, counter-clockwise as seen from its tip.
---@param axis number[]
---@param height number
---@return number[][]
local function ring(axis, height)
  local x, y, z = axis[1], axis[2], axis[3]
  local u = math.abs(x) > math.abs(z) and { -y, x, 0 } or { 0, -z, y }
  local v = { y * u[3] - z * u[2], z * u[1] - x * u[3], x * u[2] - y * u[1] }
  local radius, points = 0.2 / math.sqrt(u[1] ^ 2 + u[2] ^ 2 + u[3] ^ 2), {}
  for step = 0, 18 do
    local cos, sin, at = radius * math.cos(0.3 * step), radius * math.sin(0.3 * step), {}
    for k = 1, 3 do
      at[k] = height * axis[k] + cos * u[k] + sin * v[k]
    end
    points[step + 1] = seen(at, 1)
  end
  return points
end

---@param joint kiku.Joint
---@return string
function picture.joint(joint)
  local canvas = svg.canvas({ { -1, -1 }, { 1, 1.1 } }, { size = 260, margin = 20 })
  for i, name in ipairs({ "x", "y", "z" }) do
    local axis = { 0, 0, 0 }
    axis[i] = 1
    canvas:line({ 0, 0 }, seen(axis, 1.1), { stroke = svg.colours.faint, ["stroke-width"] = 1 })
    canvas:text(seen(axis, 1.1), name, { fill = svg.colours.faint, dx = 4 })
  end
  canvas:note(joint.kind .. " joint" .. (words.is_fleeting(joint) and ", only at this pose" or ""))
  for i, freedom in ipairs(joint:freedoms()) do
    local style = { stroke = svg.colour(i), ["stroke-width"] = 2 }
    if freedom.kind == "translation" then
      canvas:arrow({ 0, 0 }, seen(freedom.axis, 1), style)
    else
      local points = ring(freedom.axis, 0.6)
      canvas:polyline(points, style)
      canvas:arrow(points[#points - 2], points[#points], style)
      style["stroke-dasharray"], style["stroke-width"] = "8 3 1 3", 1
      canvas:line(seen(freedom.axis, -0.9), seen(freedom.axis, 0.9), style)
    end
    canvas:note(words.freedom(freedom), svg.colour(i))
  end
  return canvas:render(joint.kind .. " joint")
end

---The bodies in columns by their distance from the first of their piece.
---@param bodies kiku.Body[]
---@param mates kiku.Mate[]
---@return kiku.Body[][]
local function columns_of(bodies, mates)
  local neighbours, placed, columns = {}, {}, {}
  for _, body in ipairs(bodies) do
    neighbours[body] = {}
  end
  for _, mate in ipairs(mates) do
    table.insert(neighbours[mate[1]], mate[2])
    table.insert(neighbours[mate[2]], mate[1])
  end
  for _, root in ipairs(bodies) do
    local column = placed[root] and {} or { root }
    placed[root] = true
    while #column > 0 do
      columns[#columns + 1], column = column, {}
      for _, body in ipairs(columns[#columns]) do
        for _, neighbour in ipairs(neighbours[body]) do
          if not placed[neighbour] then column[#column + 1] = neighbour end
          placed[neighbour] = true
        end
      end
    end
  end
  return columns
end

local COLUMN, ROW, BEND = 190, 84, 30 -- in pixels

---@param canvas kiku.svg.Canvas
---@param at number[]
---@param content string
---@param height number
---@param style kiku.svg.Style
local function plate(canvas, at, content, height, style)
  local x, y = canvas:pixel(at)
  local width = 14 + 0.55 * (height - 8) * #content
  local box = { x = x - width / 2, y = y - height / 2, width = width, height = height, rx = 5 }
  box.fill, box.stroke, box.title = svg.colours.paper, style.stroke, style.title
  canvas:add(svg.element("rect", box))
  canvas:text(
    at,
    content,
    { ["text-anchor"] = "middle", dy = 4, fill = style.fill, ["font-size"] = height - 8 }
  )
end

---Draws a joint as an arc, the further bent the more joints its two bodies have had before.
---@param canvas kiku.svg.Canvas
---@param from number[]
---@param to number[]
---@param earlier integer
---@param colour string
---@return number[] middle
local function arc(canvas, from, to, earlier, colour)
  local dx, dy = to[1] - from[1], to[2] - from[2]
  local length, points = math.sqrt(dx * dx + dy * dy), {}
  local bend = BEND * math.ceil(earlier / 2) * (-1) ^ earlier
  if dx == 0 then bend = 2 * bend + (length > ROW and length / 4 or 0) end -- past the bodies between
  for step = 0, 12 do
    local t = step / 12
    local aside = 4 * t * (1 - t) * bend / length
    points[step + 1] = { from[1] + t * dx - aside * dy, from[2] + t * dy + aside * dx }
  end
  canvas:polyline(points, { stroke = colour })
  return points[7]
end

---@param bodies kiku.Body[]
---@param mates kiku.Mate[]
---@param diagnosis kiku.AssemblyDiagnosis
---@return string
function picture.assembly(bodies, mates, diagnosis)
  local at, rank, count, columns, size = {}, {}, 0, columns_of(bodies, mates), 1
  for i, column in ipairs(columns) do
    for j, body in ipairs(column) do
      count = count + 1
      at[body], rank[body] = { COLUMN * i, ROW * ((#column + 1) / 2 - j) }, count
    end
    size = math.max(size, COLUMN * (i - 1), ROW * (#column - 1))
  end
  local canvas = svg.canvas(at, { size = size, margin = 70 })

  local colours, drawn, middles = {}, {}, {}
  for _, place in ipairs(diagnosis.places) do
    for _, number in ipairs(place.joints) do
      colours[number] = svg.colours.warning
    end
  end
  for i, mate in ipairs(mates) do
    attempt.pace(i)
    local a, b = mate[1], mate[2]
    if rank[a] > rank[b] then
      a, b = b, a
    end
    local pair = rank[a] * count + rank[b]
    colours[i] = colours[i] or svg.colours.accent
    middles[i] = arc(canvas, at[a], at[b], drawn[pair] or 0, colours[i])
    drawn[pair] = (drawn[pair] or 0) + 1
  end
  for i, mate in ipairs(mates) do
    attempt.pace(i)
    local style = { stroke = "none", fill = colours[i], title = mate[3]:describe() }
    plate(canvas, middles[i], ("%d %s"):format(i, mate[3].kind), 19, style)
  end
  for _, body in ipairs(bodies) do
    plate(canvas, at[body], text.label(body), 22, { stroke = svg.colours.ink, fill = svg.colours.ink })
  end
  canvas:note(words.summary(diagnosis))
  if diagnosis.redundant > 0 then canvas:note("overconstrained joints", svg.colours.warning) end
  return attempt.need(canvas:render("assembly"))
end

return picture
