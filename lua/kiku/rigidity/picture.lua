-- The class of pictures of polyhedra.
local BodyFramework = require("kiku.rigidity.body_framework")
local Framework = require("kiku.rigidity.framework")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity.picture
local draw = require("kiku.rigidity.draw")
local text = require("kiku.base.text")

---@class kiku.Picture
local Picture = class.with_handle("kiku.Picture", function(picture)
  local vertices, faces = core.size(picture)
  return "picture with " .. text.count(vertices, "vertex", "vertices") .. " and " .. text.count(faces, "face")
end)

---@class kiku.PictureCount
---@field incidences integer The pairs of a face and one of its vertices.
---@field bound integer V + 3F - 4.
---@field sparse boolean No two or more faces pass their own bound: generic points can be lifted.
---@field tight boolean Sparse, and at the bound: generic points leave just four freedoms.
---@field dense? integer[] Where it is not sparse, faces that pass their bound.

---Sugihara's count, which tells whether the faces show a polyhedron wherever the points lie.
---@return kiku.PictureCount
function Picture:count()
  local dense, message, detail = core.dense_faces(check.instance(self, Picture))
  if not dense then return nil, message, detail end
  local vertices, faces, incidences = core.size(self)
  local bound, sparse = vertices + 3 * faces - 4, #dense == 0
  return {
    incidences = incidences,
    bound = bound,
    sparse = sparse,
    tight = sparse and incidences == bound,
    dense = not sparse and dense or nil,
  }
end

---The dimension of the space of liftings at these points; the flat ones make up three.
---@return integer
function Picture:dof() return core.dof(check.instance(self, Picture)) end

---Points in space above the picture's, with each face in a plane of its own, and those planes.
---@return table<kiku.Vertex, kiku.Coordinate[]> points
---@return kiku.Coordinate[][] planes For each face, {a, b, c} of z = ax + by + c.
function Picture:lift() return core.lift(check.instance(self, Picture)) end

---Whether these points can be lifted so that each face lies in a plane of its own.
---@return boolean
function Picture:is_realizable()
  local points, message, detail = Picture.lift(self)
  if points or detail.code == "not_realizable" then return points ~= nil end
  return nil, message, detail
end

---The bar-joint framework with a bar for each side of a face.
---@return kiku.Framework
function Picture:framework() return class.wrap(Framework, core.framework(check.instance(self, Picture))) end

---The body-bar framework, with a body for each face, whose motions are the picture's liftings.
---@return kiku.BodyFramework
function Picture:body_bar() return class.wrap(BodyFramework, core.body_bar(check.instance(self, Picture))) end

---A drawing of the faces, with a note of whether they show a polyhedron.
---@return string
function Picture:svg() return attempt.run(draw.picture, check.instance(self, Picture)) end

return Picture
