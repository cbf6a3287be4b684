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
  return 10 ^ (highest - most) / 2, long, short
end

---Both are zero unless most of the numbers look rounded.
---@param blocks kiku.Block[]
---@return number length The error of a length.
---@return number angle The error of a direction.
return function(blocks)
  local lengths, turns = {}, {}
  gather(blocks, lengths, turns, 0)
  local length, long, short = survey(lengths)
  local angle, long_turns = survey(turns)
  long = long + long_turns
  if long < FEWEST_NUMBERS or long <= short then return 0, 0 end
  return length, angle
end
