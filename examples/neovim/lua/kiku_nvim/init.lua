-- Shows the report of a run in its buffer. Neither kiku nor the script is loaded into the editor.
-- luacheck: read globals vim
local process = require("kiku_nvim.process")

local api = vim.api
local plugin = {}

local NAMESPACE = api.nvim_create_namespace("kiku")
local WATCHERS = api.nvim_create_augroup("kiku", {})

local stoppers = {} -- for each buffer whose script is running
local details = {} -- for each buffer, from a mark to its values in full

local function erase(buffer)
  details[buffer] = nil
  api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  vim.diagnostic.reset(NAMESPACE, buffer)
end

local function stop(buffer)
  if stoppers[buffer] then stoppers[buffer]() end
  stoppers[buffer] = nil
end

local function present(buffer, report)
  erase(buffer)
  details[buffer] = {}
  local last, diagnostics = api.nvim_buf_line_count(buffer), {}
  for _, record in ipairs(report.values) do
    local more = record.count > #record.shown and (" | ... (%d in all)"):format(record.count) or ""
    local words = { { "  " .. table.concat(record.shown, " | ") .. more, "KikuValue" } }
    local row = math.min(record.line, last) - 1
    details[buffer][api.nvim_buf_set_extmark(buffer, NAMESPACE, row, 0, { virt_text = words })] = record.full
  end
  for i, found in ipairs(report.diagnostics) do
    local row = math.max(1, math.min(found.line, last)) - 1
    local line = api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]
    diagnostics[i] = {
      lnum = row,
      col = #line:match("^%s*"),
      end_col = #line,
      severity = vim.diagnostic.severity[found.severity],
      message = found.message,
      source = "kiku",
    }
  end
  vim.diagnostic.set(NAMESPACE, buffer, diagnostics)
end

---Starts the buffer's script, in place of any earlier run. The event `User KikuDone` follows.
---@param buffer integer
function plugin.run(buffer)
  stop(buffer)
  local tick = api.nvim_buf_get_changedtick(buffer)
  local source = table.concat(api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
  stoppers[buffer] = process.start(source, api.nvim_buf_get_name(buffer), function(report, message)
    stoppers[buffer] = nil
    if not api.nvim_buf_is_loaded(buffer) then return end
    if not report then
      erase(buffer)
      vim.notify(message, vim.log.levels.ERROR)
    elseif api.nvim_buf_get_changedtick(buffer) ~= tick then
      vim.notify("kiku: the buffer changed while its script ran; run it again", vim.log.levels.WARN)
    else
      present(buffer, report)
    end
    api.nvim_exec_autocmds("User", { pattern = "KikuDone", modeline = false })
  end)
end

---Runs the buffer now and whenever it is written.
---@param buffer integer
function plugin.watch(buffer)
  -- Writing raises the buffer's tick after the event, so the run waits for that.
  local run = vim.schedule_wrap(function()
    if api.nvim_buf_is_loaded(buffer) then plugin.run(buffer) end
  end)
  api.nvim_clear_autocmds({ group = WATCHERS, buffer = buffer })
  api.nvim_create_autocmd("BufWritePost", { group = WATCHERS, buffer = buffer, callback = run })
  plugin.run(buffer)
end

---Opens a float with the values of the cursor's line in full.
---@param buffer integer
function plugin.show(buffer)
  local row = api.nvim_win_get_cursor(0)[1] - 1
  local mark = api.nvim_buf_get_extmarks(buffer, NAMESPACE, { row, 0 }, { row, -1 }, {})[1]
  if not mark then return vim.notify("kiku: this line has no value") end
  local lines = vim.split(table.concat(details[buffer][mark[1]], "\n"), "\n")
  vim.lsp.util.open_floating_preview(lines, "", { border = "single", focus_id = "kiku" })
end

---Stops the script and the watching, and takes values and diagnostics away.
---@param buffer integer
function plugin.clear(buffer)
  stop(buffer)
  api.nvim_clear_autocmds({ group = WATCHERS, buffer = buffer })
  erase(buffer)
end

return plugin
