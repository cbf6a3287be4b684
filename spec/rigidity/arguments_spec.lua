local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local named = kiku.graphs

local function refuses(fragment, object, method, ...) helpers.raises(fragment, object[method], object, ...) end

describe("an argument that would be ignored", function()
  local prism, bodies = named.prism(), kiku.body_bar({ { 1, 2 }, { 1, 2 }, { 1, 2 } })

  it("is refused where it is a dimension other than the plane's", function()
    for method in ("henneberg_sequence merges hierarchy layout"):gmatch("%S+") do
      refuses("must be 2, not 3", prism, method, 3)
      assert(prism[method](prism, 2))
    end
  end)

  it("is refused where it is one too many", function()
    if not debug.getinfo(type, "u").nparams then return pending("needs Lua 5.2 or LuaJIT") end
    local condition = prism:pure_condition()
    helpers.raises("cube has no use for the argument 4", named.cube, 4)
    helpers.raises("no use", named.grid, 2, 3, 4)
    helpers.raises("no use", kiku.graph, {}, nil, 3)
    refuses("no use", prism, "is_tight", 2, 3, 3)
    refuses("no use", prism:hierarchy(), "svg", { labels = false })
    refuses("no use", prism:hierarchy(), "closure", 1, 2)
    refuses("no use", bodies, "svg", { dim = 3 })
    refuses("no use", bodies, "fans", 1, 2)
    refuses("no use", bodies:fan(), "cycles", 1)
    refuses("no use", condition, "expand", 3)
    refuses("no use", condition.factors[1], "degree", 1)
    refuses("no use", condition.factors[1], "meaning", "short")
    helpers.raises("must be one argument", kiku.bracket, 1, 2, 3)
  end)

  it("is refused where it is an unknown option, or a key that a list does not have", function()
    refuses("unknown option 'tolerance'", bodies, "rank", 2, { tolerance = 1 })
    refuses("unknown option 'expand'", prism, "pure_condition", 2, { expand = true })
    refuses("unknown option 'k'", prism, "is_rigid", 2, { k = 2 })
    refuses("no key 3", prism, "is_tie_down", { 1, [3] = 2 })
    refuses("no key 'a'", prism, "extend", { vertex = "v", neighbours = { a = true } })
    helpers.raises("no key 'a'", kiku.graph, {}, { vertices = { a = { 0, 0 } } })
    helpers.raises("no key 'neighbours'", named.henneberg, { vertex = 1, neighbours = {} })
    helpers.raises("no key 'coeff'", kiku.bracket, { { coeff = 2, { 1, 2 } } })
    helpers.raises("no key 'coefficient'", kiku.bracket, { coefficient = 2, 1, 2 })
  end)

  it("still passes where it is the further result of another call", function()
    assert.same({ 1 }, prism:hierarchy():least_rigid(_G.assert({ 1 }, "a message")))
    assert.equal(15, select(2, named.complete(prism:size()):size()))
    assert.equal(6, (kiku.graph6((" EFz_"):gsub(" ", "")):size()))
    assert.is_true(kiku.bracket(("[xbc]"):gsub("x", "a")):equals(("[abx]"):gsub("x", "c")))
  end)
end)
