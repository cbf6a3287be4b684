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
    assert.is_nil((page:gsub('href="data:,"', "")):find("href="))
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

  host.it("chromium", "turns the solid by keys, buttons and dragging in Chromium", function()
    local folder = helpers.folder()
    local probe = "<script>" .. helpers.read("spec/export/probe.js") .. "</script>"
    assert(kiku.write(folder .. "/page.html", report(result_of(samples.plate())) .. probe))
    local flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --dump-dom"
    local command = 'cd %s && timeout 60 chromium %s --user-data-dir=profile "file://$PWD/page.html"'
    local _, page = helpers.shell(command:format(folder, flags))
    local seen = {}
    for name, share in (page:match("<output>(.-)</output>") or ""):gmatch("(%a+)=([%d.]+)") do
      seen[name] = tonumber(share)
    end
    -- The canvas is 1 / 0.96 of the diagonal across.
    local canvas = (60 ^ 2 + 40 ^ 2 + 10 ^ 2) / 0.96 ^ 2
    local expected =
      { top = 2400 - 36 * math.pi, front = 600, arrows = 400, dragged = 600, zoomed = 600 * 0.64 }
    for name, area in pairs(expected) do
      assert.near(area / canvas, assert(seen[name], "this needs chromium"), 0.01, name)
    end
  end)
end)
