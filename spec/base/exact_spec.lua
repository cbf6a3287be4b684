local helpers = require("spec.support.helpers")
local kiku = require("kiku")

-- Each job holds far more in exact numbers than its input does.
local JOBS = [[
  local kiku = require("kiku")
  local long = ("7"):rep(30000)
  local function star(rays)
    local edges, points = {}, { { long, "1/" .. long } }
    for i = 2, rays + 1 do edges[i - 1], points[i] = { 1, i }, { i, i * i } end
    return kiku.graph(edges):at(points)
  end
  local big, sum, wide = kiku.bracket(2) ^ 4000000, kiku.bracket("([12]+[13]+[14])^30"), star(5000)
  return {
    products = function() return big * 3 end,
    digits = function() return (big * 3):terms() end,
    values = function() return (sum * big):evaluate({ { 1 }, { 2 }, { 3 }, { 4 } }) end,
    matrices = function() return wide:rank() end,
    ["short numbers"] = function() return kiku.graphs.complete(2):at({ { 0, 1 }, { 1, 0 } }) end,
  }
]]

describe("exact numbers", function()
  it("count in kiku.memory until they are closed", function()
    local two = kiku.bracket(2) -- named, since LuaJIT may keep a temporary alive
    local before = helpers.settled_memory()
    local big = two ^ 8000000
    assert.near(1000000, helpers.settled_memory() - before, 10000)
    big:close()
    assert.is_true(kiku.memory() <= before)
  end)

  it("stop at the memory limit, and go on once there is room", function()
    local big, kept = kiku.bracket(2) ^ 8000000, {}
    local limit = helpers.settled_memory() + 20e6
    local usual = kiku.limits({ memory = limit })
    finally(function() kiku.limits(usual) end)
    local finished, message = pcall(function()
      for i = 1, 40 do
        kept[i] = assert(big * i)
      end
    end)
    assert.is_false(finished)
    assert.matches("too many bytes of memory", message)
    assert.is_true(#kept >= 14 and #kept < 20 and kiku.memory() <= limit)
    for _, product in ipairs(kept) do
      product:close()
    end
    assert.is_true(big * 2 == big + big)
  end)

  it("stop at the memory limit inside one call", function()
    local rank = (loadstring or load)(JOBS)().matrices -- luacheck: ignore 113
    local usual = kiku.limits({ memory = helpers.settled_memory() + 20e6 })
    finally(function() kiku.limits(usual) end)
    assert.equal("memory", select(3, rank()).limit)
  end)

  it("leave the process alive when the system has no more #host", function()
    local script = helpers.folder() .. "/script.lua"
    assert(kiku.write(script, "local jobs = (function() " .. JOBS .. [[ end)()
      for name, job in pairs(jobs) do
        local ballast, kept, finished, result, message = {}, {}, true, true
        pcall(function() while true do ballast[#ballast + 1] = ("x"):rep(2 ^ 20) end end)
        local function keep_one()
          local value, why = job()
          kept = { kept, value }
          return value, why
        end
        for _ = 1, 3 do table.remove(ballast) end
        collectgarbage()
        while finished and result do
          finished, result, message = pcall(keep_one)
        end
        ballast, kept = nil
        collectgarbage()
        collectgarbage()
        assert((message or result):find("memory"), name)
      end
      print(jobs.products() ~= nil)]]))
    local status, output = helpers.shell(("ulimit -v 100000; %s/kiku run %s"):format(helpers.build, script))
    assert.equal("true\n", output)
    assert.equal(0, status)
  end)

  it("are changed only through the door that checks for room", function()
    local never_allocate = " ptr srcptr numref denref sgn size sizeinbase getlimbn swap equal cmp cmp_ui cmp_si"
      .. " cmpabs cmpabs_ui get_ui get_si get_d get_d_2exp fdiv_ui export odd_p even_p tstbit "
    local _, uses = helpers.shell("grep -rnowE 'mp[zqnf]_[a-z_0-9]+' csrc --exclude='arithmetic.[ch]'")
    assert.matches("mpq_sgn", uses)
    for place, kind, name in uses:gmatch("([^\n]*):mp(%a)_([%w_]+)") do
      local multiplies = kind == "q" and (name:find("^cmp") or name == "get_d")
      assert.is_true(
        never_allocate:find(" " .. name .. " ") and not multiplies or false,
        place .. ": " .. name
      )
    end
  end)
end)
