-- A solid: what can be measured on it, and how it is written.
local base = require("kiku.core").base
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").export
local file = require("kiku.base.file")
local formats = require("kiku.export.formats")
local geometry = require("kiku.core").solid
local picture = require("kiku.export.picture")
local text = require("kiku.base.text")

---@param size number[]
---@return string
local function describe_size(size)
  return ("%s x %s x %s"):format(text.number(size[1], 6), text.number(size[2], 6), text.number(size[3], 6))
end

---@class kiku.Solid
---@field units? string The unit of its lengths, where that is known.
local Solid = class.with_handle("kiku.Solid", function(solid)
  local words = { "solid " .. describe_size(solid:size()) .. (solid.units and " " .. solid.units or "") }
  local volume = solid:volume()
  if volume then words[2] = "volume " .. text.number(volume, 6) end
  return table.concat(words, ", ")
end)

---@class kiku.WriteOptions
---@field chord? number How far a triangle may stray from its face.
---@field units? string For STEP, such as "mm" or "in".
---@field from? number[] For SVG: the direction of the viewer.

---@param options any
---@param types table<string, string>
---@return kiku.WriteOptions
local function check_options(options, types)
  options = check.options(options, types)
  if options.chord then check.positive(options.chord, "the option 'chord'") end
  return options
end

---Measures once, as a solid never changes.
---@param solid kiku.Solid
---@param what "volume"|"area"
---@return number?, string?, kiku.Detail?
local function measure(solid, what)
  if not check.instance(solid, Solid)._measures or base.is_closed(solid) then
    local volume, area, detail = core.measure(solid)
    if not volume then return nil, area, detail end
    solid._measures = { volume = volume, area = area }
  end
  return solid._measures[what]
end

---The volume, from the true surfaces and not from a mesh.
---@return number? volume
---@return string? message
---@return kiku.Detail? detail
function Solid:volume() return measure(self, "volume") end

---The area of the whole boundary, from the true surfaces.
---@return number? area
---@return string? message
---@return kiku.Detail? detail
function Solid:area() return measure(self, "area") end

---The lowest and the highest corner of the box round the solid.
---@return number[] low, number[] high
function Solid:bounds() return core.extent(check.instance(self, Solid)) end

---The lengths along x, y and z.
---@return number[]
function Solid:size()
  local low, high = Solid.bounds(self)
  return { high[1] - low[1], high[2] - low[2], high[3] - low[3] }
end

---Whether a point lies in the material.
---@param point number[]
---@return boolean? inside
---@return string? message
---@return kiku.Detail? detail
function Solid:contains(point) return geometry.holds(check.instance(self, Solid), point) end

---@class kiku.Face
---@field shape "plane"|"cylinder"|"cone"|"sphere"|"torus"|"extrusion"|"revolution"
---@field origin number[] On the plane or the cylinder's axis; the apex; the centre.
---@field normal? number[] Of a plane, out of the solid.
---@field axis? "x"|"y"|"z"|number[]
---@field across? number[] The direction of a profile's x.
---@field profile? kiku.Stroke
---@field radius? number
---@field slope? number The radius that a cone gains per unit along its axis.
---@field ring? number From a torus's axis to the middle of its tube.
---@field low number[]
---@field high number[]
---@field area number
---@field hollow boolean Curved round air, as in a hole.

---The faces, each with its surface, its box, its area, and whether it is hollow like a hole.
---@return kiku.Face[]? faces
---@return string? message
---@return kiku.Detail? detail
function Solid:faces() return core.faces(check.instance(self, Solid)) end

---A closed mesh: `points`, and `triangles` of their numbers, counter-clockwise from outside.
---@param options? { chord?: number }
---@return { points: number[][], triangles: integer[][] }? mesh
---@return string? message
---@return kiku.Detail? detail
function Solid:mesh(options)
  check.instance(self, Solid)
  return core.mesh(self, check_options(options, { chord = "number" }).chord or 0)
end

---Writes the solid as STL, OBJ, STEP or SVG, according to the path's extension.
---@param path string
---@param options? kiku.WriteOptions
---@return true? written
---@return string? message
---@return kiku.Detail? detail
function Solid:write(path, options)
  check.instance(self, Solid)
  options = check_options(options, { chord = "number", units = "string", from = "table" })
  return file.write(path, formats.encode(self, path, options))
end

---A shaded picture, seen from the direction `from`.
---@param options? { from?: number[] }
---@return string? document
---@return string? message
---@return kiku.Detail? detail
function Solid:svg(options)
  check.instance(self, Solid)
  return picture.svg(self, check_options(options, { from = "table" }).from)
end

---A table of the faces.
---@return (string|number)[][]? rows
---@return string? message
---@return kiku.Detail? detail
function Solid:rows()
  local faces, message, detail = Solid.faces(self)
  if not faces then return nil, message, detail end
  local rows = { { "face", "shape", "direction", "radius", "from", "to", "area" } }
  for i, face in ipairs(faces) do
    local direction = face.normal or face.axis or ""
    rows[i + 1] = {
      i,
      face.hollow and "hollow " .. face.shape or face.shape,
      type(direction) == "table" and text.point(direction, 4) or direction,
      face.radius or "",
      text.point(face.low),
      text.point(face.high),
      face.area,
    }
  end
  return rows
end

return Solid
