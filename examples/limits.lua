-- Prints the limits in force: kiku run examples/limits.lua
local kiku = require("kiku")

local limits, names = kiku.limits(), {}
for name in pairs(limits) do
  names[#names + 1] = name
end
table.sort(names)
for _, name in ipairs(names) do
  print(("%-16s %d"):format(name, limits[name]))
end
