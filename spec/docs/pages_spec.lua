local helpers = require("spec.support.helpers")
local host = require("spec.support.host")
local kiku = require("kiku")
local markdown = require("spec.docs.markdown")
local workplace = require("spec.docs.workplace")

-- The files that the pages' commands take for the reader's own.
local function supply_inputs(folder)
  local washer = kiku.solid({
    { "cylinder", base = { 0, 0, 0 }, radius = 20, length = 6 },
    { "cylinder", base = { 0, 0, 0 }, radius = 8, length = 6, hollow = true },
  })
  workplace.run(folder, "mkdir -p archive")
  for name, content in pairs({
    ["part.dxf"] = washer:drawing():dxf(),
    ["archive/washer.dxf"] = washer:drawing():dxf(),
    ["frame.txt"] = "a b\nb c\nc a\n",
    ["points.txt"] = "a 0 0\nb 4 0\nc 0 3\n",
  }) do
    assert(kiku.write(folder .. "/" .. name, content))
  end
end

describe("the reader of pages", function()
  it("keeps the blocks of one language on their own lines", function()
    local page = "text\n```lua\na()\n```\n```sh\nb\n```\n```\nc\n```\n```lua\nd()\n```\n"
    assert.equal("\n\na()\n\n\n\n\n\n\n\n\nd()\n\n", markdown.code(page, "lua"))
  end)

  it("finds a promise that the output breaks", function()
    local code = "print(1, 2) --> 1   2\nprint(x) --> a ... z\n"
    assert.is_nil(markdown.broken_promise(code, "1\t2\na to z\n"))
    assert.equal("a ... z", markdown.broken_promise(code, "1\t2\na to y\n"))
    assert.equal("a ... z", markdown.broken_promise(code, "a to z\n1\t2\n"))
  end)

  it("picks the harmless commands", function()
    local page = "```sh\necho x | kiku rigidity # why\nmake && kiku run x\nkiku kernel install\necho y\n```\n"
    assert.same({ "echo x | kiku rigidity" }, markdown.commands(page))
  end)
end)

for _, path in ipairs(workplace.list("ls README.md docs/*.md")) do
  local page = helpers.read(path)
  local code, commands = markdown.code(page, "lua"), markdown.commands(page)

  describe(path .. " #host", function()
    if code:find("%S") then
      it("has Lua blocks that run and print what they say", function()
        local folder = workplace.new()
        assert(kiku.write(folder .. "/page.lua", code))
        local output = workplace.run(folder, "kiku run page.lua")
        assert.is_nil(markdown.broken_promise(code, output), output)
      end)
    end

    local function run_commands(with_nauty)
      local folder = workplace.new()
      supply_inputs(folder)
      for _, command in ipairs(commands) do
        if with_nauty == (command:find("nauty%-") ~= nil) then workplace.run(folder, command) end
      end
    end
    if #commands > 0 then it("has commands that succeed", function() run_commands(false) end) end
    if table.concat(commands):find("nauty%-") then
      host.it("nauty", "has commands with nauty that succeed", function() run_commands(true) end)
    end

    it("links only to files that exist", function()
      for target in page:gsub("```.-```", ""):gsub("`.-`", ""):gmatch("%]%(([^)#:]+)[)#]") do
        assert(io.open((path:match("^.*/") or "") .. target)):close()
      end
    end)
  end)
end
