local helpers = require("spec.support.helpers")
local kiku = require("kiku")

describe("the command", function()
  local function run(script, words)
    local path = helpers.folder() .. "/script.lua"
    assert(kiku.write(path, script))
    return helpers.kiku("run " .. path .. " " .. (words or ""))
  end

  it(
    "gives a script its own arguments",
    function() assert.same({ 0, "2\t--help\ta b\n" }, { run("print(#arg, ...)", "--help 'a b'") }) end
  )

  it("reports a script's error without its own frames", function()
    local status, output = run("\nerror('oh')")
    assert.equal(1, status)
    assert.matches("script.lua:2: oh\n.*script.lua:2: in main chunk\n$", output)
    assert.same({ 1, "kiku: { code = 7 }\n" }, { run("error({ code = 7 })") })
  end)

  it("runs a script that is named alone", function()
    local folder = helpers.folder()
    for _, name in ipairs({ "/script.lua", "/tool" }) do
      assert(kiku.write(folder .. name, "#!/usr/bin/env kiku\nprint(...)"))
      assert.same({ 0, "-h\t2\n" }, { helpers.kiku(folder .. name .. " -h 2") })
    end
    assert.equal(3, (helpers.kiku(folder .. "/absent.lua")))
    assert(kiku.write(folder .. "/part.dwg", "AC1027\0\0\0\0\0"))
    assert.matches("DWG", (select(2, helpers.kiku(folder .. "/part.dwg"))))
  end)

  it("has help on itself, on a command and on a function", function()
    assert.same({ helpers.kiku("--help") }, { helpers.kiku("help") })
    assert.same({ helpers.kiku("run --help") }, { helpers.kiku("help run") })
    assert.matches("^kiku.reconstruct%(.*thresholds", (select(2, helpers.kiku("help kiku.reconstruct"))))
    assert.equal(2, (helpers.kiku("help nonsense")))
  end)

  it("tells wrong usage from a missing file", function()
    assert.equal(2, (helpers.kiku("run")))
    assert.equal(2, (helpers.kiku("nonsense")))
    assert.equal(3, (helpers.kiku("run " .. helpers.folder() .. "/absent.lua")))
  end)

  it("has help for each command that it lists, and each is in the manual", function()
    local _, overview = helpers.kiku("--help")
    assert.matches("\n  kernel ", overview)
    for name in overview:gmatch("\n  (%a+) ") do
      assert.matches("^usage: kiku " .. name, (select(2, helpers.kiku(name .. " --help"))))
      assert.matches("`kiku " .. name, helpers.read("docs/command.md"), 1, true)
    end
  end)
end)
