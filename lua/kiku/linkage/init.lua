-- Kinematics of planar linkages by vector triangles.
return {
  triangle = require("kiku.linkage.triangle").solve,
  brec = require("kiku.linkage.brec").new,
  linkage = require("kiku.linkage.linkage").new,
}
