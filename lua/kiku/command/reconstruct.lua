-- kiku reconstruct
local Batch = require("kiku.export.batch")
local arguments = require("kiku.command.arguments")
local core = require("kiku.core").base
local destinations = require("kiku.command.destinations")
local count_pages = require("kiku.core").drawing.pages
local exit = require("kiku.command.exit")
local json = require("kiku.base.json")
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
---@field settings table The options of kiku.reconstruct.
---@field drawn_in? string
---@field chord? number
---@field json? true

---@param path string
---@return table? settings
---@return integer? status
---@return string? message
local function read_settings(path)
  local script, message = loadfile(path, "t")
  if not script then return nil, message:find("^cannot ") and exit.io or exit.failed, message end
  local finished, settings = pcall(script)
  if not finished then return nil, exit.failed, tostring(settings) end
  if type(settings) ~= "table" then
    return nil, exit.failed, path .. " must return a table of options, such as { thresholds = { cone = 4 } }"
  end
  local kinds = require("kiku").thresholds()
  for key in pairs(settings) do
    if kinds[key] then return { thresholds = settings } end
  end
  return settings
end

---@param inputs string[]
---@param options kiku.Options
---@return kiku.ReconstructJob? job
---@return integer? status
---@return string? message
local function read_job(inputs, options)
  if #inputs == 0 then return nil, exit.usage, "reconstruct needs a drawing" end
  local numbers = {}
  for _, name in ipairs({ "chord", "time", "page" }) do
    numbers[name] = options[name] and core.parse_number(options[name])
    if options[name] and (numbers[name] or 0) <= 0 then
      return nil, exit.usage, ("--%s must be a number above zero, not '%s'"):format(name, options[name])
    end
  end
  if numbers.page and (numbers.page % 1 ~= 0 or numbers.page > 1e9) then
    return nil, exit.usage, ("--page must be the number of a page, not '%s'"):format(options.page)
  end
  for _, name in ipairs({ "units", "drawn-in" }) do
    local known, complaint = pcall(unit_code, options[name] or "mm")
    if not known then return nil, exit.usage, ("--%s %s"):format(name, complaint:match("must be.*")) end
  end
  local places, complaint = destinations.read(options, #inputs > 1)
  if not places then return nil, exit.usage, complaint end
  if options.chord and not places.meshes then arguments.idle("chord", "without an STL or OBJ file") end
  local batch, settings = Batch.new(inputs), {}
  if options.thresholds then
    local status, message
    settings, status, message = read_settings(options.thresholds)
    if not settings then return nil, status, message end
    batch:keep(options.thresholds, "an input")
  end
  settings.seconds = numbers.time or settings.seconds
  return {
    inputs = inputs,
    batch = batch,
    destinations = places,
    units = options.units,
    drawn_in = options["drawn-in"],
    page = numbers.page and math.floor(numbers.page),
    piped = places.piped,
    findings = places.piped and io.stderr or io.stdout,
    settings = settings,
    chord = numbers.chord,
    json = options.json,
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
  result, message, detail = kiku.reconstruct(drawing, job.settings)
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
  usage = "IN.dxf... [-o OUT] [OPTIONS]",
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
      help = "a Lua script that returns the options of kiku.reconstruct",
    },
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
    for i = 1, #inputs do
      status = math.max(status, run_input(job, i))
    end
    return status
  end,
}
