-- What an animation of a drive shows: its frames, and the points worth watching.
local model = require("kiku.linkage.model")
local plane = require("kiku.linkage.plane")

local animation = {}

local CLOSED = 1e-3 -- the gap between the ends of a cycle, as a part of one step

---@param a kiku.linkage.Pose
---@param b kiku.linkage.Pose
---@return number
local function apart(a, b)
  local sum = 0
  for point, place in ipairs(a) do
    sum = sum + plane.distance(place, b[point])
  end
  return sum
end

---The frames of an endless loop: there and back, unless the poses end as they began. If the loop passes the
---assembled pose it starts there, so that a viewer who sees only the first frame sees that.
---@param m kiku.linkage.Model
---@param poses kiku.linkage.Pose[]
---@return kiku.linkage.Pose[]
function animation.loop(m, poses)
  local is_cycle = apart(poses[1], poses[#poses]) <= CLOSED * apart(poses[1], poses[2])
  for i = is_cycle and 0 or #poses - 1, 1, -1 do
    poses[#poses + 1] = poses[i]
  end
  local count, first, least = #poses - 1, 1, math.huge
  for i = 1, count do
    local distance = apart(poses[i], m.points)
    if distance < least then
      first, least = i, distance
    end
  end
  local step =
    math.max(apart(poses[first], poses[first + 1]), apart(poses[first], poses[(first - 2) % count + 1]))
  if least > step then return poses end
  local frames = { m.points }
  for k = 1, count - 1 do
    frames[k + 1] = poses[(first + k - 1) % count + 1]
  end
  frames[count + 1] = m.points
  return frames
end

---The points that only one link holds, which are there to be watched unless they only mark a wheel or take a
---cylinder. Failing those, the joint that is solved last, which is the furthest from the input.
---@param m kiku.linkage.Model
---@param drivers kiku.linkage.Driver[]
---@param steps table[] Of the engine's plan.
---@return kiku.Label[]
function animation.outputs(m, drivers, steps)
  local is_mark, labels = {}, {}
  for _, pair in ipairs(m.gears) do
    is_mark[pair.first_mark], is_mark[pair.second_mark] =
      pair.carrier == model.GROUND, pair.carrier == model.GROUND
  end
  for _, driver in ipairs(drivers) do
    is_mark[driver.to] = is_mark[driver.to] or not (driver.link or driver.slider)
  end
  for point, links in ipairs(m.links_at) do
    if #links == 1 and links[1] ~= model.GROUND and not is_mark[point] then
      labels[#labels + 1] = m.labels[point]
    end
  end
  for i = #steps, 1, -1 do
    labels[1] = labels[1] or m.labels[steps[i].joint or steps[i][1].to]
  end
  return labels
end

return animation
