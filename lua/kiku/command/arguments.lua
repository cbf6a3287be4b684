-- Command-line options, and the help text made from their declarations.
local arguments = {}

---@class kiku.Option
---@field name string Given as --name.
---@field short? string Given as -s.
---@field value? string The name of its value; a flag has none.
---@field many? boolean It may be given again, and its value is then a list of all.
---@field help string

---@alias kiku.Options table<string, string|true|string[]>

local HELP = { name = "help", short = "h", help = "print this text" }

---@param command kiku.Command
---@param flag string
---@return kiku.Option?
local function find_option(command, flag)
  if flag == "--help" or flag == "-h" then return HELP end
  for _, option in ipairs(command.options or {}) do
    if flag == "--" .. option.name or option.short and flag == "-" .. option.short then return option end
  end
end

---@param options table
---@param option kiku.Option
---@param value string|true
---@return string? complaint
local function keep(options, option, value)
  local earlier = options[option.name]
  if option.many then
    options[option.name] = earlier or {}
    table.insert(options[option.name], value)
  elseif earlier and earlier ~= value then
    return ("--%s is given twice, as '%s' and '%s'"):format(option.name, earlier, value)
  else
    options[option.name] = value
  end
end

---For an option that does no harm, but changes nothing in this run.
---@param name string
---@param reason string
function arguments.idle(name, reason)
  io.stderr:write(("kiku: warning: --%s has no effect %s\n"):format(name, reason))
end

---Writes a whole file, or standard output for the path "-".
---@param path string
---@param content string
---@return true?, string?, kiku.Detail?
function arguments.write(path, content)
  if path ~= "-" then return require("kiku").write(path, content) end
  if io.stdout:write(content) and io.stdout:flush() then return true end
  return nil, "cannot write to standard output", { code = "io" }
end

---@param command kiku.Command
---@param words string[]
---@return string[]? operands
---@return kiku.Options|string options Or a message.
function arguments.parse(command, words)
  local operands, options, i, ended = {}, {}, 1, false
  while words[i] do
    local word = words[i]
    if ended or not word:find("^%-.") then
      operands[#operands + 1] = word
      ended = ended or command.verbatim or false
    elseif word == "--" then
      ended = true
    else
      local flag, value = word:match("^(%-%-[^=]+)=(.*)$")
      local option = find_option(command, flag or word)
      if not option then return nil, ("unknown option '%s'"):format(flag or word) end
      if value and not option.value then return nil, flag .. " takes no value" end
      if option.value and not value then
        i, value = i + 1, words[i + 1]
        if not value then return nil, ("%s needs a value, %s"):format(word, option.value) end
      end
      local complaint = keep(options, option, value or true)
      if complaint then return nil, complaint end
    end
    i = i + 1
  end
  return operands, options
end

---@param name string
---@param command kiku.Command
---@return string
function arguments.help(name, command)
  local lines = { ("usage: kiku %s %s"):format(name, command.usage), command.summary, "" }
  for _, option in ipairs(command.options or {}) do
    local flags = (option.short and "-" .. option.short .. ", " or "    ") .. "--" .. option.name
    lines[#lines + 1] = ("  %-26s %s"):format(flags .. " " .. (option.value or ""), option.help)
  end
  return table.concat(lines, "\n") .. "\n"
end

return arguments
