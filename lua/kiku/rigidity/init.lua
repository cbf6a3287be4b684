-- Rigidity: the names that this engine adds to `kiku`.
local BodyBar = require("kiku.rigidity.body_bar")
local Graph = require("kiku.rigidity.graph")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity

local rigidity = {}

function rigidity.graph(edges) return class.wrap(Graph, core.graph(edges)) end
function rigidity.graph6(code) return class.wrap(Graph, core.parse_graph6(code)) end
function rigidity.body_bar(bars, dim) return class.wrap(BodyBar, core.body_bar(bars, dim)) end

return rigidity
