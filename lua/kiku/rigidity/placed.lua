-- The methods that frameworks of joints and of bodies have in common.
local check = require("kiku.base.check")
local class = require("kiku.base.class")
local core = require("kiku.core").rigidity.framework
local counts = require("kiku.rigidity.counts")
local text = require("kiku.base.text")

---@alias kiku.Coordinate number|string A float, an integer, or a fraction such as "-3/4".

---Makes one of the two classes.
---@param name string
---@param noun string What its vertices are.
---@param plural string
---@return table
return function(name, noun, plural)
  ---@class kiku.Placed
  local Placed = class.with_handle(name, function(framework)
    local about = core.describe(framework)
    return ("%s framework with %s and %s in dimension %d"):format(
      about.exact and "exact" or "numeric",
      text.count(about.vertices, noun, plural)
        .. (about.ties > 0 and ", " .. text.count(about.ties, "tie") or ""),
      text.count(about.edges, "bar"),
      about.dim
    )
  end)

  ---The dimension of the points.
  ---@return integer
  function Placed:dim() return core.describe(check.instance(self, Placed)).dim end

  ---Whether all coordinates were integers or fractions, so that all answers are exact.
  ---@return boolean
  function Placed:is_exact() return core.describe(check.instance(self, Placed)).exact end

  ---The rigidity matrix, as a row for each bar.
  ---@return kiku.Coordinate[][]
  function Placed:matrix() return core.matrix(check.instance(self, Placed)) end

  ---The rank of the rigidity matrix.
  ---@return integer
  function Placed:rank() return counts.rank(core.count(check.instance(self, Placed))) end

  ---The number of independent infinitesimal motions, trivial ones left out.
  ---@return integer
  function Placed:dof() return counts.dof(core.count(check.instance(self, Placed))) end

  ---Whether every infinitesimal motion is trivial.
  ---@return boolean
  function Placed:is_rigid() return counts.is_rigid(core.count(check.instance(self, Placed))) end

  ---Whether the framework is rigid and has no self-stress.
  ---@return boolean
  function Placed:is_isostatic() return counts.is_isostatic(core.count(check.instance(self, Placed))) end

  ---Whether the rank is lower here than at generic points.
  ---@return boolean
  function Placed:is_special() return core.is_special(check.instance(self, Placed)) end

  ---How far from a special position, from 0 to 1, and the motion that is nearest to being free.
  ---@return number margin
  ---@return table? motion
  function Placed:margin() return core.margin(check.instance(self, Placed)) end

  ---A basis of the infinitesimal motions, trivial ones left out, each as a table by label.
  ---@return table[]
  function Placed:motions() return core.motions(check.instance(self, Placed)) end

  ---A basis of the self-stresses, each as a number for each row of the matrix.
  ---@return kiku.Coordinate[][]
  function Placed:stresses() return core.stresses(check.instance(self, Placed)) end

  return Placed
end
