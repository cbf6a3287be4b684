-- Checks the dimensions of a sheet: one size is not given, and one dimension is too many.
-- kiku run examples/reconstruct/dimensioning.lua [OUTPUT_FOLDER]
local kiku = require("kiku")
local folder = arg[1] or "."

-- The drawing of a plate with a hole. Read your own instead.
local drawing = assert(kiku.solid({
  { "box", low = { 0, 0, 0 }, high = { 70, 40, 10 } },
  { "cylinder", base = { 24, 15, 0 }, radius = 6, length = 10, hollow = true },
})):drawing({ views = { "front", "top" } })

local corners = {}
for _, view in ipairs(assert(drawing:views()).list) do
  corners[view.name] = view.low
end
local function dimension(view, text, from, to, direction)
  local function place(point) return { corners[view][1] + point[1], corners[view][2] + point[2] } end
  drawing:annotate({
    dimensions = { { text = text, from = place(from), to = place(to), direction = direction } },
  })
end
dimension("top", "70", { 0, 40 }, { 70, 40 }, { 1, 0 })
dimension("top", "24", { 0, 0 }, { 24, 15 }, { 1, 0 })
dimension("top", "46", { 70, 0 }, { 24, 15 }, { 1, 0 })
dimension("top", "40", { 0, 0 }, { 0, 40 }, { 0, 1 })
dimension("front", "10", { 0, 0 }, { 0, 10 }, { 0, 1 })
dimension("front", "Ø12", { 18, 0 }, { 30, 0 }, { 1, 0 })

local sizes = assert(assert(kiku.reconstruct(drawing)):dimensioning())
print(sizes)
assert(kiku.write(folder .. "/dimensioning.svg", sizes:svg()))
