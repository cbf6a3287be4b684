-- What the specs of all engines share.
local assert = require("luassert")
local core = require("kiku.core").base

local helpers = {}

helpers.build = os.getenv("KIKU_BUILD") or "build"

-- The same numbers in every Lua: random() in [0, 1), random(n) in 1..n, random(a, b) in a..b.
function helpers.random(seed)
  local state = seed % 2147483646 + 1
  local function draw(low, high)
    state = state * 48271 % 2147483647
    local x = (state - 1) / 2147483646
    if not low then return x end
    if not high then return 1 + math.floor(x * low) end
    return low + math.floor(x * (high - low + 1))
  end
  draw()
  draw()
  return draw
end

-- Numbers, or tables of them at any depth.
function helpers.near(expected, actual, tolerance)
  if type(expected) ~= "table" then return assert.near(expected, actual, tolerance or 1e-9) end
  assert.equal(#expected, #actual)
  for key, value in pairs(expected) do
    helpers.near(value, actual[key], tolerance)
  end
end

-- The call raises an error whose message holds the plain text.
function helpers.raises(fragment, call, ...)
  local finished, message = pcall(call, ...)
  assert.is_false(finished, "no error was raised")
  assert.matches(fragment, message, 1, true)
end

-- Use as fails("cycle", scene:constrain(...)); returns the message and the detail.
function helpers.fails(code, value, message, detail)
  assert.is_nil(value)
  assert.is_string(message)
  assert.equal(code, detail.code, message)
  return message, detail
end

function helpers.read(path)
  local file = assert(io.open(path, "rb"))
  local content = file:read("*a")
  file:close()
  return content
end

function helpers.quote(word) return "'" .. word:gsub("'", "'\\''") .. "'" end

-- Returns the exit status, and standard output with standard error.
function helpers.shell(command)
  local pipe = assert(io.popen("(" .. command .. ') 2>&1; echo "status $?"'))
  local output = pipe:read("*a")
  pipe:close()
  local printed, status = output:match("^(.*)status (%d+)\n$")
  return tonumber(status), printed
end

-- Runs the kiku command of the build under test.
function helpers.kiku(words) return helpers.shell(helpers.build .. "/kiku " .. words) end

-- A new empty folder inside the build.
function helpers.folder()
  local _, path =
    helpers.shell(("mkdir -p %s/tmp && mktemp -d %s/tmp/XXXXXX"):format(helpers.build, helpers.build))
  return (path:gsub("\n", ""))
end

function helpers.settled_memory()
  if package.loaded.jit then package.loaded.jit.flush() end -- compiled traces keep objects alive
  collectgarbage()
  collectgarbage()
  return core.memory()
end

-- A function of its own, so that no result of the job stays on the stack while memory is measured.
local function count_failures(job, after, stride)
  local failures = 0
  while true do
    core.fail_allocation(1 + failures * stride)
    local finished, value, message = pcall(job)
    if core.fail_allocation(0) > 0 then
      assert(finished, value)
      return failures
    end
    failures = failures + 1
    assert.matches("out of memory", tostring(finished and message or value), 1, true)
    if after then after() end
  end
end

-- Fails each allocation of job() in turn (or every `stride`-th). The job must then return or raise
-- "out of memory"; `after` checks that its objects are intact. Returns the number of failures.
function helpers.each_allocation_fails(job, after, stride)
  local before = after == nil and helpers.settled_memory()
  local failures = count_failures(job, after, stride or 1)
  if before then assert.is_true(helpers.settled_memory() <= before, "memory leaked") end
  assert.is_true(failures > 0)
  return failures
end

return helpers
