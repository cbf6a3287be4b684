-- The input of the commands that work on graphs: graph6 lines, or one edge list.
local attempt = require("kiku.base.attempt")
local kiku = require("kiku")

local need = attempt.need

local input = {}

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

---Text with no byte-order mark and with plain line ends.
---@param content string
---@return string
function input.plain(content) return (content:gsub("^\239\187\191", ""):gsub("\r\n?", "\n")) end

---A line of graph6 is one word, so a separator or a comment starts an edge list.
---@param content string
---@return string? format None for blank text.
local function format_of(content)
  local line = content:match("%S[^\n]*")
  return line and ((line:find("^#") or line:find(".[ \t,;]+%S") or line:find("[,;]")) and "edges" or "graph6")
end

---@param place string
---@param graph? kiku.Graph
---@param message? string
---@return kiku.Graph
local function parsed(place, graph, message) return (need(graph, message and place .. ": " .. message)) end

---@param file file*
---@param name string
---@param take kiku.GraphTaker
---@param format? string
---@return true
local function read_stream(file, name, take, format)
  local number = 0
  while true do
    local chunk, problem = file:read("*l")
    if not chunk then return need(not problem or nil, problem and name .. ": " .. problem) end
    chunk = input.plain(chunk .. "\n")
    format = format or format_of(chunk)
    if format == "edges" then
      local rest = file:read(kiku.limits().file_bytes) or "" -- enough for the parser to refuse
      take(name, parsed(name, kiku.edge_list(("\n"):rep(number) .. chunk .. input.plain(rest))))
      return true
    end
    for line in chunk:gmatch("([^\n]*)\n") do
      local code = (line:match("%S.*") or ""):gsub("^>>graph6<<", ""):match("^.*%S")
      number = number + 1
      if code then take(code, parsed(name .. ":" .. number, kiku.graph6(code))) end
    end
  end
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
---@param format? "graph6"|"edges" By default told from the first line.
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
