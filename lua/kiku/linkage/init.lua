-- Planar linkages: their motion by vector triangles, their forces, and their design.
return {
  triangle = require("kiku.linkage.triangle").solve,
  brec = require("kiku.linkage.brec").new,
  linkage = require("kiku.linkage.linkage").new,
  fit_linkage = require("kiku.linkage.fit"),
}
