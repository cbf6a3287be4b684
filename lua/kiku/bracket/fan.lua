-- Fans of a body-bar graph: the terms of its pure condition, and the cycles that lead between them.
local Polynomial = require("kiku.bracket.polynomial")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local strict = require("kiku.base.strict")
local text = require("kiku.base.text")

---@class kiku.FanFrame What the fans of one call share.
---@field bodies kiku.Vertex[]
---@field ends kiku.Vertex[][]

---@param fan kiku.Fan
---@return integer[][] lists In the order of the bodies.
local function brackets_of(fan)
  local lists = {}
  for _, body in ipairs(fan._frame.bodies) do
    lists[#lists + 1] = fan.bars[body]
  end
  return lists
end

---@class kiku.Fan A way to give every body but the ground as many of its bars as it has freedoms.
---@field sign integer 1 or -1, for the bars in the order listed.
---@field bars table<kiku.Vertex, integer[]> The bars of each body but the ground.
---@field package _frame kiku.FanFrame
local Fan = class.new("kiku.Fan", function(fan)
  local words = { fan.sign > 0 and "+" or "-" }
  for _, bars in ipairs(brackets_of(fan)) do
    words[#words + 1] = "[" .. text.labels(bars, " ") .. "]"
  end
  return table.concat(words)
end)

---The fan's term in the pure condition: its sign times one bracket for each body.
---@return kiku.Polynomial?, string?, kiku.Detail?
function Fan:term()
  local term = brackets_of(check.instance(self, Fan))
  term.coefficient = self.sign
  return class.wrap(Polynomial, core.bracket.from_terms({ term }))
end

---@param fan kiku.Fan
---@param bar integer
---@param body kiku.Vertex
---@return kiku.Vertex
local function far_end(fan, bar, body)
  local ends = fan._frame.ends[bar]
  return ends[1] == body and ends[2] or ends[1]
end

---The directed cycles that meet no body twice, as lists of bars; a bar leaves the body that has it.
---@return integer[][]?, string?, kiku.Detail?
function Fan:cycles()
  local bodies, number = check.instance(self, Fan)._frame.bodies, {}
  for i, body in ipairs(bodies) do
    number[body] = i
  end
  local arrows = {}
  for body, bars in pairs(self.bars) do
    for _, bar in ipairs(bars) do
      arrows[bar] = { number[body], number[far_end(self, bar, body)] }
    end
  end
  return core.bracket.cycles(arrows, #bodies)
end

---The fan in which each bar of a cycle has passed to the next body; its sign is the opposite.
---@param cycle integer[] Bars, each leading to the body that has the next.
---@return kiku.Fan
function Fan:reverse(cycle)
  local bars, owner, place, met = {}, {}, {}, {}
  for body, list in pairs(check.instance(self, Fan).bars) do
    bars[body] = {}
    for i, bar in ipairs(list) do
      bars[body][i], owner[bar], place[bar] = bar, body, i
    end
  end
  if #check.type(cycle, "table", "the cycle") < 2 then
    check.misuse("the cycle must have two bars or more")
  end
  for i = 1, #cycle do
    check.integer(cycle[i], 1, #owner, "item " .. i .. " of the cycle")
  end
  for i, bar in ipairs(cycle) do
    local following, body = cycle[i % #cycle + 1], far_end(self, bar, owner[bar])
    if owner[following] ~= body then
      check.misuse(
        "the cycle breaks after bar %d: %s does not have bar %d",
        bar,
        text.describe(body),
        following
      )
    end
    if met[body] then check.misuse("the cycle meets %s twice", text.describe(body)) end
    bars[body][place[following]], met[body] = math.floor(bar), true
  end
  return setmetatable({ sign = -self.sign, bars = bars, _frame = self._frame }, Fan)
end
strict.arity(Fan)

---@param graph kiku.BodyBar
---@param ground? kiku.Vertex
---@param all boolean
---@return kiku.Fan[]?, string?, kiku.Detail?
return function(graph, ground, all)
  local fans, message, detail = core.bracket.fans(graph, ground, all)
  if not fans then return nil, message, detail end
  local frame = { bodies = core.rigidity.vertices(graph) }
  frame.ends, message, detail = core.rigidity.edges(graph)
  if not frame.ends then return nil, message, detail end
  for i, owners in ipairs(fans) do
    local bars = {}
    for bar, number in ipairs(owners) do
      local body = frame.bodies[number]
      bars[body] = bars[body] or {}
      table.insert(bars[body], bar)
    end
    fans[i] = setmetatable({ sign = owners.sign, bars = bars, _frame = frame }, Fan)
  end
  return fans
end
