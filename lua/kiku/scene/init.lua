-- The names that this engine adds to the module.
return { scene = require("kiku.scene.scene") }
