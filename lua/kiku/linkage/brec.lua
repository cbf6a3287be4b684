-- Vector triangles described by the role of each element (BREC), alone or chained by shared names.
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local text = require("kiku.base.text")
local triangle = require("kiku.linkage.triangle")

local brec = {}

local ROLES = { "constant", "input", "output" }
local ELEMENT_FIELDS = { role = true, name = true, value = true }
local HEADER = { "element", "role", "name", "value" }
local CODES = { theta_a = "1CA", theta_b = "2CA", theta_c = "RVA", a = "1CS", b = "2CS", c = "RVS" }

---@class kiku.Element
---@field role "constant"|"input"|"output"
---@field name string
---@field value? number

---@alias kiku.Elements table<string, kiku.Element> By `a`, `b`, `c`, `theta_a`, `theta_b` and `theta_c`.

---@param elements kiku.Elements
---@return integer? pattern None with fewer than four knowns.
local function pattern_of(elements)
  local known = {}
  for _, key in ipairs(triangle.KEYS) do
    known[key] = elements[key].role ~= "output" and 1 or nil
  end
  local pattern = core.pattern(known)
  return pattern > 0 and pattern or nil
end

---One row for each element: its code, role, name and value.
---@param elements kiku.Elements
---@return (string|number)[][]
local function element_rows(elements)
  local rows = {}
  for i, key in ipairs(triangle.KEYS) do
    local element = elements[key]
    rows[i] = { CODES[key], element.role, element.name, element.value or "" }
  end
  return rows
end

---A table for display, with only its header.
---@return (string|number)[][]
function brec.new_rows() return { { "triangle", "pattern", HEADER[1], HEADER[2], HEADER[3], HEADER[4] } } end

---Appends the rows of one triangle.
---@param rows (string|number)[][]
---@param title string|integer
---@param elements kiku.Elements
function brec.add_rows(rows, title, elements)
  local pattern = pattern_of(elements) or ""
  for _, row in ipairs(element_rows(elements)) do
    rows[#rows + 1] = { title, pattern, row[1], row[2], row[3], row[4] }
  end
end

---The same as text, under a heading.
---@param heading string
---@param elements kiku.Elements
---@return string
function brec.format(heading, elements)
  local rows, width = element_rows(elements), 0
  table.insert(rows, 1, HEADER)
  for _, row in ipairs(rows) do
    width = math.max(width, #row[3])
  end
  local pattern = pattern_of(elements)
  local lines = { heading .. (pattern and (", pattern %d"):format(pattern) or ", too few knowns") }
  for i, row in ipairs(rows) do
    local value = type(row[4]) == "number" and text.number(row[4], 6) or row[4]
    local padding = value == "" and "" or (" "):rep(width - #row[3] + 2)
    lines[i + 1] = ("  %-7s  %-8s  "):format(row[1], row[2]) .. row[3] .. padding .. value
  end
  return table.concat(lines, "\n")
end

---@class kiku.Brec
---@field private _triangles kiku.Elements[]
local Brec = class.new("kiku.Brec", function(self)
  local tables = {}
  for i, elements in ipairs(self._triangles) do
    tables[i] = brec.format(("triangle %d"):format(i), elements)
  end
  return table.concat(tables, "\n")
end)

---@param given any A table, a constant's value, a role, or nil for an output.
---@param name string The name by default.
---@return kiku.Element
local function read_element(given, name)
  if type(given) == "number" then given = { value = given } end
  if type(given) == "string" or given == nil then given = { role = given } end
  check.type(given, "table", "the element '" .. name .. "'")
  check.keys(given, ELEMENT_FIELDS, "field")
  name = check.type(given.name or name, "string", "the name of '" .. name .. "'")
  local role = given.role or given.value and "constant" or "output"
  check.word(role, ROLES, "the role of '" .. name .. "'")
  if role == "constant" or given.value ~= nil then
    check.number(given.value, "the value of '" .. name .. "'")
  end
  return { role = role, name = name, value = given.value }
end

---Describes a vector triangle, or a list of them that share names, by the role of each element.
---@param description table
---@return kiku.Brec
function brec.new(description)
  local chained = check.type(description, "table", "the triangle")[1] ~= nil
  local triangles = {}
  for i, given in ipairs(chained and description or { description }) do
    check.keys(given, triangle.IS_KEY, "element")
    triangles[i] = {}
    for _, key in ipairs(triangle.KEYS) do
      triangles[i][key] = read_element(given[key], chained and ("%s%d"):format(key, i) or key)
    end
  end
  return setmetatable({ _triangles = triangles }, Brec)
end

---@param triangles kiku.Elements[]
---@param role? string
---@return table<string, boolean> names Of all elements, or of those in one role.
local function names_of(triangles, role)
  local names = {}
  for _, elements in ipairs(triangles) do
    for _, element in pairs(elements) do
      if role == nil or element.role == role then names[element.name] = true end
    end
  end
  return names
end

---Returns a copy in which the named elements have other roles; a number makes one a constant.
---@param roles table<string, string|number>
---@return kiku.Brec
function Brec:with_roles(roles)
  check.keys(roles, names_of(check.instance(self, Brec)._triangles), "name")
  local triangles = {}
  for i, elements in ipairs(self._triangles) do
    triangles[i] = {}
    for key, old in pairs(elements) do
      local new = { name = old.name, role = old.role, value = old.value }
      local change = roles[old.name]
      if type(change) == "number" then
        new.role, new.value = "constant", change
      elseif change ~= nil then
        new.role = check.word(change, ROLES, "the role of '" .. old.name .. "'")
      end
      triangles[i][key] = new
    end
  end
  return brec.new(triangles)
end

---The values of the constants, and of the inputs that no triangle puts out.
---@param triangles kiku.Elements[]
---@param inputs table<string, number>
---@return table<string, number>
local function known_values(triangles, inputs)
  check.keys(inputs, names_of(triangles, "input"), "input")
  local values, computed = {}, names_of(triangles, "output")
  for _, name in ipairs(text.sorted_keys(inputs)) do
    values[name] = check.number(inputs[name], "the input '" .. name .. "'")
  end
  for _, elements in ipairs(triangles) do
    for _, key in ipairs(triangle.KEYS) do
      local role, name, value = elements[key].role, elements[key].name, elements[key].value
      if role == "constant" and (values[name] or value) ~= value then
        check.misuse("the constant '%s' has two different values", name)
      elseif role == "constant" or role == "input" and not computed[name] then
        values[name] = check.number(values[name] or value, "the input '" .. name .. "'")
      end
    end
  end
  return values
end

---@param elements kiku.Elements
---@param values table<string, number>
---@return table<string, number> by_key
local function values_in(elements, values)
  local given = {}
  for key, element in pairs(elements) do
    given[key] = values[element.name]
  end
  return given
end

---@param values table<string, number>
---@param elements kiku.Elements
---@param solution kiku.Triangle
---@param tolerance number
---@return table<string, number>? extended None if two elements of one name came out different.
local function extend(values, elements, solution, tolerance)
  local extended = {}
  for name, value in pairs(values) do
    extended[name] = value
  end
  for _, key in ipairs(triangle.KEYS) do
    local name, value = elements[key].name, solution[key]
    if math.abs((extended[name] or value) - value) > tolerance * math.abs(value) then return nil end
    extended[name] = value
  end
  return extended
end

---Carries every partial solution through one more triangle.
---@param branches table<string, number>[]
---@param elements kiku.Elements
---@param tolerance number
---@return table<string, number>[]?, string?, kiku.Detail?
local function branch_out(branches, elements, tolerance)
  local grown, message, detail = {}, "two elements of one name differ", { code = "inconsistent" }
  for i, values in ipairs(branches) do
    if i % 256 == 1 then
      local going, why, how = base.poll()
      if not going then return nil, why, how end
    end
    local solutions, why, how = core.triangle(values_in(elements, values), tolerance)
    if not solutions then
      if how.code ~= "no_solution" and how.code ~= "inconsistent" then return nil, why, how end
      message, detail = why, how
    end
    for _, solution in ipairs(solutions or {}) do
      grown[#grown + 1] = extend(values, elements, solution, tolerance)
    end
  end
  if #grown == 0 then return nil, message, detail end
  return grown
end

---@param triangles kiku.Elements[]
---@param solved table<integer, boolean>
---@param values table<string, number>
---@return integer index Of a triangle with four knowns, or else of the first one left.
local function next_triangle(triangles, solved, values)
  local first
  for i, elements in ipairs(triangles) do
    if not solved[i] then
      if core.pattern(values_in(elements, values)) > 0 then return i end
      first = first or i
    end
  end
  return first
end

---Lists every solution for the given inputs, each as a table from name to value.
---@param inputs? table<string, number>
---@param options? { tolerance?: number }
---@return table<string, number>[]? solutions
---@return string? message
---@return kiku.Detail? detail
function Brec:solve(inputs, options)
  local triangles, tolerance = check.instance(self, Brec)._triangles, triangle.tolerance(options)
  local branches, solved = { known_values(triangles, inputs == nil and {} or inputs) }, {}
  for count = 1, #triangles do
    local allowed, refusal, limit = base.check_limit("terms", 6 * count * #branches, "values in solutions")
    if not allowed then return nil, refusal, limit end
    local i = next_triangle(triangles, solved, branches[1])
    local grown, message, detail = branch_out(branches, triangles[i], tolerance)
    if not grown then
      detail.triangle = i
      return nil, #triangles > 1 and ("triangle %d: %s"):format(i, message) or message, detail
    end
    branches, solved[i] = grown, true
  end
  return branches
end

---The table of roles, with one row for each element.
---@return (string|number)[][]
function Brec:rows()
  local rows = brec.new_rows()
  for i, elements in ipairs(check.instance(self, Brec)._triangles) do
    brec.add_rows(rows, i, elements)
  end
  return rows
end

return brec
