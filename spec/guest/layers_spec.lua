local helpers = require("spec.support.helpers")
local text = require("kiku.base.text")

local function files(pattern)
  local _, listing = helpers.shell("find " .. pattern)
  return listing:gmatch("[^\n]+")
end

local function add(uses, user, used)
  uses[user] = uses[user] or {}
  uses[user][used] = user ~= used or nil
end

-- One cycle as "a -> b -> a", if there is any.
local function cycle_in(uses)
  local place, path = {}, {}
  local function visit(name)
    if place[name] then
      return path[place[name]] == name and table.concat(path, " -> ", place[name]) .. " -> " .. name
    end
    path[#path + 1], place[name] = name, #path + 1
    for _, used in ipairs(text.sorted_keys(uses[name] or {})) do
      local cycle = visit(used)
      if cycle then return cycle end
    end
    path[#path] = nil
  end
  for _, name in ipairs(text.sorted_keys(uses)) do
    local cycle = visit(name)
    if cycle then return cycle end
  end
end

describe("dependencies", function()
  it("are searched for cycles", function()
    assert.equal("b -> c -> b", cycle_in({ a = { b = true }, b = { c = true }, c = { b = true } }))
    assert.is_nil(cycle_in({ a = { b = true, c = true }, b = { c = true } }))
  end)

  it("point one way between the folders of C, and only the bindings know Lua", function()
    local uses = {}
    for path in files("csrc -name '*.[ch]'") do
      for header in helpers.read(path):gmatch('#include ["<]([^">]+)') do
        local user, used = path:gsub("reconstruction/", ""):match("csrc/(%w+)"), header:match("^(%w+)/")
        if used and used ~= "sys" then add(uses, user, used) end
        assert.is_true(user == "lua" or not header:find("^lua") and header ~= "lauxlib.h", path)
      end
    end
    assert.is_true(uses.search.solid)
    assert.same({ base = true, stroke = true }, uses.solid)
    assert.same({}, uses.base)
    assert.is_nil(cycle_in(uses))
  end)

  it("let any headers be included together #host", function()
    local lines, source = {}, helpers.folder() .. "/all.c"
    for path in files("csrc -name '*.h' -not -path '*/static/*'") do
      lines[#lines + 1] = ('#include "%s"\n'):format(path)
    end
    assert(require("kiku").write(source, table.concat(lines)))
    local flags = "-std=c11 -D_XOPEN_SOURCE=700 -Werror -fsyntax-only -I. -Icsrc -Icsrc/reconstruction"
    local command = "cc %s $(pkg-config --cflags lua5.4) %s 2>&1"
    assert.equal("", (select(2, helpers.shell(command:format(flags, source)))))
  end)

  it("point one way between the modules of Lua", function()
    local uses = {}
    for path in files("lua/kiku -name '*.lua'") do
      local user = path:gsub("^lua/", ""):gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")
      for used in helpers.read(path):gmatch('require%("(kiku[%w_.]*)"%)') do
        if user ~= "kiku.workflow" then add(uses, user, used) end -- which is a script like any user's
        assert.is_true(
          not user:find("^kiku%.base") or used == "kiku.core" or used:find("^kiku%.base") ~= nil,
          path
        )
      end
    end
    assert.is_true(uses["kiku.reconstruction"]["kiku.workflow"])
    assert.is_nil(cycle_in(uses))
  end)
end)
