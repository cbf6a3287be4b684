-- The kiku ipelet. Link or copy this file into ~/.ipe/ipelets; docs/editors.md describes it.
-- Ipe gives an ipelet an environment of its own, in which most of Lua is reached through _G.
-- luacheck: globals label about methods, read globals ipe path

label = "kiku"
about = "Rigid components, motions, special positions and linkage curves of the selected segments."

local VERSION = _G._VERSION:match("%d+%.%d+")

local ADVICE = ([[
Ipe runs Lua X.Y, and needs a kiku that is built for it. In kiku's checkout, run

    sudo apt install luaX.Y libluaX.Y-dev
    make LUA=luaX.Y BUILD=build/X.Y
    sudo make install-module LUA=luaX.Y BUILD=build/X.Y

If this ipelet is a link into the checkout, the last step is not needed.]]):gsub("X%.Y", VERSION)

local function modules_in(folder) return folder .. "/?.lua;" .. folder .. "/?/init.lua" end

-- Ipe replaces Lua's path by its own folder, so the usual places are put back. Before them comes
-- the checkout that this file is linked from, if it has a build for this Lua.
local function extend_paths()
  local package, getenv = _G.package, _G.os.getenv
  local usual = modules_in("/usr/local/share/lua/" .. VERSION)
    .. ";"
    .. modules_in("/usr/share/lua/" .. VERSION)
  local chosen = getenv("LUA_PATH_" .. VERSION:gsub("%.", "_")) or getenv("LUA_PATH") or usual
  local root = ipe.realPath(path):match("^(.*)/examples/ipe/[^/]*$")
  local build = root and root .. (VERSION == "5.4" and "/build" or "/build/" .. VERSION)
  if build and ipe.fileExists(build .. "/lib/kiku/core.so") then
    chosen, package.cpath = modules_in(root .. "/lua"), build .. "/lib/?.so;" .. package.cpath
  end
  package.path = package.path .. ";" .. chosen:gsub(";;", ";" .. usual .. ";")
end

-- kiku is loaded on first use, so that Ipe starts without it.
local function run(model, number)
  local package = _G.package
  local own_path, own_cpath = package.path, package.cpath
  extend_paths()
  local loaded, host = _G.pcall(_G.require, "kiku.host.ipe")
  package.path, package.cpath = own_path, own_cpath
  if loaded then return host.run(ipe, model, methods[number].analysis) end
  if host:find("^module 'kiku[%w.]*' not found") then
    return model:warning("kiku is not installed for Lua " .. VERSION, ADVICE)
  end
  model:warning("kiku could not be loaded", host) -- its own message says what to install
end

methods = {
  { label = "Colour the rigid components", analysis = "components", run = run },
  { label = "Draw the motions", analysis = "motions", run = run },
  { label = "Name the special position", analysis = "position", run = run },
  { label = "Trace the linkage", analysis = "trace", run = run },
}
