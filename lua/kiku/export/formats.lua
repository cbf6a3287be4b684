-- The kinds of file that a solid can be written as.
local check = require("kiku.base.check")
local core = require("kiku.core").export
local picture = require("kiku.export.picture")
local text = require("kiku.base.text")

local formats = {}

formats.extensions = { "stl", "obj", "step", "stp", "svg" }

-- Each unit's name in STEP, and its length in millimetres.
local UNITS = {
  um = { "MICROMETRE", 1e-3 },
  mm = { "MILLIMETRE", 1 },
  cm = { "CENTIMETRE", 10 },
  m = { "METRE", 1000 },
  ["in"] = { "INCH", 25.4 },
  ft = { "FOOT", 304.8 },
}

---@param solid kiku.Solid
---@param options kiku.WriteOptions
---@param stem string
---@return string?, string?, kiku.Detail?
local function step(solid, options, stem)
  local unit = UNITS[options.units or solid.units] or UNITS.mm
  return core.step(solid, text.printable(stem), unit[1], unit[2])
end

local ENCODERS = {
  stl = function(solid, options) return core.stl(solid, options.chord or 0) end,
  obj = function(solid, options) return core.obj(solid, options.chord or 0) end,
  svg = function(solid, options) return picture.svg(solid, options.from) end,
  step = step,
  stp = step,
}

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
  if not ENCODERS[extension] then
    local known = table.concat(formats.extensions, ", .")
    check.misuse("the path must end in one of .%s, unlike %s", known, text.describe(path))
  end
  if options.units then check.word(options.units, text.sorted_keys(UNITS), "the option 'units'") end
  return ENCODERS[extension](solid, options, stem)
end

return formats
