-- The shaded SVG of a solid.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").export
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local picture = {}

picture.shadow, picture.light = { 52, 72, 98 }, { 222, 233, 245 }
picture.from = { 1, -1.35, 0.95 } -- not along a diagonal, where edges of a cube would coincide

local SIZE = 480 -- of the longer side, in pixels
local FINENESS = 2.5 -- steps to a pixel, of the grid on which hiding is decided
local UNITS = 4 -- of path data to a step of that grid, so that whole numbers will do

---@param share number From 0, in shadow, to 1.
---@return string
local function colour(share)
  local digits = "#"
  for i, dark in ipairs(picture.shadow) do
    digits = digits .. ("%02x"):format(math.floor(dark + share * (picture.light[i] - dark) + 0.5))
  end
  return digits
end

---@param paths number[][] Each x1, y1, x2, y2, ...
---@param ending string
---@return string
local function path_data(paths, ending)
  local words = {}
  for _, path in ipairs(paths) do
    for i = 1, #path, 2 do
      local x, y = math.floor(UNITS * path[i] + 0.5), math.floor(UNITS * path[i + 1] + 0.5)
      words[#words + 1] = (i == 1 and "M%d %d" or " %d %d"):format(x, y)
    end
    words[#words + 1] = ending
  end
  return table.concat(words)
end

---@param solid kiku.Solid
---@param from? number[] The direction of the viewer.
---@return string
local function draw(solid, from)
  attempt.need(solid:volume()) -- for the title
  local seen = attempt.need(core.picture(solid, from or picture.from, SIZE * FINENESS))
  local parts = {}
  for tone, paths in ipairs(seen.tones) do
    if #paths > 0 then
      local fill = colour((tone - 1) / (#seen.tones - 1))
      -- The stroke closes the hairlines between neighbouring tones.
      parts[#parts + 1] = svg.element("path", { d = path_data(paths, "z"), fill = fill, stroke = fill })
    end
  end
  local width = 1.4 * FINENESS * UNITS
  parts[#parts + 1] = svg.element("path", { d = path_data(seen.lines, ""), ["stroke-width"] = width })

  local height = seen.height / FINENESS
  local canvas = svg.canvas({ { 0, 0 }, { seen.width / FINENESS, height } }, { size = SIZE, margin = 24 })
  local x, y = canvas:pixel({ 0, height })
  local scale = text.number(canvas.scale / FINENESS / UNITS, 6)
  canvas:add(svg.element("g", {
    transform = ("translate%s scale(%s)"):format(text.point({ x, y }), scale),
    ["stroke-width"] = 2.4 * UNITS,
  }, "\n" .. table.concat(parts, "\n") .. "\n"))
  return attempt.need(canvas:render(tostring(solid)))
end

---@param solid kiku.Solid
---@param from? number[]
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function picture.svg(solid, from) return attempt.run(draw, solid, from) end

return picture
