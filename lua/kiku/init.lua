-- kiku: geometry engines in C behind one Lua module.
local core = require("kiku.base.native")

-- Errors point at the first line outside this folder.
local home = debug and debug.getinfo(1, "S").source:match("^(.*)init%.lua$")
if home then core.base.set_home(home) end

---@class kiku
local kiku = { version = "0.1.0" }

for _, part in ipairs({
  "kiku.base.control",
  "kiku.drawing",
  "kiku.recognition",
  "kiku.solid",
  "kiku.reconstruction",
  "kiku.rigidity",
  "kiku.bracket",
  "kiku.sketch",
  "kiku.linkage",
  "kiku.scene",
  "kiku.assembly",
}) do
  for name, value in pairs(require(part)) do
    kiku[name] = value
  end
end

return kiku
