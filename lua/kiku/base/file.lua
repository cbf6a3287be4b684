-- For the methods that write a file, in the format that its name asks for.
local check = require("kiku.base.check")
local core = require("kiku.core").base
local text = require("kiku.base.text")

local file = {}

---The file's name without its folder and extension; and the extension, in small letters.
---@param path string
---@return string stem, string? extension
function file.split(path)
  local name = path:sub(path:match("^.*/()") or 1)
  local stem, extension = name:match("^(.+)%.([^.]+)$")
  if not stem then return name end
  return stem, (extension:gsub("[A-Z]", function(letter) return string.char(letter:byte() + 32) end))
end

---The path's extension, which must be one of those listed.
---@param path any
---@param extensions string[]
---@return string
function file.format(path, extensions)
  local _, extension = file.split(check.type(path, "string", "the path"))
  for _, known in ipairs(extensions) do
    if extension == known then return known end
  end
  local known = table.concat(extensions, ", .")
  return check.misuse("the path must end in one of .%s, unlike %s", known, text.describe(path))
end

---Writes the content, or passes on the failure to make it.
---@param path string
---@param content? string
---@param ... any Why there is no content.
---@return true?, string?, kiku.Detail?
function file.write(path, content, ...)
  if not content then return nil, ... end
  return core.write_file(path, content)
end

return file
