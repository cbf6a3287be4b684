-- What is wrong with a drawing, given the solid that it is meant to show.
local Solid = require("kiku.solid.solid")
local Views = require("kiku.drawing.views")
local attempt = require("kiku.base.attempt")
local auxiliary = require("kiku.reconstruction.auxiliary")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core")
local line_faults = require("kiku.reconstruction.line_faults")
local summary = require("kiku.export.summary")

---@class kiku.Fault
---@field kind "missing"|"extra"|"linetype"|"dimension"
---@field view string
---@field stroke kiku.Stroke On the sheet. Unless it is extra, it has the line type that it should.
---@field text? string What a wrong dimension prints,
---@field length? number and what its lines measure, in the same unit.
local Fault = class.new("kiku.Fault", summary.fault)

---A view that would be a single circle is a circle left out, not a view that was not needed.
---@param views kiku.Views
---@param solid kiku.Solid
---@param faults table[]
local function add_lost_circles(views, solid, faults)
  for _, figure in ipairs(views.set_aside) do
    if figure.kind == "section" then return end
  end
  for _, name in ipairs({ "front", "top", "side" }) do
    local lines = not views.seen_from[name] and attempt.need(core.search.expected(views, solid, name))
    if lines and #lines == 1 and lines[1].shape == "circle" then
      faults[#faults + 1] = { kind = "missing", view = name, stroke = lines[1] }
    end
  end
end

---@param views kiku.Views
---@param solid kiku.Solid
---@return kiku.Fault[]
local function find(views, solid)
  local faults, by_view = {}, line_faults.take(views, solid._handle)
  for _, view in ipairs(views.list) do
    for _, fault in ipairs(by_view[view.number]) do
      faults[#faults + 1], fault.view = fault, view.name
    end
  end
  for _, fault in ipairs(auxiliary.faults(views, solid)) do
    faults[#faults + 1] = fault
  end
  local dimensions = attempt.need(views:dimensions())
  -- Diameters stand in for the end view of a turned part.
  if not views.is_partial and not dimensions[1] then add_lost_circles(views, solid, faults) end
  for _, it in ipairs(dimensions) do
    if not it.agrees then
      local stroke = { shape = "line", linetype = "visible", from = it.on_sheet.from, to = it.on_sheet.to }
      faults[#faults + 1] = {
        kind = "dimension",
        view = it.view,
        stroke = stroke,
        text = it.text,
        length = it.length / views.printed_unit,
      }
    end
  end
  for _, fault in ipairs(faults) do
    setmetatable(fault, Fault)
  end
  return faults
end

---Lists the wrong lines and dimensions of the views, by projecting the solid onto them.
---@param views kiku.Views
---@param solid kiku.Solid
---@return kiku.Fault[]? faults
---@return string? message
---@return kiku.Detail? detail
return function(views, solid)
  return attempt.run(
    find,
    check.instance(views, Views, "the views"),
    check.instance(solid, Solid, "the solid")
  )
end
