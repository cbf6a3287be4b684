-- From a drawing to a solid: the names that this engine adds to the module.
local Drawing = require("kiku.drawing.drawing")
local by_deadline = require("kiku.base.deadline")
local check = require("kiku.base.check")
local clock = require("kiku.core").base.clock
local workflow = require("kiku.workflow")

---@class kiku.ReconstructOptions: kiku.CandidateOptions
---@field views? kiku.ViewOptions How to read the sheet: its angle, scale, part and layers.
---@field costs? table<string, kiku.Cost> Of each kind of fault; see `kiku.costs`.
---@field habits? table<string, false|number|table> Changes to the habits; see `kiku.habits`.
---@field most? integer How many solids to list; 4 by default.

local OPTIONS = {
  views = "table",
  thresholds = "unchecked",
  accept = "function",
  review = "function",
  points = "table",
  templates = "table",
  costs = "table",
  habits = "table",
  seconds = "number",
  most = "number",
}

local OVERTIME, GRACE = 1.05, 12 -- times `seconds`, and the least work, before a job is given up

---Finds the solid that a drawing shows, and the lines of the drawing that are wrong.
---@param drawing kiku.Drawing
---@param options? kiku.ReconstructOptions
---@return kiku.Result? result
---@return string? message
---@return kiku.Detail? detail
local function reconstruct(drawing, options)
  check.instance(drawing, Drawing, "the drawing")
  options = check.options(options, OPTIONS)
  if not options.seconds then return workflow(drawing, options) end
  local last = clock() + OVERTIME * check.positive(options.seconds, "the option 'seconds'")
  local result, message, detail, late =
    by_deadline({ time = last, grace = GRACE }, workflow, drawing, options)
  if late then
    return check.failure(
      "no_solid",
      "no solid was found in time; raise the option 'seconds'",
      { complete = false }
    )
  end
  if not result then return nil, message, detail end
  return result
end

return {
  reconstruct = reconstruct,
  damage = require("kiku.reconstruction.damage"),
  solids = require("kiku.reconstruction.solids").solids,
  costs = require("kiku.reconstruction.costs").defaults,
  habits = require("kiku.habits").defaults,
  faults = require("kiku.reconstruction.faults"),
  result = require("kiku.reconstruction.result")._new,
}
