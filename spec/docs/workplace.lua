-- A folder in which pages and examples run as they would for a reader.
local assert = require("luassert")
local helpers = require("spec.support.helpers")

local workplace = {}

-- The lines that a shell command prints.
function workplace.list(command)
  local lines = {}
  for line in select(2, helpers.shell(command)):gmatch("[^\n]+") do
    lines[#lines + 1] = line
  end
  return lines
end

-- An empty folder but for the links `examples` and `build`.
function workplace.new()
  local folder = helpers.folder()
  local links = 'ln -s "$PWD/examples" %s/examples && ln -s "$(cd %s && pwd)" %s/build'
  assert.equal(0, (helpers.shell(links:format(folder, helpers.build, folder))))
  return folder
end

-- Runs a command there with kiku on the PATH, and returns its output. No stage of it may fail.
function workplace.run(folder, command)
  local form = 'cd %s && PATH="$PWD/build:$PATH" timeout 120 bash -o pipefail -c %s </dev/null'
  local status, output = helpers.shell(form:format(folder, helpers.quote(command)))
  assert.equal(0, status, command .. "\n" .. output)
  return output
end

return workplace
