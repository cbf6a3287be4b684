-- kiku rigidity: a filter for streams of graphs.
local arguments = require("kiku.command.arguments")
local attempt = require("kiku.base.attempt")
local counts = require("kiku.rigidity.counts")
local exit = require("kiku.command.exit")
local input = require("kiku.command.graph_input")
local json = require("kiku.base.json")
local properties = require("kiku.command.properties")
local text = require("kiku.base.text")

---@class kiku.Filter
---@field options kiku.Options
---@field dim integer
---@field seed kiku.Seed
---@field only kiku.Question[]
---@field not kiku.Question[]
---@field show kiku.Question[]
---@field shown string[] The names of those.
---@field passed integer
---@field first? kiku.Graph The first that passed, kept for its picture.

---@param lists? string[] With commas between their words.
---@return string[]
local function words_of(lists)
  local words = {}
  for word in (lists and table.concat(lists, ",") .. "," or ""):gmatch(" *([^,]-) *,") do
    words[#words + 1] = word
  end
  return words
end

---@param options kiku.Options
---@return kiku.Filter? filter
---@return string? message
local function new_filter(options)
  local dim, problem = input.dimension(options.dim)
  if not dim then return nil, problem end
  local seed = input.whole_number(options.seed or "1")
  if not seed then return nil, "--seed needs a whole number of up to nine digits" end
  if options.format and options.format ~= "graph6" and options.format ~= "edges" then
    return nil, "--format needs graph6 or edges"
  end
  if options.count and (options.json or options.show) then
    return nil, ("--count and --%s exclude each other"):format(options.json and "json" or "show")
  end
  if options.svg == "-" and (options.count or options.json or options.show) then
    return nil, "--svg - leaves no room on standard output for --count, --json or --show"
  end
  local filter =
    { options = options, dim = dim, seed = { seed = seed }, passed = 0, shown = words_of(options.show) }
  for _, flag in ipairs({ "only", "not", "show" }) do
    filter[flag] = {}
    for i, word in ipairs(words_of(options[flag])) do
      filter[flag][i], problem =
        properties[flag == "show" and "measure" or "test"](word, { dim = dim, seed = seed })
      if problem then return nil, ("--%s: %s"):format(flag, problem) end
    end
  end
  return filter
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
  local record = {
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
  }
  for i, measure in ipairs(filter.show) do
    local value = measure(graph)
    record[filter.shown[i]:gsub("-", "_")] = value == math.huge and "infinity" or value
  end
  return json.encode(record)
end

---The name, and then a column for each measure that is to be shown.
---@param filter kiku.Filter
---@param graph kiku.Graph
---@param name string
---@return string
local function tabulate(filter, graph, name)
  local columns = { name }
  for i, measure in ipairs(filter.show) do
    local value = measure(graph) or "-"
    columns[i + 1] = value == math.huge and "infinity" or text.label(value)
  end
  return table.concat(columns, "\t")
end

---@param filter kiku.Filter
---@param graph kiku.Graph
---@return boolean
local function passes(filter, graph)
  for _, flag in ipairs({ "only", "not" }) do
    for _, test in ipairs(filter[flag]) do
      if test(graph) ~= (flag == "only") then return false end
    end
  end
  return true
end

---@param filter kiku.Filter
---@param graph kiku.Graph
---@param name string
local function consider(filter, graph, name)
  local options, written = filter.options, true
  if passes(filter, graph) then
    filter.passed, filter.first = filter.passed + 1, filter.first or graph
    local bare = (options.only or options["not"] or options.show) and not options.json
    if not options.count and options.svg ~= "-" then
      written = io.stdout:write((bare and tabulate or describe)(filter, graph, name), "\n")
    end
  end
  if graph ~= filter.first then graph:close() end
  attempt.need(written, "cannot write to standard output")
end

---@param filter kiku.Filter
---@return integer status, string? message
local function write_picture(filter)
  if not filter.first then return exit.failed, "there is no graph to draw" end
  local picture, message = filter.first:svg({ dim = filter.dim })
  if not picture then return exit.failed, message end
  local written, problem = arguments.write(filter.options.svg, picture)
  return written and exit.done or exit.io, problem
end

---@type kiku.Command
return {
  summary = "report on, select or count graphs given as graph6 or sparse6 lines or an edge list",
  usage = "[OPTIONS] [GRAPH6|FILE...]   (standard input by default)",
  options = {
    input.DIM,
    {
      name = "only",
      value = "PROPERTY,...",
      many = true,
      help = "pass on the graphs that are all of these: "
        .. properties.NAMES
        .. "; also as in 2-redundantly-rigid, or a measure as in 'dof<=1'",
    },
    { name = "not", value = "PROPERTY,...", many = true, help = "pass on the graphs that are none of these" },
    {
      name = "show",
      value = "MEASURE,...",
      many = true,
      help = "print these for each graph: " .. properties.MEASURE_NAMES,
    },
    { name = "count", short = "c", help = "print only how many graphs pass" },
    { name = "json", help = "print a line of JSON for each graph that passes" },
    { name = "svg", value = "FILE", help = "draw the first graph that passes" },
    { name = "format", value = "FORMAT", help = "graph6 or edges (told from the text)" },
    { name = "seed", value = "N", help = "for the random points, where no count decides (1)" },
  },
  run = function(operands, options)
    local filter, problem = new_filter(options)
    if not filter then return exit.usage, problem end
    local done, message = input.each_graph(
      operands,
      function(name, graph) consider(filter, graph, name) end,
      options.format
    )
    if not done then return exit.io, message end
    if options.count then io.stdout:write(("%d\n"):format(filter.passed)) end
    if options.svg then return write_picture(filter) end
    return exit.done
  end,
}
