-- How well a set of options, or a workflow, does on a list of cases.
local Result = require("kiku.reconstruction.result")
local attempt = require("kiku.base.attempt")
local cases_of = require("kiku.experiment.cases").of
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local compare = require("kiku.solid.compare").compare
local reconstruct = require("kiku.reconstruction").reconstruct
local text = require("kiku.base.text")

local score = {}

local NOT_THE_DRAWINGS_FAULT = { cancelled = true, memory = true } -- these end the experiment

---@alias kiku.Method kiku.ReconstructOptions|fun(drawing: kiku.Drawing): kiku.Result?, string?, kiku.Detail?

---@class kiku.CaseOutcome
---@field name string
---@field right boolean The solid is the true one; or, where that is unknown, the drawing has no fault.
---@field errors? integer The faces that are missing or extra; or, where the truth is unknown, the faults.
---@field faults? integer
---@field comparison? kiku.Comparison
---@field failure? string Why there is no solid.

---@class kiku.Score
---@field right integer
---@field count integer
---@field share number Right over count.
---@field failed integer The cases that gave no solid.
---@field errors integer Of all the others together.
---@field outcomes kiku.CaseOutcome[]
local Score = class.new("kiku.Score", function(self)
  local failed = self.failed > 0 and (", %d with no solid"):format(self.failed) or ""
  return ("%d of %d right%s"):format(self.right, self.count, failed)
end)

---A table with a row for each case.
---@return (string|number)[][]
function Score:rows()
  local rows = { { "case", "right", "faults", "remark" } }
  for i, it in ipairs(check.instance(self, Score).outcomes) do
    local remark = it.failure or it.comparison and tostring(it.comparison) or "the true solid is not known"
    rows[i + 1] = { it.name, it.right and "yes" or "no", it.faults or "", remark }
  end
  return rows
end

---@param case kiku.Case
---@param method? kiku.Method
---@param samples? integer
---@return kiku.CaseOutcome
local function try(case, method, samples)
  local result, message, detail
  if type(method) == "function" then
    result, message, detail = method(case.drawing)
  else
    result, message, detail = reconstruct(case.drawing, method)
  end
  if result == nil and type(message) == "string" then
    if type(detail) == "table" and NOT_THE_DRAWINGS_FAULT[detail.code] then
      attempt.need(nil, message, detail)
    end
    return { name = case.name, right = false, failure = text.printable(message) }
  end
  local faults = #check.instance(result, Result, "the result of the workflow").faults
  local comparison = case.truth and attempt.need(compare(result.solid, case.truth, { samples = samples }))
  local errors = comparison and #comparison.missing + #comparison.extra or faults
  return { name = case.name, right = errors == 0, errors = errors, faults = faults, comparison = comparison }
end

---Runs inside `attempt.run`.
---@param cases kiku.Case[]
---@param method? kiku.Method
---@param how { progress?: function, samples?: integer }
---@return kiku.Score
function score.of(cases, method, how)
  if method ~= nil and type(method) ~= "function" then check.type(method, "table", "the options") end
  local made = { right = 0, count = #cases, failed = 0, errors = 0, outcomes = {} }
  for i, case in ipairs(cases) do
    local outcome = try(case, method, how.samples)
    made.outcomes[i], made.errors = outcome, made.errors + (outcome.errors or 0)
    made.right, made.failed =
      made.right + (outcome.right and 1 or 0), made.failed + (outcome.failure and 1 or 0)
    if how.progress then how.progress(outcome, i, #cases) end
  end
  made.share = made.right / made.count
  return setmetatable(made, Score)
end

---Reconstructs every case, and counts those that come out right.
---@param cases string|table A folder, or a list such as `kiku.cases` takes or gives.
---@param method? kiku.Method The options of `kiku.reconstruct`, or a workflow of your own.
---@param options? { progress?: fun(outcome: kiku.CaseOutcome, done: integer, count: integer) }
---@return kiku.Score? score
---@return string? message
---@return kiku.Detail? detail
function score.score(cases, method, options)
  options = check.options(options, { progress = "function" })
  return attempt.run(function() return score.of(cases_of(cases), method, options) end)
end

return score
