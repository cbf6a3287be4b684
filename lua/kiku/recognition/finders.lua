-- The kinds that no template describes, since they lie on any axis or follow any curve. The engine finds
-- them with the strokes that they should leave, and those are scored here.

---@param kind string
---@param threshold number
---@param ... table For each name of a stroke: { name, points, how many there are }.
---@return kiku.Template
local function kind_of(kind, threshold, ...)
  local strokes = {}
  for _, group in ipairs({ ... }) do
    for _ = 1, group[3] do
      strokes[#strokes + 1] = { name = group[1], points = group[2] }
    end
  end
  return { kind = kind, threshold = threshold, strokes = strokes }
end

return {
  kind_of("inclined_cylinder", 4, { "outline", 1, 6 }, { "rim", 2, 2 }),
  kind_of("inclined_cone", 4, { "outline", 1, 2 }, { "rim", 2, 2 }),
  kind_of("inclined_torus", 4, { "outline", 1, 2 }, { "rim", 2, 2 }),
  kind_of("inclined_revolution", 4, { "outline", 1, 2 }, { "rim", 2, 2 }),
  kind_of("inclined_extrusion", 4, { "profile", 2, 1 }, { "outline", 1, 2 }, { "rim", 2, 1 }),
  kind_of("revolution", 4, { "outline", 1, 4 }, { "rim", 2, 1 }),
  kind_of("extrusion", 2, { "profile", 2, 1 }, { "outline", 1, 4 }),
}
