-- Runs in a headless Neovim: gives the commands in commands.txt, where "wait" awaits the end of a
-- run, and writes down what the buffer then shows.
-- luacheck: read globals vim, globals vim.notify
local seen = { messages = {}, values = {}, diagnostics = {}, floats = {}, turns = 0 }
local runs = 0

function vim.notify(message) table.insert(seen.messages, message) end
vim.api.nvim_create_autocmd("User", { pattern = "KikuDone", callback = function() runs = runs + 1 end })
vim.fn.timer_start(10, function() seen.turns = seen.turns + 1 end, { ["repeat"] = -1 })

for command in io.lines("commands.txt") do
  local before = runs
  if command == "wait" then
    assert(vim.wait(30000, function() return runs > before end, 5), "the run did not end")
  else
    vim.cmd(command)
  end
end

local namespace = vim.api.nvim_create_namespace("kiku")
for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })) do
  seen.values[mark[2] + 1] = vim.trim(mark[4].virt_text[1][1])
end
for _, found in ipairs(vim.diagnostic.get(0)) do
  table.insert(
    seen.diagnostics,
    ("%d %s %s"):format(found.lnum + 1, vim.diagnostic.severity[found.severity], found.message)
  )
end
table.sort(seen.diagnostics)
for _, window in ipairs(vim.api.nvim_list_wins()) do
  if vim.api.nvim_win_get_config(window).relative ~= "" then
    table.insert(seen.floats, table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), 1, "$"), "\n"))
  end
end
seen.kiku_loaded = package.loaded.kiku ~= nil
vim.fn.writefile(vim.split("return " .. vim.inspect(seen), "\n"), "seen.lua")
vim.cmd("qall!")
