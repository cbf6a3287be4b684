-- The Hasse diagram of a hierarchy, laid out in pixels.
local core = require("kiku.core")
local need = require("kiku.rigidity.attempt").need
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local hasse = {}

local LINE_HEIGHT, LETTER_WIDTH, PADDING, GAP, RISE = 17, 7.6, 8, 20, 44
local NAMES_PER_LINE, MOST_NAMES = 3, 12

---@class kiku.HasseBox
---@field lines string[]
---@field width number
---@field height number
---@field number integer
---@field x number
---@field y number

---@param class kiku.EdgeClass
---@param edges kiku.Edge[]
---@return kiku.HasseBox
local function box_for(class, edges)
  local lines, longest = {}, 0
  for i = 1, math.min(#class.edges, MOST_NAMES) do
    local line, name = math.ceil(i / NAMES_PER_LINE), text.labels(edges[class.edges[i]], "-")
    lines[line] = lines[line] and lines[line] .. ", " .. name or name
  end
  if #class.edges > MOST_NAMES then lines[#lines + 1] = ("and %d more"):format(#class.edges - MOST_NAMES) end
  for _, line in ipairs(lines) do
    longest = math.max(longest, #line)
  end
  return {
    lines = lines,
    width = longest * LETTER_WIDTH + 2 * PADDING,
    height = #lines * LINE_HEIGHT + PADDING,
  }
end

---Puts each box as near its wished x as its neighbours allow; returns the height of the row.
---@param row kiku.HasseBox[]
---@param bottom number
---@return number
local function place_row(row, bottom)
  table.sort(row, function(a, b) return a.x < b.x or a.x == b.x and a.number < b.number end)
  local right, drift, height = -math.huge, 0, 0
  for _, box in ipairs(row) do
    local x = math.max(box.x, right + GAP + box.width / 2)
    drift, height = drift + (x - box.x) / #row, math.max(height, box.height)
    box.x, right = x, x + box.width / 2
  end
  for _, box in ipairs(row) do
    box.x, box.y = box.x - drift, bottom + height / 2
  end
  return height
end

---Moves each box to the mean x of those linked to it, if there are any.
---@param row kiku.HasseBox[]
---@param links table<kiku.HasseBox, kiku.HasseBox[]>
local function follow(row, links)
  for _, box in ipairs(row) do
    local sum = 0
    for _, other in ipairs(links[box]) do
      sum = sum + other.x
    end
    if #links[box] > 0 then box.x = sum / #links[box] end
  end
end

---A class stands one row above the highest that it covers.
---@param classes kiku.EdgeClass[]
---@param boxes kiku.HasseBox[]
local function lay_out(classes, boxes)
  local rows, level, below, above, bottoms = {}, {}, {}, {}, { 0 }
  for number, box in ipairs(boxes) do
    level[number], below[box], above[box], box.number, box.x = 1, {}, {}, number, 0
    for i, lower in ipairs(classes[number].covers) do
      level[number], below[box][i] = math.max(level[number], level[lower] + 1), boxes[lower]
      table.insert(above[boxes[lower]], box)
    end
    rows[level[number]] = rows[level[number]] or {}
    table.insert(rows[level[number]], box)
  end
  for _, links in ipairs({ below, above, below, above, below }) do
    for i, row in ipairs(rows) do
      follow(row, links)
      bottoms[i + 1] = bottoms[i] + place_row(row, bottoms[i]) + RISE
    end
  end
end

---@param boxes kiku.HasseBox[]
---@return kiku.svg.Canvas
local function canvas_for(boxes)
  local low, high = { 0, 0 }, { 0, 0 }
  for _, box in ipairs(boxes) do
    low[1], high[1] = math.min(low[1], box.x - box.width / 2), math.max(high[1], box.x + box.width / 2)
    high[2] = math.max(high[2], box.y + box.height / 2)
  end
  return svg.canvas({ low, high }, { size = math.max(high[1] - low[1], high[2], 1), margin = 16 })
end

---@param canvas kiku.svg.Canvas
---@param box kiku.HasseBox
---@param class kiku.EdgeClass
local function draw_box(canvas, box, class)
  local x, y = canvas:pixel({ box.x - box.width / 2, box.y + box.height / 2 })
  local colour = #class.edges > 3 and svg.colours.warning or svg.colours.accent
  local style = { x = x, y = y, width = box.width, height = box.height, rx = 6, stroke = colour }
  style.fill, style.title = svg.colours.paper, "edges " .. text.labels(class.edges)
  canvas:add(svg.element("rect", style))
  for i, line in ipairs(box.lines) do
    canvas:text({ box.x, box.y + box.height / 2 - i * LINE_HEIGHT }, line, { ["text-anchor"] = "middle" })
  end
end

---@param hierarchy kiku.Hierarchy
---@return string
function hasse.svg(hierarchy)
  local classes, boxes = need(hierarchy:classes()), {}
  local edges = need(core.rigidity.edges(need(core.hierarchy.graph(hierarchy))))
  for number, class in ipairs(classes) do
    boxes[number] = box_for(class, edges)
  end
  lay_out(classes, boxes)
  local canvas = canvas_for(boxes)
  for number, box in ipairs(boxes) do
    for _, lower in ipairs(classes[number].covers) do
      local top = { boxes[lower].x, boxes[lower].y + boxes[lower].height / 2 }
      canvas:line(top, { box.x, box.y - box.height / 2 }, { stroke = svg.colours.faint })
    end
  end
  for number, box in ipairs(boxes) do
    draw_box(canvas, box, classes[number])
  end
  return canvas:render(tostring(hierarchy))
end

return hasse
