-- A line midway between two others, with the same ends, is the bottom of a V, as in a nut's slot.
-- Its flanks are edge-on only along the groove, where no view need show them.
local axes = require("kiku.habits.axes")

local grooves = {}

local MOST_LINES = 8 -- of one span in one view; more are no single groove

---The places of a view's lines along an axis, by their span.
---@param advice kiku.Advice
---@return table<string, { from: number, to: number, [integer]: number }>, string[] keys
local function lines_by_span(advice, view, axis)
  local c, tolerance = axes.ACROSS[axes.of(view)][1] == axis and 1 or 2, advice.views.tolerance
  local spans, keys = {}, {}
  for _, line in ipairs(advice:strokes(view)) do
    if line.shape == "line" and math.abs(line.from[3 - c] - line.to[3 - c]) <= tolerance then
      local from, to = math.min(line.from[c], line.to[c]), math.max(line.from[c], line.to[c])
      local key = advice:key_of({ axis = axis, centre = { from, to } })
      keys[#keys + 1], spans[key] = not spans[key] and key or nil, spans[key] or { from = from, to = to }
      table.insert(spans[key], line.from[3 - c])
    end
  end
  return spans, keys
end

---@param places { across: integer, left: number, right: number, down: integer, top: number, bottom: number }
local function offer_flanks(advice, axis, span, places)
  local middle, air, material = (places.left + places.right) / 2, {}, {}
  for _, rim in ipairs({ places.left, places.right }) do
    local plane = { shape = "plane", origin = {}, normal = {}, low = {}, high = {} }
    for number, ends in pairs({
      [axis] = { span.from, span.to },
      [places.across] = { rim, middle },
      [places.down] = { places.top, places.bottom },
    }) do
      plane.origin[number], plane.low[number], plane.high[number] =
        ends[1], math.min(ends[1], ends[2]), math.max(ends[1], ends[2])
    end
    plane.normal[axis], plane.normal[places.across], plane.normal[places.down] =
      0, places.bottom - places.top, rim - middle
    advice:offer(plane)
    for list, down in pairs({ [air] = 0.4, [material] = 0.6 }) do
      local point = { [axis] = 0.47 * span.from + 0.53 * span.to, [places.across] = (rim + middle) / 2 }
      point[places.down] = places.top + down * (places.bottom - places.top)
      list[#list + 1] = point
    end
  end
  advice:expect({ air = air, material = material })
end

---@param advice kiku.Advice
---@param plan kiku.View Looks into the groove.
---@param elevation kiku.View Looks across it.
local function offer_between(advice, plan, elevation)
  local down, across = axes.of(plan), axes.of(elevation)
  local axis = 6 - down - across
  local widths, keys = lines_by_span(advice, plan, axis)
  local depths = lines_by_span(advice, elevation, axis)
  for _, key in ipairs(keys) do
    local span, levels = widths[key], depths[key] or {}
    table.sort(span)
    table.sort(levels)
    for i = 3, #span <= MOST_LINES and #levels <= MOST_LINES and #span or 0 do
      for k = 2, math.abs(span[i - 2] + span[i] - 2 * span[i - 1]) <= advice.views.tolerance and #levels or 0 do
        local upper, lower = levels[k], levels[k - 1]
        if select(2, axes.of(plan)) < 0 then
          upper, lower = lower, upper
        end
        offer_flanks(
          advice,
          axis,
          span,
          { across = across, left = span[i - 2], right = span[i], down = down, top = upper, bottom = lower }
        )
      end
    end
  end
end

---@param advice kiku.Advice
function grooves.advise(advice)
  local views, is_shown = advice.views.list, {}
  for _, view in ipairs(views) do
    is_shown[axes.of(view)] = is_shown[axes.of(view)] or view.hidden
  end
  for _, plan in ipairs(advice.is_partial and views or {}) do
    for _, elevation in ipairs(views) do
      local down, across = axes.of(plan), axes.of(elevation)
      if elevation.hidden and down ~= across and not is_shown[6 - down - across] then
        offer_between(advice, plan, elevation)
      end
    end
  end
end

return grooves
