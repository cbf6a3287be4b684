-- Faults that fuzzing, stress runs and damaged copies of files once showed.
local helpers = require("spec.support.helpers")
local judge = require("spec.scene.judge")
local kiku = require("kiku")
local sheets = require("spec.drawing.sheets")

describe("a scene", function()
  local function states(scene)
    local list = {}
    for i, constraint in ipairs(scene:constraints()) do
      list[i] = constraint.state
    end
    return list
  end

  it("keeps a point on one shape's locus while another shape would stretch it", function()
    local scene = kiku.scene():point("A", { 0, 0, 0 }):point("B", { 0, 0, 1 }):point("P", { 4, 0, 0 })
    scene:point("X", { 1, 0, 0 }):point("Y", { 0, 3, 0 }):point("Q", { 9, 0, 0 })
    scene:line("idle", "B", "P"):line("bar", "P", "Q"):line("rail", "A", "X")
    assert(scene:constrain("idle", "on", "B"))
    assert(scene:constrain("bar", "parallel", "rail") and scene:constrain("bar", "on", "Y"))
    assert.is_true(scene:move("Y", { 0, 0, 0.5 }).ok)
    helpers.near({ 0, 0.5 }, { scene:position("P")[2], scene:position("P")[3] })
    judge.verify(scene, true)
  end)

  it("takes no direction from a length whose square underflows", function()
    local scene = kiku.scene():point("O", { 4e-160, 0, 0 }):point("P", { 1, 2, 3 })
    assert(scene:constrain("P", "distance", "O", 6))
    assert.is_true(scene:move("P", { 0, 0, 0 }).ok)
    judge.verify(scene, true)
  end)

  it("judges a sliver of a plane from where its follower lands", function()
    local scene = kiku.scene.parse([[kiku scene 1
      point 1 0 0 0
      point 2 1e-12 0 0
      point 3 0 4 0
      point 4 0 0 1
      point 5 1 0 1
      point 6 0 1 1
      plane "sliver" 1 2 3
      plane "lid" 4 5 6
      constraint "sliver" parallel "lid"
      end]])
    scene:move(3, { 0, 0, 0 })
    assert.same(states(scene), states(kiku.scene.parse(scene:text())))
  end)

  it("stays accurate when a segment swings through almost a right angle", function()
    local scene = kiku.scene():point(1, { 0, 0, 1e-4 }):point(2, { 4, 0, 0 }):ray("ray", 1, 2)
    scene:point(3, { 1, 2, 3 }):point(4, { 1, 2, 3.0001 }):segment("stub", 3, 4)
    assert(scene:constrain("stub", "parallel", "ray"))
    assert.same({ "met" }, states(kiku.scene.parse(scene:text())))
  end)

  it("has the same states after it is saved and read", function()
    for _, seed in ipairs({ 38, 157, 517, 731, 982, 1150, 1279, 1717, 2821, 6436 }) do
      local random, scene = helpers.random(seed), kiku.scene()
      local propose, place = judge.populate(scene, random, 12, 7, seed % 2 == 0)
      for _ = 1, 60 do
        local action, constraints = random(8), scene:constraints()
        if action <= 5 then scene:constrain(propose()) end
        if action > 5 then scene:move(random(12), place()) end
        if action == 8 and #constraints > 0 then
          scene:unconstrain(constraints[random(#constraints)].number)
        end
        assert.same(states(scene), states(kiku.scene.parse(scene:text())))
      end
    end
  end)
end)

describe("text from an editor", function()
  local function utf16(ascii) return "\255\254" .. ascii:gsub(".", "%0\0") end

  it("may be in UTF-16, or start with a byte-order mark", function()
    local scene = kiku.scene():point("A", { 1, 2, 3 }):text()
    for _, saved in ipairs({ utf16, function(text) return "\239\187\191" .. text end }) do
      assert.equal("E{Sw", kiku.graph6(saved("E{Sw\r\n")):graph6())
      assert.same({ { "a", 2 } }, kiku.edge_list(saved("a\t2\r\n")):edges())
      assert.equal(scene, kiku.scene.parse(saved(scene)):text())
      assert.equal("[abc]", tostring(kiku.bracket(saved("[abc]\r\n"))))
    end
  end)

  it(
    "is refused as an edge list if it is in a code page",
    function()
      assert.matches(
        "line 2 is not in UTF-8",
        helpers.fails("format", kiku.edge_list("a b\nb Zo\235")),
        1,
        true
      )
    end
  )

  it("may part labels by no-break spaces", function()
    assert.same({ { "a", "b" } }, kiku.edge_list("a\194\160b"):edges())
    assert.equal("[abc]", tostring(kiku.bracket("[a\194\160b\194\160c]")))
    local quoted = kiku.bracket({ "a\194\160b", "c" })
    assert.equal(quoted, kiku.bracket(tostring(quoted)))
  end)
end)

describe("a bracket polynomial", function()
  it("counts long coefficients, and unfinished outer terms, towards its size", function()
    local before = kiku.limits({ term_points = 1000 })
    finally(function() kiku.limits(before) end)
    for _, text in ipairs({
      "2^16000[ab] + 2^16000[ac] + 2^16000[ad]",
      "[ab]^300 + ([ab]^300 - [ab]^300)",
    }) do
      assert.equal("term_points", select(2, helpers.fails("limit", kiku.bracket(text))).limit)
    end
  end)

  it("is refused for a late fault before the work that comes first is done", function()
    local work = ("([ab] + [cd] + [ef] + [gh])^40 + "):rep(90)
    local before = kiku.limits({ steps = 1000000 })
    finally(function() kiku.limits(before) end)
    helpers.fails("syntax", kiku.bracket(work:sub(1, 66) .. ")"))
    for _, text in ipairs({ work, ("3^9999999 - "):rep(200), ("[ab]^2400000 * 0 + "):rep(150) }) do
      assert.equal("steps", select(2, helpers.fails("limit", kiku.bracket(text .. "[ab]^99999999"))).limit)
    end
  end)

  it("is worked out, whatever the steps, where it is sure to fit", function()
    local before = kiku.limits({ steps = 1 })
    finally(function() kiku.limits(before) end)
    assert.equal(66, kiku.bracket("(2[ab] + [cd] - ([ef]))^10 * 3"):term_count())
  end)
end)

describe("a DXF file", function()
  local function layer_read(name)
    return kiku.drawing.parse(sheets.file("0=LINE 11=1 8=" .. name)):strokes()[1].layer
  end

  it("counts all its sheets towards the expansion of blocks", function()
    local blocks = { "0=BLOCK 2=NOTE 0=TEXT 1=x 0=ENDBLK" }
    for i = 1, 10 do
      blocks[i + 1] = ("0=BLOCK 2=*Paper_Space%d 0=INSERT 2=NOTE 70=1000 71=900 0=ENDBLK"):format(i)
    end
    local _, detail =
      helpers.fails("limit", kiku.drawing.parse(sheets.file("", { blocks = table.concat(blocks, " ") })))
    assert.equal("block_expansion", detail.limit)
  end)

  it("counts the points of a spline's pieces while it makes them", function()
    local before = kiku.limits({ vertices = 1000 })
    finally(function() kiku.limits(before) end)
    local words = { "0=SPLINE 71=2 40=0 40=0 40=0 10=0" }
    for i = 1, 100 do
      words[i + 1] = ("40=%d 40=%d 10=1 20=1 10=0"):format(i, i)
    end
    local text = sheets.file(table.concat(words, " ") .. " 40=100")
    assert.matches("points on a curve", (helpers.fails("limit", kiku.drawing.parse(text))))
  end)

  it("has no view in an ellipse that is too short to leave its start", function()
    local speck =
      { shape = "ellipse", centre = { 1, 0 }, major = { 4, 0 }, ratio = 0.5, start = 0, sweep = 1e-300 }
    helpers.fails("no_views", kiku.drawing.new({ speck }):views())
  end)

  it("gives only UTF-8, whatever its names hold", function()
    assert.equal("í\194\160€", layer_read("\237\160\128")) -- a surrogate, so a code page
    assert.equal("x" .. ("é"):rep(1023), layer_read("x" .. ("é"):rep(1100)))
  end)
end)
