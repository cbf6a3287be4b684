-- The Hasse diagram of a hierarchy, laid out in pixels.
local need = require("kiku.base.attempt").need
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local hasse = {}

local LINE_HEIGHT, LETTER_WIDTH, PADDING, GAP, RISE = 17, 7.6, 8, 20, 44
local NAMES_PER_LINE, MOST_NAMES, MOST_ROUTED = 3, 12, 200

---@class kiku.HasseBox
---@field lines string[]
---@field width number
---@field height number
---@field reach number Half the height of its row.
---@field level integer
---@field below kiku.HasseBox[]
---@field above kiku.HasseBox[]
---@field number integer Settles ties within its row.
---@field x number
---@field y number

---@param members integer[]
---@param name_of fun(member: integer): string
---@return kiku.HasseBox
local function box_for(members, name_of)
  local lines, longest = {}, 0
  for i = 1, math.min(#members, MOST_NAMES) do
    local line, name = math.ceil(i / NAMES_PER_LINE), name_of(members[i])
    lines[line] = lines[line] and lines[line] .. ", " .. name or name
  end
  if #members > MOST_NAMES then lines[#lines + 1] = ("and %d more"):format(#members - MOST_NAMES) end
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
    box.x, box.y, box.reach = box.x - drift, bottom + height / 2, height / 2
  end
  return height
end

---Moves each box to the mean x of those linked to it on one side, if there are any.
---@param row kiku.HasseBox[]
---@param side "below"|"above"
local function follow(row, side)
  for _, box in ipairs(row) do
    local sum = 0
    for _, other in ipairs(box[side]) do
      sum = sum + other.x
    end
    if #box[side] > 0 then box.x = sum / #box[side] end
  end
end

---@param rows kiku.HasseBox[][]
---@param box table
---@param level integer
---@return kiku.HasseBox
local function enter(rows, box, level)
  rows[level] = rows[level] or {}
  table.insert(rows[level], box)
  box.level, box.number, box.x, box.below, box.above = level, #rows[level], 0, {}, {}
  return box
end

---@param lower kiku.HasseBox
---@param upper kiku.HasseBox
local function link(lower, upper)
  table.insert(lower.above, upper)
  table.insert(upper.below, lower)
end

---A class stands one row above the highest that it covers. In a diagram of modest size, a line
---that passes a row keeps a place there, as an empty box, so that it runs behind no class.
---@param classes kiku.OrderClass[]
---@param boxes kiku.HasseBox[]
---@return kiku.HasseBox[][]
local function make_rows(classes, boxes)
  local rows = {}
  for number, box in ipairs(boxes) do
    local level = 1
    for _, lower in ipairs(classes[number].covers) do
      level = math.max(level, boxes[lower].level + 1)
    end
    enter(rows, box, level)
    for _, lower in ipairs(classes[number].covers) do
      local last = boxes[lower]
      while #boxes <= MOST_ROUTED and last.level + 1 < level do
        local passage = enter(rows, { width = 0, height = 0 }, last.level + 1)
        link(last, passage)
        last = passage
      end
      link(last, box)
    end
  end
  return rows
end

---@param rows kiku.HasseBox[][]
local function lay_out(rows)
  for _, side in ipairs({ "below", "above", "below", "above", "below" }) do
    local bottom = 0
    for _, row in ipairs(rows) do
      follow(row, side)
      bottom = bottom + place_row(row, bottom) + RISE
    end
  end
end

---@param rows kiku.HasseBox[][]
---@return kiku.svg.Canvas
local function canvas_for(rows)
  local low, high = { 0, 0 }, { 0, 0 }
  for _, row in ipairs(rows) do
    for _, box in ipairs(row) do
      low[1], high[1] = math.min(low[1], box.x - box.width / 2), math.max(high[1], box.x + box.width / 2)
      high[2] = math.max(high[2], box.y + box.height / 2)
    end
  end
  return svg.canvas({ low, high }, { size = math.max(high[1] - low[1], high[2], 1), margin = 16 })
end

---@param canvas kiku.svg.Canvas
---@param box kiku.HasseBox
---@param members integer[]
---@param noun string
local function draw_box(canvas, box, members, noun)
  local x, y = canvas:pixel({ box.x - box.width / 2, box.y + box.height / 2 })
  local colour = #members > 3 and svg.colours.warning or svg.colours.accent
  local style = { x = x, y = y, width = box.width, height = box.height, rx = 6, stroke = colour }
  style.fill, style.title = svg.colours.paper, noun .. " " .. text.labels(members)
  canvas:add(svg.element("rect", style))
  for i, line in ipairs(box.lines) do
    canvas:text({ box.x, box.y + box.height / 2 - i * LINE_HEIGHT }, line, { ["text-anchor"] = "middle" })
  end
end

---@param canvas kiku.svg.Canvas
---@param box kiku.HasseBox
local function draw_lines(canvas, box)
  for _, lower in ipairs(box.below) do
    local points = { { lower.x, lower.y + lower.reach }, { box.x, box.y - box.reach }, { box.x, box.y } }
    table.insert(points, 1, { lower.x, lower.y })
    canvas:polyline(points, { stroke = svg.colours.faint })
  end
end

---@param hierarchy kiku.Order
---@param noun string The field that holds the members of a class.
---@param name_of fun(member: integer): string
---@return string
function hasse.svg(hierarchy, noun, name_of)
  local classes, boxes = need(hierarchy:classes()), {}
  for number, class in ipairs(classes) do
    boxes[number] = box_for(class[noun], name_of)
  end
  local rows = make_rows(classes, boxes)
  lay_out(rows)
  local canvas = canvas_for(rows)
  for _, row in ipairs(rows) do
    for _, box in ipairs(row) do
      draw_lines(canvas, box)
    end
  end
  for number, box in ipairs(boxes) do
    draw_box(canvas, box, classes[number][noun], noun)
  end
  return canvas:render(tostring(hierarchy))
end

return hasse
