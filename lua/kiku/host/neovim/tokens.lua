-- Splits Lua source, which is known to compile, into tokens.
local word_set = require("kiku.base.text").word_set

---@class kiku.Token
---@field kind string "name", "value", "label", or else the keyword or symbol itself.
---@field text string
---@field first integer Its bytes in the source.
---@field last integer
---@field line integer
---@field closer? integer For a token that opens a bracket or a block: the number of the one that closes it.

local KEYWORDS =
  word_set("and break do else elseif end for function goto if in local not or repeat return then until while")
local VALUES = word_set("nil true false ...")
local OPENERS, CLOSERS = word_set("( [ { function do if repeat"), word_set(") ] } end until")

---@param source string
---@param at integer
---@return integer? last The end of the long bracket that opens here, if one does.
local function long_end(source, at)
  local level = source:match("^%[(=*)%[", at)
  return level and select(2, source:find("]" .. level .. "]", at, true))
end

---@param source string
---@param at integer
---@return integer last
local function quote_end(source, at)
  local stops = "[\\" .. source:sub(at, at) .. "]"
  local last = source:find(stops, at + 1)
  while source:sub(last, last) == "\\" do
    last = source:find(stops, last + 2)
  end
  return last
end

---@param source string
---@param at integer
---@return integer last, string? kind No kind for space and comments.
local function scan(source, at)
  local function ending(pattern) return (select(2, source:find(pattern, at))) end
  if ending("^%s") then return ending("^%s+") end
  if ending("^%-%-") then return long_end(source, at + 2) or ending("^[^\n]*") end
  local literal = ending("^[\"']") and quote_end(source, at) or long_end(source, at) or ending("^%.?%d[%w.]*")
  if literal then return literal, "value" end
  local label = ending("^::%s*[%w_]+%s*::")
  if label then return label, "label" end
  local name = ending("^[%w_\128-\255]+")
  local last = name or ending("^%.+") or at
  local word = source:sub(at, last)
  return last, VALUES[word] and "value" or name and not KEYWORDS[word] and "name" or word
end

---@param source string
---@return kiku.Token[] tokens The last is an "end" that closes the script.
local function split(source)
  local tokens, open, at, line = {}, {}, 1, 1
  while at <= #source do
    local last, kind = scan(source, at)
    local text = source:sub(at, last)
    if kind then tokens[#tokens + 1] = { kind = kind, text = text, first = at, last = last, line = line } end
    if OPENERS[kind] then open[#open + 1] = tokens[#tokens] end
    if CLOSERS[kind] then table.remove(open).closer = #tokens end
    at, line = last + 1, line + select(2, text:gsub("\n", ""))
  end
  tokens[#tokens + 1] = { kind = "end", text = "", first = at, last = at, line = line }
  return tokens
end

return { split = split }
