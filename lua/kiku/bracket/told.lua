-- Looks for a construction that a factor of a pure condition is equal to, up to sign. A label that
-- stands in every bracket is left out first: it is a point from which the others are seen.
local by_centres = require("kiku.bracket.centres")
local construction = require("kiku.bracket.construction")
local core = require("kiku.core").bracket
local need = require("kiku.base.attempt").need

-- A longer construction makes no sentence that can be followed.
local GREATEST_DEGREE = 12

---@param terms kiku.Term[]
---@param label kiku.Vertex
---@return kiku.Term[]? # Nil unless every bracket holds the label.
local function without(terms, label)
  local lower = {}
  for t, term in ipairs(terms) do
    lower[t] = { coefficient = term.coefficient }
    for b, bracket in ipairs(term) do
      lower[t][b] = {}
      for place, other in ipairs(bracket) do
        if other ~= label then
          table.insert(lower[t][b], other)
        elseif place % 2 == 0 then
          lower[t].coefficient = -lower[t].coefficient
        end
      end
      if #lower[t][b] == #bracket then return nil end
    end
  end
  return lower
end

---Runs as part of a job of attempt.run.
---@param factor kiku.Factor
---@return kiku.Construction? found
---@return kiku.Vertex[]? viewpoints
return function(factor)
  local degree, rank, count, long = core.shape(factor)
  if degree > GREATEST_DEGREE then return nil end
  if rank - #factor.apexes == 3 and not factor._source.bars and not factor._partial then
    return by_centres(factor.parts), factor.apexes
  end
  local polynomial, viewpoints = factor, {}
  if count < degree * rank then
    if long or (degree * rank - count) % (degree - 1) > 0 then return nil end
    local terms = need(core.terms(factor))
    for _, label in ipairs(core.points(factor)) do
      local lower = without(terms, label)
      terms, viewpoints[#viewpoints + 1] = lower or terms, lower and label
    end
    polynomial = need(core.from_terms(terms))
  end
  local factors, message, detail = construction.factors_of(polynomial)
  if not factors and (detail.code == "not_multilinear" or detail.code == "not_factorable") then return nil end
  return #need(factors, message, detail) == 1 and factors[1] or nil, viewpoints
end
