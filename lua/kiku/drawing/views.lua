-- The aligned orthographic views of one part.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").drawing
local picture = require("kiku.drawing.picture")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local NAMES = { "front", "top", "side" }

---@class kiku.ViewOptions
---@field angle? "first"|"third"
---@field layers? table<string, "visible"|"hidden"|"centre"|"ignore"|"keep">
---@field front? number[]|number[][] A point in the view, or two corners of a box around it.
---@field top? number[]|number[][]
---@field side? number[]|number[][]
---@field disagreement? number How far two views may differ about one feature.

local OPTIONS = {
  angle = "string",
  layers = "table",
  front = "table",
  top = "table",
  side = "table",
  disagreement = "number",
}

---@class kiku.Views
---@field drawing? kiku.Drawing
---@field angle "first"|"third"
---@field seen_from table<string, string> For each view that is present, such as `top = "+z"`.
---@field size number[]
---@field tolerance number
---@field doubt number 0 for the likeliest reading of the sheet.
---@field set_aside { kind: string, low: number[], high: number[] }[]
---@field warnings string[]
---@field private _handle userdata
---@field private _survey table
local Views = class.with_handle("kiku.Views", function(self)
  local facts, present = core.describe_views(self), {}
  for _, name in ipairs(NAMES) do
    if facts.seen_from[name] then present[#present + 1] = name end
  end
  local size = text.point(facts.size):sub(2, -2):gsub(",", " x")
  return ("kiku.Views: %s in %s angle, %s"):format(table.concat(present, ", "), facts.angle, size)
end)

---@param drawing? kiku.Drawing
---@param survey table
---@param facts { mended: integer, threads: integer }
---@return string[]
local function warnings_of(drawing, survey, facts)
  local warnings = {}
  local function warn(format, ...) warnings[#warnings + 1] = format:format(...) end
  for _, warning in ipairs(drawing and drawing.warnings or {}) do
    warn("%s", warning)
  end
  for _, figure in ipairs(survey.set_aside) do
    local where = ("from %s to %s"):format(text.point(figure.low, 4), text.point(figure.high, 4))
    if figure.kind == "section" then warn("the section view %s was not used", where) end
    if figure.kind == "other" then warn("the figure %s was not used", where) end
  end
  if survey.shifted then warn("the views are not in line; they were aligned by their features") end
  if survey.hatched then warn("a view has hatching on it; if it is a section, the solid will be wrong") end
  if (survey.projection_lines or 0) > 0 then
    warn("%d lines between the views were taken for projection lines", survey.projection_lines)
  end
  if facts.mended > 0 then
    warn("the views differed slightly in %s, and were made to agree", text.count(facts.mended, "place"))
  end
  if facts.threads > 0 then
    warn("%s left plain", text.count(facts.threads, "screw thread was", "screw threads were"))
  end
  return warnings
end

---Makes views from what a C function returned, or passes its failure on.
---@param drawing? kiku.Drawing
---@param handle? userdata
---@param survey? table|string What else was found on the sheet, or why the call failed.
---@param detail? kiku.Detail
---@return kiku.Views?, string?, kiku.Detail?
function Views._wrap(drawing, handle, survey, detail)
  if not handle then return nil, survey, detail end
  survey = survey or { set_aside = {} }
  local views = core.describe_views(handle)
  views.warnings = warnings_of(drawing, survey, views)
  views.mended, views.threads = nil, nil
  views._handle, views._survey = handle, survey
  views.drawing, views.set_aside, views.doubt = drawing, survey.set_aside, 0
  return setmetatable(views, Views)
end

---@param drawing kiku.Drawing
---@param options? kiku.ViewOptions
---@return kiku.Views?, string?, kiku.Detail?
function Views._find(drawing, options)
  options = check.options(options, OPTIONS)
  if (options.disagreement or 0) < 0 then check.misuse("the option 'disagreement' must not be negative") end
  local named = (options.front and 1 or 0) + (options.top and 1 or 0) + (options.side and 1 or 0)
  if named == 1 then check.misuse("name at least two of the options 'front', 'top' and 'side', or none") end
  return Views._wrap(drawing, core.views(drawing, options))
end

---Lists the other plausible readings of the same sheet, likeliest first.
---@return kiku.Views[]? readings
---@return string? message
---@return kiku.Detail? detail
function Views:alternatives()
  local survey, readings = check.instance(self, Views)._survey or {}, {}
  for i, doubt in ipairs(survey.doubts or {}) do
    local handle, message, detail = core.other_reading(self, i)
    if not handle then return nil, message, detail end
    readings[i] = Views._wrap(self.drawing, handle, survey)
    readings[i].doubt, readings[i]._survey = doubt, nil
  end
  return readings
end

---Returns the strokes of one view, in the part's coordinates or on the sheet.
---@param name "front"|"top"|"side"
---@param options? { sheet?: boolean }
---@return kiku.Stroke[]
function Views:strokes(name, options)
  check.instance(self, Views)
  return core.view_strokes(self, name, check.options(options, { sheet = "boolean" }).sheet)
end

---@param views kiku.Views
---@return string
local function draw(views)
  local all, corners = {}, {}
  for _, name in ipairs(NAMES) do
    local edges = {}
    for _, stroke in ipairs(attempt.need(views:strokes(name, { sheet = true }))) do
      all[#all + 1] = stroke
      if stroke.linetype ~= "centre" then edges[#edges + 1] = stroke end
    end
    corners[name] = edges[1] and picture.bounds(edges)
  end
  local canvas = picture.canvas(all)
  for _, name in ipairs(NAMES) do
    if corners[name] then canvas:text(corners[name], name, { dy = 17, fill = svg.colours.accent }) end
  end
  return attempt.need(canvas:render(tostring(views)))
end

---Returns a picture of the views as they lie on the sheet, each with its name.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Views:svg() return attempt.run(draw, check.instance(self, Views)) end

return Views
