-- The class of constructions: flats made from points by the join and the meet. They are plain
-- trees, and take on a dimension only when they are used.
local attempt = require("kiku.base.attempt")
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").bracket
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

local construction = {}

---@alias kiku.Flat kiku.Construction|kiku.Vertex|kiku.Vertex[] A list of labels stands for their join.

-- Every walk of a tree recurses, and goes through a shared branch once for each use.
local DEEPEST, MOST_POINTS = 1000, 100000

---@param flat kiku.Construction|kiku.Vertex
---@return boolean
function construction.is_span(flat)
  return type(flat) == "table" and flat.operation == "join" and flat._depth == 1
end

---@param flat kiku.Construction|kiku.Vertex
---@param label fun(label: kiku.Vertex): string
---@param signs { join: string, meet: string, space: string }
---@return string
local function write(flat, label, signs)
  if type(flat) ~= "table" then return label(flat) end
  local words = {}
  for i, operand in ipairs(flat.operands) do
    words[i] = write(operand, label, signs)
    if type(operand) == "table" and not construction.is_span(operand) then
      words[i] = "(" .. words[i] .. ")"
    end
  end
  if construction.is_span(flat) then return "(" .. table.concat(words, signs.space) .. ")" end
  return table.concat(words, signs[flat.operation])
end

---@class kiku.Construction It never changes.
---@field operation "join"|"meet"
---@field operands (kiku.Construction|kiku.Vertex)[]
---@field package _depth integer
---@field package _points integer
local Construction = class.new(
  "kiku.Construction",
  function(flat) return write(flat, text.label, { join = " ∨ ", meet = " ∧ ", space = " " }) end
)
construction.class = Construction

---@param operation "join"|"meet"
---@param given kiku.Flat[]
---@param count integer
---@return kiku.Construction
function construction.new(operation, given, count)
  if count == 0 then check.misuse("a %s needs an operand", operation) end
  local flat = { operation = operation, operands = {}, _depth = 1, _points = 0 }
  for i = 1, count do
    local operand = given[i]
    if type(operand) == "table" and not getmetatable(operand) and type(operand[1]) ~= "table" then
      operand = construction.new("join", strict.list(operand, "operand " .. i), #operand)
    end
    if getmetatable(operand) == Construction then
      flat._depth, flat._points = math.max(flat._depth, operand._depth + 1), flat._points + operand._points
    elseif
      type(operand) == "string"
      or type(operand) == "number" and operand % 1 == 0 and math.abs(operand) < 2 ^ 63
    then
      flat._points = flat._points + 1
    else
      check.misuse(
        "operand %d of a %s must be a label, a list of labels or a construction, not %s",
        i,
        operation,
        text.describe(operand)
      )
    end
    flat.operands[i] = operand
  end
  if flat._depth > DEEPEST or flat._points > MOST_POINTS then
    check.misuse("a construction can be %d deep, and name %d points", DEEPEST, MOST_POINTS)
  end
  return setmetatable(flat, Construction)
end

---@param flat kiku.Construction|kiku.Vertex
---@param rank integer
---@return integer
function construction.step(flat, rank)
  if type(flat) ~= "table" then return 1 end
  local step = flat.operation == "meet" and rank or 0
  for _, operand in ipairs(flat.operands) do
    step = step + construction.step(operand, rank) - (flat.operation == "meet" and rank or 0)
  end
  if step < 0 or step > rank then
    check.misuse(
      "in dimension %d the flats of %s are too %s to %s",
      rank - 1,
      text.describe(tostring(flat)),
      step < 0 and "small" or "large",
      flat.operation
    )
  end
  return step
end

---@param dim? integer
---@return integer
function construction.rank(dim)
  return check.integer(dim == nil and 2 or dim, 1, base.get_limits().dimension, "the dimension") + 1
end

---Lists the operations as the engine takes them, and returns the operand that stands for the last.
---@param flat kiku.Construction|kiku.Vertex
---@param operations table[]
---@return kiku.Vertex|integer[]
local function list_operations(flat, operations)
  if type(flat) ~= "table" then return flat end
  local operation = { meet = flat.operation == "meet" }
  for i, operand in ipairs(flat.operands) do
    operation[i] = list_operations(operand, operations)
  end
  operations[#operations + 1] = operation
  return { #operations }
end

---Refuses a flat that is no number.
---@param flat kiku.Construction
---@param rank integer
---@return kiku.Construction
function construction.condition(flat, rank)
  local step = construction.step(flat, rank)
  if step % rank > 0 then
    check.misuse(
      "%s is a flat of step %d, and no condition: join it with %s",
      text.describe(tostring(flat)),
      step,
      text.count(rank - step, "more point")
    )
  end
  return flat
end

---@param flat kiku.Construction
---@param rank integer
---@return userdata?, string?, kiku.Detail?
function construction.expand(flat, rank)
  local operations = {}
  list_operations(construction.condition(flat, rank), operations)
  return core.expand_construction(operations, rank)
end

---The number of points that span the flat. With 0 or dim + 1 it is a number, and so a condition.
---@param dim? integer
---@return integer
function Construction:step(dim)
  return construction.step(check.instance(self, Construction), construction.rank(dim))
end

---@param flat kiku.Construction|kiku.Vertex
---@param points table
---@param vectors table<kiku.Vertex, kiku.Value[]> Gains the homogeneous vector of each label.
---@return integer rank
local function gather(flat, points, vectors)
  local rank
  for _, operand in ipairs(type(flat) == "table" and flat.operands or {}) do
    rank = gather(operand, points, vectors)
  end
  if rank then return rank end
  local vector = {}
  for axis, coordinate in ipairs(check.type(points[flat], "table", "the point " .. text.describe(flat))) do
    vector[axis] = coordinate
  end
  vector[#vector + 1], vectors[flat] = 1, vector
  return construction.rank(#vector - 1)
end

---Coordinate i of a point is, up to sign, its bracket with the unit vectors other than the i-th.
---@param flat kiku.Construction
---@param vectors table<kiku.Vertex, kiku.Value[]>
---@param rank integer
---@return kiku.Value[]
local function coordinates_of(flat, vectors, rank)
  local operands, coordinates = { flat }, {}
  for i = 2, rank do
    operands[i] = i
    while vectors[operands[i]] do
      operands[i] = operands[i] + rank
    end
  end
  local bracket = attempt.need(construction.expand(construction.new("join", operands, rank), rank))
  for axis = 1, rank do
    for i = 2, rank do
      vectors[operands[i]] = {}
      for k = 1, rank do
        vectors[operands[i]][k] = i == axis and (k == 1 and -1 or 0) or (k == i and 1 or 0)
      end
    end
    coordinates[axis] = attempt.need(core.evaluate(bracket, vectors))
  end
  return coordinates
end

---The value of a condition, or the homogeneous coordinates of a point, whose last is the weight.
---@param points table<kiku.Vertex, kiku.Value[]>
---@return kiku.Value|kiku.Value[]|nil, string?, kiku.Detail?
function Construction:evaluate(points)
  local vectors = {}
  local rank = gather(check.instance(self, Construction), check.type(points, "table", "the points"), vectors)
  for _, label in ipairs(text.sorted_keys(vectors)) do
    if #vectors[label] ~= rank then
      check.misuse("the point %s must have %d coordinates", text.describe(label), rank - 1)
    end
  end
  if construction.step(self, rank) == 1 then return attempt.run(coordinates_of, self, vectors, rank) end
  local handle, message, detail = construction.expand(self, rank)
  if not handle then return nil, message, detail end
  return core.evaluate(handle, vectors)
end

---The construction for LaTeX's math mode.
---@return string?, string?, kiku.Detail?
function Construction:latex()
  local function label(name)
    return attempt.need(core.write(attempt.need(core.from_terms({ { { name } } })), true)):match("^%[(.*)%]$")
  end
  local signs = { join = " \\vee ", meet = " \\wedge ", space = "\\," }
  local written, message, detail = attempt.run(write, check.instance(self, Construction), label, signs)
  if not written then return nil, message, detail end
  return text.printable(written)
end

---@param flat kiku.Construction|kiku.Vertex
---@return boolean
local function is_meet(flat) return type(flat) == "table" and flat.operation == "meet" end

---A meet of meets is one meet. So is a bracket of a meet and some points, which then has a shorter
---sentence: that several flats have a point in common.
---@param operation "join"|"meet"
---@param operands (kiku.Construction|kiku.Vertex)[]
---@param is_factor? boolean
---@return kiku.Construction
local function simplified(operation, operands, is_factor)
  local last, listed = operands[#operands], {}
  if is_factor and is_meet(last) and #operands > 2 then
    local others = construction.new("join", operands, #operands - 1)
    if construction.is_span(others) then return simplified("meet", { others, last }) end
  end
  for _, operand in ipairs(operands) do
    for _, inner in ipairs(operation == "meet" and is_meet(operand) and operand.operands or { operand }) do
      listed[#listed + 1] = inner
    end
  end
  return construction.new(operation, listed, #listed)
end

---@param polynomial kiku.Polynomial
---@return kiku.Construction[]? factors
---@return kiku.Value|string coefficient Or a message.
---@return kiku.Detail?
function construction.factors_of(polynomial)
  local operations, factors, coefficient = core.cayley_factor(polynomial)
  if not operations then return nil, factors, coefficient end
  local flats, is_factor = {}, {}
  local function resolve(operand) return type(operand) == "table" and flats[operand[1]] or operand end
  for _, factor in ipairs(factors) do
    is_factor[type(factor) == "table" and factor[1] or 0] = true
  end
  for number, operation in ipairs(operations) do
    local operands = {}
    for i, operand in ipairs(operation) do
      operands[i] = resolve(operand)
    end
    flats[number] = simplified(operation.meet and "meet" or "join", operands, is_factor[number])
  end
  for i, factor in ipairs(factors) do
    factors[i] = type(factor) == "table" and flats[factor[1]]
      or construction.new("join", { resolve(factor) }, 1)
  end
  return factors, coefficient
end

return construction
