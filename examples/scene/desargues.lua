-- Desargues's theorem: if two triangles are in perspective from a point, their matching sides meet
-- on one line. The scene knows only the perspective; the line is checked as points are dragged.
-- kiku run examples/scene/desargues.lua [OUTPUT_FOLDER]
local kiku = require("kiku")

local folder = arg[1] or "."
local scene = kiku.scene()
scene:point("O", { 0.5, 2.5, 6 })

for _, corner in ipairs({ { "A", { -3, 3, 0 }, 2.4 }, { "B", { 0, 1, 0 }, 1 }, { "C", { 3, 4, 0 }, 3.2 } }) do
  local name, at, height = corner[1], corner[2], corner[3]
  scene:point(name, at):segment("O" .. name, "O", name)
  scene:point(name .. "'", { at[1] * (1 - height / 6), at[2], height })
  assert(scene:constrain(name .. "'", "on", "O" .. name))
end
scene:polygon("lower", "A", "B", "C"):polygon("upper", "A'", "B'", "C'")

-- Two constraints on one point merge, which makes it the crossing of the two lines.
for _, side in ipairs({ { "P", "A", "B" }, { "Q", "B", "C" }, { "R", "C", "A" } }) do
  local meet, a, b = side[1], side[2], side[3]
  scene:point(meet, { 0, 0, 0 })
  for _, mark in ipairs({ "", "'" }) do
    local line = a .. mark .. b .. mark
    scene:line(line, a .. mark, b .. mark)
    assert(scene:constrain(meet, "on", line))
  end
end
scene:segment("PQ", "P", "Q"):segment("QR", "Q", "R")

local function sine_at_q()
  local p, q, r = scene:position("P"), scene:position("Q"), scene:position("R")
  local uu, vv, cross = 0, 0, 0
  for i = 1, 3 do
    local j = i % 3 + 1
    uu, vv = uu + (p[i] - q[i]) ^ 2, vv + (r[i] - q[i]) ^ 2
    cross = cross + ((p[i] - q[i]) * (r[j] - q[j]) - (p[j] - q[j]) * (r[i] - q[i])) ^ 2
  end
  return math.sqrt(cross / (uu * vv))
end

for _, drag in ipairs({
  { "O", { 0, 3, 7 } },
  { "A'", { -2.5, 3, 1.6 } },
  { "C", { 2.5, 5, 0 } },
  { "C'", { 1, 4, 4.6 } },
}) do
  local update = scene:move(drag[1], drag[2])
  assert(update.ok and sine_at_q() < 1e-9)
  print(("dragged %-2s  %s, and P, Q and R are still on one line"):format(drag[1], tostring(update)))
end

scene:camera({ eye = { 6, -18, 10 }, target = { 0, 2, 2 }, perspective = true })
assert(kiku.write(folder .. "/desargues.svg", scene:svg()))
assert(scene:write(folder .. "/desargues.scene"))
