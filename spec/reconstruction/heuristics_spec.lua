local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")

local bracket = assert(kiku.drawing.read("examples/reconstruct/bracket.dxf"))
local BLOCK, DRILLED = 40 * 30 * 20, select(2, parts.drilled_block())

local function drilled() return kiku.drawing.new((parts.drilled_block())) end
local function volume(drawing, options) return assert(kiku.reconstruct(drawing, options)).solid:volume() end

-- Of the hole, only the circle is left. Another hidden line shows that the sheet draws them.
local function bare_circle()
  local strokes = parts.drilled_block()
  for _ = 1, 3 do
    table.remove(strokes, #strokes - 1)
  end
  return kiku.drawing.new(strokes)
end

describe("the shipped workflow", function()
  local source = helpers.read("lua/kiku/workflow.lua")

  it("uses the module alone, and no private field", function()
    assert.equal(1, select(2, source:gsub("require%(", "")))
    assert.matches('require("kiku")', source, 1, true)
    assert.not_matches("[.:]_", source)
  end)

  it("can be copied, and a line of it changed", function()
    local path = helpers.folder() .. "/workflow.lua"
    assert(kiku.write(path, source))
    assert.equal(kiku.reconstruct(bracket):html(), dofile(path)(bracket):html())
    assert(kiku.write(path, (source:gsub("thresholds = options.thresholds", "thresholds = math.huge"))))
    assert.near(BLOCK, dofile(path)(drilled()).solid:volume(), 1e-6)
  end)
end)

describe("kiku.result", function()
  it("makes of the stages what kiku.reconstruct does", function()
    local views = bracket:views()
    local candidates = kiku.candidates(views)
    local result =
      kiku.result({ views = views, candidates = candidates, solids = kiku.solids(views, candidates) })
    assert.equal(kiku.reconstruct(bracket):html(), result:html())
  end)

  it("takes a plain list of any solids", function()
    local box = kiku.solid({ { "box", low = { 0, 0, 0 }, high = { 40, 30, 20 } } })
    local result = assert(kiku.result({ views = drilled():views(), solids = { box } }))
    assert.same({ 5, 15, true }, { #result.faults, result.cost, result.complete })
    assert.matches("Faults: 5", result:html())
    helpers.raises("solid 1 must be a kiku.Solid", kiku.result, { views = result.views, solids = {} })
    helpers.raises("unknown stage 'solid'", kiku.result, { views = result.views, solid = box })
  end)
end)

describe("one rule", function()
  for name, rule in pairs({
    ["nothing inferred"] = function(candidate) return not candidate.inferred end,
    ["no plain cylinder"] = function(candidate) return candidate.kind ~= "cylinder" end,
  }) do
    it("gives one solid, as a hook or as an edit: " .. name, function()
      local views = bracket:views()
      local edited = kiku.candidates(views)
      for _, candidate in ipairs(edited) do
        if not rule(candidate) then candidate.accepted = false end
      end
      local solids = kiku.solids(views, edited)
      local hooked = kiku.reconstruct(bracket, { accept = function(it) return it.accepted and rule(it) end })
      assert.is_true(kiku.same(hooked.solid, solids[1]))
      assert.equal(hooked.cost, solids.cost)
      assert.is_false(kiku.same(kiku.reconstruct(bracket).solid, solids[1]))
    end)
  end
end)

describe("a threshold", function()
  it("may be one function or number for all kinds, or infinite", function()
    local kinds = {}
    kiku.reconstruct(bracket, {
      thresholds = function(candidate)
        kinds[candidate.kind] = true
        return candidate.threshold
      end,
    })
    assert.is_true(kinds.cylinder and kinds.frustum)
    for _, thresholds in ipairs({ math.huge, 11, { cylinder = math.huge }, function() return math.huge end }) do
      assert.near(BLOCK, volume(drilled(), { thresholds = thresholds }), 1e-6)
    end
    local result = kiku.reconstruct(drilled(), { thresholds = { cylinder = -math.huge } })
    assert.near(DRILLED, result.solid:volume(), 1e-6)
    assert.matches("always accepted", result:html())
    helpers.raises("not NaN", kiku.reconstruct, drilled(), { thresholds = { cylinder = 0 / 0 } })
    helpers.raises("'thresholds' must be", kiku.reconstruct, drilled(), { thresholds = "high" })
  end)
end)

describe("a hook", function()
  it("sees the views and the candidates before its own", function()
    local views, seen = bracket:views(), {}
    local candidates = kiku.candidates(views, {
      accept = function(candidate, context)
        assert.equal(views, context.views)
        assert.equal(#seen, #context.candidates)
        seen[#seen + 1] = candidate
        return candidate.accepted
      end,
    })
    assert.equal(#candidates, #seen)
  end)

  it("sees each stroke as it was drawn, in pieces and with its layer", function()
    local strokes = parts.drilled_block()
    local outline = table.remove(strokes, #strokes - 4)
    assert.same({ 10, 0 }, outline.from)
    table.insert(
      strokes,
      { shape = "line", from = { 10, 0 }, to = { 10, 8 }, linetype = "hidden", layer = "A" }
    )
    table.insert(strokes, { shape = "line", from = { 10, 8 }, to = { 10, 20 }, layer = "B" })
    local drawn = {}
    for _, item in ipairs(kiku.candidates(kiku.drawing.new(strokes):views())[1].evidence) do
      for _, stroke in ipairs(item.name ~= "end" and item.drawn or {}) do
        drawn[#drawn + 1] = ("%s %s %s"):format(stroke.layer, stroke.linetype, stroke.shape)
      end
    end
    table.sort(drawn)
    local hidden = "0 hidden line"
    assert.same({ hidden, hidden, hidden, "0 visible circle", "A hidden line", "B visible line" }, drawn)
  end)

  it("can read them while a watcher cancels", function()
    local item = kiku.candidates(drilled():views())[1].evidence[1]
    require("kiku.core").base.hasten_poll(true)
    assert.equal(1, kiku.watch(function() return false end, function() return #item.drawn end))
    require("kiku.core").base.hasten_poll(false)
  end)

  it("may review the whole list", function()
    local function review(candidates) candidates[1].accepted = false end
    local result = kiku.reconstruct(drilled(), { review = review })
    assert.near(BLOCK, result.solid:volume(), 1e-6)
    assert.is_true(result.candidates[1].overruled)
  end)
end)

describe("a cost that is a function", function()
  it("gives what the number does, if it is constant", function()
    local costs = {}
    for _, name in ipairs({ "missing", "extra", "stray", "linetype" }) do
      costs[name] = function() return kiku.costs()[name] end
    end
    local random = helpers.random(11)
    for _ = 1, 5 do
      local drawing = parts.damage(random, parts.random(random, 2, 1):drawing(), 3)
      local usual, priced = kiku.reconstruct(drawing), kiku.reconstruct(drawing, { costs = costs })
      assert.equal(usual.cost, priced.cost)
      assert.is_true(kiku.same(usual.solid, priced.solid))
    end
  end)

  it("tells missing lines apart by line type and view", function()
    local function cost_with(cheap)
      local function missing(stroke, context) return cheap(stroke, context) and 0.25 or 9 end
      local views = bare_circle():views()
      local solids =
        kiku.solids(views, kiku.candidates(views), { costs = { missing = missing, extra = 40, stray = 40 } })
      assert.near(DRILLED, solids[1]:volume(), 1e-6)
      return solids.cost
    end
    assert.equal(0.75, cost_with(function(stroke) return stroke.linetype == "hidden" end))
    assert.equal(27, cost_with(function(stroke) return stroke.linetype == "visible" end))
    assert.equal(9.5, cost_with(function(_, context) return context.view == "side" end))
    assert.equal(18.25, cost_with(function(stroke) return stroke.from[1] == 77 end))
  end)

  it("changes the solid", function()
    local function stray(stroke) return stroke.shape == "circle" and 50 or 1 end
    assert.near(BLOCK, volume(bare_circle(), { costs = { missing = 5 } }), 1e-6)
    assert.near(
      DRILLED,
      volume(bare_circle(), { costs = { missing = 5, stray = stray, extra = stray } }),
      1e-6
    )
  end)

  it("must return a cost", function()
    helpers.raises("cost function 'missing'", kiku.reconstruct, bare_circle(), { costs = { missing = type } })
    helpers.raises("the cost 'pinch'", kiku.reconstruct, drilled(), { costs = { pinch = type } })
  end)
end)

describe("a candidate made by hand", function()
  local wall = { shape = "cylinder", axis = "z", origin = { 15, 12, 0 }, radius = 5 }
  wall.low, wall.high = { 10, 7, 0 }, { 20, 17, 20 }

  for name, candidate in pairs({
    ["a block"] = kiku.candidate({ "cylinder", base = { 15, 12, 0 }, radius = 5, length = 20 }),
    ["surfaces"] = { accepted = true, surfaces = { wall } },
  }) do
    it("from " .. name .. " gives the solid a face, and is in the report", function()
      local views, candidates = drilled():views(), { candidate }
      local result =
        kiku.result({ views = views, candidates = candidates, solids = kiku.solids(views, candidates) })
      assert.near(DRILLED, result.solid:volume(), 1e-6)
      assert.equal(
        "cylinder of radius 5 along z at (15, 12, 0): made by hand, accepted",
        tostring(result.primitives[1])
      )
      assert.matches("made by hand", result:html())
    end)
  end

  it(
    "needs a curved face",
    function()
      helpers.raises("no curved face", kiku.candidate, { "box", low = { 0, 0, 0 }, high = { 1, 1, 1 } })
    end
  )
end)
