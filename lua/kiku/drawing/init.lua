-- The names that this engine adds to the module.
local Drawing = require("kiku.drawing.drawing")
local check = require("kiku.base.check")
local core = require("kiku.core").drawing
local remarks = require("kiku.drawing.remarks")

local drawing = {}

---@class kiku.ReadOptions
---@field units? string Converts to these units, or names them where the file does not.
---@field drawn_in? string The unit of a DXF file's numbers, whatever the file says.
---@field code_page? integer Such as 932, where the file's own is absent or wrong.
---@field paper_space? boolean Reads paper space instead of model space.
---@field page? integer Of a PDF; the first by default.
---@field ocr? boolean False leaves unread the text that a PDF or an SVG draws as outlines.

local READ_OPTIONS = {
  units = "string",
  drawn_in = "string",
  code_page = "number",
  paper_space = "boolean",
  page = "number",
  ocr = "boolean",
}

---@param handle? userdata
---@param facts table|string What the reader learnt, or why it failed.
---@param detail? kiku.Detail
---@return kiku.Drawing?, string?, kiku.Detail?
local function from_file(handle, facts, detail)
  if not handle then return nil, facts, detail end
  local warnings = facts.remarks and remarks(facts.remarks, facts.units) or {}
  if facts.unread_lettering then
    warnings[#warnings + 1] =
      "its text is drawn as outlines and was not read; that needs the package tesseract-ocr"
  end
  return setmetatable({
    _handle = handle,
    units = facts.units,
    units_guessed = facts.units_guessed or nil,
    warnings = warnings,
    on_paper = facts.on_paper,
    _guessed_numbers = facts.guessed_numbers or nil,
    pages = facts.pages or 1,
  }, Drawing)
end

---Reads a DXF, PDF or SVG file, told apart by content.
---@param path string
---@param options? kiku.ReadOptions
---@return kiku.Drawing? drawing
---@return string? message
---@return kiku.Detail? detail
function drawing.read(path, options)
  local result, message, detail = from_file(core.read(path, check.options(options, READ_OPTIONS)))
  if result then return result end
  return nil, message:find(path, 1, true) and message or path .. ": " .. message, detail
end

---Reads the content of such a file from a string.
---@param content string
---@param options? kiku.ReadOptions
---@return kiku.Drawing? drawing
---@return string? message
---@return kiku.Detail? detail
function drawing.parse(content, options)
  return from_file(core.parse(content, check.options(options, READ_OPTIONS)))
end

---Makes a drawing from a stroke or a list of them.
---@param strokes? kiku.Stroke|kiku.Stroke[]
---@param options? { units?: string }
---@return kiku.Drawing? drawing
---@return string? message
---@return kiku.Detail? detail
function drawing.new(strokes, options)
  local units = check.options(options, { units = "string" }).units
  if units then core.unit_code(units) end
  local handle, message, detail = core.new(strokes == nil and {} or Drawing._list(strokes))
  if not handle then return nil, message, detail end
  return setmetatable({ _handle = handle, units = units, warnings = {} }, Drawing)
end

return { drawing = drawing }
