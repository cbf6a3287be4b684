-- The text of help(x).
local comments = require("kiku.host.comments")
local display = require("kiku.host.display")
local kiku = require("kiku")
local names = require("kiku.host.names")
local options = require("kiku.host.options")
local text = require("kiku.base.text")

local INTRODUCTION = [[
Type Lua. The module is in `kiku`, the value of a last expression is shown, and variables last.

  help(kiku)           what the module offers
  help(kiku.graph)     what a function does, takes and returns, and its options
  help(x)              the fields and methods of an object
  show(x, "rows")      an object as a table; also "latex", "svg" and "text"

For a start: kiku.graphs.prism():pure_condition()]]

local LABELS = { param = "takes", ["return"] = "returns", field = "field" }

---The function that runs when the value is called, if any.
---@param value any
---@return function?
local function callee_of(value)
  local class = getmetatable(value)
  return type(value) == "function" and value or type(class) == "table" and rawget(class, "__call") or nil
end

---The name under which the module offers the value.
---@param value any
---@return string?
local function public_name(value)
  if rawequal(value, kiku) then return "kiku" end
  for _, name in ipairs(text.sorted_keys(kiku)) do
    if rawequal(kiku[name], value) then return "kiku." .. name end
    for inner, member in pairs(type(kiku[name]) == "table" and kiku[name] or {}) do
      if rawequal(member, value) then return "kiku." .. name .. "." .. inner end
    end
  end
end

---@param comment kiku.Comment
---@return string[][]
local function tag_rows(comment)
  local rows = {}
  for _, tag in ipairs(comment.tags) do
    local is_private = tag.words:find("^_") or tag.words:find("^private ") or tag.words:find("^package ")
    if LABELS[tag.tag] and not is_private then rows[#rows + 1] = { "  " .. LABELS[tag.tag], tag.words } end
  end
  return rows
end

---@param value any Something that can be called.
---@param sources kiku.Sources
---@return string
local function about_call(value, sources)
  local comment = comments.of_function(callee_of(value), sources)
  if type(value) ~= "function" then -- __call is first given the table itself
    comment.parameters = comment.parameters:gsub("^[%w_]+,?%s*", "")
    if comment.tags[1] and comment.tags[1].words:find("^self") then table.remove(comment.tags, 1) end
  end
  local name = public_name(value) or (comment.name or "function"):gsub("^%l[%w_]*%.", "")
  local lines = { ("%s(%s)"):format(name, comment.parameters) }
  if comment.summary ~= "" then lines[2] = "  " .. comment.summary end
  local rows = tag_rows(comment)
  if #rows > 0 then lines[#lines + 1] = display.columns(rows) end
  for _, tag in ipairs(comment.tags) do
    local words, keys = tag.tag == "param" and tag.words:match("^options%??%s+(%a.*)"), {}
    for i, key in ipairs(words and options.keys(words, callee_of(value), sources) or {}) do
      keys[i] = { "  " .. key.name, key.words }
    end
    if keys[1] then lines[#lines + 1] = "options\n" .. display.columns(keys) end
  end
  return table.concat(lines, "\n") .. (#lines == 1 and "\n  It has no doc comment at hand." or "")
end

---A line for each field and method.
---@param value table
---@param sources kiku.Sources
---@return string[][]
local function member_rows(value, sources)
  local members, rows = names.members(value), {}
  for _, name in ipairs(text.sorted_keys(members)) do
    local member = members[name]
    local words
    if callee_of(member) then
      words = comments.of_function(callee_of(member), sources).summary
    elseif type(member) == "table" and public_name(member) then
      words = table.concat(text.sorted_keys(member), ", ")
    else
      words = "= " .. display.line(member, 70)
    end
    local is_method = callee_of(member) and rawget(value, name) == nil
    rows[#rows + 1] = { (is_method and "  :" or "  .") .. name, words }
  end
  return rows
end

---What the source says of the fields of a class.
---@param class table
---@param sources kiku.Sources
---@return string[][]
local function field_rows(class, sources)
  for _, name in ipairs(text.sorted_keys(class)) do
    local comment = type(class[name]) == "function" and comments.of_type(class.__name, class[name], sources)
    if comment then return tag_rows(comment) end
  end
  return {}
end

---@param value table
---@param sources kiku.Sources
---@return string
local function about_table(value, sources)
  local class = getmetatable(value)
  local is_object = type(class) == "table" and rawget(class, "__name")
  local heading = is_object and class.__name .. ": " .. display.line(value)
    or callee_of(value) and about_call(value, sources)
    or public_name(value)
    or "a table: " .. display.line(value)
  local paragraphs = { heading }
  for _, rows in ipairs({ member_rows(value, sources), is_object and field_rows(class, sources) or nil }) do
    if #rows > 0 then paragraphs[#paragraphs + 1] = display.columns(rows) end
  end
  return table.concat(paragraphs, "\n\n")
end

---@param subject any
---@return string
return function(subject)
  if subject == nil then return INTRODUCTION end
  if type(subject) == "function" then return about_call(subject, {}) end
  if type(subject) == "table" then return about_table(subject, {}) end
  return ("a %s: %s"):format(type(subject), display.line(subject))
end
