-- Places the names of points so that none covers another, or a point. Each takes the nearest free place
-- on rings about its point; one that had to go far gets a leader. The canvas's unit is the pixel.
local svg = require("kiku.base.svg")

local LETTER, HEIGHT = 8, 13 -- a generous width of a letter, and the height of a line
local DOT = 5 -- the radius kept clear about a point
local RING = 14 -- between one ring and the next
local WAYS = { { 1, 1 }, { -1, 1 }, { 1, -1 }, { -1, -1 }, { 0, 1 }, { 0, -1 }, { 1, 0 }, { -1, 0 } }

---@alias kiku.scene.Box number[] Left, bottom, right and top.

---@type fun(a: kiku.scene.Box, b: kiku.scene.Box): boolean
local function overlap(a, b) return a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4] end

---@param box kiku.scene.Box
---@param taken kiku.scene.Box[]
---@param frame kiku.scene.Box
---@return boolean
local function is_free(box, taken, frame)
  for _, other in ipairs(taken) do
    if overlap(box, other) then return false end
  end
  return box[1] >= frame[1] and box[2] >= frame[2] and box[3] <= frame[3] and box[4] <= frame[4]
end

---Characters of three bytes or more are mostly East Asian, and twice as wide.
---@param name string
---@return number
local function width_of(name)
  local _, characters = name:gsub("[^\128-\191]", "")
  local _, wide = name:gsub("[\224-\244]", "")
  return LETTER * (characters + wide)
end

---@param at number[]
---@param width number
---@param taken kiku.scene.Box[]
---@param frame kiku.scene.Box
---@return kiku.scene.Box box, number[]? leader_end
local function place(at, width, taken, frame)
  local first
  for reach = DOT, frame[3] - frame[1], RING do
    for _, way in ipairs(WAYS) do
      local near = { at[1] + reach * way[1], at[2] + reach * way[2] }
      local left, bottom = near[1] + width * (way[1] - 1) / 2, near[2] + HEIGHT * (way[2] - 1) / 2
      local box = { left, bottom, left + width, bottom + HEIGHT }
      if is_free(box, taken, frame) then return box, reach > DOT and near or nil end
      first = first or box
    end
  end
  return first
end

---@param canvas kiku.svg.Canvas
---@param named { at: number[], name: string }[]
---@param frame kiku.scene.Box
return function(canvas, named, frame)
  local taken = {}
  for i, point in ipairs(named) do
    local x, y = point.at[1], point.at[2]
    taken[i] = { x - DOT + 1, y - DOT + 1, x + DOT - 1, y + DOT - 1 }
  end
  for _, point in ipairs(named) do
    local box, leader_end = place(point.at, width_of(point.name), taken, frame)
    taken[#taken + 1] = box
    if leader_end then
      canvas:line(point.at, leader_end, { stroke = svg.colours.faint, ["stroke-width"] = 0.7 })
    end
    canvas:text({ (box[1] + box[3]) / 2, box[2] + 2 }, point.name, { ["text-anchor"] = "middle" })
  end
end
