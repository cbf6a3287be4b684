-- Runs a script in a child process, which can be stopped whatever it does.
-- luacheck: read globals vim
local process = {}

local HOME = vim.fn.fnamemodify(vim.loop.fs_realpath(debug.getinfo(1, "S").source:sub(2)), ":h")
local WORKER = HOME .. "/worker.lua"
local CHECKOUT = HOME:match("^(.*)/examples/neovim/lua/kiku_nvim$")
local GRACE = 2 -- seconds, after which a child that has not stopped itself is killed

local ADVICE = [[
Install the kiku command (sudo make install), or build kiku for Neovim's LuaJIT. In its checkout:
  sudo apt install luajit libluajit-5.1-dev
  make LUA=luajit BUILD=build/jit
  sudo make install-module LUA=luajit BUILD=build/jit   # unless this plugin runs from the checkout]]

---The commands that may be able to load kiku, best first.
---@return string[][]
local function runners()
  if vim.g.kiku_command then return { { vim.g.kiku_command, "run", WORKER } } end
  local found = { { vim.v.progpath, "--headless", "--clean", "-n", "-S", WORKER, "-c", "cquit" } }
  for _, command in ipairs({ "kiku", CHECKOUT and CHECKOUT .. "/build/kiku" }) do
    if vim.fn.executable(command) == 1 then found[#found + 1] = { command, "run", WORKER } end
  end
  return found
end

---@param path string
---@return string? content The file is then removed.
local function take(path)
  local file = io.open(path, "rb")
  if not file then return nil end
  local content = file:read("*a")
  file:close()
  os.remove(path)
  return content
end

---@param reason string Why `require` failed.
---@return string
local function explain(reason)
  local is_absent = reason:find("^module 'kiku[%w.]*' not found")
  return is_absent and "kiku is not installed for Neovim.\n" .. ADVICE or reason -- which has its own advice
end

---Starts a script, and returns a function that stops it. `done` is called later, unless it is stopped.
---@param source string
---@param name string
---@param done fun(report?: table, message?: string)
---@return function stop
function process.start(source, name, done)
  local folder, seconds, commands = vim.fn.tempname(), tonumber(vim.g.kiku_seconds) or 10, runners()
  local env = { KIKU_JOB = folder, KIKU_NAME = name, KIKU_MILLISECONDS = ("%d"):format(1000 * seconds) }
  env.KIKU_CHECKOUT = CHECKOUT
  local job, timer, ended, refusal

  local function stop()
    if ended then return end
    ended = true
    timer:close()
    if job then vim.fn.jobstop(job) end
    vim.fn.delete(folder, "rf")
  end
  local function finish(report, message)
    if ended then return end
    stop()
    done(report, message)
  end
  local function fail(message)
    finish({ values = {}, diagnostics = { { line = 1, severity = "ERROR", message = message } } })
  end

  local function try(number)
    if not commands[number] then return finish(nil, explain(refusal)) end
    local function on_exit(_, status)
      if ended then return end
      local report, reason = take(folder .. "/report.json"), take(folder .. "/refusal")
      if report then return finish(vim.json.decode(report)) end
      if not reason then return fail(("the script's process ended with the status %d"):format(status)) end
      refusal = refusal or reason
      try(number + 1)
    end
    local started, id =
      pcall(vim.fn.jobstart, commands[number], { env = env, stdin = "null", on_exit = on_exit })
    job = started and id > 0 and id or nil
    if not job then finish(nil, ("'%s' cannot be run.\n%s"):format(commands[number][1], ADVICE)) end
  end

  vim.fn.mkdir(folder, "p")
  local file = assert(io.open(folder .. "/script.lua", "wb"))
  assert(file:write(source))
  assert(file:close())
  local function overdue() fail(("stopped after %s s (g:kiku_seconds)"):format(seconds)) end
  timer = vim.loop.new_timer()
  timer:start(1000 * (seconds + GRACE), 0, vim.schedule_wrap(overdue))
  vim.schedule(function()
    if not ended then try(1) end
  end)
  return stop
end

return process
