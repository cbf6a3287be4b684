-- What the ipelet can tell of a figure. Each analysis draws on an overlay and returns its verdict,
-- or raises a sentence for the user.
local kiku = require("kiku")
local marks = require("kiku.rigidity.marks")
local svg = require("kiku.base.svg")
local text = require("kiku.base.text")

---@type table<string, fun(figure: kiku.ipe.Figure, overlay: kiku.ipe.Overlay): string>
local analyses = {}

local TOLERANCE = 2e-5 -- Ipe's files keep six digits.
local MOST_MOTIONS, LONGEST_ARROW, TRACE_STEPS = 8, 32, 180

---@generic T
---@param value? T
---@param ... any After no value, the message.
---@return T, any ...
local function need(value, ...)
  if not value then error((...), 0) end
  return value, ...
end

---The graph of the bars, after some unseen ones that hold the pins together.
---@param figure kiku.ipe.Figure
---@return kiku.Graph graph, integer unseen
local function grounded_graph(figure)
  local edges = {}
  for i = 2, #figure.pins do
    for j = 1, math.min(i - 1, 2) do
      edges[#edges + 1] = { figure.pins[j], figure.pins[i] }
    end
  end
  local unseen = #edges
  for i, bar in ipairs(figure.bars) do
    edges[unseen + i] = bar
  end
  return need(kiku.graph(edges)), unseen
end

---@param figure kiku.ipe.Figure
---@param joints string[]
---@return number[][]
local function points_of(figure, joints)
  local points = {}
  for i, joint in ipairs(joints) do
    points[i] = figure.points[joint]
  end
  return points
end

---@param figure kiku.ipe.Figure
---@param joints string[]
---@return integer[] numbers Those of the bars that have both ends among the joints.
local function bars_among(figure, joints)
  local inside, numbers = {}, {}
  for _, joint in ipairs(joints) do
    inside[joint] = true
  end
  for i, bar in ipairs(figure.bars) do
    if inside[bar[1]] and inside[bar[2]] then numbers[#numbers + 1] = i end
  end
  return numbers
end

function analyses.components(figure, overlay)
  local graph, unseen = grounded_graph(figure)
  local components, redundant, colours, bodies = need(graph:rigid_components()), {}, {}, 0
  for _, number in ipairs(need(graph:redundant_edges())) do
    redundant[number - unseen] = true
  end
  for _, component in ipairs(components) do
    local numbers = #component > 2 and bars_among(figure, component) or {}
    if #numbers > 0 then bodies = bodies + 1 end
    for _, i in ipairs(numbers) do
      colours[i] = svg.colour(bodies)
    end
  end
  for i, bar in ipairs(figure.bars) do
    overlay:line(
      points_of(figure, bar),
      colours[i] or svg.colours.faint,
      { pen = 2.4, dashed = redundant[i] }
    )
  end
  return ("%s, %s, %s"):format(
    text.count(#components, "rigid component"),
    text.count(graph:dof(), "freedom"),
    text.count(#graph:redundant_edges(), "redundant bar")
  )
end

---@param figure kiku.ipe.Figure
---@return kiku.Framework
local function pinned_framework(figure)
  local graph, ties = need(kiku.graph(figure.bars, { vertices = figure.joints })), {}
  local framework = need(graph:at(figure.points, { tolerance = TOLERANCE }))
  for _, pin in ipairs(figure.pins) do
    local x, y = figure.points[pin][1], figure.points[pin][2]
    ties[#ties + 1] = { pin, { x + LONGEST_ARROW, y } }
    ties[#ties + 1] = { pin, { x, y + LONGEST_ARROW } }
  end
  return #ties > 0 and need(framework:tie_down(ties)) or framework
end

---@param figure kiku.ipe.Figure
---@param overlay kiku.ipe.Overlay
---@param motion table<string, number[]>
---@param colour string
local function draw_motion(figure, overlay, motion, colour)
  local speeds, fastest = {}, 0
  for joint, velocity in pairs(motion) do
    speeds[joint] = math.sqrt(velocity[1] ^ 2 + velocity[2] ^ 2)
    fastest = math.max(fastest, speeds[joint])
  end
  local scale = LONGEST_ARROW / fastest
  for _, joint in ipairs(figure.joints) do
    local point, velocity = figure.points[joint], motion[joint]
    if speeds[joint] * scale > 2 then
      local tip = { point[1] + scale * velocity[1], point[2] + scale * velocity[2] }
      overlay:line({ point, tip }, colour, { pen = 1.2, arrow = true })
    end
  end
end

function analyses.motions(figure, overlay)
  local motions = need(pinned_framework(figure):motions())
  for i = 1, math.min(#motions, MOST_MOTIONS) do
    draw_motion(figure, overlay, motions[i], i == 1 and svg.colours.bad or svg.colour(i - 1))
  end
  if #motions == 0 then return "rigid: no motion" end
  local rest = #motions > MOST_MOTIONS and (", of which %d are drawn"):format(MOST_MOTIONS) or ""
  return text.count(#motions, "motion") .. rest
end

---The factors that vanish, or else the nearest one. Those of the unseen bars alone do not count.
---@param figure kiku.ipe.Figure
---@return kiku.Reading[]
local function telling_readings(figure)
  local condition, message = grounded_graph(figure):pure_condition()
  need(condition, "Special positions are named for a frame that is just rigid, but " .. tostring(message))
  local vanishing, nearest = {}, nil
  for _, reading in ipairs(need(condition:at(figure.points, { tolerance = TOLERANCE })).readings) do
    if #bars_among(figure, reading.factor:substructure().vertices) > 0 then
      if reading.vanishes then vanishing[#vanishing + 1] = reading end
      if not nearest or reading.nearness < nearest.nearness then nearest = reading end
    end
  end
  return #vanishing > 0 and vanishing or { nearest }
end

---Rings a joint, and writes its name on the side away from the middle.
---@param figure kiku.ipe.Figure
---@param overlay kiku.ipe.Overlay
---@param joint string
---@param middle number[]
---@param colour string
local function name_joint(figure, overlay, joint, middle, colour)
  local point = figure.points[joint]
  local right, up = point[1] < middle[1] and -11 or 5, point[2] < middle[2] and -11 or 5
  overlay:ring(point, colour)
  overlay:text({ point[1] + right, point[2] + up }, joint, colour)
end

---@param figure kiku.ipe.Figure
---@param overlay kiku.ipe.Overlay
---@param words string
---@param colour string
local function caption(figure, overlay, words, colour)
  local left, right, bottom = math.huge, -math.huge, math.huge
  for _, point in pairs(figure.points) do
    left, right, bottom = math.min(left, point[1]), math.max(right, point[1]), math.min(bottom, point[2])
  end
  overlay:text({ left, bottom - 24 }, words, colour, math.max(right - left, 180))
end

function analyses.position(figure, overlay)
  local readings, sentences, named = telling_readings(figure), {}, {}
  if #readings == 0 then return "rigid: no position is special" end
  local special, middle = readings[1].vanishes, marks.centre(points_of(figure, figure.joints))
  local colour = special and svg.colours.bad or svg.colours.warning
  for i, reading in ipairs(readings) do
    sentences[i] = need(reading.factor:meaning())
    for _, joint in ipairs(reading.factor:labels()) do
      if not named[joint] then name_joint(figure, overlay, joint, middle, colour) end
      named[joint] = true
    end
  end
  local heading = special and "special: "
    or ("rigid, at %s of its width from where "):format(text.number(readings[1].nearness, 2))
  local verdict = heading .. table.concat(sentences, "; ")
  caption(figure, overlay, verdict, colour)
  return verdict
end

---Of the bars at the pins, or else of the others: one that revolves, or the one that swings farthest.
---@param figure kiku.ipe.Figure
---@param linkage kiku.Linkage
---@param at_pins boolean
---@return { drive: kiku.Drive, bar: string[], swing: number, revolves: boolean }
local function choose_driver(figure, linkage, at_pins)
  local best, complaint
  for _, bar in ipairs(figure.bars) do
    if not at_pins or figure.pinned[bar[1]] or figure.pinned[bar[2]] then
      local drive, message, detail = linkage:drive(bar[1], bar[2])
      need(drive or detail.code ~= "cancelled", message)
      complaint = complaint or message
      if drive then
        local from, to, revolves = need(drive:range())
        local driver = { drive = drive, bar = bar, swing = to - from, revolves = revolves }
        if revolves then return driver end
        if not best or driver.swing > best.swing then best = driver end
      end
    end
  end
  return best or at_pins and choose_driver(figure, linkage, false) or error(complaint, 0)
end

---@param curve number[][]
---@return boolean
local function moves(curve)
  for _, point in ipairs(curve) do
    if math.abs(point[1] - curve[1][1]) + math.abs(point[2] - curve[1][2]) > 1e-3 then return true end
  end
  return false
end

function analyses.trace(figure, overlay)
  need(#figure.pins > 0, "Put a mark on each joint that is fixed, and select the marks too.")
  local links = need(need(kiku.graph(figure.bars)):rigid_components())
  local linkage = need(kiku.linkage({ points = figure.points, ground = figure.pins, links = links }))
  local mobility = need(linkage:mobility())
  need(mobility == 1, ("A linkage needs one freedom, and this has %d."):format(mobility))
  local driver = choose_driver(figure, linkage, true)
  local trace, curves = need(driver.drive:sweep({ steps = TRACE_STEPS })), 0
  overlay:line(points_of(figure, driver.bar), svg.colours.bad, { pen = 2.4 })
  for _, joint in ipairs(figure.joints) do
    local curve = need(trace:curve(joint))
    if moves(curve) then
      curves = curves + 1
      overlay:line(curve, svg.colour(curves), { pen = 0.8 })
    end
  end
  local swing = driver.revolves and "revolves"
    or "swings through " .. text.number(math.deg(driver.swing), 4) .. "°"
  return ("%s, driven by the red bar, which %s"):format(text.count(curves, "curve"), swing)
end

return analyses
