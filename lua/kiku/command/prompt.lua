-- kiku prompt, which is also kiku with no arguments
local console = require("kiku.core").console
local display = require("kiku.host.display")
local exit = require("kiku.command.exit")

---@param value any
---@param form? kiku.Form
local function show(value, form)
  local rows = (form or "rows") == "rows" and display.rows(value)
  local source = (form == "svg" or form == "latex") and display[form](value)
  io.stdout:write(rows and display.columns(rows) or source or display.text(value), "\n")
end

---The file that keeps the lines typed, if there is to be one.
---@return string?
local function history_path()
  local path, home = os.getenv("KIKU_HISTORY"), os.getenv("HOME")
  if path then return path ~= "" and path or nil end
  return home and home .. "/.kiku_history"
end

---@param session kiku.Session
---@param prompt string
---@return string?
local function read_line(session, prompt)
  io.stdout:flush()
  if not console.is_interactive() then return io.stdin:read() end
  local words
  local function complete(code, number)
    words = number == 1 and session:complete(code) or words
    return words[number]
  end
  local line = console.edit_line(prompt, complete, history_path())
  if line == false then
    io.stdout:write(prompt)
    io.stdout:flush()
    line = io.stdin:read()
  end
  if not line then io.stdout:write("\n") end
  return line
end

---Reads lines until they make a whole, or the input ends.
---@param session kiku.Session
---@return string?
local function read_input(session)
  local code = read_line(session, "kiku> ")
  while code and session:status(code) == "incomplete" do
    local line = read_line(session, "  ... ")
    if not line then break end
    code = code .. "\n" .. line
  end
  return code
end

---@param problem kiku.SessionError
local function report(problem)
  io.stdout:flush()
  local trace = #problem.trace > 1 and "\n  " .. table.concat(problem.trace, "\n  ") or ""
  io.stderr:write(problem.message, trace, "\n")
end

---@type kiku.Command
return {
  summary = "type Lua with kiku loaded (the default command)",
  usage = "",
  run = function(operands)
    if operands[1] then return exit.usage, "prompt takes no arguments" end
    local Session = require("kiku.host.session")
    local session = Session.new(show)
    local function present(...) io.stdout:write(Session.text(...), "\n") end
    if console.is_interactive() then
      if history_path() then console.load_history(history_path()) end
      io.stdout:write(
        ("kiku %s on %s. Tab completes; type help() for help, Ctrl-D to leave.\n"):format(
          require("kiku").version,
          _VERSION
        )
      )
    end
    for code in read_input, session do
      local problem = session:run(code, "input", present)
      if problem then report(problem) end
    end
    return exit.done
  end,
}
