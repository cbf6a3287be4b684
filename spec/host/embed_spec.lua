local helpers = require("spec.support.helpers")
local host = require("spec.support.host")

describe("embedding", function()
  local folder

  -- Runs the example host alone in a folder, where `require` can find no file.
  local function embedded(script)
    if not folder then
      folder = helpers.folder()
      local status, output = helpers.shell(
        ("make -s embed BUILD=%s && cp %s/embed %s"):format(helpers.build, helpers.build, folder)
      )
      assert.equal(0, status, output)
    end
    return helpers.shell(
      ("cd %s && LUA_PATH= LUA_CPATH= ./embed %s"):format(folder, script and helpers.quote(script) or "")
    )
  end

  host.it("make", "needs no file at run time", function()
    local status, output = embedded()
    assert.equal(0, status, output)
    assert.matches(
      "thread 1: solid 20 x 20 x 10, volume 2356.19.*thread 2: solid 20 x 20 x 20, volume 4712.39",
      output
    )
  end)

  host.it("make", "keeps two states in two threads apart", function()
    local status, output = embedded([[
      local kiku, thread = require "kiku", ...
      local function job()
        local solid = kiku.solid{ { "cylinder", base = { 0, 0, 0 }, radius = thread, length = 5 } }
        local triangle = kiku.graphs.complete(3):at{ { 0.5, 0 }, { 1, 0 }, { 0, thread } }
        return solid:volume() .. triangle:margin() .. tostring(kiku.graphs.prism():pure_condition())
      end
      if thread == 1 then kiku.limits{ terms = 12345 } end
      local first = job()
      for _ = 1, 300 do
        assert(job() == first and not pcall(kiku.graph, 5))
      end
      return tostring(kiku.limits().terms == 12345)]])
    assert.equal("thread 1: true\nthread 2: false\n", output)
    assert.equal(0, status)
  end)

  host.it("make", "reports misuse at the script's line", function()
    local status, output = embedded("\nrequire('kiku').graph(5)")
    assert.equal(1, status)
    assert.matches("thread 1: script:2: ", output, 1, true)
  end)

  host.it("binutils", "exports only the entry point from the shared object", function()
    local _, output = helpers.shell("nm -D --defined-only -j " .. helpers.build .. "/lib/kiku/core.so")
    assert.equal("luaopen_kiku_core\n", output)
  end)

  host.it("binutils", "keeps no variable that two threads could share", function()
    local _, output =
      helpers.shell(("nm -f sysv %s/csrc/*/*.o %s/csrc/*/*/*.o"):format(helpers.build, helpers.build))
    assert.matches("luaopen_kiku_core", output, 1, true)
    for symbol, section in output:gmatch("\n([^ |\n]+)[^\n]*|([^|\n]*)") do
      local is_data = section:find("^%.data") and not section:find("^%.data%.rel%.ro")
      assert(not is_data and section ~= ".bss", symbol .. " is a global variable")
    end
  end)
end)
