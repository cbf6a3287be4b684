-- A primitive that the drawing may show, with the evidence for it.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local text = require("kiku.base.text")

---@class kiku.Evidence
---@field name string The stroke's name in its template.
---@field view "front"|"top"|"side"
---@field points number What it scores if found.
---@field found boolean
---@field stroke table Where it is expected on the sheet.

---@class kiku.Candidate
---@field kind string
---@field possibility number The sum of the points found.
---@field full number The sum of all points.
---@field threshold number
---@field accepted boolean
---@field overruled boolean The defaults would have accepted it, but the options did not.
---@field inferred boolean Its circles and arcs are drawn nowhere.
---@field evidence kiku.Evidence[]
---@field axis "x"|"y"|"z"|number[]
---@field centre number[]
---@field radius number
---@field length number Along the axis.
---@field lengths? table<string, number> Of crossing cylinders, by axis.
---@field surfaces table[]
local Candidate = class.new("kiku.Candidate", function(self)
  local verdict = self.overruled and "overruled" or self.accepted and "accepted" or "rejected"
  return ("%s of radius %s along %s at %s: %s of %s points%s%s"):format(
    self.kind,
    text.number(self.radius, 6),
    type(self.axis) == "table" and text.point(self.axis, 4) or self.axis,
    text.point(self.centre),
    text.number(self.possibility, 4),
    text.number(self.full, 4),
    self.inferred and ", inferred" or "",
    self.accepted == nil and "" or ", " .. verdict
  )
end)

---The evidence as a table: a header, then a row for each expected stroke.
---@return (string|number)[][]
function Candidate:rows()
  check.instance(self, Candidate)
  local rows = { { "view", "stroke", "points", "drawn" } }
  for i, item in ipairs(self.evidence) do
    rows[i + 1] = { item.view, item.name, item.points, item.found and "yes" or "no" }
  end
  return rows
end

return Candidate
