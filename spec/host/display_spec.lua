local display = require("kiku.host.display")
local kiku = require("kiku")

describe("the display protocol", function()
  local function object(methods)
    return setmetatable({}, { __index = methods, __tostring = function() return "thing" end })
  end

  it("writes plain data as Lua that reads back", function()
    local data = { 1, 2.5, 'a"\n\\\1', { x = true }, ["end"] = -3, ["a b"] = {}, [7] = "é", [0.5] = false }
    for _, width in ipairs({ 10, 100 }) do
      assert.same(data, assert(load("return " .. display.text(data, width)))())
    end
    assert.equal(
      "{ 1, 2, a = { 0.3 }, b = thing }",
      display.text({ 1, 2, b = object({}), a = { 0.1 + 0.2 } })
    )
  end)

  it("bounds cycles, depth and size", function()
    local ring, long, wide = {}, {}, {}
    ring.next = ring
    assert.equal("{ next = <cycle> }", display.text(ring))
    for i = 1, 10000 do
      long[i] = i
    end
    assert.matches("40, ... 9960 more", display.text(long, math.huge), 1, true)
    for _ = 1, 100 do
      wide = { wide, wide, wide, wide, wide, wide, wide, wide }
    end
    assert.is_true(#display.text(wide) < 100000)
  end)

  it("cuts a line between characters", function()
    assert.equal('"éééé...', display.line(("é"):rep(50), 8))
    assert.equal("a b", display.line(setmetatable({}, { __tostring = function() return "a\n  b" end })))
  end)

  it("asks objects for their pictures, formulas and tables", function()
    local graph = kiku.graph({ { "<a>", "b" } })
    assert.equal(graph:svg(), display.svg(graph))
    assert.equal(graph:svg(), display.svg(graph:svg()))
    assert.is_nil(display.latex(graph))
    assert.equal(kiku.bracket("[abc]"):latex(), display.latex(kiku.bracket("[abc]")))
    assert.equal("edge  from  to\n1     <a>   b", display.columns(display.rows(graph)))
    assert.matches("<td>&lt;a&gt;</td>", display.html(display.rows(graph)), 1, true)
    assert.same({ "... 130 more" }, table.remove(display.rows(kiku.graphs.complete(20))))
  end)

  it("never raises", function()
    local closed = kiku.graphs.cube()
    closed:close()
    local broken = setmetatable({}, { __index = error, __tostring = error })
    local wrong = object({ svg = function() return 1 end, rows = function() return { 1, 2 } end })
    for _, value in ipairs({ closed, broken, wrong, 0 / 0, math.huge, print, io.stdout, "text", false }) do
      assert.is_string(display.text(value))
      assert.is_nil(display.svg(value) or display.latex(value) or display.rows(value))
    end
  end)
end)
