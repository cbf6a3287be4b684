-- Recognition of curved primitives: the engine scores candidates, and this file decides on them.
local Candidate = require("kiku.recognition.candidate")
local attempt = require("kiku.base.attempt")
local by_deadline = require("kiku.base.deadline")
local check = require("kiku.base.check")
local clock = require("kiku.core").base.clock
local core = require("kiku.core").recognition
local plan = require("kiku.recognition.plan")
local solid_of = require("kiku.solid.blocks")
local strokes_along = require("kiku.core").drawing.strokes_along
local text = require("kiku.base.text")

local recognition = {}

---@class kiku.Context What a hook sees besides its own subject.
---@field views kiku.Views
---@field candidates kiku.Candidate[] Those that have been judged so far.

---@alias kiku.Threshold number|fun(candidate: kiku.Candidate, context: kiku.Context): number

---@class kiku.CandidateOptions
---@field thresholds? kiku.Threshold|table<string, kiku.Threshold> For all kinds, or by kind.
---@field accept? fun(candidate: kiku.Candidate, context: kiku.Context): boolean Has the last word on each.
---@field review? fun(candidates: kiku.Candidate[], context: kiku.Context) May edit the finished list.
---@field points? table<string, table<string, number>> By kind and by stroke name.
---@field templates? table[] Your own kinds of primitive.
---@field seconds? number After this time, settle for what has been found.

local OPTIONS = {
  thresholds = "unchecked",
  accept = "function",
  review = "function",
  points = "table",
  templates = "table",
  seconds = "number",
}

local DRAWN_WITHIN = 3 -- tolerances: snapping moves a stroke by one, and mending a little more

---Returns a fresh table of the default threshold for each kind of primitive.
---@return table<string, number>
function recognition.thresholds() return plan.new().thresholds end

---@param value any
---@param what string
---@return number threshold It may be infinite.
local function as_threshold(value, what)
  return (value == math.huge or value == -math.huge) and value or check.number(value, what)
end

---@param given any The option.
---@param defaults table<string, number>
---@return table<string, kiku.Threshold> by_kind Only for those kinds that it changes.
local function thresholds_from(given, defaults)
  local by_kind = {}
  if type(given) == "table" then
    check.keys(given, defaults, "kind")
  elseif given ~= nil and type(given) ~= "function" and type(given) ~= "number" then
    check.misuse(
      "the option 'thresholds' must be a table, a function or a number, not %s",
      text.describe(given)
    )
  end
  for _, kind in ipairs(text.sorted_keys(defaults)) do
    local threshold = given
    if type(given) == "table" then threshold = given[kind] end
    if threshold ~= nil and type(threshold) ~= "function" then
      as_threshold(threshold, "the threshold of '" .. kind .. "'")
    end
    by_kind[kind] = threshold
  end
  return by_kind
end

---@param candidate kiku.Candidate
---@param threshold kiku.Threshold
---@param context kiku.Context
---@return number
local function threshold_for(candidate, threshold, context)
  if type(threshold) ~= "function" then return threshold end
  local what = "the result of the threshold function for '" .. candidate.kind .. "'"
  return as_threshold(threshold(candidate, context), what)
end

---A metatable that gives evidence its field `drawn`, which few scripts read and is dear to fill.
---@param views kiku.Views
---@return table
local function with_drawn(views)
  return {
    __index = function(item, key)
      if key ~= "drawn" then return nil end
      local reach = DRAWN_WITHIN * views.tolerance * views.scale
      item.drawn = assert(strokes_along(views.drawing, item.stroke, reach))
      return item.drawn
    end,
  }
end

---The candidate's possibility with the template's points. Those of absent views are shared out.
---@param candidate kiku.Candidate
---@param template kiku.Template
---@return number possibility, number full
---@return table<string, number> worth Of one stroke, by name.
local function score(candidate, template)
  local worth, full, available, found = {}, 0, 0, 0
  for _, stroke in ipairs(template.strokes) do
    worth[stroke.name] = stroke.points or 0
    full = full + worth[stroke.name]
  end
  for _, item in ipairs(candidate.evidence) do
    available = available + worth[item.name]
    found = found + (item.found and worth[item.name] or 0)
  end
  for name, points in pairs(worth) do
    worth[name] = available > 0 and points * full / available or 0
  end
  return available > 0 and found * full / available or 0, full, worth
end

---@param views kiku.Views
---@param work kiku.Plan
---@param judge fun(candidate: kiku.Candidate, template: integer): string
---@return boolean complete
local function run_stages(views, work, judge)
  local known, templates = {}, {}
  local function judge_and_note(candidate, number)
    local surfaces = candidate.surfaces -- before a hook can replace them
    local verdict = judge(candidate, number)
    for _, surface in ipairs(verdict ~= "rejected" and surfaces or {}) do
      known[#known + 1] = surface
    end
    return verdict
  end
  local function find(what)
    for _, candidate in ipairs(attempt.need(core.find(views, what, known))) do
      local number, worth = work.number_of[candidate.kind]
      candidate.possibility, candidate.full, worth = score(candidate, work.templates[number])
      candidate.axis, candidate.inferred = candidate.surfaces[1].axis, false
      for _, item in ipairs(candidate.evidence) do
        item.points = worth[item.name]
      end
      judge_and_note(candidate, number)
    end
  end
  for i = 1, work.matched do
    templates[i] = work.templates[i]
  end
  -- What each stage accepts explains curves that the next would start from.
  find("inclined")
  local complete = attempt.need(core.recognise(views, templates, work.trials, judge_and_note, known))
  find("revolutions")
  find("inclined extrusions")
  find("mirrored")
  find("extrusions")
  return complete
end

---@class kiku.Candidates: kiku.Candidate[]
---@field complete boolean False if time ran out or a repair was given up, so that there may be more.

---Finds the curved primitives that the views may show, and lists every candidate in the order tried.
---@param views kiku.Views
---@param options? kiku.CandidateOptions
---@return kiku.Candidates? candidates
---@return string? message
---@return kiku.Detail? detail
function recognition.candidates(views, options)
  options = check.options(options, OPTIONS)
  local work, candidates = plan.new(options.templates, options.points), {}
  local thresholds = thresholds_from(options.thresholds, work.thresholds)
  local context, Evidence = { views = views, candidates = candidates }, with_drawn(views)

  local function judge(candidate, number)
    local template, possibility = work.defaults[number], candidate.possibility
    local usual = template == work.templates[number] and possibility or score(candidate, template)
    for _, item in ipairs(setmetatable(candidate, Candidate).evidence) do
      setmetatable(item, Evidence)
    end
    candidate.threshold = template.threshold
    candidate.threshold = threshold_for(candidate, thresholds[template.kind] or template.threshold, context)
    candidate.accepted = possibility >= candidate.threshold
    if options.accept then candidate.accepted = not not options.accept(candidate, context) end
    candidate._passes_by_default = usual >= template.threshold
    candidate.overruled = not candidate.accepted and candidate._passes_by_default
    candidates[#candidates + 1] = candidate
    return candidate.accepted and "accepted" or candidate.overruled and "overruled" or "rejected"
  end

  local deadline = options.seconds
    and { time = clock() + check.positive(options.seconds, "the option 'seconds'"), grace = 0 }
  local complete, message, detail = by_deadline(deadline, attempt.run, run_stages, views, work, judge)
  if message then return nil, message, detail end
  candidates.complete = complete or false
  if options.review then options.review(candidates, context) end
  return candidates
end

---@param block kiku.Block
---@return kiku.Candidate
local function of_block(block)
  local solid, surfaces = attempt.need(solid_of({ block })), {}
  for _, face in ipairs(attempt.need(solid:faces())) do
    face.area, face.hollow = nil, nil
    surfaces[#surfaces + 1] = face.shape ~= "plane" and face or nil
  end
  if not surfaces[1] then check.misuse("the block has no curved face; flat faces need no candidate") end
  local made = Candidate._from({ kind = block[1], accepted = true, surfaces = surfaces }, "the block")
  made.centre, made.radius, made.length = block.base or made.centre, block.radius or made.radius, block.length
  return made
end

---An accepted candidate with the curved faces of a block, such as `kiku.solid` takes.
---@param block kiku.Block In the part's coordinates. The search decides whether it is hollow.
---@return kiku.Candidate? candidate
---@return string? message
---@return kiku.Detail? detail
function recognition.candidate(block)
  if check.type(block, "table", "the block").hollow then
    check.misuse("a candidate takes no 'hollow': the search decides which side is material")
  end
  return attempt.run(of_block, block)
end

return recognition
