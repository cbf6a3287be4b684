local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")

-- The edges in a fixed order, and the number of vertices.
local function summary(graph)
  local words = {}
  for i, edge in ipairs(graph:edges()) do
    local a, b = tostring(edge[1]), tostring(edge[2])
    words[i] = a < b and a .. "-" .. b or b .. "-" .. a
  end
  table.sort(words)
  return table.concat(words, " ") .. " /" .. graph:size()
end

local function each_reads_as(expected, texts)
  for _, content in ipairs(texts) do
    local graph, message = kiku.edge_list(content)
    assert.equal(expected, graph and summary(graph) or message, content)
  end
end

local LETTERS, NUMBERS = "a-b a-c b-c /3", "0-1 0-2 1-2 /3"

describe("an edge list", function()
  it("takes any usual separator, line end and comment", function()
    local graph = kiku.edge_list('\239\187\191a b\r\n# none\r1,\t-2 # one\n\n"x y";007\nlone')
    assert.same({ { "a", "b" }, { 1, -2 }, { "x y", "007" } }, graph:edges())
    assert.equal(7, (graph:size()))
    each_reads_as(LETTERS, {
      "a,\tb\nb,\tc\nc,\ta",
      "a,b;\nb,c;\nc,a;\n\26",
      ",a,b,\n,,,\n,b,c,\n,c,a,",
      "sep=;\na;b\nb;c\nc;a",
      "% sym\n%\n// note\na -- b\nb -> c\nc - a",
      "| from | to |\n|---|---|\n| a | b |\n| b | c |\n| c | a |",
    })
  end)

  it("keeps blanks, quotes and separators inside labels", function()
    each_reads_as("Los Angeles-New York New York-Reno /3", { "New York,Los Angeles\nReno, New York" })
    each_reads_as('a-b, c a-say "x" /3', { 'a "b, c"\na "say ""x"""', '"a","b, c"\n"a","say ""x"""' })
  end)

  it("leaves out headers and titles", function()
    local titles =
      { "Node1,Node2", "Source,Target", "u,v", "V1,V2", "Von,Nach", "始点,終点", "Start node,End node" }
    for _, title in ipairs({
      "Bridge frame",
      "Edges,,",
      "Edges:",
      "Edges\n",
      "Frame 3 of 7\nDate,2024-01-05\n\nfrom,to",
    }) do
      titles[#titles + 1] = title
    end
    for _, title in ipairs(titles) do
      each_reads_as(LETTERS, { title .. "\na,b\nb,c\nc,a\n" })
      each_reads_as(NUMBERS, { title .. "\n0,1\n1,2\n2,0\n" })
    end
    each_reads_as(LETTERS, {
      "Bars of the roof\na b\nb c\nc a",
      "My frame\nNode1 Node2\na b\nb c\nc a",
      "u v\na b\nb c\nc a",
      "From node To node\na b\nb c\nc a",
    })
    each_reads_as(
      NUMBERS,
      { "a b\n0 1\n1 2\n2 0", "3 3\n0 1\n1 2\n2 0", "%%MatrixMarket\n3 3 3\n1 0\n2 1\n2 0" }
    )
    each_reads_as("Ann-Bob Bob-Eve /3", { "source,target\nAnn,Bob\nBob,Eve" })
    assert.same({ 4, 6 }, { kiku.edge_list("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4"):size() })
  end)

  it(
    "finds the ends by the header's names",
    function()
      each_reads_as(NUMBERS, {
        ",0,1\n0,0,1\n1,1,2\n2,2,0",
        ",source,target\n0,0,1\n1,1,2\n2,2,0",
        "id node_i node_j area\n1 0 1 5\n2 1 2 5\n3 2 0 5",
        'Id;Label;Source;Target;Type\n7;"two\nlines";0;1;Undirected\n8;;1;2;\n9;x;2;0;Undirected',
      })
    end
  )

  it("keeps a first row that is like the others", function()
    each_reads_as("a-b b-c x-y /5", { "x y\na b\nb c" })
    each_reads_as("node1-node2 node3-node4 /4", { "node1,node2\nnode3,node4" })
    each_reads_as("end-start end-x x-y /4", { "start,end\nend,x\nx,y" })
    each_reads_as("1.0-1.1 /2", { "1.0 1.1" })
    each_reads_as("Ann-Bob Cat-Dan /4", { "Ann Bob\nCat Dan" })
    each_reads_as("1-2 1-hub 2-3 /4", { "hub 1\n1 2\n2 3" })
  end)

  it("asks about a first row that could be either, and obeys the answer", function()
    local content = "Staff,Boss\nAnn,Bob\nBob,Eve\nEve,Ann"
    assert.matches("line 1 looks like a header", (helpers.fails("format", kiku.edge_list(content))))
    assert.same({ 3, 3 }, { kiku.edge_list(content, { header = true }):size() })
    assert.same({ 5, 4 }, { kiku.edge_list(content, { header = false }):size() })
  end)

  it("reads weights, both directions, and what networkx writes", function()
    each_reads_as(NUMBERS, {
      "0 1 {}\n1 2 {'weight': 2, 'colour': '#f00'}\n2 0 {}",
      "0 1 2\n1 2 1\n2 0 1",
      "0.0,1\n1.0,2\n2e+00,0",
      "```csv\n0,,1\n1,,2\n2,,0\n```",
      "0 1 0.5\n1 2\n2 0 1e-3",
      "0 1 0,5\n1 2 1,5\n2 0 2,5",
      "0;1;0,5\n1;2;\n2;0;2",
      "0 1\n1 0\n1 2\n2 0\n2 1\n0 2",
      "#-c\n# GMT\n#\n0 1 2\n1 2\n2",
      "[(0, 1), (1, 2),\n (2, 0, {'weight': 1})]\n",
      "[\n  [\n    0,\n    1\n  ],\n  [1, 2], [2, 0]\n]",
      "{{0, 1}, {1, 2}, {2, 0}}",
      "0,1,steel\n1,2,wood\n2,0,steel",
      "(0, 1)\n(1, 2)\n(2, 0)",
    })
    each_reads_as(LETTERS, { "[('a', 'b'), ('b', 'c'), ('c', 'a')]", "a b c\nb c\nc" })
    each_reads_as("(0, 0)-(0, 1) /2", { "(0, 0) (0, 1) {}" })
    assert.same({ 4, 6 }, { kiku.edge_list("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3"):size() })
  end)

  it("reads any graph back from any of these styles", function()
    local random = helpers.random(5)
    for seed = 1, 200 do
      local graph = kiku.graphs.random_isostatic(random(3, 12), 2, { seed = seed })
      local gap, quote = ({ " ", "\t", ",", ";", ", " })[random(1, 5)], ({ "", '"' })[random(1, 2)]
      local rows, weighted, both =
        { ({ "", "from" .. gap .. "to", "My frame" })[random(1, 3)] }, random() < 0.5, random() < 0.5
      for _, edge in ipairs(graph:edges()) do
        for k = 1, both and 2 or 1 do
          local cells = { quote .. edge[k] .. quote, edge[3 - k], weighted and random(1, 4) or nil }
          rows[#rows + 1] = table.concat(cells, gap)
        end
      end
      each_reads_as(summary(graph), { table.concat(rows, "\r\n") })
    end
  end)

  it("names the line that is wrong", function()
    for content, fragment in pairs({
      ["1 2\n1 2"] = "line 2: edge 2 repeats",
      ["1 2\n2 1\n2 1"] = "line 3: edge 2 repeats",
      ["1 2\n\n2 2"] = "line 3: edge 2 is a loop",
      ["a b\nb New York"] = "line 2 has more than two",
      ["1 2 3\n2 3"] = "line 1 has more than two",
      ["1: 2 3\n2: 1 3"] = "line 1 has more than two",
      ["a-b\nb-c"] = "put a blank or a comma in 'a-b'",
      ["3\n0 1\n1 2"] = "line 1 looks like a header",
      ["Stab,Von,Nach\n1,a,b\n2,b,c\n3,c,a"] = "more than two",
      ["c two bars\np edge 3 2\ne 1 2\ne 2 3"] = "line 2 starts a DIMACS",
      ['"a b'] = "unclosed quote",
      ["a\0b"] = "control character",
      ["Source,Target"] = "line 1 looks like a header",
      ["1,2\n3,"] = "line 2 lacks an end",
      ["1,2,5\n3,,5"] = "line 2 lacks an end",
    }) do
      assert.matches(fragment, (helpers.fails("format", kiku.edge_list(content))), 1, true)
    end
  end)
end)

describe("sparse6", function()
  it(
    "reads the example of nauty's manual",
    function() assert.equal("1-2 1-3 2-3 6-7 /7", summary(kiku.graph6(">>sparse6<<:Fa@x^\n"))) end
  )

  it("refuses a loop", function() assert.matches("loop", (helpers.fails("format", kiku.graph6(":AF")))) end)

  host.it("nauty", "reads as the graph6 of the same graphs", function()
    local graphs =
      "for n in 1 2 4 5; do nauty-geng -q $n; done; for n in 8 16 17 70; do nauty-genrang -qg -S1 -P8 $n 40; done"
    local _, dense = helpers.shell(graphs)
    local _, sparse = helpers.shell("(" .. graphs .. ") | nauty-copyg -qs")
    local next_sparse = sparse:gmatch(":%S+")
    for code in dense:gmatch("%S+") do
      assert.equal(code, kiku.graph6(next_sparse()):graph6())
    end
  end)
end)
