-- Sentences about points and flats.
local construction = require("kiku.bracket.construction")
local text = require("kiku.base.text")

local wording = {}

local MOST_NAMED = 12

---"a, b and c", cut short where long.
---@param words kiku.Vertex[]
---@return string
function wording.listed(words)
  local shown = {}
  for i = 1, math.min(#words, MOST_NAMED) do
    shown[i] = text.label(words[i])
  end
  if #words > MOST_NAMED then shown[MOST_NAMED] = ("%d more"):format(#words - MOST_NAMED + 1) end
  local last = table.remove(shown)
  return #shown > 0 and table.concat(shown, ", ") .. " and " .. last or last
end

local FLAT = { "coincident", "collinear", "coplanar" }

---What it means for the bracket of some flats to vanish.
---@param names kiku.Vertex[]
---@param rank integer
---@return string sentence
---@return string kind
function wording.dependent(names, rank)
  local word = FLAT[rank - 1]
  return wording.listed(names) .. (word and " are " .. word or " lie in one hyperplane"), word or "hyperplane"
end

---@class kiku.Telling
---@field rank integer
---@field dual? boolean Whether the labels are bars in the plane, so that join and meet change places.
---@field taken table<string, true> The names in use.
---@field clauses string[] What each new name stands for.

---@param flat kiku.Construction|kiku.Vertex
---@param taken table<string, true>
local function take_labels(flat, taken)
  if type(flat) ~= "table" then taken[text.label(flat)] = true end
  for _, operand in ipairs(type(flat) == "table" and flat.operands or {}) do
    take_labels(operand, taken)
  end
end

local NOUNS = { "point", "line", "plane" }

---The names of a flat's operands. A join is written out, and a meet gets a name and a clause.
---@param telling kiku.Telling
---@param flat kiku.Construction
---@return string[]
local function names_of(telling, flat)
  local names = {}
  for i, operand in ipairs(flat.operands) do
    if type(operand) ~= "table" then
      names[i] = (telling.dual and "bar " or "") .. text.label(operand)
    elseif operand.operation == "join" and not telling.dual then
      names[i] = "(" .. table.concat(names_of(telling, operand), " ") .. ")"
    else
      local inner, step = wording.listed(names_of(telling, operand)), construction.step(operand, telling.rank)
      local noun, number = NOUNS[telling.dual and 3 - step or step] or "flat", 0
      repeat
        number = number + 1
        names[i] = (noun == "plane" and "E" or noun:sub(1, 1):upper()) .. number
      until not telling.taken[names[i]]
      telling.taken[names[i]] = true
      local form = telling.dual and noun == "line" and "%s is the %s through %s"
        or "%s is the %s where %s meet"
      table.insert(telling.clauses, form:format(names[i], noun, inner))
    end
  end
  return names
end

---What it means for a construction of step 0 or `rank` to vanish.
---@param flat kiku.Construction
---@param rank integer
---@param dual? boolean
---@return string
function wording.construction(flat, rank, dual)
  local telling = { rank = rank, dual = dual, taken = {}, clauses = {} }
  take_labels(flat, telling.taken)
  local names = names_of(telling, flat)
  local sentence = (flat.operation == "join") == not dual and wording.dependent(names, rank)
    or wording.listed(names) .. " have a point in common"
  return #telling.clauses > 0 and sentence .. ", where " .. table.concat(telling.clauses, "; ") or sentence
end

return wording
