local helpers = require("spec.support.helpers")

local function run(input, words)
  local path = helpers.folder() .. "/input"
  assert(require("kiku").write(path, input))
  return helpers.kiku("rigidity " .. words .. " < " .. path)
end

describe("kiku rigidity", function()
  local STREAM = ">>graph6<<C~\r\n\nC]\nC^\n"

  it("reports on each graph of a stream", function()
    local lines = {
      "C~\t4 vertices, 6 edges, rank 5\trigid, 1 redundant bar",
      "C]\t4 vertices, 4 edges, rank 4\tflexible, 1 degree of freedom",
      "C^\t4 vertices, 5 edges, rank 5\tisostatic\n",
    }
    assert.same({ 0, table.concat(lines, "\n") }, { run(STREAM, "") })
  end)

  it("reads old line ends, and takes a code in place of a file", function()
    assert.same({ 0, "3\n" }, { run("C~\rC] \rC^", "--count") })
    assert.same({ 0, "C~\n" }, { helpers.kiku("rigidity --only rigid 'C~' 'C]'") })
  end)

  it("reads a column of codes however it was saved", function()
    for _, content in ipairs({
      "\255\254" .. ("C~\r\n:Fa@x^\r\n"):gsub(".", "%0\0"),
      "\n# two graphs\nC~\n:Fa@x^",
      'Some graphs\ngraph6\n"C~",\n":Fa@x^",\n',
    }) do
      assert.same({ 0, "2\n" }, { run(content, "--count") })
    end
    local _, output = run("\254\255" .. ("Roof:\na b\nb c\nc a\n"):gsub(".", "\0%0"), "")
    assert.matches("3 vertices, 3 edges", output)
  end)

  it("obeys or refuses an option that is given twice", function()
    assert.same({ 0, "C^\n" }, { run(STREAM, "--only rigid --only independent") })
    assert.same({ 0, "C]\n" }, { run(STREAM, "--not isostatic --not globally-rigid --dim 2 -d 2") })
    assert.same({ 2, "kiku: --dim is given twice, as '2' and '3' (see --help)\n" }, { run("", "-d 2 -d 3") })
  end)

  it("draws on standard output", function() assert.matches("^<svg", (select(2, run(STREAM, "--svg -")))) end)

  it("passes on and counts the graphs with a property", function()
    assert.same({ 0, "C~\nC^\n" }, { run(STREAM, "--only rigid") })
    assert.same({ 0, "C^\n" }, { run(STREAM, "--only rigid --not globally-rigid") })
    assert.same({ 0, "1\n" }, { run(STREAM, "--dim 3 --only isostatic --count") })
  end)

  it("takes several properties, numbers of losses, and comparisons", function()
    local function passed(words) return select(2, run("C~\nD~{\nEFz_\nEUxo\nC]\n", words)) end
    assert.equal("C~\nD~{\n", passed("--only vertex-redundantly-rigid"))
    assert.equal("D~{\n", passed("--only 2-redundantly-rigid"))
    assert.equal("D~{\n", passed("--only minimally-2-redundantly-rigid"))
    assert.equal("C~\n", passed("--only minimally-vertex-redundantly-rigid"))
    assert.equal("EFz_\nEUxo\n", passed("--only rigid,nac-colourable"))
    assert.equal("C]\n", passed("--not 'isostatic, max-rigid-dimension>2'"))
    assert.equal("EUxo\n", passed("--only 'realizations>16'"))
  end)

  it("shows measures, with a dash where a graph has none", function()
    local show = "--show sphere-realizations,nac-colourings,max-rigid-dimension,linked-pairs"
    assert.same({ 0, "EUxo\t32\t1\t2\t6\nC~\t-\t0\tinfinity\t0\n" }, { run("EUxo\nC~\n", show) })
    assert.matches('"sphere_realizations":32', select(2, run("EUxo\n", "--json " .. show)), 1, true)
    for _, wrong in ipairs({
      "--show rigid",
      "--only 2-rigid",
      "--only dof=x",
      "-d 3 --show realizations",
      "-c --show dof",
    }) do
      assert.equal(2, (run("", wrong)), wrong)
    end
  end)

  it("reads an edge list, and writes JSON and a picture", function()
    local picture = helpers.folder() .. "/graph.svg"
    local status, output = run("a b\nb c\n", "--json --svg " .. picture)
    assert.equal(0, status)
    assert.matches('{"components":[["a","b"],["b","c"]],"dim":2,"dof":1,', output, 1, true)
    assert.matches("1 degree of freedom", helpers.read(picture), 1, true)
  end)

  it("names the line of a bad graph, and the option that is wrong", function()
    local status, output = run("C~\nC\n", "--count")
    assert.equal(3, status)
    assert.matches("stdin:2: graph6 text for 4 vertices", output, 1, true)
    assert.equal(3, (run("C1\n", "")))
    assert.equal(2, (run("", "--only stiff")))
    assert.equal(2, (run("", "--dim 0")))
    assert.equal(3, (helpers.kiku("rigidity no-such-file")))
  end)
end)
