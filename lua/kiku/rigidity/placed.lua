-- The methods that frameworks of joints and of bodies have in common.
local attempt = require("kiku.base.attempt")
local basis = require("kiku.rigidity.basis")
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

  ---A dimension or options that are passed, as they are to a graph, must not be ignored.
  ---@param framework kiku.Placed
  ---@param dim any
  ---@return kiku.Placed
  local function asked(framework, dim)
    local own = core.describe(check.instance(framework, Placed)).dim
    if type(dim) == "table" and next(dim) ~= nil then
      check.misuse("a framework takes its options when it is placed, as in at(points, options)")
    elseif dim ~= nil and dim ~= own and type(dim) ~= "table" then
      check.misuse("the dimension of this framework is %d, not %s", own, text.describe(dim))
    end
    return framework
  end

  ---The dimension of the points.
  ---@return integer
  function Placed:dim() return core.describe(check.instance(self, Placed)).dim end

  ---Whether all coordinates were integers or fractions, so that all answers are exact.
  ---@return boolean
  function Placed:is_exact() return core.describe(check.instance(self, Placed)).exact end

  ---The rigidity matrix, as a row for each bar.
  ---@param dim? integer
  ---@return kiku.Coordinate[][]
  function Placed:matrix(dim) return core.matrix(asked(self, dim)) end

  ---The rank of the rigidity matrix.
  ---@param dim? integer
  ---@return integer
  function Placed:rank(dim) return counts.rank(core.count(asked(self, dim))) end

  ---The number of independent infinitesimal motions, trivial ones left out.
  ---@param dim? integer
  ---@return integer
  function Placed:dof(dim) return counts.dof(core.count(asked(self, dim))) end

  ---Whether every infinitesimal motion is trivial.
  ---@param dim? integer
  ---@return boolean
  function Placed:is_rigid(dim) return counts.is_rigid(core.count(asked(self, dim))) end

  ---Whether the framework is rigid and has no self-stress.
  ---@param dim? integer
  ---@return boolean
  function Placed:is_isostatic(dim) return counts.is_isostatic(core.count(asked(self, dim))) end

  ---Whether the rank is lower here than at generic points.
  ---@param dim? integer
  ---@return boolean
  function Placed:is_special(dim) return core.is_special(asked(self, dim)) end

  ---How far from a special position, from 0 to 1, and the motion that is nearest to being free.
  ---@param dim? integer
  ---@return number margin
  ---@return table? motion
  function Placed:margin(dim) return core.margin(asked(self, dim)) end

  ---A basis of the infinitesimal motions, trivial ones left out, each as a table by label.
  ---@param dim? integer
  ---@return table[]
  function Placed:motions(dim) return attempt.run(basis.all, asked(self, dim), "motion") end

  ---A basis of the self-stresses, each as a number for each row of the matrix.
  ---@param dim? integer
  ---@return kiku.Coordinate[][]
  function Placed:stresses(dim) return attempt.run(basis.all, asked(self, dim), "stress") end

  ---One of the `motions`, at the cost of that one alone.
  ---@param number integer
  ---@return table
  function Placed:motion(number) return attempt.run(basis.one, asked(self), "motion", number) end

  ---One of the `stresses`, at the cost of that one alone.
  ---@param number integer
  ---@return kiku.Coordinate[]
  function Placed:stress(number) return attempt.run(basis.one, asked(self), "stress", number) end

  return Placed
end
