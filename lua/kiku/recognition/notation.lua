-- Shorthand for writing the built-in templates. Each function returns plain data, which a script
-- could as well write out.
local notation = {}

---@class kiku.TemplateStroke
---@field name string
---@field view "uv"|"uw"|"vw"
---@field points? number

---A copy of a table, with some fields added or replaced.
---@generic T: table
---@param original T
---@param changes? table
---@return T
function notation.with(original, changes)
  local copy = {}
  for _, source in ipairs({ original, changes }) do
    for key, value in pairs(source) do
      copy[key] = value
    end
  end
  return copy
end

---The items of several lists, in one.
---@param ... table[]
---@return table[]
function notation.join(...)
  local all = {}
  for _, list in ipairs({ ... }) do
    for _, item in ipairs(list) do
      all[#all + 1] = item
    end
  end
  return all
end

---@param figure string
---@return fun(name: string, points: number, view: string, slots: string[], flags?: table): table
local function stroke(figure)
  return function(name, points, view, slots, flags)
    return notation.with({ name = name, points = points, view = view, [figure] = slots }, flags)
  end
end

notation.line, notation.circle = stroke("line"), stroke("circle")
notation.arc, notation.curve = stroke("arc"), stroke("curve")

---The strokes of a turned shape in both views across its axis. In the formulas, `#` stands for the
---axis's place in the view: u in one, and v in the other.
---@param figure function `line`, `circle` or `arc`
---@param name string
---@param points number
---@param slots string[]
---@param flags? table
---@return kiku.TemplateStroke[]
function notation.profiles(figure, name, points, slots, flags)
  local strokes = {}
  for i, across in ipairs({ "u", "v" }) do
    local own = {}
    for j, formula in ipairs(slots) do
      own[j] = formula:gsub("#", across)
    end
    strokes[i] = figure(name, points, across .. "w", own, flags)
  end
  return strokes
end

---The template with new flags on the strokes of one name.
---@param template kiku.Template
---@param name string
---@param flags table
---@return kiku.Template
function notation.flagged(template, name, flags)
  local strokes = {}
  for i, item in ipairs(template.strokes) do
    strokes[i] = item.name == name and notation.with(item, flags) or item
  end
  return notation.with(template, { strokes = strokes })
end

return notation
