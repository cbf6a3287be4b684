-- Templates for primitives whose circle or arc is missing: the same strokes and points as usual,
-- but placed by straight lines.
local machined = require("kiku.recognition.machined")
local notation = require("kiku.recognition.notation")
local thesis = require("kiku.recognition.thesis")

local line, circle = notation.line, notation.circle
local flagged, join, profiles, with = notation.flagged, notation.join, notation.profiles, notation.with

local repairs = {}

---@param template kiku.Template
---@param changes table
---@return kiku.Template
local function repair(template, changes)
  return with(with(template, { fallback = true, orphans = 1 }), changes)
end

local LOOSE, EDGE = { guide = true, loose = true }, { required = true, shared = true }

local MIDDLE = { u = "(u_low + u_high) / 2", v = "(v_low + v_high) / 2" }
local FOUR_OUTLINES = flagged(thesis.cylinder, "outline", { required = true })

-- Outlines about the middle of a turned part, or about a circle that is drawn, come before the
-- off-centre cylinders that the same lines could form.
repairs.turned_cylinder = repair(thesis.cylinder, { orphans = 3, let = MIDDLE, seeds = { { "outline" } } })
repairs.coaxial_cylinder = repair(thesis.cylinder, {
  orphans = 2,
  strokes = join(thesis.cylinder.strokes, {
    circle("neighbour", 0, "uv", { "u", "v", "k" }, { guide = true, shared = true }),
  }),
  seeds = { { "outline", "neighbour" } },
})

---Placed by three particular outlines, which spares the search their other orders.
---@param template kiku.Template
---@param changes table
---@return kiku.Template
local function by_outlines(template, changes)
  local guide = { guide = true, shared = true }
  changes.swap, changes.seeds = true, { { "first", "opposite", "across" } }
  changes.where = join(template.where, { "r > 0" })
  changes.strokes = join(template.strokes, {
    line("first", 0, "uw", { "u - r", "a", "u - r", "b" }, guide),
    line("opposite", 0, "uw", { "u + r", "a", "u + r", "b" }, guide),
    line("across", 0, "vw", { "v - r", "a", "v - r", "b" }, guide),
  })
  return repair(template, changes)
end

repairs.cylinder = by_outlines(FOUR_OUTLINES, { flip = { "u" } })
repairs.open_cylinder = by_outlines(thesis.cylinder, { flip = { "u", "v" }, views = 3, orphans = 3 })

-- Where a circle is part visible and part hidden, one part may be lost.
repairs.broken_cylinder = with(FOUR_OUTLINES, {
  fallback = true,
  reuse = 0,
  views = 3,
  strokes = join(FOUR_OUTLINES.strokes, {
    circle("remnant", 0, "uv", { "u", "v", "r" }, { guide = true, match = "part" }),
  }),
  seeds = { { "remnant", "outline" } },
})

---An eighth of a sphere that has lost two of its arcs.
---@param edge kiku.TemplateStroke[] The lines that tell where its centre is along w.
---@return kiku.Template
local function lone_quadrant(edge)
  return with(machined.zone, {
    flip = { "u", "v", "w" },
    certain = 2,
    views = 3,
    strokes = join(thesis.eighth_sphere.strokes, edge),
    seeds = { { "outline", "edge" } },
  })
end

-- A boss still shows its flat faces, and a dent leaves the edges of the corner cut short.
repairs.corner_boss = lone_quadrant(profiles(line, "edge", 0.5, { "#", "w", "#", "w + r" }, EDGE))
repairs.corner_dent =
  lone_quadrant(profiles(line, "edge", 0.5, { "#", "k", "#", "w + r" }, with(EDGE, LOOSE)))

repairs.cone = repair(thesis.cone, { seeds = { { "outline", "outline" } } })
repairs.frustum = repair(machined.frustum, { seeds = { { "outline", "outline", "outline" } } })
repairs.cone_sector = repair(machined.cone_sector, {
  orphans = 2,
  views = 3,
  seeds = { { "outline", "outline" } },
})

-- The arc of a cut primitive follows from its chord, and from its far point u = e.
local FROM_CHORD = { r = "(c * c + (m - e) * (m - e)) / (2 * (m - e))", u = "e + r" }

---@param template kiku.Template
---@return kiku.Template
local function by_chord(template)
  local strokes = {}
  for i, stroke in ipairs(template.strokes) do
    local far = stroke.name == "outline" and { line = {} }
    for j, formula in ipairs(far and stroke.line or {}) do
      far.line[j] = formula == "u - r" and "e" or formula
    end
    strokes[i] = far and with(stroke, far) or stroke
  end
  return repair(template, {
    let = with(FROM_CHORD, template.let),
    where = join(template.where, { "m > e" }),
    strokes = strokes,
    seeds = { { "outline", "chord" } },
  })
end

repairs.cut_cylinder_large = by_chord(thesis.cut_cylinder_large)
repairs.cut_cylinder_small = by_chord(thesis.cut_cylinder_small)
repairs.cut_cone_large = by_chord(thesis.cut_cone_large)
repairs.cut_cone_small = by_chord(thesis.cut_cone_small)

-- Where the arc belongs to a larger outline, no chord is drawn, but its neighbours end loose.
repairs.cut_cylinder_by_ends = with(repairs.cut_cylinder_small, {
  strokes = join(repairs.cut_cylinder_small.strokes, {
    line("lead in", 0, "uv", { "p1", "q1", "m", "v + c" }, LOOSE),
    line("lead out", 0, "uv", { "p2", "q2", "m", "v - c" }, LOOSE),
  }),
  seeds = { { "outline", "lead in", "lead out" } },
})

repairs.cut_cylinder_by_flank = repair(thesis.cut_cylinder_large, {
  let = { u = "m - sqrt(r * r - c * c)" },
  seeds = { { "flank", "chord" } },
})

repairs.cut_cone_by_flank = repair(thesis.cut_cone_large, {
  let = with(thesis.cut_cone_large.let, repairs.cut_cylinder_by_flank.let),
  seeds = repairs.cut_cylinder_by_flank.seeds,
})

-- A missing fillet leaves two loose ends, (u1, v1) and (u2, v2). The arc sets out from the first
-- in the direction (du, dv) of its line, and turns left.
local GAP = {
  length = "sqrt((u1 - p1) * (u1 - p1) + (v1 - q1) * (v1 - q1))",
  du = "(u1 - p1) / length",
  dv = "(v1 - q1) / length",
  ahead = "(u2 - u1) * du + (v2 - v1) * dv",
  aside = "(v2 - v1) * du - (u2 - u1) * dv",
  r = "(ahead * ahead / aside + aside) / 2",
  u = "u1 - r * dv",
  v = "v1 + r * du",
  onward = "sqrt((u2 - p2) * (u2 - p2) + (v2 - q2) * (v2 - q2))",
}
local TURNS_LEFT, IN_PROPORTION = "aside > 0", "r < 1.5 * (length + onward)"
local ENDS_TANGENT = "((u2 - u) * (q2 - v2) - (v2 - v) * (p2 - u2)) / onward > 0"
local ENDS_SQUARE = "((u2 - u) * (p2 - u2) + (v2 - v) * (q2 - v2)) / onward == 0"

---@param changes table
---@param more_strokes? kiku.TemplateStroke[]
---@return kiku.Template
local function gap(changes, more_strokes)
  local strokes = join(machined.fillet.strokes, {
    line("lead in", 1, "uv", { "p1", "q1", "u1", "v1" }, LOOSE),
    line("lead out", 1, "uv", { "p2", "q2", "u2", "v2" }, LOOSE),
  }, more_strokes)
  local template = { let = GAP, reuse = 0, strokes = strokes, seeds = { { "lead in", "lead out" } } }
  changes.where = join({ TURNS_LEFT, IN_PROPORTION }, changes.where)
  return with(machined.fillet, with(template, changes))
end

repairs.fillet = gap({ where = { "abs(ahead) > 0", ENDS_TANGENT, ENDS_SQUARE } })
repairs.quadrant = gap({ flip = { "u" }, where = { "ahead == aside" } })

-- A box that lacks a side leaves the same gap as a slot that lacks its end, but no line at the tip.
repairs.slot_end = gap({
  swap = true,
  where = { "ahead == 0", "v1 == q1", ENDS_TANGENT, ENDS_SQUARE },
}, {
  line("tip", 0, "uw", { "u + r * du", "w_low", "u + r * du", "w_high" }, {
    match = "part",
    required = true,
    guide = true,
  }),
})

return repairs
