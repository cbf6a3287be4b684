-- A group of Ipe objects under construction. Its attributes are absolute, so it needs no style sheet.

---@class kiku.ipe.Overlay
---@field has_text boolean Whether LaTeX must run before it shows.
---@field private ipe table
---@field private objects userdata[]
local Overlay = {}
Overlay.__index = Overlay

---@param colour string As "#rrggbb".
---@return table
local function rgb(colour)
  -- Ipe replaces tonumber with one that knows no bases.
  local function channel(first) return ("0x" .. colour:sub(first, first + 1)) / 255 end
  return { r = channel(2), g = channel(4), b = channel(6) }
end

---@param ipe table
---@return kiku.ipe.Overlay
function Overlay.new(ipe) return setmetatable({ ipe = ipe, objects = {}, has_text = false }, Overlay) end

---@param points number[][]
---@param colour string
---@param style { pen: number, dashed?: boolean, arrow?: boolean }
function Overlay:line(points, colour, style)
  local vector, curve = self.ipe.Vector, { type = "curve", closed = false }
  for i = 2, #points do
    local from, to = points[i - 1], points[i]
    curve[i - 1] = { type = "segment", vector(from[1], from[2]), vector(to[1], to[2]) }
  end
  local attributes = { stroke = rgb(colour), pen = style.pen, farrow = style.arrow, linejoin = "round" }
  attributes.linecap = style.dashed and "butt" or "round"
  attributes.dashstyle = style.dashed and "[4 3] 0" or nil
  table.insert(self.objects, self.ipe.Path(attributes, { curve }, style.arrow))
end

---@param centre number[]
---@param colour string
function Overlay:ring(centre, colour)
  local circle = { type = "ellipse", self.ipe.Matrix(3, 0, 0, 3, centre[1], centre[2]) }
  table.insert(self.objects, self.ipe.Path({ stroke = rgb(colour), pen = 1 }, { circle }))
end

---@param at number[]
---@param words string Plain words, with nothing that LaTeX takes for a command.
---@param colour string
---@param width? number Makes it a paragraph that hangs from the point; otherwise it starts there.
function Overlay:text(at, words, colour, width)
  local attributes, position = { stroke = rgb(colour) }, self.ipe.Vector(at[1], at[2])
  local paragraph = width and self.ipe.Text(attributes, "\\raggedright " .. words, position, width)
  table.insert(self.objects, paragraph or self.ipe.Text(attributes, words, position))
  self.has_text = true
end

---@return userdata
function Overlay:group() return self.ipe.Group(self.objects) end

return Overlay
