-- Strokes on an SVG canvas. These functions run inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").drawing
local svg = require("kiku.base.svg")

local picture = {}

local FINENESS = 4e-4

local STYLES = {
  visible = {},
  hidden = { ["stroke-width"] = 1, ["stroke-dasharray"] = "5 3", stroke = "#52606d" },
  thin = { ["stroke-width"] = 0.6, stroke = "#7b8794" },
  centre = { ["stroke-width"] = 0.7, ["stroke-dasharray"] = "12 3 2 3", stroke = svg.colours.faint },
}

---@param stroke kiku.Stroke
---@return number[][]
local function points_of(stroke)
  if stroke.shape == "line" then return { stroke.from, stroke.to } end
  return attempt.need(core.flatten(stroke, FINENESS))
end

---The least and the greatest corner of a box around one or more strokes.
---@param strokes kiku.Stroke[]
---@return number[] low, number[] high
function picture.bounds(strokes)
  local low, high = { math.huge, math.huge }, { -math.huge, -math.huge }
  for i, stroke in ipairs(strokes) do
    attempt.pace(i)
    for _, point in ipairs(points_of(stroke)) do
      for c = 1, 2 do
        low[c], high[c] = math.min(low[c], point[c]), math.max(high[c], point[c])
      end
    end
  end
  return low, high
end

---Draws one stroke in the style of its line type, to which `style` adds.
---@param canvas kiku.svg.Canvas
---@param stroke kiku.Stroke
---@param style? kiku.svg.Style
function picture.stroke(canvas, stroke, style)
  local attributes = {}
  local is_thin = stroke.layer == "hatch" or stroke.layer == "thin"
  for _, source in ipairs({ STYLES[is_thin and "thin" or stroke.linetype or "visible"], style }) do
    for key, value in pairs(source) do
      attributes[key] = value
    end
  end
  if stroke.shape == "circle" then
    canvas:circle(stroke.centre, stroke.radius, attributes)
  else
    canvas:polyline(points_of(stroke), attributes)
  end
end

---A canvas with the strokes on it, and over them any highlights, each bold in its own colour.
---@param strokes kiku.Stroke[]
---@param highlights? { stroke: kiku.Stroke, colour: string, title?: string }[]
---@param options? { size?: number, margin?: number }
---@return kiku.svg.Canvas
function picture.canvas(strokes, highlights, options)
  local corners, marked = {}, {}
  for i, highlight in ipairs(highlights or {}) do
    marked[i] = highlight.stroke
  end
  if strokes[1] then
    corners[1], corners[2] = picture.bounds(strokes)
  end
  if marked[1] then
    corners[3], corners[4] = picture.bounds(marked)
  end
  local canvas = svg.canvas(corners, options or { size = 640 })
  for _, linetype in ipairs({ "centre", "hidden", "visible" }) do
    for _, stroke in ipairs(strokes) do
      if (stroke.linetype or "visible") == linetype then picture.stroke(canvas, stroke) end
    end
  end
  for _, highlight in ipairs(highlights or {}) do
    local style = { stroke = highlight.colour, ["stroke-width"] = 3, title = highlight.title }
    if highlight.stroke.linetype == "hidden" then style["stroke-dasharray"] = "6 6" end
    picture.stroke(canvas, highlight.stroke, style)
  end
  return canvas
end

return picture
