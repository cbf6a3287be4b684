-- The kinds of file that a solid can be written as.
local core = require("kiku.core").export
local file = require("kiku.base.file")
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

---The bytes of the file that `path` names.
---@param solid kiku.Solid
---@param path string
---@param options kiku.WriteOptions
---@return string? bytes
---@return string? message
---@return kiku.Detail? detail
function formats.encode(solid, path, options)
  return ENCODERS[file.format(path, formats.extensions)](solid, options, (file.split(path)))
end

return formats
