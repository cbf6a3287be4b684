-- The child process: a second Neovim, or `kiku run`. It leaves a report in the job's folder, or
-- else the reason why kiku could not be loaded.
local folder, checkout = os.getenv("KIKU_JOB"), os.getenv("KIKU_CHECKOUT")

-- A plugin that lies in a checkout uses that checkout's build for LuaJIT, if there is one.
if checkout and rawget(_G, "vim") and io.open(checkout .. "/build/jit/lib/kiku/core.so") then
  package.path = checkout .. "/lua/?.lua;" .. checkout .. "/lua/?/init.lua;" .. package.path
  package.cpath = checkout .. "/build/jit/lib/?.so;" .. package.cpath
end

local loaded, run = pcall(require, "kiku.host.neovim")
if not loaded then
  local file = assert(io.open(folder .. "/refusal", "wb"))
  file:write(run)
  file:close()
  os.exit(1)
end

run({
  source = assert(io.open(folder .. "/script.lua", "rb")):read("*a"),
  name = os.getenv("KIKU_NAME") or "",
  seconds = os.getenv("KIKU_MILLISECONDS") / 1000,
  report = folder .. "/report.json",
})
