-- Damage to a drawing, of the kinds that reconstruction repairs: for trying thresholds and costs.
local Drawing = require("kiku.drawing.drawing")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")

local KINDS = { "missing", "extra", "linetype" }
local MODULUS, MULTIPLIER = 2147483647, 48271 -- Park and Miller's, exact in any Lua
local SHORTEST, LONGEST = 0.1, 0.35 -- an extra line, as a share of its view

---@param seed integer
---@return fun(): number random From 0 to 1, both left out.
local function generator(seed)
  local state = seed % (MODULUS - 1) + 1
  local function random()
    state = state * MULTIPLIER % MODULUS
    return state / MODULUS
  end
  for _ = 1, 4 do -- small seeds start small
    random()
  end
  return random
end

---@param stroke kiku.Stroke
---@return number[][] points Enough of them to tell where it lies.
local function points_of(stroke)
  if stroke.from then return { stroke.from, stroke.to } end
  local x, y, radius = stroke.centre[1], stroke.centre[2], stroke.radius
  return { { x - radius, y - radius }, { x + radius, y + radius } }
end

---@param views kiku.Views
---@return { name: string, low: number[], high: number[] }[] boxes On the sheet.
local function boxes_of(views)
  local boxes = {}
  for i, view in ipairs(views.list) do
    local low, high = { math.huge, math.huge }, { -math.huge, -math.huge }
    for _, stroke in ipairs(attempt.need(views:strokes(view.name, { sheet = true }))) do
      for _, point in ipairs(stroke.linetype ~= "centre" and points_of(stroke) or {}) do
        for c = 1, 2 do
          low[c], high[c] = math.min(low[c], point[c]), math.max(high[c], point[c])
        end
      end
    end
    boxes[i] = { name = view.name, low = low, high = high }
  end
  return boxes
end

---@return table? box That holds the stroke, with a hundredth of its size to spare.
local function box_around(boxes, stroke)
  for _, box in ipairs(boxes) do
    local holds, spare = true, (box.high[1] - box.low[1] + box.high[2] - box.low[2]) / 200
    for _, point in ipairs(points_of(stroke)) do
      for c = 1, 2 do
        holds = holds and point[c] >= box.low[c] - spare and point[c] <= box.high[c] + spare
      end
    end
    if holds then return box end
  end
end

---Level, upright or slanted, with equal odds.
---@return kiku.Stroke
local function stray_line(box, random)
  local from, to, level = {}, {}, math.ceil(3 * random())
  for c = 1, 2 do
    local size = box.high[c] - box.low[c]
    local run = c == level and 0 or size * (SHORTEST + (LONGEST - SHORTEST) * random())
    from[c] = box.low[c] + (size - run) * random()
    to[c] = from[c] + run
  end
  if random() < 0.5 then
    from[1], to[1] = to[1], from[1]
  end
  return { shape = "line", from = from, to = to, linetype = random() < 0.5 and "visible" or "hidden" }
end

---@return { drawing: kiku.Drawing, faults: table[] }
local function damage(drawing, options, kinds)
  local boxes, random = boxes_of(attempt.need(drawing:views())), generator(options.seed or 1)
  local targets, faults, removed, added = {}, {}, {}, {}
  for number, stroke in ipairs(attempt.need(drawing:strokes())) do
    local box = stroke.linetype ~= "centre" and box_around(boxes, stroke)
    targets[#targets + 1] = box and { number = number, stroke = stroke, box = box } or nil
    attempt.pace(number)
  end
  local count = options.count or math.floor(#targets / 10 + 0.5)
  if count > #targets then
    check.misuse("the option 'count' must be at most %d, the number of strokes in the views", #targets)
  end
  for i = 1, count do
    local place = i + math.floor(random() * (#targets - i + 1))
    local target, kind = targets[place], kinds[math.ceil(random() * #kinds)]
    targets[place] = targets[i]
    local stroke = kind == "extra" and stray_line(target.box, random) or target.stroke
    faults[i] = { kind = kind, view = target.box.name, stroke = stroke }
    if kind ~= "extra" then removed[#removed + 1] = target.number end
    if kind ~= "missing" then added[#added + 1] = stroke end
    if kind == "linetype" then
      local other = stroke.linetype == "hidden" and "visible" or "hidden"
      added[#added] = {}
      for key, value in pairs(stroke) do
        added[#added][key] = key == "linetype" and other or value
      end
    end
  end
  local copy = attempt.need(drawing:copy())
  attempt.need(copy:remove(removed))
  return { drawing = attempt.need(copy:add(added)), faults = faults }
end

---A copy of the drawing with some strokes of its views removed, added or given the wrong line type.
---@param drawing kiku.Drawing
---@param options? { seed?: integer, count?: integer, kinds?: string[] }
---@return kiku.Drawing? damaged
---@return { kind: string, view: string, stroke: kiku.Stroke }[]|string faults Or a message.
---@return kiku.Detail? detail
return function(drawing, options)
  check.instance(drawing, Drawing, "the drawing")
  options = check.options(options, { seed = "number", count = "number", kinds = "table" })
  check.integer(options.seed or 1, 0, MODULUS, "the option 'seed'")
  check.integer(options.count or 0, 0, MODULUS, "the option 'count'")
  local kinds = options.kinds or KINDS
  for i = 1, math.max(#kinds, 1) do
    check.word(kinds[i], KINDS, "an item of the option 'kinds'")
  end
  local done, message, detail = attempt.run(damage, drawing, options, kinds)
  if not done then return nil, message, detail end
  return done.drawing, done.faults
end
