local abuse = require("spec.support.abuse")
local kiku = require("kiku")

local POINTS = { { -6, -3 }, { 6, -4 }, { 0, 7 }, { -2, -1 }, { 3, -2 }, { 0, "2/3" } }
local FLOATS = { { -6, -3 }, { 6, -4 }, { 0, 7 }, { -2, -1 }, { 3, -2 }, { 0, 0.5 } }
local ENDS = { { { 0, 3 }, { 1, 3 } }, { { 2, 0 }, { 2, 1 } }, { { 0, 1 }, { 1, 2 } } }
local TRIPLE = { { 1, 2 }, { 1, 2 }, { 1, 2 } }
local RING = { { 1, 2 }, { 1, 2 }, { 2, 3 }, { 2, 3 }, { 3, 1 }, { 3, 1 } }

local function prism() return kiku.graphs.prism() end
local function polynomial() return kiku.bracket("[123][145] - [124][135]") end
local function condition() return prism():pure_condition() end
local function factor() return condition().factors[3] end
local function position() return condition():at(POINTS) end
local function bodies() return kiku.body_bar(RING) end
local function bar_condition() return kiku.body_bar(TRIPLE):pure_condition() end
local function crossing() return kiku.meet({ 1, 2 }, { 3, 4 }) end
local function concurrence() return kiku.join(crossing(), 5, 6) end
local function fan() return bodies():fan() end

local suite = {
  module = "kiku.bracket",
  docs = "docs/brackets.md",
  elsewhere = { Graph = true, BodyBar = true, Framework = true, BodyFramework = true },
  change = function(graph) graph:remove_edge(1, 2) end,
}
local call, methods = abuse.sampler(suite)

call("kiku.bracket", "2([abc] - [abd])^2")
call("kiku.bracket", { "a", 1 })
call("kiku.bracket", { { coefficient = 2, { "a", "b" }, { "a", "c" } } })
for name, operator in pairs({
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end,
  ["/"] = function(a, b) return a / b end,
}) do
  local function apply(b)
    return function() return polynomial(), b end
  end
  suite[#suite + 1] = { "operator " .. name, apply(-1), call = operator, keep = { true } }
end
suite[#suite + 1] = {
  "operator ^",
  function() return polynomial(), 2 end,
  call = function(a, b) return a ^ b end,
  keep = { true },
}

for _, make in ipairs({ polynomial, factor }) do
  methods(make, "degree rank labels terms term_count expand straighten latex close")
  methods(make, "equals", "-[125][134]")
  methods(make, "divide", -1)
  methods(make, "evaluate", POINTS)
end
methods(polynomial, "evaluate", FLOATS)
methods(factor, "substructure meaning cayley_factors")
methods(function() return concurrence():expand() end, "cayley_factors")
methods(function() return kiku.graph6("GEznfc"):pure_condition(3).factors[4] end, "substructure meaning")

call("kiku.join", "a", { 1, 2 })
call("kiku.meet", crossing(), { "a", "b" })
methods(concurrence, "step expand meaning", 2)
methods(concurrence, "latex")
methods(concurrence, "evaluate", POINTS)
methods(crossing, "evaluate", FLOATS)

methods(prism, "pure_condition", 2)
methods(kiku.graphs.octahedron, "pure_condition", 3)
methods(function() return kiku.graph6("IQhVfz{~o") end, "pure_condition", 4)
methods(prism, "as_body_bar")
methods(prism, "as_body_bar", { bodies = { { 1, 2, 3 }, { 4, 5, 6 } }, dim = 2 })
methods(condition, "degree expand latex rows close")
methods(condition, "evaluate", POINTS)
methods(condition, "vanishing at", FLOATS, { tolerance = 1e-9 })
methods(position, "rows svg")

methods(bodies, "pure_condition")
methods(bodies, "fan fans", 2)
methods(bar_condition, "evaluate vanishing at", ENDS)
methods(function() return bar_condition().factors[1] end, "evaluate", ENDS)
methods(function() return bar_condition():at(ENDS) end, "svg")
methods(fan, "term cycles")
methods(fan, "reverse", fan():cycles()[1])

abuse.describe("brackets", suite)
