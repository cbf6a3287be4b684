-- A table of points, with a label and its coordinates on each row.
local core = require("kiku.core").base
local text = require("kiku.base.text")

local AXES = { "x", "y", "z" }

---Integers and fractions are exact, and decimals are floats.
---@param cell? string
---@param separator string
---@return kiku.Coordinate?
local function parse_coordinate(cell, separator)
  local word = (cell or ""):gsub("^\226\136\146", "-") -- the minus sign of typeset text
  if word:find("^[-+]?%d+$") or word:find("^[-+]?%d+/0*[1-9]%d*$") then return word end
  -- Only where semicolons part the cells is the comma of 1,234 surely a decimal mark.
  if separator ~= ";" and word:find("^[-+]?[1-9]%d?%d?,%d%d%d$") then return nil end
  return core.parse_number((word:gsub(",", ".")))
end

---@class kiku.PointColumns
---@field [integer] integer The column of each axis.
---@field label? integer None where the rows are numbered by their order.
---@field width integer

---The columns of a header that names the axes, as "x" or "X (mm)" do.
---@param row string[]
---@param dim integer
---@return kiku.PointColumns?
local function named_columns(row, dim)
  local places, columns = {}, { width = #row }
  for i = #row, 1, -1 do
    local axis = row[i]:lower():match("^([xyz])%f[%W]")
    if axis then
      places[axis] = i
    elseif row[i] ~= "" and (not columns.label or not places.x or i == 1) then
      columns.label = i
    end
  end
  if row[1] == "" and not columns.label then columns.label = 1 end
  for axis = 1, math.max(dim, #AXES) do
    columns[axis] = places[AXES[axis]]
    if (columns[axis] ~= nil) ~= (axis <= dim) then return nil end
  end
  return columns
end

---@param cells? string[]
---@param columns kiku.PointColumns
---@param separator string
---@return kiku.Coordinate[]? point
---@return string? label
local function parse_point(cells, columns, separator)
  if not cells or #cells > columns.width or cells[columns.label] == "" then return nil end
  local point = {}
  for axis, column in ipairs(columns) do
    point[axis] = parse_coordinate(cells[column], separator)
    if not point[axis] then return nil end
  end
  return point, cells[columns.label]
end

---@param row string[]
---@return integer count After the label.
local function numbers_in(row)
  local count = 0
  for i = 2, #row do
    count = count + (parse_coordinate(row[i], ";") and 1 or 0)
  end
  return count
end

---@param rows table From the reader of tables.
---@param dim integer
---@return table<string, kiku.Coordinate[]>? points
---@return string? message
local function parse_points(rows, dim)
  local spellings = {}
  local points, count, columns = setmetatable({}, { __index = spellings }), 0, { label = 1, width = dim + 1 }
  for axis = 1, dim do
    columns[axis] = axis + 1
  end
  for i, row in ipairs(rows) do
    local point, label = parse_point(row, columns, rows.separator)
    if not point and rows.separator ~= ";" then -- as in "a 0, 0"
      point, label = parse_point(row.words, columns, rows.separator)
    end
    local may_be_title = count == 0
      and i < #rows
      and numbers_in(row) < (#row == columns.width and 1 or dim + 1)
    if point then
      count = count + 1
      label = label or ("%d"):format(count)
      if rawget(points, label) then
        return nil, ("line %d repeats %s"):format(row.line, text.describe(label))
      end
      points[label] = point
      local whole = label:match("^(%-?%d+)%.0+$") -- an edge list reads this as an integer
      if whole then spellings[whole] = point end
    elseif may_be_title then
      columns = named_columns(row, dim) or columns
    else
      local form = "line %d needs a label and %s, written as 12, 1/2 or 1234.5"
      return nil, form:format(row.line, text.count(dim, "number"))
    end
  end
  return points
end

---@param path string Or "-" for standard input.
---@param dim integer
---@return table<string, kiku.Coordinate[]>? points
---@return string? message
return function(path, dim)
  local content, problem
  if path == "-" then
    content, problem = io.stdin:read("*a")
  else
    content, problem = core.read_file(path)
  end
  if not content then return nil, problem end
  local rows, points
  rows, problem = core.read_table(content)
  if rows then
    points, problem = parse_points(rows, dim)
  end
  return points, problem and path .. ": " .. problem
end
