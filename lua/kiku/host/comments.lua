-- Reads doc comments from the Lua files in which functions were defined.
local strict = require("kiku.base.strict")

local comments = {}

---@class kiku.Comment
---@field summary string
---@field tags { tag: string, words: string }[] Such as "param" and "dim? integer".
---@field name? string As defined, such as "Graph:dof".
---@field parameters string

---@alias kiku.Sources table<string, string[]> The lines of the files that were read so far.

local HOME = debug.getinfo(1, "S").source:match("^(.*)kiku.host.comments%.lua$")

---@param source string A chunk's name, which starts with @ if it is a file.
---@param sources kiku.Sources
---@return string[]
local function lines_of(source, sources)
  if not sources[source] then
    local lines, file = {}, source:sub(1, 1) == "@" and io.open(source:sub(2))
    if file then
      for line in (file:read("*a") or ""):gmatch("([^\n]*)\n?") do
        lines[#lines + 1] = line
      end
      file:close()
    end
    sources[source] = lines
  end
  return sources[source]
end

---@param callee function
---@param sources kiku.Sources
---@return string[] lines, integer defined
local function source_of(callee, sources)
  local about = debug.getinfo(strict.unwrap(callee), "S")
  return lines_of(about.source, sources), about.linedefined
end

---The whole run of `---` lines that holds the given line.
---@param lines string[]
---@param at integer
---@return kiku.Comment
local function read_block(lines, at)
  local function content(i) return lines[i] and lines[i]:match("^%s*%-%-%-%s*(.*)") end
  while content(at) and content(at - 1) do
    at = at - 1
  end
  local sentences, tags = {}, {}
  while content(at) do
    local tag, words = content(at):match("^@(%a+)%s*(.*)")
    if tag then
      tags[#tags + 1] = { tag = tag, words = words }
    elseif #tags > 0 then
      tags[#tags].words = tags[#tags].words .. " " .. content(at)
    else
      sentences[#sentences + 1] = content(at)
    end
    at = at + 1
  end
  return { summary = table.concat(sentences, " "), tags = tags, parameters = "..." }
end

---The comment above a function, which is empty if its file cannot be read.
---@param callee function
---@param sources kiku.Sources
---@return kiku.Comment
function comments.of_function(callee, sources)
  local lines, defined = source_of(callee, sources)
  local comment = read_block(lines, defined - 1)
  local name, parameters = (lines[defined] or ""):match("function%s*([%w_.:]*)%((.-)%)")
  comment.name, comment.parameters = name ~= "" and name or nil, parameters or "..."
  return comment
end

---The comment that declares a class or an alias: in the function's file, or else anywhere in kiku,
---nearest first.
---@param name string
---@param callee function
---@param sources kiku.Sources
---@return kiku.Comment?
function comments.of_type(name, callee, sources)
  local queue, seen =
    { (source_of(callee, sources)), HOME and lines_of(HOME .. "kiku/init.lua", sources) }, {}
  for _, lines in ipairs(queue) do
    for i, line in ipairs(lines) do
      local tag, declared = line:match("^%s*%-%-%-@(%a+)%s+([%w_.]+)")
      if declared == name and (tag == "class" or tag == "alias") then return read_block(lines, i) end
      local module = HOME and line:match('require%("(kiku%.[%w_.]+)"%)')
      if module and not seen[module] then
        local stem = HOME .. module:gsub("%.", "/")
        seen[module], queue[#queue + 1] = true, lines_of(stem .. ".lua", sources)
        queue[#queue + 1] = lines_of(stem .. "/init.lua", sources)
      end
    end
  end
end

return comments
