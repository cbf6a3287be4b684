-- kiku run
local exit = require("kiku.command.exit")

---@type kiku.Command
return {
  summary = "run a Lua script with kiku on its path",
  usage = "FILE.lua [ARGUMENTS]",
  verbatim = true,
  run = function(operands)
    local path = table.remove(operands, 1)
    if not path then return exit.usage, "run needs a script" end
    local script, message = loadfile(path ~= "-" and path or nil)
    if not script then return message:find("^cannot ") and exit.io or exit.failed, message end
    operands[0] = path
    _G.arg = operands
    local finished, trace = xpcall(function() script((table.unpack or unpack)(operands)) end, debug.traceback)
    if finished then return exit.done end
    return exit.failed, (tostring(trace):gsub("\n[^\n]*\n[^\n]*in function 'xpcall'.*", ""))
  end,
}
