-- Solids made by adding and cutting simple blocks.
local Solid = require("kiku.solid.solid")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").solid
local rounding_of = require("kiku.solid.rounding")

local AXES = { x = { 1, 0, 0 }, y = { 0, 1, 0 }, z = { 0, 0, 1 } }

---@class kiku.Block
---@field [1] "box"|"cylinder"|"cone"|"sphere"|"torus"|"extrusion"|"revolution"
---@field hollow? boolean Cut away instead of added.
---@field trim? { point: number[], normal: number[] }[] Planes; what a normal points to is left out.

---@param value any
---@param what string
---@return number[]
local function point(value, what)
  if #check.type(value, "table", what) ~= 3 then check.misuse("%s must have 3 coordinates", what) end
  return { check.number(value[1], what), check.number(value[2], what), check.number(value[3], what) }
end

---@param value any "x", "y", "z" or a vector; "z" if nil.
---@param what string
---@return number[] unit
local function direction(value, what)
  if type(value) ~= "table" then return AXES[check.word(value or "z", { "x", "y", "z" }, what)] end
  local vector = point(value, what)
  local length = math.sqrt(vector[1] ^ 2 + vector[2] ^ 2 + vector[3] ^ 2)
  if length == 0 or length == math.huge then check.misuse("%s must have a direction", what) end
  return { vector[1] / length, vector[2] / length, vector[3] / length }
end

---@param from number[]
---@param axis number[]
---@param length number
---@return number[]
local function step(from, axis, length)
  return { from[1] + length * axis[1], from[2] + length * axis[2], from[3] + length * axis[3] }
end

---Widens the box of the walls to hold a circle, and a margin round it.
---@param walls table
---@param centre number[]
---@param axis number[]
---@param radius number
---@param margin number
---@return table walls
local function enclose(walls, centre, axis, radius, margin)
  walls.low, walls.high = walls.low or step(centre, axis, 0), walls.high or step(centre, axis, 0)
  for i = 1, 3 do
    local reach = radius * math.sqrt(math.max(1 - axis[i] ^ 2, 0)) + margin
    walls.low[i] = math.min(walls.low[i], centre[i] - reach)
    walls.high[i] = math.max(walls.high[i], centre[i] + reach)
  end
  return walls
end

---@param origin number[]
---@param axis number[]
---@param sign number
---@return table
local function plane(origin, axis, sign)
  return { shape = "plane", origin = origin, normal = step({ 0, 0, 0 }, axis, sign) }
end

---@param block table
---@param what fun(field: string): string
---@return number
local function length_of(block, what)
  if check.number(block.length, what("length")) == 0 then
    check.misuse("%s must not be zero", what("length"))
  end
  return block.length
end

---@param block table
---@param what fun(field: string): string
---@param far_radius number
---@return table walls
local function turned(block, what, far_radius)
  local axis, base = direction(block.axis, what("axis")), point(block.base, what("base"))
  local radius, length = check.positive(block.radius, what("radius")), length_of(block, what)
  local tip, sign = step(base, axis, length), length > 0 and 1 or -1
  local side = { shape = "cylinder", axis = axis, origin = base, radius = radius }
  if far_radius ~= radius then
    local slope = (far_radius - radius) / length
    side = { shape = "cone", axis = axis, origin = step(base, axis, -radius / slope), slope = slope }
  end
  local walls = { side, plane(base, axis, -sign), plane(tip, axis, sign) }
  return enclose(enclose(walls, base, axis, radius, 0), tip, axis, far_radius, 0)
end

---@param profile any Strokes, or the corners of a polygon.
---@param what string
---@return kiku.Stroke[]
local function strokes_of(profile, what)
  local first = check.type(profile, "table", what)[1]
  if type(first) ~= "table" or first.shape then return profile end
  local strokes = {}
  for i, corner in ipairs(profile) do
    strokes[i] = { shape = "line", from = corner, to = profile[i % #profile + 1] }
  end
  return strokes
end

---@param block table
---@param what fun(field: string): string
---@return table walls
local function swept(block, what)
  local axis = direction(block.axis, what("axis"))
  local sweep = {
    shape = block[1],
    origin = point(block.base or { 0, 0, 0 }, what("base")),
    axis = type(block.axis) == "table" and axis or block.axis or "z",
    across = block.across ~= nil and direction(block.across, what("across")) or nil,
    profile = strokes_of(block.profile, what("profile")),
  }
  -- A profile in x and z is seen from the front, and so faces -y.
  if block[1] == "extrusion" then sweep.length = length_of(block, what) * (block.axis == "y" and -1 or 1) end
  return { sweep = sweep }
end

---Each kind's fields, and its walls with the box around them.
---@type table<string, { fields: string[], walls: fun(block: table, what: function): table }>
local KINDS = {
  box = {
    fields = { "low", "high" },
    walls = function(block, what)
      local low, high = point(block.low, what("low")), point(block.high, what("high"))
      local walls = { low = low, high = high }
      for i, axis in ipairs({ AXES.x, AXES.y, AXES.z }) do
        if low[i] >= high[i] then check.misuse("%s must be below its 'high'", what("low")) end
        walls[2 * i - 1], walls[2 * i] = plane(low, axis, -1), plane(high, axis, 1)
      end
      return walls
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
      return enclose({ { shape = "sphere", origin = centre, radius = radius } }, centre, AXES.z, 0, radius)
    end,
  },
  torus = {
    fields = { "axis", "centre", "ring", "radius" },
    walls = function(block, what)
      local wall = {
        shape = "torus",
        axis = direction(block.axis, what("axis")),
        origin = point(block.centre, what("centre")),
        ring = check.positive(block.ring, what("ring")),
        radius = check.positive(block.radius, what("radius")),
      }
      return enclose({ wall }, wall.origin, wall.axis, wall.ring, wall.radius)
    end,
  },
  extrusion = { fields = { "axis", "across", "base", "length", "profile" }, walls = swept },
  revolution = { fields = { "axis", "base", "profile" }, walls = swept },
}

local NAMES = { "box", "cylinder", "cone", "sphere", "torus", "extrusion", "revolution" }

---@param block kiku.Block
---@param number integer
---@return table walls
local function walls_of(block, number)
  local function what(field) return ("the '%s' of block %d"):format(field, number) end
  check.type(block, "table", "block " .. number)
  local kind = KINDS[check.word(block[1], NAMES, what("kind"))]
  local known = { true, hollow = true, trim = true }
  for _, field in ipairs(kind.fields) do
    known[field] = true
  end
  check.keys(block, known, "field")
  local walls = kind.walls(block, what)
  for _, trim in ipairs(check.type(block.trim or {}, "table", what("trim"))) do
    check.keys(trim, { point = true, normal = true }, "field")
    walls[#walls + 1] = plane(point(trim.point, what("trim")), point(trim.normal, what("trim")), 1)
  end
  walls.hollow = block.hollow ~= nil and check.type(block.hollow, "boolean", what("hollow"))
  return walls
end

---Builds a solid by adding and cutting boxes, cylinders, cones, spheres, tori and swept profiles, in order.
---@param blocks kiku.Block[]
---@param options? { tolerance?: number } Surfaces this near are meant to touch or to be one.
---@return kiku.Solid? solid
---@return string? message
---@return kiku.Detail? detail
return function(blocks, options)
  local tolerance = check.options(options, { tolerance = "number" }).tolerance
  if tolerance then check.positive(tolerance, "the option 'tolerance'") end
  local walls = {}
  for i, block in ipairs(check.type(blocks, "table", "the blocks")) do
    walls[i] = walls_of(block, i)
  end
  if tolerance then return class.wrap(Solid, core.of_blocks(walls, tolerance, 0, 0)) end
  return class.wrap(Solid, core.of_blocks(walls, 0, rounding_of(blocks)))
end
