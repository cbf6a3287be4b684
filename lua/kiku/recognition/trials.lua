-- The order in which the built-in templates are tried. It matters because an accepted candidate
-- uses up its strokes: the specific go before the general, and guesses last.
local machined = require("kiku.recognition.machined")
local repairs = require("kiku.recognition.repairs")
local thesis = require("kiku.recognition.thesis")

---@class kiku.Round
---@field by_view? boolean All its trials run for the top view's circles, then the front's, then the
---side's. Otherwise each trial covers all three at once.
---@field [integer] kiku.Template[] A trial: templates whose candidates compete, best first.

---@type kiku.Round[]
return {
  { -- section 4.5.2, steps 1 to 4
    by_view = true,
    { thesis.three_cylinders },
    { thesis.two_cylinders },
    { thesis.cone },
    { thesis.cylinder },
    { thesis.cut_cone_large, thesis.cut_cone_small, thesis.cut_cone_by_section },
    { thesis.cut_cylinder_large, thesis.cut_cylinder_small },
    { thesis.cut_crown_large, thesis.cut_crown_small },
  },
  { -- The arcs of a round on a shaft would also pass for eighths of spheres.
    { machined.torus, machined.repeated_torus, machined.rimless_torus, machined.ring },
  },
  { -- steps 5 to 7
    { thesis.sphere, thesis.half_sphere, thesis.quarter_sphere, thesis.eighth_sphere },
    { thesis.crown },
  },
  {
    { machined.frustum, machined.repeated_frustum, machined.cone_sector },

    { machined.corner },
    { machined.rounded_edge },
    { machined.zone, machined.band },
  },
  {
    { repairs.broken_cylinder },
    {
      repairs.cone,
      repairs.cut_cone_large,
      repairs.cut_cone_small,
      repairs.cut_cone_by_flank,
      repairs.frustum,
      repairs.cone_sector,
    },
    {
      repairs.turned_cylinder,
      repairs.coaxial_cylinder,
      repairs.cylinder,
      repairs.open_cylinder,
      repairs.cut_cylinder_large,
      repairs.cut_cylinder_small,
      repairs.cut_cylinder_by_flank,
      repairs.cut_cylinder_by_ends,
    },
    { repairs.corner_boss, repairs.corner_dent },
    { machined.fillet, machined.lone_circle },
    { repairs.fillet, repairs.quadrant, repairs.slot_end },
  },
}
