-- kiku inside Ipe: reads the selection, runs an analysis, and adds the result as one step of undo.
local kiku = require("kiku")

local Overlay = require("kiku.host.ipe.overlay")
local analyses = require("kiku.host.ipe.analyses")
local clock = require("kiku.core").base.clock
local read_figure = require("kiku.host.ipe.figure")

local host = {}

local LAYER = "kiku"
local SECONDS = 5
-- Motions and mobility use a dense matrix, in a step that cannot be cancelled.
local MOST_JOINTS = { components = 2000, position = 2000, motions = 250, trace = 250 }
local NO_LATEX = "LaTeX did not run. To set text on Debian, Ipe needs the package texlive-latex-recommended."

---@param model table
---@param tag string Marks the group, which takes the place of the last one so marked.
---@param group userdata
local function register(model, tag, group)
  local original, final = model:page():clone(), model:page():clone()
  for i = #final, 1, -1 do
    if final[i]:getCustom() == tag then final:remove(i) end
  end
  local has_layer = false
  for _, name in ipairs(final:layers()) do
    has_layer = has_layer or name == LAYER
  end
  if not has_layer then final:addLayer(LAYER) end
  final:setVisible(model.vno, LAYER, true)
  group:setCustom(tag)
  final:insert(nil, group, nil, LAYER)
  final:deselectAll() -- or its highlight would hide the colours
  model:register({
    label = tag,
    pno = model.pno,
    vno = model.vno,
    undo = function(step, document) document:set(step.pno, original) end,
    redo = function(step, document) document:set(step.pno, final) end,
  })
end

---Runs an analysis on the selection. Whatever goes wrong is shown, and leaves the page as it was.
---@param ipe table Ipe's own module.
---@param model table The window's model.
---@param name "components"|"motions"|"position"|"trace"
function host.run(ipe, model, name)
  local overlay, deadline, late = Overlay.new(ipe), clock() + SECONDS, false
  local function in_time()
    late = clock() > deadline
    return not late
  end
  local finished, verdict = pcall(kiku.watch, in_time, function()
    local figure, most = read_figure(model:page(), LAYER), MOST_JOINTS[name]
    if #figure.joints > most then error(("Select at most %d joints."):format(most), 0) end
    return analyses[name](figure, overlay)
  end)
  if late then verdict = ("It took over %d seconds. Select a smaller part."):format(SECONDS) end
  if late or not finished then
    return model:warning("kiku cannot analyse this selection", tostring(verdict))
  end
  register(model, "kiku " .. name, overlay:group())
  if overlay.has_text and model.auto_latex and not model:runLatex() then model:warning(verdict, NO_LATEX) end
  model.ui:explain(verdict, 0)
end

return host
