local abuse = require("spec.support.abuse")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")
local samples = require("spec.export.samples")

local folder = helpers.folder()
local STROKES = {
  { shape = "line", from = { 0, 0 }, to = { 4, 0 }, linetype = "hidden", layer = "edges" },
  { shape = "circle", centre = { 1, 1 }, radius = 2 },
  { shape = "arc", centre = { 1, 1 }, radius = 3, start = 0, sweep = 2 },
  { shape = "ellipse", centre = { 1, 1 }, major = { 2, 1 }, ratio = 0.5, start = 0, sweep = 0.1 },
  { shape = "curve", points = { { 0, 0 }, { 1, 1 }, { 3, 1.5 } } },
}
local READING = { units = "in", code_page = 932, paper_space = false }
local NAMED = { front = { 30, 5 }, top = { { -1, 29 }, { 61, 71 } }, layers = { ["0"] = "keep" } }

local function drawing() return kiku.drawing.new(STROKES, { units = "mm" }) end
local function views() return samples.plate():views() end
assert(drawing():write(folder .. "/in.dxf"))

local suite = {
  module = "kiku.drawing",
  docs = "docs/drawings.md",
  change = function(object) object:remove(1):add(STROKES) end,
  { "Drawing:write", function() return drawing(), folder .. "/out.dxf" end, keep = { [2] = true } },
}
local call, methods = abuse.sampler(suite)

call("kiku.drawing.new", STROKES, { units = "mm" })
call("kiku.drawing.parse", drawing():dxf(), READING)
call("kiku.drawing.read", folder .. "/in.dxf", READING)
call("kiku.drawing.parse", paper.plate("loose", 1):file(), { page = 1, ocr = false })
call("kiku.drawing.parse", helpers.read("spec/fuzz/seeds/svg/sheet.svg"), { units = "in" })
for _, stroke in ipairs(STROKES) do
  methods(drawing, "add", stroke)
  -- Whatever a drawing admits, it must also show, write and search.
  suite[#suite + 1] = {
    "Drawing:add",
    function() return samples.plate(), stroke end,
    call = function(plate, added)
      local done, message, detail = plate:add(added)
      for _, method in ipairs({ "svg", "dxf", "views" }) do
        if not done then break end
        done, message, detail = plate[method](plate)
      end
      return done, message, detail
    end,
    keep = { true },
  }
end
methods(drawing, "remove", { 1, 3 })
methods(drawing, "remove", function(stroke) return stroke.shape == "arc" end)
suite[#suite].keep = { [2] = true }
methods(drawing, "strokes annotation copy svg dxf close")
methods(drawing, "annotate", {
  notes = { { text = "t=3", at = { 1, 2 }, height = 2 } },
  leaders = { { from = { 0, 0 }, to = { 1, 2 } } },
  dimensions = { { kind = "linear", text = "4", from = { 0, 0 }, to = { 4, 1 }, direction = { 1, 0 } } },
})
methods(samples.plate, "views", { angle = "third", disagreement = 0.1 })
methods(samples.plate, "views", NAMED)
methods(views, "strokes", "top", { sheet = true })
suite[#suite + 1] = {
  "Views:pictorial_misfit",
  function() return views(), kiku.solid({ { "box", low = { 0, 0, 0 }, high = { 1, 2, 3 } } }) end,
}
methods(views, "locate", { 30, 5 })
methods(views, "alternatives dimensions roles svg close")
methods(samples.plate, "parts", { scale = 2, weights = false })

abuse.describe("a drawing", suite)

describe("the test of Drawing:remove", function()
  it("removes nothing if it raises or changes the drawing", function()
    local sheet = drawing()
    helpers.raises("boom", sheet.remove, sheet, function(_, number) return number < 3 or error("boom") end)
    helpers.raises("must not change", sheet.remove, sheet, function() return sheet:add(STROKES[1]) end)
    assert.equal(2 * #STROKES, #sheet:strokes())
    helpers.raises("closed", sheet.remove, sheet, function() sheet:close() end)
    helpers.raises("must be a list", sheet.remove, drawing(), "all")
  end)
end)
