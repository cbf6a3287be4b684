-- The class of body-bar graphs.
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity
local text = require("kiku.base.text")

---@class kiku.BodyBar
local BodyBar = class.with_handle("kiku.BodyBar", function(graph)
  local bodies, bars = core.size(graph)
  return ("%s and %s"):format(text.count(bodies, "body", "bodies"), text.count(bars, "bar"))
end)

return BodyBar
