-- The commands of the kiku plugin; docs/editors.md describes them.
-- luacheck: read globals vim
if vim.fn.has("nvim-0.7") == 0 then
  return vim.notify("kiku needs Neovim 0.7 or later", vim.log.levels.ERROR)
end

for name, command in pairs({
  KikuRun = { "run", "Run this buffer as a kiku script" },
  KikuWatch = { "watch", "Run this buffer now and whenever it is written" },
  KikuShow = { "show", "Show the values of this line in full" },
  KikuClear = { "clear", "Stop the script, and take its values and diagnostics away" },
}) do
  local function call() require("kiku_nvim")[command[1]](vim.api.nvim_get_current_buf()) end
  vim.api.nvim_create_user_command(name, call, { desc = command[2], bar = true })
end

vim.cmd("highlight default link KikuValue Comment")
