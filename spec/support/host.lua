-- For specs that need a program which `make deps` does not install.
local busted = require("busted")
local helpers = require("spec.support.helpers")

local host = {}

-- How to find a Debian package that has no program of its own name.
local PROBES = {
  binutils = "command -v nm",
  bsdutils = "command -v script",
  nauty = "command -v nauty-geng",
  ["tesseract-ocr"] = "command -v tesseract",
  ["libocct-data-exchange-dev"] = "test -f /usr/include/opencascade/STEPControl_Reader.hxx",
  locales = "test -f /usr/share/i18n/locales/de_DE",
  neovim = "command -v nvim",
  xvfb = "command -v xvfb-run",
  ["python3-ipykernel"] = "test -d /usr/lib/python3/dist-packages/ipykernel",
  ["python3-nbclient"] = "test -d /usr/lib/python3/dist-packages/nbclient",
}

-- As `it`, tagged #host, for a spec that needs some Debian packages, separated by spaces. Where one
-- is absent the spec is pending, or under CI=true it fails.
function host.it(packages, name, body)
  for package in packages:gmatch("%S+") do
    if helpers.shell(PROBES[package] or "command -v " .. package) ~= 0 then
      local message = "needs the Debian package " .. package
      if os.getenv("CI") ~= "true" then return busted.pending(name .. " #host (" .. message .. ")") end
      body = function() error(message, 0) end
    end
  end
  busted.it(name .. " #host", body)
end

return host
