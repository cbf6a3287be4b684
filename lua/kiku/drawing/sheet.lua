-- From the survey of a sheet to how it is folded: at what scale, how long its broken views are, and
-- how deep a part with one view is. It runs inside `attempt.run`.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local core = require("kiku.core").drawing
local measures = require("kiku.habits.measures")
local text = require("kiku.base.text")

local sheet = {}

---@class kiku.Dimension
---@field kind? "linear"|"diameter"|"radius"|"angular"
---@field text string
---@field from number[]
---@field to number[]
---@field direction? number[]
---@field at? number[]
---@field broken? integer[] The breaks that it crosses.

---@class kiku.Sheet What a habit may read, about views that share one scale. All is as drawn.
---@field dimensions kiku.Dimension[] Those that measure these views.
---@field captions table[] The notes just above or below them.
---@field notes table[] All of the sheet's.
---@field strokes fun(): kiku.Stroke[] Of the first view.
---@field low number[] The corners of the first view.
---@field high number[]
---@field is_single boolean The part has one view, apart from removed sections.
---@field is_hatched boolean The first view is.
---@field has_steps boolean Lines divide the first view.
---@field is_issued boolean The sheet has dimensions, a frame, a section or more than three views.
---@field on_paper boolean It was printed.
---@field frame? number The long side of its frame.
---@field printed_unit number The unit of the numbers in its texts, in the drawing's.
---@field millimetre number In the drawing's units.
---@field grain number Lengths that differ by less are equal.
---@field slack number And by less than this, were meant to be.

---@class kiku.SheetReading
---@field scale? number Drawn length over true length.
---@field printed_unit? number
---@field omits_hidden? boolean
---@field depth? number Of a part with one view, as a true length.
---@field width? number The same, as a length on the sheet.
---@field turned_about? "x"|"z"
---@field doubt? string Why this may be wrong.

local READING = {
  scale = "number",
  printed_unit = "number",
  omits_hidden = "boolean",
  depth = "number",
  width = "number",
  turned_about = "string",
  doubt = "string",
}
local SOURCES =
  { scale_by_dimensions = "dimensions", scale_by_caption = "caption", scale_by_title = "title block" }
local WILDEST = 1e6 -- ratio of two lengths on one sheet
local DIAGRAM_LABELS = 6 -- more than the odd remark on a part
local CAPTION_REACH = 8 -- heights of its letters, from a view

---@param box { low: number[], high: number[] }
---@return boolean
function sheet.holds(box, point, margin)
  return point[1] >= box.low[1] - margin
    and point[1] <= box.high[1] + margin
    and point[2] >= box.low[2] - margin
    and point[2] <= box.high[2] + margin
end

---A radius may have its centre outside the view, and an ordinate its origin.
---@return boolean
function sheet.measures(dimension, box, slack)
  local margin = slack + 0.1 * math.min(box.high[1] - box.low[1], box.high[2] - box.low[2])
  return sheet.holds(box, dimension.to, margin)
    and (dimension.kind == "radius" or sheet.holds(box, dimension.from, margin))
end

---@return integer[]?
local function breaks_across(dimension, box, survey)
  local crossed = {}
  for i, gap in ipairs(dimension.kind == "linear" and survey.breaks or {}) do
    local c = gap.coordinate
    local is_across = (dimension.from[c] - gap.at[c]) * (dimension.to[c] - gap.at[c]) < 0
      and math.abs(dimension.direction[c]) > 0.999
    if is_across and sheet.holds(box, gap.at, 0) then crossed[#crossed + 1] = i end
  end
  return crossed[1] and crossed
end

local function is_caption_of(note, box)
  local middle = note.at[1] + note.width / 2
  return middle > box.low[1]
    and middle < box.high[1]
    and sheet.holds(box, { middle, note.at[2] }, CAPTION_REACH * note.height)
end

---@param common table The fields that all groups share.
---@param group kiku.View[]
---@return kiku.Sheet
local function sheet_of(common, survey, group)
  local seen = setmetatable(
    { dimensions = {}, captions = {}, low = group[1].low, high = group[1].high },
    { __index = common }
  )
  for i, dimension in ipairs(survey.dimensions) do
    attempt.pace(i)
    for _, view in ipairs(group) do
      if sheet.measures(dimension, view, survey.slack) then
        dimension.broken = breaks_across(dimension, view, survey)
        table.insert(seen.dimensions, dimension)
        break
      end
    end
  end
  for _, note in ipairs(survey.notes) do
    for _, view in ipairs(group) do
      if is_caption_of(note, view) then seen.captions[#seen.captions + 1] = note end
    end
    for _, figure in ipairs(survey.figures) do
      note.is_caption = note.is_caption
        or figure.low and figure.kind ~= "frame" and is_caption_of(note, figure)
    end
  end
  return seen
end

---For each thing that habits say, the word of the dearest; and the habit that said it.
---@return kiku.SheetReading, table<string, kiku.Habit>, table<kiku.Habit, string> doubts
local function consult(habits, seen)
  local said, by, doubts = {}, {}, {}
  for _, habit in ipairs(habits) do
    local reading = check.options(habit.read and habit.read(seen), READING)
    for key, value in pairs(reading) do
      local topic = (key == "width" or key == "turned_about") and "depth" or key
      if type(value) == "number" then
        check.positive(value, ("the %s from the habit '%s'"):format(key, habit.name))
      end
      if key ~= "doubt" and (not by[topic] or by[topic] == habit or habit.cost > by[topic].cost) then
        said[key], by[topic], doubts[habit] = value, habit, reading.doubt
        seen.printed_unit = said.printed_unit
      end
    end
  end
  return said, by, doubts
end

---Each break takes what one dimension across it prints, less what is drawn and what other breaks took.
---Breaks at one place in views that are in line are one.
---@return table<integer, number> by_break
---@return boolean all_known
local function lengths_left_out(seen, survey, scale, unit)
  local left_out, same = {}, {}
  for i, gap in ipairs(survey.breaks) do
    for k = i, 1, -1 do
      local other = survey.breaks[k]
      if
        other.coordinate == gap.coordinate
        and math.abs(other.at[gap.coordinate] - gap.at[gap.coordinate]) < 4 * survey.slack
      then
        same[i] = k
      end
    end
  end
  for unknowns = 1, #survey.breaks do
    for _, dimension in ipairs(seen.dimensions) do
      local measure, open = dimension.broken and measures.of(dimension.text), {}
      local rest = measure and measure.value * unit - measures.drawn(dimension) / scale
      for _, gap in ipairs(measure and dimension.broken or {}) do
        rest, open[#open + 1] =
          rest - (left_out[same[gap]] or 0), not left_out[same[gap]] and same[gap] or nil
      end
      for _, gap in ipairs(#open <= unknowns and open or {}) do
        left_out[gap] = rest > 0 and rest < WILDEST * survey.slack and rest / #open or nil
      end
    end
  end
  local all_known = true
  for i, gap in ipairs(survey.breaks) do
    all_known = all_known and (left_out[same[i]] ~= nil or not seen.is_on_view(gap.at))
  end
  return left_out, all_known
end

---@param survey table
---@param draft kiku.Views
---@return string
local function what_was_found(survey, draft)
  local size = ("%s by %s"):format(text.number(draft.size[1], 4), text.number(draft.size[3], 4))
  local words = ("one figure of %s, with no second view, thickness note or centre line"):format(size)
  return #survey.notes > 0 and ("%s; and %s"):format(words, text.count(#survey.notes, "note")) or words
end

---Boxes and wires line up as views do. But a part is measured, or has hidden lines, if it has labels.
---@param seen kiku.Sheet
---@param draft kiku.Views
local function refuse_diagrams(seen, draft)
  local labels = 0
  for _, view in ipairs(draft.list) do
    if view.has_hidden_line or view.section or seen.dimensions[1] then return end
    for _, note in ipairs(seen.notes) do
      labels = labels + (sheet.holds(view, note.at, 0) and 1 or 0)
    end
  end
  if labels < DIAGRAM_LABELS then return end
  local words =
    "the drawing has no matching views: its figures hold %d notes and no dimension, like a diagram or a list"
  attempt.need(check.failure("no_views", words:format(labels)))
end

---@param drawing kiku.Drawing
---@param survey table
---@param draft kiku.Views Folded as drawn.
---@return table common
---@return kiku.View[] in_projection
local function facts_of(drawing, survey, draft)
  local first, main, frame = draft.list[1], {}, nil
  for _, view in ipairs(draft.list) do
    main[#main + 1] = not (view.section and view.section.kind == "removed") and view or nil
  end
  local is_issued = #survey.dimensions > 0 or #main ~= 2 and #main ~= 3
  for _, figure in ipairs(survey.figures) do
    if figure.kind == "frame" then
      frame = math.max(frame or 0, figure.high[1] - figure.low[1], figure.high[2] - figure.low[2])
    end
    is_issued = is_issued or figure.kind == "frame" or figure.kind == "section"
  end
  local millimetre = drawing.units and 1 / core.millimetres(drawing.units) or 1
  local strokes
  return {
    notes = survey.notes,
    strokes = function()
      strokes = strokes or attempt.need(draft:strokes(first.name, { sheet = true }))
      return strokes
    end,
    is_on_view = function(point) return draft:locate(point) ~= nil end,
    is_single = #main == 1,
    is_hatched = first.section ~= nil,
    has_steps = #main == 1 and attempt.need(core.islands(draft, 1)).count > 1,
    is_issued = is_issued,
    on_paper = drawing.on_paper == true,
    frame = frame,
    printed_unit = survey.printed_unit or 1,
    millimetre = millimetre,
    grain = survey.grain,
    slack = survey.slack,
  },
    main
end

---@class kiku.Folding What `core.fold` takes, and what it rests on.
---@field scale number True length over drawn length.
---@field assumptions { habit: string, text: string }[]
---@field doubts string[]

---@param drawing kiku.Drawing
---@param survey table
---@param draft kiku.Views
---@param habits kiku.Habit[]
---@param given_scale? number
---@return kiku.Folding
function sheet.read(drawing, survey, draft, habits, given_scale)
  local common, main = facts_of(drawing, survey, draft)
  local seen = sheet_of(common, survey, main)
  if not survey.is_named then refuse_diagrams(seen, draft) end
  local said, by, doubts = consult(habits, seen)
  if given_scale then
    said.scale, by.scale = given_scale, nil
  end
  local scale = said.scale or 1
  if scale > WILDEST or scale < 1 / WILDEST then
    scale, by.scale = 1, nil
  end
  local how =
    { scale = 1 / scale, millimetre = common.millimetre, figure_scales = {}, assumptions = {}, doubts = {} }
  how.source = given_scale and "option" or by.scale and (SOURCES[by.scale.name] or by.scale.name) or "none"
  how.printed_unit, how.may_omit_hidden, how.hidden_by = seen.printed_unit, said.omits_hidden, by.omits_hidden
  for _, habit in ipairs(habits) do
    if habit == by.scale or habit == by.depth then
      table.insert(how.assumptions, { habit = habit.name, text = habit.says })
      how.doubts[#how.doubts + 1] = doubts[habit]
    end
  end
  if how.source == "none" and (common.on_paper or #seen.dimensions > 1) then
    table.insert(
      how.doubts,
      "nothing on the sheet gives its scale; 1:1 is a guess, which the option 'scale' overrules"
    )
  end
  if drawing.units_guessed then
    table.insert(how.doubts, "the unit of length is a guess, which the option 'units' overrules")
  end
  local in_projection = {}
  for _, view in ipairs(main) do
    in_projection[view.figure] = true
  end
  for i, figure in ipairs(survey.figures) do
    if figure.letter and not in_projection[i] then
      local own, whose = consult(habits, sheet_of(common, survey, { figure }))
      local is_own = own.scale
        and whose.scale.name ~= "scale_by_title"
        and own.scale < WILDEST
        and own.scale > 1 / WILDEST
      how.figure_scales[i] = is_own and 1 / own.scale or nil
    end
  end
  local all_known
  how.left_out, all_known = lengths_left_out(seen, survey, scale, how.printed_unit)
  if not all_known then
    table.insert(how.doubts, "no dimension gives the length that a broken view leaves out")
  end
  if common.is_single then
    if not by.depth then
      attempt.need(
        check.failure(
          "no_views",
          "the drawing has no matching views: it shows " .. what_was_found(survey, draft)
        )
      )
    end
    how.depth, how.depth_by = said.depth or said.width / scale, by.depth.name
    how.turned_about = not said.depth and said.turned_about or nil
  end
  return how
end

return sheet
