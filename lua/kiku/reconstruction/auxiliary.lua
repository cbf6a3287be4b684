-- The say of auxiliary views among solids that fit the other views equally well. It runs inside
-- `attempt.run`.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").search

local auxiliary = {}

---@param views kiku.Views
---@param solid kiku.Solid|userdata
---@return table[]
function auxiliary.faults(views, solid)
  local faults = {}
  for number, view in ipairs(views.auxiliary) do
    for _, fault in ipairs(attempt.need(core.auxiliary_faults(views, solid, number))) do
      faults[#faults + 1], fault.view = fault, view.name
    end
  end
  return faults
end

---Keeps the solids that leave the fewest faults there.
---@param views kiku.Views
---@param found kiku.Found
function auxiliary.sift(views, found)
  local counts, least = {}, math.huge
  for i, handle in ipairs(found[2] and found or {}) do
    counts[i] = #auxiliary.faults(views, handle)
    least = math.min(least, counts[i])
  end
  for i = #counts, 1, -1 do
    if counts[i] > least then table.remove(found, i) end
  end
end

---A face that no view shows in the round is taken as round, unless an auxiliary view speaks against that.
---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@param solve fun(candidates: kiku.Candidate[], within: number?): kiku.Solids
---@return kiku.Solids
function auxiliary.with_second_opinion(views, candidates, solve)
  local solids = solve(candidates)
  local shown = { complete = candidates.complete }
  local count = #auxiliary.faults(views, solids[1])
  for _, candidate in ipairs(count > 0 and candidates or {}) do
    shown[#shown + 1] = not candidate.inferred and candidate or nil
  end
  if count == 0 or #shown == #candidates then return solids end
  local others, message, detail = attempt.run(solve, shown, solids.cost)
  if not others and detail.code ~= "no_solid" and detail.code ~= "limit" then
    attempt.need(nil, message, detail)
  end
  return others and #auxiliary.faults(views, others[1]) < count and others or solids
end

return auxiliary
