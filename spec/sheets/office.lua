-- Sheets as an office draws them, line by line, with none of kiku's own projection.
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

local office = setmetatable({}, { __index = sheets })

function office.drawing(strokes, annotation)
  return assert(kiku.drawing.new(strokes, { units = "mm" }):annotate(annotation or {}))
end

function office.read(strokes, annotation, options)
  return assert(kiku.reconstruct(office.drawing(strokes, annotation), options))
end

-- The result has this volume, to a millionth, and nothing wrong with it.
function office.assert_sound(volume, result)
  local assert = require("luassert")
  assert.near(volume, result.solid:volume(), 1e-6 * volume)
  assert.same({}, result.faults)
  assert.same({}, result.doubts)
  return result
end

function office.habits_of(result)
  local names = {}
  for _, assumption in ipairs(result.assumptions) do
    names[assumption.habit or assumption.text] = assumption.count or true
  end
  return names
end

function office.dimension(text, x0, y0, x1, y1, kind)
  return { text = text, from = { x0, y0 }, to = { x1, y1 }, kind = kind, at = { (x0 + x1) / 2, y0 - 8 } }
end

function office.note(text, x, y) return { text = text, at = { x, y }, height = 3 } end

-- A short hatch line at each of the points x1, y1, x2, y2, ...
function office.hatching(...)
  local at, lines = { ... }, {}
  for i = 1, #at, 2 do
    lines[#lines + 1] = { from = { at[i] - 0.3, at[i + 1] - 0.3 }, to = { at[i] + 0.3, at[i + 1] + 0.3 } }
  end
  return lines
end

-- An open line through x1, y1, x2, y2, ...
function office.path(...)
  local lines = sheets.polygon(...)
  lines[#lines] = nil
  return lines
end

function office.styled(strokes, fields)
  for _, stroke in ipairs(strokes) do
    for key, value in pairs(fields) do
      stroke[key] = value
    end
  end
  return strokes
end

-- Upright lines at each x, from y0 to y1.
function office.uprights(y0, y1, ...)
  local lines = {}
  for i, x in ipairs({ ... }) do
    lines[i] = sheets.line(x, y0, x, y1)
  end
  return lines
end

function office.cylinder(radius, length) return math.pi * radius ^ 2 * length end

-- A plate of 60 x 40 x 10 with no hidden lines: the front view at the origin, the plan from y = 30.
function office.plate(...) return sheets.join(sheets.box(0, 0, 60, 10), sheets.box(0, 30, 60, 70), ...) end

office.WIDTH = { dimensions = { office.dimension("60", 0, 0, 60, 0) } }

return office
