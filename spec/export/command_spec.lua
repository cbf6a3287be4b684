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

  it("takes a name with no extension for a folder", function()
    expect(0, "@plate.dxf -o @out --report @out --json", "out/plate.stl")
    assert.matches("<h1>", read("out/plate.html"), 1, true)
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
