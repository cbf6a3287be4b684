local abuse = require("spec.support.abuse")
local kiku = require("kiku")

local function block() return kiku.solid({ { "box", low = { 0, 0, 0 }, high = { 4, 3, 2 } } }) end
local function cases()
  return {
    block(),
    { name = "b", family = "f", drawing = block():drawing({ views = { "front", "top" } }), truth = block() },
  }
end
local function tuning() return { vary = { most = { 2 } }, base = {}, held_out = 0.5 } end

local SCORE, TUNING = kiku.score(cases()), kiku.tune(cases(), tuning())
local suite = {
  module = "kiku.experiment",
  docs = "docs/heuristics.md",
  elsewhere = { Drawing = true, Solid = true, Comparison = true },
  { "kiku.cases", function() return cases(), { damage = { count = 1 }, seed = 3 } end },
  { "kiku.score", function() return { block() }, {}, { progress = type } end },
  { "kiku.tune", function() return { block(), block() }, tuning() end, keep = { true } },
}
local _, methods = abuse.sampler(suite)
methods(function() return SCORE end, "rows")
methods(function() return TUNING end, "rows svg")

abuse.describe("an experiment", suite)
