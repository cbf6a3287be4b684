-- The input of the commands that work on graphs: graph6 or sparse6 lines, or one edge list.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").base
local kiku = require("kiku")

local need = attempt.need

local input = {}

local MOST_TITLES = 32 -- as in every table
local CODE_HEADERS = { graph = true, graphs = true, graph6 = true, sparse6 = true, g6 = true, code = true }

---@alias kiku.GraphTaker fun(name: string, graph: kiku.Graph)

---@type kiku.Option
input.DIM = { name = "dim", short = "d", value = "N", help = "the dimension (2)" }

---@param word string
---@return integer?
function input.whole_number(word) return #word <= 9 and word:find("^%d+$") and tonumber(word) or nil end

---@param word? string The value of --dim.
---@return integer? dim
---@return string? message
function input.dimension(word)
  local dim, most = input.whole_number(word or "2"), kiku.limits().dimension
  if dim and dim >= 1 and dim <= most then return dim end
  return nil, ("--dim needs a number from 1 to %d"):format(most)
end

---Calls `visit(code, line number)` for each line that is not empty or a comment, until it returns true.
---@param content string In UTF-8.
---@param number integer The lines before these.
---@param visit fun(code: string, number: integer): boolean?
---@return integer number The lines so far.
local function each_line(content, number, visit)
  local at = 1
  repeat
    local line, after = content:match("^([^\r\n]*)\r?\n?()", at)
    local code = (line:gsub("\194\160", " "):match('[^%s",].*') or "")
      :gsub("^>>%a+6<<", "")
      :match('^.*[^%s",;\26]')
    at, number = after, number + 1
  until code and not code:find("^#") and visit(code, number) or at > #content
  return number
end

---@param word string
---@return boolean
local function is_code(word)
  local graph, _, detail = kiku.graph6(word)
  if graph then graph:close() end
  return graph ~= nil or detail.code == "limit" and word:find("^:?~") ~= nil
end

---@param line string
---@return boolean
local function has_words(line) return line:find("[%s,;]") ~= nil end

---For text whose first line is no code. It is still a column of codes if only titles come before
---them, or if no line has the two words of an edge.
---@param content string
---@return "graph6"|"edges" format
---@return integer titles The lines to skip.
local function format_of(content)
  local titles, title_count, codes, others = 0, 0, 0, 0
  local edges, commented = false, content:find("^%s*#")
  each_line(content, 0, function(line, number)
    edges = edges or has_words(line)
    if
      codes + others == 0
      and title_count < MOST_TITLES
      and (has_words(line) or CODE_HEADERS[line:lower()])
    then
      titles, title_count = number, title_count + 1
    elseif others == 0 and is_code(line) then
      codes = codes + 1
    else
      others = others + 1
    end
    return others > 0 and edges
  end)
  if others == 0 and codes > 0 and codes >= title_count then return "graph6", titles end
  return (edges or commented) and "edges" or "graph6", 0
end

---@param place string
---@param graph? kiku.Graph
---@param message? string
---@return kiku.Graph
local function parsed(place, graph, message) return (need(graph, message and place .. ": " .. message)) end

---@param file file*
---@param name string
---@param amount? integer Bytes; a line by default.
---@return string?
local function read(file, name, amount)
  local got, problem = file:read(amount or "*l")
  need(not problem or nil, problem and name .. ": " .. problem)
  return got
end

---The first line, or only the first bytes of UTF-16, whose zero bytes would spoil a line in LuaJIT.
---@param file file*
---@param name string
---@return string? start, boolean? is_wide
local function read_start(file, name)
  local start = ""
  for _ = 1, 2 do
    local byte = read(file, name, 1)
    if not byte then return start ~= "" and start or nil end
    if byte == "\n" then return start end
    start = start .. byte
    if byte == "\0" or start == "\255\254" or start == "\254\255" then return start, true end
  end
  return start .. (read(file, name) or "")
end

---Codes that start at once are taken as they come, for a pipe that may never end. All else is read whole.
---@param file file*
---@param name string
---@param take kiku.GraphTaker
---@param format? string
---@return true
local function read_stream(file, name, take, format)
  local titles, chunk, is_wide = 0, read_start(file, name)
  local function take_line(code, number)
    if number > titles then take(code, parsed(name .. ":" .. number, kiku.graph6(code))) end
  end
  if not chunk then return true end
  local first
  if not is_wide then
    each_line(need(core.narrow_text(chunk)), 0, function(code) first = first or code end)
  end
  if format ~= "edges" and first and is_code(first) then
    local number = 0
    while chunk do
      number = each_line(need(core.narrow_text(chunk)), number, take_line)
      chunk = read(file, name)
    end
    return true
  end
  local line_end = is_wide and "" or "\n"
  local content = chunk .. line_end .. (file:read(kiku.limits().file_bytes) or "")
  parsed(name, core.check_limit("file_bytes", #content - #line_end, "bytes"))
  content = need(core.narrow_text(content))
  if not format then
    format, titles = format_of(content)
  end
  if format == "edges" then
    take(name, parsed(name, kiku.edge_list(content)))
  else
    each_line(content, 0, take_line)
  end
  return true
end

---@param operand string
---@param take kiku.GraphTaker
---@param format? string
local function read_operand(operand, take, format)
  if operand == "-" then return read_stream(io.stdin, "stdin", take, format) end
  local file, problem = io.open(operand, "rb")
  if not file then return take(operand, (need(kiku.graph6(operand) or nil, "cannot read " .. problem))) end
  local done, message = attempt.run(read_stream, file, operand, take, format)
  file:close()
  need(done, message)
end

---Hands each graph to `take` as it is read. An operand is a file, or else a graph6 code itself.
---Bad input, or a failure that `take` needs, ends the reading.
---@param operands string[] Standard input stands in for none.
---@param take kiku.GraphTaker
---@param format? "graph6"|"edges" By default told from the text.
---@return true? done
---@return string? message
function input.each_graph(operands, take, format)
  return attempt.run(function()
    for _, operand in ipairs(#operands > 0 and operands or { "-" }) do
      read_operand(operand, take, format)
    end
    return true
  end)
end

return input
