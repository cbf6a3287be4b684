local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local paper = require("spec.print.paper")

-- Digits in a box of 2 by 4, as the paths of a plotter's font.
local DIGITS = {
  ["4"] = "1.6 0 m 1.6 4 l 0 1.2 l 2.2 1.2 l",
  ["7"] = "0 4 m 2 4 l 0.6 0 l",
  ["2"] = "0 3.1 m 0 4.3 2 4.3 2 3 c 2 2.2 0.6 1.2 0 0 c 2.1 0 l",
  ["Ø"] = "1.6 2 m 1.6 4.3 -1.4 4.3 -1.4 2 c -1.4 -0.3 1.6 -0.3 1.6 2 c -1.2 -0.2 m 1.4 4.2 l",
}

local function letter(sheet, place, ...)
  for i, digit in ipairs({ ... }) do
    sheet:put("q %s cm 1 0 0 1 %d 0 cm 0.25 w %s S Q", place, 3 * i, DIGITS[digit])
  end
end

-- A part of 47 by 24 by 7, at full size.
local function sheet(thickness)
  local part = paper.sheet():box(50, 90, 97, 114):box(50, 60, 97, 67)
  part:dimension(50, 97, 114, 125):dimension(90, 114, 50, 40, nil, true):dimension(60, 67, 50, 40, nil, true)
  letter(part, "1 0 0 1 66 126", "Ø", "4", "7")
  letter(part, "0 1 -1 0 39 96", "2", "4")
  letter(part, "0 1 -1 0 39 59.5", thickness or "7")
  return part:text(200, 30, "A TYPED TITLE BLOCK"):file()
end

describe("text that is drawn", function()
  it("is no geometry, and gets a warning if it is not read", function()
    local drawing = assert(kiku.drawing.parse(sheet(), { ocr = false }))
    assert.matches("tesseract-ocr", drawing.warnings[1], 1, true)
    local views = assert(drawing:views())
    assert.same({ 4, 4 }, { #views:strokes("front"), #views:strokes("top") })
  end)

  host.it("tesseract-ocr", "is read, whichever way it runs", function()
    local drawing = assert(kiku.drawing.parse(sheet()))
    assert.same({ "24", "7", "Ø47" }, paper.texts(drawing, "dimensions"))
    assert.same({}, drawing.warnings)
  end)

  host.it("tesseract-ocr", "makes no fault where the lines deny it, since it may be misread", function()
    local drawing = assert(kiku.drawing.parse(sheet("4")))
    assert.same({ "24", "4", "Ø47" }, paper.texts(drawing, "dimensions"))
    local result = assert(kiku.reconstruct(drawing))
    assert.same({}, result.faults)
    assert.matches('OCR as "4"', table.concat(result.views.warnings))
  end)

  it("gets that warning where the program is missing #host", function()
    local folder = helpers.folder()
    assert(kiku.write(folder .. "/a.pdf", sheet()))
    local _, lua = helpers.shell("command -v " .. helpers.read(helpers.build .. "/kiku"):match("env (%S+)"))
    local command = "PATH=%s %s %s/kiku reconstruct %s/a.pdf"
    local status, output = helpers.shell(command:format(folder, lua:gsub("\n", ""), helpers.build, folder))
    assert.equal(0, status, output)
    assert.matches("tesseract-ocr", output, 1, true)
  end)
end)
