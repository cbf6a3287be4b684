-- kiku reconstruct
local Batch = require("kiku.export.batch")
local core = require("kiku.core").base
local exit = require("kiku.command.exit")
local file = require("kiku.base.file")
local formats = require("kiku.export.formats")
local json = require("kiku.base.json")
local report = require("kiku.export.report")
local summary = require("kiku.export.summary")
local text = require("kiku.base.text")
local with_progress = require("kiku.export.progress")

---@class kiku.ReconstructJob
---@field inputs string[]
---@field batch kiku.Batch
---@field destinations table[] Each with `option`, `path`, `folder`, `suffix` and `write`.
---@field settings table The options of kiku.reconstruct.
---@field chord? number
---@field json? true

-- Each writes one file, given the result, the path, and { chord, title }.
local OUTPUTS = {
  {
    option = "output",
    write = function(result, path, how) return result.solid:write(path, { chord = how.chord }) end,
  },
  {
    option = "report",
    suffix = ".html",
    write = function(result, path, how) return file.write(path, report(result, how.title)) end,
  },
  {
    option = "faults",
    suffix = ".faults.svg",
    write = function(result, path) return file.write(path, result:svg()) end,
  },
  {
    option = "repaired",
    suffix = ".repaired.dxf",
    write = function(result, path) return file.write(path, result.repaired:dxf()) end,
  },
}

---@param destination table
---@param format? string
---@return string? complaint
local function check_solid_destination(destination, format)
  local known = table.concat(formats.extensions, ", ")
  local _, extension = file.split(destination.path)
  if format and not formats.is_known(format) then return "--format must be one of " .. known end
  if destination.folder then return nil end
  if not formats.is_known(extension) then
    return ("%s must be a folder, or end in one of %s"):format(destination.path, known)
  end
  if format and format ~= extension then
    return ("--format %s contradicts %s"):format(format, destination.path)
  end
end

---@param options table<string, string|true>
---@param many boolean
---@return table[]? destinations
---@return string? complaint
local function read_destinations(options, many)
  local destinations = {}
  if options.format and not options.output then return nil, "--format needs --output" end
  for _, output in ipairs(OUTPUTS) do
    local path, suffix = options[output.option], output.suffix or "." .. (options.format or "stl")
    if path == "" then return nil, ("--%s needs a path"):format(output.option) end
    if path then
      local _, extension = file.split(path)
      local folder = Batch.names_folder(path)
      if many and not folder and extension then
        return nil,
          ("with several drawings, --%s needs a folder, such as %s/"):format(
            output.option,
            (file.split(path))
          )
      end
      local destination = {
        option = output.option,
        path = path,
        folder = many or folder,
        suffix = suffix,
        write = output.write,
      }
      local complaint = not output.suffix and check_solid_destination(destination, options.format)
      if complaint then return nil, complaint end
      destinations[#destinations + 1] = destination
    end
  end
  return destinations
end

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
---@param options table<string, string|true>
---@return kiku.ReconstructJob? job
---@return integer? status
---@return string? message
local function read_job(inputs, options)
  if #inputs == 0 then return nil, exit.usage, "reconstruct needs a drawing" end
  local numbers = {}
  for _, name in ipairs({ "chord", "time" }) do
    numbers[name] = options[name] and core.parse_number(options[name])
    if options[name] and (numbers[name] or 0) <= 0 then
      return nil, exit.usage, ("--%s must be a number above zero, not '%s'"):format(name, options[name])
    end
  end
  local destinations, complaint = read_destinations(options, #inputs > 1)
  if not destinations then return nil, exit.usage, complaint end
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
    destinations = destinations,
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

---@param job kiku.ReconstructJob
---@param i integer
---@param outcome kiku.Outcome
local function convert(job, i, outcome)
  local kiku = require("kiku")
  local drawing, message, detail = kiku.drawing.read(job.inputs[i])
  if not drawing then return fail(outcome, exit.io, message, detail) end
  local result
  result, message, detail = kiku.reconstruct(drawing, job.settings)
  if not result then return fail(outcome, exit.failed, message, detail) end
  outcome.record, outcome.lines = summary.data(result), describe(result)
  local how = { chord = job.chord, title = job.inputs[i]:match("[^/]*$") }
  for _, destination in ipairs(job.destinations) do
    local path = job.batch:path(destination, i)
    local written
    written, message, detail = job.batch:write(
      path,
      function() return destination.write(result, path, how) end
    )
    outcome.record[destination.option .. "_file"] = written and path
    if not written then fail(outcome, detail.code == "io" and exit.io or exit.failed, message, detail) end
  end
end

---@param job kiku.ReconstructJob
---@param input string
---@param outcome kiku.Outcome
local function print_outcome(job, input, outcome)
  local record = outcome.record
  if job.json then
    record.file, record.ok = input, outcome.status == exit.done
    io.stdout:write(json.encode(record), "\n")
  elseif outcome.lines then
    io.stdout:write(text.printable(input .. ": " .. table.concat(outcome.lines, "\n  ")), "\n")
  end
  io.stdout:flush()
  if record.error then
    local named = record.error:find(input, 1, true)
    io.stderr:write("kiku: ", text.printable((named and "" or input .. ": ") .. record.error), "\n")
  end
end

---@param job kiku.ReconstructJob
---@param i integer
---@return integer status
local function run_one(job, i)
  local input, outcome, start = job.inputs[i], { status = exit.done, record = {} }, core.clock()
  local label = ("[%d/%d] %s"):format(i, #job.inputs, input:match("[^/]*$"))
  local finished, problem = with_progress(label, function() return pcall(convert, job, i, outcome) end)
  if not finished then
    problem = tostring(problem):gsub("^[^:]*/kiku:%d+: ", "") -- a line of the launcher helps nobody
    -- This is how the Lua interpreter passes on Ctrl-C.
    if problem:find("interrupted!$") then error("interrupted", 0) end
    fail(outcome, exit.failed, problem, { code = "script" })
  end
  outcome.record.seconds = math.floor(1000 * (core.clock() - start) + 0.5) / 1000
  print_outcome(job, input, outcome)
  return outcome.status
end

---@type kiku.Command
return {
  summary = "turn DXF drawings into solids, and list their faults",
  usage = "IN.dxf... [-o OUT] [OPTIONS]",
  options = {
    {
      name = "output",
      short = "o",
      value = "OUT",
      help = "write the solid to this .stl, .obj, .step or .svg file, or into this folder",
    },
    {
      name = "format",
      value = "FORMAT",
      help = "of the solids in a folder: stl (the default), obj, step or svg",
    },
    {
      name = "thresholds",
      short = "t",
      value = "FILE",
      help = "a Lua script that returns the options of kiku.reconstruct",
    },
    { name = "json", help = "print one line of JSON for each drawing" },
    { name = "report", value = "OUT", help = "write an HTML report to this file or folder" },
    { name = "faults", value = "OUT", help = "write the drawing with its faults in colour, as SVG" },
    { name = "repaired", value = "OUT", help = "write the repaired drawing, as DXF" },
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
      status = math.max(status, run_one(job, i))
    end
    return status
  end,
}
