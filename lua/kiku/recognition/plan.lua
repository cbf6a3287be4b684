-- Turns the options of `kiku.candidates` into the templates and trials that the C engine runs.
local check = require("kiku.base.check")
local finders = require("kiku.recognition.finders")
local notation = require("kiku.recognition.notation")
local rounds = require("kiku.recognition.trials")
local text = require("kiku.base.text")

local plan = {}

---@class kiku.Template
---@field kind string
---@field threshold number
---@field strokes kiku.TemplateStroke[]
---@field seeds (string|string[])[][]
---@field centre string[]
---@field radius string
---@field surfaces table[]
---@field let? table<string, string>
---@field where? string[]

---@class kiku.Plan
---@field templates kiku.Template[] With the user's points.
---@field defaults kiku.Template[] The same without them.
---@field matched integer How many of them are for the trials. The rest only score what the finders give.
---@field number_of table<string, integer> The place of each of those, by kind.
---@field trials integer[][] The first and last template, and the bits of the axes.
---@field thresholds table<string, number> The default of each kind.

local TEMPLATE_FIELDS = text.word_set([[kind threshold strokes seeds centre radius surfaces let where swap
  flip views orphans reuse certain fallback]])
local STROKE_FIELDS =
  text.word_set("name view points line circle arc curve match required shared guide loose")
local SURFACE_FIELDS = text.word_set("shape axis origin radius slope ring")

local ALL_AXES, EACH_AXIS = { 7 }, { 4, 2, 1 }

---The engine checks the values as it reads them.
---@param template any
---@param number integer
local function check_template(template, number)
  check.type(template, "table", "template " .. number)
  check.keys(template, TEMPLATE_FIELDS, "template field")
  local of = (" of the template '%s'"):format(
    check.type(template.kind, "string", "the 'kind' of template " .. number)
  )
  check.number(template.threshold, "'threshold'" .. of)
  for _, stroke in ipairs(check.type(template.strokes, "table", "'strokes'" .. of)) do
    check.keys(check.type(stroke, "table", "a stroke" .. of), STROKE_FIELDS, "stroke field")
    check.type(stroke.name, "string", "the 'name' of a stroke" .. of)
  end
  for _, surface in ipairs(check.type(template.surfaces, "table", "'surfaces'" .. of)) do
    check.keys(check.type(surface, "table", "a surface" .. of), SURFACE_FIELDS, "surface field")
  end
end

---@param result kiku.Plan
---@param round kiku.Round
local function add_round(result, round)
  local templates, ranges = result.defaults, {}
  for i, trial in ipairs(round) do
    ranges[i] = { #templates + 1, #templates + #trial }
    for _, template in ipairs(trial) do
      templates[#templates + 1] = template
      result.thresholds[template.kind] = result.thresholds[template.kind] or template.threshold
    end
  end
  for _, axes in ipairs(round.by_view and EACH_AXIS or ALL_AXES) do
    for _, range in ipairs(ranges) do
      result.trials[#result.trials + 1] = { range[1], range[2], axes }
    end
  end
end

---@param result kiku.Plan
---@param kind string
---@param points any
local function replace_points(result, kind, points)
  local names = {}
  for _, template in ipairs(result.defaults) do
    for _, stroke in ipairs(template.kind == kind and template.strokes or {}) do
      if not stroke.guide or (stroke.points or 0) > 0 then names[stroke.name] = true end
    end
  end
  check.keys(check.type(points, "table", "the points of '" .. kind .. "'"), names, kind .. " stroke")
  for _, name in ipairs(text.sorted_keys(points)) do
    local worth = check.number(points[name], ("the points of %s's '%s'"):format(kind, name))
    for i, template in ipairs(result.templates) do
      if template.kind == kind then
        result.templates[i] = notation.flagged(template, name, { points = worth })
      end
    end
  end
end

---@param own_templates? kiku.Template[] Tried first.
---@param points? table<string, table<string, number>>
---@return kiku.Plan
function plan.new(own_templates, points)
  local result = { defaults = {}, trials = {}, thresholds = {} }
  if own_templates and #own_templates == 0 and next(own_templates) ~= nil then
    check.misuse("the option 'templates' must be a list of templates")
  end
  for number, template in ipairs(own_templates or {}) do
    check_template(template, number)
    add_round(result, { { template } })
  end
  for _, round in ipairs(rounds) do
    add_round(result, round)
  end
  result.matched, result.number_of = #result.defaults, {}
  for _, found in ipairs(finders) do
    table.insert(result.defaults, found)
    result.number_of[found.kind] = #result.defaults
    result.thresholds[found.kind] = result.thresholds[found.kind] or found.threshold
  end
  result.templates = notation.join(result.defaults)
  if points then
    check.keys(points, result.thresholds, "kind")
    for _, kind in ipairs(text.sorted_keys(points)) do
      replace_points(result, kind, points[kind])
    end
  end
  return result
end

return plan
