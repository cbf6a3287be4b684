-- Prints the C that defines kkl_parts from the given files under lua/.
local entries = {}

print('#include "lua/static/parts.h"')
for i, path in ipairs(arg) do
  local file = assert(io.open(path, "rb"))
  local source = file:read("*a")
  file:close()
  local bytes = source:gsub(".", function(byte) return byte:byte() .. (byte == "\n" and ",\n" or ",") end)
  print(("static const unsigned char part%d[] = {\n%s};"):format(i, bytes))

  local name = path:gsub("^lua/", "")
  local module = name:gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")
  entries[i] = ('    {"%s", "@%s", part%d, %d},\n'):format(module, name, i, #source)
end
print("const kkl_part kkl_parts[] = {\n" .. table.concat(entries) .. "    {0},\n};")
