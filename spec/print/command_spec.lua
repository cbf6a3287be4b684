local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

describe("kiku reconstruct, on a PDF of several pages", function()
  local folder = helpers.folder()
  local plate, input = paper.plate("exact", 1):content(), folder .. "/set.pdf"
  assert(kiku.write(input, paper.file({ plate, "BT /F 9 Tf (Parts list) Tj ET", plate })))

  it("goes through them all, past one that fails", function()
    local status, output =
      helpers.kiku(("reconstruct %s -o %s/all/ -o %s/one.step --json"):format(input, folder, folder))
    assert.equal(3, status)
    assert.matches('"page":1.-\n.-"code":"empty".-"page":2.-"page":3', (output:gsub(": ", ":")))
    local _, listing = helpers.shell(("cd %s && ls all/* one*"):format(folder))
    assert.equal("all/set-page1.stl\nall/set-page3.stl\none-page1.step\none-page3.step\n", listing)
  end)

  it("takes the one that is named", function()
    assert.equal(0, (helpers.kiku(("reconstruct - --page 3 -o %s/third.stl < %s"):format(folder, input))))
    assert.is_true(#helpers.read(folder .. "/third.stl") > 84)
    assert.equal(3, (helpers.kiku("reconstruct --page 4 " .. input)))
    assert.equal(2, (helpers.kiku("reconstruct --page 1.5 " .. input)))
  end)

  it("does not run several solids together on standard output", function()
    local status, output = helpers.kiku("reconstruct -o - " .. input)
    assert.equal(2, status)
    assert.matches("--page", output, 1, true)
  end)
end)

describe("kiku without its libraries #host", function()
  it("says what to install, and still reads DXF", function()
    local folder = helpers.folder()
    for _, name in ipairs({ "qpdf.so.31", "qpdf.so.30", "qpdf.so.29", "qpdf.so", "expat.so.1" }) do
      assert(kiku.write(("%s/lib%s"):format(folder, name), "")) -- found first, and cannot be loaded
    end
    local function run(path)
      return helpers.shell(
        ("LD_LIBRARY_PATH=%s %s/kiku reconstruct --json %s"):format(folder, helpers.build, path)
      )
    end
    assert.matches("not_installed.*package qpdf", (select(2, run("examples/reconstruct/plate.pdf"))))
    assert.matches("not_installed.*package libexpat1", (select(2, run("docs/pictures/print.svg"))))
    assert.equal(0, (run("examples/reconstruct/bracket.dxf")))
  end)
end)
