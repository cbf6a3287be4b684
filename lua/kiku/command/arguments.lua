-- Command-line options, and the help text made from their declarations.
local arguments = {}

---@class kiku.Option
---@field name string Given as --name.
---@field short? string Given as -s.
---@field value? string The name of its value; a flag has none.
---@field help string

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

---@param command kiku.Command
---@param words string[]
---@return string[]? operands
---@return table<string, string|true>|string options Or a message.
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
      options[option.name] = value or true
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
