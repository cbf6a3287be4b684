local cell = require("kiku.host.cell")
local kiku = require("kiku")
local names = require("kiku.host.names")

describe("a cell", function()
  local globals
  local function run(code) return { assert(cell.compile(code, "cell", globals))() } end
  before_each(function() globals = setmetatable({}, { __index = _G }) end)

  it("returns its last expression", function()
    for code, values in pairs({
      ["1 + 1, 3"] = { 2, 3 },
      ["x = 4\nx -- a comment"] = { 4 },
      ["x = 4; math.max(x,\n 5)\n"] = { 5 },
      ["x = 4\n{ x }"] = { { 4 } },
      ["x = 4\nx\n- 1"] = { 3 },
      ["return 6"] = { 6 },
      ["if true then return 7 end"] = { 7 },
      ["math.abs(1);"] = {},
      ["x = 4"] = {},
      ["for i = 1, 2 do\nmath.abs(i)\nend"] = {},
      ["-- nothing"] = {},
    }) do
      assert.same(values, run(code), code)
    end
  end)

  it("does not split a statement that goes on", function()
    assert.same({}, run("x = 4\n- 1\ny = type\n{}\nz = false or\nmath.abs(-2)"))
    assert.same({ 3, "table", 2 }, run("x, y, z"))
  end)

  it("keeps its outermost locals, shared with the functions that use them", function()
    run("local n, m = 1, 2\nlocal function bump() local step = 1; n = n + step end")
    run(
      "bump() local m local s = 'local \\' end' -- do\ndo local inner = 1 end local t = [=[]] local (]=] local u"
    )
    assert.same({ 2, "local ' end", "]] local (" }, run("n, s, t"))
    assert.same({}, run("m, step, inner, u"))
  end)

  it("reports errors at their lines", function()
    globals.kiku = kiku
    assert.matches("^cell:3: ", select(2, pcall(run, "local a\n\nkiku.graph(5)")))
    assert.matches("^cell:2: ", (select(2, cell.compile("local a\nlocal = 1", "cell", globals))))
  end)

  it("tells unfinished code from wrong code", function()
    for code, unfinished in pairs({ ["do"] = true, ["1 +"] = true, ["x = [["] = true, ["x = )"] = false }) do
      assert.equal(unfinished, select(3, cell.compile(code, "cell", globals)), code)
    end
  end)
end)

describe("completion", function()
  local root = { kiku = kiku, graphs = { kiku.graphs.cube() }, word = "x" }

  it("finds fields, methods and globals", function()
    for code, words in pairs({
      ["x = ki"] = { "kiku" },
      ["print(kiku.graphs.cu"] = { "cube" },
      ["graphs[1]:is_ri"] = { "is_rigid" },
      ["'a'..word:upp"] = { "upper" },
      ["t[kiku.ver"] = { "version" },
      ["kiku:ver"] = {},
      ["graphs[1]._"] = {},
      ["nothing.here."] = {},
      ["f().k"] = {},
    }) do
      assert.same(words, (names.complete(code, root)), code)
    end
  end)
end)
