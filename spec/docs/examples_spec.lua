local workplace = require("spec.docs.workplace")

-- The editors' plugins run in their hosts, in spec/host.
local SCRIPTS = "find examples -name '*.lua' ! -path 'examples/ipe/*' ! -path 'examples/neovim/*' | sort"

describe("the example #host", function()
  for _, path in ipairs(workplace.list(SCRIPTS)) do
    it(path .. " runs, and writes only into its output folder", function()
      local folder = workplace.new()
      workplace.run(folder, "mkdir out && kiku run " .. path .. " out")
      assert.same({ "build", "examples", "out" }, workplace.list("ls -A " .. folder))
    end)
  end
end)
