local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

local line = sheets.line

describe("a drawing", function()
  it("is edited apart from its copy", function()
    local drawing = kiku.drawing.new({ line(0, 0, 1, 0), line(0, 0, 2, 0, "hidden") }, { units = "mm" })
    local copy = drawing:copy()
    drawing:add(sheets.circle(0, 0, 3)):add({ line(0, 0, 4, 0), line(0, 0, 5, 0) }):remove({ 1, 4 })
    drawing:remove(function(stroke) return stroke.linetype == "hidden" end)
    assert.same(
      sheets.summary({ sheets.circle(0, 0, 3), line(0, 0, 5, 0) }),
      sheets.summary(drawing:strokes())
    )
    assert.equal("kiku.Drawing: 1 stroke in mm", tostring(copy:remove(1)))
  end)

  it("names the stroke and the field at fault, and stays as it was", function()
    local drawing = kiku.drawing.new()
    helpers.raises("'to' of stroke 2", drawing.add, drawing, { line(0, 0, 1, 1), line(0, 0, 0 / 0, 1) })
    helpers.raises("'radius' of stroke 1", drawing.add, drawing, sheets.circle(0, 0, -1))
    helpers.raises("'linetype' of stroke 1", drawing.add, drawing, line(0, 0, 1, 1, "wavy"))
    helpers.raises("'shape' of stroke 1", drawing.add, drawing, { { 1, 2 } })
    local misspelt = { shape = "circle", centre = { 0, 0 }, radius = 1, linetpye = "hidden" }
    helpers.raises("unknown field 'linetpye' in stroke 1", kiku.drawing.new, misspelt)
    helpers.raises("beyond", drawing.add, drawing, line(0, 0, 1e200, 1))
    helpers.raises("number", drawing.remove, drawing, 1)
    helpers.raises("end in one of .dxf, .svg", drawing.write, drawing, "sheet.png")
    assert.same({}, drawing:strokes())
    drawing:close()
    helpers.raises("closed", drawing.strokes, drawing)
  end)

  it("obeys the limit on the points of its curves", function()
    local curve, before =
      { shape = "curve", points = { { 0, 0 }, { 1, 1 }, { 2, 0 } } }, kiku.limits({ vertices = 5 })
    finally(function() kiku.limits(before) end)
    assert.equal(1, #kiku.drawing.new(curve):strokes())
    helpers.fails("limit", kiku.drawing.new({ curve, curve }))
  end)

  it("comes back from its own DXF file", function()
    local drawing = kiku.drawing.new({
      { shape = "line", from = { 0.1, 1 / 3 }, to = { 2, 3 }, linetype = "hidden", layer = "隠れ線 🙂" },
      { shape = "line", from = { 0, 0 }, to = { 2, 3 }, layer = "hidden" },
      { shape = "line", from = { 0, 0 }, to = { 4, 3 }, linetype = "hidden", layer = "hidden" },
      { shape = "arc", centre = { 1, 1 }, radius = 2, start = 1, sweep = -2, linetype = "centre" },
      sheets.circle(5, 6, 7),
    }, { units = "in" })
    local path = helpers.folder() .. "/sheet.DXF"
    assert(drawing:write(path))
    local again = assert(kiku.drawing.read(path))
    assert.equal("in", again.units)
    for i, stroke in ipairs(drawing:strokes()) do
      for key, value in pairs(stroke) do
        local same = type(value) == "string" and assert.equal or helpers.near
        same(value, again:strokes()[i][key])
      end
    end
  end)

  it("keeps a layer's name from becoming DXF", function()
    local stroke = { shape = "line", from = { 0, 0 }, to = { 1, 1 }, layer = "a\n0\nCIRCLE\n40\n1" }
    assert.equal(1, #kiku.drawing.parse(kiku.drawing.new({ stroke }):dxf()):strokes())
  end)

  it("draws each stroke, dashed if it is hidden", function()
    local image = kiku.drawing.new({ line(0, 0, 1, 0, "hidden"), sheets.circle(0, 0, 1) }):svg()
    assert.matches("<polyline[^>]*dasharray", image)
    assert.matches("<circle", image)
    assert.matches("<svg", kiku.drawing.new():svg())
  end)

  it("obeys the limit on strokes", function()
    local before = kiku.limits({ strokes = 3 })
    finally(function() kiku.limits(before) end)
    helpers.fails("limit", kiku.drawing.new(sheets.box(0, 0, 1, 1)))
    helpers.fails("limit", kiku.drawing.parse(sheets.file(sheets.entities(sheets.box(0, 0, 1, 1)))))
  end)

  it("survives the failure of any allocation", function()
    local content = sheets.file(
      sheets.entities(sheets.third_angle(sheets.bracket()))
        .. "0=INSERT 2=b 0=TEXT 1=\228 0=SPLINE 11=40 21=80 11=45 21=90 11=50 21=80",
      { blocks = "0=BLOCK 2=b 0=SPLINE 71=2 10=30 20=2 10=35 20=8 10=40 20=2 0=ENDBLK" }
    )
    helpers.each_allocation_fails(function()
      local drawing = assert(assert(kiku.drawing.parse(content)):copy())
      assert(assert(assert(drawing:add(line(1, 1, 2, 2))):views()):alternatives())
    end)
  end)

  it("can be cancelled while it is read or surveyed", function()
    local content =
      sheets.file("0=INSERT 2=b 70=200 71=200 44=2 45=2", { blocks = "0=BLOCK 2=b 0=LINE 11=1 0=ENDBLK" })
    local drawing = assert(kiku.drawing.parse(content))
    local function refuse() return false end
    helpers.fails("cancelled", kiku.watch(refuse, kiku.drawing.parse, content))
    helpers.fails("cancelled", kiku.watch(refuse, drawing.views, drawing))
  end)
end)

describe("beside ezdxf #host", function()
  local PYTHON = "/usr/bin/python3 "
  local absent = helpers.shell(PYTHON .. "-c 'import ezdxf'") ~= 0
  local test = absent and pending or it

  test("reads every version as ezdxf draws it", function()
    local folder = helpers.folder()
    assert.same({ 0, "" }, { helpers.shell(PYTHON .. "spec/drawing/peer.py write " .. folder) })
    local flatten = require("kiku.core").drawing.flatten
    for name, case in pairs(dofile(folder .. "/expected.lua")) do
      local points = {}
      for _, stroke in ipairs(assert(kiku.drawing.read(folder .. "/" .. name)):strokes()) do
        points[#points + 1] = flatten(stroke, 1e-4)
      end
      for _, p in ipairs(case) do
        local least = math.huge
        for _, path in ipairs(points) do
          for i = 2, #path do
            local a, b = path[i - 1], path[i]
            local dx, dy, px, py = b[1] - a[1], b[2] - a[2], p[1] - a[1], p[2] - a[2]
            local t = math.max(0, math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)))
            least = math.min(least, (px - t * dx) ^ 2 + (py - t * dy) ^ 2)
          end
        end
        assert.is_true(least < 0.03 ^ 2, ("%s lacks (%f, %f)"):format(name, p[1], p[2]))
      end
    end
  end)

  test("writes what ezdxf finds sound", function()
    local path = helpers.folder() .. "/out.dxf"
    local ellipse = { shape = "ellipse", centre = { 0, 0 }, major = { 2, 1 }, ratio = 0.5, layer = "縁" }
    assert(kiku.drawing.new({ line(0, 0, 1, 1, "hidden"), ellipse }):write(path))
    local _, printed = helpers.shell(PYTHON .. "spec/drawing/peer.py audit " .. path)
    assert.equal("0 LINE:HIDDEN POLYLINE:CONTINUOUS\n", printed)
  end)
end)
