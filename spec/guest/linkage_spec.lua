local abuse = require("spec.support.abuse")
local kiku = require("kiku")

local FOUR_BAR = {
  points = { A = { 0, 0 }, B = { 1, 0 }, C = { 3, 2 }, D = { 4, 0 }, P = { 2, 3 } },
  ground = { "A", "D" },
  links = { { "A", "B" }, { "B", "C", "P" }, { "D", "C" } },
}
local ENGINE = {
  points = { O = { 0, 0 }, X = { 1, 0 }, B = { 0, 3 }, C = { 4, 0 } },
  ground = { "O", "X" },
  links = { { "O", "B" }, { "B", "C" } },
  sliders = { { "C", along = { "O", "X" } } },
}
local ARM = {
  points = { O = { 0, 0 }, E = { 2, 0 }, H = { 3, 1 } },
  ground = { "O" },
  links = { { "O", "E" }, { "E", "H" } },
}
local JOINTS = { { "O", "E" }, { "E", "H", relative_to = { "O", "E" } } }
local TRIANGLE = { a = 3, b = 4, c = 5, theta_a = 0 }
local ROLES =
  { a = { role = "input", name = "crank", value = 1 }, b = "output", theta_a = 0, theta_b = 2, theta_c = 1 }

local function linkage() return kiku.linkage(FOUR_BAR) end
local function engine() return kiku.linkage(ENGINE) end
local function arm() return kiku.linkage(ARM) end
local function crank() return linkage():drive("A", "B") end
local function rocker() return linkage():drive("D", "C") end
local function joints() return arm():drive(JOINTS) end
local function trace() return crank():sweep({ steps = 4, points = { "P" }, speed = 1 }) end
local function brec() return kiku.brec(ROLES) end

local suite = { module = "kiku.linkage", docs = "docs/linkages.md" }
local call, methods = abuse.sampler(suite)

call("kiku.triangle", TRIANGLE, { tolerance = 1e-9 })
methods(function() return kiku.triangle(TRIANGLE)[1] end, "svg")
call("kiku.brec", ROLES)
call("kiku.brec", { TRIANGLE, TRIANGLE })
methods(brec, "solve", { crank = 2 }, { tolerance = 1e-9 })
methods(brec, "with_roles", { crank = "output", b = 3 })
methods(brec, "rows")

call("kiku.linkage", ENGINE, { tolerance = 1e-6 })
call("kiku.linkage", {
  points = ENGINE.points,
  ground = ENGINE.ground,
  links = ENGINE.links,
  sliders = { { "C", along = { "O", "X" }, offset = 0.1 } },
  lengths = { { "O", "X", 2 }, { "B", "C", 6 } },
})
methods(linkage, "points mobility grashof svg")
methods(linkage, "drive", "B", "C", { relative_to = { "A", "B" }, kind = "angle" })
methods(engine, "drive", "C", { along = { "O", "X" } })
methods(arm, "drive", JOINTS)

methods(rocker, "start range dead_points plan close")
methods(function() return rocker():plan() end, "rows")
methods(rocker, "pose", 2)
methods(crank, "pose", 1)
methods(crank, "motion", 1, { speed = 2, acceleration = 1 })
methods(rocker, "transmission_angle", 2, "B")
methods(crank, "sweep", { from = 0, to = 1, steps = 4, points = { "P" }, speed = 1 })
methods(rocker, "sweep", { steps = 4 })
methods(rocker, "svg", { from = 2, to = 2.1, steps = 2, points = { "P" }, seconds = 1 })
methods(joints, "motion", { 1, 1 }, { speed = { 1, 2 } })
methods(joints, "sweep", { from = { 0, 1 }, to = { 1, 1 }, steps = 2 })

methods(trace, "point velocity acceleration", 2, "P")
methods(trace, "input", 2)
methods(trace, "curve", "P")
methods(trace, "csv rows svg close")

abuse.describe("linkages", suite)
