-- Two solids side by side. Faces are matched by a sweep along a skew direction; the shared volume is
-- sampled. The low corners of the solids' boxes are laid together, since a drawing has no origin.
local Solid = require("kiku.solid.solid")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").solid
local text = require("kiku.base.text")

local compare = {}

local TOLERANCE = 1e-3 -- of the diagonal: about what a print keeps
local AREA_TOLERANCE = 0.01 -- of a face, besides a strip of the tolerance's width round it
local PARALLEL = 0.999 -- the cosine between two normals that count as one
local SAMPLES = 4000 -- enough for an overlap to about 0.01
local SKEW = { 0.5, 0.31, 0.19 } -- no row of holes is square to it, and its terms add up to 1

-- The 24 turns of a cube, as the signed axis that goes to x, y and z. The first is no turn.
local TURNS = {}
for n, axes in ipairs({ { 1, 2, 3 }, { 2, 3, 1 }, { 3, 1, 2 }, { 2, 1, 3 }, { 1, 3, 2 }, { 3, 2, 1 } }) do
  for _, s in ipairs({ { 1, 1 }, { 1, -1 }, { -1, 1 }, { -1, -1 } }) do
    TURNS[#TURNS + 1] = { s[1] * axes[1], s[2] * axes[2], s[1] * s[2] * (n <= 3 and 1 or -1) * axes[3] }
  end
end

---@class kiku.Placed A face, with its box measured from the low corner of the turned solid.
---@field face kiku.Face
---@field low number[]
---@field high number[]
---@field normal number[]
---@field along number The low corner's place along SKEW.

---@param solid kiku.Solid
---@param faces kiku.Face[] Its own.
---@param turn integer[]
---@return kiku.Placed[] placed In order along SKEW.
local function place(solid, faces, turn)
  local low, high = attempt.need(solid:bounds())
  local placed = {}
  for i, face in ipairs(faces) do
    attempt.pace(i)
    local it = { face = face, number = i, low = {}, high = {}, normal = {}, along = 0 }
    for to, signed in ipairs(turn) do
      local from = math.abs(signed)
      it.low[to] = signed > 0 and face.low[from] - low[from] or high[from] - face.high[from]
      it.high[to] = it.low[to] + face.high[from] - face.low[from]
      it.normal[to] = face.normal and face.normal[from] * signed / from
      it.along = it.along + SKEW[to] * it.low[to]
    end
    placed[i] = it
  end
  table.sort(
    placed,
    function(a, b) return a.along < b.along or a.along == b.along and a.number < b.number end
  )
  return placed
end

---@param a kiku.Placed
---@param b kiku.Placed
---@param tolerance number
---@return boolean
local function are_alike(a, b, tolerance)
  if a.face.shape ~= b.face.shape or a.face.hollow ~= b.face.hollow then return false end
  local girth, cosine = 0, 0
  for k = 1, 3 do
    if math.abs(a.low[k] - b.low[k]) > tolerance or math.abs(a.high[k] - b.high[k]) > tolerance then
      return false
    end
    girth, cosine = girth + 2 * (a.high[k] - a.low[k]), cosine + (a.normal[k] or 1) * (b.normal[k] or 1)
  end
  local spare = AREA_TOLERANCE * a.face.area + tolerance * girth
  return cosine > PARALLEL and math.abs(a.face.area - b.face.area) <= spare
end

---@param these kiku.Placed[]
---@param those kiku.Placed[]
---@param tolerance number
---@return kiku.Face[] faces Those of `these` that have no match of their own among `those`.
local function unmatched(these, those, tolerance)
  local faces, taken, first = {}, {}, 1
  for i, this in ipairs(these) do
    attempt.pace(i)
    while those[first] and those[first].along < this.along - tolerance do
      first = first + 1
    end
    local k, match = first, nil
    while not match and those[k] and those[k].along <= this.along + tolerance do
      match, k = not taken[k] and are_alike(this, those[k], tolerance) and k, k + 1
    end
    if match then taken[match] = true end
    faces[#faces + 1] = not match and this.face or nil
  end
  return faces
end

---@param solid kiku.Solid The one whose size sets the default.
---@param given? number
---@return number
local function tolerance_for(solid, given)
  local size = solid:size()
  return check.positive(
    given or TOLERANCE * math.sqrt(size[1] ^ 2 + size[2] ^ 2 + size[3] ^ 2),
    "the option 'tolerance'"
  )
end

---@return boolean
local function are_same(solid, other, options)
  local tolerance = tolerance_for(other, options.tolerance)
  local faces, others = attempt.need(solid:faces()), attempt.need(other:faces())
  if #faces ~= #others then return false end
  others = place(other, others, TURNS[1])
  for t = 1, options.turned and #TURNS or 1 do
    if not unmatched(place(solid, faces, TURNS[t]), others, tolerance)[1] then return true end
  end
  return false
end

---Whether two solids have the same faces, wherever they stand.
---@param solid kiku.Solid
---@param other kiku.Solid
---@param options? { tolerance?: number, turned?: boolean } `turned` allows quarter turns about x, y and z.
---@return boolean? same
---@return string? message
---@return kiku.Detail? detail
function compare.same(solid, other, options)
  check.instance(solid, Solid, "the first solid")
  check.instance(other, Solid, "the second solid")
  return attempt.run(
    are_same,
    solid,
    other,
    check.options(options, { tolerance = "number", turned = "boolean" })
  )
end

---@class kiku.Comparison
---@field same boolean No face is missing or extra.
---@field overlap number The volume that is in both, over the volume that is in either.
---@field missing kiku.Face[] The faces of the true solid that the other lacks.
---@field extra kiku.Face[] The reverse.
local Comparison = class.new("kiku.Comparison", function(self)
  if self.same then return "the same solid" end
  local words = "another solid: %s missing, %d extra, overlap %s"
  return words:format(text.count(#self.missing, "face"), #self.extra, text.number(self.overlap, 3))
end)

---A table of the faces that differ.
---@return string[][]
function Comparison:rows()
  check.instance(self, Comparison)
  local rows = { { "face", "shape", "from", "to" } }
  for _, which in ipairs({ "missing", "extra" }) do
    for _, face in ipairs(self[which]) do
      local shape = face.hollow and "hollow " .. face.shape or face.shape
      rows[#rows + 1] = { which, shape, text.point(face.low), text.point(face.high) }
    end
  end
  return rows
end

---@return number
local function overlap_of(solid, truth, samples)
  local low, high = attempt.need(solid:bounds())
  local true_low, true_size, shift = attempt.need(truth:bounds()), truth:size(), {}
  for k = 1, 3 do
    shift[k], high[k] = true_low[k] - low[k], math.max(high[k], low[k] + true_size[k])
  end
  local in_both, in_one = attempt.need(core.overlap(solid, truth, shift, low, high, samples))
  return in_both / math.max(in_both + in_one, 1)
end

---@return kiku.Comparison
local function differences(solid, truth, options)
  local tolerance = tolerance_for(truth, options.tolerance)
  local samples = check.integer(options.samples or SAMPLES, 1, 1e7, "the option 'samples'")
  local found = place(solid, attempt.need(solid:faces()), TURNS[1])
  local wanted = place(truth, attempt.need(truth:faces()), TURNS[1])
  local made = { missing = unmatched(wanted, found, tolerance), extra = unmatched(found, wanted, tolerance) }
  made.same = not made.missing[1] and not made.extra[1]
  made.overlap = made.same and 1 or overlap_of(solid, truth, samples)
  return setmetatable(made, Comparison)
end

---How a solid differs from the true one: by faces, and by volume.
---@param solid kiku.Solid
---@param truth kiku.Solid
---@param options? { tolerance?: number, samples?: integer }
---@return kiku.Comparison? comparison
---@return string? message
---@return kiku.Detail? detail
function compare.compare(solid, truth, options)
  check.instance(solid, Solid, "the solid")
  check.instance(truth, Solid, "the true solid")
  return attempt.run(
    differences,
    solid,
    truth,
    check.options(options, { tolerance = "number", samples = "number" })
  )
end

return compare
