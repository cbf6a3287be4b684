-- Prints every text that the objects of the tour can give: kiku run transcript.lua FOLDER [LOCALE]
local folder, locale = ...
assert(not locale or os.setlocale(locale), "there is no such locale")
assert(not locale or ("%.1f"):format(0.5) ~= "0.5" or jit, "the locale has a decimal point") -- luacheck: ignore 113

local json = require("kiku.base.json")
local kiku = require("kiku")
local text = require("kiku.base.text")
local tour = require("spec.guest.tour")

local function read(path)
  local file = assert(io.open(path, "rb"))
  local content = file:read("*a")
  file:close()
  return content
end

for _, name in ipairs(text.sorted_keys(tour)) do
  local object = assert(tour[name]())
  print(name, object)
  for method in ("svg latex rows csv dxf html text graph6 solve points faces"):gmatch("%S+") do
    if type(object[method]) == "function" then
      print(name, method, json.encode((assert(object[method](object)))))
    end
  end
end

for _, extension in ipairs({ "stl", "obj", "step" }) do
  assert(tour.solid():write(folder .. "/part." .. extension))
  print(extension, read(folder .. "/part." .. extension))
end

print(kiku.scene.parse(tour.scene():text()):text())
print(pcall(kiku.solid, { { "sphere", centre = { 0, 0, 0 }, radius = -0.5 } }))
print(pcall(kiku.joint, 0.5))
print((select(2, kiku.triangle({ a = 0.5, b = 0.25, c = 5.5, theta_a = 0 }))))

-- The commands run in this process, since only a host sets a locale.
local write, command = io.stdout.write, require("kiku.command")
assert(tour.drawing():write(folder .. "/part.dxf"))
assert(kiku.write(folder .. "/graph.g6", "EFz_\n"))
getmetatable(io.stdout).__index.write = function(file, ...)
  return write(file, (table.concat({ ... }):gsub('"seconds":[%d.]+', "")))
end
for _, words in ipairs({
  { "reconstruct", folder .. "/part.dxf", "--chord", "0.5" },
  { "reconstruct", folder .. "/part.dxf", "--json" },
  { "rigidity", folder .. "/graph.g6", "--json" },
  { "condition", folder .. "/graph.g6", "--json" },
}) do
  assert(command(words) == 0, words[1])
end
