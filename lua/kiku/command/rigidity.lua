-- kiku rigidity: a filter for streams of graphs.
local counts = require("kiku.rigidity.counts")
local exit = require("kiku.command.exit")
local json = require("kiku.base.json")
local kiku = require("kiku")
local text = require("kiku.base.text")

local TESTS = {
  rigid = "is_rigid",
  independent = "is_independent",
  isostatic = "is_isostatic",
  ["redundantly-rigid"] = "is_redundantly_rigid",
  ["globally-rigid"] = "is_globally_rigid",
}
local TEST_NAMES = table.concat(text.sorted_keys(TESTS), ", ")
local BYTE_ORDER_MARK = "^\239\187\191"

---@class kiku.Filter
---@field options table<string, string|true>
---@field dim integer
---@field seed kiku.Seed
---@field passed integer
---@field first? kiku.Graph The first that passed, kept for its picture.

---@param word? string
---@param fallback integer
---@return integer?
local function whole_number(word, fallback)
  if word == nil then return fallback end
  return #word <= 9 and word:find("^%d+$") and tonumber(word) or nil
end

---@param options table<string, string|true>
---@return kiku.Filter? filter
---@return string? message
local function new_filter(options)
  local dim, seed = whole_number(options.dim, 2), whole_number(options.seed, 1)
  local most = kiku.limits().dimension
  if not dim or dim < 1 or dim > most then return nil, ("--dim needs a number from 1 to %d"):format(most) end
  if not seed then return nil, "--seed needs a whole number of up to nine digits" end
  for _, flag in ipairs({ "only", "not" }) do
    if options[flag] and not TESTS[options[flag]] then
      return nil, ("--%s needs one of %s, not %s"):format(flag, TEST_NAMES, text.describe(options[flag]))
    end
  end
  if options.format and options.format ~= "graph6" and options.format ~= "edges" then
    return nil, "--format needs graph6 or edges"
  end
  if options.count and options.json then return nil, "--count and --json exclude each other" end
  return { options = options, dim = dim, seed = { seed = seed }, passed = 0 }
end

---@param filter kiku.Filter
---@param graph kiku.Graph
---@param method string
---@return any
local function ask(filter, graph, method)
  local answer, message = graph[method](graph, filter.dim, filter.seed)
  if answer == nil then error(message, 0) end
  return answer
end

---@param filter kiku.Filter
---@param graph kiku.Graph
---@param name string
---@return string
local function describe(filter, graph, name)
  local vertices, edges = graph:size()
  local rank, dof = ask(filter, graph, "rank"), ask(filter, graph, "dof")
  if not filter.options.json then
    local sizes = text.count(vertices, "vertex", "vertices") .. ", " .. text.count(edges, "edge")
    return ("%s\t%s, rank %d\t%s"):format(name, sizes, rank, counts.verdict(rank, dof, edges - rank))
  end
  return json.encode({
    graph = name,
    dim = filter.dim,
    vertices = vertices,
    edges = edges,
    rank = rank,
    dof = dof,
    rigid = dof == 0,
    isostatic = dof == 0 and rank == edges,
    redundant = ask(filter, graph, "redundant_edges"),
    components = ask(filter, graph, "rigid_components"),
  })
end

---Returns false if the output is closed or full.
---@param filter kiku.Filter
---@param graph kiku.Graph
---@param name string
---@return boolean
local function consider(filter, graph, name)
  local options, written = filter.options, true
  local wanted, unwanted = TESTS[options.only], TESTS[options["not"]]
  if (not wanted or ask(filter, graph, wanted)) and not (unwanted and ask(filter, graph, unwanted)) then
    filter.passed, filter.first = filter.passed + 1, filter.first or graph
    local bare = (wanted or unwanted) and not options.json
    if not options.count then
      written = io.stdout:write(bare and name or describe(filter, graph, name), "\n")
    end
  end
  if graph ~= filter.first then graph:close() end
  return written ~= nil
end

---@param filter kiku.Filter
---@param name string
---@param place string For a message.
---@param graph? kiku.Graph
---@param message? string
---@return integer? status, string? message
local function take(filter, name, place, graph, message)
  if not graph then return exit.io, place .. ": " .. message end
  if not consider(filter, graph, name) then return exit.io, "cannot write to standard output" end
end

---A line of graph6 is one word, so a separator or a comment starts an edge list.
---@param line string
---@return string
local function format_of(line) return (line:find(".[ \t,;]") or line:find("^#")) and "edges" or "graph6" end

---@param filter kiku.Filter
---@param file file*
---@param name string
---@return integer? status, string? message
local function read_stream(filter, file, name)
  local format, number = filter.options.format, 0
  while true do
    local line, problem = file:read("*l")
    if not line then return problem and exit.io, problem and name .. ": " .. problem end
    number = number + 1
    local code = line:gsub(BYTE_ORDER_MARK, ""):match("^%s*(.*%S)")
    format = format or code and format_of(code)
    if format == "edges" then
      local content = ("\n"):rep(number - 1) .. line .. "\n" .. (file:read("*a") or "")
      return take(filter, name, name, kiku.edge_list(content))
    end
    code = code and code:gsub("^>>graph6<<", "")
    if code and code ~= "" then
      local status, message = take(filter, code, name .. ":" .. number, kiku.graph6(code))
      if status then return status, message end
    end
  end
end

---@param filter kiku.Filter
---@param path string
---@return integer? status, string? message
local function read_file(filter, path)
  if path == "-" then return read_stream(filter, io.stdin, "stdin") end
  local file, problem = io.open(path, "rb")
  if not file then return exit.io, "cannot read " .. problem end
  local status, message = read_stream(filter, file, path)
  file:close()
  return status, message
end

---@param filter kiku.Filter
---@return integer status, string? message
local function write_picture(filter)
  if not filter.first then return exit.failed, "there is no graph to draw" end
  local picture, message = filter.first:svg({ dim = filter.dim })
  if not picture then return exit.failed, message end
  local written, problem = kiku.write(filter.options.svg, picture)
  return written and exit.done or exit.io, problem
end

---@type kiku.Command
return {
  summary = "report on, select or count graphs given as graph6 lines or an edge list",
  usage = "[OPTIONS] [FILE...]   (standard input by default)",
  options = {
    { name = "dim", short = "d", value = "N", help = "the dimension (2)" },
    { name = "only", value = "PROPERTY", help = "pass on the graphs that are: " .. TEST_NAMES },
    { name = "not", value = "PROPERTY", help = "pass on the graphs that are not" },
    { name = "count", short = "c", help = "print only how many graphs pass" },
    { name = "json", help = "print a line of JSON for each graph that passes" },
    { name = "svg", value = "FILE", help = "draw the first graph that passes" },
    { name = "format", value = "FORMAT", help = "graph6 or edges (told from the first line)" },
    { name = "seed", value = "N", help = "for the random points used above dimension 2 (1)" },
  },
  run = function(operands, options)
    local filter, problem = new_filter(options)
    if not filter then return exit.usage, problem end
    for _, path in ipairs(#operands > 0 and operands or { "-" }) do
      local status, message = read_file(filter, path)
      if status then return status, message end
    end
    if options.count then io.stdout:write(("%d\n"):format(filter.passed)) end
    if options.svg then return write_picture(filter) end
    return exit.done
  end,
}
