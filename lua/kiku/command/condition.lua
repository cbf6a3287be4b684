-- kiku condition: the factored pure conditions of graphs.
local arguments = require("kiku.command.arguments")
local attempt = require("kiku.base.attempt")
local exit = require("kiku.command.exit")
local input = require("kiku.command.graph_input")
local json = require("kiku.base.json")
local read_points = require("kiku.command.points")
local text = require("kiku.base.text")

local need = attempt.need

---@class kiku.ConditionJob
---@field options kiku.Options
---@field dim integer
---@field style string
---@field points? table<kiku.Vertex, kiku.Coordinate[]>
---@field status integer
---@field drawn? boolean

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
    lines[#lines + 1] = ("  %s\n      zero where %s"):format(
      tostring(shown(job, factor)),
      (need(factor:meaning()))
    )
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
    local sentence, kind = need(factor:meaning())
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
  local written = job.options.svg == "-"
    or io.stdout:write(styles[job.style](job, name, condition, position), "\n")
  if not written then need(nil, "cannot write to standard output", { code = "io" }) end
  if job.options.svg and not job.drawn then
    job.drawn = need(arguments.write(job.options.svg, need(position:svg())))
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
  if job.options.at then job.points = need(read_points(job.options.at, job.dim)) end
  need(input.each_graph(operands, function(name, graph) take(job, name, graph) end))
  return job.status
end

---@param options kiku.Options
---@param operands string[]
---@return kiku.ConditionJob? job
---@return string? message
local function new_job(options, operands)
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
  if options.svg == "-" and job.style ~= "plain" then
    return nil, "--svg - leaves no room on standard output for --" .. job.style
  end
  for i = 1, options.at == "-" and math.max(#operands, 1) or 0 do
    if (operands[i] or "-") == "-" then
      return nil, "the points and the graphs cannot both be standard input"
    end
  end
  if options.expand and options.degrees then arguments.idle("expand", "with --degrees") end
  if options.at and not options.svg and (options.degrees or options.latex) then
    arguments.idle("at", "with --" .. job.style)
  end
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
    local job, problem = new_job(options, operands)
    if not job then return exit.usage, problem end
    local status, message = attempt.run(work, job, operands)
    return status or exit.io, message
  end,
}
