-- kiku condition: the factored pure conditions of graphs.
local attempt = require("kiku.base.attempt")
local core = require("kiku.core").base
local exit = require("kiku.command.exit")
local input = require("kiku.command.graph_input")
local json = require("kiku.base.json")
local kiku = require("kiku")
local text = require("kiku.base.text")

local need = attempt.need

---@class kiku.ConditionJob
---@field options table<string, string|true>
---@field dim integer
---@field style string
---@field points? table<kiku.Vertex, kiku.Coordinate[]>
---@field status integer
---@field drawn? boolean

---A file's text, or standard input's.
---@param path string
---@return string? content
---@return string? message
local function read_text(path)
  local content, problem
  if path == "-" then
    content, problem = io.stdin:read("*a")
  else
    content, problem = core.read_file(path)
  end
  if not content then return nil, problem end
  if content:find("\0", 1, true) then return nil, path .. " holds a zero byte: save it as UTF-8 text" end
  return input.plain(content)
end

---Integers and fractions are exact, and decimals are floats.
---@param word string
---@return kiku.Coordinate?
local function parse_coordinate(word)
  local exact = word:find("^[-+]?%d+$") or word:find("^[-+]?%d+/0*[1-9]%d*$")
  return exact and word or core.parse_number(word)
end

---Each line holds a label and its coordinates.
---@param content string
---@param dim integer
---@return table<string, kiku.Coordinate[]>? points
---@return string? message
local function parse_points(content, dim)
  local points, number = {}, 0
  for line in (content .. "\n"):gmatch("(.-)\n") do
    local next_word, point = line:gsub("#.*", ""):gmatch("[^%s,]+"), {}
    local label = next_word()
    number = number + 1
    for axis = 1, label and dim or 0 do
      point[axis] = parse_coordinate(next_word() or "")
      if not point[axis] or axis == dim and next_word() then
        return nil, ("line %d needs a label and %s"):format(number, text.count(dim, "number"))
      end
    end
    if points[label] then return nil, ("line %d repeats %s"):format(number, text.describe(label)) end
    if label then points[label] = point end
  end
  return points
end

---@param job kiku.ConditionJob
---@param graph kiku.Graph
---@param condition kiku.Condition
---@return kiku.Position?, string?, kiku.Detail?
local function place(job, graph, condition)
  local points = {}
  for _, vertex in ipairs(graph:vertices()) do
    points[vertex] = job.points[text.label(vertex)]
    if not points[vertex] then
      return nil, ("%s has no point for %s"):format(job.options.at, text.describe(vertex))
    end
  end
  return condition:at(points)
end

---@param job kiku.ConditionJob
---@param factor kiku.Factor
---@return kiku.Polynomial
local function shown(job, factor) return job.options.expand and need(factor:expand()) or factor end

---@alias kiku.Writer fun(job: kiku.ConditionJob, name: string, of: kiku.Condition, at?: kiku.Position): string

---@type table<string, kiku.Writer>
local styles = {}

function styles.plain(job, name, condition, position)
  local lines = { ("%s: %s"):format(name, text.count(#condition.factors, "factor")) }
  for i, factor in ipairs(condition.factors) do
    lines[#lines + 1] = ("  %s\n      zero where %s"):format(tostring(shown(job, factor)), (factor:meaning()))
    local reading = position and position.readings[i]
    if reading then
      lines[#lines + 1] = reading.vanishes and "      VANISHES at these points"
        or "      nearness " .. text.number(reading.nearness, 3)
    end
  end
  return table.concat(lines, "\n")
end

function styles.degrees(_, name, condition)
  local degrees = {}
  for i, factor in ipairs(condition.factors) do
    degrees[i] = factor:degree()
  end
  table.sort(degrees)
  table.insert(degrees, 1, name)
  return text.labels(degrees, " ")
end

function styles.latex(job, _, condition)
  if not job.options.expand then return condition:latex() end
  local factors = {}
  for i, factor in ipairs(condition.factors) do
    factors[i] = (factor:degree() > 1 and "\\left(%s\\right)" or "%s"):format(shown(job, factor):latex())
  end
  return #factors > 0 and table.concat(factors) or "1"
end

function styles.json(job, name, condition, position)
  local factors = {}
  for i, factor in ipairs(condition.factors) do
    local sentence, kind = factor:meaning()
    local reading = position and position.readings[i] or {}
    factors[i] = {
      text = tostring(shown(job, factor)),
      degree = factor:degree(),
      parts = factor.parts,
      irreducible = factor.irreducible,
      meaning = sentence,
      kind = kind,
      vanishes = reading.vanishes,
      nearness = reading.nearness,
    }
  end
  return json.encode({ graph = name, dim = job.dim, factors = factors })
end

---@param job kiku.ConditionJob
---@param name string
---@param graph kiku.Graph
---@return true
local function report(job, name, graph)
  local condition = need(graph:pure_condition(job.dim))
  local position = job.points and need(place(job, graph, condition))
  local written = io.stdout:write(styles[job.style](job, name, condition, position), "\n")
  if not written then need(nil, "cannot write to standard output", { code = "io" }) end
  if job.options.svg and not job.drawn then
    job.drawn = need(kiku.write(job.options.svg, need(position:svg())))
  end
  condition:close()
  return true
end

---A graph that has no condition is reported, and the run goes on; a failure to write ends it.
---@param job kiku.ConditionJob
---@param name string
---@param graph kiku.Graph
local function take(job, name, graph)
  local done, message, detail = attempt.run(report, job, name, graph)
  graph:close()
  if done then return end
  if detail and detail.code == "io" then need(nil, message) end
  io.stdout:flush()
  io.stderr:write("kiku: ", name, ": ", message, "\n")
  job.status = exit.failed
end

---@param job kiku.ConditionJob
---@param operands string[]
---@return integer status
local function work(job, operands)
  if job.options.at then
    local points, problem = parse_points(need(read_text(job.options.at)), job.dim)
    job.points = need(points, problem and job.options.at .. ": " .. problem)
  end
  need(input.each_graph(operands, function(name, graph) take(job, name, graph) end))
  return job.status
end

---@param options table<string, string|true>
---@return kiku.ConditionJob? job
---@return string? message
local function new_job(options)
  local dim, problem = input.dimension(options.dim)
  if not dim then return nil, problem end
  local job = { options = options, dim = dim, style = "plain", status = exit.done }
  for _, style in ipairs({ "degrees", "json", "latex" }) do
    if options[style] and job.style ~= "plain" then
      return nil, ("--%s and --%s exclude each other"):format(job.style, style)
    end
    job.style = options[style] and style or job.style
  end
  if options.svg and not options.at then return nil, "--svg needs --at" end
  return job
end

---@type kiku.Command
return {
  summary = "factor the pure condition of isostatic graphs, and say what each factor means",
  usage = "[OPTIONS] [GRAPH6|FILE...]   (graph6 lines or an edge list; standard input by default)",
  options = {
    input.DIM,
    { name = "at", value = "FILE", help = "test the factors at points, given as lines of LABEL X Y" },
    { name = "svg", value = "FILE", help = "draw the first graph at those points, with the culprit marked" },
    { name = "expand", help = "write out long factors too" },
    { name = "degrees", help = "print only each graph and the degrees of its factors" },
    { name = "latex", help = "print only the condition, for LaTeX" },
    { name = "json", help = "print a line of JSON for each graph" },
  },
  run = function(operands, options)
    local job, problem = new_job(options)
    if not job then return exit.usage, problem end
    local status, message = attempt.run(work, job, operands)
    return status or exit.io, message
  end,
}
