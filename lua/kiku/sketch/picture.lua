-- A sketch as SVG and as DXF.
local dxf = require("kiku.base.dxf")
local marks_of = require("kiku.sketch.marks")
local plane = require("kiku.sketch.plane")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")
local words = require("kiku.sketch.words")

local picture = {}

-- Past this many constraints only the culprits are annotated.
local MOST_ANNOTATED = 150

-- Of a whole circle: at the size of a picture, their sag is below a fifth of a pixel.
local PIECES = 96

---@param figure kiku.SketchDescription
---@return kiku.svg.Canvas, kiku.sketch.Mark[], number[] centre
local function lay_out(figure)
  local outline, centre, labels = {}, { 0, 0 }, text.sorted_keys(figure.points)
  for i, label in ipairs(labels) do
    outline[i] = figure.points[label]
    centre = plane.step(centre, outline[i], 1 / #labels)
  end
  for _, curves in ipairs({ figure.circles, figure.arcs }) do
    for name in pairs(curves) do
      for _, point in ipairs(plane.polyline(plane.round(figure, name), 16)) do
        outline[#outline + 1] = point
      end
    end
  end
  local canvas = svg.canvas(outline, { margin = 64 })
  return canvas, marks_of(figure, 1 / canvas.scale, centre), centre
end

---@param canvas kiku.svg.Canvas
---@param mark kiku.sketch.Mark
---@param style kiku.svg.Style
local function stroke(canvas, mark, style)
  local round = mark.round
  if round and round.sweep == 2 * math.pi then return canvas:circle(round.centre, round.radius, style) end
  canvas:polyline(mark.line or plane.polyline(round, PIECES), style)
end

---The labels, ascending, of the points that show in each place; the first stands for the rest.
---@param canvas kiku.svg.Canvas
---@param points kiku.SketchPoints
---@return (string|integer)[][]
local function places_of(canvas, points)
  local places, known = {}, {}
  for _, label in ipairs(text.sorted_keys(points)) do
    local x, y = canvas:pixel(points[label])
    local key = ("%.1f %.1f"):format(x + 1 / 3, y + 1 / 3) -- off the edges of the rounding
    if not known[key] then
      known[key] = {}
      places[#places + 1] = known[key]
    end
    table.insert(known[key], label)
  end
  return places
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
  if not mark.text then
    return stroke(canvas, mark, { stroke = colour, ["stroke-width"] = 1, title = title })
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
  for _, labels in ipairs(places_of(canvas, points)) do
    local label = labels[1]
    local point = points[label]
    local dx, dy = point[1] < centre[1] and -8 or 8, point[2] < centre[2] and 16 or -8
    local style = styles[label] or {}
    style.title = #labels > 1 and words.list(labels) or nil
    canvas:dot(point, style)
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
  note("free radii", diagnosis.free_radii, colours.accent)
end

---@param figure kiku.SketchDescription
---@param diagnosis kiku.SketchDiagnosis
---@return string
function picture.svg(figure, diagnosis)
  local canvas, marks, centre = lay_out(figure)
  local constraints, free = figure.constraints, {}
  for _, name in ipairs(diagnosis.free_radii) do
    free[name] = svg.colours.accent
  end
  local culprits, sparse = culprit_colours(diagnosis), #constraints <= MOST_ANNOTATED
  for _, mark in ipairs(marks) do
    local number = mark.constraint
    if mark.role == "edge" then
      stroke(canvas, mark, { ["stroke-width"] = sparse and 2 or 0.5, stroke = free[mark.curve] })
    elseif sparse or culprits[number] then
      local colour = culprits[number] or mark.role == "symbol" and svg.colours.good or "#52606d"
      annotate(canvas, mark, colour, ("%d: %s"):format(number, words.constraint(constraints[number])))
    end
  end
  if sparse then draw_points(canvas, figure.points, centre, diagnosis.moving) end
  add_notes(canvas, diagnosis)
  return canvas:render("sketch")
end

local LAYERS = { edge = "FIGURE", dimension = "DIMENSIONS", symbol = "SYMBOLS" }

---@param mark kiku.sketch.Mark
---@param height number
---@return kiku.dxf.Entity
local function entity_of(mark, height)
  local line, round = mark.line, mark.round
  if round then
    return {
      shape = "arc",
      centre = round.centre,
      radius = round.radius,
      start = round.start,
      sweep = round.sweep,
    }
  elseif line then
    return #line == 2 and { shape = "line", from = line[1], to = line[2] }
      or { shape = "curve", points = line }
  end
  return { shape = "text", text = mark.text, at = mark.at, angle = mark.angle, height = height }
end

---@param figure kiku.SketchDescription
---@return string
function picture.dxf(figure)
  local canvas, marks = lay_out(figure)
  local points, entities, height = figure.points, {}, 9 / canvas.scale
  for i, mark in ipairs(marks) do
    entities[i] = entity_of(mark, height)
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
