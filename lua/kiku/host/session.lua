-- What the prompt and the notebook kernel share: globals that last, and evaluation that Ctrl-C can
-- stop.
local cell = require("kiku.host.cell")
local check = require("kiku.base.check")
local console = require("kiku.core").console
local display = require("kiku.host.display")
local help = require("kiku.host.help")
local kiku = require("kiku")
local names = require("kiku.host.names")
local options = require("kiku.host.options")

---@class kiku.Session
---@field globals table
---@field private interrupt userdata The interpreter's own answer to Ctrl-C, which works only once.
local Session = {}
Session.__index = Session

---@alias kiku.Form "svg"|"latex"|"rows"|"text"

---@class kiku.SessionError
---@field message string
---@field trace string[] The user's lines that were running, innermost first.

local FORMS = { "svg", "latex", "rows", "text" }
local MOST_FRAMES = 12
local HOME = debug.getinfo(1, "S").source:match("^(.*)host.session%.lua$")

---From now on Ctrl-C is ignored, except while `run` runs.
---@param show fun(value: any, form?: kiku.Form) How the host shows a value.
---@return kiku.Session
function Session.new(show)
  -- Apart from the true globals, so that a variable named `table` or `type` cannot break kiku.
  local globals = setmetatable({ kiku = kiku }, { __index = _G })
  globals._G = globals

  ---Prints what a function, an object or a part of kiku is for.
  ---@param subject? any Or its name.
  function globals.help(subject)
    if type(subject) == "string" then
      subject = names.find(subject, globals) or names.find(subject, kiku) or subject
    end
    io.stdout:write(help(subject), "\n")
  end

  ---Shows a value now, in its richest form or in the given one.
  ---@param value any
  ---@param form? "svg"|"latex"|"rows"|"text"
  function globals.show(value, form) show(value, form ~= nil and check.word(form, FORMS, "the form") or nil) end

  return setmetatable({ globals = globals, interrupt = console.swap_interrupt() }, Session)
end

---@param problem any
---@return kiku.SessionError
local function explain(problem)
  local message, trace = type(problem) == "string" and problem or display.text(problem), {}
  if message:find("interrupted!$") then message = "interrupted" end
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Slnf")
    if not frame or frame.func == Session.run or #trace == MOST_FRAMES then break end
    if frame.currentline > 0 and not (HOME and frame.source:sub(1, #HOME) == HOME) then
      local inside = frame.what ~= "main" and frame.name and (", in %s"):format(frame.name) or ""
      trace[#trace + 1] = ("at %s:%d%s"):format(frame.short_src, frame.currentline, inside)
    end
  end
  return { message = message, trace = trace }
end

---Runs the code and hands its values, if it has any, to `present`.
---@param code string
---@param name string What error messages call it.
---@param present fun(...: any)
---@return kiku.SessionError?
function Session:run(code, name, present)
  local chunk, message = cell.compile(code, name, self.globals)
  if not chunk then return { message = message, trace = {} } end
  local function finish(...)
    if select("#", ...) > 0 then present(...) end
  end
  local problem
  -- The outer call catches an interrupt that comes just as the inner one ends.
  pcall(function()
    console.swap_interrupt(self.interrupt)
    problem = select(2, xpcall(function() finish(chunk()) end, explain))
    console.swap_interrupt()
  end)
  console.swap_interrupt()
  if problem == nil or type(problem) == "table" then return problem end
  return { message = tostring(problem), trace = {} } -- Lua calls no handler when memory runs out
end

---@param code string
---@return "complete"|"incomplete"|"invalid"
function Session:status(code)
  local chunk, _, unfinished = cell.compile(code, "input", self.globals)
  return chunk and "complete" or unfinished and "incomplete" or "invalid"
end

---The names or option keys that could finish the code's last word, and the start that they replace.
---@param code string
---@return string[] words, string start
function Session:complete(code) return options.complete(code, self.globals) end

---Values on one line, or a text of many lines as it is.
---@param ... any
---@return string
function Session.text(...)
  local words = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    words[i] = type(value) == "string" and value:find("\n") and value:gsub("\n$", "") or display.text(value)
  end
  return table.concat(words, "\t")
end

return Session
