-- The summary at the end of a run over many drawings.
local text = require("kiku.base.text")

---@class kiku.Tally
---@field count integer
---@field private names table<string, string[]> By outcome.
local Tally = {}
Tally.__index = Tally

local OUTCOMES = { "clean", "with faults", "in doubt", "failed" }
local MOST_NAMES = 10 -- on one line; the rest are counted

---@return kiku.Tally
function Tally.new() return setmetatable({ count = 0, names = {} }, Tally) end

---Counts a sheet once, under the worst that holds of it.
---@param name string
---@param record table As --json prints it.
function Tally:add(name, record)
  local outcome = not record.ok and "failed"
    or not record.sure and "in doubt"
    or record.faults[1] and "with faults"
    or "clean"
  self.count, self.names[outcome] = self.count + 1, self.names[outcome] or {}
  table.insert(self.names[outcome], (name:match("[^/]*$")))
end

---@return string
function Tally:summary()
  local counts, lines = {}, {}
  for i, outcome in ipairs(OUTCOMES) do
    local names = self.names[outcome] or {}
    counts[i] = ("%d %s"):format(#names, outcome)
    if i > 1 and names[1] then
      lines[#lines + 1] = ("\n  %s: %s"):format(outcome, text.some(names, MOST_NAMES))
    end
  end
  return ("%s: %s"):format(text.count(self.count, "drawing"), table.concat(counts, ", "))
    .. table.concat(lines)
end

return Tally
