-- The plan of a drive, as tables of roles: one for each vector triangle, in solving order.
local brec = require("kiku.linkage.brec")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")
local text = require("kiku.base.text")

local plan = {}

-- For each pattern, what is unknown of the sides a and b.
local UNKNOWNS = { [2] = { "size", "size" }, [3] = { "angle", "size" }, [4] = { "angle", "angle" } }

---@class kiku.linkage.Leg
---@field kind "rigid"|"distance"|"offset"|"travel"
---@field from integer
---@field to integer
---@field via? integer
---@field side? integer
---@field vector number[]

---@class kiku.PlanStep
---@field kind "triangle"|"group"|"follower"
---@field points kiku.Label[]
---@field pattern? integer
---@field elements? kiku.Elements
---@field floating? boolean Its angles are measured on a moving link.

---@param step kiku.PlanStep
---@return string
local function title(step)
  return step.kind .. " " .. text.labels(step.points) .. (step.floating and " (on a moving link)" or "")
end

local NOTES = { group = "solved numerically", follower = "fixed by the steps before it" }

---@class kiku.Plan: { [integer]: kiku.PlanStep }
local Plan = class.new("kiku.Plan", function(self)
  local tables = { ("plan of %s, with values in the assembled pose"):format(text.count(#self, "step")) }
  for i, step in ipairs(self) do
    local heading = ("%d. %s"):format(i, title(step))
    tables[i + 1] = step.elements and brec.format(heading, step.elements)
      or heading .. ", " .. NOTES[step.kind]
  end
  return table.concat(tables, "\n")
end)

---The tables of roles as one, with a row for each element.
---@return (string|number)[][]
function Plan:rows()
  local rows = brec.new_rows()
  for _, step in ipairs(check.instance(self, Plan)) do
    if step.elements then
      brec.add_rows(rows, text.labels(step.points), step.elements)
    else
      rows[#rows + 1] = { text.labels(step.points), NOTES[step.kind], "", "", "", "" }
    end
  end
  return rows
end

---The labels of the points that some legs join.
---@param m kiku.linkage.Model
---@param legs kiku.linkage.Leg[]
---@return kiku.Label[]
function plan.points(m, legs)
  local set = {}
  for _, leg in ipairs(legs) do
    set[leg.from], set[leg.to] = true, true
  end
  return model.labels(m, text.sorted_keys(set))
end

---@param legs kiku.linkage.Leg[]
---@return kiku.linkage.Leg[]
local function reversed(legs)
  local back = {}
  for i, leg in ipairs(legs) do
    local vector = { -leg.vector[1], -leg.vector[2] }
    back[#legs + 1 - i] = { kind = leg.kind, from = leg.to, to = leg.from, via = leg.via, vector = vector }
  end
  return back
end

---@param m kiku.linkage.Model
---@param legs kiku.linkage.Leg[]
---@return string
local function name_of(m, legs)
  local names = {}
  for i, leg in ipairs(legs) do
    local prefix = (leg.kind == "offset" or leg.kind == "travel") and leg.kind .. " " or ""
    names[i] = prefix .. model.name(m, { leg.from, leg.to })
  end
  return #names > 0 and table.concat(names, " + ") or "0"
end

---@param m kiku.linkage.Model
---@param legs kiku.linkage.Leg[]
---@return string size_role, string angle_role Where the side is known.
local function known_roles(m, legs)
  local leg = #legs == 1 and legs[1]
  local link = leg and leg.kind == "rigid" and model.common_link(m, leg.from, leg.to)
  local constant_size = link or leg and leg.kind == "offset"
  return constant_size and "constant" or "input", link == model.GROUND and "constant" or "input"
end

---Writes the size and the angle of one side into `elements`.
---@param m kiku.linkage.Model
---@param elements kiku.Elements
---@param key "a"|"b"|"c"
---@param legs kiku.linkage.Leg[]
---@param size_role string
---@param angle_role string
local function set_side(m, elements, key, legs, size_role, angle_role)
  local x, y, name = 0, 0, name_of(m, legs)
  for _, leg in ipairs(legs) do
    x, y = x + leg.vector[1], y + leg.vector[2]
  end
  elements[key] = { role = size_role, name = "|" .. name .. "|", value = math.sqrt(x * x + y * y) }
  elements["theta_" .. key] = { role = angle_role, name = "angle " .. name, value = plane.atan2(y, x) }
end

---@param m kiku.linkage.Model
---@param from integer
---@param to integer
---@return kiku.linkage.Leg
local function leg_between(m, from, to)
  local p, q = m.points[from], m.points[to]
  return { kind = "rigid", from = from, to = to, vector = { q[1] - p[1], q[2] - p[2] } }
end

---The triangle of pattern 1 that puts out a side which is no single link, such as a diagonal.
---@param m kiku.linkage.Model
---@param legs kiku.linkage.Leg[]
---@return kiku.PlanStep?
local function resultant(m, legs)
  local first, unknown = legs[1], "c"
  local sides
  if #legs > 1 then
    sides = { a = { first }, b = {}, c = legs }
    for i = 2, #legs do
      sides.b[i - 1] = legs[i]
    end
  elseif first and first.via and not model.common_link(m, first.from, first.to) then
    local a, c = leg_between(m, first.via, first.from), leg_between(m, first.via, first.to)
    sides, unknown = { a = { a }, b = legs, c = { c } }, "b"
  else
    return nil
  end
  local elements = {}
  for key, side in pairs(sides) do
    set_side(m, elements, key, side, known_roles(m, side))
  end
  set_side(m, elements, unknown, legs, "output", "output")
  local points = plan.points(m, unknown == "c" and legs or { first, sides.a[1] })
  return { kind = "triangle", pattern = 1, points = points, elements = elements }
end

---The sides a, b and c of a step, each with the number of the engine's side in `side`.
---@param step table
---@return kiku.linkage.Leg[][]
local function sides_of(step)
  local legs = { {}, {}, {} }
  for _, leg in ipairs(step) do
    table.insert(legs[leg.side], leg)
  end
  -- Triangles that share their side c then show it the same way round.
  local forwards = #legs[3] == 0 or legs[3][1].from > legs[3][#legs[3]].to
  local sides = forwards and { legs[1], legs[2], reversed(legs[3]) }
    or { reversed(legs[2]), reversed(legs[1]), legs[3] }
  sides[1].side, sides[2].side, sides[3].side = forwards and 1 or 2, forwards and 2 or 1, 3
  return sides
end

---@param steps kiku.PlanStep[]
---@param m kiku.linkage.Model
---@param step table
---@param derived table<string, boolean> The names of the sides that earlier triangles put out.
local function add_triangle(steps, m, step, derived)
  local elements = {}
  for i, legs in ipairs(sides_of(step)) do
    local size_role, angle_role = known_roles(m, legs)
    local unknown, name = UNKNOWNS[step.pattern][legs.side], name_of(m, legs)
    if step.constant[legs.side] then
      size_role, angle_role = "constant", "constant"
    elseif not derived[name] then
      steps[#steps + 1], derived[name] = resultant(m, legs), true
    end
    size_role = unknown == "size" and "output" or size_role
    set_side(m, elements, ("abc"):sub(i, i), legs, size_role, unknown == "angle" and "output" or angle_role)
  end
  steps[#steps + 1] = {
    kind = "triangle",
    pattern = step.pattern,
    points = plan.points(m, step),
    elements = elements,
    floating = not step.grounded or nil,
  }
end

---@param m kiku.linkage.Model
---@param engine_steps table[]
---@return kiku.Plan
function plan.new(m, engine_steps)
  local steps, derived = {}, {}
  for _, step in ipairs(engine_steps) do
    if UNKNOWNS[step.pattern] then
      add_triangle(steps, m, step, derived)
    else
      steps[#steps + 1] =
        { kind = step.pattern == 0 and "group" or "follower", points = plan.points(m, step) }
    end
  end
  return setmetatable(steps, Plan)
end

return plan
