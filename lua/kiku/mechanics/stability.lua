-- Rigidity beyond the first order: its report, and the class of tensegrities.
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").mechanics
local figure = require("kiku.mechanics.figure")
local list = require("kiku.base.list")
local picture = require("kiku.mechanics.picture")
local text = require("kiku.base.text")

local need = attempt.need

local stability = {}

local SIGNS = { cable = 1, bar = 0, strut = -1 }
local KINDS = { [1] = "cable", [0] = "bar", [-1] = "strut" }
local ORDER = { ["first-order rigid"] = 1, ["prestress stable"] = 2, ["second-order rigid"] = 3 }

---@param found table
---@return string
local function words(found)
  if found.grade ~= "undecided" then return found.grade end
  return ("not prestress stable, and undecided at the second order, with %s and %s"):format(
    text.count(found.motions, "motion"),
    text.count(found.stresses, "stress", "stresses")
  )
end

---@class kiku.Stability
---@field grade "first-order rigid"|"prestress stable"|"second-order rigid"|"second-order flexible"|"undecided"
---@field motions integer The number of infinitesimal motions, without the slack members.
---@field stresses integer Likewise.
---@field slack integer[] The cables and struts that no proper stress loads.
---@field stress? number[] One that stiffens every motion, or else one that loads all other cables and struts.
---@field motion? table<kiku.Vertex, number[]> One that no stress blocks.
local Stability = class.new("kiku.Stability", words)

---The framework, with the stress as bands and the motion as arrows.
---@return string
function Stability:svg()
  check.instance(self, Stability)
  return attempt.run(picture.stability, self._figure, self._signs, self, tostring(self))
end

---@param framework kiku.Framework
---@param signs? integer[]
---@return kiku.Stability
function stability.report(framework, signs)
  local found = need(core.stability(framework, "second-order rigid", signs))
  found._figure, found._signs = figure.of(framework), signs
  return setmetatable(found, Stability)
end

---@param framework kiku.Framework
---@param grade string
---@param signs? integer[]
---@return boolean? reaches
---@return string? message
---@return kiku.Detail? detail
function stability.reaches(framework, grade, signs)
  local found, message, detail = core.stability(framework, grade, signs)
  if not found then return nil, message, detail end
  if found.grade == "undecided" and grade == "second-order rigid" then
    return check.failure(
      "undecided",
      "it is " .. words(found),
      { motions = found.motions, stresses = found.stresses }
    )
  end
  return (ORDER[found.grade] or math.huge) <= ORDER[grade]
end

---@class kiku.Tensegrity
---@field private _framework kiku.Framework
---@field private _figure kiku.mechanics.Figure
---@field private _signs integer[]
local Tensegrity = class.new("kiku.Tensegrity", function(self)
  local counts = { cable = 0, strut = 0, bar = 0 }
  for _, sign in ipairs(self._signs) do
    counts[KINDS[sign]] = counts[KINDS[sign]] + 1
  end
  return ("tensegrity with %s, %s and %s"):format(
    text.count(counts.cable, "cable"),
    text.count(counts.strut, "strut"),
    text.count(counts.bar, "bar")
  )
end)

---@param self kiku.Tensegrity
---@param grade string
---@return boolean?, string?, kiku.Detail?
local function reaches(self, grade)
  return stability.reaches(check.instance(self, Tensegrity)._framework, grade, self._signs)
end

---Whether it has no infinitesimal motion, though cables may shorten and struts lengthen.
---@return boolean
function Tensegrity:is_rigid() return reaches(self, "first-order rigid") end

---Whether one stress, with the cables in tension and the struts in compression, stiffens every motion.
---@return boolean
function Tensegrity:is_prestress_stable() return reaches(self, "prestress stable") end

---Whether each motion is blocked by some such stress. It fails with "undecided" if that is not known.
---@return boolean
function Tensegrity:is_second_order_rigid() return reaches(self, "second-order rigid") end

---The highest grade of rigidity that it has, with the stress or the motion that shows it.
---@return kiku.Stability
function Tensegrity:stability()
  return attempt.run(stability.report, check.instance(self, Tensegrity)._framework, self._signs)
end

---A picture with the cables dashed and the struts thick.
---@return string
function Tensegrity:svg()
  check.instance(self, Tensegrity)
  return attempt.run(picture.stability, self._figure, self._signs, {}, tostring(self))
end

---The members as a table, header first.
---@return (string|integer)[][]
function Tensegrity:rows()
  local rows = { { "member", "from", "to", "kind" } }
  for member, sign in ipairs(check.instance(self, Tensegrity)._signs) do
    local from, to = figure.ends(self._figure, member)
    rows[member + 1] = { member, from, to, KINDS[sign] }
  end
  return rows
end

---@param f kiku.mechanics.Figure
---@param graph kiku.Graph
---@param item any A member's number, or the two ends of an edge.
---@param what string
---@return integer
local function member_of(f, graph, item, what)
  if type(item) ~= "table" then return check.integer(item, 1, figure.member_count(f), what) end
  if #list.check(item, what) ~= 2 then check.misuse("%s must be a number or a pair of joints", what) end
  figure.joint(f, item[1], "an end of " .. what)
  figure.joint(f, item[2], "an end of " .. what)
  return graph:find_edge(item[1], item[2])
    or check.misuse("%s is %s, which is no edge", what, text.labels(item, "-"))
end

---@param framework kiku.Framework
---@param members { cables?: (integer|kiku.Edge)[], struts?: (integer|kiku.Edge)[] }
---@return kiku.Tensegrity
function stability.tensegrity(framework, members)
  local f, graph, signs = figure.of(framework), need(framework:graph()), {}
  for member = 1, figure.member_count(f) do
    signs[member] = SIGNS.bar
  end
  for _, kind in ipairs({ "cable", "strut" }) do
    list.read(members[kind .. "s"], "the " .. kind .. "s", kind, function(item, what)
      local member = member_of(f, graph, item, what)
      if signs[member] == -SIGNS[kind] then check.misuse("%s is a cable too", what) end
      signs[member] = SIGNS[kind]
    end)
  end
  return setmetatable({ _framework = framework, _figure = f, _signs = signs }, Tensegrity)
end

return stability
