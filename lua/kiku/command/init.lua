-- The `kiku` command. Each subcommand is a module of this folder that returns a kiku.Command.
local arguments = require("kiku.command.arguments")
local exit = require("kiku.command.exit")

---@class kiku.Command
---@field summary string One line.
---@field usage string What follows the subcommand's name.
---@field options? kiku.Option[]
---@field verbatim? boolean Options end at the first operand.
---@field run fun(operands: string[], options: kiku.Options): integer, string?

local NAMES = { "run", "reconstruct", "rigidity", "condition", "prompt", "kernel" }

---@return string
local function overview()
  local lines = { "usage: kiku [COMMAND [ARGUMENTS]]", "" }
  for _, name in ipairs(NAMES) do
    lines[#lines + 1] = ("  %-12s %s"):format(name, require("kiku.command." .. name).summary)
  end
  return table.concat(lines, "\n")
    .. [[


kiku COMMAND --help describes a command; kiku --version prints the version.
Exit codes: 0 done, 1 failed, 2 wrong usage, 3 unreadable input or unwritable output.
]]
end

---@param name string
---@param words string[]
---@return integer status, string? message
local function run_subcommand(name, words)
  local command = require("kiku.command." .. name)
  local operands, options = arguments.parse(command, words)
  if not operands then return exit.usage, options end
  if options.help then
    io.stdout:write(arguments.help(name, command))
    return exit.done
  end
  return command.run(operands, options)
end

---@param words string[]
---@return integer status, string? message
local function dispatch(words)
  require("kiku.base.native")
  local first = words[1] or "prompt"
  if (first == "--help" or first == "-h") and (words[2] or ""):find("^%l") then
    return dispatch({ words[2], first })
  end
  if first == "--help" or first == "-h" then
    io.stdout:write(overview())
    return exit.done
  elseif first == "--version" then
    if words[2] then io.stderr:write("kiku: warning: the words after --version are ignored\n") end
    io.stdout:write("kiku ", require("kiku").version, "\n")
    return exit.done
  end
  for _, name in ipairs(NAMES) do
    if name == first then return run_subcommand(name, { (table.unpack or unpack)(words, 2) }) end
  end
  return exit.usage, ("unknown command '%s'"):format(first)
end

---@param words string[] The command line.
---@return integer status
return function(words)
  local finished, status, message = pcall(dispatch, words)
  if not finished then
    status, message = exit.failed, tostring(status)
  end
  if not io.stdout:flush() and status == exit.done then
    status, message = exit.io, "cannot write to standard output"
  end
  if message then io.stderr:write("kiku: ", message, status == exit.usage and " (see --help)\n" or "\n") end
  return status
end
