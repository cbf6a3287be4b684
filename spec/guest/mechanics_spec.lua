local abuse = require("spec.support.abuse")
local kiku = require("kiku")

local named = kiku.graphs
local MEMBERS = { cables = { 2, { 2, 3 } }, struts = { 1 } }
local LOADING =
  { pins = { 1 }, rollers = { [2] = { 0, 1 } }, loads = { [3] = { 0.5, -1 } }, stiffness = { 1, 2, 3 } }
local PATH = { motion = { [3] = { 1, 0 } }, hold = { 1, 2 }, step = 0.25, length = 0.5 }

local function flat() return named.complete(3):at({ { 0, 0 }, { 1, 0 }, { 0.5, 0 } }) end
local function roof() return named.complete(3):at({ { 0, 0 }, { 2, 0 }, { 1, 1 } }) end
local function elbow() return named.path(3):at({ { 0, 0 }, { 1, 0 }, { 1, 1 } }) end
local function tensegrity() return flat():tensegrity(MEMBERS) end
local function stability() return tensegrity():stability() end
local function truss() return roof():truss(LOADING) end
local function flex() return elbow():flex(PATH) end

local suite = { module = {}, docs = "docs/frameworks.md", elsewhere = { Framework = true } }
local _, methods = abuse.sampler(suite)

methods(flat, "stress_matrix", { -1, 2, "2" })
methods(flat, "is_prestress_stable is_second_order_rigid stability")
methods(flat, "tensegrity", MEMBERS)
methods(flat, "svg", { motion = { [3] = { 0, 1 } }, stress = { -1, 2, 2 } })
methods(roof, "truss", LOADING)
methods(elbow, "flex", PATH)
methods(tensegrity, "is_rigid is_prestress_stable is_second_order_rigid stability svg rows")
methods(stability, "svg")
methods(truss, "svg rows")
methods(flex, "pose curve", 2)
methods(flex, "rows csv")
methods(flex, "svg", { seconds = 2, points = { 3 }, labels = true })

abuse.describe("mechanics", suite)
