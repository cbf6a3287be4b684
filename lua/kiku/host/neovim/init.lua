-- Runs a script for the Neovim plugin, in a process of its own, and writes a report in JSON.
local kiku = require("kiku")

local Follower = require("kiku.host.neovim.sketches")
local Notes = require("kiku.host.neovim.notes")
local clock = require("kiku.core").base.clock
local display = require("kiku.host.display")
local instrument = require("kiku.host.neovim.instrument")
local json = require("kiku.base.json")
local text = require("kiku.base.text")

local CHUNK, POSITION = "=script", "^script:(%d+): (.*)$"
local HOOK_INSTRUCTIONS = 10000

---@return integer line The innermost line of the script that is running.
local function here()
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    if not frame then break end
    if frame.source == CHUNK and frame.currentline > 0 then return frame.currentline end
  end
  return 1
end

---Runs the job, and notes any error that it raises.
---@param notes kiku.Notes
---@param job function
local function protected(notes, job)
  local raised_at = 1 -- The handler is not called when stack or memory has run out.
  local finished, problem = xpcall(job, function(problem)
    raised_at = here()
    return problem
  end)
  if finished then return end
  local message = type(problem) == "string" and problem or display.text(problem)
  local line, rest = message:match(POSITION)
  notes:diagnose(line and tonumber(line) or raised_at, "ERROR", rest or message)
end

---What the rewritten script calls.
---@param notes kiku.Notes
---@param follower kiku.SketchFollower
---@return { show: function, made: function }
local function observer(notes, follower)
  local function show(line, names, ...)
    local first, message, detail = ...
    if not names and first == nil and type(message) == "string" and type(detail) == "table" then
      return notes:diagnose(line, "WARN", "this call failed: " .. message)
    end
    local is_plumbing = type(first) == "function" or rawequal(first, kiku) or io.type(first)
    if select("#", ...) > 0 and not is_plumbing then notes:value(line, names, ...) end
  end
  local function made(line, constructed)
    if type(constructed[1]) == "string" then follower.written[constructed] = line end
    return constructed
  end
  return { show = show, made = made }
end

---@param source string
---@return function? chunk, string? message
local function compile(source)
  return load(function()
    local piece = source
    source = nil
    return piece
  end, CHUNK)
end

---The script with its observer; or without, if the rewritten one passes a limit of the compiler.
---@param source string
---@param notes kiku.Notes
---@param follower kiku.SketchFollower
---@return function
local function prepare(source, notes, follower)
  source = source:gsub("^\239\187\191", ""):gsub("^#[^\n]*", "")
  local plain, message = compile(source)
  if not plain then error(message, 0) end
  local rewritten = compile(instrument(source))
  return rewritten and rewritten(observer(notes, follower)) or plain
end

---Points the script's printing at the notes, and its exit at `finish`.
---@param notes kiku.Notes
---@param finish function
local function redirect(notes, finish)
  rawset(_G, "print", function(...) notes:output(here(), "\t", ...) end)
  local write = io.write
  rawset(io, "write", function(...)
    if io.output() == io.stdout then notes:output(here(), "", ...) end
    assert(write(...))
    return io.output()
  end)
  rawset(os, "exit", function(status)
    if status == false or type(status) == "number" and status ~= 0 then
      notes:diagnose(here(), "ERROR", "the script ended with the status " .. display.line(status))
    end
    finish()
  end)
end

---Runs the job, and calls `stop` once its time is up, whether it is then in Lua or in an engine.
---@param seconds number
---@param stop function
---@param job function
local function with_deadline(seconds, stop, job)
  local deadline, jit = clock() + seconds, rawget(_G, "jit")
  local function look()
    if clock() > deadline then stop() end
  end
  if jit then jit.off() end -- compiled code calls no hooks
  debug.sethook(look, "", HOOK_INSTRUCTIONS)
  kiku.watch(look, job)
end

---Runs a script, writes its report, and ends the process.
---@param job { source: string, name: string, seconds: number, report: string }
return function(job)
  local notes, exit = Notes.new(), os.exit
  local follower = Follower.start(notes, here)
  local function finish()
    debug.sethook()
    exit(
      kiku.write(job.report, json.encode({ values = notes.values, diagnostics = notes.diagnostics })) and 0
        or 1
    )
  end
  local function stop()
    debug.sethook()
    notes:diagnose(
      here(),
      "ERROR",
      ("stopped here after %s s (g:kiku_seconds)"):format(text.number(job.seconds))
    )
    finish()
  end
  local function conclude()
    follower:check_all()
    finish()
  end
  redirect(notes, conclude)
  rawset(_G, "arg", { [0] = job.name })
  with_deadline(job.seconds, stop, function()
    protected(notes, function() prepare(job.source, notes, follower)() end)
    conclude()
  end)
end
