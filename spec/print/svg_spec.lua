local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local paper = require("spec.print.paper")

local function document(body)
  return '<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="10cm" viewBox="0 0 200 100" '
    .. 'stroke="black" fill="none" stroke-width="0.5">'
    .. body
    .. "</svg>"
end

local function read(body) return assert(kiku.drawing.parse(document(body))) end

local function only(body)
  local strokes = read(body):strokes()
  assert.equal(1, #strokes)
  return strokes[1]
end

local LINE = '<line x1="10" y1="20" x2="50" y2="20"/>'

describe("an SVG", function()
  it("is in millimetres with y upwards, and at 96 pixels to the inch if it names no size", function()
    local line = only(LINE)
    helpers.near({ { 10, 80 }, { 50, 80 }, 0.5 }, { line.from, line.to, line.weight }, 1e-6)
    line = kiku.drawing.parse('<svg><path stroke="red" d="M0 0h96"/></svg>'):strokes()[1]
    assert.near(25.4, line.to[1] - line.from[1], 1e-6)
  end)

  it("has circles, ellipses and rounded rectangles", function()
    local circle = only('<circle cx="30" cy="40" r="12"/>')
    helpers.near({ { 30, 60 }, 12 }, { circle.centre, circle.radius }, 1e-4)
    assert.near(0.25, only('<ellipse cx="30" cy="40" rx="20" ry="5"/>').ratio, 1e-4)
    local rounded = read('<rect x="10" y="10" width="40" height="30" rx="5"/>')
    assert.same(
      { 4, 4 },
      { #paper.strokes(rounded, { shape = "arc" }), #paper.strokes(rounded, { shape = "line" }) }
    )
    assert.equal(3, #read('<polygon points="0,0 40,0 0 30"/>'):strokes())
  end)

  it("has the arc that a path's flags choose", function()
    for flags, expected in pairs({
      ["0 0"] = { 20, 60, 1 },
      ["01"] = { 30, 50, 1 },
      ["1,0"] = { 30, 50, 3 },
      ["11"] = { 20, 60, 3 },
    }) do
      local arc = only(('<path d="M20,50a10 10 0 %s10-10"/>'):format(flags .. " "))
      helpers.near(expected, { arc.centre[1], arc.centre[2], arc.sweep / (math.pi / 2) }, 1e-4)
    end
    assert.near(20, only('<path d="M20 50A1 1 0 0 0 60 50"/>').radius, 1e-4)
  end)

  it("has relative, repeated and smooth pieces, up to the first error", function()
    assert.equal(4, #read('<path d="m10 10 3e1 0 0 .2e2H10z l 5"/>'):strokes())
    local quadratic = only('<path d="M0 50Q20 10 40 50T80 50"/>')
    local cubic =
      only('<path d="M0 50C13.333333 23.333333 26.666667 23.333333 40 50s26.666667 26.666667 40 0"/>')
    helpers.near(quadratic.points, cubic.points, 1e-4)
  end)

  it("follows transforms, uses and symbols", function()
    local line = only('<g transform="translate(5) rotate(90 10 20), scale(1,1)">' .. LINE .. "</g>")
    helpers.near({ { 15, 80 }, { 15, 40 } }, { line.from, line.to }, 1e-6)
    line = only(
      '<symbol id="s" viewBox="0 0 100 100">'
        .. LINE
        .. '</symbol><use xlink:href="#s" x="1" width="50" height="50"/>'
    )
    helpers.near({ { 6, 90 }, { 26, 90 } }, { line.from, line.to }, 1e-6)
  end)

  it("takes styles from attributes, sheets and its own style, in that rank", function()
    local sheet =
      "<style>/* } */ #a { stroke-width: 0.7 } g .h, x { stroke-dasharray: 3px 1px; stroke-width: 0.3 }</style>"
    local function styled(attributes)
      return only(sheet .. "<g>" .. LINE:gsub("/>", attributes .. "/>") .. "</g>")
    end
    assert.equal("hidden", styled(' class="x h" stroke-dasharray="none"').linetype)
    assert.equal(0.7, styled(' class="h" id="a"').weight)
    assert.equal("centre", styled(' class="h" style="stroke-dasharray:9,1,1,1"').linetype)
  end)

  it("leaves out what does not show", function()
    local unseen =
      '<defs>%s</defs><g display="none">%s</g><g stroke="#FFF">%s</g><g visibility="hidden">%s</g>'
    local clip = '<clipPath id="c"><path d="M20 10H40L30 30z"/></clipPath><g clip-path="url(#c)">%s</g>'
    local line = only((unseen .. clip):gsub("%%s", LINE))
    helpers.near({ { 25, 80 }, { 35, 80 } }, { line.from, line.to }, 1e-6)
  end)

  it("has dimensions with markers for arrowheads", function()
    local drawing = read([[<marker id="m" orient="auto-start-reverse" refX="6" refY="1" overflow="visible">
      <path d="M0 0L6 1L0 2z" fill="black" stroke="none"/></marker>
      <rect x="20" y="40" width="80" height="30"/><path d="M20 39V28M100 39V28"/>
      <path d="M20 30H100" marker-start="url(#m)" marker-end="url(#m)"/>
      <text x="60" y="29" font-size="4" text-anchor="middle"> &#216;<tspan>40</tspan> </text>]])
    local dimension = drawing:annotation().dimensions[1]
    assert.equal("Ø40", dimension.text)
    helpers.near({ 80, 60 }, { math.abs(dimension.to[1] - dimension.from[1]), dimension.at[1] }, 1e-6)
  end)

  it("may be saved in any usual encoding", function()
    local text = document(LINE .. '<text y="50" font-size="4">Ø5</text>')
    local latin = text:gsub("Ø", "\216")
    for _, saved in ipairs({
      "\239\187\191" .. text,
      latin,
      "\255\254" .. latin:gsub(".", "%0\0"),
      '\r\n<?xml version="1.0"?>' .. text,
    }) do
      assert.same({ "Ø5" }, paper.texts(assert(kiku.drawing.parse(saved))))
    end
  end)

  it("gets a clear failure if it is cut short, damaged, a scan or endless", function()
    helpers.fails("truncated", kiku.drawing.parse(document(LINE):sub(1, -9)))
    assert.matches("line 2", (helpers.fails("malformed", kiku.drawing.parse(document("\n<g></a>")))))
    helpers.fails("scan", kiku.drawing.parse(document('<image width="200" height="100" href="a.png"/>')))
    helpers.fails("limit", kiku.drawing.parse(document('<g id="g"><use href="#g"/></g>')))
    helpers.fails("no_page", kiku.drawing.parse(document(LINE), { page = 2 }))
  end)

  it("may have groups within groups by the thousand, but not spans of text", function()
    local function nested(tag, body)
      return ("<" .. tag .. ">"):rep(5000) .. body .. ("</" .. tag .. ">"):rep(5000)
    end
    local moved = '<g transform="translate(5)"><g/>' .. nested("g", LINE) .. "</g>"
    local strokes = read(moved .. LINE):strokes()
    assert.near(5, strokes[1].from[1] - strokes[2].from[1], 0.01)
    helpers.fails(
      "limit",
      kiku.drawing.parse(document(LINE .. "<text>" .. nested("tspan", "a") .. "</text>"))
    )
  end)

  it("is refused if its groups are so deep that styles or clips would take long", function()
    local usual = kiku.limits({ steps = 1e5 })
    finally(function() kiku.limits(usual) end)
    local function nested(start, tag) return document(start .. tag:rep(300) .. LINE .. ("</g>"):rep(300)) end
    helpers.fails("limit", kiku.drawing.parse(nested("<style>.a g { stroke: red }</style>", "<g>")))
    local clip = '<clipPath id="c"><path d="M0 0L200 0L190 200L0 190Z"/></clipPath>'
    helpers.fails("limit", kiku.drawing.parse(nested(clip, '<g clip-path="url(#c)">')))
  end)

  it("never reads another file", function()
    local path = helpers.folder() .. "/other.xml"
    assert(kiku.write(path, LINE))
    local prologue = ('<!DOCTYPE svg [<!ENTITY other SYSTEM "%s">]>'):format(path)
    helpers.fails(
      "empty",
      kiku.drawing.parse(prologue .. document(('&other;<use href="%s#a"/>'):format(path)))
    )
  end)
end)
