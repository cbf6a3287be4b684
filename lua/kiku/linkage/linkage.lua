-- A planar linkage in one assembled pose, before any driver is chosen.
local assemble = require("kiku.linkage.lengths")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").linkage
local draw = require("kiku.linkage.picture")
local drive = require("kiku.linkage.drive")
local grashof = require("kiku.linkage.grashof")
local list = require("kiku.base.list")
local model = require("kiku.linkage.model")
local text = require("kiku.base.text")

local linkage = {}

local LOOSEST = 0.01 -- beyond this tolerance, most lengths would count as equal
local DRIVE_OPTIONS = { kind = "string", relative_to = "table", along = "table" }

---@class kiku.LinkageDescription
---@field points table<kiku.Label, number[]>
---@field ground kiku.Label[]
---@field links kiku.Label[][]
---@field sliders? { [1]: kiku.Label, [2]?: kiku.Label, along: kiku.Label[], offset?: number }[]
---@field lengths? { [1]: kiku.Label, [2]: kiku.Label, [3]: number }[] With these, the points may be rough.

---@class kiku.Linkage
---@field private _model kiku.linkage.Model
local Linkage = class.new("kiku.Linkage", function(self)
  local m = self._model
  local sliders = #m.sliders > 0 and ", " .. text.count(#m.sliders, "slider") or ""
  return ("linkage of %s, %s"):format(text.count(#m.points, "point"), text.count(#m.links - 1, "moving link"))
    .. sliders
end)

---Makes a planar linkage from one assembled pose, which gives its lengths and its branch.
---@param description kiku.LinkageDescription
---@param options? { tolerance?: number } Lengths that agree to this part of its size are made equal.
---@return kiku.Linkage? linkage
---@return string? message
---@return kiku.Detail? detail
function linkage.new(description, options)
  local m, tolerance = model.read(description), check.options(options, { tolerance = "number" }).tolerance
  if tolerance and (tolerance < 0 or tolerance > LOOSEST) then
    check.misuse("the option 'tolerance' must be from 0 to %s", text.number(LOOSEST))
  end
  local rough = description.lengths ~= nil
  for _, slider in ipairs(m.sliders) do
    rough = rough or slider.offset ~= nil
  end
  return attempt.run(function()
    attempt.need(core.check(m))
    if rough then attempt.need(assemble(m, description.lengths)) end
    if tolerance then m.points = attempt.need(core.snap(m, nil, tolerance)) end
    if rough or tolerance then attempt.need(core.check(m)) end
    return setmetatable({ _model = m }, Linkage)
  end)
end

---The assembled pose.
---@return table<kiku.Label, number[]>
function Linkage:points()
  local m, points = check.instance(self, Linkage)._model, {}
  for i, point in ipairs(m.points) do
    points[i] = { point[1], point[2] }
  end
  return model.by_label(m, points)
end

---Chooses the input: the direction from one point to another, a slider's point, or a list of drivers.
---@param from kiku.Label|table[]
---@param to? kiku.Label|table
---@param options? { kind?: "angle"|"distance"|"travel", relative_to?: kiku.Label[], along?: kiku.Label[] }
---@return kiku.Drive? drive
---@return string? message
---@return kiku.Detail? detail
function Linkage:drive(from, to, options)
  local m, drivers = check.instance(self, Linkage)._model, {}
  if type(from) == "table" then
    if to ~= nil or options ~= nil then check.misuse("a list of drivers takes no further argument") end
    for i = 1, #list.check(from, "a list of drivers") do
      drivers[i] = model.read_driver(m, from[i], ("driver %d"):format(i))
    end
    return drive.new(m, drivers)
  end
  if type(to) == "table" and options == nil then
    to, options = nil, to
  end
  local given = { from, to }
  for name, value in pairs(check.options(options, DRIVE_OPTIONS)) do
    given[name] = value
  end
  return drive.new(m, { model.read_driver(m, given, "the driver") })
end

---The number of independent ways in which the linkage can move, and then Gruebler's count.
---@return integer? mobility
---@return integer|string count_or_message
---@return kiku.Detail? detail
function Linkage:mobility() return core.mobility(check.instance(self, Linkage)._model) end

---The Grashof class of a four-bar, and by how much its middle links outdo the shortest and longest.
---@return "crank_rocker"|"double_crank"|"double_rocker"|"triple_rocker"|"change_point"|nil class
---@return number|string margin_or_message
---@return kiku.Detail? detail
function Linkage:grashof() return grashof(check.instance(self, Linkage)._model) end

---Draws the assembled pose.
---@return string
function Linkage:svg() return draw(check.instance(self, Linkage)._model, { title = tostring(self) }) end

return linkage
