-- The words that go with holes: callouts on leaders and diameters, and the rows of hole tables.
local measures = require("kiku.habits.measures")

local hole_notes = {}

-- Each spelling becomes the sign. Longer ones come first.
local SPELLINGS = {
  { "COUNTERBORE", "⌴" },
  { "C'?BORE", "⌴" },
  { "SPOTFACE", "⌴" },
  { "深座ぐり", "⌴" },
  { "座ぐり", "⌴" },
  { "ザグリ", "⌴" },
  { "沉孔", "⌴" },
  { "COUNTERSINK", "⌵" },
  { "C'?SINK", "⌵" },
  { "C'?SK", "⌵" },
  { "皿", "⌵" },
  { "([%d.]+)%s*M?M?%s*DEEP", " ↧%1" },
  { "([%d.]+)%s*DP%f[%A]", " ↧%1" },
  { "([%d.]+)%s*TIEF", " ↧%1" },
  { "DEPTH", "↧" },
  { "深さ", "↧" },
  { "深", "↧" },
  { "▼", "↧" },
  { "THROUGH", "THRU" },
  { "貫通", " THRU" },
  { "通孔", " THRU" },
  { "([%d.]+)キリ", "Ø%1" },
  { "[+%-±]%s*[%d.]+[GH]?%f[^%w.]", " " }, -- tolerances, and a thread's class
}

---@class kiku.Callout
---@field depth? number Of the hole itself; nil if it goes through, or if nothing is said.
---@field is_tapped boolean
---@field is_far boolean It is made from the side that the view does not show.
---@field bore? { diameter: number, depth: number }
---@field sink? { diameter: number, angle: number }

---What follows one diameter. Where the sign for depth was lost, a bare number is the depth.
---@param clause string
---@return { diameter: number?, depth: number?, angle: number?, through: boolean }
local function read_clause(clause)
  local digits, rest = clause:match("^%s*([%d.]*)(.*)$")
  local diameter, depth = measures.number(digits), rest:match("↧%s*([%d.]+)")
  local bare = measures.number(rest:gsub("^%s*X%s*[%d.]+%f[^%d.]%s", " "):match("^%s+([%d.]+)%f[^%d.°X/]"))
  local angle = measures.number(rest:match("([%d.]+)%s*°"))
  depth = measures.number(depth) or not angle and diameter and bare and bare > diameter / 5 and bare or nil
  return { diameter = diameter, depth = depth, angle = angle, through = rest:find("THRU") ~= nil }
end

---Reads a text such as "4x Ø6.6 THRU ⌴ Ø11 ↧6.4". Nil if it says nothing that a circle does not.
---@param words string
---@return kiku.Callout?
function hole_notes.parse(words)
  words = measures.plain(words):gsub("^%s*%d+%s*[X%-]%s*", "") .. " "
  for _, spelling in ipairs(SPELLINGS) do
    words = words:gsub(spelling[1], spelling[2])
  end
  local callout, drill, thread = { is_far = (words:find("FAR SIDE") or words:find("裏")) ~= nil }, nil, nil
  for sign, text in
    words
      :gsub("Ø", "\1")
      :gsub("%f[%w]M%f[%d]", "\2")
      :gsub("%f[%a]X%f[%d]M", "\2")
      :gmatch("([\1\2])([^\1\2]*)")
  do
    local clause = read_clause(text)
    if sign == "\2" then
      thread = thread or clause
    elseif
      not drill
      and not (
        thread
        and (words:find("⌴") or words:find("⌵"))
        and (clause.diameter or 0) > thread.diameter
      )
    then
      drill = clause
    elseif clause.diameter and (clause.angle or words:find("⌵") and not clause.depth) then
      callout.sink = { diameter = clause.diameter, angle = clause.angle or 90 }
    elseif clause.diameter and clause.depth then
      callout.bore = { diameter = clause.diameter, depth = clause.depth }
    end
  end
  local main = drill and (drill.depth or drill.through) and drill or thread or drill
  callout.depth, callout.is_tapped = main and not main.through and main.depth or nil, thread ~= nil
  return (callout.depth or callout.bore or callout.sink) and callout or nil
end

---How far a point is from a note's base line.
local function distance_to(note, point)
  local x = math.max(note.at[1] - point[1], point[1] - note.at[1] - note.width, 0)
  return x + math.abs(note.at[2] + note.height / 2 - point[2])
end

---In reading order: from the top, and from the left.
---@param notes table[]
---@return string
local function joined(notes)
  local words = {}
  table.sort(notes, function(a, b) return a.at[2] > b.at[2] end)
  for i, note in ipairs(notes) do
    note.line = i > 1 and notes[i - 1].at[2] - note.at[2] < note.height / 2 and notes[i - 1].line or i
  end
  table.sort(notes, function(a, b) return a.line < b.line or a.line == b.line and a.at[1] < b.at[1] end)
  for i, note in ipairs(notes) do
    words[i] = note.text
  end
  return table.concat(words, " ")
end

local LINES_REACH = 2.2 -- heights, from a note to the next line or word of the same callout
local MOST_PIECES = 16 -- of one callout

---The notes at a leader's end, with those that stand close under or beside them.
local function words_at(notes, point)
  local block, taken, points = {}, {}, { point }
  for _, at in ipairs(points) do
    for _, note in ipairs(notes) do
      if not taken[note] and #block < MOST_PIECES and distance_to(note, at) <= LINES_REACH * note.height then
        block[#block + 1], taken[note] = note, true
        points[#points + 1] = note.at
        points[#points + 1] = { note.at[1] + note.width, note.at[2] }
      end
    end
  end
  return joined(block)
end

---A row is the notes that are nearer in height to its tag than to another of the same column.
local function add_table_rows(notes, is_in_view, found)
  local on_holes, rows = {}, {}
  for _, note in ipairs(notes) do
    if note.text:find("^%u%d+$") then table.insert(is_in_view(note.at) and on_holes or rows, note) end
  end
  local cells, by_letter = {}, {}
  for _, note in ipairs(rows[1] and on_holes[1] and notes or {}) do
    local nearest, least = nil, 3 * note.height
    for _, tag in ipairs(rows) do
      local right, apart = note.at[1] - tag.at[1], math.abs(note.at[2] - tag.at[2])
      if right > tag.width and right < 50 * tag.height and apart < least then
        nearest, least = tag, apart
      end
    end
    if nearest then
      cells[nearest] = cells[nearest] or {}
      table.insert(cells[nearest], note)
    end
  end
  for _, tag in ipairs(rows) do
    local size = {} -- the columns of coordinates come before the first sign
    local left = math.huge
    for _, note in ipairs(cells[tag] or {}) do
      if not note.text:find("^[%-%d.,%s]+$") then left = math.min(left, note.at[1] - note.height) end
    end
    for _, note in ipairs(cells[tag] or {}) do
      size[#size + 1] = note.at[1] >= left and note or nil
    end
    tag.size = size[1] and joined(size)
    by_letter[tag.text:sub(1, 1)] = by_letter[tag.text:sub(1, 1)] or tag.size
  end
  for _, label in ipairs(on_holes) do
    local words = by_letter[label.text:sub(1, 1)]
    for _, tag in ipairs(rows) do
      if tag.text == label.text then words = tag.size or words end
    end
    found[#found + 1] = words
        and { text = words, at = { label.at[1], label.at[2] }, reach = 6 * label.height }
      or nil
  end
end

---Each text that may describe a hole, with a point of the sheet on or near its circle.
---@param annotation kiku.Annotation
---@param is_in_view fun(point: number[]): boolean
---@return { text: string, at: number[], reach: number? }[]
function hole_notes.find(annotation, is_in_view)
  local found = {}
  for _, dimension in ipairs(annotation.dimensions) do
    if dimension.kind == "diameter" then found[#found + 1] = { text = dimension.text, at = dimension.to } end
  end
  for _, leader in ipairs(annotation.leaders) do
    found[#found + 1] = { text = words_at(annotation.notes, leader.to), at = leader.from }
  end
  add_table_rows(annotation.notes, is_in_view, found)
  return found
end

return hole_notes
