-- The names that this engine adds to the module.
return { joint = require("kiku.assembly.joint").public, assembly = require("kiku.assembly.assembly") }
