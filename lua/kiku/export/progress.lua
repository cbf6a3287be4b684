-- A line of progress on standard error, for a terminal only.
local core = require("kiku.core")
local control = require("kiku.base.control")
local text = require("kiku.base.text")

local CLEAR = "\r\27[K"
local PAUSE = 0.1 -- seconds between updates
local WIDTH = 78 -- a line that wraps cannot be cleared

---@param line string
local function show(line) io.stderr:write(CLEAR, (text.printable(line:sub(1, WIDTH)):gsub("%s", " "))) end

local function clear(...)
  show("")
  return ...
end

---Runs the job, which must not raise, and shows the label and the stage meanwhile.
---@param label string
---@param job function
---@return any ... what the job returns
return function(label, job)
  if not core.export.on_terminal() then return job() end
  local shown = core.base.clock()
  show(label)
  return clear(control.watch(function(stage, fraction)
    if core.base.clock() < shown + PAUSE then return end
    shown = core.base.clock()
    local share = fraction and (" %d%%"):format(math.floor(100 * fraction)) or ""
    show(("%s: %s%s"):format(label, stage or "working", share))
  end, job))
end
