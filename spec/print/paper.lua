-- Writes small PDF files, and prints sheets with the habits of several CAD programs.
local kiku = require("kiku")

local paper = {}

local MM = 72 / 25.4
paper.FONT = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"

function paper.stream(content, keys)
  return ("<< /Length %d %s >>\nstream\n"):format(#content, keys or "") .. content .. "\nendstream"
end

-- Each page is its content, or { content, keys = ..., resources = ..., filter = ... }. The content is in
-- millimetres. `objects` are numbered from 3, and `catalogue` adds keys.
function paper.file(pages, objects, catalogue)
  local all, kids = { "<< /Type /Catalog /Pages 2 0 R " .. (catalogue or "") .. " >>", "" }, {}
  for _, object in ipairs(objects or {}) do
    all[#all + 1] = object
  end
  for i, page in ipairs(type(pages) == "string" and { pages } or pages) do
    page = type(page) == "string" and { page } or page
    all[#all + 1] = page.filter and paper.stream(page[1], page.filter)
      or paper.stream(("%.9f 0 0 %.9f 0 0 cm\n"):format(MM, MM) .. page[1])
    local form = "<< /Type /Page /Parent 2 0 R /Contents %d 0 R /Resources << %s >> %s >>"
    all[#all + 1] = form:format(#all, page.resources or paper.FONT, page.keys or "")
    kids[i] = #all .. " 0 R"
  end
  local tree = "<< /Type /Pages /Count %d /Kids [%s] /MediaBox [0 0 %.6f %.6f] >>"
  all[2] = tree:format(#kids, table.concat(kids, " "), 297 * MM, 210 * MM)
  local text, places = "%PDF-1.5\n", {}
  for i, object in ipairs(all) do
    places[i] = ("%010d 00000 n \n"):format(#text)
    text = text .. i .. " 0 obj\n" .. object .. "\nendobj\n"
  end
  local ending =
    "xref\n0 %d\n0000000000 65535 f \n%strailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n"
  return text .. ending:format(#all + 1, table.concat(places), #all + 1, #text)
end

function paper.read(...) return assert(kiku.drawing.parse(paper.file(...))) end

-- `grain` is in points; `chords` to a circle, or else Béziers; `loose` draws each chord and each dash apart.
paper.habits = {
  exact = { grain = 1e-5 },
  chords = { grain = 0.1, chords = 56 },
  loose = { grain = 0.12, chords = 48, loose = true },
  coarse = { grain = 0.18, loose = true },
}

local Sheet = {}
Sheet.__index = Sheet

function paper.sheet(habit) return setmetatable({ habit = paper.habits[habit or "exact"] }, Sheet) end

function Sheet:put(form, ...)
  self[#self + 1] = form:format(...)
  return self
end

function Sheet:at(x, y)
  local step = self.habit.grain / MM
  return ("%.7f %.7f"):format(math.floor(x / step + 0.5) * step, math.floor(y / step + 0.5) * step)
end

local PATTERNS = { hidden = { 3, 1 }, centre = { 9, 1, 1.5, 1 } }

-- Calls draw(from, to) for each stretch of ink along a length, in the line type's pen.
function Sheet:ink(length, kind, draw)
  local pattern = PATTERNS[kind]
  local dashes = pattern and not self.habit.loose and table.concat(pattern, " ") or ""
  self:put("%s w [%s] 0 d", (kind == "hidden" or kind == "dash") and 0.35 or kind and 0.18 or 0.5, dashes)
  if not pattern or not self.habit.loose then return draw(0, length) end
  local at, i = 0, 0
  while at < length do
    local step = pattern[i % #pattern + 1]
    if i % 2 == 0 then draw(at, math.min(at + step, length)) end
    at, i = at + step, i + 1
  end
end

-- `kind` is nil for an edge, or "hidden", "centre", "thin", or "dash" for one dash of a hidden line.
function Sheet:line(x0, y0, x1, y1, kind)
  local length = math.sqrt((x1 - x0) ^ 2 + (y1 - y0) ^ 2)
  local function at(way) return self:at(x0 + (x1 - x0) * way / length, y0 + (y1 - y0) * way / length) end
  self:ink(length, kind, function(from, to) self:put("%s m %s l S", at(from), at(to)) end)
  return self
end

function Sheet:box(x0, y0, x1, y1)
  return self:line(x0, y0, x1, y0):line(x1, y0, x1, y1):line(x1, y1, x0, y1):line(x0, y1, x0, y0)
end

-- In degrees; a whole circle by default.
function Sheet:arc(x, y, radius, kind, start, sweep)
  start, sweep = math.rad(start or 0), math.rad(sweep or 360)
  local function at(angle, aside)
    local c, s = radius * math.cos(angle), radius * math.sin(angle)
    if aside then return ("%.6f %.6f"):format(x + c - aside * s, y + s + aside * c) end
    return self:at(x + c, y + s)
  end
  local way = sweep < 0 and -1 or 1
  self:ink(radius * sweep * way, kind, function(from, to)
    local count = math.ceil((to - from) / radius / (2 * math.pi) * (self.habit.chords or 4) - 1e-9)
    local step = way * (to - from) / radius / count
    local handle = 4 / 3 * math.tan(step / 4)
    for i = 0, count - 1 do
      local angle = start + way * from / radius + i * step
      if i == 0 or self.habit.loose then self:put("S %s m", at(angle)) end
      if self.habit.chords then
        self:put("%s l", at(angle + step))
      else
        self:put("%s %s %s c", at(angle, handle), at(angle + step, -handle), at(angle + step))
      end
    end
    self:put("S")
  end)
  return self
end

-- Centred on x, or with `upright` on y.
function Sheet:text(x, y, words, upright)
  words = words:gsub("Ø", "\216"):gsub("°", "\176")
  local half = #words * 0.556 * 4 / 2
  local form = upright and "0 1 -1 0 %f %f" or "1 0 0 1 %f %f"
  local place = form:format(upright and x or x - half, upright and y - half or y)
  return self:put("BT /F 4 Tf %s Tm (%s) Tj ET", place, words)
end

-- (dx, dy) is the unit vector from the tip to the base.
function Sheet:arrow(x, y, dx, dy)
  local left, right =
    self:at(x + 3 * dx - dy / 2, y + 3 * dy + dx / 2), self:at(x + 3 * dx + dy / 2, y + 3 * dy - dx / 2)
  return self:put(self.arrow_form or "%s m %s l %s l f", left, self:at(x, y), right)
end

-- Measures from `from` to `to` at the height `level`, with its line at `place`; along y if `upright`.
function Sheet:dimension(from, to, level, place, words, upright)
  local function swap(u, v) return upright and v or u, upright and u or v end
  local function line(u0, v0, u1, v1)
    local x, y = swap(u0, v0)
    local x1, y1 = swap(u1, v1)
    self:line(x, y, x1, y1, "thin")
  end
  local side, inside = place > level and 1 or -1, to - from > 10 and 1 or -1
  for _, tip in ipairs({ { from, inside }, { to, -inside } }) do
    line(tip[1], level + side, tip[1], place + 2 * side)
    local x, y = swap(tip[1], place)
    self:arrow(x, y, swap(tip[2], 0))
  end
  line(from - 4 * (1 - inside), place, to + 4 * (1 - inside), place)
  local x, y = swap((from + to) / 2, place + (upright and -1 or 1))
  return words and self:text(x, y, words, upright) or self
end

function Sheet:content() return table.concat(self, "\n") end

function Sheet:file() return paper.file(self:content()) end

function Sheet:read() return paper.read(self:content()) end

-- A plate of 40 by 25 by 6 with a hole of 9, at a scale, in two views. `sizes` are the three texts.
function paper.plate(habit, scale, sizes)
  sizes = sizes or { "40", "25", "6" }
  local sheet, x, y, low = paper.sheet(habit), 50.013, 90.027, 40.041
  local right, top, high = x + 40 * scale, y + 25 * scale, low + 6 * scale
  sheet:box(x, y, right, top):arc(x + 15 * scale, y + 12 * scale, 4.5 * scale):box(x, low, right, high)
  for _, side in ipairs({ 10.5, 19.5 }) do
    sheet:line(x + side * scale, low, x + side * scale, high, "hidden")
  end
  sheet:line(x + 15 * scale, y - 3, x + 15 * scale, top + 3, "centre")
  sheet:dimension(x, right, top, top + 12, sizes[1]):dimension(y, top, x, x - 12, sizes[2], true)
  return sheet:dimension(low, high, x, x - 12, sizes[3], true)
end

-- The strokes that have all the given fields.
function paper.strokes(drawing, fields)
  local found = {}
  for _, stroke in ipairs(drawing:strokes()) do
    local matches = true
    for key, value in pairs(fields) do
      matches = matches and stroke[key] == value
    end
    if matches then found[#found + 1] = stroke end
  end
  return found
end

-- The sorted texts of the notes or the dimensions.
function paper.texts(drawing, list)
  local texts = {}
  for i, item in ipairs(drawing:annotation()[list or "notes"]) do
    texts[i] = item.text
  end
  table.sort(texts)
  return texts
end

return paper
