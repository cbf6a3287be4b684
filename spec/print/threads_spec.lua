-- A printed block with a blind tapped hole: whatever else the sheet has, the thread leaves a plain hole.
local kiku = require("kiku")
local paper = require("spec.print.paper")

-- The hole is 5 wide, 10 deep and tapped M6. `floor` is where the dashes of its floor stop.
local function tapped(floor)
  local sheet = paper.sheet("chords"):box(50, 60, 110, 120):box(130, 60, 160, 120)
  sheet:dimension(50, 110, 60, 50, "30"):dimension(130, 160, 60, 50, "15"):arc(80, 90, 5)
  for _, y in ipairs({ 84, 85, 95, 96 }) do
    sheet:line(130, y, 150, y, "hidden")
  end
  return sheet:line(150, 96, 150, floor or 84, "hidden")
end

local function assert_plain(sheet, holes)
  local result = assert(kiku.reconstruct(sheet:read(), { views = { disagreement = 0.5 } }))
  assert.same({ {}, 0 }, { result.faults, result.views.doubt })
  assert.near(13500 - math.pi * (62.5 + (holes or 0)), result.solid:volume(), 0.01)
end

describe("a thread on a print", function()
  it("keeps its lines, though another hole is nearly level with one", function()
    local sheet = tapped():arc(80, 90, 6, "thin", 80, 280):arc(100, 99.3, 3)
    sheet:line(130, 96.3, 160, 96.3, "hidden"):line(130, 102.3, 160, 102.3, "hidden")
    assert_plain(sheet, 2.25 * 15)
  end)

  it(
    "may end in dashes that stop short",
    function() assert_plain(tapped(86):arc(80, 90, 6, "thin", 80, 280)) end
  )

  it(
    "may have the dashes of another under its arc",
    function() assert_plain(tapped():arc(80, 90, 6, "thin", 80, 280):arc(80, 90, 6, "hidden", 350, 100)) end
  )

  it("may touch a line with one end of its arc", function()
    local sheet = tapped():arc(80, 90, 6, "hidden", 90, 270):line(50, 96, 110, 96, "hidden")
    local views = sheet:read():views()
    assert.equal(
      1,
      #paper.strokes({ strokes = function() return views:roles().thread end }, { shape = "arc" })
    )
  end)
end)
