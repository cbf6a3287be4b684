-- The names that this engine adds to the module.
return { sketch = require("kiku.sketch.sketch").new }
