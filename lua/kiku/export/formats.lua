-- The kinds of file that a solid can be written as.
local check = require("kiku.base.check")
local core = require("kiku.core").export
local picture = require("kiku.export.picture")
local text = require("kiku.base.text")
local unit_code = require("kiku.core").drawing.unit_code

local formats = {}

formats.extensions = { "stl", "obj", "step", "stp", "svg" }

---@param solid kiku.Solid
---@param options kiku.WriteOptions
---@param stem string
---@return string?, string?, kiku.Detail?
local function step(solid, options, stem)
  return core.step(solid, text.printable(stem), unit_code(options.units or solid.units or "mm"))
end

local ENCODERS = {
  stl = function(solid, options) return core.stl(solid, options.chord or 0) end,
  obj = function(solid, options) return core.obj(solid, options.chord or 0) end,
  svg = function(solid, options) return picture.svg(solid, options.from) end,
  step = step,
  stp = step,
}

---@param extension? string
---@return boolean
function formats.is_known(extension) return ENCODERS[extension] ~= nil end

---The file's name without its folder and extension; and the extension, in small letters.
---@param path string
---@return string stem, string? extension
function formats.split(path)
  local name = path:match("[^/]*$")
  local stem, extension = name:match("^(.+)%.([^.]+)$")
  if not stem then return name end
  return stem, (extension:gsub("[A-Z]", function(letter) return string.char(letter:byte() + 32) end))
end

---The bytes of the file that `path` names.
---@param solid kiku.Solid
---@param path string
---@param options kiku.WriteOptions
---@return string? bytes
---@return string? message
---@return kiku.Detail? detail
function formats.encode(solid, path, options)
  local stem, extension = formats.split(path)
  if not formats.is_known(extension) then
    local known = table.concat(formats.extensions, ", .")
    check.misuse("the path must end in one of .%s, unlike %s", known, text.describe(path))
  end
  return ENCODERS[extension](solid, options, stem)
end

return formats
