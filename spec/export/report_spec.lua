local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local report = require("kiku.export.report")
local samples = require("spec.export.samples")

local function result_of(drawing) return assert(kiku.reconstruct(drawing)) end

describe("the report", function()
  it("has the faults, the candidates with their evidence, and no outside file", function()
    local page = assert(report(result_of(samples.faulty_plate())))
    for _, words in ipairs({
      "Faults: 1",
      "top view: extra line",
      "<b>cylinder</b>",
      "<meter",
      "<svg",
      "<canvas",
    }) do
      assert.matches(words, page, 1, true)
    end
    assert.matches("<td>circle of radius 6 about", page, 1, true)
    assert.is_nil(page:find(" src="))
    assert.is_nil((page:gsub('href="data:,"', "")):find('href="[^#]'))
  end)

  it("keeps titles and warnings as text, and shows doubts", function()
    local result = result_of(samples.plate())
    result.views.warnings = { "</p><script>alert(1)</script> %1" }
    result.ambiguous, result.complete, result.alternatives = true, false, { result.solid }
    local page = assert(report(result, "a <b> & c"))
    assert.is_nil(page:find("<script>alert", 1, true))
    for _, words in ipairs({
      "<h1>a &lt;b&gt; &amp; c</h1>",
      "%1",
      "ambiguous",
      "the search was cut short",
      "Alternative 1 of 1",
    }) do
      assert.matches(words, page, 1, true)
    end
  end)

  it("says which line type is right", function()
    local strokes = samples.plate():strokes()
    strokes[#strokes].linetype, strokes[1].linetype = "visible", "hidden"
    local page = report(result_of(kiku.drawing.new(strokes)))
    assert.matches("side view: wrong line type of line[^<]*: it should be hidden", page)
    assert.matches("front view: wrong line type of line[^<]*: it should be visible", page)
  end)

  it("keeps the numbers of crowded faults apart", function()
    local drawing, discs = samples.plate(), {}
    for i = 1, 6 do
      drawing:add({ shape = "line", from = { 41 + i / 4, 46 }, to = { 45 + i / 4, 53 } })
    end
    for x, y in result_of(drawing):svg():gmatch('<circle cx="([%d.]+)" cy="([%d.]+)" r="10"') do
      for _, other in ipairs(discs) do
        assert.is_true((x - other[1]) ^ 2 + (y - other[2]) ^ 2 >= 20 ^ 2)
      end
      discs[#discs + 1] = { x, y }
    end
    assert.equal(6, #discs)
  end)

  -- What a script, added to the report, writes down as "name=number".
  local function probed(drawing, script)
    local folder = helpers.folder()
    local probe = "<script>" .. helpers.read(script) .. "</script>"
    assert(kiku.write(folder .. "/page.html", report(result_of(drawing)) .. probe))
    local flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --dump-dom"
      .. " --virtual-time-budget=2000 --window-size=1200,700"
    local command = 'cd %s && timeout 60 chromium %s --user-data-dir=profile "file://$PWD/page.html"'
    local _, page = helpers.shell(command:format(folder, flags))
    local seen = {}
    for name, share in (page:match("<output>(.-)</output>") or ""):gmatch("(%a+)=([%d.]+)") do
      seen[name] = tonumber(share)
    end
    return seen
  end

  host.it(
    "chromium",
    "links faults to their numbers and lights strokes up in Chromium",
    function()
      assert.same(
        { before = 0, fault = 1, listed = 1, left = 0, linked = 1, candidate = 9, opened = 9, inSight = 1 },
        probed(samples.faulty_plate(), "spec/export/lights.js")
      )
    end
  )

  host.it("chromium", "turns the solid by keys, buttons and dragging in Chromium", function()
    local seen = probed(samples.plate(), "spec/export/probe.js")
    -- The canvas is 1 / 0.96 of the diagonal across.
    local canvas = (60 ^ 2 + 40 ^ 2 + 10 ^ 2) / 0.96 ^ 2
    local expected =
      { top = 2400 - 36 * math.pi, front = 600, arrows = 400, dragged = 600, zoomed = 600 * 0.64 }
    for name, area in pairs(expected) do
      assert.near(area / canvas, assert(seen[name], "this needs chromium"), 0.01, name)
    end
  end)
end)
