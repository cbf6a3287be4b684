local abuse = require("spec.support.abuse")
local kiku = require("kiku")

local named = kiku.graphs
local SEED = { seed = 3 }
local SQUARE = { { 0, 0 }, { 2, 0 }, { 2, 2 }, { "1/2", 2 } }
local FLAT = { { 0, 0 }, { 1, 0 }, { 0.5, 0 } }
local ALONG = { { 0, 0 }, { 1, 0 }, { 3, 0 } }
local ENDS = { { { 0, 0 }, { 1, 0.5 } }, { { 0, 1 }, { 1, 2 } } }
local PICTURE = { points = SQUARE, faces = { { 1, 2, 3 }, { 1, 3, 4 } }, tolerance = 1e-9 }
local STEP = { vertex = "v", neighbours = { 1, 2, 3 }, split = { 1, 2 } }

local function graph() return kiku.graph6("Cz") end -- two triangles
local function hinged() return kiku.edge_list("1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n4 tail") end
local function hierarchy() return graph():hierarchy() end
local function exact() return named.cycle(4):at(SQUARE) end
local function numeric() return named.complete(3):at(FLAT) end
local function tied() return graph():at(SQUARE):tie_down() end
local function bodies() return kiku.body_bar({ { 1, 2 }, { 1, 2 } }) end
local function door() return kiku.body_hinge({ { 1, 2 }, { 1, 2 }, { 2, 3 }, { 3, 1 } }, 3) end
local function placed() return bodies():at(ENDS) end
local function picture() return kiku.picture(PICTURE) end

local suite = {
  module = "kiku.rigidity",
  docs = "docs/rigidity.md docs/frameworks.md",
  elsewhere = {
    ["Graph:pure_condition"] = true,
    ["Graph:as_body_bar"] = true,
    ["BodyBar:pure_condition"] = true,
    ["BodyBar:fan"] = true,
    ["BodyBar:fans"] = true,
  },
  change = function(object)
    object:add_edge(1, "new")
    object:remove_edge(1, 2)
  end,
}
local call, methods = abuse.sampler(suite)

call("kiku.graph", { { 1, "a" }, { "a", 2 } }, { vertices = { "b" } })
call("kiku.graph6", "EFz_")
call("kiku.edge_list", "a b\nb 1")
call("kiku.body_bar", { { 1, "a" }, { 1, "a" } }, 3, { bodies = { "b" } })
call("kiku.body_hinge", { { 1, "a" } }, 3, { bodies = { "b" } })
call("kiku.picture", PICTURE)
for name in ("complete path cycle wheel strip prism"):gmatch("%S+") do
  call("kiku.graphs." .. name, 4)
end
for name in ("cube octahedron icosahedron dodecahedron petersen double_banana"):gmatch("%S+") do
  call("kiku.graphs." .. name)
end
call("kiku.graphs.complete_bipartite", 2, 3)
call("kiku.graphs.grid", 2, 3)
call("kiku.graphs.random_isostatic", 6, 3, SEED)
call("kiku.graphs.henneberg", { { vertex = 1, neighbours = {} }, { vertex = 2, neighbours = { 1 } } })

methods(graph, "size vertices edges graph6 copy henneberg_sequence merges hierarchy layout rows close")
methods(hinged, "rank dof is_rigid is_independent is_isostatic is_redundantly_rigid", 3, SEED)
methods(hinged, "redundant_edges circuits stressed_edges rigid_components bracing", 2)
methods(hinged, "circuits stressed_edges rigid_components bracing", 3, SEED)
methods(function() return named.complete(5) end, "is_globally_rigid", 3, SEED)
methods(function() return named.wheel(4) end, "is_globally_rigid")
for _, kind in ipairs({ "", "vertex_", "minimally_", "minimally_vertex_" }) do
  methods(
    function() return named.complete_bipartite(4, 4) end,
    "is_" .. kind .. "redundantly_rigid",
    2,
    { k = 2, seed = 3 }
  )
end
methods(named.octahedron, "weakest_edges weakest_vertices", 2, SEED)
methods(hinged, "linked_pairs", 3, SEED)
methods(hinged, "is_linked", 1, "tail", 2, SEED)
methods(named.octahedron, "max_rigid_dimension", SEED)
methods(named.prism, "realization_count")
methods(named.prism, "realization_count", { on = "sphere" })
methods(named.prism, "nac_colourings nac_colouring_count", { most = 5 })
methods(hinged, "is_sparse is_tight", 2, 3)
methods(hinged, "is_sparse", 3, 6)
methods(hinged, "svg", { dim = 2, labels = true })
methods(graph, "find_edge remove_edge", 1, 2)
methods(graph, "add_edge", 1, "new")
methods(graph, "add_vertex cone", "new")
methods(graph, "is_tie_down", { 1, 1, 2 }, 2)
methods(graph, "extend", STEP)
methods(graph, "at", SQUARE, { tolerance = 1e-9 })

methods(hierarchy, "classes merges svg rows close")
methods(hierarchy, "closure", 2)
methods(hierarchy, "precedes", 1, 2)
methods(hierarchy, "least_rigid", { 1, 2 })

for _, framework in ipairs({ exact, numeric, placed }) do
  methods(framework, "dim is_exact graph matrix rank dof is_rigid is_isostatic is_special")
  methods(framework, "margin motions stresses close")
  methods(framework, "motion", 1)
end
methods(numeric, "stress", 1)
methods(function() return named.complete(3):at(ALONG) end, "stress", 1)
methods(function() return kiku.body_bar({ { 1, 2 }, { 1, 2 } }):at({ ENDS[1], ENDS[1] }) end, "stress", 1)
methods(exact, "points rows tie_down")
methods(exact, "tie_down", { { 1, { -1, 0 } } })
methods(numeric, "svg", { motion = 1, stress = 1, labels = false })
methods(tied, "ties determinant")

methods(bodies, "dim bodies bars rank dof is_rigid is_isostatic is_redundantly_rigid redundant_bars")
methods(bodies, "circuits rigid_components bracing weakest_bars svg rows close")
methods(door, "dim bodies hinges rank dof is_rigid is_isostatic is_redundantly_rigid is_minimally_rigid")
methods(door, "weakest_hinges rigid_components locked_hinges body_bar svg rows close")
methods(
  function() return kiku.body_hinge({ { 1, 2 } }, 3) end,
  "at",
  { { { 0, 0, 0 }, { 1, 0.5, 0 } } },
  { tolerance = 1e-9 }
)
methods(bodies, "at", ENDS, { tolerance = 1e-9 })
methods(placed, "ends")
methods(placed, "svg", { motion = 1 })

methods(picture, "count dof lift is_realizable framework body_bar svg close")

for name in
  ("stress_matrix is_prestress_stable is_second_order_rigid stability tensegrity truss flex"):gmatch("%S+")
do
  suite.elsewhere["Framework:" .. name] = true
end

abuse.describe("rigidity", suite)
