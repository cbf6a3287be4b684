-- The primitives of Chao's table 4.1, with the points of section 4.3.
--
-- The axis stands at (u, v) and runs along w, from a base at w = a to an end or apex at w = b.
-- A cut primitive keeps the side u < m, and the chord of its base is 2c long.
local notation = require("kiku.recognition.notation")

local line, circle, arc, curve = notation.line, notation.circle, notation.arc, notation.curve
local join, profiles, with = notation.join, notation.profiles, notation.with

local thesis = {}

local SHARED = { shared = true }
local CENTRE, BASE = { "u", "v", "w" }, { "u", "v", "a" }

---@param axis string
---@return table
local function crossing(axis) return { shape = "cylinder", axis = axis, origin = CENTRE, radius = "r" } end

---A circle, and the four lines where the other two cylinders meet outside it.
---@param x string
---@param y string
---@return kiku.TemplateStroke[]
local function mitred_circle(x, y)
  local strokes = { circle("circle", 2, x .. y, { x, y, "r" }) }
  for _, right in ipairs({ x .. " - ", x .. " + " }) do
    for _, up in ipairs({ y .. " - ", y .. " + " }) do
      local ends = { right .. "k", up .. "k", right .. "r", up .. "r" }
      strokes[#strokes + 1] = line("diagonal", 1, x .. y, ends)
    end
  end
  return strokes
end

thesis.three_cylinders = {
  kind = "three_cylinders",
  threshold = 9,
  let = { k = "r / sqrt(2)" },
  strokes = join(mitred_circle("u", "v"), mitred_circle("u", "w"), mitred_circle("v", "w")),
  seeds = { { "circle", { "circle", "diagonal" } } },
  centre = CENTRE,
  radius = "r",
  surfaces = { crossing("u"), crossing("v"), crossing("w") },
}

thesis.two_cylinders = {
  kind = "two_cylinders",
  threshold = 7,
  swap = true,
  strokes = {
    circle("circle", 2, "uv", { "u", "v", "r" }),
    line("tangent", 1, "uv", { "u - r", "v - r", "u + r", "v - r" }),
    line("tangent", 1, "uv", { "u - r", "v + r", "u + r", "v + r" }),
    line("diagonal", 2, "uw", { "u - r", "w - r", "u + r", "w + r" }),
    line("diagonal", 2, "uw", { "u - r", "w + r", "u + r", "w - r" }),
    circle("circle", 2, "vw", { "v", "w", "r" }),
    line("tangent", 1, "vw", { "v - r", "w - r", "v - r", "w + r" }),
    line("tangent", 1, "vw", { "v + r", "w - r", "v + r", "w + r" }),
  },
  seeds = { { "circle", "diagonal" } },
  centre = CENTRE,
  radius = "r",
  surfaces = { crossing("u"), crossing("w") },
}

local RIM = circle("rim", 2, "uv", { "u", "v", "r" })
local CUT_RIM = arc("rim", 2, "uv", { "u", "v", "r", "m", "v + c", "m", "v - c" })
local CHORD = line("chord", 0, "uv", { "m", "v - c", "m", "v + c" }, { guide = true })
local LARGE, SMALL = "m > u", "m <= u"

thesis.cylinder = {
  kind = "cylinder",
  threshold = 5,
  reuse = 0.8, -- in a grid of drilled holes, the last one has no stroke to itself
  where = { "b > a" },
  strokes = join(
    { RIM },
    profiles(line, "outline", 1, { "# - r", "a", "# - r", "b" }),
    profiles(line, "outline", 1, { "# + r", "a", "# + r", "b" }),
    profiles(line, "end", 1, { "# - r", "a", "# + r", "a" }, SHARED),
    profiles(line, "end", 1, { "# - r", "b", "# + r", "b" }, SHARED)
  ),
  seeds = { { "rim", "outline" } },
  centre = BASE,
  radius = "r",
  surfaces = { { shape = "cylinder", origin = BASE, radius = "r" } },
}

local CUT_CYLINDER = {
  CUT_RIM,
  line("flat", 1, "uw", { "m", "a", "m", "b" }),
  line("outline", 1, "uw", { "u - r", "a", "u - r", "b" }),
  line("edge", 1, "vw", { "v - c", "a", "v - c", "b" }),
  line("edge", 1, "vw", { "v + c", "a", "v + c", "b" }),
  line("end", 1, "vw", { "v - c", "a", "v + c", "a" }, SHARED),
  line("end", 1, "vw", { "v - c", "b", "v + c", "b" }, SHARED),
  CHORD,
}

thesis.cut_cylinder_small = {
  kind = "cut_cylinder_small",
  threshold = 5,
  certain = 0.75, -- below this, its rim may well be the outline of a crown

  swap = true,
  flip = { "u" },
  where = { SMALL, "c > 0", "b > a" },
  strokes = CUT_CYLINDER,
  seeds = { { "rim", { "outline", "edge" } } },
  centre = BASE,
  radius = "r",
  surfaces = thesis.cylinder.surfaces,
}

thesis.cut_cylinder_large = with(thesis.cut_cylinder_small, {
  kind = "cut_cylinder_large",
  threshold = 6,
  where = { LARGE, "c > 0", "b > a" },
  strokes = join(CUT_CYLINDER, {
    line("flank", 1, "vw", { "v - r", "a", "v - r", "b" }),
    line("flank", 1, "vw", { "v + r", "a", "v + r", "b" }),
  }),
  seeds = { { "rim", { "outline", "edge", "flank" } } },
})

thesis.cone = {
  kind = "cone",
  threshold = 4,
  reuse = 1,
  strokes = join(
    { RIM },
    profiles(line, "outline", 1, { "# - r", "a", "#", "b" }),
    profiles(line, "outline", 1, { "# + r", "a", "#", "b" })
  ),
  seeds = { { "rim", "outline" } },
  centre = BASE,
  radius = "r",
  surfaces = { { shape = "cone", origin = { "u", "v", "b" }, slope = "r / (a - b)" } },
}

-- The cut is a hyperbola with its tip at w = f. The thesis draws each half as a straight line, and
-- a curve stroke matches either.
local HYPERBOLA = {
  f = "b + (a - b) * abs(m - u) / r",
  g = "b + (a - b) * sqrt((m - u) * (m - u) + c * c / 4) / r",
}
local CUT_CONE = {
  CUT_RIM,
  line("flat", 1, "uw", { "m", "a", "m", "f" }),
  curve("section", 1, "vw", { "v - c", "a", "v - c / 2", "g", "v", "f" }),
  curve("section", 1, "vw", { "v + c", "a", "v + c / 2", "g", "v", "f" }),
  CHORD,
}

thesis.cut_cone_small = {
  kind = "cut_cone_small",
  threshold = 4,
  swap = true,
  flip = { "u" },
  let = HYPERBOLA,
  where = { SMALL, "c > 0" },
  strokes = join(CUT_CONE, { line("outline", 1, "uw", { "u - r", "a", "m", "f" }) }),
  seeds = { { "rim", "outline" } },
  centre = BASE,
  radius = "r",
  surfaces = thesis.cone.surfaces,
}

-- Half cylinders and spheres have a rim and a flat too, so without its outline it needs the section.
thesis.cut_cone_by_section = with(notation.flagged(thesis.cut_cone_small, "section", { required = true }), {
  views = 3,
  seeds = { { "rim", "flat" } },
})

thesis.cut_cone_large = with(thesis.cut_cone_small, {
  kind = "cut_cone_large",
  threshold = 5,
  where = { LARGE, "c > 0" },
  strokes = join(CUT_CONE, {
    line("outline", 1, "uw", { "u - r", "a", "u", "b" }),
    line("stub", 1, "uw", { "u", "b", "m", "f" }),
    line("flank", 1, "vw", { "v - r", "a", "v", "b" }),
    line("flank", 1, "vw", { "v + r", "a", "v", "b" }),
  }),
  seeds = { { "rim", { "outline", "stub", "flank" } } },
})

---@param flip string[]
---@param strokes kiku.TemplateStroke[]
---@return kiku.Template
local function sphere(flip, strokes)
  return {
    kind = "sphere",
    threshold = 2,
    flip = flip,
    strokes = strokes,
    seeds = { { "outline", "outline" } },
    centre = CENTRE,
    radius = "r",
    surfaces = { { shape = "sphere", origin = CENTRE, radius = "r" } },
  }
end

local EQUATOR = { circle("outline", 1, "uv", { "u", "v", "r" }) }
local QUADRANT = { arc("outline", 1, "uv", { "u", "v", "r", "u + r", "v", "u", "v + r" }) }

---@param ends string[] of an arc about the centre
---@return kiku.TemplateStroke[]
local function meridians(ends) return profiles(arc, "outline", 1, join({ "#", "w", "r" }, ends)) end

thesis.sphere = sphere({}, join(EQUATOR, profiles(circle, "outline", 1, { "#", "w", "r" })))
thesis.half_sphere = sphere({ "w" }, join(EQUATOR, meridians({ "# + r", "w", "# - r", "w" })))
thesis.quarter_sphere = sphere({ "u", "v" }, join(QUADRANT, meridians({ "#", "w - r", "#", "w + r" })))
thesis.eighth_sphere = sphere({ "u", "v", "w" }, join(QUADRANT, meridians({ "# + r", "w", "#", "w + r" })))

-- A crown is the part w > a of a sphere of radius R about (u, v, w).
local BALL = "sqrt(r * r + (a - w) * (a - w))"

thesis.crown = {
  kind = "crown",
  threshold = 2,
  flip = { "w" },
  let = { R = BALL },
  where = { "a > w", "r > 0" },
  strokes = join(
    { with(RIM, { points = 1 }) },
    profiles(arc, "outline", 1, { "#", "w", "R", "# + r", "a", "# - r", "a" })
  ),
  seeds = { { "outline", { "rim", "outline" } } },
  centre = CENTRE,
  radius = "R",
  surfaces = { { shape = "sphere", origin = CENTRE, radius = "R" } },
}

-- Section 4.3.9 gives the rim 2 points, but the totals of table 4.1 leave it 1.
local CUT_CROWN = {
  with(CUT_RIM, { points = 1 }),
  arc("outline", 1, "uw", { "u", "w", "R", "m", "w + s", "u - r", "a" }),
  line("flat", 1, "uw", { "m", "a", "m", "w + s" }),
  arc("section", 1, "vw", { "v", "w", "s", "v + c", "a", "v - c", "a" }),
}

thesis.cut_crown_small = with(thesis.crown, {
  kind = "cut_crown_small",
  threshold = 3,
  swap = true,
  flip = { "u", "w" },
  let = {
    R = BALL,
    s = "sqrt(R * R - (m - u) * (m - u))",
    c = "sqrt(r * r - (m - u) * (m - u))",
  },
  where = { SMALL, "a > w", "r > 0" },
  strokes = CUT_CROWN,
  seeds = { { "rim", { "outline", "section" } }, { "outline", "section" } },
})

thesis.cut_crown_large = with(thesis.cut_crown_small, {
  kind = "cut_crown_large",
  where = { LARGE, "a > w", "r > 0" },
  strokes = join(CUT_CROWN, { arc("flank", 1, "vw", { "v", "w", "R", "v + r", "a", "v - r", "a" }) }),
  seeds = { { "rim", { "outline", "section", "flank" } }, { "outline", { "section", "flank" } } },
})

return thesis
