-- Scenes: shapes in space, held in their relations by one-way constraints.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").scene
local file = require("kiku.base.file")
local picture = require("kiku.scene.picture")
local text = require("kiku.base.text")
local words = require("kiku.scene.words")

---@alias kiku.SceneLabel string|integer
---@alias kiku.SceneOptions { history?: integer }
---@alias kiku.Camera { eye: number[], target: number[], up: number[], perspective: boolean }

---@class kiku.SceneNode
---@field kind "point"|"segment"|"ray"|"line"|"plane"|"polygon"|"group"|"constraint"
---@field label? kiku.SceneLabel
---@field position? number[] Of a point.
---@field points? kiku.SceneLabel[] Of any other shape.
---@field members? kiku.SceneLabel[] Of a group.
---@field children? kiku.SceneNode[] Of a group in the graph.

---@class kiku.SceneConstraint: kiku.SceneNode
---@field number integer
---@field target kiku.SceneLabel
---@field relation string
---@field source kiku.SceneLabel
---@field value? number
---@field followers kiku.SceneLabel[] The points that it moves.
---@field state "met"|"unmet"|"degenerate"

---@class kiku.SceneDependency
---@field point kiku.SceneLabel
---@field affected kiku.SceneLabel[]
---@field constraints integer[]

---@class kiku.SceneUpdate
---@field ok boolean Whether every constraint that was solved is met.
---@field solved integer Points.
---@field moved integer Points.
---@field degenerate integer[] The constraints whose source has collapsed.
---@field unmet integer[] The constraints that leave a point no place.
local Update = class.new("kiku.SceneUpdate", words.update)

---@class kiku.Scene
local Scene = class.with_handle("kiku.Scene", function(self) return words.scene(core.counts(self)) end)

---@param self any
---@return kiku.Scene
local function checked(self) return check.instance(self, Scene) end

---Makes an update of what the core returned, or passes its failure on.
---@param fields? table
---@return kiku.SceneUpdate?, string?, kiku.Detail?
local function update(fields, ...)
  if not fields then return nil, ... end
  return setmetatable(fields, Update)
end

---Adds a point.
---@param label kiku.SceneLabel
---@param position number[]
---@return kiku.Scene self
function Scene:point(label, position) return core.point(checked(self), label, position) end

---Adds the segment between two points.
---@param label kiku.SceneLabel
---@param ... kiku.SceneLabel
---@return kiku.Scene self
function Scene:segment(label, ...) return core.shape(checked(self), "segment", label, ...) end

---Adds the ray from one point through another.
---@param label kiku.SceneLabel
---@param ... kiku.SceneLabel
---@return kiku.Scene self
function Scene:ray(label, ...) return core.shape(checked(self), "ray", label, ...) end

---Adds the line through two points.
---@param label kiku.SceneLabel
---@param ... kiku.SceneLabel
---@return kiku.Scene self
function Scene:line(label, ...) return core.shape(checked(self), "line", label, ...) end

---Adds the plane through three points.
---@param label kiku.SceneLabel
---@param ... kiku.SceneLabel
---@return kiku.Scene self
function Scene:plane(label, ...) return core.shape(checked(self), "plane", label, ...) end

---Adds the closed polyline through three or more points, given one by one or as a list.
---@param label kiku.SceneLabel
---@param ... kiku.SceneLabel|kiku.SceneLabel[]
---@return kiku.Scene self
function Scene:polygon(label, ...) return core.shape(checked(self), "polygon", label, ...) end

---Adds a group of shapes, labelled constraints and other groups, given one by one or as a list.
---@param label kiku.SceneLabel
---@param ... kiku.SceneLabel|kiku.SceneLabel[]
---@return kiku.Scene self
function Scene:group(label, ...) return core.shape(checked(self), "group", label, ...) end

local CONSTRAINT_OPTIONS = { label = "string|number" }

---Makes the target follow the source, and returns the constraint's number.
---@param target kiku.SceneLabel
---@param relation "on"|"parallel"|"perpendicular"|"distance"|"angle"
---@param source kiku.SceneLabel
---@param value? number Only for a distance or an angle; otherwise the options come here.
---@param options? { label?: kiku.SceneLabel }
---@return integer? number
---@return string? message
---@return { code: string, constraints?: integer[] }? detail
function Scene:constrain(target, relation, source, value, options)
  if relation ~= "distance" and relation ~= "angle" and value ~= nil then
    value, options = nil, value
  end
  local label = check.options(options, CONSTRAINT_OPTIONS).label
  local number, code, involved = core.constrain(checked(self), target, relation, source, value, label)
  if number then return number end
  if number == nil then return nil, code, involved end
  local refused = { target = target, relation = relation, source = source, value = value }
  local message = words.refusal(code, refused, involved, function(n) return core.constraint(self, n) end)
  return check.failure(code, message, { constraints = involved })
end

---Drags a point to a position, or as near as its constraints allow, and solves its followers.
---@param label kiku.SceneLabel
---@param position number[]
---@return kiku.SceneUpdate
function Scene:move(label, position) return update(core.move(checked(self), label, position)) end

---Drags all points of a shape or group by an offset, in one step.
---@param label kiku.SceneLabel
---@param offset number[]
---@return kiku.SceneUpdate
function Scene:shift(label, offset) return update(core.shift(checked(self), label, offset)) end

---Removes a node, with the shapes and constraints that need it.
---@param label kiku.SceneLabel
---@return kiku.SceneUpdate
function Scene:remove(label) return update(core.remove(checked(self), label)) end

---Removes the constraint with a number.
---@param number integer
---@return kiku.SceneUpdate
function Scene:unconstrain(number) return update(core.unconstrain(checked(self), number)) end

---Takes back the last change.
---@return true?, string?, kiku.Detail?
function Scene:undo() return core.undo(checked(self)) end

---Makes again the change that was last taken back.
---@return true?, string?, kiku.Detail?
function Scene:redo() return core.redo(checked(self)) end

local CAMERA_OPTIONS = { eye = "table", target = "table", up = "table", perspective = "boolean" }

---Applies any changes to the camera, and returns it.
---@param changes? { eye?: number[], target?: number[], up?: number[], perspective?: boolean }
---@return kiku.Camera
function Scene:camera(changes)
  if changes ~= nil then
    local changed, message, detail = core.set_camera(checked(self), check.options(changes, CAMERA_OPTIONS))
    if not changed then return nil, message, detail end
  end
  return core.camera(checked(self))
end

---Returns where a point is.
---@param label kiku.SceneLabel
---@return number[]
function Scene:position(label) return core.position(checked(self), label) end

---Builds something from the nodes, or passes on the failure to list them.
---@param self kiku.Scene
---@param kind? string
---@param build fun(nodes: kiku.SceneNode[]): any
---@return any, string?, kiku.Detail?
local function from_nodes(self, kind, build)
  local nodes, message, detail = core.nodes(checked(self), kind)
  if not nodes then return nil, message, detail end
  return attempt.run(build, nodes)
end

---Returns the position of every point, by label.
---@return table<kiku.SceneLabel, number[]>
function Scene:points()
  return from_nodes(self, "point", function(nodes)
    local points = {}
    for _, node in ipairs(nodes) do
      points[node.label] = node.position
    end
    return points
  end)
end

---Returns the root of the scene graph: the camera, and as children the nodes that are in no group.
---@return { kind: "root", camera: kiku.Camera, children: kiku.SceneNode[] }
function Scene:graph()
  return from_nodes(self, nil, function(nodes)
    local root, by_label, grouped = { kind = "root", camera = core.camera(self), children = {} }, {}, {}
    for _, node in ipairs(nodes) do
      if node.label then by_label[node.label] = node end
      node.children = node.members and {}
      for i, member in ipairs(node.members or {}) do
        node.children[i], grouped[by_label[member]] = by_label[member], true
      end
    end
    for _, node in ipairs(nodes) do
      if not grouped[node] then root.children[#root.children + 1] = node end
    end
    return root
  end)
end

---Lists the constraints, oldest first.
---@return kiku.SceneConstraint[]
function Scene:constraints() return core.nodes(checked(self), "constraint") end

---Lists the constraints merged by target: each target once, with all its sources.
---@return { target: kiku.SceneLabel, sources: kiku.SceneLabel[], constraints: integer[] }[]
function Scene:targets()
  return from_nodes(self, "constraint", function(constraints)
    local rows, row_of = {}, {}
    for _, constraint in ipairs(constraints) do
      local target = constraint.target
      if not row_of[target] then
        row_of[target] = { target = target, sources = {}, constraints = {} }
        rows[#rows + 1] = row_of[target]
      end
      table.insert(row_of[target].sources, constraint.source)
      table.insert(row_of[target].constraints, constraint.number)
    end
    return rows
  end)
end

---Tells which points and constraints a move of a point reaches; with no label, lists that for all.
---@param label? kiku.SceneLabel
---@return kiku.SceneDependency|kiku.SceneDependency[]
function Scene:dependencies(label) return core.dependencies(checked(self), label) end

---Tabulates the constraints.
---@return (string|number)[][]
function Scene:rows()
  return from_nodes(self, "constraint", function(constraints)
    local rows = { { "constraint", "target", "relation", "source", "value", "state" } }
    for i, c in ipairs(constraints) do
      rows[i + 1] = { c.number, c.target, c.relation, c.source, c.value or "", c.state }
    end
    return rows
  end)
end

---Draws the top, front, side and camera views, or the one that is named.
---@param options? { view?: "top"|"front"|"side"|"camera" }
---@return string
function Scene:svg(options)
  local view = check.options(options, { view = "string" }).view
  if view then check.word(view, picture.views, "the option 'view'") end
  return from_nodes(self, nil, function(nodes) return picture.draw(nodes, core.camera(self), view) end)
end

---Returns the text of the scene's file.
---@return string
function Scene:text() return core.format(checked(self)) end

---Saves the scene to a file, which is replaced whole or not at all.
---@param path string
---@return true?, string?, kiku.Detail?
function Scene:write(path) return file.write(path, Scene.text(self)) end

local OPTIONS = { history = "number" }

---@class kiku.scene
---@overload fun(options?: kiku.SceneOptions): kiku.Scene
local scene = {}

---Makes a scene from the text of a scene file.
---@param content string
---@param options? kiku.SceneOptions
---@return kiku.Scene?, string?, kiku.Detail?
function scene.parse(content, options)
  return class.wrap(Scene, core.parse(content, check.options(options, OPTIONS)))
end

---Opens a scene file.
---@param path string
---@param options? kiku.SceneOptions
---@return kiku.Scene?, string?, kiku.Detail?
function scene.read(path, options)
  local parsed, message, detail = class.wrap(Scene, core.read(path, check.options(options, OPTIONS)))
  if parsed then return parsed end
  return nil, detail.code == "io" and message or text.printable(path .. ": " .. message), detail
end

---Makes an empty scene.
---@param options? kiku.SceneOptions
---@return kiku.Scene
local function new(_, options) return class.wrap(Scene, core.new(check.options(options, OPTIONS))) end

return setmetatable(scene, { __call = new })
