local abuse = require("spec.support.abuse")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local path = helpers.folder() .. "/file"

-- A wrong value may be a valid limit, so the limits are put back.
local function try_limits(changes)
  local before = kiku.limits(changes)
  kiku.limits(before)
  return before
end

local suite = {
  module = "kiku.base.control",
  docs = "docs/conventions.md",
  { "kiku.limits", function() return { terms = 1000, memory = 1e9 } end, call = try_limits },
  { "kiku.write", function() return path, "content" end, keep = { true } },
  { "kiku.memory", function() end, call = function() return kiku.memory() >= 0 end },
}
abuse.sampler(suite)("kiku.watch", function() end, function() return 1 end)
suite[#suite].keep = { [2] = true }
suite[#suite + 1] =
  { "kiku.clock", function() end, call = function() return kiku.clock() <= kiku.clock() end }

abuse.describe("the base", suite)
