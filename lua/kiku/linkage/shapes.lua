-- Links as parts that can be made: flat plates with rounded corners and a hole at each point.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local model = require("kiku.linkage.model")
local new_drawing = require("kiku.drawing").drawing.new
local new_solid = require("kiku.solid").solid
local plane = require("kiku.linkage.plane")

local shapes = {}

local OUTLINE_OPTIONS = { width = "number", hole = "number", units = "string", in_place = "boolean" }
local SOLID_OPTIONS = { width = "number", hole = "number", thickness = "number", gap = "number" }
local WIDTH = 0.3 -- by default, of the shortest distance between two points of a link
local HOLE, THICKNESS, GAP = 0.4, 0.4, 0.05 -- by default, of the width
local STRAIGHT = 1e-6 -- a corner that stands out by less, in widths, is none

---@alias kiku.OutlineOptions { width?: number, hole?: number, units?: string, in_place?: boolean }
---@alias kiku.LinkSolidOptions { width?: number, hole?: number, thickness?: number, gap?: number }
---@alias kiku.linkage.Slots table<integer, number[][][]> For some links, the two ends of each slot.

---@class kiku.linkage.Plate
---@field link integer
---@field corners number[][] Of the convex hull of its holes and slots, counter-clockwise.
---@field cuts number[][][] The two ends of each hole or slot.

---@param m kiku.linkage.Model
---@param options table
---@return number width, number hole
local function sizes(m, options)
  local shortest = plane.size(m.points)
  for _, link in ipairs(m.links) do
    for i = 2, #link do
      for k = 1, i - 1 do
        local distance = plane.distance(m.points[link[i]], m.points[link[k]])
        shortest = distance > 0 and math.min(shortest, distance) or shortest
      end
    end
  end
  local width =
    check.positive(options.width or WIDTH * (shortest > 0 and shortest or 1), "the option 'width'")
  local hole = check.positive(options.hole or HOLE * width, "the option 'hole'")
  if hole >= width then check.misuse("the option 'hole' must be less than the width") end
  if width > 1e100 then check.misuse("the option 'width' is too large") end
  return width, hole
end

---The slots that the sliders need in these poses.
---@param m kiku.linkage.Model
---@param poses number[][][]
---@return kiku.linkage.Slots
function shapes.slots(m, poses)
  local slots = {}
  for _, slider in ipairs(m.sliders) do
    local place, least, most = model.slider_place(slider, m.points), model.stroke(slider, poses)
    local function at(travel) return plane.step(m.points[slider.point], place.line, travel - place.travel) end
    slots[slider.guide] = slots[slider.guide] or {}
    table.insert(slots[slider.guide], { at(least), at(most) })
  end
  return slots
end

---@param point number[]
---@param ends number[][]
---@return number
local function distance_to_segment(point, ends)
  local along = plane.towards(ends[1], ends[2])
  local reach =
    math.max(0, math.min(plane.dot(plane.span(ends[1], point), along), plane.distance(ends[1], ends[2])))
  return plane.distance(point, plane.step(ends[1], along, reach))
end

---A hole that would break into a slot is left out, unless a pin needs it.
---@param m kiku.linkage.Model
---@param slots kiku.linkage.Slots
---@param width number
---@param hole number
---@return kiku.linkage.Plate[]
local function plates(m, slots, width, hole)
  local found = {}
  for link, points in ipairs(m.links) do
    local cuts, centres, numbers = {}, {}, {}
    for i, slot in ipairs(slots[link] or {}) do
      cuts[i], centres[2 * i - 1], centres[2 * i] = slot, slot[1], slot[2]
    end
    for _, point in ipairs(points) do
      local at, is_clear = m.points[point], true
      for _, cut in ipairs(cuts) do
        local distance = distance_to_segment(at, cut)
        is_clear = is_clear and distance > (#m.links_at[point] > 1 and 0 or hole)
      end
      cuts[#cuts + 1], centres[#centres + 1] = is_clear and { at, at } or nil, at
    end
    for i in ipairs(centres) do
      numbers[i] = i
    end
    local corners = {}
    for i, number in ipairs(plane.hull(centres, numbers, STRAIGHT * width)) do
      corners[i] = centres[number]
    end
    found[link] = { link = link, corners = corners, cuts = cuts }
    attempt.pace(link)
  end
  return found
end

---The outward normal of the side that leaves a corner.
---@param corners number[][]
---@param i integer
---@return number[]
local function normal(corners, i)
  return plane.perp(plane.towards(corners[i % #corners + 1], corners[(i - 1) % #corners + 1]))
end

---Adds the outline that keeps a distance from a convex polygon, a segment or a point.
---@param strokes table[]
---@param corners number[][]
---@param radius number
---@param layer string
local function add_outline(strokes, corners, radius, layer)
  if #corners == 1 or plane.distance(corners[1], corners[2]) == 0 then
    strokes[#strokes + 1] = { shape = "circle", centre = corners[1], radius = radius, layer = layer }
    return
  end
  for i, corner in ipairs(corners) do
    local before, after = normal(corners, i - 1), normal(corners, i)
    local start, sweep =
      plane.atan2(before[2], before[1]),
      plane.atan2(math.abs(plane.cross(before, after)), plane.dot(before, after))
    local from, to = plane.step(corner, after, radius), plane.step(corners[i % #corners + 1], after, radius)
    strokes[#strokes + 1] =
      { shape = "arc", centre = corner, radius = radius, start = start, sweep = sweep, layer = layer }
    strokes[#strokes + 1] = { shape = "line", from = from, to = to, layer = layer }
  end
end

---@param strokes table[]
---@param plate kiku.linkage.Plate
---@param width number
---@param hole number
---@param place fun(points: number[][]): number[][]
local function add_plate(strokes, plate, width, hole, place)
  local layer = plate.link == model.GROUND and "ground" or ("link %d"):format(model.link_key(plate.link))
  add_outline(strokes, place(plate.corners), width / 2, layer)
  for _, cut in ipairs(plate.cuts) do
    add_outline(strokes, place(cut), hole / 2, layer)
  end
end

---@type fun(points: number[][]): number[][]
local function as_it_is(points) return points end

---The map that lays a plate on its longest side, with its lowest left corner at (0, height).
---@param corners number[][]
---@param height number
---@return fun(points: number[][]): number[][]
local function laid_flat(corners, height)
  local along, longest = { 1, 0 }, 0
  for i, corner in ipairs(corners) do
    local following = corners[i % #corners + 1]
    if plane.distance(corner, following) > longest then
      along, longest = plane.towards(corner, following), plane.distance(corner, following)
    end
  end
  local low = { 0, 0 }
  local function place(points)
    local placed = {}
    for i, point in ipairs(points) do
      placed[i] = { plane.dot(along, point) - low[1], plane.cross(along, point) - low[2] + height }
    end
    return placed
  end
  low = plane.step(plane.box(place(corners)), { 0, height }, -1)
  return place
end

---@param m kiku.linkage.Model
---@param slots kiku.linkage.Slots
---@param options any
---@return kiku.Drawing?, string?, kiku.Detail?
function shapes.outlines(m, slots, options)
  options = check.options(options, OUTLINE_OPTIONS)
  local width, hole = sizes(m, options)
  return attempt.run(function()
    local strokes, height = {}, 0
    for _, plate in ipairs(plates(m, slots, width, hole)) do
      local place = options.in_place and as_it_is or laid_flat(plate.corners, height)
      add_plate(strokes, plate, width, hole, place)
      height = select(2, plane.box(place(plate.corners)))[2] + 1.5 * width
    end
    return attempt.need(new_drawing(strokes, { units = options.units }))
  end)
end

---@param m kiku.linkage.Model
---@param slots kiku.linkage.Slots
---@param options any
---@return table<integer|"ground", kiku.Solid>?, string?, kiku.Detail?
function shapes.solids(m, slots, options)
  options = check.options(options, SOLID_OPTIONS)
  local width, hole = sizes(m, options)
  local thickness = check.positive(options.thickness or THICKNESS * width, "the option 'thickness'")
  local gap = options.gap or GAP * width
  if gap < 0 then check.misuse("the option 'gap' must not be negative") end
  return attempt.run(function()
    local solids = {}
    for link, plate in ipairs(plates(m, slots, width, hole)) do
      local block = {
        "extrusion",
        base = { 0, 0, (link - model.GROUND) * (thickness + gap) },
        length = thickness,
        profile = {},
      }
      add_plate(block.profile, plate, width, hole, as_it_is)
      solids[model.link_key(link)] = attempt.need(new_solid({ block }))
    end
    return solids
  end)
end

return shapes
