-- Puts valid calls through what a careless host might do. An engine's spec lists samples:
--
--   local suite = {
--     module = "kiku.rigidity", -- or a list; the public names that need a sample
--     change = function(object) ... end, -- optional: edits an argument from inside a watcher
--     { "kiku.graph6", function() return "EFz_" end },
--     { "Graph:rank", function() return kiku.graph6("EFz_"), 3 end },
--   }
--   abuse.describe("rigidity", suite)
--
-- A sample's function makes fresh arguments, self first. A sample may set `call` to the function
-- to try (for operators), and `keep` to the set of argument positions to leave alone (for paths
-- that are written to), or `keep_option` to one option. Each trial returns its complaints. With
-- KIKU_THOROUGH set in the environment, every allocation is tried, and a much closer spread of polls.
local core = require("kiku.core").base
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local text = require("kiku.base.text")

local unpack = table.unpack or unpack -- luacheck: ignore 113 143
local THOROUGH = os.getenv("KIKU_THOROUGH") ~= nil

local abuse = {}

local function pack(...) return { n = select("#", ...), ... } end

local function class_of(value)
  local class = type(value) == "table" and getmetatable(value)
  return type(class) == "table" and rawget(class, "__name") and class or nil
end

local function is_plain(value) return type(value) == "table" and getmetatable(value) == nil end

local function is_public(key) return type(key) ~= "string" or key:sub(1, 1) ~= "_" end

-- Calls visit(value) on everything that a user can reach from a value.
local function walk(value, visit, seen)
  visit(value)
  if type(value) ~= "table" then return end
  seen = seen or {}
  if seen[value] then return end
  seen[value] = true
  for key, field in next, value do
    if is_public(key) then walk(field, visit, seen) end
  end
end

local function fingerprint(value, depth)
  if type(value) == "function" or type(value) == "userdata" then return type(value) end
  if type(value) ~= "table" or class_of(value) then return tostring(value) end
  if depth == 6 then return "{...}" end
  local parts = {}
  for key, field in next, value do
    parts[#parts + 1] = tostring(key) .. "=" .. fingerprint(field, (depth or 0) + 1)
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

-- Outcomes ------------------------------------------------------------------------------------

local function invoke(sample, arguments)
  local results = pack(sample.call(unpack(arguments, 1, arguments.n)))
  return results
end

local INTERNAL = {
  "attempt to ",
  "bad argument",
  "number has no integer representation",
  "'for' ",
  "stack overflow",
  "table index is",
  "invalid value",
  "invalid key",
  "invalid order function",
  "assertion failed",
  "not enough memory",
}

local function judge_error(message)
  if type(message) ~= "string" then return "raises a " .. type(message) end
  for _, words in ipairs(INTERNAL) do
    if message:find(words, 1, true) then return "raises Lua's own error: " .. message end
  end
  if not message:find("^[^\n]*spec/[%w_/]+%.lua:%d+: ") then
    return "raises at no line of the caller: " .. message
  end
  if #message > 2000 then return "raises a message of " .. #message .. " bytes" end
end

local function judge_results(results)
  if results[1] == nil and results[2] ~= nil then
    local code = type(results[3]) == "table" and results[3].code
    if type(results[2]) == "string" and type(code) == "string" then return nil end
    return "fails with no message or no code: " .. tostring(results[2])
  end
  local fault
  walk(results, function(value)
    if value ~= value then
      fault = "returns NaN"
    elseif type(value) == "string" and (value:find('[ ",]%-?nan[ ",]') or value:find('[ ",]%-?inf[ ",]')) then
      fault = "returns text with nan or inf"
    elseif class_of(value) and not pcall(tostring, value) then
      fault = "returns an object that cannot be printed"
    end
  end)
  return fault
end

-- What is wrong with the outcome of pcall(invoke, ...), if anything.
local function judge(finished, outcome)
  if finished then return judge_results(outcome) end
  return judge_error(outcome)
end

-- Wrong values --------------------------------------------------------------------------------

local NOTHING, CLOSED = {}, {}
local LONG = ("x"):rep(5000)

local function wrong_values(original)
  local values = { NOTHING, true, type, 0 / 0, "x", 7, {} }
  local extra = {}
  if type(original) == "number" then
    extra = { math.huge, -math.huge, 0, -1, 0.5, 2 ^ 31, 2 ^ 53, 1e308, -1e308, 1e-320, "1/0" }
  elseif type(original) == "string" then
    extra = { "", LONG, "%s%n\0\255<&", math.huge, 0.5 }
  elseif class_of(original) then
    extra = { original.close and CLOSED or false, io.stdout }
  elseif type(original) == "table" then
    extra = { false, { {} }, { 0 / 0, "x" }, { unknown = 1 }, io.stdout }
  end
  for _, value in ipairs(extra) do
    values[#values + 1] = value
  end
  return values
end

local function name_of(value)
  if value == NOTHING then return "nil" end
  if value == CLOSED then return "closed" end
  return type(value) == "table" and fingerprint(value) or text.describe(value)
end

-- Of a list its last item; of a record every field; of a table of like values, such as points, one.
local function keys_to_try(record)
  if #record > 0 then
    local keys = {}
    for i = #record, 1, -1 do
      if i == #record or THOROUGH or type(record[i]) ~= type(record[i + 1]) then keys[#keys + 1] = i end
    end
    for key in next, record do
      if type(key) == "string" then keys[#keys + 1] = key end
    end
    return keys
  end
  local keys = text.sorted_keys(record)
  for _, key in ipairs(keys) do
    local field = record[key]
    if #tostring(key) > 2 or not is_plain(field) or type(field[1]) ~= "number" then return keys end
  end
  return { keys[1] }
end

local function add_paths(paths, path, value)
  paths[#paths + 1] = { keys = path, original = value }
  if not is_plain(value) or #path > 5 then return end
  for _, key in ipairs(keys_to_try(value)) do
    local longer = { unpack(path) }
    longer[#longer + 1] = key
    add_paths(paths, longer, value[key])
  end
end

-- Copies the tables along the path, since samples may share them.
local function replaced(record, keys, level, value)
  local copy, key = {}, keys[level]
  for name, field in next, record do
    copy[name] = field
  end
  if level < #keys then
    copy[key] = replaced(record[key], keys, level + 1, value)
  elseif value == CLOSED then
    copy[key]:close()
  elseif value == NOTHING then
    copy[key] = nil
  else
    copy[key] = is_plain(value) and replaced(value, { 0 }, 1, NOTHING) or value
  end
  return copy
end

local function try_wrong_values(sample, complain)
  local arguments, paths = pack(sample.make()), {}
  for i = 1, arguments.n do
    if not (sample.keep and sample.keep[i]) then add_paths(paths, { i }, arguments[i]) end
  end
  for _, path in ipairs(paths) do
    local is_kept = path.keys[2] and path.keys[2] == sample.keep_option
    for _, value in ipairs(is_kept and {} or wrong_values(path.original)) do
      local fault = judge(pcall(invoke, sample, replaced(pack(sample.make()), path.keys, 1, value)))
      if fault then
        complain(("with %s as argument %s %s"):format(name_of(value), table.concat(path.keys, "."), fault))
        break
      end
    end
  end
end

-- Interruptions -------------------------------------------------------------------------------

local function next_count(count) return (THOROUGH or count < 8) and count + 1 or math.floor(count * 1.5) end

-- After an interrupted call, the same call on the same objects gives the usual answer.
local function check_recovery(sample, arguments, complain, after)
  local finished, outcome = pcall(invoke, sample, arguments)
  if not finished or fingerprint(outcome) ~= sample.expected then
    complain(("answers differently after %s: %s"):format(after, fingerprint(outcome):sub(1, 200)))
  end
end

local function try_allocations(sample, complain)
  local count = 1
  while true do
    local arguments = pack(sample.make())
    core.fail_allocation(count)
    local finished, outcome = pcall(invoke, sample, arguments)
    if core.fail_allocation(0) > 0 then return end
    local message = finished and outcome[1] == nil and outcome[2] or not finished and outcome
    local fault = judge(finished, outcome)
    if fault then return complain(("at failed allocation %d %s"):format(count, fault)) end
    if message and tostring(message):find("out of memory", 1, true) then
      check_recovery(sample, arguments, complain, "failed allocation " .. count)
    elseif fingerprint(outcome) ~= sample.expected then
      return complain(("hides failed allocation %d: %s"):format(count, fingerprint(outcome):sub(1, 200)))
    end
    count = next_count(count)
  end
end

-- Runs the call with a poll at each report of work, and `act` at the poll of that count.
local function interrupt(sample, count, act)
  local arguments, polls = pack(sample.make()), 0
  core.hasten_poll(true)
  local finished, outcome = pcall(kiku.watch, function()
    polls = polls + 1
    if polls == count then return act(arguments) end
    core.hasten_poll(polls < count)
  end, invoke, sample, arguments)
  core.hasten_poll(false)
  return polls >= count and arguments, finished, outcome
end

local function each_interruption(sample, act, inspect)
  local count = 1
  while true do
    local arguments, finished, outcome = interrupt(sample, count, act)
    if not arguments or inspect(arguments, finished, outcome) then return end
    count = THOROUGH and count + math.ceil(count / 50) or count * 4
  end
end

local function try_cancelling(sample, complain)
  each_interruption(sample, function() return false end, function(arguments, finished, outcome)
    local fault = judge(finished, outcome)
    if fault then return complain("when cancelled " .. fault) end
    local said = finished and outcome[1] == nil and outcome[3] and outcome[3].code or outcome
    if type(said) == "string" and said:find("cancelled") then
      return check_recovery(sample, arguments, complain, "being cancelled")
    end
    if fingerprint(outcome) ~= sample.expected then
      return complain("hides being cancelled: " .. fingerprint(outcome):sub(1, 200))
    end
  end)
  local thrown = {}
  each_interruption(sample, function() error(thrown) end, function(arguments, _, outcome)
    if outcome ~= thrown then return complain("swallows the error of a watcher") end
    return check_recovery(sample, arguments, complain, "an error in a watcher")
  end)
end

local function try_meddling(sample, complain, suite)
  local function with_objects(act)
    return function(arguments)
      walk(arguments, function(value)
        if class_of(value) then pcall(act, value) end
      end)
      collectgarbage("step")
    end
  end
  local function inspect(_, finished, outcome)
    local fault = judge(finished, outcome)
    return fault and complain("when a watcher meddles " .. fault)
  end
  each_interruption(sample, with_objects(function(object) object:close() end), inspect)
  each_interruption(sample, function(arguments) pcall(invoke, sample, arguments) end, inspect)
  if suite.change then each_interruption(sample, with_objects(suite.change), inspect) end
end

-- Coverage ------------------------------------------------------------------------------------

local function add_functions(names, prefix, holder)
  for key, value in next, holder do
    if type(key) == "string" and is_public(key) then
      if type(value) == "function" then
        names[prefix .. key] = key
      elseif is_plain(value) and prefix:sub(-1) == "." then
        add_functions(names, prefix .. key .. ".", value)
      elseif type(value) == "table" and prefix:sub(-1) == "." then -- a table that can be called
        names[prefix .. key] = key
        add_functions(names, prefix .. key .. ".", value)
      end
    end
  end
end

-- The modules' functions, and the methods of every class that a sample takes as self or returns.
-- A suite's set `elsewhere` names the classes and methods that another suite covers.
local function public_names(suite)
  local names, elsewhere = {}, suite.elsewhere or {}
  for _, module in ipairs(type(suite.module) == "table" and suite.module or { suite.module }) do
    add_functions(names, "kiku.", require(module))
  end
  local function add_class(value)
    local class = class_of(value)
    local name = class and class.__name:gsub("^kiku%.", "")
    if class and not elsewhere[name] then add_functions(names, name .. ":", class) end
  end
  for _, sample in ipairs(suite) do
    if sample.name:find(":") then add_class((sample.make())) end
    walk(invoke(sample, pack(sample.make())), add_class)
  end
  for name in pairs(elsewhere) do
    names[name] = nil
  end
  return names
end

function abuse.unsampled(suite)
  local names = public_names(suite)
  for _, sample in ipairs(suite) do
    names[sample.name] = nil
  end
  return text.sorted_keys(names)
end

function abuse.undocumented(suite)
  local _, manual = helpers.shell("cat " .. (suite.docs or "docs/*.md"))
  local missing = {}
  for name, word in pairs(public_names(suite)) do
    if not manual:find("[`.:]" .. word .. "[`({ ]") then missing[name] = true end
  end
  return text.sorted_keys(missing)
end

-- Suites --------------------------------------------------------------------------------------

local function function_named(name, make)
  local method = name:match(":(.*)")
  local found = method and make()[method] or kiku
  for word in (method and "" or name):gmatch("%.([%w_]+)") do
    found = found[word]
  end
  return assert(found ~= kiku and found, "there is no " .. name)
end

function abuse.suite(suite)
  for _, sample in ipairs(suite) do
    sample.name, sample.make = sample[1], sample[2]
    sample.call = sample.call or function_named(sample.name, sample.make)
    local results = invoke(sample, pack(sample.make()))
    assert(results[1] ~= nil or results[2] == nil, sample.name .. ": " .. tostring(results[2]))
    sample.expected = fingerprint(results)
  end
  return suite
end

-- Shorter ways to add samples: call("kiku.graph6", "EFz_"), and methods(make, "rank dof", 3) for
-- those methods of the object that make() returns.
function abuse.sampler(suite)
  local function call(name, ...)
    local arguments = pack(...)
    suite[#suite + 1] = { name, function() return unpack(arguments, 1, arguments.n) end }
  end
  local function methods(make, names, ...)
    local arguments, class = pack(...), class_of(make()).__name:gsub("^kiku%.", "")
    for name in names:gmatch("%S+") do
      suite[#suite + 1] =
        { class .. ":" .. name, function() return make(), unpack(arguments, 1, arguments.n) end }
    end
  end
  return call, methods
end

local function over_samples(try)
  return function(suite)
    local complaints, before = {}, helpers.settled_memory()
    for _, sample in ipairs(suite) do
      try(sample, function(fault)
        complaints[#complaints + 1] = sample.name .. " " .. fault:sub(1, 400)
        return true
      end, suite)
    end
    if helpers.settled_memory() > before then complaints[#complaints + 1] = "memory leaked" end
    return complaints
  end
end

abuse.trials = {
  { title = "answers, fails or names the cause for any argument", run = over_samples(try_wrong_values) },
  { title = "recovers from failed allocations", run = over_samples(try_allocations) },
  { title = "recovers when a watcher cancels or raises", run = over_samples(try_cancelling) },
  { title = "survives a watcher that closes or changes its objects", run = over_samples(try_meddling) },
  { title = "has a sample of every public function", run = abuse.unsampled },
  { title = "has every public function in the manual", run = abuse.undocumented },
}

-- Declares a spec for each trial.
function abuse.describe(title, suite)
  local busted = require("busted")
  busted.describe(title .. " as a guest #abuse", function()
    busted.setup(function() abuse.suite(suite) end)
    for _, trial in ipairs(abuse.trials) do
      busted.it(trial.title, function() busted.assert.equal("", table.concat(trial.run(suite), "\n")) end)
    end
  end)
end

return abuse
