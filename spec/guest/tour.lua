-- One object of each class, for the specs of the whole library. Each function makes a fresh one.
-- The numbers have fractions and the labels mix cases, since locales write and sort those differently.
local kiku = require("kiku")

local tour = {}

local POINTS = { a = { 0, 0 }, B = { 3.1, 0.25 }, c = { 0.2, 3.9 }, D = { 3.5, 4.5 } }
local BARS = { { "a", "B" }, { "a", "c" }, { "B", "c" }, { "B", "D" }, { "c", "D" } }

function tour.graph() return kiku.graph(BARS) end
function tour.framework() return tour.graph():at(POINTS) end
function tour.stability() return tour.framework():tensegrity({ cables = { 1, 5 } }):stability() end
function tour.truss() return tour.framework():truss({ pins = { "a", "c" }, loads = { D = { 0.25, -1.5 } } }) end
function tour.flex() return kiku.graph({ BARS[1], BARS[4] }):at(POINTS):flex({ length = 0.5 }) end
function tour.hierarchy() return tour.graph():hierarchy() end
function tour.body_bar() return kiku.body_bar({ { "a", "B" }, { "a", "B" }, { "a", "B" } }) end
function tour.picture()
  return kiku.picture({ points = POINTS, faces = { { "a", "B", "c" }, { "B", "c", "D" } } })
end
function tour.condition() return kiku.graph6("EFz_"):pure_condition() end
function tour.polynomial() return tour.condition().factors[1] end

function tour.sketch()
  local constraints = { { "distance", "a", "B", 3.25 }, { "distance", "a", "c", 4.5 } }
  constraints[3] = { "angle", "a", "B", "a", "c", 1.5 }
  return kiku.sketch({ points = POINTS, constraints = constraints })
end
function tour.sketch_diagnosis() return tour.sketch():diagnose() end

function tour.triangle() return kiku.triangle({ a = 3.5, b = 4.25, c = 5, theta_a = 0.5 })[1] end
function tour.linkage()
  local points = { a = { 0, 0 }, B = { 1.1, 0 }, c = { 3, 2.5 }, D = { 4, 0 } }
  return kiku.linkage({ points = points, ground = { "a", "D" }, links = { BARS[1], BARS[3], BARS[5] } })
end
function tour.drive() return tour.linkage():drive("a", "B") end
function tour.trace() return tour.drive():sweep({ from = 0, to = 1.5, steps = 6, points = { "c" } }) end

function tour.scene()
  local scene = kiku.scene():point("a", { 0, 0, 0.5 }):point("B", { 4.25, 1, 0 }):point("c", { 1, 2.5, 2 })
  scene:line("l", "a", "B"):constrain("c", "distance", "l", 1.5)
  return scene
end

function tour.joint() return kiku.joint("screw", { axis = { 0, 1, 2 }, point = { 0.5, 0, 0 }, pitch = 0.25 }) end
function tour.assembly()
  return kiku.assembly({ { "a", "B", tour.joint() }, { "B", "c", tour.joint() }, { "c", "a", tour.joint() } })
end

function tour.solid()
  return kiku.solid({
    { "box", low = { 0, 0, 0 }, high = { 40.5, 30.25, 8.5 } },
    { "cylinder", base = { 12.5, 14.5, 0 }, radius = 4.25, length = 8.5, hollow = true },
  })
end
function tour.drawing()
  local sheet = tour.solid():drawing():add({ shape = "line", from = { 21.5, 1.5 }, to = { 33.25, 6 } })
  return kiku.drawing.parse(sheet:dxf())
end
function tour.views() return tour.drawing():views() end
function tour.candidate() return kiku.candidates(tour.views())[1] end
function tour.result() return kiku.reconstruct(tour.drawing()) end

return tour
