local abuse = require("spec.support.abuse")
local kiku = require("kiku")
local mechanisms = require("spec.assembly.mechanisms")

local TWIST, TOLERANCE = { 0, 0.5, 1, 1, 2, 3 }, { tolerance = 1e-6 }
local POSE = kiku.joint.exp(TWIST)

local function hinge(x, y) return kiku.joint("revolute", { axis = { 0, 0, 1 }, point = { x, y, 0 } }) end
local function general() return kiku.joint.series(hinge(0, 0), hinge(1, 0)) end

-- Every two of four bodies are hinged, so no series or parallel step applies.
local MATES = {
  { "a", 2, hinge(0, 0) },
  { "a", 3, hinge(0, 1) },
  { "a", 4, hinge(3, 4) },
  { 2, 3, hinge(4, 0) },
  { 2, 4, hinge(2, 7) },
  { 3, 4, hinge(5, 5) },
  { 4, "tool", hinge(1, 1) },
}
local function assembly() return kiku.assembly(MATES) end

local suite = { module = "kiku.assembly", docs = "docs/assemblies.md" }
local call, methods = abuse.sampler(suite)

call("kiku.joint", "screw", { axis = { 0, 0, 1 }, point = { 1, 2, 3 }, pitch = 0.5 })
call("kiku.joint", "universal", { axis = { 0, 0, 1 }, cross_axis = { 1, 0, 0 } })
call("kiku.joint.contact", "cylinder", { axis = { 0, 0, 1 }, point = { 1, 2, 3 } })
call("kiku.joint.span", { { 1, 0, 0, 0, 0, 0 }, TWIST }, TOLERANCE)
call("kiku.joint.parallel", hinge(0, 0), general(), TOLERANCE)
call("kiku.joint.series", hinge(0, 5), general(), TOLERANCE)
call("kiku.joint.exp", TWIST)
call("kiku.joint.log", POSE)
call("kiku.joint.adjoint", POSE, TWIST)
call("kiku.joint.bracket", { 1, 0, 0, 0, 0, 2 }, TWIST)
methods(general, "describe freedoms wrenches rows svg")
methods(general, "contains", hinge(0, 0), TOLERANCE)
methods(general, "moved", POSE)

call("kiku.assembly", MATES, TOLERANCE)
methods(assembly, "bodies joints mobility diagnose rows svg close")
methods(function() return kiku.assembly(mechanisms.four_bar()) end, "finite_mobility")
methods(assembly, "between", "a", "tool")
methods(assembly, "reduce", { "a", 2, "tool" })

abuse.describe("an assembly", suite)
