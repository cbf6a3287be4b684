-- The choice among solids that fit the views equally well. It runs inside `attempt.run`.
local attempt = require("kiku.base.attempt")

local ties = {}

local CLEARLY_WORSE = 0.01 -- of a pictorial's line: about one small hole
local UNRELATED = 0.35 -- a pictorial that misses by more is no isometric picture of this part

-- The turns of a cube, as the signed axis that goes to x, y and z.
local TURNS = {}
for n, axes in ipairs({ { 1, 2, 3 }, { 2, 3, 1 }, { 3, 1, 2 }, { 2, 1, 3 }, { 1, 3, 2 }, { 3, 2, 1 } }) do
  for _, s in ipairs({ { 1, 1 }, { 1, -1 }, { -1, 1 }, { -1, -1 } }) do
    TURNS[#TURNS + 1] = { s[1] * axes[1], s[2] * axes[2], s[1] * s[2] * (n <= 3 and 1 or -1) * axes[3] }
  end
end

---A sum over the faces that changes if any of them moves, once for each turn.
---@param solid kiku.Solid
---@return number[]
local function signatures(solid, turns)
  local low, high = attempt.need(solid:bounds())
  local size, sums = high[1] - low[1] + high[2] - low[2] + high[3] - low[3], {}
  for i, face in ipairs(attempt.need(solid:faces())) do
    attempt.pace(32 * i)
    for t, turn in ipairs(turns) do
      local phase = 0
      for place, signed in ipairs(turn) do
        local axis = math.abs(signed)
        local middle = (face.low[axis] + face.high[axis] - low[axis] - high[axis]) / size
        phase = phase + math.sqrt(2 + 3 * place) * middle * signed / axis
      end
      sums[t] = (sums[t] or 0) + math.sqrt(face.area) / size * math.sin(1 + 3 * phase)
    end
  end
  return sums
end

---True if one solid is the other, turned.
---@param a kiku.Solid
---@param b kiku.Solid
---@return boolean
function ties.are_congruent(a, b)
  local own = signatures(a, { TURNS[1] })[1]
  for _, sum in ipairs(signatures(b, TURNS)) do
    if math.abs(sum - own) < 1e-5 then return true end
  end
  return false
end

---Drops the contenders that a pictorial on the sheet speaks against.
---@param contenders { solid: kiku.Solid }[]
---@param views kiku.Views
---@return { solid: kiku.Solid }[] kept
function ties.by_pictorial(contenders, views)
  local misfits, least, kept = {}, 1, {}
  for i, contender in ipairs(contenders[2] and contenders or {}) do
    misfits[i] = attempt.need(views:pictorial_misfit(contender.solid))
    least = math.min(least, misfits[i])
  end
  if least > UNRELATED then return contenders end
  for i, contender in ipairs(contenders) do
    kept[#kept + 1] = misfits[i] < least + CLEARLY_WORSE and contender or nil
  end
  return kept
end

return ties
