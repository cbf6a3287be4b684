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

local function piston() return engine():drive("O", "B") end
local function family() return crank():family({ points = { "P" }, vary = { "B" }, steps = 2 }) end
local function fit() return kiku.fit_linkage({ path = { { 0, 0 }, { 1, 0 }, { 2, 1 } }, effort = 1e-4 }) end

local suite = {
  module = "kiku.linkage",
  docs = "docs/linkages.md docs/synthesis.md docs/forces.md",
  elsewhere = { Drawing = true, Solid = true },
}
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

call("kiku.linkage", {
  points = { A = { 0, 0 }, B = { 1, 0 }, D = { 3, 0 }, E = { 3, 1 } },
  ground = { "A", "D" },
  links = { { "A", "B" }, { "D", "E" } },
  gears = { { { "A", "B" }, { "D", "E" }, teeth = { 10, 20 }, internal = false, pressure_angle = 0.3 } },
  belts = { { { "A", "B" }, { "D", "E" }, radii = { 0.5, 1 }, crossed = true } },
})
local LOADS = {
  loads = { { "B", "C", torque = 1 }, { "P", force = { 0, -1 } } },
  springs = { { "A", "C", stiffness = 2, length = 1 } },
  masses = { { "B", "C", mass = 1, centre = { 2, 2 }, inertia = 1 } },
  gravity = { 0, -10 },
  speed = 2,
  acceleration = 1,
}
methods(crank, "forces", 1, LOADS)
methods(function() return crank():forces(1, LOADS) end, "rows svg")
methods(crank, "sensitivity", 1, "P")
methods(function() return crank():sensitivity(1, "P") end, "rows")
methods(piston, "inputs_for", "C", { 5, 0 }, { tolerance = 1e-6 })
methods(linkage, "outlines", { width = 0.4, hole = 0.1, units = "mm", in_place = true })
methods(arm, "solids", { width = 0.4, hole = 0.1, thickness = 0.1, gap = 0 })
methods(crank, "outlines")
methods(joints, "solids")

methods(crank, "family", { points = { "P" }, vary = { "B" }, steps = 2 })
methods(joints, "family", { inputs = { { 0, 1 } } })
methods(family, "design close")
methods(family, "points", { 1, 0.5 })
methods(family, "scores", { { 1, 0.5 } }, { { 0, 0 }, { 1, 1 } }, { transmission = 0.1 })
methods(family, "scores", { { 1, 0.5 } }, function(curves) return curves.P.x[2] end)
call("kiku.fit_linkage", {
  path = { { 0, 0 }, { 1, 0 } },
  angles = { 0, 1 },
  directions = { 0, 0.2 },
  lever = 1,
  bound = 10,
  shortest = 0.1,
  transmission = 0.1,
  full_turn = true,
  within = { A = { { -9, -9 }, { 9, 9 } } },
  effort = 1e-4,
  seed = 2,
})
suite[#suite].keep_option = "effort" -- any other number means a long search
suite[#suite + 1] = {
  "kiku.fit_linkage",
  function()
    local path = { { 2, 3 }, { 1.5, 3 } }
    return { path = path, drive = crank(), point = "P", fixed = { "A" }, sense = 1, effort = 1e-4 }
  end,
  keep_option = "effort",
}
methods(fit, "rows")
methods(fit, "svg", { steps = 2, seconds = 1 })

abuse.describe("linkages", suite)
