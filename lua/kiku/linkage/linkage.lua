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
local shapes = require("kiku.linkage.shapes")
local text = require("kiku.base.text")
local wheels = require("kiku.linkage.wheels")

local linkage = {}

local LOOSEST = 0.01 -- beyond this tolerance, most lengths would count as equal
local DRIVE_OPTIONS = { kind = "string", relative_to = "table", along = "table" }

---@class kiku.LinkageDescription
---@field points table<kiku.Label, number[]>
---@field ground kiku.Label[]
---@field links kiku.Label[][]
---@field sliders? { [1]: kiku.Label, [2]?: kiku.Label, along: kiku.Label[], offset?: number }[]
---@field lengths? { [1]: kiku.Label, [2]: kiku.Label, [3]: number }[] With these, the points may be rough.
---@field gears? { [1|2]: kiku.Label[], teeth: number[], internal?: boolean, pressure_angle?: number }[]
---@field belts? { [1|2]: kiku.Label[], radii: number[], crossed?: boolean }[]

---@class kiku.Linkage
---@field private _model kiku.linkage.Model
local Linkage = class.new("kiku.Linkage", function(self)
  local m = self._model
  local sliders = #m.sliders > 0 and ", " .. text.count(#m.sliders, "slider") or ""
  return ("linkage of %s, %s"):format(text.count(#m.points, "point"), text.count(#m.links - 1, "moving link"))
    .. sliders
end)

---@param m kiku.linkage.Model
---@return kiku.Linkage
function linkage.of(m) return setmetatable({ _model = m }, Linkage) end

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
  wheels.read(m, description)
  local rough = description.lengths ~= nil
  for _, slider in ipairs(m.sliders) do
    rough = rough or slider.offset ~= nil
  end
  return attempt.run(function()
    attempt.need(core.check(m))
    if rough then attempt.need(assemble(m, description.lengths)) end
    if tolerance then m.points = attempt.need(core.snap(m, nil, tolerance)) end
    if rough or tolerance then attempt.need(core.check(m)) end
    wheels.check(m)
    return linkage.of(m)
  end)
end

---The assembled pose.
---@return table<kiku.Label, number[]>
function Linkage:points() return model.pose(check.instance(self, Linkage)._model) end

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

---The outlines of the ground and the links, each on a layer of its own.
---@param options? kiku.OutlineOptions
---@return kiku.Drawing?, string?, kiku.Detail?
function Linkage:outlines(options) return shapes.outlines(check.instance(self, Linkage)._model, {}, options) end

---A solid for each link, and one for the ground, stacked in the assembled pose.
---@param options? kiku.LinkSolidOptions
---@return table<integer|"ground", kiku.Solid>?, string?, kiku.Detail?
function Linkage:solids(options) return shapes.solids(check.instance(self, Linkage)._model, {}, options) end

---Draws the assembled pose.
---@return string
function Linkage:svg() return draw(check.instance(self, Linkage)._model, { title = tostring(self) }) end

return linkage
