-- What the specs of both editors share.
local busted = require("busted")
local helpers = require("spec.support.helpers")
local host = require("spec.support.host")

local editors = {}

editors.checkout = select(2, helpers.shell("pwd -P")):gsub("\n", "")

-- An `it` for specs that need the packages, and the build for the editor's Lua.
function editors.it(packages, lua, build)
  return function(name, body)
    if helpers.shell("test -f " .. build .. "/lib/kiku/core.so") == 0 then
      return host.it(packages, name, body)
    end
    busted.pending(("%s #host (needs make LUA=%s BUILD=%s)"):format(name, lua, build))
  end
end

-- Settings under which `require` sees only the given build, or with none, no kiku at all.
function editors.paths(build)
  if not build then return "LUA_PATH='./?.lua' LUA_CPATH='./?.so'" end
  local library = select(2, helpers.shell("realpath " .. build .. "/lib")):gsub("\n", "")
  return ("LUA_PATH=%s LUA_CPATH=%s"):format(
    helpers.quote(editors.checkout .. "/lua/?.lua;" .. editors.checkout .. "/lua/?/init.lua"),
    helpers.quote(library .. "/?.so")
  )
end

return editors
