-- Follows a script's sketches, and reports their faults on the lines where the constraints were written.
-- It replaces kiku.sketch and some methods, so it is only for a process that runs nothing else.
local kiku = require("kiku")

---@class kiku.SketchFollower
---@field written table<table, integer> The line of each table constructor.
---@field private notes kiku.Notes
---@field private here fun(): integer
---@field private lines table<kiku.Sketch, integer[]> Of each constraint.
---@field private unchecked kiku.Sketch[] New, or with new constraints.
local Follower = {}
Follower.__index = Follower

local MOST_UNCHECKED = 16

---@param sketch kiku.Sketch
function Follower:report(sketch)
  local diagnosis, lines = sketch:diagnose(), self.lines[sketch]
  if not diagnosis then return end
  local function mark(circuits, severity, form)
    for _, circuit in ipairs(circuits) do
      for _, i in ipairs(circuit) do
        local others = {}
        for _, j in ipairs(circuit) do
          if j ~= i and #others < 8 then others[#others + 1] = diagnosis.wording[j] end
        end
        if #circuit - 1 > #others then
          others[#others + 1] = ("and %d more"):format(#circuit - 1 - #others)
        end
        local rest = #others > 0 and table.concat(others, "; ") or "the rest of the sketch"
        self.notes:diagnose(lines[i], severity, form:format(diagnosis.wording[i], rest))
      end
    end
  end
  mark(diagnosis.conflicting, "ERROR", "%s conflicts with: %s")
  mark({ diagnosis.impossible and diagnosis.impossible.constraints }, "ERROR", "%s is impossible with: %s")
  mark(diagnosis.redundant, "HINT", "%s is redundant with: %s")
end

---Diagnoses a sketch if it has changed. Waiting until now spares a diagnosis for each `add`.
---@param sketch kiku.Sketch
function Follower:check(sketch)
  for i, other in ipairs(self.unchecked) do
    if other == sketch then return self:report(table.remove(self.unchecked, i)) end
  end
end

function Follower:check_all()
  while self.unchecked[1] do
    self:check(self.unchecked[1])
  end
end

---@param sketch kiku.Sketch
---@param lines integer[]
function Follower:changed(sketch, lines)
  self.lines[sketch] = lines
  for _, other in ipairs(self.unchecked) do
    if other == sketch then return end
  end
  table.insert(self.unchecked, sketch)
  if #self.unchecked > MOST_UNCHECKED then self:check(self.unchecked[1]) end
end

---@param Sketch table The class.
function Follower:follow_methods(Sketch)
  local add, remove, editing = Sketch.add, Sketch.remove, nil
  -- An edit closes the sketch's old handle, which must not set off a check.
  local function edit(method, sketch, argument)
    editing = sketch
    local result, message, detail = method(sketch, argument)
    editing = nil
    return result, message, detail
  end
  function Sketch.add(sketch, constraint)
    local number, message, detail = edit(add, sketch, constraint)
    if not number then return nil, message, detail end
    if self.lines[sketch] then
      self.lines[sketch][number] = self.written[constraint] or self.here()
      self:changed(sketch, self.lines[sketch])
    end
    return number
  end
  function Sketch.remove(sketch, number)
    self:check(sketch)
    local removed, message, detail = edit(remove, sketch, number)
    if not removed then return nil, message, detail end
    if self.lines[sketch] then table.remove(self.lines[sketch], number) end
    return removed
  end
  for _, name in ipairs({ "set", "close", "__close" }) do
    local method = Sketch[name]
    Sketch[name] = function(sketch, ...)
      if sketch ~= editing then self:check(sketch) end
      return method(sketch, ...)
    end
  end
end

---@param notes kiku.Notes
---@param here fun(): integer The line that the script is on.
---@return kiku.SketchFollower
function Follower.start(notes, here)
  local self = setmetatable({ notes = notes, here = here, unchecked = {} }, Follower)
  self.written, self.lines = setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "k" })
  local new, followed = kiku.sketch, false
  function kiku.sketch(description, options)
    local sketch, message, detail = new(description, options)
    if not sketch then return nil, message, detail end
    if not followed then self:follow_methods(getmetatable(sketch)) end
    followed = true
    local lines = {}
    for i, constraint in ipairs(description.constraints or {}) do
      lines[i] = self.written[constraint] or here()
    end
    self:changed(sketch, lines)
    return sketch
  end
  return self
end

return Follower
