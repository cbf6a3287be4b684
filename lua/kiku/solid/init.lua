return { solid = require("kiku.solid.blocks") }
