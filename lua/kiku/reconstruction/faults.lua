-- What is wrong with a drawing, given the solid that it is meant to show.
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local summary = require("kiku.export.summary")

---@class kiku.Fault
---@field kind "missing"|"extra"|"linetype"
---@field view "front"|"top"|"side"
---@field stroke kiku.Stroke On the sheet. Unless it is extra, it has the line type that it should.
local Fault = class.new("kiku.Fault", summary.fault)

---A view that would be a single circle is a circle left out, not a view that was not needed.
---@param views kiku.Views
---@param solid kiku.Solid
---@param name string
---@return kiku.Stroke? circle
---@return string? message
---@return kiku.Detail? detail
local function lost_circle(views, solid, name)
  local lines, message, detail = core.solid.lines(solid, name, views)
  if lines and #lines == 1 and lines[1].shape == "circle" then return lines[1] end
  return nil, message, detail
end

---Lists the missing, extra and mistyped lines of the views, by projecting the solid onto them.
---@param views kiku.Views
---@param solid kiku.Solid
---@return kiku.Fault[]? faults
---@return string? message
---@return kiku.Detail? detail
return function(views, solid)
  check.instance(views, Views, "the views")
  local faults, message, detail = core.search.faults(views, check.instance(solid, Solid, "the solid"))
  if not faults then return nil, message, detail end
  local has_section = false
  for _, figure in ipairs(views.set_aside) do
    has_section = has_section or figure.kind == "section"
  end
  for _, name in ipairs({ "front", "top", "side" }) do
    if not views.seen_from[name] and not has_section then
      local circle
      circle, message, detail = lost_circle(views, solid, name)
      if message then return nil, message, detail end
      faults[#faults + 1] = circle and { kind = "missing", view = name, stroke = circle }
    end
  end
  for _, fault in ipairs(faults) do
    setmetatable(fault, Fault)
  end
  return faults
end
