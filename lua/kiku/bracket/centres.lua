-- The condition of a merge in the plane as a construction, by instant centres. Two bars between the
-- same two parts act as a pin where their lines meet. A part that is then held at only two points is
-- a bar in its turn. If three parts are left in the end, their three pins must be collinear.
--
-- This is Cayley factorisation read off the structure, so it also serves where a joint has three
-- parts or more, and the factor is not multilinear.
local construction = require("kiku.bracket.construction")
local text = require("kiku.base.text")

-- Where a bar could act between several pairs of parts, the choice matters. Most searches that
-- succeed at all do so within this many steps, and a factor that is given up on is still told.
local MOST_STEPS = 100

---@class kiku.Pin
---@field point kiku.Construction|kiku.Vertex
---@field parts integer[] Two or more.

---@param pins kiku.Pin[]
---@return kiku.Pin[][] # Those of each part.
local function pins_of_parts(pins)
  local own = {}
  for _, pin in ipairs(pins) do
    for _, part in ipairs(pin.parts) do
      own[part] = own[part] or {}
      table.insert(own[part], pin)
    end
  end
  return own
end

---@param own kiku.Pin[][]
---@return { bars: integer[], parts: integer[] }[] # Two bars between the same two parts.
local function double_bars(own)
  local doubles, bar_between = {}, {}
  for _, bar in ipairs(text.sorted_keys(own)) do
    local ends = #own[bar] == 2 and own[bar]
    for _, a in ipairs(ends and ends[1].parts or {}) do
      for _, b in ipairs(ends[2].parts) do
        local key = a ~= bar and b ~= bar and math.min(a, b) .. " " .. math.max(a, b)
        doubles[#doubles + 1] = bar_between[key] and { bars = { bar_between[key], bar }, parts = { a, b } }
        if key then bar_between[key] = bar end
      end
    end
  end
  return doubles
end

---@param pins kiku.Pin[]
---@param bars integer[]
---@return kiku.Pin[] # Those that still join two parts.
local function without(pins, bars)
  local kept = {}
  for _, pin in ipairs(pins) do
    local parts = {}
    for _, part in ipairs(pin.parts) do
      parts[#parts + 1] = part ~= bars[1] and part ~= bars[2] and part or nil
    end
    kept[#kept + 1] = #parts > 1 and { point = pin.point, parts = parts } or nil
  end
  return kept
end

---@param pins kiku.Pin[]
---@return kiku.Construction
local function span(pins)
  local points = {}
  for i, pin in ipairs(pins) do
    points[i] = pin.point
  end
  return construction.new("join", points, #points)
end

---@param pins kiku.Pin[]
---@param search { steps: integer }
---@return kiku.Construction?
local function reduce(pins, search)
  if #pins == 3 then return span(pins) end
  local own = pins_of_parts(pins)
  for _, double in ipairs(double_bars(own)) do
    if search.steps == MOST_STEPS then return nil end
    search.steps = search.steps + 1
    local fewer, lines = without(pins, double.bars), { span(own[double.bars[1]]), span(own[double.bars[2]]) }
    fewer[#fewer + 1] = { point = construction.new("meet", lines, 2), parts = double.parts }
    local found = reduce(fewer, search)
    if found then return found end
  end
end

---@param parts kiku.Vertex[][] The joints of each.
---@return kiku.Construction?
return function(parts)
  local pins, pin_at = {}, {}
  for number, joints in ipairs(parts) do
    for _, joint in ipairs(joints) do
      if not pin_at[joint] then pins[#pins + 1] = { point = joint, parts = {} } end
      pin_at[joint] = pin_at[joint] or pins[#pins]
      table.insert(pin_at[joint].parts, number)
    end
  end
  return reduce(pins, { steps = 0 })
end
