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
local DRAWINGS = { dxf = true, pdf = true, svg = true } -- named even if absent, for a clear message

---@return string
local function overview()
  local lines = {
    "usage: kiku [COMMAND [ARGUMENTS]]",
    "       kiku SCRIPT.lua [ARGUMENTS]",
    "       kiku DRAWING|FOLDER... [OPTIONS]",
    "",
  }
  for _, name in ipairs(NAMES) do
    lines[#lines + 1] = ("  %-12s %s"):format(name, require("kiku.command." .. name).summary)
  end
  return table.concat(lines, "\n")
    .. [[


kiku help COMMAND describes a command, and kiku help kiku.NAME a function.
kiku --version prints the version.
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

---@param word string
---@return boolean
local function is_command(word)
  for _, name in ipairs(NAMES) do
    if name == word then return true end
  end
  return false
end

---@param subject? string A command, or a name of the module.
---@return integer status, string? message
local function help(subject)
  if not subject or subject:find("^%-") or subject == "help" then
    io.stdout:write(overview())
    return exit.done
  end
  if is_command(subject) then return run_subcommand(subject, { "--help" }) end
  local kiku, names = require("kiku"), require("kiku.host.names")
  local value = names.find(subject, { kiku = kiku }) or names.find(subject, kiku)
  if not value then
    return exit.usage, ("'%s' is neither a command nor a name in the module"):format(subject)
  end
  io.stdout:write(require("kiku.host.help")(value), "\n")
  return exit.done
end

---The command that a file or a folder implies, if it stands first.
---@param path string
---@return string?
local function command_for(path)
  local _, extension = require("kiku.base.file").split(path)
  local kind = require("kiku.core").export.inspect(path)
  if kind ~= "folder" and (extension == "lua" or kind and not extension) then return "run" end
  return (kind or DRAWINGS[extension]) and "reconstruct" or nil
end

---@param words string[]
---@return integer status, string? message
local function dispatch(words)
  require("kiku.base.native")
  local first = words[1] or "prompt"
  if first == "help" or first == "--help" or first == "-h" then return help(words[2]) end
  if first == "--version" then
    if words[2] then io.stderr:write("kiku: warning: the words after --version are ignored\n") end
    io.stdout:write("kiku ", require("kiku").version, "\n")
    return exit.done
  end
  if is_command(first) then return run_subcommand(first, { (table.unpack or unpack)(words, 2) }) end
  local implied = command_for(first)
  if implied then return run_subcommand(implied, { (table.unpack or unpack)(words) }) end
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
