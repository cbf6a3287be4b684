-- Reads the selection of an Ipe page: straight segments are bars, and marks pin joints to the ground.
local text = require("kiku.base.text")

---@class kiku.ipe.Figure
---@field points table<string, number[]>
---@field joints string[] In the order of their first appearance.
---@field bars string[][] With no repeats, and none between two pins.
---@field pins string[]
---@field pinned table<string, true>

local REACH = 1 -- Ends that lie within this many points of each other are one joint.

---@param number integer
---@return string name a to z, then a1 to z1, and so on.
local function joint_name(number)
  local round = math.floor((number - 1) / 26)
  return string.char(97 + (number - 1) % 26) .. (round > 0 and text.label(round) or "")
end

---@param vector { x: number, y: number }
---@param right integer
---@param up integer
---@return string
local function cell(vector, right, up)
  return text.point({ math.floor(vector.x / REACH) + right, math.floor(vector.y / REACH) + up }, 17)
end

---@param figure kiku.ipe.Figure
---@param grid table<string, string[]> The joints in each cell.
---@param vector { x: number, y: number }
---@return string? joint
local function joint_near(figure, grid, vector)
  for i = 0, 8 do
    for _, joint in ipairs(grid[cell(vector, i % 3 - 1, math.floor(i / 3) - 1)] or {}) do
      local point = figure.points[joint]
      if (point[1] - vector.x) ^ 2 + (point[2] - vector.y) ^ 2 <= REACH ^ 2 then return joint end
    end
  end
end

---@param figure kiku.ipe.Figure
---@param grid table<string, string[]>
---@param vector { x: number, y: number }
---@return string joint An old one nearby, or else a new one.
local function joint_at(figure, grid, vector)
  local joint = joint_near(figure, grid, vector)
  if joint then return joint end
  joint = joint_name(#figure.joints + 1)
  figure.joints[#figure.joints + 1], figure.points[joint] = joint, { vector.x, vector.y }
  local home = cell(vector, 0, 0)
  grid[home] = grid[home] or {}
  table.insert(grid[home], joint)
  return joint
end

---Adds an object's segments and marks to the lists, in page coordinates.
---@param object userdata
---@param outer? userdata The matrix of the groups around it.
---@param segments table[]
---@param marks userdata[]
local function gather(object, outer, segments, marks)
  local matrix, kind = outer and outer * object:matrix() or object:matrix(), object:type()
  if kind == "reference" then marks[#marks + 1] = matrix * object:position() end
  for _, element in ipairs(kind == "group" and object:elements() or {}) do
    gather(element, matrix, segments, marks)
  end
  for _, subpath in ipairs(kind == "path" and object:shape() or {}) do
    for _, piece in ipairs(subpath.type == "curve" and subpath or {}) do
      if piece.type == "segment" then segments[#segments + 1] = { matrix * piece[1], matrix * piece[2] } end
    end
    if subpath.type == "curve" and subpath.closed then
      local last = subpath[#subpath]
      segments[#segments + 1] = { matrix * last[#last], matrix * subpath[1][1] }
    end
  end
end

---@param page userdata
---@param ignored string The layer of earlier results.
---@return kiku.ipe.Figure
return function(page, ignored)
  local segments, marks = {}, {}
  for _, object, selected, layer in page:objects() do
    if selected and layer ~= ignored then gather(object, nil, segments, marks) end
  end
  if #segments == 0 then error("Select some straight segments first.", 0) end
  local figure, grid, ends = { points = {}, joints = {}, bars = {}, pins = {}, pinned = {} }, {}, {}
  for i, segment in ipairs(segments) do
    ends[i] = { joint_at(figure, grid, segment[1]), joint_at(figure, grid, segment[2]) }
  end
  for _, mark in ipairs(marks) do
    local joint = joint_near(figure, grid, mark)
    if joint and not figure.pinned[joint] then
      figure.pins[#figure.pins + 1], figure.pinned[joint] = joint, true
    end
  end
  local seen = {}
  for _, bar in ipairs(ends) do
    local a, b = bar[1], bar[2]
    if a ~= b and not (figure.pinned[a] and figure.pinned[b]) then
      if not seen[a .. " " .. b] then figure.bars[#figure.bars + 1] = bar end
      seen[a .. " " .. b], seen[b .. " " .. a] = true, true
    end
  end
  if #figure.bars == 0 then error("Nothing can move. Put marks only on the joints that are fixed.", 0) end
  return figure
end
