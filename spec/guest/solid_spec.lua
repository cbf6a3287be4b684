local abuse = require("spec.support.abuse")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local folder = helpers.folder()
local BOX = { "box", low = { 0, 0, 0 }, high = { 4, 3, 2 } }
local HOLE = { "cylinder", axis = "z", base = { 2, 1.5, 0 }, radius = 1, length = 2, hollow = true }
local TRIM = { { point = { 0, 0, 0.5 }, normal = { 0, 0, 1 } } }
local ARCH = {
  { shape = "curve", points = { { 0, 0 }, { 1, 1 }, { 3, 0 } } },
  { shape = "line", from = { 0, 0 }, to = { 3, 0 } },
}

local function solid() return kiku.solid({ BOX, HOLE }) end

local suite = { module = "kiku.solid", docs = "docs/solids.md docs/reconstruction.md docs/heuristics.md" }
suite.elsewhere = { Drawing = true }
local call, methods = abuse.sampler(suite)

call("kiku.solid", { HOLE, BOX })
call("kiku.solid", { BOX, HOLE }, { tolerance = 1e-4 })
call("kiku.solid", { { "cone", base = { 0, 0, 0 }, radius = 2, far_radius = 1, length = 2 } })
call("kiku.solid", { { "sphere", centre = { 0, 0, 0 }, radius = 1, trim = TRIM } })
call("kiku.solid", { { "torus", axis = "x", centre = { 0, 0, 0 }, ring = 3, radius = 1 } })
call("kiku.solid", { { "cylinder", axis = { 1, 2, 2 }, base = { 0, 0, 0 }, radius = 1, length = 2 } })
call(
  "kiku.solid",
  { { "revolution", axis = "x", base = { 0, 0, 1 }, profile = { { 0, 0 }, { 2, 0 }, { 1, 2 } } } }
)
call("kiku.solid", { { "extrusion", axis = { 0, 1, 1 }, across = { 1, 0, 0 }, length = 2, profile = ARCH } })
suite[#suite + 1] =
  { "kiku.same", function() return solid(), solid(), { turned = true, tolerance = 0.1 } end }
suite[#suite + 1] = { "kiku.compare", function() return solid(), kiku.solid({ BOX }), { samples = 50 } end }
methods(function() return kiku.compare(solid(), kiku.solid({ BOX }), { samples = 50 }) end, "rows")
methods(solid, "volume area bounds size faces rows close")
methods(solid, "mesh", { chord = 0.1 })
methods(solid, "svg", { from = { 1, 2, 3 } })
methods(solid, "drawing", { angle = "first", views = { "front", "top" }, cut = { front = 1.5 } })
methods(solid, "contains", { 1, 1, 1 })
for _, case in ipairs({ { "stl", { chord = 0.1 } }, { "obj" }, { "step", { units = "in" } } }) do
  methods(solid, "write", folder .. "/part." .. case[1], case[2])
  suite[#suite].keep = { [2] = true }
end

abuse.describe("a solid", suite)
