-- The findings on a sheet's dimensions, in words and in a picture.
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").drawing
local picture = require("kiku.drawing.picture")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local MOST_PRINTED = 12 -- findings in `tostring`; `rows` has them all
local MOST_DRAWN = 60 -- proposals: more would hide the views

---@class kiku.Sizes
---@field dof integer How many sizes of the part no dimension gives.
---@field missing table[] Dimensions that would give them.
---@field redundant table[][] Circuits of dimensions.
---@field dimensions table[] All that were judged.
---@field unplaced table[] Those that end on nothing of the part.
---@field unjudged table[] Faces whose sizes are not counted.
---@field private _views kiku.Views
local Sizes

---@param dimension table
---@return string
local function named(dimension)
  local words = text.printable(dimension.text)
  return dimension.view and ("%s in the %s view"):format(words, dimension.view) or words
end

---@param sizes kiku.Sizes
---@return string
local function headline(sizes)
  local lack = sizes.dof == 0 and "every size is given"
    or text.count(sizes.dof, "size is", "sizes are") .. " not given"
  local surplus = #sizes.redundant > 0 and "; " .. text.count(#sizes.redundant, "dimension") .. " too many"
    or ""
  local rest = #sizes.unjudged > 0 and "; " .. text.count(#sizes.unjudged, "face") .. " not judged" or ""
  return lack .. surplus .. rest
end

---@param sizes kiku.Sizes
---@return string[][]
local function findings(sizes)
  local rows = {}
  for _, circuit in ipairs(sizes.redundant) do
    rows[#rows + 1] = { "one too many", text.some(circuit, MOST_PRINTED, named) }
  end
  for _, dimension in ipairs(sizes.missing) do
    rows[#rows + 1] = { "not given", ("%s: add %s"):format(dimension.gives, named(dimension)) }
  end
  for _, dimension in ipairs(sizes.unplaced) do
    rows[#rows + 1] = { "ends on no face", named(dimension) }
  end
  return rows
end

Sizes = class.new("kiku.Sizes", function(self)
  local lines, rows = { headline(self) }, findings(self)
  for i = 1, math.min(#rows, MOST_PRINTED) do
    lines[i + 1] = table.concat(rows[i], ": ")
  end
  if #rows > MOST_PRINTED then lines[#lines + 1] = ("and %d more"):format(#rows - MOST_PRINTED) end
  return table.concat(lines, "\n  ")
end)

---The findings as a table, header first.
---@return string[][]
function Sizes:rows()
  local rows = findings(check.instance(self, Sizes))
  table.insert(rows, 1, { "finding", "concerns" })
  return rows
end

---The inverse of `views:locate` for one view, taken from three of its corners.
---@param views kiku.Views
---@param view kiku.View
---@return fun(point: number[]): number[]
local function onto_sheet(views, view)
  local low, high = view.low, view.high
  local function within(x, y) return attempt.need(core.from_sheet(views, view.number, { x, y })) end
  local o, a, b = within(low[1], low[2]), within(high[1], low[2]), within(low[1], high[2])
  local area = (a[1] - o[1]) * (b[2] - o[2]) - (a[2] - o[2]) * (b[1] - o[1])
  return function(p)
    local s = ((p[1] - o[1]) * (b[2] - o[2]) - (p[2] - o[2]) * (b[1] - o[1])) / area
    local t = ((a[1] - o[1]) * (p[2] - o[2]) - (a[2] - o[2]) * (p[1] - o[1])) / area
    return { low[1] + s * (high[1] - low[1]), low[2] + t * (high[2] - low[2]) }
  end
end

---The line of a dimension runs through its second point, with an extension line to the first.
---@param canvas kiku.svg.Canvas
---@param place fun(point: number[]): number[]
---@param dimension table
---@param colour string
local function draw_dimension(canvas, place, dimension, colour)
  local from, to, way = dimension.from, dimension.to, dimension.direction or { 1, 0 }
  local length = (to[1] - from[1]) * way[1] + (to[2] - from[2]) * way[2]
  local foot, tip = place({ to[1] - length * way[1], to[2] - length * way[2] }), place(to)
  local style = { stroke = colour, title = dimension.gives }
  canvas:line(place(from), foot, { stroke = colour, ["stroke-width"] = 0.6 })
  canvas:arrow(foot, tip, style)
  canvas:arrow(tip, foot, style)
  local middle = { (foot[1] + tip[1]) / 2, (foot[2] + tip[2]) / 2 }
  canvas:text(middle, dimension.text, { fill = colour, dx = 4, dy = -5 })
end

---@param sizes kiku.Sizes
---@return string
local function draw(sizes)
  local views, places = sizes._views, {}
  local canvas = picture.canvas(Views._on_sheet(views))
  for _, view in ipairs(views.list) do
    places[view.name] = onto_sheet(views, view)
  end
  for _, circuit in ipairs(sizes.redundant) do
    for _, dimension in ipairs(circuit) do
      draw_dimension(canvas, places[dimension.view], dimension, svg.colours.warning)
    end
  end
  for i = 1, math.min(#sizes.missing, MOST_DRAWN) do
    local dimension = sizes.missing[i]
    if dimension.view then draw_dimension(canvas, places[dimension.view], dimension, svg.colours.accent) end
  end
  if sizes.redundant[1] then
    canvas:note("circuits, each with one dimension too many", svg.colours.warning)
  end
  if sizes.dof > 0 then
    canvas:note(("proposed: %d of %d"):format(math.min(sizes.dof, MOST_DRAWN), sizes.dof), svg.colours.accent)
  end
  return attempt.need(canvas:render(headline(sizes)))
end

---A picture of the views, with the circuits in amber and the proposed dimensions in blue.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Sizes:svg() return attempt.run(draw, check.instance(self, Sizes)) end

return Sizes
