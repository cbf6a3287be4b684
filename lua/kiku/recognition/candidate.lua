-- A primitive that the drawing may show, with the evidence for it.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").solid
local text = require("kiku.base.text")

---@class kiku.Evidence
---@field name string The stroke's name in its template.
---@field view "front"|"top"|"side"|"auxiliary"
---@field points number What it scores if found.
---@field found boolean
---@field stroke kiku.Stroke Where it is expected on the sheet.
---@field drawn kiku.Stroke[] The drawing's own strokes along it. They are looked up when first read.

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
---@field by_hand? true It was made by a script, and has no evidence.
---@field hollow? boolean Once it is among a result's primitives: it is a hole.
local Candidate = class.new("kiku.Candidate", function(self)
  local verdict = self._is_overruled(self) and "overruled" or self.accepted and "accepted" or "rejected"
  return ("%s of %s: %s%s%s"):format(
    self.kind,
    self:_place(),
    self:_score(),
    self.inferred and ", inferred" or "",
    self.accepted == nil and "" or ", " .. verdict
  )
end)

---@return string
function Candidate:_place()
  local axis = type(self.axis) == "table" and text.point(self.axis, 4) or self.axis
  return ("radius %s along %s at %s"):format(text.number(self.radius, 6), axis, text.point(self.centre))
end

---@return string
function Candidate:_score()
  if self.by_hand then return "made by hand" end
  return ("%s of %s points"):format(text.number(self.possibility, 4), text.number(self.full, 4))
end

---Worked out from `accepted` as it is now, so that a verdict counts alike whenever it was given.
---@param candidate table
---@return boolean
function Candidate._is_overruled(candidate)
  return not candidate.accepted and (candidate.overruled or candidate._passes_by_default) or false
end

---A whole candidate, from a table that need have only `surfaces`.
---@param given table
---@param what string
---@return kiku.Candidate
function Candidate._from(given, what)
  if getmetatable(check.type(given, "table", what)) == Candidate then return given end
  local surface = attempt.need(core.check_surfaces(given.surfaces))[1]
  if not surface then check.misuse("%s needs a surface", what) end
  local made = { by_hand = true, possibility = 0, full = 0, threshold = 0, inferred = false, evidence = {} }
  made.kind = check.type(given.kind or surface.shape, "string", "the kind of " .. what)
  made.accepted, made.overruled, made.surfaces =
    not not given.accepted, not not given.overruled, given.surfaces
  made.axis, made.centre, made.radius =
    surface.axis or surface.normal or "z", surface.origin, surface.radius or 0
  return setmetatable(made, Candidate)
end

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
