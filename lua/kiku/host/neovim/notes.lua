-- What one run has to say about the lines of a script: values and diagnostics.
local display = require("kiku.host.display")
local text = require("kiku.base.text")

---@class kiku.LineValues
---@field line integer
---@field names? string The variables that the line assigns.
---@field shown string[] Its first few values, each on one line.
---@field count integer How many values it gave.
---@field full string[] Those first few in full.

---@class kiku.Notes
---@field values kiku.LineValues[]
---@field diagnostics { line: integer, severity: "ERROR"|"WARN"|"HINT", message: string }[]
---@field private by_line table<integer, kiku.LineValues>
---@field private said table<string, true>
local Notes = {}
Notes.__index = Notes

local MOST_SHOWN, MOST_DIAGNOSTICS, MOST_BYTES, WIDTH = 3, 500, 20000, 120

---@return kiku.Notes
function Notes.new() return setmetatable({ values = {}, diagnostics = {}, by_line = {}, said = {} }, Notes) end

---@param value any
---@return string
local function in_full(value)
  local rows = display.rows(value)
  return display.text(value) .. (rows and "\n\n" .. display.columns(rows) or "")
end

---Counts a value of the line, and returns its record if there is room to show one more.
---@param line integer
---@return kiku.LineValues?
function Notes:count(line)
  local record = self.by_line[line]
  if not record then
    record = { line = line, shown = {}, full = {}, count = 0 }
    self.by_line[line], self.values[#self.values + 1] = record, record
  end
  record.count = record.count + 1
  return record.count <= MOST_SHOWN and record or nil
end

---@param line integer
---@param names? string
---@param ... any
function Notes:value(line, names, ...)
  local record = self:count(line)
  if not record then return end
  local short, long = {}, {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    short[i], long[i] = display.line(value, WIDTH), in_full(value)
  end
  local prefix = names and names ~= record.names and names .. " = " or ""
  record.names = names
  table.insert(record.shown, prefix .. table.concat(short, ", "))
  table.insert(record.full, table.concat(long, "\n"))
end

---What the script printed.
---@param line integer
---@param separator string
---@param ... any
function Notes:output(line, separator, ...)
  local record = self:count(line)
  if not record then return end
  local words = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    words[i] = type(value) == "string" and value:sub(1, MOST_BYTES) or display.text(value)
  end
  local printed = table.concat(words, separator)
  table.insert(record.shown, (printed:sub(1, 2 * WIDTH):gsub("%s+", " ")))
  table.insert(record.full, printed)
end

---@param line integer
---@param severity "ERROR"|"WARN"|"HINT"
---@param message string
function Notes:diagnose(line, severity, message)
  local key = text.label(line) .. " " .. message
  if self.said[key] or #self.diagnostics >= MOST_DIAGNOSTICS * (severity == "ERROR" and 2 or 1) then
    return
  end
  self.said[key] = true
  table.insert(self.diagnostics, { line = line, severity = severity, message = message:sub(1, MOST_BYTES) })
end

return Notes
