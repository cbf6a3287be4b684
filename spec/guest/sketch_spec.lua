local abuse = require("spec.support.abuse")
local kiku = require("kiku")

local POINTS = { a = { 0, 0 }, b = { 3.1, 0 }, c = { 0.2, 3.9 }, d = { 3, 4.2 } }
local SIDES = { { "distance", "a", "b", 3 }, { "distance", "a", "c", 4 }, { "distance", "b", "d", 4 } }
local SQUARE = { "perpendicular", "a", "b", "a", "c" }

local function maker(...)
  local constraints = { SIDES[1], SIDES[2], SIDES[3], ... }
  return function() return kiku.sketch({ points = POINTS, constraints = constraints }) end
end
local sound = maker(SQUARE, { "angle", "b", "a", "b", "d", -1.5 })
local loose = maker({ "fixed", "a", { 0, 0 } })
local conflicting = maker(SQUARE, { "distance", "b", "c", 6 }, { "equal", "a", "c", "b", "d" })

local suite = {
  module = "kiku.sketch",
  docs = "docs/sketches.md",
  elsewhere = { Solid = true },
  change = function(sketch)
    sketch:remove(1)
    sketch:solve()
  end,
}
local call, methods = abuse.sampler(suite)

call("kiku.sketch", { points = POINTS, constraints = { SIDES[1] } }, { tolerance = 1e-9 })
methods(sound, "points constraints diagnose plan hierarchy solve without_angles svg dxf rows close")
methods(sound, "add", { "fixed", "a", { 0, 0 } })
methods(sound, "remove", 2)
methods(sound, "set", 1, 3.5)
methods(sound, "set", { [5] = -1.4 })
methods(sound, "branches", { most = 3 })
methods(sound, "sensitivity", { margin = 0.1, dimensions = { 1 } })
methods(sound, "replaceable", { "gap", "a", "b", "c", "d", 4 })
methods(loose, "solve completion")
methods(loose, "set", 4, { 1, 1 })
methods(loose, "drag", "d", { 4, 4 })
methods(conflicting, "diagnose svg")

local SLOT = {
  points = { m = { 0, 0 }, a = { 0, 1.1 }, b = { 0.1, -1 }, c = { 3, -1 }, n = { 3, 0.1 } },
  lines = { side = { from = "b", to = "c" } },
  circles = { hole = { centre = "n", radius = 0.9 } },
  arcs = { tip = { centre = "m", from = "a", to = "b" } },
  constraints = {
    { "radius", "tip", 1 },
    { "smooth", "b", "tip", "b", "side" },
    { "tangent", "b", "c", "hole" },
    { "equal_radius", "tip", "hole" },
  },
}
local function curved() return kiku.sketch(SLOT) end
call("kiku.sketch", SLOT)
methods(curved, "radii description diagnose plan solve completion svg dxf")
methods(curved, "set", 1, 1.2)
methods(curved, "add", { "tangent_circles", "tip", "hole", "outside" })
methods(function() return curved():sensitivity() end, "radius_rate", "hole", 1)

local function ring()
  local points = { a = { 0, 0 }, b = { 0, 1 }, m = { 3, 0 } }
  return kiku.sketch({ points = points, lines = { axis = { "a", "b" } }, circles = { tube = { "m", 1 } } })
end
methods(ring, "profile", { without = { "axis" } })
methods(ring, "extrude", 2)
methods(ring, "revolve", "a", "b", { angle = 1 })

local function condition() return sound():pure_condition() end
methods(sound, "pure_condition")
methods(condition, "rows close")
methods(condition, "at", POINTS, {})
methods(function() return condition():at() end, "rows")

methods(function() return conflicting():diagnose() end, "rows")
methods(function() return sound():plan() end, "rows")
methods(function() return sound():sensitivity() end, "rows")
methods(function() return sound():sensitivity() end, "rate", "d", 1)

local function hierarchy() return sound():hierarchy() end
methods(hierarchy, "classes rows svg close")
methods(hierarchy, "closure", 3)
methods(hierarchy, "precedes", 1, 3)

abuse.describe("sketches", suite)
