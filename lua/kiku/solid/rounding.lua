-- How far the numbers of some blocks were rounded, as their digits tell.

-- Sizes that someone chose have fewer significant digits, and sizes that were computed have more.
local FEWEST_DIGITS, MOST_DIGITS = 6, 10
local FEWEST_NUMBERS = 3 -- one or two long numbers may be meant as they are

-- The errors of these fields grow with the distance.
local TURNS = { axis = true, across = true, normal = true, start = true, sweep = true, ratio = true }

local DEEPEST = 5 -- a coordinate, of a point, of a stroke, of a profile, of a block

---@param value any
---@param into table<number, boolean> By magnitude, for lengths.
---@param turns table<number, boolean>
---@param depth integer
local function gather(value, into, turns, depth)
  if type(value) == "number" and value ~= 0 and math.abs(value) < math.huge then
    into[math.abs(value)] = true
  elseif type(value) == "table" and depth <= DEEPEST then
    for key, part in pairs(value) do
      gather(part, TURNS[key] and turns or into, turns, depth + 1)
    end
  end
end

---@param numbers table<number, boolean>
---@return number error Half a unit in the last place of the largest long number.
---@return integer long
---@return integer short
---@return integer places After the first digit, in the longest.
local function survey(numbers)
  local most, highest, long, short = 0, -math.huge, 0, 0
  for number in pairs(numbers) do
    local text = ("%." .. MOST_DIGITS - 1 .. "e"):format(number)
    local fraction, exponent = text:match("(%d-)0*e(.*)")
    if tonumber(text) == number and #fraction + 1 >= FEWEST_DIGITS then
      most, highest, long = math.max(most, #fraction), math.max(highest, tonumber(exponent)), long + 1
    elseif tonumber(text) == number then
      short = short + 1
    end
  end
  return 10 ^ (highest - most) / 2, long, short, most
end

local AXES = { x = 1, y = 2, z = 3 }

---@alias kiku.Level { at: number, error: number }

---The levels of flat faces along x, y and z, and fourth the radii. Each number may be a unit out in its last place.
---@param blocks kiku.Block[]
---@param places integer After the first digit.
---@return kiku.Level[][]
local function levels_of(blocks, places)
  local levels = { {}, {}, {}, {} }
  local function unit(x)
    return x == 0 and 0 or 10 ^ (math.floor(math.log(math.abs(x)) / math.log(10)) - places)
  end
  local function add(list, at, error)
    if type(at) == "number" then table.insert(levels[list], { at = at, error = error or unit(at) }) end
  end
  for _, block in ipairs(blocks) do
    local axis = AXES[block.axis or "z"]
    for i = 1, block[1] == "box" and 3 or 0 do
      add(i, block.low[i])
      add(i, block.high[i])
    end
    if axis and block.length then
      local base = block.base and block.base[axis] or 0
      add(axis, base)
      add(axis, base + block.length, unit(base) + unit(block.length))
    end
    add(4, block.radius)
  end
  return levels
end

---The least wall, depth or gap that no rounding explains, and that is therefore meant.
---@param blocks kiku.Block[]
---@return number
local function finest_of(blocks, places)
  local finest = math.huge
  for _, list in ipairs(levels_of(blocks, places)) do
    table.sort(list, function(a, b) return a.at < b.at end)
    for i = 2, #list do
      local gap = list[i].at - list[i - 1].at
      if gap > list[i].error + list[i - 1].error then finest = math.min(finest, gap) end
    end
  end
  return finest
end

---The errors are zero unless most of the numbers look rounded.
---@param blocks kiku.Block[]
---@return number length The error of a length.
---@return number angle The error of a direction.
---@return number? finest A length that must not be lost.
return function(blocks)
  local lengths, turns = {}, {}
  gather(blocks, lengths, turns, 0)
  local length, long, short, places = survey(lengths)
  local angle, long_turns = survey(turns)
  long = long + long_turns
  if long < FEWEST_NUMBERS or long <= short then return 0, 0 end
  local finest = finest_of(blocks, math.max(places, FEWEST_DIGITS - 1))
  return length, angle, finest < math.huge and finest or nil
end
