-- The drawings in a folder, told by their extensions.
local core = require("kiku.core").export
local file = require("kiku.base.file")
local text = require("kiku.base.text")

local EXTENSIONS = text.word_set("dxf pdf svg")

---Lists them in the order of their names. Hidden files and subfolders are left out, and so are the
---pictures of faults and the repaired drawings that an earlier run wrote there.
---@param folder string
---@return string[]? paths
---@return string? message
---@return kiku.Detail? detail
return function(folder)
  local names, message, detail = core.list_folder(folder)
  if not names then return nil, message, detail end
  local paths = {}
  for _, name in ipairs(text.sorted_keys(names)) do
    local path, _, extension = folder:gsub("/*$", "/", 1) .. name, file.split(name)
    local is_skipped = name:find("^%.") or name:find("%.faults%.svg$") or name:find("%.repaired%.dxf$")
    if EXTENSIONS[extension] and not is_skipped and core.inspect(path) ~= "folder" then
      paths[#paths + 1] = path
    end
  end
  if paths[1] then return paths end
  return nil, ("%s holds no DXF, PDF or SVG file"):format(folder), { code = "io" }
end
