-- Random milled plates, and the ways in which people draw them.
local kiku = require("kiku")

local plates = {}

local THICKNESS, PITCH = 10, 14

-- What is cut from the top, by kind: radius, depth, and for a cone the radius at that depth.
local HOLES = {
  { { 1.5, THICKNESS } },
  { { 2, THICKNESS }, { 3.5, 4 }, callout = "Ø4 THRU ⌴Ø7 ↧4" },
  { { 2.25, THICKNESS }, { 4.25, 2, 2.25 }, callout = "Ø4.5 THRU ⌵Ø8.5 X 90°" },
  { { 2.5, 7 }, callout = "Ø5 ↧7" },
}

local function size_of(count)
  local columns = math.ceil(math.sqrt(count))
  return PITCH * columns, PITCH * columns + 7, columns
end

local function place_of(i, columns, random)
  return PITCH * (i % columns) + 5 + 4 * random(), PITCH * math.floor(i / columns) + 5 + 4 * random()
end

-- A plate with `count` plain, counterbored, countersunk and blind holes, in rows or not. Also returns
-- a callout for one hole of each kind, with a point of its rim.
function plates.drilled(random, count, is_in_rows)
  local width, depth, columns = size_of(count)
  local blocks, callouts = { { "box", low = { 0, 0, 0 }, high = { width, depth, THICKNESS } } }, {}
  for i = 0, count - 1 do
    local x, y = place_of(i, columns, is_in_rows and function() return 0.5 end or random)
    local hole = HOLES[i < #HOLES and i + 1 or random(#HOLES)]
    for _, cut in ipairs(hole) do
      local shape = cut[3] and "cone" or "cylinder"
      blocks[#blocks + 1] = {
        shape,
        base = { x, y, THICKNESS },
        radius = cut[1],
        length = -cut[2],
        far_radius = cut[3],
        hollow = true,
      }
    end
    if i < #HOLES and hole.callout then callouts[#callouts + 1] = { hole.callout, x, y, hole[1][1] } end
  end
  return assert(kiku.solid(blocks)), callouts
end

-- A plate with `count` turned pockets and holes, from both sides, which cut into one another.
function plates.milled(random, count)
  local width, depth, columns = size_of(count)
  local blocks = { { "box", low = { 0, 0, 0 }, high = { width, depth, THICKNESS } } }
  for i = 0, count - 1 do
    local x, y = place_of(i, columns, random)
    local angle, is_below = 0.2 + random(), random(3) == 1
    blocks[#blocks + 1] = {
      "extrusion",
      axis = { 0, 0, 1 },
      across = { math.cos(angle), math.sin(angle), 0 },
      base = { x, y, is_below and 0 or THICKNESS },
      length = is_below and 2 or -3 * random(2),
      profile = { { -6, -3 }, { 6, -3 }, { 6, 3 }, { -6, 3 } },
      hollow = true,
    }
    blocks[#blocks + 1] =
      { "cylinder", base = { x + random(), y + 2, 0 }, radius = 2, length = THICKNESS, hollow = true }
  end
  return assert(kiku.solid(blocks))
end

-- The front and the top of a drilled plate with no hidden lines, and its callouts as diameters.
function plates.issued(solid, callouts)
  local drawing = solid:drawing({ views = { "front", "top" } })
  drawing:remove(function(stroke) return stroke.linetype == "hidden" end)
  local far, dimensions = -math.huge, {}
  for _, stroke in ipairs(drawing:strokes()) do
    far = math.max(far, stroke.from and stroke.from[2] or far)
  end
  for i, callout in ipairs(callouts) do
    local x, y, radius = callout[2], callout[3] + far - solid:size()[2], callout[4]
    dimensions[i] = { kind = "diameter", text = callout[1], from = { x - radius, y }, to = { x + radius, y } }
  end
  return assert(drawing:annotate({ dimensions = dimensions }))
end

return plates
