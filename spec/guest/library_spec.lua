local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local text = require("kiku.base.text")
local tour = require("spec.guest.tour")

local folder = helpers.folder()

-- Runs a script in a process of its own, after some words for the shell.
local function run(source, before)
  assert(kiku.write(folder .. "/script.lua", source))
  local status, output =
    helpers.shell(("%s %s/kiku run %s/script.lua"):format(before or "", helpers.build, folder))
  assert.equal(0, status, output)
  return output
end

describe("the output of all engines", function()
  local function transcript(locale)
    local command = "LOCPATH=%s %s/kiku run spec/guest/transcript.lua %s %s"
    local status, output = helpers.shell(command:format(folder, helpers.build, folder, locale or ""))
    assert.equal(0, status, output:sub(-500))
    return output
  end

  local function same(expected, actual)
    local others = actual:gmatch("[^\n]*\n")
    for line in expected:gmatch("[^\n]*\n") do
      assert.equal(line, others())
    end
    assert.equal(#expected, #actual)
  end

  local first
  setup(function() first = transcript() end)

  it("is the same from run to run", function()
    assert.matches("CYLINDRICAL_SURFACE", first, 1, true)
    same(first, transcript())
  end)

  host.it("locales", "is the same under a decimal comma", function()
    assert.equal(0, (helpers.shell(("localedef -i de_DE -f ISO-8859-1 %s/comma"):format(folder))))
    same(first, transcript("comma"))
  end)
end)

describe("a write that fails half way", function()
  it("leaves the old file whole, and no other", function()
    local files = helpers.folder()
    local paths =
      "solid.stl solid.obj solid.step solid.svg drawing.dxf drawing.svg result.html result.dxf scene.scene"
    for path in paths:gmatch("%S+") do
      assert(kiku.write(files .. "/" .. path, "old"))
    end
    local _, before = helpers.shell("ls -A " .. files)
    local source = [[
      local tour = require("spec.guest.tour")
      for path in (%q):gmatch("%%S+") do
        local object = tour[path:match("%%a+")]()
        for i = 1, object.point and 100 or 0 do object:point(i, { i, 0, 0 }) end
        local written, _, detail = object:write(%q .. "/" .. path)
        assert(not written and detail.code == "io", path)
      end]]
    run(source:format(paths, files), "trap '' XFSZ; ulimit -f 1;")
    assert.equal(before, select(2, helpers.shell("ls -A " .. files)))
    for path in paths:gmatch("%S+") do
      assert.equal("old", helpers.read(files .. "/" .. path))
    end
  end)

  it(
    "says so when the disk is full",
    function() assert.matches("No space", (helpers.fails("io", kiku.write("/dev/full", "text")))) end
  )
end)

describe("memory", function()
  it("is freed by close, at once", function()
    local closed = 0
    for _, name in ipairs(text.sorted_keys(tour)) do
      local object = tour[name]()
      if object.close then
        local before = helpers.settled_memory()
        object:close()
        assert.is_true(kiku.memory() < before, name)
        object:close()
        assert.matches("closed", tostring(object))
        closed = closed + 1
      end
    end
    assert.is_true(closed >= 10)
  end)

  it("is freed by the collector", function()
    local before = helpers.settled_memory()
    for _, make in pairs(tour) do
      make()
    end
    assert.is_true(helpers.settled_memory() <= before)
  end)

  it("stays flat while a million small objects come and go #host", function()
    local growth = run([[
      local kiku = require("kiku")
      local makers = {
        function() return kiku.graph6("Bw") end,
        function() return kiku.joint("fixed") end,
        function() return kiku.scene() end,
        function() return kiku.drawing.new() end,
      }
      local peaks = { 0, 0 }
      for i = 1, 1000000 do
        makers[math.ceil(i / 25000) % 4 + 1]()
        local part = i <= 200000 and 1 or 2
        if i % 100 == 0 then peaks[part] = math.max(peaks[part], kiku.memory() + 1024 * collectgarbage("count")) end
      end
      print(math.floor(peaks[1]), math.floor(peaks[2]))]])
    local early, late = growth:match("(%d+)%s+(%d+)")
    assert.is_true(tonumber(late) < math.min(2 * early, 32e6), growth)
  end)
end)

describe("the module", function()
  it("changes nothing of its host's, and prints nothing", function()
    local output = run([[
      local function snapshot()
        local lines = { os.setlocale(), tostring(getmetatable(_G)), tostring(debug.gethook()) }
        for name, library in pairs({ _G = _G, string = string, table = table, math = math, io = io, os = os }) do
          for key, value in pairs(library) do lines[#lines + 1] = name .. key .. tostring(value) end
        end
        table.sort(lines)
        math.randomseed(1)
        return table.concat(lines, "\n")
      end
      local before, random = snapshot(), math.random()
      snapshot()
      for _, make in pairs(require("spec.guest.tour")) do
        local object = make()
        assert(tostring(object) and (not object.svg or object:svg()))
      end
      assert(random == math.random() and before == snapshot())]])
    assert.equal("", output)
  end)

  it("lists every name of every engine, each on a line that an editor can read", function()
    local source, listed, offered = helpers.read("lua/kiku/init.lua"), {}, {}
    for name in source:gmatch("\nkiku%.([%w_]+) = ") do
      listed[name] = kiku[name]
    end
    for part in source:gmatch('require%("(kiku[%w.]+)"%)') do
      for name, value in pairs(part ~= "kiku.base.native" and require(part) or {}) do
        offered[name] = value
      end
    end
    assert.same(text.sorted_keys(offered), text.sorted_keys(listed))
    for name, value in pairs(offered) do
      assert.equal(value, listed[name], name)
    end
  end)

  it("has its limits in the manual", function()
    local listed = {}
    for name, default in helpers.read("docs/conventions.md"):gmatch("\n| `([%l_]+)` | ([%d,]+) |") do
      listed[name] = tonumber((default:gsub(",", "")))
    end
    assert.same(kiku.limits(), listed)
  end)
end)
