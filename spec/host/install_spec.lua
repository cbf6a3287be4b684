local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local samples = require("spec.export.samples")

describe("installing", function()
  local folder

  -- Runs a script in the folder, with none of this run's settings. @ stands for the folder.
  local function run(script)
    local command = 'cd %s && env -i PATH="$PATH" HOME="$PWD" sh -ec %s'
    local status, output = helpers.shell(command:format(folder, helpers.quote((script:gsub("@", "$HOME")))))
    assert.equal(0, status, output)
    return output
  end

  -- Copies the sources to @/source. The objects under test go along, to save compiling them again.
  local function copy_checkout(build)
    folder = helpers.folder()
    local script = [[to=%s/source objects=%s tested=%s; mkdir -p $to/$objects &&
      cp -a Makefile README.md LICENSE csrc docs examples lua rockspec spec $to &&
      cp -a $tested/csrc $tested/lua-flags $to/$objects]]
    local status, output = helpers.shell(script:format(folder, build, helpers.build))
    assert.equal(0, status, output)
  end

  local function does_the_main_job(command)
    assert(samples.faulty_plate():write(folder .. "/plate.dxf"))
    local output = run(command .. " reconstruct plate.dxf -o plate.stl --json && test -s plate.stl")
    assert.near(samples.plate_volume, tonumber(output:match('"volume":([%d.]+)')), 1e-3)
    assert.matches("A bar-joint graph", run("echo 'help(kiku.graph)' | " .. command), 1, true)
  end

  host.it("make", "with make gives a tree that needs no checkout, and takes it away again", function()
    copy_checkout("build")
    run([[umask 077; make -s -C source install PREFIX="@/my tree"
      make -s -C source install PREFIX=/opt/kiku DESTDIR=@/stage
      make -s -C source install DESTDIR=@/undone; make -s -C source uninstall DESTDIR=@/undone
      rm -r source; ln -s "my tree/bin/kiku" link]])
    does_the_main_job("./link")
    does_the_main_job("stage/opt/kiku/bin/kiku")
    assert.equal("", run("find undone -type f -o -name kiku; find stage -type f ! -perm -444"))
    assert.not_matches("/stage", helpers.read(folder .. "/stage/opt/kiku/bin/kiku"), 1, true)
  end)

  host.it("luarocks", "with LuaRocks gives a rock that can be packed and installed elsewhere", function()
    copy_checkout("build/rock")
    run([[(cd source && luarocks --lua-version=5.4 --tree @/first make)
      luarocks --lua-version=5.4 --tree @/first pack kiku
      rm -r source first
      luarocks --lua-version=5.4 --tree @/second install ./kiku-*.rock
      test -f second/share/lua/5.4/kiku/host/kernel.py]])
    does_the_main_job("second/bin/kiku")
  end)

  it("has a rockspec of the module's version", function()
    local rock = {}
    assert(loadfile("rockspec/kiku-" .. kiku.version .. "-1.rockspec", "t", rock))()
    assert.equal(kiku.version .. "-1", rock.version)
  end)

  host.it("make", "says what to install when a header is missing", function()
    local status, output = helpers.shell("make -s module CPPFLAGS=-nostdinc BUILD=" .. helpers.folder())
    assert.not_equal(0, status)
    assert.matches("make deps", output, 1, true)
  end)

  host.it("lua5.3 luajit", "says what to install when the module is for another Lua, or absent", function()
    for lua, package in pairs({ ["lua5.3"] = "liblua5.3-dev", luajit = "libluajit-5.1-dev" }) do
      local _, output = helpers.shell(lua .. " " .. helpers.build .. "/kiku --version")
      assert.matches("built for another version of Lua", output, 1, true)
      assert.matches(package, output, 1, true)
      _, output = helpers.shell(lua .. [[ -e 'package.cpath = "" require "kiku"']])
      assert.matches("is not installed for Lua", output, 1, true)
    end
  end)
end)
