-- The drawings of an experiment, each with its true solid where that is known.
local Drawing = require("kiku.drawing.drawing")
local Solid = require("kiku.solid.solid")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local drawings_in = require("kiku.drawing.folder")
local list = require("kiku.base.list")
local read = require("kiku.drawing").drawing.read
local reconstruction = require("kiku.reconstruction")

local cases = {}

local MOST_COPIES = 10000 -- of one drawing
local MOST_SEED = 1e9

---@class kiku.Case
---@field name string
---@field drawing kiku.Drawing
---@field truth? kiku.Solid
---@field family? string Cases of one family show the same part, and are never split by `kiku.tune`.

---@class kiku.CaseOptions
---@field truth? fun(name: string): kiku.Solid? The true solid of a drawing, by its path.
---@field copies? integer Takes so many damaged copies of each drawing in its place.
---@field damage? table|fun(drawing: kiku.Drawing, seed: integer): kiku.Drawing For `kiku.damage`, or your own.
---@field seed? integer Of the first copy; 1 by default.

local OPTIONS = { truth = "function", copies = "number", damage = "table|function", seed = "number" }

---Returns a call's result, or ends the job with its failure under the case's name.
local function need_for(name, result, message, detail)
  return (attempt.need(result, not result and name .. ": " .. message, detail))
end

---@param path string
---@param found kiku.Case[] Gains a case for each page.
local function add_file(path, found)
  local first = attempt.need(read(path))
  for page = 1, first.pages do
    local drawing = page == 1 and first or attempt.need(read(path, { page = page }))
    found[#found + 1] =
      { name = first.pages > 1 and ("%s, page %d"):format(path, page) or path, drawing = drawing }
  end
end

---@param source any A drawing, a solid, or a case.
---@param name string By default.
---@return kiku.Case
local function case_of(source, name)
  if getmetatable(source) == Drawing then return { name = name, drawing = source } end
  if getmetatable(source) == Solid then
    return { name = name, drawing = attempt.need(source:drawing()), truth = source }
  end
  check.keys(
    check.type(source, "table", name),
    { name = true, drawing = true, truth = true, family = true },
    "field"
  )
  return {
    name = check.type(source.name or name, "string", "the name of " .. name),
    drawing = check.instance(source.drawing, Drawing, "the drawing of " .. name),
    truth = source.truth and check.instance(source.truth, Solid, "the truth of " .. name),
    family = source.family and check.type(source.family, "string", "the family of " .. name),
  }
end

---Runs inside `attempt.run`.
---@param sources any A folder, or a list of paths, drawings, solids and cases.
---@return kiku.Case[]
function cases.of(sources)
  if type(sources) == "string" then sources = attempt.need(drawings_in(sources)) end
  if getmetatable(sources) or #list.check(sources, "the cases") == 0 then
    check.misuse("the cases must be a folder, or a list of one or more")
  end
  local found = {}
  for i, source in ipairs(sources) do
    if type(source) == "string" then
      add_file(source, found)
    else
      found[#found + 1] = case_of(source, "case " .. i)
    end
  end
  return found
end

---@param case kiku.Case
---@param how table|function
---@param seed integer
---@return kiku.Drawing
local function damaged(case, how, seed)
  if type(how) == "function" then
    local drawing = how(attempt.need(case.drawing:copy()), seed)
    return check.instance(drawing, Drawing, "the result of the function 'damage'")
  end
  local options = { seed = seed }
  for key, value in pairs(how) do
    if key == "seed" then check.misuse("give 'seed' beside the option 'damage', not inside it") end
    options[key] = value
  end
  return need_for(case.name, reconstruction.damage(case.drawing, options))
end

---@param sources any
---@param options kiku.CaseOptions
---@return kiku.Case[]
local function gather(sources, options)
  local copies =
    check.integer(options.copies or options.damage and 1 or 0, 0, MOST_COPIES, "the option 'copies'")
  local seed = check.integer(options.seed or 1, 0, MOST_SEED, "the option 'seed'")
  local originals, made = cases.of(sources), {}
  for _, case in ipairs(originals) do
    local truth = not case.truth and options.truth and options.truth(case.name)
    if truth then case.truth = check.instance(truth, Solid, "the result of the function 'truth'") end
    if copies > 0 and not case.truth then
      case.truth = need_for(case.name, reconstruction.reconstruct(case.drawing)).solid
    end
    for copy = 1, copies do
      made[#made + 1] = {
        name = ("%s, copy %d"):format(case.name, copy),
        drawing = damaged(case, options.damage or {}, seed + #made),
        truth = case.truth,
        family = case.family or case.name,
      }
    end
  end
  return copies > 0 and made or originals
end

---A list of cases for `kiku.score` and `kiku.tune`: drawings, or damaged copies of them.
---@param sources string|(string|kiku.Drawing|kiku.Solid|kiku.Case)[] A folder, or a list.
---@param options? kiku.CaseOptions
---@return kiku.Case[]? cases
---@return string? message
---@return kiku.Detail? detail
function cases.new(sources, options) return attempt.run(gather, sources, check.options(options, OPTIONS)) end

return cases
