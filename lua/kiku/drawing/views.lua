-- The orthographic views of one part, in its own coordinates and at true size.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").drawing
local search = require("kiku.core").search
local habits = require("kiku.habits")
local measures = require("kiku.habits.measures")
local picture = require("kiku.drawing.picture")
local sheet = require("kiku.drawing.sheet")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

local need = attempt.need

local FIRST_NAMES = { x = "side", y = "front", z = "top" }
local OTHER_NAMES =
  { ["+x"] = "right", ["-x"] = "left", ["+y"] = "back", ["-y"] = "front", ["+z"] = "top", ["-z"] = "bottom" }
local LARGE_FIGURE = 0.4 -- of the smallest view; a smaller one is not worth a mention
local MOST_PARTS = 64 -- on one sheet

---@class kiku.ViewOptions
---@field angle? "first"|"third"
---@field layers? table<string, "visible"|"hidden"|"centre"|"ignore"|"keep">
---@field front? number[]|number[][] A point in the view, or two corners of a box around it.
---@field top? number[]|number[][]
---@field side? number[]|number[][]
---@field disagreement? number How far two views may differ about one feature.
---@field scale? number Drawn length over true length, whatever the sheet says.
---@field part? integer Which of the sheet's parts to read, largest first.
---@field weights? boolean False takes thin lines for edges too.
---@field habits? table<string, false|number|table>

local OPTIONS = {
  angle = "string",
  layers = "table",
  front = "table",
  top = "table",
  side = "table",
  disagreement = "number",
  scale = "number",
  part = "number",
  weights = "boolean",
  habits = "table",
}

---@class kiku.View
---@field name string
---@field number integer Its place in `views.list`.
---@field seen_from string Such as "+z".
---@field hidden boolean It draws its hidden lines.
---@field stroke_count integer As in `views:strokes`.
---@field section? { kind: string, coordinate: integer, ribs: integer, planes: table[] }
---@field scale number
---@field low number[] Its corners on the sheet.
---@field high number[]

---@class kiku.Views
---@field drawing? kiku.Drawing
---@field list kiku.View[]
---@field angle "first"|"third"
---@field seen_from table<string, string> For each view that is present, such as `top = "+z"`.
---@field size number[]
---@field tolerance number
---@field scale number Drawn length over true length.
---@field scale_source "dimensions"|"caption"|"title block"|"option"|"none"|string
---@field doubt number 0 for the likeliest reading of the sheet.
---@field is_partial boolean Some view is a section or leaves out its hidden lines, or there is only one.
---@field annotation kiku.Annotation
---@field printed_unit number
---@field depth_by? string The habit that gave a part with one view its depth.
---@field turned_about? string
---@field auxiliary { name: string, seen_from: number[], low: number[], high: number[], figure: integer }[]
---@field set_aside { kind: string, low: number[], high: number[] }[]
---@field assumptions { habit: string, text: string }[]
---@field doubts string[]
---@field warnings string[]
---@field private _handle userdata
---@field private _survey table
---@field private _how table
local Views = class.with_handle("kiku.Views", function(self)
  local facts, names = core.describe_views(self), {}
  for i, view in ipairs(self.list) do
    names[i] = view.name
  end
  local size = text.point(facts.size):sub(2, -2):gsub(",", " x")
  return ("kiku.Views: %s in %s angle, %s"):format(table.concat(names, ", "), facts.angle, size)
end)

---The first view along each axis has the usual name for it.
---@param views kiku.Views
local function name_views(views, survey, how)
  local taken = {}
  views.seen_from, views.is_partial = {}, #views.list == 1
  for number, view in ipairs(views.list) do
    local figure, name = survey.figures[view.figure], FIRST_NAMES[view.seen_from:sub(2)]
    if taken[name] or view.section and view.section.kind == "removed" then
      name = figure.letter and ("section %s-%s"):format(figure.letter, figure.letter)
        or OTHER_NAMES[view.seen_from]
    end
    view.name, view.number = taken[name] and name .. " " .. number or name, number
    view.low, view.high = figure.low, figure.high
    view.scale = 1 / ((how.figure_scales or {})[view.figure] or how.scale or 1)
    taken[view.name], views.seen_from[view.name] = true, view.seen_from
    views.is_partial = views.is_partial or not view.hidden
  end
end

---@param views kiku.Views
local function list_asides(views, survey)
  local function diagonal(box)
    return math.sqrt((box.high[1] - box.low[1]) ^ 2 + (box.high[2] - box.low[2]) ^ 2)
  end
  local used, smallest = {}, math.huge
  for _, view in ipairs(views.list) do
    used[view.figure], smallest = true, math.min(smallest, diagonal(view))
  end
  for i, view in ipairs(views.auxiliary) do
    local figure = survey.figures[view.figure]
    view.name, view.low, view.high = i > 1 and "auxiliary " .. i or "auxiliary", figure.low, figure.high
    used[view.figure] = true
  end
  views.set_aside = {}
  for i, figure in ipairs(survey.figures) do
    if
      figure.low
      and not used[i]
      and (figure.letter or figure.kind == "detail" or diagonal(figure) >= LARGE_FIGURE * smallest)
    then
      table.insert(views.set_aside, { kind = figure.kind, low = figure.low, high = figure.high })
    end
  end
end

---@param views kiku.Views
---@return table[] dimensions
---@return string[] misread The texts that OCR gave, and that their lines deny.
local function dimensions_of(views)
  local list, misread = {}, {}
  for i, dimension in ipairs(views._survey.dimensions) do
    attempt.pace(i)
    for _, view in ipairs(views.list) do
      if dimension.kind ~= "angular" and sheet.measures(dimension, view, views._survey.slack) then
        local function place(point) return need(core.from_sheet(views, view.number, point)) end
        local start, way, measure = dimension.from, dimension.direction, measures.of(dimension.text) or {}
        local made = {
          kind = dimension.kind,
          text = dimension.text,
          view = view.name,
          on_sheet = dimension,
          count = measure.count,
          sign = measure.sign,
        }
        made.from, made.to, made.value =
          place(start), place(dimension.to), measure.value and measure.value * views.printed_unit
        local ahead, step =
          place({ start[1] + way[1] * views._survey.grain, start[2] + way[2] * views._survey.grain }),
          views._survey.grain / view.scale
        made.direction = { (ahead[1] - made.from[1]) / step, (ahead[2] - made.from[2]) / step }
        made.length = measures.drawn(made)
        made.agrees = not measure.value
          or measure.sign == "M"
          or measures.agrees(
            measure,
            made.length / views.printed_unit,
            2 * views.tolerance / views.printed_unit
          )
        local is_misread = not made.agrees and views.drawing._guessed_numbers
        table.insert(is_misread and misread or list, is_misread and made.text or made)
        break
      end
    end
  end
  return list, misread
end

---@param views kiku.Views
---@return string[]
local function warnings_of(views, survey, facts)
  local warnings = {}
  local function warn(format, ...) warnings[#warnings + 1] = format:format(...) end
  for _, warning in ipairs(views.drawing.warnings or {}) do
    warn("%s", warning)
  end
  for _, figure in ipairs(views.set_aside) do
    local where = ("from %s to %s"):format(text.point(figure.low, 4), text.point(figure.high, 4))
    if figure.kind == "section" then warn("the section view %s was not used", where) end
    if figure.kind == "other" then warn("the figure %s was not used", where) end
  end
  if survey.shifted then warn("the views are not in line; they were aligned by their features") end
  for _, view in ipairs(views.list) do
    if view.hatched and not view.section then
      warn("the hatching on the %s view was taken for shading", view.name)
    end
  end
  if survey.projection_lines > 0 then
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

---@param how kiku.Folding|table
---@return kiku.Views
local function fold(drawing, survey, how)
  local handle = need(core.fold(survey.handle, how))
  local facts = need(core.describe_views(handle))
  local views = {
    _handle = handle,
    _survey = survey,
    _how = how,
    _facts = facts,
    drawing = drawing,
    doubt = how.doubt or 0,
  }
  views.list, views.angle, views.size, views.tolerance = facts.list, facts.angle, facts.size, facts.tolerance
  views.scale, views.scale_source, views.printed_unit = 1 / (how.scale or 1), how.source, how.printed_unit
  views.depth_by, views.turned_about, views.doubts = how.depth_by, how.turned_about, how.doubts
  views.annotation = { notes = survey.notes, leaders = survey.leaders, dimensions = survey.dimensions }
  views.auxiliary = facts.auxiliary
  name_views(views, survey, how)
  list_asides(views, survey)
  views.warnings, views.assumptions = warnings_of(views, survey, facts), {}
  for i, assumption in ipairs(how.assumptions or {}) do
    views.assumptions[i] = assumption
  end
  setmetatable(views, Views)
  for _, words in ipairs(drawing._guessed_numbers and how.source and select(2, dimensions_of(views)) or {}) do
    table.insert(
      views.warnings,
      ('a dimension was read by OCR as "%s", which its lines deny; it was left out'):format(words)
    )
  end
  return views
end

---@return kiku.Views draft As drawn.
---@return table survey
local function first_look(drawing, options, taken)
  local given = { taken = taken }
  for key, value in pairs(options) do
    given[key] = value
  end
  local handle, survey = need(core.survey(drawing, given))
  survey.handle = handle
  local is_single = survey.figures[2].strokes + survey.figures[3].strokes == 0
  return fold(drawing, survey, { mend = true, depth = is_single and survey.slack or nil }), survey
end

---@return kiku.Views
local function find(drawing, options, taken)
  local in_force = habits.in_force(options.habits)
  local draft, survey = first_look(drawing, options, taken)
  local how = sheet.read(drawing, survey, draft, in_force, options.scale)
  how.mend = true
  return fold(drawing, survey, how)
end

---@param options? kiku.ViewOptions
---@return kiku.ViewOptions
local function checked(options)
  options = check.options(options, OPTIONS)
  if (options.disagreement or 0) < 0 then check.misuse("the option 'disagreement' must not be negative") end
  if options.scale and (options.scale < 1e-6 or options.scale > 1e6) then
    check.misuse("the option 'scale' must be from 1e-6 to 1e6")
  end
  local named = (options.front and 1 or 0) + (options.top and 1 or 0) + (options.side and 1 or 0)
  if named == 1 then check.misuse("name at least two of the options 'front', 'top' and 'side', or none") end
  if named > 0 and options.part then check.misuse("the option 'part' does not go with named views") end
  return options
end

---Each part is the best of what the ones before it left.
---@param most integer
---@return kiku.Views[]
local function find_parts(drawing, options, most)
  local parts, taken = { find(drawing, options) }, {}
  while #parts < most and not (options.front or options.top) do
    for _, view in ipairs(parts[#parts].list) do
      taken[#taken + 1] = { view.low, view.high }
    end
    local views, message, detail = attempt.run(find, drawing, options, taken)
    if not views and detail.code == "no_views" then break end
    parts[#parts + 1] = need(views, message, detail)
  end
  return parts
end

---@param drawing kiku.Drawing
---@param options? kiku.ViewOptions
---@return kiku.Views?, string?, kiku.Detail?
function Views._find(drawing, options)
  options = checked(options)
  local part = check.integer(options.part or 1, 1, MOST_PARTS, "the option 'part'")
  local parts, message, detail = attempt.run(find_parts, drawing, options, part)
  if not parts then return nil, message, detail end
  if parts[part] then return parts[part] end
  return check.failure(
    "no_views",
    ("the drawing has no part %d: it shows %s"):format(part, text.count(#parts, "part"))
  )
end

---@param drawing kiku.Drawing
---@param options? kiku.ViewOptions
---@return kiku.Views[]?, string?, kiku.Detail?
function Views._find_all(drawing, options)
  if checked(options).part then check.misuse("the option 'part' does not go with a list of all parts") end
  return attempt.run(find_parts, drawing, checked(options), MOST_PARTS)
end

-- What speaks against a reading that differs from the likeliest in one way, as a number of lines.
local DOUBT = { cut = 0.5, hidden = 2, mend = 0.5 }

---True if a view has no hidden lines, and another has lines inside its outline.
---@param views kiku.Views
---@return boolean
local function could_hide_edges(views)
  local has_bare_view, has_inner_lines = false, false
  for _, view in ipairs(views.list) do
    has_bare_view = has_bare_view or not view.has_hidden_line
  end
  for _, view in ipairs(has_bare_view and views.list or {}) do
    has_inner_lines = has_inner_lines or need(core.islands(views, view.number)).count > 1
  end
  return has_inner_lines
end

---@param views kiku.Views
---@return kiku.Views[]
local function other_readings(views)
  local survey, first, changes, readings = views._survey, views._how, {}, {}
  for i = 2, views._facts.cuts do
    changes[#changes + 1] = { cut = i, doubt = DOUBT.cut }
  end
  if views.is_partial and views._facts.mended > 0 then
    changes[#changes + 1] = { mend = false, doubt = DOUBT.mend }
  end
  for i = 2, #survey.doubts do
    changes[#changes + 1] = { reading = i, doubt = survey.doubts[i] }
  end
  for i = 1, first.hidden_by and not first.may_omit_hidden and could_hide_edges(views) and #survey.doubts or 0 do
    changes[#changes + 1] = { reading = i, may_omit_hidden = true, doubt = survey.doubts[i] + DOUBT.hidden }
  end
  for _, how in ipairs(changes) do
    for key, value in pairs(first) do
      if how[key] == nil then how[key] = value end
    end
    readings[#readings + 1] = fold(views.drawing, survey, how)
  end
  return readings
end

---Lists the other plausible readings of the same sheet, likeliest first.
---@return kiku.Views[]? readings
---@return string? message
---@return kiku.Detail? detail
function Views:alternatives()
  core.describe_views(check.instance(self, Views))
  if self._how.doubt then return {} end
  return attempt.run(other_readings, self)
end

---@param views kiku.Views
---@param name any
---@return integer|string view Its number, or one of the three usual names if it is absent.
local function view_named(views, name)
  for _, view in ipairs(views.list) do
    if view.name == name then return view.number end
  end
  return check.word(name, { "side", "front", "top" }, "the view")
end

---Returns the strokes of one view, in the part's coordinates or on the sheet.
---@param name string
---@param options? { sheet?: boolean }
---@return kiku.Stroke[]? strokes
---@return string? message
---@return kiku.Detail? detail
function Views:strokes(name, options)
  local view = view_named(check.instance(self, Views), name)
  local on_sheet = check.options(options, { sheet = "boolean" }).sheet
  return attempt.run(function()
    local strokes = need(core.view_strokes(self, view, "edges", on_sheet))
    for _, line in ipairs(need(core.view_strokes(self, view, "centre", on_sheet))) do
      strokes[#strokes + 1] = line
    end
    return strokes
  end)
end

---Finds the view at a point of the sheet, and gives the point in that view's coordinates.
---@param point number[]
---@return kiku.View? view
---@return number[]? point
function Views:locate(point)
  check.instance(self, Views)
  for _, view in ipairs(self.list) do
    local within = core.from_sheet(self, view.number, point)
    if sheet.holds(view, point, self._survey.slack) then return view, within end
  end
end

---Lists the dimensions of the views, with their points in each view's coordinates.
---@return table[]? dimensions
---@return string? message
---@return kiku.Detail? detail
function Views:dimensions()
  check.instance(self, Views)
  return attempt.run(function() return (dimensions_of(self)) end)
end

---@param views kiku.Views
---@return table<string, kiku.Stroke[]>
local function roles_of(views)
  local roles, used = need(core.survey_strokes(views._survey.handle)), {}
  roles.edge, roles.hidden, roles.thread = {}, {}, {}
  for _, view in ipairs(views.list) do
    used[view.figure] = true
    for _, stroke in ipairs(need(core.view_strokes(views, view.number, "edges", true))) do
      table.insert(stroke.linetype == "hidden" and roles.hidden or roles.edge, stroke)
    end
    for _, stroke in ipairs(need(core.view_strokes(views, view.number, "thread", true))) do
      table.insert(roles.thread, stroke)
    end
  end
  for _, view in ipairs(views.auxiliary) do
    used[view.figure] = true
    for _, stroke in ipairs(need(core.survey_strokes(views._survey.handle, view.figure))) do
      table.insert(stroke.linetype == "hidden" and roles.hidden or roles.edge, stroke)
    end
  end
  roles.tangent = {}
  for _, view in ipairs(views.list) do
    for _, stroke in ipairs(need(core.view_strokes(views, view.number, "thin", true))) do
      table.insert(roles.tangent, stroke)
    end
  end
  for i, figure in ipairs(views._survey.figures) do
    for _, stroke in ipairs(used[i] and {} or need(core.survey_strokes(views._survey.handle, i))) do
      table.insert(roles[figure.kind == "frame" and "frame" or "other"], stroke)
    end
  end
  return roles
end

---Returns the strokes of the whole sheet, in a list for each role.
---@return table<string, kiku.Stroke[]>? roles
---@return string? message
---@return kiku.Detail? detail
function Views:roles() return attempt.run(roles_of, check.instance(self, Views)) end

---The share of a pictorial's line that is on no edge of the solid; 1 if no isometric picture fits.
---@param solid kiku.Solid
---@return number? misfit
---@return string? message
---@return kiku.Detail? detail
function Views:pictorial_misfit(solid)
  core.describe_views(check.instance(self, Views))
  return attempt.run(function()
    local least, is_view = need(search.pictorial_misfit(solid, {})), {}
    for _, view in ipairs(self.auxiliary) do
      is_view[view.figure] = true
    end
    for i, figure in ipairs(self._survey.figures) do
      if figure.kind == "pictorial" and not is_view[i] then
        least = math.min(
          least,
          need(search.pictorial_misfit(solid, need(core.survey_strokes(self._survey.handle, i))))
        )
      end
    end
    return least
  end)
end

---All views on the sheet, with their hatching. It runs inside `attempt.run`.
---@param views kiku.Views
---@return kiku.Stroke[]
function Views._on_sheet(views)
  local all = {}
  for _, view in ipairs(views.list) do
    for _, list in ipairs({ "edges", "centre", "thin", "hatch" }) do
      for _, stroke in ipairs(need(core.view_strokes(views, view.number, list, true))) do
        stroke.layer = (list == "hatch" or list == "thin") and list or nil
        all[#all + 1] = stroke
      end
    end
  end
  for _, view in ipairs(views.auxiliary) do
    for _, stroke in ipairs(need(core.survey_strokes(views._survey.handle, view.figure))) do
      all[#all + 1] = stroke
    end
  end
  return all
end

---@param views kiku.Views
---@return string
local function draw(views)
  local canvas = picture.canvas(Views._on_sheet(views))
  for _, view in ipairs(views.list) do
    canvas:text(view.low, view.name, { dy = 17, fill = svg.colours.accent })
  end
  return need(canvas:render(tostring(views)))
end

---Returns a picture of the views as they lie on the sheet, each with its name.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Views:svg() return attempt.run(draw, check.instance(self, Views)) end

return Views
