-- The three views of a solid, laid out on a sheet.
local Solid = require("kiku.solid.solid")
local check = require("kiku.base.check")
local core = require("kiku.core").solid
local drawing = require("kiku.drawing").drawing

---Where the origin goes along one sheet axis, so that a view starts a gap away from the front view.
---@param side integer -1 or 1
---@param eye integer -1 where the view is mirrored
---@param front number[] The front view's extent.
---@param depth number[] The solid's extent along y.
---@param gap number
---@return number
local function beside(side, eye, front, depth, gap)
  local low, high = math.min(eye * depth[1], eye * depth[2]), math.max(eye * depth[1], eye * depth[2])
  return side > 0 and front[2] + gap - low or front[1] - gap - high
end

---Draws the front, top and side views with their hidden lines, in third angle unless asked.
---@param options? { angle?: "first"|"third", views?: string[], cut?: table<string, number> }
---@return kiku.Drawing? drawing
---@return string? message
---@return kiku.Detail? detail
function Solid:drawing(options)
  check.instance(self, Solid)
  options = check.options(options, { angle = "string", views = "table", cut = "table" })
  local cut = options.cut or {}
  check.keys(cut, { front = true, top = true, side = true }, "view")
  local sense = check.word(options.angle or "third", { "first", "third" }, "the option 'angle'") == "third"
      and 1
    or -1
  local eyes, low, high = core.eyes(self), self:bounds()
  local gap = 0.4 * math.max(high[1] - low[1], high[2] - low[2], high[3] - low[3])
  local depth = { low[2], high[2] }
  local origins = {
    front = { 0, 0 },
    top = { 0, beside(sense * eyes.top, eyes.top, { low[3], high[3] }, depth, gap) },
    side = { beside(sense * eyes.side, eyes.side, { low[1], high[1] }, depth, gap), 0 },
  }
  local strokes, names = {}, { "front", "top", "side" }
  for _, name in ipairs(options.views or names) do
    local lines, message, detail =
      core.lines(self, name, origins[check.word(name, names, "a view")], cut[name])
    if not lines then return nil, message, detail end
    for _, line in ipairs(lines) do
      strokes[#strokes + 1] = line
    end
  end
  return drawing.new(strokes, { units = self.units })
end
