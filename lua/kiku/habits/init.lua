-- The habits of the trade: named rules that settle what the lines of a sheet leave open.
local callouts = require("kiku.habits.callouts")
local chamfers = require("kiku.habits.chamfers")
local check = require("kiku.base.check")
local grooves = require("kiku.habits.grooves")
local holes = require("kiku.habits.holes")
local plate = require("kiku.habits.plate")
local scale = require("kiku.habits.scale")
local text = require("kiku.base.text")
local turned = require("kiku.habits.turned")

local habits = {}

---@class kiku.Habit
---@field cost number Of going against it, in hidden lines. Where two habits read a sheet differently, the dearer wins.
---@field says string The assumption, as a sentence.
---@field read? fun(sheet: kiku.Sheet): kiku.SheetReading? Says how to read the views.
---@field advise? fun(advice: kiku.Advice) Offers faces, and says where it expects air or material.
---@field name? string

local MOST_COST = 1e6

-- In the order in which they run: later ones copy the faces that earlier ones offer.
local DEFAULTS = {
  { "scale_by_dimensions", 3, "the scale is what the dimensions print", read = scale.by_dimensions },
  { "scale_by_caption", 2, "the scale is that of the view's caption", read = scale.by_caption },
  { "scale_by_title", 1, "the scale is that of the title block", read = scale.by_title },
  {
    "hidden_lines_optional",
    1,
    "a view with no hidden lines leaves them out",
    read = function(sheet) return { omits_hidden = sheet.is_issued } end,
  },
  { "plate", 6, "an outline with a thickness note is a plate", read = plate.read, advise = plate.advise },
  { "turned", 5, "a figure about a centre line is turned", read = turned.read, advise = turned.advise },
  { "chamfers", 1, "a chamfer runs on round its outline", advise = chamfers.advise },
  { "v_grooves", 5, "a line midway between two others is the bottom of a V", advise = grooves.advise },
  { "callouts", 60, "a hole is as its callout says", advise = callouts.advise },
  { "chamfered_mouths", 1, "a narrow ring round a hole is a chamfer", advise = holes.mouths },
  { "equal_holes", 30, "equal circles are equal holes", advise = holes.equal },
  { "holes_go_through", 10, "a hole with no depth goes through", advise = holes.through },
  {
    "plain_where_unseen",
    1,
    "what no view shows is as plain as it can be",
    advise = function(advice)
      if advice.is_partial then advice:charge("hidden_lines") end
    end,
  },
  { "one_piece", 1e4, "a part is one piece", advise = function(advice) advice:charge("pieces") end },
}

---Returns a fresh table of the default habits, by name.
---@return table<string, kiku.Habit>
function habits.defaults()
  local all = {}
  for _, habit in ipairs(DEFAULTS) do
    all[habit[1]] = { cost = habit[2], says = habit[3], read = habit.read, advise = habit.advise }
  end
  return all
end

local FIELDS = { cost = "number", says = "string", read = "function", advise = "function" }

---@param name string
---@param habit? kiku.Habit The default of that name.
---@param change any
---@return kiku.Habit?
local function changed(name, habit, change)
  if change == false and habit then return nil end
  if type(change) == "number" then change = { cost = change } end
  local what = "the habit " .. text.describe(name)
  if change ~= nil then check.options(check.type(change, "table", what), FIELDS) end
  if not habit and not (type(change) == "table" and (change.read or change.advise)) then
    check.misuse("%s is not a default one, so it needs a function 'read' or 'advise'", what)
  end
  habit = habit or { cost = 1, says = name }
  for key, value in pairs(change or {}) do
    habit[key] = value
  end
  if habit.cost < 0 or habit.cost > MOST_COST then
    check.misuse("the cost of %s must be from 0 to %d", what, MOST_COST)
  end
  habit.name = name
  return habit
end

---The habits in force, in order, given a script's changes.
---@param changes? table<string, false|number|table>
---@return kiku.Habit[]
function habits.in_force(changes)
  local defaults, list = habits.defaults(), {}
  changes = changes or {}
  for _, habit in ipairs(DEFAULTS) do
    list[#list + 1] = changed(habit[1], defaults[habit[1]], changes[habit[1]])
  end
  for _, name in ipairs(text.sorted_keys(changes)) do
    if not defaults[check.type(name, "string", "the name of a habit")] then
      list[#list + 1] = changed(name, nil, changes[name])
    end
  end
  return list
end

return habits
