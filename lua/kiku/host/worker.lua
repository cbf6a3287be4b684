-- The Lua half of the Jupyter kernel; kernel.py starts it and is the other half.
--
-- A request is a line "KIND NUMBER BYTES" and then that many bytes of code. Each message back is a
-- marker and a line of JSON on standard output, which keeps it in order with what the cell prints.
local Session = require("kiku.host.session")
local display = require("kiku.host.display")
local help = require("kiku.host.help")
local json = require("kiku.base.json")
local names = require("kiku.host.names")

-- Jupyter shows one form of a value, and would pick a table before a picture. So only one is sent.
local FORMS = { "latex", "svg", "rows" }

---@param value any
---@param plain string
---@param only? kiku.Form
---@return table<string, string> bundle By MIME type.
local function bundle_of(value, plain, only)
  local bundle = { ["text/plain"] = plain }
  for _, form in ipairs(FORMS) do
    local content = (only or form) == form and display[form](value)
    if content then
      if form == "latex" then
        bundle["text/latex"] = "$\\displaystyle " .. content .. "$"
      elseif form == "svg" then
        bundle["image/svg+xml"] = content
      else
        bundle["text/html"] = display.html(content, plain:match("[^\n]*"))
      end
      break
    end
  end
  return bundle
end

---@type table<string, fun(session: kiku.Session, code: string, number: string, send: function): table>
local ANSWERS = {}

function ANSWERS.execute(session, code, number, send)
  local function present(value, ...)
    if value == nil and select("#", ...) == 0 then return end
    send({ result = bundle_of(value, Session.text(value, ...)) })
  end
  return { error = session:run(code, "cell " .. number, present) }
end

function ANSWERS.complete(session, code)
  local words, start = session:complete(code)
  return { words = words, start = start }
end

function ANSWERS.inspect(session, code)
  local path = names.last((code:sub(-200):gsub("%s*[({]%s*$", "")))
  local subject = path:find("^[%a_]") and names.find(path, session.globals)
  return { help = subject and help(subject) or nil }
end

function ANSWERS.status(session, code) return { status = session:status(code) } end

---Answers requests until there are no more.
return function()
  local requests = assert(io.open(os.getenv("KIKU_REQUESTS"), "rb"))
  local marker, output = os.getenv("KIKU_MARKER"), io.stdout
  output:setvbuf("line")
  local function send(message)
    output:write(marker .. json.encode(message) .. "\n")
    output:flush()
  end
  local session = Session.new(
    function(value, form) send({ display = bundle_of(value, Session.text(value), form) }) end
  )
  for line in requests:lines() do
    local kind, number, bytes = line:match("^(%a+) (%d+) (%d+)$")
    local code = bytes == "0" and "" or requests:read(tonumber(bytes))
    local reply = ANSWERS[kind](session, code, number, send)
    reply.done = true
    send(reply)
  end
end
