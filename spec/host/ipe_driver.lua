-- An ipelet that takes the place of Ipe's event loop. In the real window it opens each case of
-- cases.lua, runs the actions, and writes down what came of them.
local function vectors(object)
  local points = {}
  for i, piece in ipairs(object:shape()[1].type == "curve" and object:shape()[1] or {}) do
    points[i], points[i + 1] =
      ("{%f,%f}"):format(piece[1].x, piece[1].y), ("{%f,%f}"):format(piece[2].x, piece[2].y)
  end
  return table.concat(points, ",")
end

local function describe_object(object)
  if object:type() == "text" then return ("{text=%q}"):format(object:text()) end
  local colour = object:get("stroke")
  return ("{colour='%.2f %.2f %.2f',dashed=%s,arrow=%s,%s}"):format(
    colour.r,
    colour.g,
    colour.b,
    object:get("dashstyle") ~= "normal",
    object:get("farrow"),
    vectors(object)
  )
end

local function describe_results(page)
  local groups = {}
  for _, group, _, layer in page:objects() do
    local objects = {}
    for i, object in ipairs(layer == "kiku" and group:elements() or {}) do
      objects[i] = describe_object(object)
    end
    if layer == "kiku" then groups[#groups + 1] = "{" .. table.concat(objects, ",") .. "}" end
  end
  return table.concat(groups, ",")
end

local function run(model, case)
  local status, warning = "", ""
  _G.getmetatable(model.ui).explain = function(_, words) status = words end
  _G.messageBox = function(_, _, words, details) warning = words .. "\n" .. details end
  assert(not model:tryLoadDocument(case.file))
  model.pno, model.auto_latex = case.page or 1, false
  model:setPage()
  for _, action in ipairs(case) do
    model:action(action)
  end
  return ("{status=%q,warning=%q,%s}"):format(status, warning, describe_results(model:page()))
end

function _G.mainloop()
  local file = assert(_G.io.open("results.lua", "w"))
  file:write("return {")
  for name, case in pairs(_G.dofile("cases.lua")) do
    file:write(name, "=", run(_G.first_model, case), ",\n")
  end
  file:write("}")
  file:close()
  _G.os.exit(0)
end
