-- SVG pictures. Shapes take model coordinates with y up; widths, radii of dots and type sizes are
-- in pixels. All text and attribute values are escaped here.
local core = require("kiku.core").base
local text = require("kiku.base.text")

local svg = {}

svg.colours = {
  ink = "#1f2933",
  faint = "#9aa5b1",
  paper = "#ffffff",
  bad = "#d62839",
  warning = "#e08a00",
  good = "#1b998b",
  accent = "#2563eb",
}

local SERIES = { "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a5195", "#8c8c00" }

---The i-th of a cycle of colours that are easy to tell apart.
---@param i integer
---@return string
function svg.colour(i) return SERIES[(i - 1) % #SERIES + 1] end

---@alias kiku.svg.Style table<string, string|number> Attributes; `title` becomes a tooltip.

---One element. `content` is markup and is not escaped.
---@param name string
---@param attributes kiku.svg.Style
---@param content? string
---@return string
function svg.element(name, attributes, content)
  local parts = { "<" .. name }
  for _, key in ipairs(text.sorted_keys(attributes)) do
    local value = attributes[key]
    value = type(value) == "number" and text.number(value, 6) or text.xml(value)
    if key == "title" then
      content = "<title>" .. value .. "</title>" .. (content or "")
    else
      parts[#parts + 1] = key .. '="' .. value .. '"'
    end
  end
  return table.concat(parts, " ") .. (content and ">" .. content .. "</" .. name .. ">" or "/>")
end

---@param attributes kiku.svg.Style
---@param style? kiku.svg.Style
---@return kiku.svg.Style
local function styled(attributes, style)
  for key, value in pairs(style or {}) do
    attributes[key] = value
  end
  return attributes
end

local PARTS_PER_POLL = 256

---A canvas that a watcher has cancelled draws no more, and `render` returns the failure.
---@class kiku.svg.Canvas
---@field width number
---@field height number
---@field scale number Pixels per model unit.
---@field private left number
---@field private top number
---@field private parts string[]
---@field private notes integer
---@field private failure? { message: string, detail: kiku.Detail } Once a watcher has cancelled it.
local Canvas = {}
Canvas.__index = Canvas

---A canvas on which all the given points fit.
---@param points table<any, number[]>
---@param options? { size?: number, margin?: number } The longer side and the border, in pixels.
---@return kiku.svg.Canvas
function svg.canvas(points, options)
  local size, margin = options and options.size or 480, options and options.margin or 36
  local x0, y0, x1, y1 = math.huge, math.huge, -math.huge, -math.huge
  for _, p in pairs(points) do
    x0, x1 = math.min(x0, p[1]), math.max(x1, p[1])
    y0, y1 = math.min(y0, p[2]), math.max(y1, p[2])
  end
  if x0 > x1 then
    x0, y0, x1, y1 = 0, 0, 0, 0
  end
  local extent = math.max(x1 - x0, y1 - y0)
  local scale = extent > 1e-300 and extent < math.huge and size / extent or 1
  return setmetatable({
    scale = scale,
    left = x0 - margin / scale,
    top = y1 + margin / scale,
    width = math.ceil((x1 - x0) * scale + 2 * margin),
    height = math.ceil((y1 - y0) * scale + 2 * margin),
    parts = {},
    notes = 0,
  }, Canvas)
end

---@param point number[]
---@return number x, number y
function Canvas:pixel(point) return (point[1] - self.left) * self.scale, (self.top - point[2]) * self.scale end

---Adds markup, made with `svg.element` in pixel coordinates.
---@param markup string
function Canvas:add(markup)
  if self.failure then return end
  self.parts[#self.parts + 1] = markup
  if #self.parts % PARTS_PER_POLL ~= 0 then return end
  local going, message, detail = core.poll()
  if not going then self.failure = { message = message, detail = detail } end
end

---The value of a `points` attribute.
---@param points number[][]
---@return string
function Canvas:coordinates(points)
  local words = {}
  for i, point in ipairs(points) do
    local x, y = self:pixel(point)
    words[i] = text.number(x, 5) .. "," .. text.number(y, 5)
  end
  return table.concat(words, " ")
end

---@param points number[][]
---@param style? kiku.svg.Style
function Canvas:polyline(points, style)
  if self.failure then return end
  self:add(svg.element("polyline", styled({ points = self:coordinates(points) }, style)))
end

---@param points number[][]
---@param style? kiku.svg.Style
function Canvas:polygon(points, style)
  if self.failure then return end
  self:add(svg.element("polygon", styled({ points = self:coordinates(points) }, style)))
end

---@param from number[]
---@param to number[]
---@param style? kiku.svg.Style
function Canvas:line(from, to, style) self:polyline({ from, to }, style) end

---@param centre number[]
---@param radius number In model units.
---@param style? kiku.svg.Style
function Canvas:circle(centre, radius, style)
  if self.failure then return end
  local x, y = self:pixel(centre)
  self:add(svg.element("circle", styled({ cx = x, cy = y, r = radius * self.scale }, style)))
end

---@param centre number[]
---@param style? kiku.svg.Style
function Canvas:dot(centre, style)
  self:circle(centre, 4 / self.scale, styled({ fill = svg.colours.paper }, style))
end

---@param from number[]
---@param to number[]
---@param style? kiku.svg.Style
function Canvas:arrow(from, to, style)
  local dx, dy = to[1] - from[1], to[2] - from[2]
  local pixels = math.sqrt(dx * dx + dy * dy) * self.scale
  if pixels < 1 then return end
  local head = math.min(8 / pixels, 0.5)
  local x, y, wing_x, wing_y = to[1] - head * dx, to[2] - head * dy, -0.4 * head * dy, 0.4 * head * dx
  self:line(from, to, style)
  self:polyline({ { x + wing_x, y + wing_y }, to, { x - wing_x, y - wing_y } }, style)
end

---@param at number[]
---@param content string|integer
---@param style? kiku.svg.Style `dx` and `dy` shift it in pixels.
function Canvas:text(at, content, style)
  if self.failure then return end
  local x, y = self:pixel(at)
  local attributes = styled({ x = x, y = y, fill = svg.colours.ink, stroke = "none" }, style)
  self:add(svg.element("text", attributes, text.xml(text.label(content))))
end

---A line of text below the picture, which grows to hold it.
---@param content string
---@param colour? string
function Canvas:note(content, colour)
  self.notes = self.notes + 1
  self.width = math.max(self.width, math.min(24 + 7 * #content, 1200))
  local attributes = { x = 12, y = self.height + 18 * self.notes - 10, stroke = "none" }
  attributes.fill = colour or svg.colours.ink
  self:add(svg.element("text", attributes, text.xml(content)))
end

---@param title? string
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Canvas:render(title)
  if self.failure then return nil, self.failure.message, self.failure.detail end
  local height = self.height + 18 * self.notes
  local paper = { width = "100%", height = "100%", fill = svg.colours.paper, stroke = "none" }
  return svg.element("svg", {
    xmlns = "http://www.w3.org/2000/svg",
    width = self.width,
    height = height,
    viewBox = "0 0 " .. text.number(self.width) .. " " .. text.number(height),
    fill = "none",
    stroke = svg.colours.ink,
    ["stroke-width"] = 1.5,
    ["stroke-linecap"] = "round",
    ["stroke-linejoin"] = "round",
    ["font-family"] = "sans-serif",
    ["font-size"] = 13,
    title = title,
  }, svg.element("rect", paper) .. "\n" .. table.concat(self.parts, "\n") .. "\n") .. "\n"
end

return svg
