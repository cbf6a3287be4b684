-- Writes DXF in its R12 form, which every program reads. The file is plain ASCII.
-- What R12 has no field for is appended to each entity as kiku's own data, for dxf/own.c to read.
local attempt = require("kiku.base.attempt")
local text = require("kiku.base.text")

local dxf = {}

---@class kiku.dxf.Entity
---@field shape "line"|"circle"|"arc"|"ellipse"|"curve"|"point"|"text"
---@field linetype? "visible"|"hidden"|"centre"
---@field layer? string By default, named after the line type.
---@field from? number[] With `to`, for a line.
---@field to? number[]
---@field centre? number[] With `radius`, for a circle; also `start` and `sweep` for an arc.
---@field radius? number
---@field start? number
---@field sweep? number
---@field points? number[][] For a curve; also for an ellipse, with `major` and `ratio` beside those of an arc.
---@field major? number[]
---@field ratio? number
---@field weight? number
---@field at? number[] For a point; with `text` and `height` for a text.
---@field text? string
---@field height? number
---@field angle? number Turns a text, which is then centred on `at`.

local LONGEST_STRING = 255 -- bytes in a name, or in one value of appended data

local LINETYPES = {
  visible = { name = "CONTINUOUS", layer = "VISIBLE", colour = 7, dashes = {} },
  hidden = { name = "HIDDEN", layer = "HIDDEN", colour = 8, dashes = { 3, -1.5 } },
  centre = { name = "CENTER", layer = "CENTER", colour = 1, dashes = { 10, -1.5, 1.5, -1.5 } },
}

---@param character string One character of UTF-8, past ASCII.
---@return string
local function escape(character)
  local code = character:byte(1) % 2 ^ (7 - #character)
  for i = 2, #character do
    code = code * 64 + character:byte(i) % 64
  end
  if code < 0x10000 then return ("\\U+%04X"):format(code) end
  return ("\\U+%04X\\U+%04X"):format(0xD7C0 + math.floor(code / 1024), 0xDC00 + code % 1024)
end

---A user's text on one line, with nothing in it that a reader would take for a code.
---@param content string
---@return string
local function plain(content)
  local line = text.printable(content):gsub("[\t\n\r]", " "):gsub("\\", "\\U+005C"):gsub("%^", "\\U+005E")
  return (line:gsub("%%%%", "%%\\U+0025"):gsub("[\194-\244][\128-\191]*", escape))
end

---@class kiku.dxf.Writer
---@field lines string[]
---@field names table<string, { exact: string, legal: string }> For each layer that was given.
---@field spellings table<string, string> The first spelling of each layer, by its capitals.
local Writer = {}
Writer.__index = Writer

---@param entity kiku.dxf.Entity
---@return string layer The nearest name that DXF allows.
---@return string? exact The entity's own, with escapes.
function Writer:layer_of(entity)
  local given, usual = entity.layer, LINETYPES[entity.linetype or "visible"].layer
  if not given then return usual end
  self.names[given] = self.names[given]
    or {
      exact = plain(given),
      legal = plain(given:gsub('[<>/\\":;?*|=`,]', "_")):gsub("^ +", ""):match("^.*[^ ]") or "",
    }
  local name = self.names[given]
  -- Some readers refuse a polyline whose layer's name needs escapes.
  local awkward = entity.points and name.legal:find("\\", 1, true)
  return (name.legal == "" or #name.legal > LONGEST_STRING or awkward) and usual or name.legal, name.exact
end

---@param ... integer|string|number Codes and their values, in turn.
function Writer:tags(...)
  local given, lines = { ... }, self.lines
  for i = 1, #given, 2 do
    local value = given[i + 1]
    lines[#lines + 1] = ("%3d\n%s\n"):format(
      given[i],
      type(value) == "number" and text.number(value) or value
    )
    attempt.pace(#lines)
  end
end

---@param code integer
---@param point number[]
function Writer:point(code, point) self:tags(code, point[1], code + 10, point[2], code + 20, 0) end

---@param kind string
---@param entity kiku.dxf.Entity
---@param point number[]
function Writer:open(kind, entity, point)
  self:tags(0, kind, 8, (self:layer_of(entity)), 6, LINETYPES[entity.linetype or "visible"].name)
  self:point(10, point)
end

---Ends an entity with its true layer, its weight and its shape, where the entity does not tell them.
---@param entity kiku.dxf.Entity
function Writer:close(entity)
  local layer, name = self:layer_of(entity)
  local renamed = name and name ~= self.spellings[layer:upper()]
  if not (renamed or entity.weight or entity.points) then return end
  self:tags(1001, "KIKU", 1040, entity.weight or 0)
  if entity.major then
    for _, number in ipairs({
      entity.centre[1],
      entity.centre[2],
      entity.major[1],
      entity.major[2],
      entity.ratio,
      entity.start,
      entity.sweep,
    }) do
      self:tags(1040, number)
    end
  end
  if entity.points then self:tags(1070, 1) end
  if not renamed then return end
  self:tags(1000, layer)
  name = name:gsub(" ", "\\U+0020") -- a reader trims each value
  for at = 1, #name, LONGEST_STRING do
    self:tags(1000, name:sub(at, at + LONGEST_STRING - 1))
  end
end

---@type table<string, fun(out: kiku.dxf.Writer, entity: kiku.dxf.Entity)>
local SHAPES = {}

function SHAPES.line(out, entity)
  out:open("LINE", entity, entity.from)
  out:point(11, entity.to)
  out:close(entity)
end

function SHAPES.circle(out, entity)
  out:open("CIRCLE", entity, entity.centre)
  out:tags(40, entity.radius)
  out:close(entity)
end

function SHAPES.arc(out, entity)
  if math.abs(entity.sweep) >= 2 * math.pi then return SHAPES.circle(out, entity) end
  local start = math.deg(entity.start + math.min(entity.sweep, 0))
  local first, last = start % 360, (start + math.deg(math.abs(entity.sweep))) % 360
  if first == last and math.abs(entity.sweep) < math.pi then return end -- it would read as a circle
  out:open("ARC", entity, entity.centre)
  out:tags(40, entity.radius, 50, first, 51, last)
  out:close(entity)
end

function SHAPES.curve(out, entity)
  local layer = out:layer_of(entity)
  out:open("POLYLINE", entity, { 0, 0 })
  out:tags(66, 1, 70, 128) -- the dashes run on past the vertices
  out:close(entity)
  for _, point in ipairs(entity.points) do
    out:tags(0, "VERTEX", 8, layer)
    out:point(10, point)
  end
  out:tags(0, "SEQEND", 8, layer)
end

SHAPES.ellipse = SHAPES.curve

function SHAPES.point(out, entity) out:open("POINT", entity, entity.at) end

function SHAPES.text(out, entity)
  out:open("TEXT", entity, entity.at)
  out:tags(40, entity.height, 1, plain(entity.text))
  if not entity.angle then return end
  out:tags(50, math.deg(entity.angle) % 360, 72, 4)
  out:point(11, entity.at)
end

-- The description "visible" tells kiku's reader that no layer's name need hint at a line type.
function Writer:linetypes()
  self:tags(0, "TABLE", 2, "LTYPE", 70, 3)
  for _, key in ipairs({ "visible", "hidden", "centre" }) do
    local linetype, length = LINETYPES[key], 0
    for _, dash in ipairs(linetype.dashes) do
      length = length + math.abs(dash)
    end
    self:tags(0, "LTYPE", 2, linetype.name, 70, 0, 3, key, 72, 65, 73, #linetype.dashes, 40, length)
    for _, dash in ipairs(linetype.dashes) do
      self:tags(49, dash)
    end
  end
  self:tags(0, "ENDTAB")
end

---Each layer takes the first broken line type that is drawn on it.
---@param entities kiku.dxf.Entity[]
function Writer:layers(entities)
  local names, linetypes = {}, {}
  for i, entity in ipairs(entities) do
    attempt.pace(i)
    local name = self:layer_of(entity)
    local known = linetypes[name:upper()]
    if not known then
      names[#names + 1], self.spellings[name:upper()] = name, name
    end
    if not known or known == LINETYPES.visible then
      linetypes[name:upper()] = LINETYPES[entity.linetype or "visible"]
    end
  end
  self:tags(0, "TABLE", 2, "LAYER", 70, #names)
  for _, name in ipairs(names) do
    local linetype = name == "0" and LINETYPES.visible or linetypes[name:upper()]
    self:tags(0, "LAYER", 2, name, 70, 0, 62, linetype.colour, 6, linetype.name)
  end
  self:tags(0, "ENDTAB")
end

---The scale at which dashes suit the drawing: 1 where the longest stroke is 100.
---@param entities kiku.dxf.Entity[]
---@return number
local function dash_scale(entities)
  local longest = 0
  for _, entity in ipairs(entities) do
    local from, to = entity.from or { 0, 0 }, entity.to or { 0, 0 }
    longest =
      math.max(longest, 2 * (entity.radius or 0), math.abs(to[1] - from[1]), math.abs(to[2] - from[2]))
  end
  return longest > 0 and longest / 100 or 1
end

---@param entities kiku.dxf.Entity[]
---@param options? { units?: integer }
---@return string
local function document(entities, options)
  local out = setmetatable({ lines = {}, names = {}, spellings = {} }, Writer)
  out:tags(0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1009", 9, "$LTSCALE", 40, dash_scale(entities))
  if options and options.units then out:tags(9, "$INSUNITS", 70, options.units) end
  out:tags(0, "ENDSEC", 0, "SECTION", 2, "TABLES")
  out:linetypes()
  out:layers(entities)
  out:tags(0, "TABLE", 2, "APPID", 70, 1, 0, "APPID", 2, "KIKU", 70, 0, 0, "ENDTAB")
  out:tags(0, "ENDSEC", 0, "SECTION", 2, "ENTITIES")
  for _, entity in ipairs(entities) do
    SHAPES[entity.shape](out, entity)
  end
  out:tags(0, "ENDSEC", 0, "EOF")
  return table.concat(out.lines)
end

---The text of a DXF file.
---@param entities kiku.dxf.Entity[]
---@param options? { units?: integer } The code that $INSUNITS takes, such as 4 for millimetres.
---@return string? content
---@return string? message
---@return kiku.Detail? detail
function dxf.document(entities, options) return attempt.run(document, entities, options) end

return dxf
