-- How `kiku reconstruct` is to read its drawings: by a script, and by flags that overrule it.
local core = require("kiku.core").base
local exit = require("kiku.command.exit")
local kiku = require("kiku")
local text = require("kiku.base.text")

local settings = {}

local MOST_COUNT = 1e9 -- of pages or parts; within a C int

---@class kiku.Settings
---@field options kiku.ReconstructOptions
---@field workflow fun(drawing: kiku.Drawing, options: table): kiku.Result?, string?, kiku.Detail?

---@param path string
---@return kiku.Settings? settings
---@return integer? status
---@return string? message
local function read_script(path)
  local script, message = loadfile(path, "t")
  if not script and message:find("^cannot ") then
    return nil, exit.io, message .. (path:find("=") and " (did you mean --threshold " .. path .. "?)" or "")
  end
  if not script then return nil, exit.failed, message end
  local finished, options = pcall(script)
  if not finished then return nil, exit.failed, tostring(options) end
  if type(options) == "function" then return { options = {}, workflow = options } end
  if type(options) ~= "table" then
    local example = "such as { thresholds = { cone = 4 } }, or a workflow"
    return nil, exit.failed, ("%s must return a table of options, %s"):format(path, example)
  end
  local kinds, is_bare = kiku.thresholds(), false
  for key in pairs(options) do
    is_bare = is_bare or kinds[key] ~= nil
  end
  return { options = is_bare and { thresholds = options } or options, workflow = kiku.reconstruct }
end

---A flag's number above zero, if the flag is given.
---@param flags kiku.Options
---@param name string
---@param noun? string What it counts, if it must be whole.
---@return number? number
---@return string? complaint
function settings.number(flags, name, noun)
  local word = flags[name]
  local number = word and core.parse_number(word)
  if word and (number or 0) <= 0 then
    return nil, ("--%s must be a number above zero, not '%s'"):format(name, word)
  end
  if not (word and noun) then return number end
  if number % 1 == 0 and number <= MOST_COUNT then return math.floor(number) end
  return nil, ("--%s must be the number of a %s, not '%s'"):format(name, noun, word)
end

---@param flags kiku.Options
---@return kiku.ViewOptions? views
---@return string? complaint
local function read_views(flags)
  local part, complaint = settings.number(flags, "part", "part")
  if complaint then return nil, complaint end
  if flags.angle and flags.angle ~= "first" and flags.angle ~= "third" then
    return nil, ("--angle must be first or third, not '%s'"):format(flags.angle)
  end
  local views = { angle = flags.angle, part = part }
  if not flags.scale then return views end
  local drawn, real = flags.scale:match("^(.-):(.*)$")
  drawn, real = core.parse_number(drawn or flags.scale) or 0, core.parse_number(real or "1") or 0
  if drawn <= 0 or real <= 0 then
    return nil, ("--scale must be such as 1:2, 5:1 or 0.5, not '%s'"):format(flags.scale)
  end
  views.scale = drawn / real
  return views
end

---Reads "name=number", or several with commas between them. A bare number is for every name.
---@param flags kiku.Options
---@param flag string
---@param known table<string, number>
---@return table<string, number>? values
---@return string? complaint
local function read_named(flags, flag, known)
  local values, for_all = {}, nil
  for item in (flags[flag] and table.concat(flags[flag], ",") .. "," or ""):gmatch("(.-),") do
    local name, word = item:match("^(.-)=(.*)$")
    local number = (word or item) == "inf" and math.huge or core.parse_number(word or item)
    if not number then return nil, ("--%s must be NAME=NUMBER or a number, not '%s'"):format(flag, item) end
    if name and not known[name] then
      return nil,
        ("--%s knows no '%s', only %s"):format(flag, name, table.concat(text.sorted_keys(known), ", "))
    end
    if (name and values[name] or not name and for_all or number) ~= number then
      return nil, ("--%s is given twice for %s"):format(flag, name or "all")
    end
    if name then
      values[name] = number
    else
      for_all = number
    end
  end
  for name in pairs(known) do
    values[name] = values[name] or for_all
  end
  return values
end

---@param under any What the script gave, if anything.
---@param over table
---@param names table The names that a function or a number for all of them stands for.
---@return any
local function merged(under, over, names)
  if next(over) == nil then return under end
  for name in pairs(type(under) == "table" and under or names) do
    if over[name] == nil and type(under) == "table" then
      over[name] = under[name]
    elseif over[name] == nil then
      over[name] = under
    end
  end
  return over
end

---@param flags kiku.Options
---@return kiku.Settings? settings
---@return integer? status
---@return string? message
function settings.read(flags)
  local seconds, about_time = settings.number(flags, "time")
  local views, about_views = read_views(flags)
  local thresholds, about_thresholds = read_named(flags, "threshold", kiku.thresholds())
  local costs, about_costs = read_named(flags, "cost", kiku.costs())
  local complaint = about_time or about_views or about_thresholds or about_costs
  if complaint then return nil, exit.usage, complaint end
  local made, status, message = { options = {}, workflow = kiku.reconstruct }, nil, nil
  if flags.thresholds then
    made, status, message = read_script(flags.thresholds)
  end
  if not made then return nil, status, message end
  local options = made.options
  options.seconds, options.views = seconds or options.seconds, merged(options.views, views, {})
  options.thresholds = merged(options.thresholds, thresholds, kiku.thresholds())
  options.costs = merged(options.costs, costs, {})
  return made
end

return settings
