-- A sketch as SVG and as DXF.
local dxf = require("kiku.base.dxf")
local marks_of = require("kiku.sketch.marks")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

local picture = {}

-- Past this many constraints only the culprits are annotated.
local MOST_ANNOTATED = 150

---@param points kiku.SketchPoints
---@param constraints kiku.SketchConstraint[]
---@return kiku.svg.Canvas, kiku.sketch.Mark[], number[] centre
local function lay_out(points, constraints)
  local canvas, centre, labels = svg.canvas(points, { margin = 64 }), { 0, 0 }, text.sorted_keys(points)
  for _, label in ipairs(labels) do
    centre = { centre[1] + points[label][1] / #labels, centre[2] + points[label][2] / #labels }
  end
  return canvas, marks_of(points, constraints, 1 / canvas.scale, centre), centre
end

---@param diagnosis kiku.SketchDiagnosis
---@return table<integer, string>
local function culprit_colours(diagnosis)
  local colours = {}
  local function paint(circuits, colour)
    for _, circuit in ipairs(circuits) do
      for _, number in ipairs(circuit) do
        colours[number] = colour
      end
    end
  end
  paint(diagnosis.redundant, svg.colours.warning)
  paint(diagnosis.special, svg.colours.warning)
  paint(diagnosis.conflicting, svg.colours.bad)
  paint({ diagnosis.impossible and diagnosis.impossible.constraints }, svg.colours.bad)
  return colours
end

---@param canvas kiku.svg.Canvas
---@param mark kiku.sketch.Mark
---@param colour string
---@param title string
local function annotate(canvas, mark, colour, title)
  if mark.line then
    return canvas:polyline(mark.line, { stroke = colour, ["stroke-width"] = 1, title = title })
  end
  local x, y = canvas:pixel(mark.at)
  local turn = { text.number(math.floor(0.5 - math.deg(mark.angle))), text.number(x, 6), text.number(y, 6) }
  canvas:text(mark.at, mark.text, {
    fill = colour,
    dy = 4,
    transform = "rotate(" .. table.concat(turn, " ") .. ")",
    ["text-anchor"] = "middle",
    ["font-size"] = 12,
  })
end

---@param canvas kiku.svg.Canvas
---@param points kiku.SketchPoints
---@param centre number[]
---@param moving (string|integer)[]
local function draw_points(canvas, points, centre, moving)
  local styles = {}
  for _, label in ipairs(moving) do
    styles[label] = { fill = svg.colours.accent, stroke = svg.colours.accent }
  end
  for _, label in ipairs(text.sorted_keys(points)) do
    local point = points[label]
    local dx, dy = point[1] < centre[1] and -8 or 8, point[2] < centre[2] and 16 or -8
    canvas:dot(point, styles[label])
    canvas:text(point, label, { dx = dx, dy = dy, ["text-anchor"] = dx < 0 and "end" or "start" })
  end
end

---@param canvas kiku.svg.Canvas
---@param diagnosis kiku.SketchDiagnosis
local function add_notes(canvas, diagnosis)
  local colours = svg.colours
  local function note(heading, items, colour)
    if items and #items > 0 then canvas:note(heading .. ": " .. words.list(items), colour) end
  end
  canvas:note(diagnosis:rows()[2][2])
  for i = 1, 4 do
    note("conflicting constraints", diagnosis.conflicting[i], colours.bad)
    note("redundant constraints", diagnosis.redundant[i], colours.warning)
    note("special position of constraints", diagnosis.special[i], colours.warning)
  end
  note("impossible constraints", diagnosis.impossible and diagnosis.impossible.constraints, colours.bad)
  note("moving points", diagnosis.moving, colours.accent)
end

---@param points kiku.SketchPoints
---@param constraints kiku.SketchConstraint[]
---@param diagnosis kiku.SketchDiagnosis
---@return string
function picture.svg(points, constraints, diagnosis)
  local canvas, marks, centre = lay_out(points, constraints)
  local culprits, sparse = culprit_colours(diagnosis), #constraints <= MOST_ANNOTATED
  for _, mark in ipairs(marks) do
    local number = mark.constraint
    if mark.role == "edge" then
      canvas:polyline(mark.line, { ["stroke-width"] = sparse and 2 or 0.5 })
    elseif sparse or culprits[number] then
      local colour = culprits[number] or mark.role == "symbol" and svg.colours.good or "#52606d"
      annotate(canvas, mark, colour, ("%d: %s"):format(number, words.constraint(constraints[number])))
    end
  end
  if sparse then draw_points(canvas, points, centre, diagnosis.moving) end
  add_notes(canvas, diagnosis)
  return canvas:render("sketch")
end

local LAYERS = { edge = "FIGURE", dimension = "DIMENSIONS", symbol = "SYMBOLS" }

---@param points kiku.SketchPoints
---@param constraints kiku.SketchConstraint[]
---@return string
function picture.dxf(points, constraints)
  local canvas, marks = lay_out(points, constraints)
  local entities, height = {}, 9 / canvas.scale
  for i, mark in ipairs(marks) do
    local line = mark.line
    entities[i] = not line
        and { shape = "text", text = mark.text, at = mark.at, angle = mark.angle, height = height }
      or #line == 2 and { shape = "line", from = line[1], to = line[2] }
      or { shape = "curve", points = line }
    entities[i].layer = LAYERS[mark.role]
  end
  for _, label in ipairs(text.sorted_keys(points)) do
    local point = points[label]
    local beside = { point[1] + height / 2, point[2] + height / 2 }
    entities[#entities + 1] = { shape = "point", at = point, layer = LAYERS.edge }
    entities[#entities + 1] =
      { shape = "text", text = text.label(label), at = beside, height = height, layer = "LABELS" }
  end
  return dxf.document(entities)
end

return picture
