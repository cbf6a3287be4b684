-- Reads doc comments from the Lua files in which functions were defined.
local strict = require("kiku.base.strict")

local comments = {}

---@class kiku.Comment
---@field summary string
---@field tags { tag: string, words: string }[] Such as "param" and "dim? integer".
---@field name? string As defined, such as "Graph:dof".
---@field parameters string

---@alias kiku.Sources table<string, string[]> The lines of the files that were read so far.

---@param callee function
---@param sources kiku.Sources
---@return string[] lines, integer defined
local function source_of(callee, sources)
  local about = debug.getinfo(strict.unwrap(callee), "S")
  if not sources[about.source] then
    local lines, file = {}, about.source:sub(1, 1) == "@" and io.open(about.source:sub(2))
    if file then
      for line in (file:read("*a") or ""):gmatch("([^\n]*)\n?") do
        lines[#lines + 1] = line
      end
      file:close()
    end
    sources[about.source] = lines
  end
  return sources[about.source], about.linedefined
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

---The comment that declares a class, if it is in the file of the given function.
---@param name string
---@param callee function
---@param sources kiku.Sources
---@return kiku.Comment?
function comments.of_class(name, callee, sources)
  local lines = source_of(callee, sources)
  for i, line in ipairs(lines) do
    if line:match("^%s*%-%-%-@class%s+([%w_.]+)") == name then return read_block(lines, i) end
  end
end

return comments
