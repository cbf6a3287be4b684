-- kiku reconstruct
local Batch = require("kiku.export.batch")
local Result = require("kiku.reconstruction.result")
local Tally = require("kiku.command.tally")
local arguments = require("kiku.command.arguments")
local core = require("kiku.core").base
local destinations = require("kiku.command.destinations")
local count_pages = require("kiku.core").drawing.pages
local drawings_in = require("kiku.drawing.folder")
local exit = require("kiku.command.exit")
local inspect = require("kiku.core").export.inspect
local json = require("kiku.base.json")
local settings_of = require("kiku.command.settings")
local summary = require("kiku.export.summary")
local text = require("kiku.base.text")
local unit_code = require("kiku.core").drawing.unit_code
local with_progress = require("kiku.export.progress")

---@class kiku.ReconstructJob
---@field inputs string[]
---@field batch kiku.Batch
---@field destinations kiku.Destination[]
---@field units? string
---@field page? integer
---@field piped? true A file goes to standard output.
---@field findings file* Standard output, unless a file goes there.
---@field settings kiku.Settings
---@field tally kiku.Tally
---@field drawn_in? string
---@field chord? number
---@field json? true

---@param operands string[]
---@return string[]|{ has_folder: boolean }? inputs With the drawings of each folder in its place.
---@return string? message
local function expand(operands)
  local inputs = {}
  for _, operand in ipairs(operands) do
    local paths, message = { operand }, nil
    if operand ~= "-" and inspect(operand) == "folder" then
      inputs.has_folder, paths, message = true, drawings_in(operand)
    end
    if not paths then return nil, message end
    for _, path in ipairs(paths) do
      inputs[#inputs + 1] = path
    end
  end
  return inputs
end

---@param operands string[]
---@param options kiku.Options
---@return kiku.ReconstructJob? job
---@return integer? status
---@return string? message
local function read_job(operands, options)
  if #operands == 0 then return nil, exit.usage, "reconstruct needs a drawing" end
  local chord, about_chord = settings_of.number(options, "chord")
  local page, about_page = settings_of.number(options, "page", "page")
  if about_chord or about_page then return nil, exit.usage, about_chord or about_page end
  for _, name in ipairs({ "units", "drawn-in" }) do
    local known, complaint = pcall(unit_code, options[name] or "mm")
    if not known then return nil, exit.usage, ("--%s %s"):format(name, complaint:match("must be.*")) end
  end
  local inputs, why = expand(operands)
  if not inputs then return nil, exit.io, why end
  local places, complaint = destinations.read(options, #inputs > 1 or inputs.has_folder)
  if not places then return nil, exit.usage, complaint end
  if options.chord and not places.meshes then arguments.idle("chord", "without an STL or OBJ file") end
  local settings, status, message = settings_of.read(options)
  if not settings then return nil, status, message end
  local batch = Batch.new(inputs)
  if options.thresholds then batch:keep(options.thresholds, "an input") end
  return {
    inputs = inputs,
    batch = batch,
    destinations = places,
    units = options.units,
    drawn_in = options["drawn-in"],
    page = page,
    piped = places.piped,
    findings = places.piped and io.stderr or io.stdout,
    settings = settings,
    chord = chord,
    json = options.json,
    tally = Tally.new(),
  }
end

---@class kiku.Outcome
---@field status integer
---@field record table What --json prints.
---@field lines? string[] What is printed otherwise.

---@param outcome kiku.Outcome
---@param status integer
---@param message string
---@param detail kiku.Detail
local function fail(outcome, status, message, detail)
  if outcome.status ~= exit.done then return end
  outcome.status, outcome.record.error, outcome.record.code = status, message, detail.code
end

---@param result table
---@return string[]
local function describe(result)
  local lines = { summary.headline(result) }
  for _, fault in ipairs(result.faults) do
    lines[#lines + 1] = summary.fault(fault)
  end
  lines[#lines + 1] = summary.scale(result.views)
  for _, assumption in ipairs(result.assumptions) do
    lines[#lines + 1] = "assumed: " .. summary.assumption(assumption)
  end
  for _, warning in ipairs(summary.warnings(result)) do
    lines[#lines + 1] = "warning: " .. warning
  end
  return lines
end

---@class kiku.Sheet
---@field input integer Its place among the inputs.
---@field content string The whole file.
---@field page? integer Set where the job takes several pages of that file.

---@param job kiku.ReconstructJob
---@param sheet kiku.Sheet
---@param outcome kiku.Outcome
local function convert(job, sheet, outcome)
  local kiku, i = require("kiku"), sheet.input
  local drawing, message, detail = kiku.drawing.parse(
    sheet.content,
    { units = job.units, drawn_in = job.drawn_in, page = sheet.page or job.page }
  )
  if not drawing then return fail(outcome, exit.io, message, detail) end
  local result
  result, message, detail = job.settings.workflow(drawing, job.settings.options)
  if not result and type(detail) ~= "table" or result and getmetatable(result) ~= Result then
    return fail(outcome, exit.failed, tostring(message or "the workflow gave no result"), { code = "script" })
  end
  if not result then -- what the reader left out may be the cause
    local also = #drawing.warnings > 0 and " (" .. table.concat(drawing.warnings, "; ") .. ")" or ""
    return fail(outcome, exit.failed, message .. also, detail)
  end
  outcome.record, outcome.lines = summary.data(result), describe(result)
  if job.destinations.with_units and not result.solid.units then
    table.insert(
      outcome.lines,
      "warning: the unit is a guess: the drawing names none, so STEP says mm (see --units)"
    )
  end
  outcome.record.files = {}
  local how = { chord = job.chord, title = job.inputs[i]:match("[^/]*$") }
  for _, destination in ipairs(job.destinations) do
    local path = job.batch:path(destination, i, sheet.page)
    local written
    written, message, detail = job.batch:write(path, function()
      local content, why, cause =
        destination.encode(result, path == "-" and how.title .. destination.suffix or path, how)
      if not content then return nil, why, cause end
      return arguments.write(path, content)
    end)
    if written then table.insert(outcome.record.files, path) end
    outcome.record[destination.option .. "_file"] = written and path
    if not written then fail(outcome, detail.code == "io" and exit.io or exit.failed, message, detail) end
  end
end

---@param job kiku.ReconstructJob
---@param input string
---@param outcome kiku.Outcome
---@param page? integer
local function print_outcome(job, input, outcome, page)
  local record = outcome.record
  record.file, record.page, record.ok = input, page or job.page, outcome.status == exit.done
  if page then input = ("%s, page %d"):format(input, page) end
  job.tally:add(input, record)
  if job.json then
    io.stdout:write(json.encode(record), "\n")
  elseif outcome.lines then
    job.findings:write(text.printable(input .. ": " .. table.concat(outcome.lines, "\n  ")), "\n")
  end
  io.stdout:flush()
  if record.error then
    local named = record.error:find(input, 1, true)
    io.stderr:write("kiku: ", text.printable((named and "" or input .. ": ") .. record.error), "\n")
  end
end

---@param job kiku.ReconstructJob
---@param sheet kiku.Sheet
---@return integer status
local function run_sheet(job, sheet)
  local input, outcome, start = job.inputs[sheet.input], { status = exit.done, record = {} }, core.clock()
  local label = ("[%d/%d] %s"):format(sheet.input, #job.inputs, input:match("[^/]*$"))
  if sheet.page then label = ("%s, page %d"):format(label, sheet.page) end
  local finished, problem = with_progress(label, function() return pcall(convert, job, sheet, outcome) end)
  if not finished then
    problem = tostring(problem):gsub("^[^:]*/kiku:%d+: ", "") -- a line of the launcher helps nobody
    -- This is how the Lua interpreter passes on Ctrl-C.
    if problem:find("interrupted!$") then error("interrupted", 0) end
    fail(outcome, exit.failed, problem, { code = "script" })
  end
  outcome.record.seconds = math.floor(1000 * (core.clock() - start) + 0.5) / 1000
  print_outcome(job, input, outcome, sheet.page)
  return outcome.status
end

---@param job kiku.ReconstructJob
---@param i integer
---@return integer status
local function run_input(job, i)
  local content, message, detail
  if job.inputs[i] == "-" then -- one byte past the limit is enough for the reader to refuse
    content = io.stdin:read(require("kiku").limits().file_bytes + 1) or ""
  else
    content, message, detail = core.read_file(job.inputs[i])
  end
  local pages = content and not job.page and count_pages(content) or 1 -- the reader will say what is wrong
  local outcome = { status = exit.done, record = { seconds = 0 } }
  if not content then fail(outcome, exit.io, message, detail) end
  if pages > 1 and job.piped then
    fail(
      outcome,
      exit.usage,
      ("standard output takes one of its %d pages: choose it with --page"):format(pages),
      { code = "usage" }
    )
  end
  local status = outcome.status
  if status ~= exit.done then
    print_outcome(job, job.inputs[i], outcome)
    return status
  end
  for page = 1, pages do
    status =
      math.max(status, run_sheet(job, { input = i, content = content, page = pages > 1 and page or nil }))
  end
  return status
end

---@type kiku.Command
return {
  summary = "turn DXF, PDF and SVG drawings into solids, and list their faults",
  usage = "FILE|FOLDER... [-o OUT] [OPTIONS]",
  options = {
    {
      name = "output",
      short = "o",
      value = "OUT",
      many = true,
      help = "write the solid to this .stl, .obj, .step or .svg file, into this folder, or to -",
    },
    {
      name = "format",
      value = "FORMAT",
      help = "of the solids in a folder or on -: stl (the default), obj, step or svg",
    },
    {
      name = "thresholds",
      short = "t",
      value = "FILE",
      help = "a Lua script that returns the options of kiku.reconstruct, or a workflow",
    },
    {
      name = "threshold",
      value = "KIND=N",
      many = true,
      help = "the score that a kind of primitive needs; N alone for all kinds",
    },
    {
      name = "cost",
      value = "FAULT=N",
      many = true,
      help = "the cost of a kind of fault, such as missing=1",
    },
    { name = "angle", value = "ANGLE", help = "the projection, first or third, whatever the sheet suggests" },
    { name = "scale", value = "SCALE", help = "the sheet's scale, such as 1:2, whatever it says" },
    { name = "part", value = "NUMBER", help = "which of the sheet's parts to take, largest first" },
    { name = "json", help = "print one line of JSON for each drawing" },
    { name = "report", value = "OUT", many = true, help = "write an HTML report to this file or folder" },
    {
      name = "faults",
      value = "OUT",
      many = true,
      help = "write the drawing with its faults in colour, as SVG",
    },
    { name = "repaired", value = "OUT", many = true, help = "write the repaired drawing, as DXF" },
    {
      name = "units",
      value = "UNIT",
      help = "convert to mm, in, m, ...; also the unit of a drawing that names none",
    },
    { name = "page", value = "NUMBER", help = "take only this page of a PDF, instead of every page" },
    {
      name = "drawn-in",
      value = "UNIT",
      help = "the unit of a DXF file's numbers, where the file names a wrong one",
    },
    { name = "chord", value = "LENGTH", help = "how far a mesh may stray from the true faces" },
    {
      name = "time",
      value = "SECONDS",
      help = "settle for the best solid found in this time, for each drawing",
    },
  },
  run = function(inputs, options)
    local job, status, message = read_job(inputs, options)
    if not job then return status, message end
    status = exit.done
    for i = 1, #job.inputs do
      status = math.max(status, run_input(job, i))
    end
    if job.inputs.has_folder or job.tally.count > 1 and not job.json then
      local stream = job.json and io.stderr or job.findings
      stream:write("\n", text.printable(job.tally:summary()), "\n")
    end
    return status
  end,
}
