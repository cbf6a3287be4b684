local helpers = require("spec.support.helpers")

describe("the search for the cheapest model #host", function()
  it("agrees with brute force on random formulas", function()
    local program = helpers.folder() .. "/brute_force"
    local sources = "spec/logic/brute_force.c csrc/reconstruction/logic/*.c"
    for name in ("context map number pool sort"):gmatch("%S+") do
      sources = ("%s csrc/base/%s.c"):format(sources, name)
    end
    local command = "cc -std=c11 -D_XOPEN_SOURCE=700 -Icsrc -Icsrc/reconstruction %s -lm -o %s && %s"
    local _, output = helpers.shell(command:format(sources, program, program))
    assert.equal("1000 of 1000 agree\n", output)
  end)
end)
