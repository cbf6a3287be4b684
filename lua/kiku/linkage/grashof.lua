-- The Grashof class of a four-bar.
local check = require("kiku.base.check")
local model = require("kiku.linkage.model")

local TOLERANCE = 1e-10
local BY_SHORTEST = { "double_crank", "crank_rocker", "double_rocker", "crank_rocker" }

---@param m kiku.linkage.Model
---@param link integer
---@return integer[] pins The link's points that other links share.
local function pins_of(m, link)
  local pins = {}
  for _, point in ipairs(m.links[link]) do
    if #m.links_at[point] > 1 then pins[#pins + 1] = point end
  end
  return pins
end

---The lengths between the pins, round the loop from the ground.
---@param m kiku.linkage.Model
---@return number[]?
local function loop_lengths(m)
  if #m.links ~= 4 or #m.sliders + #m.gears > 0 then return nil end
  local lengths, link, entry = {}, model.GROUND, nil
  for i = 1, 4 do
    local pins = pins_of(m, link)
    local exit = pins[1] == entry and pins[2] or pins[1]
    if #pins ~= 2 or #m.links_at[exit] ~= 2 or (i > 1 and link == model.GROUND) then return nil end
    local p, q = m.points[pins[1]], m.points[pins[2]]
    lengths[i] = math.sqrt((p[1] - q[1]) ^ 2 + (p[2] - q[2]) ^ 2)
    link, entry = m.links_at[exit][m.links_at[exit][1] == link and 2 or 1], exit
  end
  return lengths
end

---@param m kiku.linkage.Model
---@return string? class
---@return number|string margin_or_message
---@return kiku.Detail? detail
return function(m)
  local lengths = loop_lengths(m)
  if not lengths then
    return check.failure("not_four_bar", "the linkage is not a loop of four links and four pins")
  end
  local shortest, longest, total = 1, 0, 0
  for i, length in ipairs(lengths) do
    if length < lengths[shortest] then shortest = i end
    longest, total = math.max(longest, length), total + length
  end
  local margin = total - 2 * (lengths[shortest] + longest)
  if math.abs(margin) <= TOLERANCE * longest then return "change_point", 0 end
  return margin < 0 and "triple_rocker" or BY_SHORTEST[shortest], margin
end
