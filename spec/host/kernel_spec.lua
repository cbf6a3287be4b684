local helpers = require("spec.support.helpers")
local host = require("spec.support.host")

describe("kiku kernel", function()
  local home

  -- Runs a command with all of Jupyter's files in a folder of the build.
  local function isolated(command)
    local variables =
      'JUPYTER_DATA_DIR="$h" JUPYTER_CONFIG_DIR="$h" IPYTHONDIR="$h" JUPYTER_RUNTIME_DIR="$(mktemp -d)"'
    local script =
      "h=$(cd %s && pwd); unset LUA_PATH LUA_CPATH; export %s; trap 'rm -r \"$JUPYTER_RUNTIME_DIR\"' EXIT; %s"
    local status, output = helpers.shell(script:format(home, variables, command))
    assert.equal(0, status, output)
  end

  local function front_end(tests)
    if not home then
      home = helpers.folder()
      isolated(helpers.build .. "/kiku kernel install --python /usr/bin/python3")
    end
    isolated("timeout 120 /usr/bin/python3 spec/host/front_end.py " .. tests)
  end

  local PACKAGES = "python3-ipykernel python3-nbclient"
  host.it(PACKAGES, "runs the tour with nbclient", function() front_end("Tour") end)
  host.it(
    PACKAGES,
    "keeps state, completes, fails and is interrupted",
    function() front_end("Conversation") end
  )

  host.it("python3-ipykernel", "installs under a prefix and a name", function()
    local prefix = helpers.folder() .. "/a b"
    local status, output = helpers.kiku("kernel install --name Geo --prefix " .. helpers.quote(prefix))
    assert.equal(0, status, output)
    local description = helpers.read(prefix .. "/share/jupyter/kernels/geo/kernel.json")
    assert.matches('"display_name":"Geo (Lua)"', description, 1, true)
    assert.matches('"/[^"]*/a b/share/jupyter/kernels/geo/kernel.py"', description)
  end)

  it("says what to install when Python has no ipykernel", function()
    local status, output = helpers.kiku("kernel install --python false")
    assert.equal(1, status)
    assert.matches("python3-ipykernel", output, 1, true)
  end)

  it("refuses wrong usage", function()
    for _, words in ipairs({ "", "remove", "install --name ../x", "install --user --prefix x" }) do
      assert.equal(2, (helpers.kiku("kernel " .. words)), words)
    end
  end)
end)
