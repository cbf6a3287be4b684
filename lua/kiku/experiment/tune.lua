-- The search for better settings, by coordinate descent: each setting in turn takes the best of its
-- values, until none changes. Some cases are held out, and have no say in any choice.
local attempt = require("kiku.base.attempt")
local cases_of = require("kiku.experiment.cases").of
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local plot = require("kiku.experiment.plot")
local recognition = require("kiku.recognition")
local score_of = require("kiku.experiment.score").of
local text = require("kiku.base.text")

local HELD_OUT = 1 / 3 -- of the families
local NUDGES = { -2, -1, 0, 1, 2 } -- of a default threshold: most strokes score 1 or 2
local DEEPEST = 8 -- tables within tables in `vary`; `points` needs three
local QUICKLY = { samples = 1 } -- a trial is judged by its faces, not by its overlap

---@class kiku.TuneOptions
---@field vary? table Laid out like the options, with a list of values in place of each value.
---@field base? table The settings to start from.
---@field make? fun(settings: table): kiku.Method Turns settings of your own into options or a workflow.
---@field held_out? number The share of the cases that only judges; a third by default.
---@field progress? fun(trial: kiku.Trial)

local OPTIONS =
  { vary = "table", base = "table", make = "function", held_out = "number", progress = "function" }

---@class kiku.Setting
---@field name string Such as "thresholds.cylinder".
---@field keys string[]
---@field values any[]

---@param value any
---@return string
local function describe(value)
  return type(value) == "number" and text.number(value, 6)
    or value == nil and "default"
    or text.describe(value)
end

---@class kiku.Trial
---@field setting string
---@field value any
---@field score kiku.Score On the tuning cases.
---@field held_out? kiku.Score Known only once the search is over.
---@field chosen? boolean Likewise.
local Trial = class.new(
  "kiku.Trial",
  function(self) return ("%s = %s: %s"):format(self.setting, describe(self.value), tostring(self.score)) end
)

---@class kiku.Tuning
---@field settings table The best that were found.
---@field options kiku.Method The same, after `make`.
---@field changes { setting: string, value: any }[] Where they differ from the base.
---@field before { tuning: kiku.Score, held_out: kiku.Score } Of the base.
---@field after { tuning: kiku.Score, held_out: kiku.Score }
---@field curves kiku.Trial[][] For each setting, a trial of each value, with the others at their best.
local Tuning = class.new("kiku.Tuning", function(self)
  local changes = {}
  for i, change in ipairs(self.changes) do
    changes[i] = change.setting .. " = " .. describe(change.value)
  end
  local function gain(part)
    return ("from %d to %d of %d"):format(
      self.before[part].right,
      self.after[part].right,
      self.after[part].count
    )
  end
  local what = changes[1] and table.concat(changes, ", ") or "no change"
  return ("%s: right %s tuning cases, and %s held out"):format(what, gain("tuning"), gain("held_out"))
end)

---A table with a row for each value of each setting.
---@return (string|number)[][]
function Tuning:rows()
  local rows = { { "setting", "value", "tuning", "held out" } }
  for _, curve in ipairs(check.instance(self, Tuning).curves) do
    for _, it in ipairs(curve) do
      rows[#rows + 1] = { it.setting, describe(it.value), tostring(it.score), tostring(it.held_out) }
    end
  end
  return rows
end

---A plot for each setting: the share of cases that are right, by its value.
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Tuning:svg() return plot(check.instance(self, Tuning).curves, describe, tostring(self)) end

---Families go to one side or the other in an even pattern, so that a sorted list splits fairly.
---@param cases kiku.Case[]
---@param share number
---@return kiku.Case[] tuning, kiku.Case[] held_out
local function split(cases, share)
  local sides, side_of, count = { {}, {} }, {}, 0
  for _, case in ipairs(cases) do
    local family = case.family or case
    if not side_of[family] then
      count = count + 1
      side_of[family] = math.floor(count * share + 0.5) > math.floor((count - 1) * share + 0.5) and 2 or 1
    end
    table.insert(sides[side_of[family]], case)
  end
  if not (sides[1][1] and sides[2][1]) then
    check.misuse(
      "%s cannot be split to hold out %s of them",
      text.count(count, "family of cases", "families of cases"),
      describe(share)
    )
  end
  return sides[1], sides[2]
end

---@param vary any
---@param keys string[] The way to it.
---@param found kiku.Setting[]
---@return kiku.Setting[] found
local function settings_in(vary, keys, found)
  local name = table.concat(keys, ".")
  if type(vary) ~= "table" or next(vary) == nil or #keys > DEEPEST or vary[1] ~= nil and not keys[1] then
    check.misuse("'%s' must hold lists of values to try, by name", keys[1] and "vary." .. name or "vary")
  end
  if vary[1] ~= nil then
    found[#found + 1] = { name = name, keys = keys, values = vary }
    return found
  end
  for _, key in ipairs(text.sorted_keys(vary)) do
    local longer = { (table.unpack or unpack)(keys) }
    longer[#longer + 1] = check.type(key, "string", "a name in 'vary'")
    settings_in(vary[key], longer, found)
  end
  return found
end

---The thresholds of the kinds that occur in the cases, each about its default.
---@param cases kiku.Case[]
---@return table vary
local function thresholds_in(cases)
  local defaults, vary = recognition.thresholds(), {}
  local function note(candidate)
    vary[candidate.kind] = {}
    for i, nudge in ipairs(NUDGES) do
      vary[candidate.kind][i] = defaults[candidate.kind] + nudge
    end
    return candidate.threshold
  end
  score_of(cases, { thresholds = note }, QUICKLY)
  if not next(vary) then
    check.misuse("the cases have no curved faces, so say what to try in the option 'vary'")
  end
  return { thresholds = vary }
end

---A copy of the settings with one value changed. Only the tables on the way to it are copied.
---@return table
local function with(settings, keys, value, level)
  local copy, key = {}, keys[level]
  for name, field in pairs(check.type(settings or {}, "table", "the base of " .. table.concat(keys, "."))) do
    copy[name] = field
  end
  copy[key] = value
  if keys[level + 1] then copy[key] = with(settings and settings[key], keys, value, level + 1) end
  return copy
end

---@param a kiku.Score
---@param b kiku.Score
---@return boolean
local function is_better(a, b)
  if a.right ~= b.right then return a.right > b.right end
  if a.failed ~= b.failed then return a.failed < b.failed end
  return a.errors < b.errors
end

---A trial of each value. Of the best ones that lie side by side, the middle one is the safest.
---@param setting kiku.Setting
---@param try fun(value: any): kiku.Trial
---@return kiku.Trial[] curve, kiku.Trial best
local function sweep(setting, try)
  local curve, first, last = {}, 1, 1
  for i, value in ipairs(setting.values) do
    curve[i] = try(value)
    if is_better(curve[i].score, curve[first].score) then
      first, last = i, i
    elseif last == i - 1 and not is_better(curve[first].score, curve[i].score) then
      last = i
    end
  end
  return curve, curve[math.floor((first + last) / 2)]
end

---Each change is a strict gain, so the descent ends.
---@param settings kiku.Setting[]
---@param start { score: kiku.Score, _settings: table }
---@param try fun(from: table, setting: kiku.Setting, value: any): kiku.Trial
---@return kiku.Trial best, kiku.Trial[][] curves, table<integer, kiku.Trial> chosen
local function descend(settings, start, try)
  local best, curves, chosen, settled, i = start, {}, {}, 0, 0
  while settled < #settings do
    i, settled = i % #settings + 1, settled + 1
    local winner
    curves[i], winner = sweep(settings[i], function(value) return try(best._settings, settings[i], value) end)
    if is_better(winner.score, best.score) then
      best, chosen[i], settled = winner, winner, 1
    end
  end
  return best, curves, chosen
end

---@param given any
---@param options kiku.TuneOptions
---@return kiku.Tuning
local function tune(given, options)
  local tuning, held_out = split(cases_of(given), options.held_out or HELD_OUT)
  local make, base = options.make or function(settings) return settings end, options.base or {}
  local settings = settings_in(options.vary or thresholds_in(tuning), {}, {})
  local before = { tuning = score_of(tuning, make(base), {}), held_out = score_of(held_out, make(base), {}) }
  local best, curves, chosen = descend(
    settings,
    { score = before.tuning, _settings = base },
    function(from, setting, value)
      local trial = { setting = setting.name, value = value, _settings = with(from, setting.keys, value, 1) }
      trial.score = score_of(tuning, make(trial._settings), QUICKLY)
      setmetatable(trial, Trial)
      if options.progress then options.progress(trial) end
      return trial
    end
  )
  local made = {
    settings = best._settings,
    options = make(best._settings),
    changes = {},
    before = before,
    curves = curves,
  }
  made.after =
    { tuning = score_of(tuning, made.options, {}), held_out = score_of(held_out, made.options, {}) }
  for i, curve in ipairs(curves) do
    made.changes[#made.changes + 1] = chosen[i] and { setting = chosen[i].setting, value = chosen[i].value }
    for _, trial in ipairs(curve) do
      trial.held_out = score_of(held_out, make(trial._settings), QUICKLY)
      trial.chosen = chosen[i] ~= nil and chosen[i].value == trial.value
    end
  end
  return setmetatable(made, Tuning)
end

---Searches for better thresholds, or other settings, on some of the cases, and judges them on the rest.
---@param cases string|table A folder, or a list such as `kiku.cases` takes or gives.
---@param options? kiku.TuneOptions
---@return kiku.Tuning? tuning
---@return string? message
---@return kiku.Detail? detail
return function(cases, options) return attempt.run(tune, cases, check.options(options, OPTIONS)) end
