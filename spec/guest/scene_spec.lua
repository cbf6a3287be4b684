local abuse = require("spec.support.abuse")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local folder = helpers.folder()
local TEXT = [[
kiku scene 1
camera perspective 8 -12 6  0 0 0  0 0 1
point "A" 0 0 0
point "B" 4 0 0
point "C" 0 4 0
point 1 1 1 0
point 2 1 1 3
point 3 2 2 2
plane "floor" "A" "B" "C"
segment "post" 1 2
constraint 1 on "floor"
constraint "post" perpendicular "floor" as "upright"
group "all" "post" "upright"
end
]]
assert(kiku.write(folder .. "/in.scene", TEXT))

local function scene() return kiku.scene.parse(TEXT) end

local function moved()
  local made = scene()
  made:move("B", { 4, 0, 1 })
  return made
end

local function undone()
  local made = moved()
  made:undo()
  return made
end

local suite = {
  module = "kiku.scene",
  docs = "docs/scenes.md",
  change = function(object)
    object:move("A", { 0, 1, 1 })
    object:remove(1)
  end,
  { "Scene:write", function() return scene(), folder .. "/out.scene" end, keep = { [2] = true } },
}
local call, methods = abuse.sampler(suite)

call("kiku.scene", { history = 5 })
call("kiku.scene.parse", TEXT, { history = 5 })
call("kiku.scene.read", folder .. "/in.scene", { history = 5 })
methods(scene, "point", "D", { 1, 2, 3 })
methods(scene, "segment ray line", "l", "A", 3)
methods(scene, "plane", "p", "A", "B", 3)
methods(scene, "polygon group", "g", { "A", "B", 3 })
methods(scene, "constrain", 3, "on", "post", { label = "bead" })
methods(scene, "constrain", 3, "distance", "floor", 1.5)
methods(scene, "move", "B", { 4, 0, 1 })
methods(scene, "shift", "floor", { 0, 0, 1 })
methods(scene, "remove position dependencies", "A")
methods(scene, "unconstrain", 2)
methods(scene, "camera", { eye = { 1, 2, 3 }, target = { 0, 0, 1 }, up = { 0, 1, 0 }, perspective = true })
methods(scene, "svg", { view = "camera" })
methods(scene, "points graph constraints targets dependencies rows text close")
methods(moved, "undo")
methods(undone, "redo")

abuse.describe("a scene", suite)
