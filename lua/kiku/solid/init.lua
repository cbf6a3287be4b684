require("kiku.solid.projection")

local compare = require("kiku.solid.compare")

return { solid = require("kiku.solid.blocks"), same = compare.same, compare = compare.compare }
