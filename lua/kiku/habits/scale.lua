-- Three ways to learn a sheet's scale. A scale is drawn length over true length: 0.5 for 1:2.
local measures = require("kiku.habits.measures")

local scale = {}

local INCH = 25.4
local STANDARD = { 1 } -- ISO 5455, and the other ratios that programs offer; the commoner first
for _, factor in ipairs({ 2, 5, 10, 4, 20, 3, 2.5, 1.5, 8, 50, 100, 6, 12, 16, 25, 40, 200, 500, 1000 }) do
  table.insert(STANDARD, 1 / factor)
  table.insert(STANDARD, factor)
end
local CLOSELY = 0.003
local MOST_TRIED = 24 -- of the dimensions, as the source of an odd scale
local PAPER = { 279.4, 297, 420, 431.8, 558.8, 594, 841, 863.6, 1117.6, 1189 } -- long sides, in millimetres

---The dimensions that can tell a scale: plain lengths that cross no break.
---@param sheet kiku.Sheet
---@return { measure: kiku.Measure, drawn: number }[]
local function witnesses_of(sheet)
  local list = {}
  for _, dimension in ipairs(sheet.dimensions) do
    local measure, drawn = measures.of(dimension.text), measures.drawn(dimension)
    local is_plain = measure and measure.sign ~= "M" and dimension.kind ~= "angular" and not dimension.broken
    if is_plain and measure.value > 0 and drawn > sheet.grain then
      list[#list + 1] = { measure = measure, drawn = drawn }
    end
  end
  table.sort(list, function(a, b) return a.drawn > b.drawn end)
  return list
end

---How many of them agree, if the sheet draws one printed unit so long. A near miss counts less.
---@return number
local function support(witnesses, unit_drawn, grain)
  local sum = 0
  for _, it in ipairs(witnesses) do
    local length = it.drawn / unit_drawn
    if math.abs(length - it.measure.value) <= grain / unit_drawn + 0.5001 * it.measure.step then
      sum = sum + 1 - 0.1 * math.abs(length / it.measure.value - 1)
    elseif measures.agrees(it.measure, length, grain / unit_drawn) then
      sum = sum + 0.5
    end
  end
  return sum
end

---How many fit that length of one printed unit closely; a short one would fit any ratio near its own.
---@return integer
local function close_fits(witnesses, unit_drawn, grain)
  local count = 0
  for _, it in ipairs(witnesses) do
    local slack = CLOSELY + grain / it.drawn
    if math.abs(it.drawn / unit_drawn / it.measure.value - 1) < slack then count = count + 1 end
  end
  return count
end

---Paper that was fitted to another size has an odd scale, which tells nothing of the unit. The likelier is
---the one that leaves the scale nearer to what the title block says, or to full size.
---@param sheet kiku.Sheet
---@param unit_drawn number
---@param other_unit number
---@return number
local function unit_on_paper(sheet, unit_drawn, other_unit)
  local stated = (scale.by_title(sheet) or { scale = 1 }).scale
  local function misfit(unit) return math.abs(math.log(unit_drawn / unit / stated)) end
  return sheet.on_paper and misfit(other_unit) < misfit(sheet.printed_unit) and other_unit
    or sheet.printed_unit
end

---Scale by the vote of the dimensions. An odd ratio needs two of them, since one may be wrong; on paper
---one is still the best guess.
---@param sheet kiku.Sheet
---@return kiku.SheetReading?
function scale.by_dimensions(sheet)
  local witnesses, best, most = witnesses_of(sheet), nil, 0.6
  local other_unit = sheet.printed_unit * (sheet.printed_unit / sheet.millimetre > 2 and 1 / INCH or INCH)
  for i, unit in ipairs({ sheet.printed_unit, other_unit }) do
    for _, ratio in ipairs(STANDARD) do
      local votes = support(witnesses, ratio * unit, sheet.grain) - 0.01 * i
      if votes > most + 1e-4 then
        best, most = { scale = ratio, printed_unit = unit }, votes
      end
    end
  end
  -- Paper may have been fitted to another size, so a standard ratio must fit some dimension closely.
  local is_fitted = sheet.on_paper
    and not (best and close_fits(witnesses, best.scale * best.printed_unit, sheet.grain) > 0)
  if is_fitted then most = 0 end
  for i = 1, math.min(#witnesses, MOST_TRIED) do
    local unit_drawn = witnesses[i].drawn / witnesses[i].measure.value
    local votes = close_fits(witnesses, unit_drawn, sheet.grain)
    if votes > math.max(most, is_fitted and 0 or 1) + 0.6 then
      local unit = unit_on_paper(sheet, unit_drawn, other_unit)
      best, most = { scale = unit_drawn / unit, printed_unit = unit }, votes
      best.doubt = votes == 1 and "only one dimension tells the scale, which is no usual one" or nil
    end
  end
  if best and 2 * most + 0.1 < #witnesses then
    best.doubt = "most of the dimensions disagree about the scale"
  end
  return best
end

---@param words string
---@return number?
local function ratio_in(words)
  local drawn, real = words:match("([%d.]+)%s*[:/]%s*([%d.]+)")
  drawn, real = measures.number(drawn), measures.number(real)
  return drawn and real and drawn > 0 and real > 0 and drawn / real or nil
end

---@param words string
---@return boolean
local function names_scale(words)
  for _, word in ipairs({ "SCALE", "STAB", "CHELLE", "ESCALA", "SCALA", "尺度", "縮尺", "比例" }) do
    if words:find(word, 1, true) then return true end
  end
  return false
end

---@param sheet kiku.Sheet
---@return kiku.SheetReading?
function scale.by_caption(sheet)
  for _, note in ipairs(sheet.captions) do
    local words = measures.plain(note.text)
    local ratio = words:find(":") and ratio_in(words)
    if ratio and (names_scale(words) or words:find("%(")) then return { scale = ratio } end
  end
end

---A frame that is a sheet of paper only once it is scaled holds views at full size.
---@param sheet kiku.Sheet
---@param ratio number
---@return boolean
local function is_full_size(sheet, ratio)
  local function is_paper(length)
    for _, side in ipairs(PAPER) do
      if length / sheet.millimetre > 0.88 * side and length / sheet.millimetre < 1.001 * side then
        return true
      end
    end
    return false
  end
  return not sheet.on_paper
    and sheet.frame ~= nil
    and not is_paper(sheet.frame)
    and is_paper(sheet.frame * ratio)
end

---The ratio is in the note that says "scale", or alone in the nearest one.
---@param sheet kiku.Sheet
---@return kiku.SheetReading?
function scale.by_title(sheet)
  local ratio, label
  for _, note in ipairs(sheet.notes) do
    local words = measures.plain(note.text)
    if names_scale(words) and not words:find("NOT") and not note.is_caption then
      ratio, label = ratio or ratio_in(words), label or note
    end
  end
  local nearest = label and not ratio and 12 * label.height
  for _, note in ipairs(nearest and sheet.notes or {}) do
    local distance = math.abs(note.at[1] - label.at[1]) + math.abs(note.at[2] - label.at[2])
    if distance < nearest and note.text:find("^%s*[%d.,]+%s*:%s*[%d.,]+%s*$") then
      ratio, nearest = ratio_in(measures.plain(note.text)), distance
    end
  end
  if not ratio then return nil end
  local doubt = ratio ~= 1
    and not sheet.on_paper
    and "only the title block tells the scale, and programs differ in what it means"
  return { scale = is_full_size(sheet, ratio) and 1 or ratio, doubt = doubt or nil }
end

return scale
