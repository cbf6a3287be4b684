-- What can be run of a Markdown page.
local markdown = {}

-- The page with all but its blocks of one language blanked, so that line numbers stay.
function markdown.code(page, language)
  local inside
  return (
    page:gsub("([^\n]*)\n", function(line)
      local fence = line:match("^%s*```(%w*)")
      if fence then inside = not inside and fence end
      return not fence and inside == language and line .. "\n" or "\n"
    end)
  )
end

local function squeezed(words) return (words:gsub("%s+", " "):match("^ ?(.-) ?$")) end

-- A comment "--> text" promises output, in which "..." stands for anything. Returns the first
-- promise that the output does not keep, in order.
function markdown.broken_promise(code, output)
  local printed, place = squeezed(output), 1
  for promise in code:gmatch("%-%->([^\n]*)") do
    for piece in (promise .. "..."):gmatch("(.-)%.%.%.") do
      local _, last = printed:find(squeezed(piece), place, true)
      if not last then return squeezed(promise) end
      place = last + 1
    end
  end
end

local HARMLESS = { kiku = true, ["build/kiku"] = true, echo = true, printf = true, ["nauty-geng"] = true }

-- The shell lines that call kiku, install nothing, and run no other program of consequence.
function markdown.commands(page)
  local commands = {}
  for line in markdown.code(page, "sh"):gsub("\\\n", " "):gmatch("[^\n]+") do
    local command = squeezed((line:gsub("%s#.*", "")))
    local calls_kiku, harmless = false, not command:find("kernel") and not command:find("[`$]")
    for stage in command:gmatch("[^|;&]+") do
      local program = stage:match("%S+")
      calls_kiku = calls_kiku or program == "kiku" or program == "build/kiku"
      harmless = harmless and HARMLESS[program]
    end
    if calls_kiku and harmless then commands[#commands + 1] = command end
  end
  return commands
end

return markdown
