local core = require("kiku.core").base
local helpers = require("spec.support.helpers")
local json = require("kiku.base.json")
local kiku = require("kiku")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

describe("numbers", function()
  it("read back exactly as they were written", function()
    local random = helpers.random(1)
    for _ = 1, 2000 do
      local x = (random() - 0.5) * 10 ^ random(-300, 300)
      assert.equal(x, core.parse_number(text.number(x)))
    end
  end)

  it("read as Lua reads them", function()
    for _, word in ipairs({ "0", "-12.5", ".5", "5.", "+1e3", "0.000123E-2", "123456789012345678901.5" }) do
      assert.equal(tonumber(word) + 0.0, core.parse_number(word))
    end
  end)

  it("refuse what is not one finite decimal", function()
    for _, word in ipairs({ "", "-", ".", "1e", "1.2.3", "nan", "inf", "1e999", "0x10", "1 " }) do
      assert.is_nil(core.parse_number(word), word)
    end
  end)
end)

describe("files", function()
  it("are replaced with no draft left behind", function()
    local folder = helpers.folder()
    assert(kiku.write(folder .. "/a", "old"))
    assert(kiku.write(folder .. "/a", "new\0bytes"))
    assert.equal("new\0bytes", core.read_file(folder .. "/a"))
    assert.equal("a\n", select(2, helpers.shell("ls -A " .. folder)))
  end)

  it("stay whole when a write fails half way", function()
    local folder = helpers.folder()
    assert(kiku.write(folder .. "/a", "old"))
    assert(kiku.write(folder .. "/w.lua", 'print(require("kiku").write(arg[1], ("x"):rep(1e5)))'))
    local _, output = helpers.shell(
      ("trap '' XFSZ; ulimit -f 8; %s/kiku run %s/w.lua %s/a"):format(helpers.build, folder, folder)
    )
    assert.matches("cannot write", output)
    assert.equal("old", helpers.read(folder .. "/a"))
    assert.equal("a\nw.lua\n", select(2, helpers.shell("ls -A " .. folder)))
  end)

  it("name the path that cannot be used", function()
    assert.matches("no/such", (helpers.fails("io", kiku.write("no/such/file", ""))))
    assert.matches("no/such", (helpers.fails("io", core.read_file("no/such/file"))))
  end)

  it("survive each failed allocation", function()
    helpers.each_allocation_fails(function() return core.read_file("Makefile") end)
  end)
end)

describe("limits", function()
  it("refuse with their name, and can be restored", function()
    local before = kiku.limits({ file_bytes = 10 })
    local _, detail = helpers.fails("limit", core.read_file("Makefile"))
    kiku.limits(before)
    assert.equal("file_bytes", detail.limit)
    assert.same(before, kiku.limits())
  end)

  it("blame the caller's line for misuse", function()
    helpers.raises("base_spec.lua", function() kiku.limits({ colour = 1 }) end)
    helpers.raises("unknown limit 'colour'", kiku.limits, { colour = 1 })
    helpers.raises("'terms' must be a finite number", kiku.limits, { terms = 0 / 0 })
  end)
end)

describe("a watcher", function()
  it("cancels by returning false, only inside its job", function()
    helpers.fails("cancelled", kiku.watch(function() return false end, core.poll))
    assert.is_true(kiku.watch(function() end, core.poll))
    assert.is_true(core.poll())
  end)

  it("passes its own error on", function()
    helpers.raises("boom", kiku.watch, function() error("boom") end, core.poll)
    assert.is_true(core.poll())
  end)
end)

describe("users' text", function()
  it("stays text in SVG", function()
    local canvas = svg.canvas({ { 0, 0 } })
    canvas:text({ 0, 0 }, "<script>\1\255", { title = '"&' })
    local picture = canvas:render()
    assert.matches("&lt;script&gt;\239\191\189\239\191\189<", picture, 1, true)
    assert.matches("<title>&quot;&amp;</title>", picture, 1, true)
  end)

  it(
    "stays text in JSON",
    function()
      assert.equal(
        '{"a":[1,2.5,true],"b":"\\u003c/規\\n\\""}',
        json.encode({ b = '</規\n"', a = { 1, 2.5, true } })
      )
    end
  )
end)
