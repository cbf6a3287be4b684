-- Recognition of curved primitives: the engine scores candidates, and this file decides on them.
local Candidate = require("kiku.recognition.candidate")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local clock = require("kiku.core").base.clock
local control = require("kiku.base.control")
local core = require("kiku.core").recognition
local plan = require("kiku.recognition.plan")
local text = require("kiku.base.text")

local recognition = {}

local OPTIONS =
  { thresholds = "table", accept = "function", points = "table", templates = "table", seconds = "number" }

---Returns a fresh table of the default threshold for each kind of primitive.
---@return table<string, number>
function recognition.thresholds() return plan.new().thresholds end

---@param thresholds table
---@param kinds table<string, number>
local function check_thresholds(thresholds, kinds)
  check.keys(thresholds, kinds, "kind")
  for _, kind in ipairs(text.sorted_keys(thresholds)) do
    if type(thresholds[kind]) ~= "function" then
      check.number(thresholds[kind], "the threshold of '" .. kind .. "'")
    end
  end
end

---@param candidate kiku.Candidate
---@param threshold number|fun(candidate: kiku.Candidate): number
---@return number
local function threshold_for(candidate, threshold)
  if type(threshold) ~= "function" then return threshold end
  local what = "the result of the threshold function for '" .. candidate.kind .. "'"
  return check.number(threshold(candidate), what)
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
    local verdict = judge(candidate, number)
    for _, surface in ipairs(verdict ~= "rejected" and candidate.surfaces or {}) do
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
  find("extrusions")
  return complete
end

---Runs the stages until they end or their time does.
---@param seconds? number
---@param ... any The arguments of `run_stages`.
---@return boolean? complete
---@return string? message
---@return kiku.Detail? detail
local function recognise(seconds, ...)
  if not seconds then return attempt.run(run_stages, ...) end
  local deadline, late = clock() + check.positive(seconds, "the option 'seconds'"), false
  local finished, message, detail = control.watch(function()
    late = clock() > deadline
    return not late
  end, attempt.run, run_stages, ...)
  if late and finished == nil and detail.code == "cancelled" then return false end
  return finished, message, detail
end

---@class kiku.Candidates: kiku.Candidate[]
---@field complete boolean False if time ran out or a repair was given up, so that there may be more.

---Finds the curved primitives that the views may show, and lists every candidate in the order tried.
---@param views kiku.Views
---@param options? { thresholds?: table, accept?: function, points?: table, templates?: table, seconds?: number }
---@return kiku.Candidates? candidates
---@return string? message
---@return kiku.Detail? detail
function recognition.candidates(views, options)
  options = check.options(options, OPTIONS)
  local work, thresholds = plan.new(options.templates, options.points), options.thresholds or {}
  check_thresholds(thresholds, work.thresholds)

  local candidates = {}
  local function judge(candidate, number)
    local template, possibility = work.defaults[number], candidate.possibility
    local usual = template == work.templates[number] and possibility or score(candidate, template)
    candidates[#candidates + 1] = setmetatable(candidate, Candidate)
    candidate.threshold = template.threshold
    candidate.threshold = threshold_for(candidate, thresholds[template.kind] or template.threshold)
    candidate.accepted = possibility >= candidate.threshold
    if options.accept then candidate.accepted = not not options.accept(candidate) end
    candidate.overruled = not candidate.accepted and usual >= template.threshold
    return candidate.accepted and "accepted" or candidate.overruled and "overruled" or "rejected"
  end

  local complete, message, detail = recognise(options.seconds, views, work, judge)
  if complete == nil then return nil, message, detail end
  candidates.complete = complete
  return candidates
end

return recognition
