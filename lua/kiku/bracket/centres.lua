-- The condition of a merge in the plane as a construction, by instant centres. Two bars between the
-- same two parts act as a pin where their lines meet. A part that is then held at only two points is
-- a bar in its turn. If three parts are left in the end, their three pins must be collinear.
--
-- This is Cayley factorisation read off the structure, so it also serves where a joint has three
-- parts or more, and the factor is not multilinear.
local construction = require("kiku.bracket.construction")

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
---@param count integer Of the parts that there were at first.
---@return integer[]? bars Two between the same parts.
---@return integer[]? parts
local function find_double_bar(own, count)
  local bar_between = {}
  for bar = 1, count do
    local ends = own[bar] and #own[bar] == 2 and own[bar]
    for _, a in ipairs(ends and ends[1].parts or {}) do
      for _, b in ipairs(ends[2].parts) do
        local key = a ~= bar and b ~= bar and math.min(a, b) * count + math.max(a, b)
        if bar_between[key] then return { bar_between[key], bar }, { a, b } end
        if key then bar_between[key] = bar end
      end
    end
  end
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
  for _ = #parts, 5, -2 do
    local own = pins_of_parts(pins)
    local bars, held = find_double_bar(own, #parts)
    if not bars then return nil end
    pins = without(pins, bars)
    pins[#pins + 1] =
      { point = construction.new("meet", { span(own[bars[1]]), span(own[bars[2]]) }, 2), parts = held }
  end
  return span(pins)
end
