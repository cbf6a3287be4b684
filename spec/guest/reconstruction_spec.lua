local abuse = require("spec.support.abuse")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local folder = helpers.folder()
local PIN = {
  kind = "pin",
  threshold = 3,
  swap = true,
  let = { d = "2 * r" },
  where = { "b - a > d" },
  strokes = {
    { name = "rim", view = "uv", circle = { "u", "v", "r" }, points = 2 },
    { name = "side", view = "uw", line = { "u - r", "a", "u - r", "b" }, points = 1, match = "all" },
  },
  seeds = { { "rim", "side" } },
  centre = { "u", "v", "a" },
  radius = "r",
  surfaces = { { shape = "cylinder", origin = { "u", "v", "a" }, radius = "r" } },
}

local POST = kiku.solid({ { "cylinder", base = { 0, 0, 0 }, radius = 1, length = 5 } })
local STROKES = POST:drawing({ views = { "front", "top" } }):strokes()
table.insert(STROKES, { shape = "line", from = { -0.5, 1 }, to = { 0.3, 2 } })

local function drawing() return kiku.drawing.new(STROKES) end
local function views() return drawing():views() end
local function result() return kiku.reconstruct(drawing()) end
local CANDIDATE = kiku.candidates(views())[1]

local suite = {
  module = { "kiku.recognition", "kiku.reconstruction" },
  elsewhere = { Drawing = true, Views = true, Solid = true },
  change = function(object) object:remove(1) end,
  {
    "kiku.candidates",
    function()
      return views(), { thresholds = { cone = 4 }, points = { cylinder = { rim = 3 } }, seconds = 60 }
    end,
  },
  { "kiku.candidates", function() return views(), { templates = { PIN } } end, keep = { true } },
  {
    "kiku.solids",
    function()
      return views(),
        { CANDIDATE },
        { costs = { extra = 2, missing = function() return 1 end }, most = 2, within = 9 }
    end,
  },
  {
    "kiku.result",
    function()
      local by_hand = { accepted = true, kind = "post", surfaces = CANDIDATE.surfaces }
      return { views = views(), candidates = { by_hand }, solids = { result().solid } }
    end,
  },
  { "kiku.faults", function() return views(), result().solid end },
  { "kiku.damage", function() return drawing(), { seed = 3, count = 2, kinds = { "missing", "extra" } } end },
  { "kiku.reconstruct", function() return drawing(), { views = {}, seconds = 60, most = 2 } end },
  { "Result:write", function() return result(), folder .. "/faults.svg" end, keep = { [2] = true } },
}
local call, methods = abuse.sampler(suite)

call("kiku.thresholds")
call("kiku.costs")
call("kiku.candidate", { "cylinder", base = { 1, 1, 0 }, radius = 1, length = 5 })
call("kiku.habits")
methods(function() return CANDIDATE end, "rows")
methods(result, "svg rows dimensioning")
methods(function() return result():dimensioning() end, "svg rows")
methods(result, "html", { title = "A post" })

abuse.describe("a reconstruction", suite)

describe("a callback of a reconstruction", function()
  local function each_place(callback, inspect)
    for _, options in ipairs({ { accept = callback }, { thresholds = { cylinder = callback } } }) do
      inspect(pcall(kiku.reconstruct, drawing(), options))
    end
  end

  it("may raise, and nothing leaks", function()
    local before, thrown = helpers.settled_memory(), {}
    each_place(function() error(thrown) end, function(_, problem) assert.equal(thrown, problem) end)
    assert.is_true(helpers.settled_memory() <= before)
  end)

  it("cannot yield across the engine", function()
    coroutine.wrap(each_place)(coroutine.yield, function(finished) assert.is_false(finished) end)
    assert.near(5 * math.pi, result().solid:volume(), 1e-6)
  end)

  it("may run another reconstruction", function()
    each_place(
      function() return result().cost end,
      function(_, outer) assert.near(5 * math.pi, outer.solid:volume(), 1e-6) end
    )
  end)

  it("may spoil its candidate", function()
    for field in pairs(CANDIDATE) do
      for _, value in ipairs({ false, "x", { 7 }, { {} } }) do
        each_place(
          function(candidate)
            candidate[field] = value
            return 1
          end,
          function(finished, problem)
            assert.is_true(
              finished or not problem:find("attempt to") and not problem:find("bad arg"),
              problem
            )
          end
        )
      end
    end
  end)

  it("cannot close the views that are being read", function()
    local open = views()
    helpers.raises("in use", kiku.candidates, open, { accept = function() open:close() end })
    assert.equal("cylinder", kiku.candidates(open)[1].kind)
  end)
end)
