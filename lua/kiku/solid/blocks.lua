-- Solids made by adding and cutting simple blocks.
local Solid = require("kiku.solid.solid")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").solid

local AXES, AXIS_NUMBER = { "x", "y", "z" }, { x = 1, y = 2, z = 3 }

---@class kiku.Block
---@field [1] "box"|"cylinder"|"cone"|"sphere"|"torus"
---@field hollow? boolean Cut away instead of added.
---@field trim? { point: number[], normal: number[] }[] Planes; what a normal points to is left out.

---@param value any
---@param what string
---@return number[]
local function point(value, what)
  if #check.type(value, "table", what) ~= 3 then check.misuse("%s must have 3 coordinates", what) end
  return { check.number(value[1], what), check.number(value[2], what), check.number(value[3], what) }
end

---@param centre number[]
---@param reach number
---@return number[] low, number[] high
local function cube(centre, reach)
  return { centre[1] - reach, centre[2] - reach, centre[3] - reach }, {
    centre[1] + reach,
    centre[2] + reach,
    centre[3] + reach,
  }
end

---Adds the two planes that close the block along one axis.
---@param walls table[]
---@param axis integer
---@param low number[]
---@param high number[]
local function add_ends(walls, axis, low, high)
  for _, sign in ipairs({ -1, 1 }) do
    local normal = { 0, 0, 0 }
    normal[axis] = sign
    walls[#walls + 1] = { shape = "plane", origin = sign < 0 and low or high, normal = normal }
  end
end

---@param block table
---@param what fun(field: string): string
---@param far_radius number
---@return table[] walls, number[] low, number[] high
local function turned(block, what, far_radius)
  local name = check.word(block.axis or "z", AXES, what("axis"))
  local axis, base = AXIS_NUMBER[name], point(block.base, what("base"))
  local radius, length =
    check.positive(block.radius, what("radius")), check.number(block.length, what("length"))
  if length == 0 then check.misuse("%s must not be zero", what("length")) end
  local low, high = cube(base, math.max(radius, far_radius))
  low[axis], high[axis] = base[axis] + math.min(0, length), base[axis] + math.max(0, length)
  local walls = { { shape = "cylinder", axis = name, origin = base, radius = radius } }
  if far_radius ~= radius then
    local slope = (far_radius - radius) / length
    base[axis] = base[axis] - radius / slope
    walls[1] = { shape = "cone", axis = name, origin = base, slope = slope }
  end
  add_ends(walls, axis, low, high)
  return walls, low, high
end

---Each kind's fields, and its walls with the box around it.
---@type table<string, { fields: string[], walls: fun(block: table, what: function): table[], number[], number[] }>
local KINDS = {
  box = {
    fields = { "low", "high" },
    walls = function(block, what)
      local walls, low, high = {}, point(block.low, what("low")), point(block.high, what("high"))
      for axis = 1, 3 do
        if low[axis] >= high[axis] then check.misuse("%s must be below its 'high'", what("low")) end
        add_ends(walls, axis, low, high)
      end
      return walls, low, high
    end,
  },
  cylinder = {
    fields = { "axis", "base", "radius", "length" },
    walls = function(block, what) return turned(block, what, block.radius) end,
  },
  cone = {
    fields = { "axis", "base", "radius", "length", "far_radius" },
    walls = function(block, what)
      local far_radius = check.number(block.far_radius or 0, what("far_radius"))
      if far_radius < 0 then check.misuse("%s must not be negative", what("far_radius")) end
      return turned(block, what, far_radius)
    end,
  },
  sphere = {
    fields = { "centre", "radius" },
    walls = function(block, what)
      local centre, radius = point(block.centre, what("centre")), check.positive(block.radius, what("radius"))
      return { { shape = "sphere", origin = centre, radius = radius } }, cube(centre, radius)
    end,
  },
  torus = {
    fields = { "axis", "centre", "ring", "radius" },
    walls = function(block, what)
      local wall = {
        shape = "torus",
        axis = check.word(block.axis or "z", AXES, what("axis")),
        origin = point(block.centre, what("centre")),
        ring = check.positive(block.ring, what("ring")),
        radius = check.positive(block.radius, what("radius")),
      }
      return { wall }, cube(wall.origin, wall.ring + wall.radius)
    end,
  },
}

---@param block kiku.Block
---@param number integer
---@return table[] walls
local function walls_of(block, number)
  local function what(field) return ("the '%s' of block %d"):format(field, number) end
  check.type(block, "table", "block " .. number)
  local kind = KINDS[check.word(block[1], { "box", "cylinder", "cone", "sphere", "torus" }, what("kind"))]
  local known = { true, hollow = true, trim = true }
  for _, field in ipairs(kind.fields) do
    known[field] = true
  end
  check.keys(block, known, "field")
  local walls, low, high = kind.walls(block, what)
  for _, plane in ipairs(check.type(block.trim or {}, "table", what("trim"))) do
    check.keys(plane, { point = true, normal = true }, "field")
    walls[#walls + 1] = {
      shape = "plane",
      origin = point(plane.point, what("trim")),
      normal = point(plane.normal, what("trim")),
    }
  end
  for _, wall in ipairs(walls) do
    wall.low, wall.high = low, high
  end
  walls.hollow = block.hollow ~= nil and check.type(block.hollow, "boolean", what("hollow"))
  return walls
end

---Builds a solid by adding and cutting boxes, cylinders, cones, spheres and tori, in order.
---@param blocks kiku.Block[]
---@return kiku.Solid? solid
---@return string? message
---@return kiku.Detail? detail
return function(blocks)
  local walls = {}
  for i, block in ipairs(check.type(blocks, "table", "the blocks")) do
    walls[i] = walls_of(block, i)
  end
  return class.wrap(Solid, core.of_blocks(walls))
end
