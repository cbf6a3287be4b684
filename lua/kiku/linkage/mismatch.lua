-- Words the failure of a drive whose drivers do not match the linkage's mobility.
local check = require("kiku.base.check")
local model = require("kiku.linkage.model")
local text = require("kiku.base.text")

local MOST_NAMED = 12

---The links, and the points on no link, for which `test` holds.
---@param m kiku.linkage.Model
---@param test fun(points: integer[]): boolean
---@return kiku.Label[][]
local function bodies_where(m, test)
  local found = {}
  for i = model.GROUND + 1, #m.links do
    if test(m.links[i]) then found[#found + 1] = model.labels(m, m.links[i]) end
  end
  for point, links in ipairs(m.links_at) do
    if #links == 0 and test({ point }) then found[#found + 1] = { m.labels[point] } end
  end
  return found
end

---@param flags boolean[]
---@param points integer[]
---@return boolean
local function any(flags, points)
  for _, point in ipairs(points) do
    if flags[point] then return true end
  end
  return false
end

---@param heading string
---@param bodies kiku.Label[][]
---@return string
local function listing(heading, bodies)
  if #bodies == 0 then return "" end
  local names = text.some(bodies, MOST_NAMED, function(labels) return text.labels(labels, "-") end)
  return "; " .. heading .. ": " .. names
end

---A link is loose if it can move with all inputs held. It is locked if it cannot move at all, or if
---it is driven but the other inputs leave it no freedom.
---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param found { mobility: integer, moves: boolean[], loose: boolean[], bound: boolean[] }
---@return nil, string, kiku.Detail
return function(m, drivers, found)
  local held = {}
  for i, driver in ipairs(drivers) do
    for _, link in ipairs(found.bound[i] and (driver.link and { driver.link } or m.links_at[driver.to]) or {}) do
      held[m.links[link]] = true
    end
  end
  local loose = bodies_where(m, function(points) return any(found.loose, points) end)
  local locked = bodies_where(m, function(points) return held[points] or not any(found.moves, points) end)
  local message = ("the linkage has mobility %d %s %s"):format(
    found.mobility,
    found.mobility == #drivers and "and" or "but",
    text.count(#drivers, "driver") .. (found.mobility == #drivers and ", in the wrong place" or "")
  )
  return check.failure(
    "mobility",
    message .. listing("loose links", loose) .. listing("locked links", locked),
    { mobility = found.mobility, drivers = #drivers, loose = loose, locked = locked }
  )
end
