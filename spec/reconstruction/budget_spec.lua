local helpers = require("spec.support.helpers")
local kiku = require("kiku")
local parts = require("spec.reconstruction.parts")
local plates = require("spec.reconstruction.plates")

-- The watcher's turns, each a few milliseconds' work, stand for time.
local function turns_of(job, ...)
  local turns = 0
  local result, message, detail = kiku.watch(function() turns = turns + 1 end, job, ...)
  return turns, result, message, detail
end

describe("a time budget", function()
  local sieve = parts.sieve(helpers.random(3), 1500):drawing()

  it("that is spent at once allows little more work, at any stage", function()
    local turns, result, message, detail = turns_of(kiku.reconstruct, sieve, { seconds = 1e-9 })
    helpers.fails("no_solid", result, message, detail)
    assert.is_false(detail.complete)
    assert.is_true(turns <= 14)
  end)

  it("ends the finding of views in a copy of the workflow too", function()
    local clock, now = kiku.clock, 0
    rawset(kiku, "clock", function()
      now = now + 1
      return now
    end)
    local turns, result, message, detail = turns_of(require("kiku.workflow"), sieve, { seconds = 1 })
    rawset(kiku, "clock", clock)
    assert.matches("the views were not found in time", (helpers.fails("no_solid", result, message, detail)))
    assert.equal(1, turns)
  end)

  it("can end a habit that only asks the advice", function()
    local drawing, rounds = plates.drilled(helpers.random(1), 4):drawing(), 0
    local function advise(advice)
      while rounds < 1e4 do
        rounds = rounds + #advice:holes()
      end
    end
    local function before_habit() return rounds == 0 end
    local options = { habits = { endless = { advise = advise } } }
    helpers.fails("cancelled", kiku.watch(before_habit, kiku.reconstruct, drawing, options))
    assert.is_true(rounds < 1000)
  end)
end)
