-- Compiles what is typed at the prompt or in a notebook's cell. It is Lua with two changes: a last
-- expression is returned, and the outermost locals become globals, so that they last.
local cell = {}

---@class kiku.Token
---@field word string
---@field from integer
---@field to integer
---@field leads boolean Whether a statement could start with it, on a new line or after a semicolon.

local OPENS = { ["function"] = 1, ["do"] = 1, ["if"] = 1, ["repeat"] = 1, ["("] = 1, ["["] = 1, ["{"] = 1 }
local CLOSES = { ["end"] = 1, ["until"] = 1, [")"] = 1, ["]"] = 1, ["}"] = 1 }
local MOST_TRIES = 100 -- each compiles the whole cell

---The last position of the token, string or comment that starts at `from`.
---@param code string
---@param from integer
---@return integer
local function token_end(code, from)
  local level = code:match("^%[(=*)%[", from) or code:match("^%-%-%[(=*)%[", from)
  if level then return select(2, code:find("]" .. level .. "]", from, true)) or #code end
  local quote = code:match("^[\"']", from)
  if not quote then
    return select(2, code:find("^%-%-[^\n]*", from)) or select(2, code:find("^[%w_]+", from)) or from
  end
  local at = code:find("[\\" .. quote .. "]", from + 1)
  while at and code:sub(at, at) == "\\" do
    at = code:find("[\\" .. quote .. "]", at + 2)
  end
  return at or #code
end

---The tokens outside all blocks and brackets, including those that open and close them.
---@param code string
---@return kiku.Token[]
local function outer_tokens(code)
  local tokens, depth, previous, from = {}, 0, nil, code:find("%S")
  while from do
    local to = token_end(code, from)
    local word = code:sub(from, to)
    if word:sub(1, 2) ~= "--" then
      depth = depth - (CLOSES[word] or 0)
      if depth == 0 then
        local leads = not previous or not CLOSES[word] and code:sub(previous, from):find("[;\n]") ~= nil
        tokens[#tokens + 1] = { word = word, from = from, to = to, leads = leads }
      end
      depth, previous = depth + (OPENS[word] or 0), to
    end
    from = code:find("%S", to + 1)
  end
  return tokens
end

---Drops `local` from the outermost declarations, but for those with <const> or <close>.
---@param code string
---@return string
local function without_locals(code)
  local tokens, pieces, copied = outer_tokens(code), {}, 0
  local function word(i) return tokens[i] and tokens[i].word end
  for i, token in ipairs(tokens) do
    local last = i + 1
    while token.word == "local" and word(last + 1) == "," do
      last = last + 2
    end
    if token.word == "local" and tokens[last] and word(last + 1) ~= "<" then
      local is_bare = word(last) ~= "function" and word(last + 1) ~= "="
      local names = code:sub(token.to + 1, tokens[last].to)
      pieces[#pieces + 1] = code:sub(copied + 1, token.from - 1) .. names .. (is_bare and " = nil;" or "")
      copied = tokens[last].to
    end
  end
  return table.concat(pieces) .. code:sub(copied + 1)
end

---@param code string
---@return boolean
local function compiles(code) return load(code, "=", "t") ~= nil end

---The code with its last expression returned, if it ends in one.
---@param code string
---@return string?
local function with_result(code)
  local tokens, is_valid, tries = outer_tokens(code), compiles(code), 0
  local last = tokens[#tokens]
  for i = #tokens, 1, -1 do
    local token = tokens[i]
    -- In valid Lua only a name surely starts a statement: "- b" or "{ b }" may continue the line above.
    if token.leads and (i == 1 or not is_valid or token.word:find("^[%a_]")) then
      local before = code:sub(1, token.from - 1)
      local expression = code:sub(token.word == "return" and token.to + 1 or token.from)
      if compiles(before .. " return " .. expression) then
        local is_quiet = last.word == ";"
        if is_quiet then expression = expression:sub(1, last.from - #code - 2) end
        -- A tail call would hide this line from error messages.
        return ("%s return (function(...) %s end)(%s\n)"):format(
          before,
          is_quiet and "" or "return ...",
          expression
        )
      end
      tries = tries + 1
      if tries == MOST_TRIES then return nil end
    end
  end
end

---@param message string
---@return boolean
local function is_at_end(message) return message:find("<eof>'?$") ~= nil end

---@param code string
---@param name string What error messages call it.
---@param globals table
---@return function? chunk
---@return string? message
---@return boolean? unfinished Whether more lines could make it valid.
function cell.compile(code, name, globals)
  local whole = with_result(code) or code
  local chunk, message = load(whole, "=" .. name, "t", globals)
  if chunk then return load(without_locals(whole), "=" .. name, "t", globals) or chunk end
  local _, as_expression = load("return " .. code, "=" .. name, "t")
  if not is_at_end(message) and is_at_end(as_expression) then message = as_expression end
  return nil, message, is_at_end(message)
end

return cell
