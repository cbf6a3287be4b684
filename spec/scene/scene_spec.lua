local helpers = require("spec.support.helpers")
local judge = require("spec.scene.judge")
local kiku = require("kiku")

local near, raises = helpers.near, helpers.raises

-- Three constraints, added in an order in which they cannot be solved.
local function two_planes()
  local scene = kiku.scene()
  for i, label in ipairs({ "A", "B", "C", "D", "E", "F", "G", "H" }) do
    scene:point(label, { i, i * i % 7, i * i * i % 5 })
  end
  scene:plane("ABC", "A", "B", "C"):plane("EFH", "E", "F", "H")
  assert(scene:constrain("D", "on", "ABC") and scene:constrain("G", "on", "EFH"))
  assert(scene:constrain("EFH", "parallel", "ABC", { label = "level" }))
  return scene
end

describe("a scene", function()
  it("solves just what depends on a move, in order", function()
    local scene = two_planes()
    assert.equal(5, scene:move("A", { 0, 1, 9 }).solved)
    judge.verify(scene, true)
    assert.equal(1, scene:move("D", { 0, 0, 0 }).solved)
    assert.same(
      { point = "A", affected = { "D", "F", "G", "H" }, constraints = { 1, 2, 3 } },
      scene:dependencies("A")
    )
    assert.same({ point = "D", affected = {}, constraints = { 1 } }, scene:dependencies()[4])
    assert.same({ 3, "EFH", "parallel", "ABC", "", "met" }, scene:rows()[4])
  end)

  it("is a graph of groups under a root", function()
    local scene = two_planes():group("base", "ABC", "D"):group("all", { "base", "level", "A" })
    local root = scene:graph()
    local all = root.children[#root.children]
    assert.same({ "root", 10, "all" }, { root.kind, #root.children, all.label })
    assert.same({ "A", "B", "C" }, all.children[1].children[1].points)
    assert.equal("parallel", all.children[2].relation)
    local before = scene:position("D")
    scene:shift("all", { 1, 2, 3 })
    near({ 2, 3, 4 }, scene:position("A"))
    near({ before[1] + 1, before[2] + 2, before[3] + 3 }, scene:position("D"))
    judge.verify(scene, true)
  end)

  it("removes what needs a removed node, and brings it back", function()
    local scene = two_planes():polygon("outline", "A", "B", "G"):group("pair", "A", "B")
    local before = scene:text()
    scene:remove("A")
    assert.equal("scene of 7 points, 1 other shape and 1 constraint", tostring(scene))
    assert.matches('group "pair" "B"\n', scene:text())
    scene:point("A", { 0, 0, 0 })
    assert.equal(1, scene:move("B", { 5, 5, 5 }).solved)
    assert(scene:undo() and scene:undo() and scene:undo())
    assert.equal(before, scene:text())
    assert.equal(5, scene:move("B", { 5, 5, 5 }).solved)
    helpers.fails("history", scene:redo())
  end)

  it("keeps its redo through a refusal, and only so much history", function()
    local scene = kiku.scene({ history = 3 }):point("A", { 0, 0, 0 })
    for x = 1, 20 do
      scene:move("A", { x, 0, 0 })
    end
    assert(scene:undo() and scene:undo() and scene:undo())
    helpers.fails("history", scene:undo())
    helpers.fails("cycle", scene:constrain("A", "distance", "A", 1))
    assert(scene:redo())
    near({ 18, 0, 0 }, scene:position("A"))
    local memory = kiku.memory()
    for x = 1, 5000 do
      scene:move("A", { x, 0, 0 })
    end
    assert.is_true(kiku.memory() < memory + 4096)
  end)

  it("draws four views, with labels as text", function()
    local scene = two_planes():point("<&>", { 0, -50, 0 }):segment("far", "A", "<&>"):ray("r", "A", "B")
    scene:camera({ eye = { 0, -20, 5 }, perspective = true })
    local picture = scene:svg()
    assert.equal(3, select(2, picture:gsub(">&lt;&amp;&gt;</text>", ""))) -- it is behind the camera
    assert.matches("top.*camera.*front.*side", picture)
    assert.is_nil(scene:svg({ view = "top" }):find("front"))
    assert.is_nil(kiku.scene():point(1, { 0, 0, 0 }):svg():find("nan"))
    scene:move("A", { -1e50, 0, 0 })
    assert.is_nil(scene:svg():find("nan"))
    assert(scene:undo() and scene:undo())
    assert.is_false(scene:camera().perspective)
  end)

  it("names what is wrong with its arguments", function()
    local scene = two_planes():line("AB", "A", "B")
    local before = scene:text()
    raises("unknown point 'Z'", scene.move, scene, "Z", { 0, 0, 0 })
    raises("'ABC' is a plane, not a point", scene.position, scene, "ABC")
    raises("the position must be", scene.move, scene, "A", { 0, 0 / 0, 0 })
    raises("within 1e50", scene.move, scene, "A", { 0, 1e300, 0 })
    raises("the label 'A' is already that of a point", scene.line, scene, "A", "B", "C")
    raises("the line 'l': its points must be different", scene.line, scene, "l", "B", "B")
    raises("three points or more", scene.polygon, scene, "q", "A", "B")
    raises("not 'near'", scene.constrain, scene, "D", "near", "AB")
    raises("unknown source 7", scene.constrain, scene, "D", "on", 7)
    raises("a point has no direction", scene.constrain, scene, "D", "parallel", "AB")
    raises("the distance must be", scene.constrain, scene, "D", "distance", "A")
    raises("from 0 to pi/2", scene.constrain, scene, "AB", "angle", "EFH", 2)
    raises("unknown constraint 9", scene.unconstrain, scene, 9)
    raises("'eye' and 'target' must differ", scene.camera, scene, { eye = { 0, 0, 0 } })
    raises("the option 'view'", scene.svg, scene, { view = "back" })
    assert.equal(before, scene:text())
    scene:close()
    raises("closed", scene.undo, scene)
  end)

  it("is unchanged by a failed allocation", function()
    for _, job in ipairs({
      function(scene) return scene:move("A", { 3, 1, 4 }) end,
      function(scene) return scene:constrain("EFH", "on", "D", { label = "through" }) end,
      function(scene) return scene:remove("B") end,
      function(scene) return scene:shift("ABC", { 1, 1, 1 }) end,
      function(scene) return scene:polygon("outline", "A", "B", "G") end,
    }) do
      local scene = kiku.scene.parse(two_planes():text())
      local before = scene:text()
      helpers.each_allocation_fails(
        function() return job(scene) end,
        function() assert.equal(before, scene:text()) end
      )
      judge.verify(scene, true)
      assert(scene:undo())
      assert.equal(before, scene:text())
    end
  end)

  it("solves a long chain, and is unchanged if that is cancelled", function()
    local scene = judge.chain(kiku.scene(), 30000, "parallel")
    helpers.fails("cancelled", kiku.watch(function() return false end, scene.move, scene, 0, { 0, 0, 1 }))
    near({ 1, 1, 0 }, scene:position(1), 0)
    local function meddle() scene:undo() end
    raises("in use", kiku.watch, meddle, scene.move, scene, 0, { 0, 0, 1 })
    assert.equal(30001, scene:move(0, { 3, 0, 4 }).moved)
    near({ 0.6, 30000, 0.8 }, scene:position(30000))
    helpers.fails("limit", scene:dependencies())
  end)
end)

describe("a scene file", function()
  local sample = "spec/scene/version-1.scene"

  it("of version 1 opens, works, and is written back the same", function()
    local scene = assert(kiku.scene.read(sample))
    assert.equal(helpers.read(sample), scene:text())
    near({ 1, 2, 0 }, scene:position('odd "name"\\\n'))
    assert.is_true(scene:move("B", { 4, 1, 1 }).ok)
    judge.verify(scene, true)
    local path = helpers.folder() .. "/copy.scene"
    assert(scene:write(path))
    assert.same(scene:graph(), kiku.scene.read(path):graph())
  end)

  it("keeps labels of any bytes", function()
    for _, label in ipairs({ "", "\0\233#", "\237\160\128", "\240\159\147\144 end", -2 ^ 53 }) do
      near({ 1, 2, 3 }, kiku.scene.parse(kiku.scene():point(label, { 1, 2, 3 }):text()):position(label))
    end
  end)

  it("may be written by hand, in any editor", function()
    local lines = {
      "\239\187\191kiku scene 1  # by hand",
      "",
      "point 1 0 0 0",
      "point 2 1 0 0",
      "\tpoint 3 0 1 0",
      "point 4 3 5 0",
      'line "a" 1 2',
      'line "b" 3 4',
      'constraint "b" parallel "a"',
      "end",
    }
    local scene = kiku.scene.parse(table.concat(lines, "\r\n"))
    assert.equal("unmet", scene:constraints()[1].state) -- opening a file moves nothing
    assert.is_true(scene:move(2, { 2, 0, 0 }).ok)
    near({ 5, 1, 0 }, scene:position(4))
  end)

  it("that is wrong is refused with the line", function()
    local head = "kiku scene 1\npoint 1 0 0 0\npoint 2 1 0 0\nline 3 1 2\n"
    for line, problem in pairs({
      ["os.exit()"] = "line 5: unknown statement 'os.exit()'",
      ["point 4 1,5 0 0"] = "line 5: expected a number",
      ["point 4 1e999 0 0"] = "line 5: expected a number",
      ["point 1 0 0 0"] = "a second node has the label 1",
      ["point A 0 0 0"] = "in double quotes",
      ["point 99999999999999999999 0 0 0"] = "must be an integer",
      ['point "A 0 0 0'] = "closing quote",
      ['point "\233" 0 0 0'] = "not in UTF-8",
      ["ray 4 1 9"] = "no earlier line defines 9",
      ["ray 4 1 3"] = "defined by points",
      ["point 4 0 0 0 0"] = "unexpected '0'",
      ["roles 3 1 moves 2"] = "only to a constrained",
      ["constraint 1 on 3"] = "cycle",
      ["constraint 3 parallel 3"] = "cycle",
      ["constraint 3 parallel 3\nroles 3 moves 1 2"] = "through some other point",
    }) do
      assert.matches(problem, (helpers.fails("format", kiku.scene.parse(head .. line .. "\nend\n"))), 1, true)
    end
    helpers.fails("version", kiku.scene.parse("kiku scene 2\nend\n"))
    assert.matches("README.md: line", (helpers.fails("format", kiku.scene.read("README.md"))))
    helpers.fails("io", kiku.scene.read("spec/scene/absent.scene"))
  end)

  it("that is cut short anywhere is refused", function()
    local content = helpers.read(sample)
    for length = 0, #content - 2 do
      assert.is_nil(kiku.scene.parse(content:sub(1, length)))
    end
  end)

  it("is read or refused cleanly when an allocation fails", function()
    helpers.each_allocation_fails(function() assert(kiku.scene.read(sample)):close() end)
  end)
end)
