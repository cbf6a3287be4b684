-- A part that has one view and a note of its thickness.
local measures = require("kiku.habits.measures")

local plate = {}

local NUMBER = "(%d*%.?%d+)"
local NOTES = {
  "%f[%w]T%s*=%s*" .. NUMBER,
  NUMBER .. '%s*[MIN"]*%.?%s*THK',
  NUMBER .. '%s*[MIN"]*%.?%s*THICK',
  "THK%.?[%s:=]*" .. NUMBER,
  "THICKNESS[%s:=]*" .. NUMBER,
  "DICKE[%s:=]*" .. NUMBER,
  "PAISSEUR[%s:=]*" .. NUMBER,
  "厚[度さみ]*[%s:=T]*" .. NUMBER,
  NUMBER .. "%s*MM[%u%s]*SHEET",
  NUMBER .. "%s*MM[%u%s]*PLATE",
  "SHEET[%s,:]*" .. NUMBER .. "%s*MM",
  "PLATE[%s,:]*" .. NUMBER .. "%s*MM",
  "%f[%w]T" .. NUMBER .. "%s*$",
}

---@param sheet kiku.Sheet
---@return kiku.SheetReading?
function plate.read(sheet)
  if not sheet.is_single then return nil end
  for _, pattern in ipairs(NOTES) do
    for _, note in ipairs(sheet.notes) do
      local words = measures.plain(note.text)
      -- "T6" is also a temper of aluminium, as in 6061-T6.
      local first, last, digits = words:gsub("%-T%d+", ""):find(pattern)
      local thickness = measures.number(digits)
      if thickness and thickness > 0 then
        local in_millimetres = words:sub(first, last + 3):find("MM")
        return { depth = thickness * (in_millimetres and sheet.millimetre or sheet.printed_unit) }
      end
    end
  end
end

---@param advice kiku.Advice
function plate.advise(advice)
  if advice.views.depth_by ~= advice.habit then return end
  local size = advice.views.size
  for _, y in ipairs({ 0, size[2] }) do
    advice:offer({
      shape = "plane",
      origin = { 0, y, 0 },
      normal = { 0, 1, 0 },
      low = { 0, y, 0 },
      high = { size[1], y, size[3] },
    })
  end
end

return plate
