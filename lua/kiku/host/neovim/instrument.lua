-- Rewrites a script, line for line, so that it tells an observer what it computes:
--   local a, b = f()   local a, b = f();__kiku.show(LINE, "a, b", a, b);
--   f()                __kiku.show(LINE, nil, f());
--   { ... }            (__kiku.made(LINE, { ... }))
-- It needs no grammar: a statement ends where a complete expression meets a word that cannot go on with it.
local lexer = require("kiku.host.neovim.tokens")
local text = require("kiku.base.text")

local ENDS_EXPRESSION = text.word_set("name value ) ] } end")
local PRECEDES_STATEMENT = text.word_set("do then else repeat break label ;")
local FOLLOWS_STATEMENT =
  text.word_set("name label ; break do else elseif end for function goto if local repeat return until while")
local BRACKETS = text.word_set("( [ {")

---@alias kiku.Edits { before: table<integer, string>, after: table<integer, string> } Text to add, by token.

---@param tokens kiku.Token[]
---@param first integer
---@return integer last
---@return integer? equals Its first "=" outside brackets.
local function statement_end(tokens, first)
  local last, equals = first, nil
  while not (ENDS_EXPRESSION[tokens[last].kind] and FOLLOWS_STATEMENT[tokens[last + 1].kind]) do
    last = tokens[last + 1].closer or last + 1
    if not tokens[last + 1] then return last - 1 end -- as after `local x <const>`
    equals = equals or tokens[last].kind == "=" and last or nil
  end
  return last, equals
end

---The variables on the left of an assignment, if there is nothing else.
---@param tokens kiku.Token[]
---@param first integer
---@param equals integer
---@return string?
local function assigned(tokens, first, equals)
  local names, i = {}, tokens[first].kind == "local" and first + 1 or first
  while tokens[i].kind == "name" do
    names[#names + 1] = tokens[i].text
    i = i + (tokens[i + 1].kind == "<" and 4 or 1)
    if i == equals then return table.concat(names, ", ") end
    if tokens[i].kind ~= "," then return nil end
    i = i + 1
  end
end

---@param tokens kiku.Token[]
---@param first integer
---@param edits kiku.Edits
local function observe_statement(tokens, first, edits)
  local start = tokens[first]
  if start.text == "assert" or start.kind == "local" and tokens[first + 1].kind == "function" then return end
  local last, equals = statement_end(tokens, first)
  local names = equals and assigned(tokens, first, equals)
  local is_literal = last - 1 == equals and tokens[last].kind == "value"
  local stop = tokens[last + 1].kind == ";" and "" or ";" -- LuaJIT has no empty statement
  if names and not is_literal then
    edits.after[last] = (';__kiku.show(%d, "%s", %s)'):format(start.line, names, names) .. stop
  elseif not equals and start.kind == "name" then
    edits.before[first], edits.after[last] = ("__kiku.show(%d, nil, "):format(start.line), ")" .. stop
  end
end

---@param tokens kiku.Token[]
---@return kiku.Edits
local function plan(tokens)
  local edits, open = { before = {}, after = {} }, {}
  for i, token in ipairs(tokens) do
    local previous, inner = i > 1 and tokens[i - 1].kind or ";", open[#open]
    local may_start = PRECEDES_STATEMENT[previous] or ENDS_EXPRESSION[previous]
    if
      (token.kind == "name" or token.kind == "local")
      and may_start
      and not BRACKETS[inner and inner.kind]
    then
      observe_statement(tokens, i, edits)
    end
    if token.kind == "{" then
      edits.before[i] = ("(__kiku.made(%d, "):format(token.line)
      -- In parentheses, the table could be taken for a function that the next statement calls.
      local ends_statement = not ENDS_EXPRESSION[previous] and tokens[token.closer + 1].kind == "("
      edits.after[token.closer] = (ends_statement and "));" or "))") .. (edits.after[token.closer] or "")
    end
    if inner and inner.closer == i then open[#open] = nil end
    if token.closer then open[#open + 1] = token end
  end
  return edits
end

---@param source string A script that compiles.
---@return string rewritten A chunk that takes the observer, and returns the script as a function.
return function(source)
  local tokens = lexer.split(source)
  local edits, parts, copied = plan(tokens), { "local __kiku = ... return function(...) " }, 0
  for i, token in ipairs(tokens) do
    local space = source:sub(copied + 1, token.first - 1)
    parts[i + 1], copied =
      space .. (edits.before[i] or "") .. token.text .. (edits.after[i] or ""), token.last
  end
  return table.concat(parts) .. "\nend"
end
