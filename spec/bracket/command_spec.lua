local helpers = require("spec.support.helpers")
local kiku = require("kiku")

describe("kiku condition", function()
  local folder = helpers.folder()

  local function file(name, content)
    assert(kiku.write(folder .. "/" .. name, content))
    return folder .. "/" .. name
  end

  local function run(words) return helpers.kiku("condition " .. words) end

  it("prints factors with their meanings, as LaTeX, or as JSON", function()
    assert.same({ 0, "Bw: 1 factor\n  [1 2 3]\n      zero where 1, 2 and 3 are collinear\n" }, { run("Bw") })
    assert.same({ 0, "[1\\,2\\,3\\,4]\n" }, { run("--latex --dim 3 'C~'") })
    assert.matches('"kind":"conic"', select(2, run("--json --expand EFz_")), 1, true)
  end)

  it("filters a stream, and goes on past a graph that is not isostatic", function()
    local status, output = run("--degrees < " .. file("graphs", "\239\187\191>>graph6<<EUxo\r\nC~\r\rEFz_"))
    assert.equal(1, status)
    assert.matches("^EUxo 1 1 2\nkiku: C~: [^\n]*redundant\nEFz_ 4\n$", output)
  end)

  it("tests and draws an edge list at given points", function()
    local edges, points =
      file("edges", "a b\nb 7\n7 a\n"), file("points", "# flat\na 0 0\nb 1/2, 1\n7 1.5 3\n")
    local status, output = run(("%s --at %s --svg %s/out.svg"):format(edges, points, folder))
    assert.equal(0, status)
    assert.matches("VANISHES", output)
    assert.matches("7, a and b are collinear", helpers.read(folder .. "/out.svg"), 1, true)
  end)

  it("reads points however they were saved", function()
    local expected = { run("Bw --json --at " .. file("plain", "1 0 0\n2 1.5 0\n3 -1 2\n")) }
    for _, content in ipairs({
      "1;0;0\n2;1,5;0\n3;-1;2\n",
      '"1","0","0"\n"2","1,5","0"\n"3","\226\136\1461","2"',
      "\255\254" .. ("Survey 2\r\nid\tx\ty\r\n1\t0\t0\r\n2\t1.5\t0\r\n3\t-1\t2"):gsub(".", "%0\0"),
      "Y (mm),X (mm),name\n0,0,1\n0,1.5,2\n2,-1,3",
      "x,y\n0,0\n1.5,0\n-1,2",
      "1 0, 0\n2 1.5, 0\n3 -1, 2",
    }) do
      assert.same(expected, { run("Bw --json --at " .. file("saved", content)) }, content)
    end
  end)

  it("says what is wrong", function()
    for _, case in ipairs({
      { 2, "--dim needs", "--dim x Bw" },
      { 2, "exclude each other", "--json --latex Bw" },
      { 2, "--svg needs --at", "--svg x.svg Bw" },
      { 3, "missing.txt", folder .. "/missing.txt" },
      { 3, "stdin:1: graph6", "< " .. file("bad", "Bww\n") },
      { 3, "line 2 needs a label and 2 numbers", "Bw --at " .. file("short", "1 0 0\n2 1/0 0\n") },
      { 3, "line 2 needs a label", "Bw --at " .. file("grouped", '1,0,0\n2,"1,234",0\n') },
      { 3, "line 2 needs a label", "Bw --at " .. file("half", "1;0;0\n2;1,5\n") },
      { 2, "both be standard input", "--at - </dev/null" },
      { 0, "--expand has no effect", "Bw --expand --degrees" },
      { 1, "has no point for 3", "Bw --at " .. file("few", "1 0 0\n2 1 0\n") },
    }) do
      local status, output = run(case[3])
      assert.equal(case[1], status, output)
      assert.matches(case[2], output, 1, true)
    end
  end)
end)

describe("the bracket examples", function()
  it("run, and every basic frame is drawn in its special position", function()
    local folder = helpers.folder()
    local status, output = helpers.kiku("run examples/bracket/basic_frames.lua " .. folder)
    assert.same({ 0, 5 }, { status, select(2, output:gsub("special: ", "")) })
    assert.matches("<svg", helpers.read(folder .. "/ring.svg"))
    assert.equal(0, (helpers.kiku("run examples/bracket/joined_frames.lua")))
    assert.equal(0, (helpers.kiku("run examples/bracket/fans.lua")))
  end)
end)
