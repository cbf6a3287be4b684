-- The curves of a tuning: a panel for each setting, with its values evenly spaced in their order.
local svg = require("kiku.base.svg")

local WIDTH, HEIGHT = 300, 160 -- pixels, of a panel
local LEFT, BELOW = 56, 64 -- room for the labels
local ACROSS = 2 -- panels in a row
local MOST_LABELS = 8 -- along one axis
local SERIES = {
  { field = "score", name = "tuning cases", colour = svg.colour(1), dashes = "none" },
  { field = "held_out", name = "held-out cases (dashed)", colour = svg.colour(6), dashes = "6 5" },
}

---@param canvas kiku.svg.Canvas
---@param corner number[] The panel's lower left.
---@param curve kiku.Trial[]
---@param describe fun(value: any): string
local function panel(canvas, corner, curve, describe)
  local function at(place, share)
    return { corner[1] + WIDTH * (place - 0.5) / #curve, corner[2] + HEIGHT * share }
  end
  for percent = 0, 100, 25 do
    local from = at(0.5, percent / 100)
    canvas:line(from, at(#curve + 0.5, percent / 100), { stroke = svg.colours.faint, ["stroke-width"] = 0.5 })
    canvas:text(from, percent .. "%", { dx = -6, dy = 4, ["text-anchor"] = "end" })
  end
  canvas:text(at((#curve + 1) / 2, 0), curve[1].setting, { dy = 36, ["text-anchor"] = "middle" })
  for i, trial in ipairs(curve) do
    if trial.chosen then
      canvas:line(at(i, 0), at(i, 1), { stroke = svg.colours.good, ["stroke-width"] = 10, opacity = 0.25 })
    end
    if (i - 1) % math.ceil(#curve / MOST_LABELS) == 0 then
      canvas:text(at(i, 0), describe(trial.value), { dy = 18, ["text-anchor"] = "middle" })
    end
  end
  for _, series in ipairs(SERIES) do
    local points = {}
    for i, trial in ipairs(curve) do
      points[i] = at(i, trial[series.field].share)
    end
    canvas:polyline(
      points,
      { stroke = series.colour, ["stroke-width"] = 2, ["stroke-dasharray"] = series.dashes }
    )
    for i, trial in ipairs(curve) do
      local title = ("%s: %s"):format(describe(trial.value), tostring(trial[series.field]))
      canvas:dot(points[i], { stroke = series.colour, title = title })
    end
  end
end

---@param curves kiku.Trial[][]
---@param describe fun(value: any): string
---@param title string
---@return string? document
---@return string? message
---@return kiku.Detail? detail
return function(curves, describe, title)
  local width, height =
    math.min(#curves, ACROSS) * (LEFT + WIDTH), math.ceil(#curves / ACROSS) * (HEIGHT + BELOW)
  local canvas = svg.canvas({ { 0, 0 }, { width, -height } }, { size = math.max(width, height), margin = 16 })
  for i, curve in ipairs(curves) do
    local column, row = (i - 1) % ACROSS, math.floor((i - 1) / ACROSS)
    panel(canvas, { LEFT + column * (LEFT + WIDTH), -HEIGHT - row * (HEIGHT + BELOW) }, curve, describe)
  end
  for _, series in ipairs(SERIES) do
    canvas:note("share right of the " .. series.name, series.colour)
  end
  canvas:note("a band marks a value that was chosen", svg.colours.good)
  return canvas:render(title)
end
