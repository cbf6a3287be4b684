-- kiku kernel install
local core = require("kiku.core").base
local exit = require("kiku.command.exit")
local json = require("kiku.base.json")

-- Debian's packages are seen only by Debian's own Python, which need not be first on the PATH.
local PYTHONS = { "python3", "/usr/bin/python3" }
local PROBE = [[
import ipykernel, jupyter_core.paths, sys
print(sys.executable)
print(jupyter_core.paths.jupyter_data_dir())]]

---@param word string
---@return string
local function quote(word) return "'" .. word:gsub("'", "'\\''") .. "'" end

---@param command string
---@return string
local function output_of(command)
  local pipe = assert(io.popen(command .. " 2>/dev/null"))
  local output = pipe:read("*a")
  pipe:close()
  return output
end

---@param path string
---@return string
local function absolute(path) return path:find("^/") and path or output_of("pwd"):gsub("\n$", "/") .. path end

---@param candidates string[]
---@return string? python The first that has ipykernel.
---@return string? folder Where it keeps the user's Jupyter data.
local function find_python(candidates)
  for _, candidate in ipairs(candidates) do
    local python, folder =
      output_of(quote(candidate) .. " -c " .. quote(PROBE)):match("([^\n]+)\n([^\n]+)\n$")
    if python then return python, folder end
  end
end

---A search path that works from any folder. Lua's own "./?" still means the notebook's folder.
---@param path string
---@return string
local function anchored(path)
  return (path:gsub("[^;]+", function(entry) return entry:find("^%./%?") and entry or absolute(entry) end))
end

---The command that starts the worker in this same Lua, with this same kiku.
---@return string[]
local function worker_command()
  local first = 0
  while arg[first - 1] do
    first = first - 1
  end
  local start = 'package.path, package.cpath = %q, %q; require("kiku.host.worker")()'
  local interpreter = arg[first]:find("/") and absolute(arg[first]) or arg[first]
  return { interpreter, "-e", start:format(anchored(package.path), anchored(package.cpath)) }
end

---@param folder string
---@param python string
---@param name string
---@return true?, string?
local function write_kernel(folder, python, name)
  local here = debug.getinfo(1, "S").source:match("^@(.*)command.kernel%.lua$")
  local wrapper, message = core.read_file(here .. "host/kernel.py")
  if not wrapper then return nil, message end
  output_of("mkdir -p " .. quote(folder))
  local written
  written, message = core.write_file(folder .. "/kernel.py", wrapper)
  if not written then return nil, message end
  local description = json.encode({
    argv = { python, folder .. "/kernel.py", "-f", "{connection_file}" },
    display_name = name .. " (Lua)",
    language = "lua",
    env = {
      -- Jupyter expands $NAME here.
      KIKU_WORKER = json.encode(worker_command()):gsub("%$", "\\u0024"),
      KIKU_VERSION = require("kiku").version,
      KIKU_LUA_VERSION = _VERSION:sub(5),
    },
  })
  return core.write_file(folder .. "/kernel.json", description .. "\n")
end

---@type kiku.Command
return {
  summary = "register kiku as a Jupyter kernel",
  usage = "install [OPTIONS]",
  options = {
    { name = "user", help = "for this user only (the default)" },
    { name = "prefix", value = "FOLDER", help = "under FOLDER/share/jupyter, such as /usr/local" },
    { name = "name", value = "NAME", help = "what Jupyter calls the kernel (kiku)" },
    { name = "python", value = "PROGRAM", help = "a Python that has ipykernel (the first one found)" },
  },
  run = function(operands, options)
    local name = options.name or "kiku"
    if operands[1] ~= "install" or operands[2] then return exit.usage, "kernel knows one action, install" end
    if not name:find("^%w[%w._-]*$") then return exit.usage, "--name takes letters, digits and . _ -" end
    if options.user and options.prefix then return exit.usage, "--user contradicts --prefix" end
    local candidates = options.python and { options.python } or PYTHONS
    local python, data = find_python(candidates)
    if not python then
      local advice = "Install the Debian package python3-ipykernel, or run: python3 -m pip install ipykernel"
      return exit.failed, ("found no ipykernel in %s.\n%s"):format(table.concat(candidates, " or "), advice)
    end
    local folder = absolute(options.prefix and options.prefix .. "/share/jupyter" or data)
      .. "/kernels/"
      .. name:lower()
    local written, message = write_kernel(folder, python, name)
    if not written then return exit.io, message end
    io.stdout:write("installed the kernel in ", folder, "\n")
    return exit.done
  end,
}
