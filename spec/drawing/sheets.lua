-- Strokes, parts and DXF files for the drawing specs, all made without kiku's own writer.
local sheets = {}

function sheets.line(x0, y0, x1, y1, linetype)
  return { shape = "line", from = { x0, y0 }, to = { x1, y1 }, linetype = linetype }
end

function sheets.circle(x, y, radius, linetype)
  return { shape = "circle", centre = { x, y }, radius = radius, linetype = linetype }
end

-- Lists and single strokes, as one list.
function sheets.join(...)
  local all = {}
  for _, part in ipairs({ ... }) do
    for _, item in ipairs(part.shape and { part } or part) do
      all[#all + 1] = item
    end
  end
  return all
end

-- A closed outline through x1, y1, x2, y2, ...
function sheets.polygon(...)
  local at, lines = { ... }, {}
  for i = 1, #at, 2 do
    lines[#lines + 1] = sheets.line(at[i], at[i + 1], at[(i + 1) % #at + 1], at[(i + 2) % #at + 1])
  end
  return lines
end

function sheets.box(x0, y0, x1, y1) return sheets.polygon(x0, y0, x1, y0, x1, y1, x0, y1) end

-- Lines and circles, with each point sent through `map(x, y)`.
function sheets.mapped(strokes, map, scale)
  local images = {}
  for i, s in ipairs(strokes) do
    local function image(point) return point and { map(point[1], point[2]) } end
    images[i] = { shape = s.shape, linetype = s.linetype, layer = s.layer, start = s.start, sweep = s.sweep }
    images[i].from, images[i].to, images[i].centre = image(s.from), image(s.to), image(s.centre)
    images[i].radius = s.radius and s.radius * (scale or 1)
  end
  return images
end

function sheets.moved(strokes, dx, dy)
  return sheets.mapped(strokes, function(x, y) return x + dx, y + dy end)
end

-- A plate of 100 x 60 x 10 with a hole of radius 8 at (70, 25), and a block of 20 x 45 x 30 on its
-- corner at the origin. Each view is in the part's coordinates.
function sheets.bracket()
  local line = sheets.line
  local side = sheets.join(
    { line(0, 0, 60, 0), line(60, 0, 60, 10), line(45, 10, 45, 40), line(45, 40, 0, 40), line(0, 40, 0, 0) },
    line(17, 0, 17, 10, "hidden"),
    line(33, 0, 33, 10, "hidden")
  )
  return {
    front = sheets.join(
      sheets.polygon(0, 0, 100, 0, 100, 10, 20, 10, 20, 40, 0, 40),
      line(0, 10, 20, 10, "hidden"),
      line(62, 0, 62, 10, "hidden"),
      line(78, 0, 78, 10, "hidden")
    ),
    top = sheets.join(
      sheets.box(0, 0, 100, 60),
      line(20, 0, 20, 45),
      line(0, 45, 20, 45),
      sheets.circle(70, 25, 8)
    ),
    side = sheets.join(side, line(0, 10, 60, 10)),
    left = sheets.join(side, line(0, 10, 45, 10, "hidden"), line(45, 10, 60, 10)),
  }
end

-- The front view at the origin, the plan above it and the side view to its right.
function sheets.third_angle(part)
  return sheets.join(
    part.front or {},
    sheets.moved(part.top or {}, 0, 70),
    sheets.moved(part.side or {}, 130, 0)
  )
end

-- Lines and circles as sorted text, whichever way the lines run.
function sheets.summary(strokes, scale)
  local function number(x) return ("%d"):format(math.floor(x / (scale or 1) * 1000 + 0.5)) end
  local function point(p) return number(p[1]) .. "," .. number(p[2]) end
  local rows = {}
  for _, s in ipairs(strokes) do
    local words = s.shape == "circle" and { point(s.centre) .. " r" .. number(s.radius) }
      or { point(s.from), point(s.to) }
    table.sort(words)
    if s.linetype ~= "centre" then
      rows[#rows + 1] = table.concat({ s.shape, s.linetype or "visible", table.concat(words, " ") }, " ")
    end
  end
  table.sort(rows)
  return rows
end

-- Tags are written as "code=value" words; "_" in a value that starts with "'" stands for a space.
function sheets.tags(words)
  return (
    words:gsub("%s*(%d+)=(%S*)%s*", function(code, value)
      if value:sub(1, 1) == "'" then value = value:sub(2):gsub("_", " ") end
      return code .. "\n" .. value .. "\n"
    end)
  )
end

function sheets.entities(strokes)
  local words = {}
  for i, s in ipairs(strokes) do
    local style = s.linetype == "hidden" and "6=HIDDEN" or ""
    words[i] = s.shape == "line"
        and ("0=LINE %s 10=%.9f 20=%.9f 11=%.9f 21=%.9f"):format(
          style,
          s.from[1],
          s.from[2],
          s.to[1],
          s.to[2]
        )
      or ("0=CIRCLE %s 10=%.9f 20=%.9f 40=%.9f"):format(style, s.centre[1], s.centre[2], s.radius)
  end
  return table.concat(words, " ") .. " "
end

-- `more` may have header, tables and blocks.
function sheets.file(entities, more)
  local words = {}
  for _, name in ipairs({ "header", "tables", "blocks", "entities" }) do
    local body = name == "entities" and entities or more and more[name]
    if body then words[#words + 1] = ("0=SECTION 2=%s %s 0=ENDSEC"):format(name:upper(), body) end
  end
  return sheets.tags(table.concat(words, " ") .. " 0=EOF")
end

return sheets
