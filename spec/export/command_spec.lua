local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local samples = require("spec.export.samples")

describe("kiku reconstruct", function()
  local folder

  -- In `words`, @ stands for the folder.
  local function run(words) return helpers.kiku("reconstruct " .. words:gsub("@", folder .. "/")) end
  local function read(name) return helpers.read(folder .. "/" .. name) end
  local function write(name, content) assert(kiku.write(folder .. "/" .. name, content)) end

  local function expect(expected, words, fragment)
    local status, output = run(words)
    assert.equal(expected, status, output)
    assert.matches(fragment, output, 1, true)
    return output
  end

  before_each(function()
    folder = helpers.folder()
    write("plate.dxf", samples.plate():dxf())
    write("faulty.dxf", samples.faulty_plate():dxf())
  end)

  it("writes the solid, the report, the faults and the repaired drawing", function()
    local words = "@faulty.dxf -o @a.step --report @a.html --faults @a.svg --repaired @a.dxf"
    local output = expect(0, words, "top view: extra line from")
    assert.matches("60 x 40 x 10", output, 1, true)
    assert.is_nil(output:find("\r"))
    assert.matches("CYLINDRICAL_SURFACE", read("a.step"), 1, true)
    assert.matches("<h1>faulty.dxf</h1>", read("a.html"), 1, true)
    assert.matches("^<svg", read("a.svg"))
    expect(0, "@a.dxf", "0 faults")
  end)

  it("takes a folder of drawings, and sums them up", function()
    write("broken.PDF", "%PDF-")
    write("notes.txt", "")
    local summary = "3 drawings: 1 clean, 1 with faults, 0 in doubt, 1 failed\n"
      .. "  with faults: faulty.dxf\n  failed: broken.PDF\n"
    for _ = 1, 2 do -- the first run's pictures are no input to the second
      assert.equal(summary, expect(3, "@ -o @out --faults @", summary):sub(-#summary))
    end
    assert.is_true(#read("out/plate.stl") > 1000)
    assert.matches(summary, select(2, helpers.kiku(folder)), 1, true)
    expect(3, "@ --json >@lines", summary)
    assert.equal(3, select(2, read("lines"):gsub("{[^\n]*}\n", "")))
    assert.not_matches("drawings:", read("lines"))
    expect(3, "@out", "holds no DXF, PDF or SVG file")
  end)

  it("takes the angle, the scale and the part as flags, and says what it took", function()
    expect(0, "@plate.dxf", "\n  scale 1:1, since the sheet states none; third angle")
    assert.matches("120 x 80 x 20", expect(0, "@plate.dxf --scale 1:2", "scale 1:2, as given"), 1, true)
    expect(0, "@plate.dxf --scale 2", "30 x 20 x 5")
    expect(0, "@plate.dxf --angle first", "first angle")
    expect(1, "@plate.dxf --part 2", "no part 2")
    for _, words in ipairs({ "--angle second", "--scale 1:0", "--scale 1:2:3", "--part 1.5" }) do
      expect(2, "@plate.dxf " .. words, words:match("%S+") .. " must be")
    end
  end)

  it("says what it assumed", function()
    local sheet = samples.plate():remove(function(stroke) return stroke.linetype == "hidden" end)
    write("plain.dxf", sheet:add({ shape = "circle", centre = { 45, 55 }, radius = 6 }):dxf())
    write(
      "habit.lua",
      "return { habits = { hidden_lines_optional = { read = function() return { omits_hidden = true } end } } }"
    )
    expect(0, "@plain.dxf -t @habit.lua", "\n  assumed: a hole with no depth goes through")
  end)

  it("takes thresholds and costs as flags, which overrule a script", function()
    expect(0, "@plate.dxf --threshold cylinder=11,cone=3", "0 primitives")
    expect(0, "@plate.dxf --threshold inf", "0 primitives")
    expect(0, "@plate.dxf --threshold cylinder=5 --threshold 99", "1 primitive")
    write("strict.lua", "return { thresholds = function() return 99 end }")
    expect(0, "@plate.dxf -t @strict.lua --threshold cone=1", "0 primitives")
    expect(0, "@plate.dxf -t @strict.lua --threshold cylinder=5", "1 primitive")
    expect(1, "@plate.dxf --cost missing=-1", "the cost 'missing' must be from 0")
    expect(2, "@plate.dxf --threshold hole=3", "knows no 'hole'")
    expect(2, "@plate.dxf --threshold cone=3,cone=4", "twice for cone")
    expect(2, "@plate.dxf --threshold cone=", "must be NAME=NUMBER")
    expect(3, "@plate.dxf --thresholds cone=3", "did you mean --threshold cone=3")
  end)

  it("runs a workflow of one's own", function()
    expect(0, "@plate.dxf -t lua/kiku/workflow.lua --scale 2", "30 x 20 x 5")
    write("idle.lua", "return function() return 7 end")
    expect(1, "@plate.dxf -t @idle.lua", "the workflow gave no result")
  end)

  it("takes a name with no extension for a folder", function()
    expect(0, "@plate.dxf -o @out --report @out --json", "out/plate.stl")
    assert.matches("<h1>", read("out/plate.html"), 1, true)
  end)

  it("writes each output that is asked for", function()
    expect(0, "@plate.dxf -o @a.stl -o @a.step -o @out --format obj --json", "out/plate.obj")
    assert.matches("CYLINDRICAL_SURFACE", read("a.step"), 1, true)
    assert.is_true(#read("a.stl") > 1000)
    expect(0, "@plate.dxf -o @a.step --chord 1", "--chord has no effect")
  end)

  it("takes - for standard input and output", function()
    expect(0, "- -o - --format step <@plate.dxf >@piped", "0 faults")
    assert.matches("^ISO%-10303%-21;.*END%-ISO%-10303%-21;\n$", read("piped"))
    expect(2, "@plate.dxf -o - --report -", "only one file")
    expect(2, "@plate.dxf -o - --json", "only one file")
    expect(2, "@plate.dxf @faulty.dxf -o -", "needs a folder")
  end)

  it("names or converts the units", function()
    local sheet = samples.plate()
    write("bare.dxf", kiku.drawing.new(sheet:strokes()):dxf())
    expect(0, "@bare.dxf --units in --json", '"units":"in"')
    write("cm.dxf", kiku.drawing.new(sheet:strokes(), { units = "cm" }):dxf())
    expect(0, "@cm.dxf --units mm", "600 x 400 x 100")
    expect(2, "@plate.dxf --units cubit", "--units must be")
    expect(0, "@cm.dxf --drawn-in in --units mm", "1524 x 1016 x 254")
    expect(0, "@bare.dxf -o @a.step", "the unit is a guess")
  end)

  it("goes on past bad files, with one line of JSON each", function()
    write("notes.dxf", "no drawing")
    local status, output =
      run("@notes.dxf @plate.dxf @absent.dxf --json -o @out/obj --format obj 2>/dev/null")
    local first, second, third = output:match("^({[^\n]*})\n({[^\n]*})\n({[^\n]*})\n$")
    assert.equal(3, status)
    assert.matches('"error":.*"ok":false', first)
    assert.near(samples.plate_volume, tonumber(second:match('"ok":true.*"volume":([%d.]+)')), 1e-3)
    assert.matches('"code":"io"', third, 1, true)
    assert.matches("\nf %d", read("out/obj/plate.obj"))
  end)

  it("fails where a drawing gives no solid", function()
    write("line.dxf", kiku.drawing.new({ { shape = "line", from = { 0, 0 }, to = { 1, 1 } } }):dxf())
    expect(1, "@line.dxf -o @a.stl", "line.dxf")
    assert.is_nil(io.open(folder .. "/a.stl"))
  end)

  it("follows a threshold script and a chord", function()
    write("strict.lua", "return { accept = function() return false end }")
    expect(0, "@plate.dxf -t @strict.lua --time 10", "0 primitives")
    expect(0, "@plate.dxf -o @fine.stl", "1 primitive")
    expect(0, "@plate.dxf -o @coarse.stl --chord 1", "1 primitive")
    assert.is_true(#read("coarse.stl") < #read("fine.stl") / 2)
    write("bare.lua", "return { cylinder = 99, lone_circle = 99 }")
    expect(0, "@plate.dxf -t @bare.lua", "0 primitives")
    write("unknown.lua", "return { colour = 1 }")
    expect(1, "@plate.dxf -t @unknown.lua", "plate.dxf: unknown option 'colour'")
    write("empty.lua", "")
    expect(1, "@plate.dxf -t @empty.lua", "must return a table")
    write("broken.lua", "return { accept = function() error('my mistake') end }")
    expect(1, "@plate.dxf -t @broken.lua", "my mistake")
    expect(3, "@plate.dxf -t @absent.lua", "absent.lua")
  end)

  it("overwrites no input and none of its own files", function()
    local before = read("faulty.dxf")
    helpers.shell(("ln -s faulty.dxf %s/link.dxf"):format(folder))
    expect(3, "@faulty.dxf --repaired @./link.dxf", "which is an input")
    assert.equal(before, read("faulty.dxf"))
    expect(3, "@plate.dxf -o @a.svg --faults @./a.svg", "an earlier output")
    write("plate-2.dxf", before)
    local output = expect(0, "@plate.dxf @./plate.dxf @plate-2.dxf -o @out --json", "out/plate.stl")
    assert.matches("out/plate%-3%.stl.*out/plate%-2%.stl", output)
  end)

  it("explains wrong usage", function()
    expect(2, "", "needs a drawing")
    expect(2, "@plate.dxf -o @a.png", "end in one of stl")
    expect(2, "@plate.dxf -o @a.stl --format obj", "contradicts")
    expect(2, "@plate.dxf -o @out/ --format png", "--format must be one of")
    expect(2, "@plate.dxf @faulty.dxf -o @a.stl", "needs a folder")
    expect(2, "@plate.dxf --chord -1", "above zero")
    expect(3, "@plate.dxf -o @absent/a.stl", "cannot write")
  end)

  host.it("bsdutils", "shows progress on a terminal", function()
    local command = ("%s/kiku reconstruct %s/plate.dxf >/dev/null"):format(helpers.build, folder)
    local _, output = helpers.shell("script -qec " .. helpers.quote(command) .. " /dev/null </dev/null")
    assert.matches("[1/1] plate.dxf", output, 1, true)
  end)
end)
