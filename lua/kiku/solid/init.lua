require("kiku.solid.projection")

return { solid = require("kiku.solid.blocks") }
