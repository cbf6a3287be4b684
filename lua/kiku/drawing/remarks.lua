-- The sentences for what the DXF reader has to tell of a file.
local text = require("kiku.base.text")

---@param count integer
---@return string
local function entities(count) return text.count(count, "entity", "entities") end

---@param count integer
---@param example string
---@return string
local function first(count, example) return (count > 1 and "the first at " or "at ") .. example end

-- In the order of kk_dxf_remark_kind.
---@type (fun(count: integer, example: string, units?: string): string)[]
local SENTENCES = {
  function(count, example) return ("%s could not be read, such as %s"):format(entities(count), example) end,
  function(count, example)
    return ("left out %s, %s"):format(
      text.count(count, "damaged entry", "damaged entries"),
      first(count, example)
    )
  end,
  function(count, example) return ("%s needed a guess, %s"):format(entities(count), first(count, example)) end,
  function(_, example) return ("the block %s is used, but is not in the file"):format(text.describe(example)) end,
  function(count) return ("the clipping of %s was not applied"):format(text.count(count, "block")) end,
  function(count)
    return ("the drawing is not flat, and is seen from above, which shortens %s"):format(
      text.count(count, "stroke")
    )
  end,
  function() return "the drawing is not in the xy plane, and was read in its own" end,
  function() return "every layer is switched off; all were read" end,
  function() return "the file's unit of length is none that DXF defines" end,
  function(_, _, units)
    if units == "in" then
      return "the unit is a guess: the file names none, but its settings are for inches"
    end
    return ("the file names no unit, and was taken to be in %s although its settings are for inches"):format(
      units
    )
  end,
}

---@param remarks { count: integer, example: string }[]
---@param units? string Those that the drawing was given.
---@return string[]
return function(remarks, units)
  local warnings = {}
  for kind, sentence in ipairs(SENTENCES) do
    local remark = remarks[kind]
    if remark.count > 0 then
      warnings[#warnings + 1] = text.printable(sentence(remark.count, remark.example, units))
    end
  end
  return warnings
end
