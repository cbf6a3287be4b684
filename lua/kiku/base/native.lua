-- Loads the C module, or raises a message that says what to install.
local loaded, core = pcall(require, "kiku.core")
if loaded then return core end

local cause, version = tostring(core), _VERSION:sub(5)
local is_jit = package.loaded.jit ~= nil
local lua = is_jit and "LuaJIT" or _VERSION
local program = is_jit and "luajit" or "lua" .. version
local packages = is_jit and "luajit libluajit-5.1-dev" or ("lua%s liblua%s-dev"):format(version, version)

local REBUILD = [[
Install the Debian packages %s, then run one of these in kiku's source folder:
  make install-module LUA=%s BUILD=build/%s
  luarocks --lua-version=%s make]]
local problem, advice = nil, REBUILD:format(packages, program, program, version)

if cause:find("undefined symbol: lua", 1, true) or cause:find("version mismatch", 1, true) then
  problem = "kiku's C module was built for another version of Lua, and this is " .. lua
elseif cause:find("module 'kiku.core' not found", 1, true) then
  problem = "kiku's C module is not installed for " .. lua
elseif cause:find("cannot open shared object file", 1, true) then
  problem, advice =
    "a library that kiku needs is missing", "Install the Debian packages liblapacke and libgmp10."
else
  error(core, 0)
end
error(("%s.\n%s\nThe cause: %s"):format(problem, advice, cause), 0)
