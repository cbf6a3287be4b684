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
    local finished, trace = xpcall(script, debug.traceback, (table.unpack or unpack)(operands))
    if finished then return exit.done end
    if type(trace) ~= "string" then return exit.failed, require("kiku.host.display").text(trace) end
    return exit.failed, (trace:gsub("\n[^\n]*in function 'xpcall'.*", ""))
  end,
}
