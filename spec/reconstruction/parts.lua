-- Random machine parts whose volume is known, and damage to their drawings.
local kiku = require("kiku")

local parts = {}
local pi = math.pi
local PITCH = 30

-- Each feature stands at (x, y) on a plate of height h. It gives its blocks and the volume it adds.
local FEATURES = {
  function(x, y, h, r)
    return { { "cylinder", base = { x, y, 0 }, radius = r, length = h, hollow = true } }, -pi * r * r * h
  end,
  function(x, y, h, r, d)
    return { { "cylinder", base = { x, y, h }, radius = r, length = d } }, pi * r * r * d
  end,
  function(x, y, h, r, d)
    return {
      { "cylinder", base = { x, y, 0 }, radius = r / 2, length = h, hollow = true },
      { "cylinder", base = { x, y, h }, radius = r, length = -d, hollow = true },
    },
      -pi * r * r * (d + (h - d) / 4)
  end,
  function(x, y, h, r, d)
    return { { "cone", base = { x, y, h }, radius = r, length = 2 * d } }, 2 * pi * r * r * d / 3
  end,
  function(x, y, h, r)
    local floor = { { point = { x, y, h }, normal = { 0, 0, -1 } } }
    return { { "sphere", centre = { x, y, h }, radius = r, trim = floor } }, 2 * pi * r ^ 3 / 3
  end,
  function(x, y, h, r, d)
    return { { "box", low = { x - r, y - d, h - d }, high = { x + r, y + d, h }, hollow = true } },
      -4 * r * d * d
  end,
  function(x, y, h, r, d)
    local slope = { { point = { x + r, y, h }, normal = { d, 0, 2 * r } } }
    return { { "box", low = { x - r, y - 3, h }, high = { x + r, y + 3, h + d }, trim = slope } }, 6 * r * d
  end,
}

local AXES = { "x", "y", "z" }

-- Turns the block so that its z axis becomes another one.
local function turned(block, turns)
  local copy = {}
  for key, value in pairs(block) do
    copy[key] = value
    if type(value) == "table" and type(value[1]) == "number" then
      copy[key] = { value[-turns % 3 + 1], value[(1 - turns) % 3 + 1], value[(2 - turns) % 3 + 1] }
    elseif type(value) == "table" then
      copy[key] = turned(value, turns)
    end
  end
  if block.base then copy.axis = AXES[(2 + turns) % 3 + 1] end
  return copy
end

-- A plate with columns x rows features, in a random pose. Returns the solid and its true volume.
function parts.random(random, columns, rows)
  local h = 12 + random(6)
  local blocks = { { "box", low = { 0, 0, 0 }, high = { columns * PITCH, rows * PITCH + 5, h } } }
  local volume = columns * PITCH * (rows * PITCH + 5) * h
  for i = 0, columns * rows - 1 do
    local x = PITCH * (i % columns + 0.5) + random(-20, 20) / 10
    local y = PITCH * (math.floor(i / columns) + 0.5) + random(-20, 20) / 10
    local added, gain = FEATURES[random(#FEATURES)](x, y, h, random(40, 100) / 10, random(30, 90) / 10)
    for _, block in ipairs(added) do
      blocks[#blocks + 1] = block
    end
    volume = volume + gain
  end
  return assert(kiku.solid(turned(blocks, random(3) - 1))), volume
end

-- A plate with `count` holes of random size, in no rows. Returns the solid and its true volume.
function parts.sieve(random, count)
  local columns = math.ceil(math.sqrt(count))
  local width, depth = 10 * columns, 10 * columns + 7
  local blocks, volume = { { "box", low = { 0, 0, 0 }, high = { width, depth, 8 } } }, 8 * width * depth
  for i = 0, count - 1 do
    local x, y = 10 * (i % columns) + 3 + 4 * random(), 10 * math.floor(i / columns) + 3 + 4 * random()
    local radius = random(3, 5) / 2
    blocks[i + 2] = { "cylinder", base = { x, y, 0 }, radius = radius, length = 8, hollow = true }
    volume = volume - 8 * pi * radius * radius
  end
  return assert(kiku.solid(blocks)), volume
end

-- A copy of the drawing with `count` strokes removed, retyped or added, and the kinds of those faults.
function parts.damage(random, drawing, count)
  local strokes, kinds = drawing:strokes(), {}
  for i = 1, count do
    local at = random(#strokes)
    local stroke = strokes[at]
    kinds[i] = ({ "missing", "missing", "linetype", "extra" })[random(stroke.shape == "line" and 4 or 3)]
    if kinds[i] == "missing" then
      table.remove(strokes, at)
    elseif kinds[i] == "linetype" then
      stroke.linetype = stroke.linetype == "hidden" and "visible" or "hidden"
    else
      local x, y = (stroke.from[1] + stroke.to[1]) / 2, (stroke.from[2] + stroke.to[2]) / 2
      strokes[#strokes + 1] = { shape = "line", from = { x - 1.37, y - 0.83 }, to = { x + 0.91, y + 1.29 } }
    end
  end
  return assert(kiku.drawing.new(strokes)), kinds
end

-- Lines through the points {x1, y1, x2, y2, ...}, appended to the strokes.
function parts.lines(strokes, at, linetype)
  for i = 1, #at - 2, 2 do
    strokes[#strokes + 1] =
      { shape = "line", from = { at[i], at[i + 1] }, to = { at[i + 2], at[i + 3] }, linetype = linetype }
  end
  return strokes
end

function parts.rectangle(strokes, x1, y1, x2, y2)
  return parts.lines(strokes, { x1, y1, x2, y1, x2, y2, x1, y2, x1, y1 })
end

-- A block of 40 x 30 x 20 with an upright hole of radius 5, drawn in third angle. The hole's strokes
-- are the last five, its circle last of all.
function parts.drilled_block()
  local strokes = {}
  parts.rectangle(strokes, 0, 0, 40, 20)
  parts.rectangle(strokes, 0, 40, 40, 70)
  parts.rectangle(strokes, 60, 0, 90, 20)
  for _, x in ipairs({ 10, 20, 67, 77 }) do
    parts.lines(strokes, { x, 0, x, 20 }, "hidden")
  end
  strokes[#strokes + 1] = { shape = "circle", centre = { 15, 52 }, radius = 5 }
  return strokes, 24000 - 500 * pi
end

return parts
