-- The answers that follow from a rank, a number of freedoms and a number of redundant bars. Each
-- function takes those three, or a failure, which it passes on.
local text = require("kiku.base.text")

local counts = {}

---@param answer fun(rank: integer, dof: integer, redundant: integer): any
---@return function
local function reader(answer)
  return function(rank, ...)
    if not rank then return nil, ... end
    return answer(rank, ...)
  end
end

counts.rank = reader(function(rank) return rank end)
counts.dof = reader(function(_, dof) return dof end)
counts.is_rigid = reader(function(_, dof) return dof == 0 end)
counts.is_independent = reader(function(_, _, redundant) return redundant == 0 end)
counts.is_isostatic = reader(function(_, dof, redundant) return dof == 0 and redundant == 0 end)

---Such as "flexible, 1 degree of freedom, 2 redundant bars".
---@param _ integer
---@param dof integer
---@param redundant integer
---@return string
function counts.verdict(_, dof, redundant)
  if dof == 0 and redundant == 0 then return "isostatic" end
  local words = dof == 0 and "rigid" or "flexible, " .. text.count(dof, "degree") .. " of freedom"
  return redundant == 0 and words or words .. ", " .. text.count(redundant, "redundant bar")
end

return counts
