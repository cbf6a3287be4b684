-- A sheet of strokes, as it was read or built.
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").drawing
local dxf = require("kiku.base.dxf")
local file = require("kiku.base.file")
local picture = require("kiku.drawing.picture")
local text = require("kiku.base.text")

---@class kiku.Stroke
---@field shape "line"|"circle"|"arc"|"ellipse"|"curve"
---@field linetype? "visible"|"hidden"|"centre"
---@field layer? string
---@field weight? number The width of the pen, in millimetres of paper.
---@field from? number[]
---@field to? number[]
---@field centre? number[]
---@field radius? number
---@field start? number
---@field sweep? number
---@field major? number[] From an ellipse's centre to the end of its long axis.
---@field ratio? number An ellipse's short axis over its long one.
---@field points? number[][]

---@class kiku.Drawing
---@field units? string
---@field units_guessed? true The file names no unit, but hints at this one.
---@field on_paper? boolean True if it was read from a print, whose lengths are those of the paper.
---@field pages? integer How many its file has.
---@field warnings string[]
---@field private _handle userdata
local Drawing = class.with_handle("kiku.Drawing", function(self)
  local units = self.units and " in " .. self.units or ""
  return "kiku.Drawing: " .. text.count(core.count(self), "stroke") .. units
end)

---Returns a fresh list of the strokes, in sheet coordinates.
---@return kiku.Stroke[]
function Drawing:strokes() return core.strokes(check.instance(self, Drawing)) end

---@param drawing kiku.Drawing
---@param count? integer
---@return kiku.Drawing?, string?, kiku.Detail?
local function edited(drawing, count, ...)
  if not count then return nil, ... end
  return drawing
end

---@param strokes any One stroke, or a list of them.
---@return kiku.Stroke[]
function Drawing._list(strokes)
  local is_list = check.type(strokes, "table", "the strokes")[1] ~= nil or next(strokes) == nil
  return is_list and strokes or { strokes }
end

---Appends one stroke or a list of them, and returns the drawing.
---@param strokes kiku.Stroke|kiku.Stroke[]
---@return kiku.Drawing? self
---@return string? message
---@return kiku.Detail? detail
function Drawing:add(strokes)
  check.instance(self, Drawing)
  return edited(self, core.add(self, Drawing._list(strokes)))
end

---Removes strokes by number, by a list of numbers or by a test, and returns the drawing.
---@param which integer|integer[]|fun(stroke: kiku.Stroke, number: integer): boolean
---@return kiku.Drawing? self
---@return string? message
---@return kiku.Detail? detail
function Drawing:remove(which)
  check.instance(self, Drawing)
  local numbers = type(which) == "number" and { which } or which
  if type(which) == "function" then
    numbers = {}
    local strokes, message, detail = self:strokes()
    if not strokes then return nil, message, detail end
    for number, stroke in ipairs(strokes) do
      if which(stroke, number) then numbers[#numbers + 1] = number end
    end
    if core.count(self) ~= #strokes then check.misuse("the test must not change the drawing") end
  end
  return edited(self, core.remove(self, numbers))
end

---@class kiku.Annotation
---@field notes? { text: string, at: number[], height?: number, width?: number }[]
---@field leaders? { from: number[], to: number[] }[] Each from what it points at to its note.
---@field dimensions? kiku.Dimension[]
---@field hatching? { from: number[], to: number[] }[] Lines across the cut faces.

---Returns fresh lists of the sheet's notes, leaders, dimensions and hatching.
---@return kiku.Annotation
function Drawing:annotation() return core.annotation(check.instance(self, Drawing)) end

---Appends notes, leaders, dimensions and hatching, and returns the drawing.
---@param annotation kiku.Annotation
---@return kiku.Drawing? self
---@return string? message
---@return kiku.Detail? detail
function Drawing:annotate(annotation)
  check.instance(self, Drawing)
  local lists = { notes = "table", leaders = "table", dimensions = "table", hatching = "table" }
  return edited(self, core.annotate(self, check.options(annotation, lists)))
end

---Returns a copy that can be edited apart.
---@return kiku.Drawing? copy
---@return string? message
---@return kiku.Detail? detail
function Drawing:copy()
  local copy, message, detail = class.wrap(Drawing, core.copy(check.instance(self, Drawing)))
  if not copy then return nil, message, detail end
  copy.units_guessed = self.units_guessed
  copy._guessed_numbers = self._guessed_numbers
  copy.units, copy.on_paper, copy.pages, copy.warnings = self.units, self.on_paper, self.pages, {}
  for i, warning in ipairs(self.warnings or {}) do
    copy.warnings[i] = warning
  end
  return copy
end

---Finds the orthographic views on the sheet, and aligns them.
---@param options? kiku.ViewOptions
---@return kiku.Views? views
---@return string? message
---@return kiku.Detail? detail
function Drawing:views(options) return Views._find(check.instance(self, Drawing), options) end

---Finds the views of every part on the sheet, largest first.
---@param options? kiku.ViewOptions
---@return kiku.Views[]? parts
---@return string? message
---@return kiku.Detail? detail
function Drawing:parts(options) return Views._find_all(check.instance(self, Drawing), options) end

---Returns a picture of the sheet.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Drawing:svg()
  return attempt.run(function()
    local canvas = picture.canvas(attempt.need(Drawing.strokes(self)))
    return attempt.need(canvas:render(tostring(self)))
  end)
end

---Returns the strokes as the text of a DXF file.
---@return string? content
---@return string? message
---@return kiku.Detail? detail
function Drawing:dxf()
  return attempt.run(function()
    local strokes = attempt.need(Drawing.strokes(self))
    for _, stroke in ipairs(strokes) do
      if stroke.shape == "ellipse" then stroke.points = attempt.need(core.flatten(stroke, 2e-5)) end
    end
    return attempt.need(dxf.document(strokes, { units = self.units and core.unit_code(self.units) }))
  end)
end

---Writes a DXF or an SVG file, by the path's extension.
---@param path string
---@return true? written
---@return string? message
---@return kiku.Detail? detail
function Drawing:write(path)
  check.instance(self, Drawing)
  return file.write(path, Drawing[file.format(path, { "dxf", "svg" })](self))
end

return Drawing
