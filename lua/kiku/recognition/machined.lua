-- The curved faces of machined parts that the thesis's table lacks.
local notation = require("kiku.recognition.notation")
local thesis = require("kiku.recognition.thesis")

local line, circle, arc = notation.line, notation.circle, notation.arc
local flagged, join, profiles, with = notation.flagged, notation.join, notation.profiles, notation.with

local machined = {}

local CENTRE = { "u", "v", "w" }
local PART, SHARED_PART = { match = "part" }, { match = "part", shared = true }
local NEEDED, GUIDE = { required = true }, { guide = true }
local EXACTLY = { match = "exact", required = true }

---The two circles that bound a turned face. An arc of one scores too, but is left unused, since a
---fillet may stand on it.
---@param first string radius
---@param second string radius
---@return kiku.TemplateStroke[]
local function rims(first, second)
  return {
    circle("rim", 1, "uv", { "u", "v", first }, SHARED_PART),
    circle("rim", 1, "uv", { "u", "v", second }, SHARED_PART),
    circle("whole rim", 0, "uv", { "u", "v", first }, GUIDE),
    circle("whole rim", 0, "uv", { "u", "v", second }, GUIDE),
  }
end

-- The radius is r at w = a, and s at w = b.
machined.frustum = {
  kind = "frustum",
  threshold = 3,
  fallback = true,

  where = { "r > s", "s > 0" },
  strokes = join(
    rims("r", "s"),
    profiles(line, "outline", 1, { "# - r", "a", "# - s", "b" }),
    profiles(line, "outline", 1, { "# + r", "a", "# + s", "b" })
  ),
  seeds = { { "rim", "outline" } },
  centre = { "u", "v", "a" },
  radius = "r",
  surfaces = {
    { shape = "cone", origin = { "u", "v", "a + (b - a) * r / (r - s)" }, slope = "(r - s) / (a - b)" },
  },
}

-- Any sector of a pointed cone.
machined.cone_sector = with(machined.frustum, {
  where = {},
  strokes = join(
    { circle("rim", 2, "uv", { "u", "v", "r" }, SHARED_PART) },
    profiles(line, "outline", 1, { "# - r", "a", "#", "b" }),
    profiles(line, "outline", 1, { "# + r", "a", "#", "b" })
  ),
  surfaces = thesis.cone.surfaces,
})

-- A tube of radius t, whose middle is k from the axis. Its face runs from the radius r at w = a to
-- the radius s at w = b.
machined.torus = {
  kind = "torus",
  threshold = 3,
  certain = 0.8,
  fallback = true,

  where = { "k > 0", "r > 0", "s > 0" },
  strokes = join(
    rims("r", "s"),
    profiles(arc, "outline", 1, { "# + k", "w", "t", "# + r", "a", "# + s", "b" }),
    profiles(arc, "outline", 1, { "# - k", "w", "t", "# - s", "b", "# - r", "a" })
  ),
  seeds = { { "rim", "outline" } },
  centre = CENTRE,
  radius = "t",
  surfaces = { { shape = "torus", origin = CENTRE, radius = "t", ring = "k" } },
}

-- Around the corners of a plate, the last chamfer or round shares all its outlines with the others.
machined.repeated_frustum = with(flagged(machined.frustum, "rim", NEEDED), { reuse = 0.6 })
machined.repeated_torus = with(flagged(machined.torus, "rim", NEEDED), { reuse = 0.6 })

machined.rimless_torus = with(flagged(machined.torus, "outline", NEEDED), {
  seeds = { { "outline", "outline", "outline" } },
})

-- A whole tube: a ring, or a bend in a pipe.
machined.ring = with(machined.torus, {
  where = { "k > t", "t > 0" },
  strokes = join(
    rims("k + t", "k - t"),
    profiles(circle, "outline", 1, { "# + k", "w", "t" }),
    profiles(circle, "outline", 1, { "# - k", "w", "t" })
  ),
  seeds = { { "rim", "outline" } },
})

-- Where three equal fillets meet. Neighbouring corners share their arcs.
machined.corner = with(flagged(thesis.eighth_sphere, "outline", EXACTLY), {
  kind = "zone",
  fallback = true,
  reuse = 1,
  views = 3,
})

-- Any part of a sphere that shows its outline in two views. Two fillets can look the same.
machined.zone = with(flagged(thesis.sphere, "outline", PART), { kind = "zone", fallback = true, certain = 1 })

-- A band of a sphere that shows its outline in one view, and a rim in another: as a circle along
-- the axis, or as a line across it.
machined.band = with(machined.zone, {
  swap = true,
  flip = { "w" },
  where = { "s > 0" },
  let = { r = "sqrt(s * s + (a - w) * (a - w))" },
  strokes = {
    arc("outline", 1, "uw", { "u", "w", "r", "u + s", "a", "p", "b" }),
    circle("rim", 1, "uv", { "u", "v", "s" }, { shared = true }),
    line("rim", 1, "vw", { "v - s", "a", "v + s", "a" }, { match = "exact", shared = true }),
    circle("mirror", 0, "uw", { "u", "w", "r" }, PART),
  },
  seeds = { { "outline", "rim" } },
})

-- A rounded edge between two faces that are square to the axes. Its arc may be a corner's too.
machined.rounded_edge = {
  kind = "fillet",
  threshold = 2,
  fallback = true,
  reuse = 1,
  flip = { "u", "v" },
  where = { "b > a" },
  strokes = join(
    { arc("rim", 2, "uv", { "u", "v", "r", "u + r", "v", "u", "v + r" }, EXACTLY) },
    profiles(line, "edge", 1, { "# + r", "a", "# + r", "b" }, NEEDED)
  ),
  seeds = { { "rim", "edge" } },
  centre = { "u", "v", "a" },
  radius = "r",
  surfaces = thesis.cylinder.surfaces,
}

---Lines along the axis, anywhere in the drawing's depth.
---@param name string
---@param us string[]
---@param vs string[]
---@return kiku.TemplateStroke[]
local function through(name, us, vs)
  local strokes = {}
  for i = 1, 2 do
    strokes[i] = line(name, 1, "uw", { us[i], "w_low", us[i], "w_high" }, SHARED_PART)
    strokes[i + 2] = line(name, 1, "vw", { vs[i], "w_low", vs[i], "w_high" }, SHARED_PART)
  end
  return strokes
end

local AT_FRONT = { "u", "v", "w_low" }

-- Any arc that nothing else explains. Tangent edges need not be drawn, so the arc alone is enough.
machined.fillet = {
  kind = "fillet",
  threshold = 2,
  fallback = true,
  strokes = join(
    { arc("rim", 2, "uv", { "u", "v", "r", "u1", "v1", "u2", "v2" }) },
    through("edge", { "u1", "u2" }, { "v1", "v2" })
  ),
  seeds = { { "rim" } },
  centre = AT_FRONT,
  radius = "r",
  surfaces = { { shape = "cylinder", origin = AT_FRONT, radius = "r" } },
}

-- A circle whose other views are missing, or else a stray one: the solid decides which.
machined.lone_circle = with(machined.fillet, {
  kind = "lone_circle",
  strokes = join(
    { circle("rim", 2, "uv", { "u", "v", "r" }) },
    through("outline", { "u - r", "u + r" }, { "v - r", "v + r" })
  ),
})

return machined
