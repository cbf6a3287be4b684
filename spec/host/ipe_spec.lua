local editors = require("spec.host.editors")
local helpers = require("spec.support.helpers")
local kiku = require("kiku")

local ALL, COMPONENTS, MOTIONS, POSITION, TRACE =
  "select_all", "ipelet_1_kiku", "ipelet_2_kiku", "ipelet_3_kiku", "ipelet_4_kiku"

local function path(points) return "<path>" .. points .. "</path>" end
local function mark(place) return '<use name="mark/disk(sx)" pos="' .. place .. '"/>' end

local function grid(size)
  local lines = {}
  for i = 0, size * size - 1 do
    local x, y = 10 * (i % size), 10 * math.floor(i / size)
    lines[i + 1] = path(("%d %d m %d %d l %d %d l"):format(x + 10, y, x, y, x, y + 10))
  end
  return table.concat(lines)
end

-- Each case is some actions on a page of the example file, or on the given objects.
local CASES =
  {
    components = { page = 1, ALL, COMPONENTS },
    repeated = { page = 1, ALL, COMPONENTS, ALL, MOTIONS, ALL, COMPONENTS },
    undone = { page = 1, ALL, COMPONENTS, "undo" },
    redone = { page = 1, ALL, COMPONENTS, "undo", "redo" },
    nothing = { page = 1, COMPONENTS },
    not_isostatic = { page = 1, ALL, POSITION },
    no_ground = { page = 1, ALL, TRACE },
    special = { page = 2, ALL, POSITION },
    pinned = { page = 3, ALL, MOTIONS },
    trace = { page = 3, ALL, TRACE },
    ordinary = { objects = path("0 0 m 100 0 l 50 5 l h"), ALL, POSITION },
    rounded = { objects = path("100 100 m 400 200 l 200 133.333 l h"), ALL, POSITION },
    flat_ground = {
      objects = path("0 0 m 20 40 l 50 0 l") .. path("20 40 m 80 50 l 100 0 l") .. mark("0 0") .. mark(
        "50 0"
      ) .. mark("100 0"),
      ALL,
      POSITION,
    },
    moved = {
      objects = path("0 0 m 50 0 l")
        .. path("50 0 m 0 0 l")
        .. path("9 0 0 9 0 0 e")
        .. '<group matrix="0 1 -1 0 50 0"><path matrix="2 0 0 2 0 0">0 0 m 20 0 l</path></group>'
        .. path("50.4 40.3 m -0.3 0 l"),
      ALL,
      COMPONENTS,
    },
    loose = { objects = path("0 0 m 10 30 l 50 40 l") .. mark("0 0"), ALL, TRACE },
    on_a_stand = {
      objects = path("0 0 m 20 40 l 50 0 l") .. path("20 40 m 30 70 l") .. mark("0 0") .. mark("50 0"),
      ALL,
      TRACE,
    },
    large = { objects = grid(20), ALL, MOTIONS },
  }

-- Runs the cases in Ipe. `install` is the command that puts the ipelet in its place.
local function session(cases, install, paths)
  local folder, lines = helpers.folder(), {}
  for name, case in pairs(cases) do
    local file = case.objects and name .. ".ipe" or editors.checkout .. "/examples/ipe/frames.ipe"
    if case.objects then
      assert(
        kiku.write(folder .. "/" .. file, '<ipe version="70218"><page>' .. case.objects .. "</page></ipe>")
      )
    end
    lines[#lines + 1] = ("%s={file=%q,page=%d,'%s'}"):format(
      name,
      file,
      case.page or 1,
      table.concat(case, "','")
    )
  end
  assert(kiku.write(folder .. "/cases.lua", "return {" .. table.concat(lines, ",") .. "}"))
  local status, output = helpers.shell(table.concat({
    ("mkdir -p %s/.ipe/ipelets && cp spec/host/ipe_driver.lua %s/.ipe/ipelets"):format(folder, folder),
    ("%s %s %s/.ipe/ipelets"):format(
      install,
      helpers.quote(editors.checkout .. "/examples/ipe/kiku.lua"),
      folder
    ),
    "cd " .. folder,
    'HOME="$PWD" ' .. paths .. " xvfb-run -a timeout 60 ipe",
  }, " && "))
  assert.equal(0, status, output)
  return dofile(folder .. "/results.lua")
end

local results
local function result(name)
  results = results or session(CASES, "ln -s", editors.paths(nil))
  return results[name]
end

local function distance(p, q) return math.sqrt((p[1] - q[1]) ^ 2 + (p[2] - q[2]) ^ 2) end

describe("the ipelet", function()
  local it = editors.it("ipe xvfb", "lua5.3", "build/5.3")

  it("colours each rigid component, and dashes a redundant bar", function()
    assert.equal("4 rigid components, 1 freedom, 1 redundant bar", result("components").status)
    local sizes, counts, dashed = {}, {}, {}
    for _, bar in ipairs(result("components")[1]) do
      counts[bar.colour] = (counts[bar.colour] or 0) + 1
      if bar.dashed then dashed[#dashed + 1] = { bar[1], bar[2] } end
    end
    for _, count in pairs(counts) do
      sizes[#sizes + 1] = count
    end
    table.sort(sizes)
    assert.same({ 2, 3, 6 }, sizes)
    assert.same({ { { 128, 48 }, { 48, 128 } } }, dashed)
  end)

  it("reads groups and matrices, joins near ends, and passes over repeats and curves", function()
    assert.equal("1 rigid component, 0 freedoms, 0 redundant bars", result("moved").status)
    assert.equal(3, #result("moved")[1])
  end)

  it("replaces its own earlier result, as one step of undo", function()
    assert.equal(2, #result("repeated"))
    assert.same(result("components")[1], result("repeated")[2])
    assert.equal(0, #result("undone"))
    assert.same(result("components")[1], result("redone")[1])
  end)

  it("draws a motion that keeps the lengths and the marked joints", function()
    assert.equal("1 motion", result("pinned").status)
    local velocities = { ["96 64"] = { 0, 0 }, ["224 64"] = { 0, 0 } }
    local function key(point) return ("%d %d"):format(point[1], point[2]) end
    for _, arrow in ipairs(result("pinned")[1]) do
      assert.is_true(arrow.arrow)
      assert.is_nil(velocities[key(arrow[1])])
      velocities[key(arrow[1])] = { arrow[2][1] - arrow[1][1], arrow[2][2] - arrow[1][2] }
    end
    local chain =
      { { 96, 64 }, { 96, 96 }, { 192, 160 }, { 128, 168 }, { 96, 96 }, { 192, 160 }, { 224, 64 } }
    for i = 2, #chain do
      local p, q, u, v = chain[i - 1], chain[i], velocities[key(chain[i - 1])], velocities[key(chain[i])]
      assert.near(0, (p[1] - q[1]) * (u[1] - v[1]) + (p[2] - q[2]) * (u[2] - v[2]), 1e-2)
    end
  end)

  it("names a special position, on the page and in the status bar", function()
    local special = result("special")
    assert.equal(
      "special: the lines (a d), (b e) and (c f) meet in one point or are parallel",
      special.status
    )
    assert.matches(special.status, special[1][#special[1]].text, 1, true)
    assert.matches("^special: a, b and c ", result("rounded").status)
  end)

  it("tells how near an ordinary position is, whatever the marks' own shape", function()
    assert.matches("^rigid, at 0%.04%d of its width from where a, b and c ", result("ordinary").status)
    assert.matches("^rigid, at ", result("flat_ground").status)
  end)

  it("traces a linkage by its crank", function()
    assert.equal("3 curves, driven by the red bar, which revolves", result("trace").status)
    local crank, pin, rocker, coupler = (table.unpack or unpack)(result("trace")[1])
    assert.same({ { 96, 64 }, { 96, 96 } }, { crank[1], crank[2] })
    assert.near(64, distance(pin[1], pin[91]), 1e-4)
    for i = 1, #pin do
      assert.near(32, distance(pin[i], { 96, 64 }), 1e-4)
      assert.near(distance({ 32, 96 }, { 0, 0 }), distance(rocker[i], { 224, 64 }), 1e-4)
      assert.near(distance({ 64, 8 }, { 0, 0 }), distance(rocker[i], coupler[i]), 1e-4)
    end
  end)

  it(
    "traces a crank that turns on a fixed stand",
    function() assert.equal("1 curve, driven by the red bar, which revolves", result("on_a_stand").status) end
  )

  it("says why it cannot answer, and leaves the page alone", function()
    for name, reason in pairs({
      nothing = "Select some straight segments",
      not_isostatic = "just rigid",
      no_ground = "Put a mark on each joint that is fixed",
      loose = "needs one freedom, and this has 2",
      large = "at most 250 joints",
    }) do
      assert.matches(reason, result(name).warning, 1, true)
      assert.equal(0, #result(name))
    end
  end)

  local function from_a_copy(build) return session({ it = CASES.components }, "cp", editors.paths(build)).it end

  it("finds a kiku on Lua's path", function() assert.equal(1, #from_a_copy("build/5.3")) end)

  it(
    "says what to install where kiku is missing",
    function()
      assert.matches(
        "^kiku is not installed for Lua 5.3.*apt install lua5.3 liblua5.3%-dev",
        from_a_copy(nil).warning
      )
    end
  )

  it(
    "says what to install where kiku was built for another Lua",
    function()
      assert.matches("another version of Lua.*liblua5.3%-dev.*LUA=lua5.3", from_a_copy("build").warning)
    end
  )
end)
