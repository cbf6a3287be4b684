local help = require("kiku.host.help")
local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")

describe("the prompt", function()
  local function typed(input)
    local status, output =
      helpers.shell(("printf %%s %s | %s/kiku"):format(helpers.quote(input), helpers.build))
    assert.equal(0, status, output)
    return output
  end

  it("has the module, keeps variables and prints values readably", function()
    local output =
      typed("local g = kiku.graph{\n{'a','b'}}\ng\ng:edges(), nil\nshow(g)\nlocal table = 1\n{ table }")
    assert.equal(
      'graph with 2 vertices and 1 edge\n{ { "a", "b" } }\tnil\nedge  from  to\n1     a     b\n{ 1 }\n',
      output
    )
  end)

  it("goes on after errors", function()
    local output = typed("x = )\nerror{ code = 1 }\nlocal function f() return 1 + f() end\nf()\n6 * 7\nf(")
    assert.matches("^input:1: [^\n]*\n{ code = 1 }\n[^\n]*stack overflow.*\n42\ninput:1: [^\n]*<eof>", output)
  end)

  it(
    "has help, by value or by name",
    function()
      assert.matches(
        "help%(kiku%).*kiku.graph6%(code%).*kiku.graph6%(code%)",
        typed("help()\nhelp(kiku.graph6)\nhelp'graph6'")
      )
    end
  )

  host.it("python3", "edits, completes and keeps lines, and survives Ctrl-C on a terminal", function()
    local status, output = helpers.shell(
      "timeout 60 python3 spec/host/terminal.py "
        .. helpers.build
        .. "/kiku "
        .. helpers.folder()
        .. "/history"
    )
    assert.equal(0, status, output)
  end)
end)

describe("completion", function()
  local complete = require("kiku.host.options").complete
  local root = { kiku = kiku, sheet = kiku.drawing.new(), cost = 1, host = { { cone = 1 } } }

  it("offers the keys of the table that an argument is", function()
    for code, expected in pairs({
      ["kiku.reconstruct(sheet, { co"] = { "costs" },
      ["x = assert(kiku.reconstruct(f(1, 2), { most = { 1, 2 }, a = '{',\n th"] = { "thresholds" },
      ["kiku.reconstruct(sheet, { views = { an"] = { "angle" },
      ["sheet:views{ s"] = { "side", "scale" },
      ["kiku.same(a, b, {"] = { "tolerance", "turned" },
      ["kiku.reconstruct(sheet, { most = co"] = { "cost" },
      ["print({ co"] = { "cost" },
      ["}) { co"] = { "cost" },
    }) do
      assert.same(expected, (complete(code, root)), code)
    end
  end)
end)

describe("help", function()
  it("gives the signature and the doc comment of a function", function()
    assert.matches(
      "^kiku.graph%(edges, options%)\n  A bar%-joint graph.*takes +edges.*returns +kiku.Graph",
      help(kiku.graph)
    )
    assert.matches("^kiku.joint%(kind, geometry%).*%.series ", help(kiku.joint))
    assert.matches("no doc comment", help(print))
  end)

  it("lists a function's options, also those declared in other files", function()
    assert.matches("\noptions\n  views +kiku.ViewOptions .*\n  accept +fun", help(kiku.reconstruct))
    assert.matches("\n  angle +", help(kiku.drawing.new().views))
    assert.matches("\n  seed +integer", help(kiku.graphs.cube().dof))
  end)

  it("lists the fields and methods of an object", function()
    assert.matches("^kiku.Joint: fixed.*%.dof += 0.*:wrenches +Returns", help(kiku.joint("fixed")))
    assert.not_matches("_handle", help(kiku.graphs.cube()))
  end)

  it("has words for every name of the module", function()
    for name, value in pairs(kiku) do
      for inner, member in pairs(type(value) == "table" and value or { [""] = value }) do
        assert.is_nil(help(member):find("no doc comment"), name .. " " .. inner)
      end
    end
  end)
end)
