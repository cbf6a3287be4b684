-- A move against the size of its scene, and a long chain against plain Lua.
local judge = require("spec.scene.judge")
local kiku = require("kiku")

-- Separate clusters of ten points: a plane's three, and seven on it.
local function clusters(points)
  local scene = kiku.scene({ history = 1 })
  for first = 1, points, 10 do
    for i = 0, 9 do
      scene:point(first + i, { first + i, i * i % 7, i % 3 })
    end
    scene:plane(-first, first, first + 1, first + 2)
    for i = 3, 9 do
      assert(scene:constrain(first + i, "on", -first))
    end
  end
  return scene
end

-- The chain of parallel segments, already in order and with no checks or history.
local function chain_in_lua(count)
  local tails, heads = {}, {}
  for i = 0, count do
    tails[i], heads[i] = { 0, i, 0 }, { 1, i, 0 }
  end
  return function(to)
    heads[0] = to
    for i = 1, count do
      local a, b, c, d = tails[i - 1], heads[i - 1], tails[i], heads[i]
      local x, y, z, u, v, w = b[1] - a[1], b[2] - a[2], b[3] - a[3], d[1] - c[1], d[2] - c[2], d[3] - c[3]
      local scale = math.sqrt((u * u + v * v + w * w) / (x * x + y * y + z * z))
      if x * u + y * v + z * w < 0 then scale = -scale end
      d[1], d[2], d[3] = c[1] + scale * x, c[2] + scale * y, c[3] + scale * z
    end
  end
end

return function(harness)
  local tick = 0
  local function somewhere()
    tick = tick + 1
    return { 1, 0.1 * math.cos(tick), 0.1 * math.sin(tick) }
  end

  for _, size in ipairs({ { 1000, "1,000" }, { 100000, "100,000" } }) do
    local scene = clusters(size[1])
    local seconds = harness.time(function()
      for i = 0, 999 do
        scene:move(i * 7919 * 10 % size[1] + 1, somewhere())
      end
    end)
    local job = ("a move that affects 7 of %s points"):format(size[2])
    harness.report({ engine = "scene", job = job, seconds = seconds / 1000 })
    scene:close()
  end

  local plain = chain_in_lua(100000)
  for _, relation in ipairs({ "on", "parallel" }) do
    local scene = judge.chain(kiku.scene(), 100000, relation)
    harness.report({
      engine = "scene",
      job = ("a move through a chain of 100,000 `%s` constraints"):format(relation),
      seconds = harness.time(function() assert(scene:move(0, somewhere()).moved == 100001) end, 1),
      peer = relation == "parallel" and "a plain Lua loop" or nil,
      peer_seconds = relation == "parallel" and harness.time(function() plain(somewhere()) end) or nil,
    })
    scene:close()
  end
end
