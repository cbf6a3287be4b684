local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local shapes = require("spec.export.shapes")

local folder = helpers.folder()

local function step_of(blocks, name, options)
  local path = ("%s/%s.step"):format(folder, name or "part")
  assert(assert(kiku.solid(blocks)):write(path, options))
  return helpers.read(path), path
end

local function count(content, entity) return select(2, content:gsub("=" .. entity .. "%(", "")) end

describe("a STEP file", function()
  it("has true surfaces and curves", function()
    local content = step_of(shapes.bracket)
      .. step_of(shapes.named("oblique_cut"))
      .. step_of(shapes.named("torus"))
    for entity in
      ("PLANE CYLINDRICAL_SURFACE CONICAL_SURFACE SPHERICAL_SURFACE TOROIDAL_SURFACE"):gmatch("%S+")
    do
      assert.is_true(count(content, entity) > 0, entity)
    end
    for entity in ("LINE CIRCLE ELLIPSE B_SPLINE_CURVE_WITH_KNOTS"):gmatch("%S+") do
      assert.is_true(count(content, entity) > 0, entity)
    end
  end)

  it("uses each edge once each way, and only records that exist", function()
    for _, name in ipairs({ "crescent", "shared_edge", "cross_hole", "void" }) do
      local content, uses, defined = step_of(shapes.named(name)), {}, {}
      for number in content:gmatch("\n#(%d+)=") do
        defined[number] = true
      end
      for number in content:gmatch("#(%d+)") do
        assert(defined[number], number)
      end
      for edge, sense in content:gmatch("ORIENTED_EDGE%('',%*,%*,#(%d+),%.(%u)%.%)") do
        uses[edge] = (uses[edge] or "") .. sense
      end
      for edge in content:gmatch("#(%d+)=EDGE_CURVE") do
        assert.is_true(uses[edge] == "TF" or uses[edge] == "FT")
      end
    end
  end)

  it("gives each void to the lump round it", function()
    local content = step_of(shapes.named("nested"))
    assert.same({ 2, 0 }, { count(content, "BREP_WITH_VOIDS"), count(content, "MANIFOLD_SOLID_BREP") })
  end)

  it("keeps any name as text, and gives every real a point", function()
    local content = step_of({ shapes.ball({ 0, 0, 0 }, 1e-5) }, "it's \\ %s \195\169\240\159\152\128")
    assert.matches([[PRODUCT('it\X2\0027\X0\s \\ %s \X2\00E9\X0\\X4\0001F600\X0\']], content, 1, true)
    assert.matches("SPHERICAL_SURFACE%('',#%d+,1%.E%-05%)", content)
  end)

  it("names its unit", function()
    local cube = shapes.named("box")
    assert.matches("SI_UNIT(.MILLI.,.METRE.)", step_of(cube), 1, true)
    assert.matches("CONVERSION_BASED_UNIT('INCH'", step_of(cube, nil, { units = "in" }), 1, true)
    helpers.raises("the option 'units' must be", step_of, cube, nil, { units = "cubit" })
  end)

  it("survives the failure of any allocation", function()
    for _, name in ipairs({ "cross_hole", "nested" }) do
      local solid = assert(kiku.solid(shapes.named(name)))
      helpers.each_allocation_fails(function() return solid:write(folder .. "/part.stp") end, nil, 3)
    end
  end)
end)

describe("OpenCASCADE", function()
  local PACKAGES, checker = "g++ libocct-data-exchange-dev", folder .. "/check_step"

  local function build_checker()
    if helpers.shell("test -x " .. checker) == 0 then return end
    local libraries = "-lTKSTEP -lTKXSBase -lTKTopAlgo -lTKBRep -lTKG3d -lTKMath -lTKernel"
    local command = "g++ -isystem /usr/include/opencascade spec/export/check_step.cpp -o %s %s"
    local status, output = helpers.shell(command:format(checker, libraries))
    assert.equal(0, status, output)
  end

  local function assert_opens(path, lumps, volume)
    build_checker()
    local _, line = helpers.shell(checker .. " " .. path)
    local solids, verdict, found = line:match("^%S+ (%d+) %d+ (%a+) (%S+)")
    assert.same({ lumps, "valid" }, { tonumber(solids), verdict }, line)
    assert.near(1, tonumber(found) / volume, 1e-5, line)
  end

  host.it(PACKAGES, "opens each known solid as valid, with its volume", function()
    for _, known in ipairs(shapes.known) do
      assert_opens(select(2, step_of(known, known.name)), known.lumps or 1, known.volume)
    end
  end)

  for name, cases in pairs({
    ["loops that touch"] = { plain = { 113, 235, 303, 321, 367, 594 } },
    ["edges that graze away from a vertex"] = { turned = { 198, 533, 955 } },
    ["edges that miss a vertex"] = { rounded = { 493, 535, 1427, 2145, 2283, 2338, 10131 } },
    ["cusps whose edges overlap"] = {
      plain = { 9355 },
      turned = { 410, 1401, 1691, 1767, 2590, 70595 },
      rounded = { 101, 303, 487, 502, 829, 3847, 4102, 7599, 7899 },
    },
    ["cusps finer than it can tell"] = { turned = { 4621, 4943 } },
    ["slivers"] = {
      plain = { 419 },
      turned = { 1983, 50224 },
      rounded = {
        287,
        755,
        911,
        1526,
        1857,
        2899,
        3188,
        3658,
        3910,
        4179,
        4339,
        7107,
        70434,
        80339,
        110424,
        115167,
      },
    },
    ["an edge that passes a pole"] = { plain = { 1501 } },
  }) do
    host.it(PACKAGES, "opens solids whose faces have " .. name, function()
      build_checker()
      local paths = {}
      for pose, seeds in pairs(cases) do
        for _, seed in ipairs(seeds) do
          paths[#paths + 1] = select(2, step_of(shapes.seeded(seed, pose ~= "plain" and pose), pose .. seed))
        end
      end
      local _, lines = helpers.shell(checker .. " --quick " .. table.concat(paths, " "))
      assert.equal(#paths, select(2, lines:gsub(" [1-9]%d* %d+ valid ", "")), lines)
    end)
  end

  host.it(PACKAGES, "converts the units", function()
    for units, millimetres in pairs({ ["in"] = 25.4, m = 1000, cm = 10 }) do
      assert_opens(
        select(2, step_of(shapes.named("cone"), units, { units = units })),
        1,
        12 * math.pi * millimetres ^ 3
      )
    end
  end)
end)
