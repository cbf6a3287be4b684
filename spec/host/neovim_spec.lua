local editors = require("spec.host.editors")
local helpers = require("spec.support.helpers")
local instrument = require("kiku.host.neovim.instrument")
local kiku = require("kiku")

local compile = rawget(_G, "loadstring") or load

describe("a rewritten script", function()
  local function observe(source)
    local shown = {}
    local observer = { made = function(_, value) return value end }
    function observer.show(line, names, ...)
      if select("#", ...) > 0 then shown[#shown + 1] = { line, names or false, ... } end
    end
    return shown, assert(compile(instrument(source)))(observer)()
  end

  it("shows assignments and calls on the lines where they start", function()
    local shown, result = observe([[
local a, b = 1 + 1,
  "x" .. 'y' local literal = 5
local function twice(x) local y = 2 * x return y end
twice(a); a = #{ 1, 2, 3 }
local t = { k = 1 } t.k = 2
for i = 1, 2 do b = -i end
return a + literal -- the end]])
    assert.same({
      { 1, "a, b", 2, "xy" },
      { 3, "y", 4 },
      { 4, false, 4 },
      { 4, "a", 3 },
      { 5, "t", { k = 2 } },
      { 6, "b", -1 },
      { 6, "b", -2 },
    }, shown)
    assert.equal(8, result)
  end)

  it("takes nothing in strings and comments for code", function()
    local shown =
      observe('--[=[ a = { ]]\n]=] local s = [[\n{ end]] .. "\\"{\\\\" -- f()\ns = s .. 1e-1 * 0x1e')
    assert.same({ 2, "s", '{ end"{\\' }, shown[1])
    assert.equal(4, shown[2][1])
  end)

  it(
    "keeps a table apart from a statement that starts with a parenthesis",
    function() assert.same({ 7 }, select(2, observe("local t = {} (rawset)(t, 1, 7) return t"))) end
  )

  it("still compiles, with as many lines, for each of kiku's own sources #host", function()
    for path in select(2, helpers.shell("find lua examples -name '*.lua'")):gmatch("[^\n]+") do
      local source = helpers.read(path):gsub("^#[^\n]*", "")
      local rewritten = instrument(source)
      assert(compile(rewritten, "@" .. path))
      assert.equal(select(2, source:gsub("\n", "")) + 1, select(2, rewritten:gsub("\n", "")))
    end
  end)
end)

-- Opens a script in Neovim and gives the commands, by default one run. With `paths`, the plugin is
-- a copy that lies outside the checkout. The PATH has no kiku command.
local function edit(script, commands, paths)
  local folder, plugin = helpers.folder(), editors.checkout .. "/examples/neovim"
  assert(kiku.write(folder .. "/script.lua", script))
  assert(kiku.write(folder .. "/commands.txt", table.concat(commands or { "KikuRun", "wait" }, "\n")))
  local status, output = helpers.shell(table.concat({
    "cd " .. folder,
    "mkdir bin && for name in nvim sleep timeout lua5.4; do ln -s $(command -v $name) bin; done",
    ("%s %s plugin"):format(paths and "cp -r" or "ln -s", helpers.quote(plugin)),
    ('PATH="$PWD/bin" HOME="$PWD" %s timeout 60 %s script.lua -S %s -c cquit'):format(
      paths or editors.paths(nil),
      'nvim --headless --clean -n --cmd "set rtp+=$PWD/plugin"',
      helpers.quote(editors.checkout .. "/spec/host/neovim_driver.lua")
    ),
  }, " && "))
  assert.equal(0, status, output)
  return dofile(folder .. "/seen.lua")
end

local BOX = [[
local kiku = require "kiku"
local box = kiku.sketch{
  points = { a = {0,0}, b = {5,0.3}, c = {6,3}, d = {1.4,3.2} },
  constraints = {
    {"parallel", "a","b", "d","c"},
    {"parallel", "a","d", "b","c"},
    {"distance", "a","d", 3},
    {"distance", "a","b", 5},
  },
}
]]

local function lines_of(diagnostics)
  return (table.concat(diagnostics, "\n"):gsub("(%d+ %u+)[^\n]*", "%1"):gsub("\n", ", "))
end

describe("the Neovim plugin", function()
  local it = editors.it("neovim", "luajit", "build/jit")
  local command = ("let g:kiku_command = '%s/build/kiku'"):format(editors.checkout)

  it("shows values beside their lines, from a LuaJIT outside the editor", function()
    local seen = edit([[
#!/usr/bin/env kiku
local kiku = require "kiku"
local g = kiku.graph{ {"a","b"},
  {"b","c"} }
local dof, rigid = g:dof(), g:is_rigid()
g:bracing()
print("on", jit and "LuaJIT", { 1.5 })
for i = 1, 1000 do local square = i * i end
io.write("\255\0", 1, "\n")
]])
    assert.same({
      [3] = "g = " .. tostring(kiku.graph({ { "a", "b" }, { "b", "c" } })),
      [5] = "dof, rigid = 1, false",
      [6] = '{ { "a", "c" } }',
      [7] = "on LuaJIT { 1.5 }",
      [8] = "square = 1 | 4 | 9 | ... (1000 in all)",
      [9] = "\239\191\189\239\191\1891",
    }, seen.values)
    assert.same({}, seen.diagnostics)
    assert.is_false(seen.kiku_loaded)
  end)

  it("puts an error on its line, and keeps the values before it", function()
    local seen = edit('local x = 1 + 1\nlocal function f()\n  require("kiku").graph(7)\nend\nf()')
    assert.equal("x = 2", seen.values[1])
    assert.equal("3 ERROR", lines_of(seen.diagnostics))
    assert.matches("^2 ERROR .*near '='", edit("local x\nx = = 1").diagnostics[1])
    assert.matches("ERROR .*overflow", edit("local function f() return 1 + f() end f()").diagnostics[1])
    assert.same({ "2 ERROR { code = 1 }" }, edit("\nerror({ code = 1 })").diagnostics)
    assert.same({ "2 ERROR the script ended with the status 3" }, edit("\nos.exit(3)").diagnostics)
  end)

  it("marks each constraint of a conflict where it was written", function()
    local seen =
      edit(BOX .. 'box:remove(3)\nlocal side = {"distance", "d","c", 5.5}\nbox:add(side)\nbox:solve()')
    assert.equal("12 ERROR, 14 WARN, 5 ERROR, 6 ERROR, 8 ERROR", lines_of(seen.diagnostics))
    assert.matches("distance d%-c = 5.5 conflicts with: .*distance a%-b = 5$", seen.diagnostics[1])
  end)

  it("marks impossible and redundant constraints, also in a sketch that is closed", function()
    local seen = edit(BOX .. 'box:add{"distance", "b","d", 9}\nbox:close()')
    assert.matches("^11 ERROR distance b%-d = 9 is impossible with", seen.diagnostics[1])
    seen = edit(BOX .. 'box:add{"distance", "d","c", 5}')
    assert.equal("11 HINT, 5 HINT, 6 HINT, 8 HINT", lines_of(seen.diagnostics))
  end)

  it("stops an endless loop at its line, while the editor goes on", function()
    local script = "local x = 1 + 1\nwhile true do pcall(function() while true do end end) end"
    local seen = edit(script, { "let g:kiku_seconds = 0.2", "KikuRun", "wait" })
    assert.matches("^2 ERROR stopped here", seen.diagnostics[1])
    assert.is_true(seen.turns > 0)
  end)

  it("kills a script that cannot stop itself", function()
    local seen = edit('os.execute("sleep 50")', { "let g:kiku_seconds = 0.1", "KikuRun", "wait" })
    assert.same({ "1 ERROR stopped after 0.1 s (g:kiku_seconds)" }, seen.diagnostics)
  end)

  it("drops a run for a newer one, and a report that the buffer has outgrown", function()
    local seen = edit("while true do end", { "KikuRun", "sleep 20m", "s/.*/print(2)/", "KikuRun", "wait" })
    assert.same({ { "2" }, {} }, { seen.values, seen.diagnostics })
    seen = edit("print(1)", { "KikuRun", "s/1/2/", "wait" })
    assert.same({}, seen.values)
    assert.matches("the buffer changed", seen.messages[1])
  end)

  it("runs again on writing, shows a value in full, and clears", function()
    assert.same({ "2" }, edit("print(1)", { "KikuWatch", "wait", "s/1/2/", "write", "wait" }).values)
    assert.matches(
      "number +constraint\n1 +a%-b parallel",
      edit(BOX, { "KikuRun", "wait", "2", "KikuShow" }).floats[1]
    )
    local seen = edit("print(1) error()", { "KikuRun", "wait", "KikuClear" })
    assert.same({ {}, {} }, { seen.values, seen.diagnostics })
  end)

  it("runs under the kiku command, by choice or for want of a build for LuaJIT", function()
    local script = "local n <const> = 7 // 2"
    assert.same({ "n = 3" }, edit(script, { command, "KikuRun", "wait" }).values)
    local on_path = ("let $PATH .= ':%s/build'"):format(editors.checkout)
    assert.same({ "n = 3" }, edit(script, { on_path, "KikuRun", "wait" }, editors.paths(nil)).values)
  end)

  it("says what to install where kiku is missing, or was built for another Lua", function()
    local function message(paths, commands) return edit("print(1)", commands, paths).messages[1] end
    assert.is_nil(message(editors.paths("build/jit")))
    assert.matches("^kiku is not installed.*apt install luajit", message(editors.paths(nil)))
    assert.matches("another version of Lua.*libluajit.*LUA=luajit", message(editors.paths("build")))
    assert.matches(
      "'absent' cannot be run.*make install",
      message(nil, { "let g:kiku_command = 'absent'", "KikuRun", "wait" })
    )
  end)
end)
