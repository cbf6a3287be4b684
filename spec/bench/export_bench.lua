local core = require("kiku.core").export
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

local function plate(side)
  local blocks = { shapes.box({ 0, 0, 0 }, { 10 * side, 10 * side, 5 }) }
  for i = 0, side * side - 1 do
    blocks[i + 2] = shapes.rod("z", { 10 * (i % side) + 5, 10 * math.floor(i / side) + 5, 0 }, 3, 5, true)
  end
  return assert(kiku.solid(blocks))
end

-- Files are made in memory, so that the disk is not timed.
return function(harness)
  local function row(job, work, note)
    harness.report({ engine = "export", job = job, seconds = harness.time(work, 0.3), note = note })
  end
  local function stl_row(name, solid, chord)
    local triangles = #solid:mesh({ chord = chord }).triangles
    row("STL of " .. name, function() core.stl(solid, chord or 0) end, triangles .. " triangles")
  end
  local bracket = assert(kiku.solid(shapes.bracket))
  stl_row("a bracket", bracket)
  row("STEP of a bracket", function() core.step(bracket, "bracket", 4) end)
  row("shaded SVG of a bracket", function() bracket:svg() end)
  stl_row("a plate with 36 holes", plate(6))
  stl_row("a plate with 361 holes", plate(19))
  local ball = assert(kiku.solid({ shapes.ball({ 0, 0, 0 }, 1) }))
  stl_row("a sphere", ball, 1e-3)
  stl_row("a sphere, ten times finer", ball, 1e-4)
end
