-- Assembles a roughly drawn linkage from its lengths, as a sketch.
local check = require("kiku.base.check")
local list = require("kiku.base.list")
local model = require("kiku.linkage.model")
local sketch = require("kiku.sketch").sketch
local text = require("kiku.base.text")

---The sketch's points are the model's, by number, and after them any that hold a direction.
---@class kiku.linkage.Figure
---@field points number[][]
---@field constraints table[]
---@field wording string[] Of the constraints that the user gave.

---@param figure kiku.linkage.Figure
---@param constraint table
---@param wording? string
local function add(figure, constraint, wording)
  figure.constraints[#figure.constraints + 1] = constraint
  figure.wording[#figure.constraints] = wording
end

---@param m kiku.linkage.Model
---@param given any
---@param what string
---@return { from: integer, to: integer, length: number }
local function read_length(m, given, what)
  check.keys(check.type(given, "table", what), { true, true, true }, "item")
  local pair = model.points(m, { given[1], given[2] }, 2, what)
  return { from = pair[1], to = pair[2], length = check.positive(given[3], "the value of " .. what) }
end

---A ground point stays where it is drawn. With one length to an earlier ground point it keeps only its
---direction from that, and with more, nothing.
---@param figure kiku.linkage.Figure
---@param m kiku.linkage.Model
---@param lengths { from: integer, to: integer, length: number }[]
local function hold_ground(figure, m, lengths)
  local rank, anchors = {}, {}
  for i, point in ipairs(m.links[model.GROUND]) do
    rank[point], anchors[point] = i, {}
  end
  for _, bar in ipairs(lengths) do
    if rank[bar.from] and rank[bar.to] then
      local forwards = rank[bar.from] < rank[bar.to]
      table.insert(anchors[forwards and bar.to or bar.from], forwards and bar.from or bar.to)
    end
  end
  local function fixed_copy(point)
    figure.points[#figure.points + 1] = m.points[point]
    add(figure, { "fixed", #figure.points })
    return #figure.points
  end
  for _, point in ipairs(m.links[model.GROUND]) do
    local anchor = anchors[point][1]
    if not anchor then
      add(figure, { "fixed", point })
    elseif #anchors[point] == 1 then
      add(figure, { "parallel", anchor, point, fixed_copy(anchor), fixed_copy(point) })
    end
  end
end

---Moves the model's points as little as the lengths and the sliders' offsets allow.
---@param m kiku.linkage.Model
---@param given any The field `lengths`.
---@return true?, string?, kiku.Detail?
return function(m, given)
  local lengths = list.read(
    given,
    "the field 'lengths'",
    "length",
    function(item, what) return read_length(m, item, what) end
  )
  local figure = { points = {}, constraints = {}, wording = {} }
  for i, point in ipairs(m.points) do
    figure.points[i] = point
  end
  for _, bar in ipairs(lengths) do
    local wording = model.name(m, { bar.from, bar.to }) .. " = " .. text.number(bar.length, 6)
    add(figure, { "distance", bar.from, bar.to, bar.length }, wording)
  end
  for _, slider in ipairs(m.sliders) do
    local offset = slider.offset or model.slider_place(slider, m.points).offset
    local wording = model.offset_name(m, slider.point, slider.from, slider.to)
      .. " = "
      .. text.number(offset, 6)
    add(figure, { "offset", slider.point, slider.from, slider.to, offset }, wording)
  end
  hold_ground(figure, m, lengths)

  local drawn, message, detail = sketch({ points = figure.points, constraints = figure.constraints })
  if not drawn then return nil, message, detail end
  local points
  points, message, detail = drawn:solve()
  drawn:close()
  for i = 1, points and #m.points or 0 do
    m.points[i] = points[i]
  end
  if points then return true end
  if not detail.constraints then return nil, message, detail end
  local numbers, words = {}, {}
  for _, number in ipairs(detail.constraints) do
    numbers[#numbers + 1] = lengths[number] and number or nil
    words[#words + 1] = figure.wording[number]
  end
  return check.failure(
    "no_assembly",
    "no pose on this ground has " .. table.concat(words, ", "),
    { lengths = numbers }
  )
end
