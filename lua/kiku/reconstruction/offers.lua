-- Which curved surfaces the search is offered, given the verdicts on the candidates and the
-- habits. It runs inside `attempt.run`.
local Candidate = require("kiku.recognition.candidate")
local advice_from = require("kiku.reconstruction.advice")
local attempt = require("kiku.base.attempt")
local check = require("kiku.base.check")
local core = require("kiku.core").solid
local text = require("kiku.base.text")

local WEAK, NEARLY_WHOLE = 0.5, 0.7 -- of a candidate's full score

local AXIS = { x = 1, y = 2, z = 3 }
local SEEN_ALONG = { side = "x", front = "y", top = "z" }

---@param surface table
---@return boolean
local function is_square_cylinder(surface) return surface.shape == "cylinder" and AXIS[surface.axis] ~= nil end

---@param cylinder table
---@return string key The same for every piece of one cylinder.
local function line_of(cylinder)
  local place = { cylinder.origin[1], cylinder.origin[2], cylinder.origin[3] }
  place[AXIS[cylinder.axis]] = cylinder.radius
  return cylinder.axis .. text.point(place, 5)
end

---A cylinder may run on behind other lines, so it is offered over the whole depth, unless all its ends are drawn.
---@param cylinder table
---@param size number[]
---@return table
local function lengthened(cylinder, size)
  local long, axis = {}, AXIS[cylinder.axis]
  for key, value in pairs(cylinder) do
    long[key] = (key == "low" or key == "high") and { value[1], value[2], value[3] } or value
  end
  long.low[axis], long.high[axis] = 0, size[axis]
  return long
end

---@param views kiku.Views
---@return string? axis That no view looks along.
local function unseen_axis(views)
  for name, axis in pairs(SEEN_ALONG) do
    if not views.seen_from[name] then return axis end
  end
end

---A hole or a boss that two views show in full is taken as round, but the part's outline is not.
---@param candidate kiku.Candidate
---@param views kiku.Views
---@param unseen? string
---@return boolean
local function is_round_detail(candidate, views, unseen)
  if not unseen or candidate.axis ~= unseen or candidate.possibility ~= candidate.full then return false end
  local next_axis = AXIS[unseen] % 3 + 1
  local width = math.min(views.size[next_axis], views.size[next_axis % 3 + 1])
  return type(candidate.radius) == "number" and 2 * candidate.radius < width - views.tolerance
end

---@param candidate kiku.Candidate
---@return number share Of its full score. A script's own candidate may have none.
local function share_of(candidate)
  local possibility, full = candidate.possibility, candidate.full
  return type(possibility) == "number" and type(full) == "number" and possibility / full or WEAK
end

---@class kiku.Offers
---@field all table[] The surfaces of every accepted candidate.
---@field sure table[] Those that a faultless drawing can have.
---@field strong table[] Those that are well shown, and no longer than they are shown: a far smaller search.
---@field disowned kiku.Evidence[] The strokes of overruled candidates, which count as strays.
---@field spindle? integer The axis of a part whose end views show only circles,
---@field round? table[] and the surfaces that the habits offer, which are all that it needs.
---@field told kiku.Told What the habits said.
---@field turned? table[] Those about the unseen axis, if some of them show in no circle.

---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@return kiku.Offers
---@return table<string, boolean> refused The cylinders of overruled candidates.
local function of_candidates(views, candidates)
  local refused, offers, turned, unseen =
    {}, { all = {}, sure = {}, strong = {}, disowned = {} }, {}, not views.depth_by and unseen_axis(views)
  for i, candidate in ipairs(check.type(candidates, "table", "the candidates")) do
    if check.type(candidate, "table", "candidate " .. i).accepted or Candidate._is_overruled(candidate) then
      local checked = attempt.need(core.check_surfaces(candidate.surfaces))
      local evidence = not candidate.accepted and candidate.evidence or {}
      for _, item in ipairs(check.type(evidence, "table", "the evidence")) do
        if check.type(item, "table", "the evidence").found and item.view ~= "auxiliary" then
          table.insert(offers.disowned, item)
        end
      end
      for _, surface in ipairs(candidate.accepted and {} or checked) do
        if is_square_cylinder(surface) then refused[line_of(surface)] = true end
      end
    end
  end
  for i, candidate in ipairs(candidates) do
    attempt.pace(2 * i)
    for _, surface in ipairs(candidate.accepted and candidate.surfaces or {}) do
      local runs_on = is_square_cylinder(surface) and not (next(refused) and refused[line_of(surface)])
      local long = runs_on and lengthened(surface, views.size) or surface
      local share = share_of(candidate)
      local has_ends = share == 1 and not views.is_partial
      local offered = (candidate.inferred or has_ends) and surface or long
      table.insert(offers.all, offered)
      if not candidate.inferred and share >= WEAK then
        table.insert(offers.strong, share >= NEARLY_WHOLE and surface or long)
      end
      if not candidate.inferred or is_round_detail(candidate, views, unseen) then
        table.insert(offers.sure, offered)
      end
      if unseen and (surface.shape == "sphere" or surface.axis == unseen) then
        turned[#turned + 1] = long
        if candidate.inferred then offers.turned = turned end
      end
    end
  end
  return offers, refused
end

---@param views kiku.Views
---@return integer? axis Along which the part shows nothing but circles, where a section shows its inside.
local function spindle_of(views)
  local is_round, is_cut = {}, false
  for _, view in ipairs(views.list) do
    local axis = AXIS[view.seen_from:sub(2)]
    is_cut = is_cut or view.section ~= nil
    for _, stroke in ipairs(attempt.need(views:strokes(view.name))) do
      is_round[axis] = is_round[axis] ~= false and (stroke.radius ~= nil or stroke.linetype == "centre")
    end
  end
  for axis = 1, is_cut and 3 or 0 do
    if is_round[axis] then return axis end
  end
end

---@param offers kiku.Offers
---@param told kiku.Told
---@param refused table<string, boolean>
---@return kiku.Offers
local function with_advice(offers, told, refused)
  local more = { disowned = offers.disowned, spindle = offers.spindle, told = told }
  for _, name in ipairs({ "all", "sure", "strong", "turned", "round" }) do
    for _, list in ipairs(offers[name] and { offers[name], told.surfaces } or {}) do
      more[name] = more[name] or {}
      for _, surface in ipairs(list) do
        local is_refused = list == told.surfaces and is_square_cylinder(surface) and refused[line_of(surface)]
        if not is_refused then table.insert(more[name], surface) end
      end
    end
  end
  return more
end

---@param views kiku.Views
---@param candidates kiku.Candidate[]
---@param habits kiku.Habit[]
---@param solve fun(offers: kiku.Offers): kiku.Solid?
---@return kiku.Offers
return function(views, candidates, habits, solve)
  local offers, refused = of_candidates(views, candidates)
  offers.spindle, offers.round = spindle_of(views), {}
  local told = advice_from(
    views,
    candidates,
    offers.sure,
    habits,
    function(so_far) return solve(with_advice(offers, so_far, refused)) end
  )
  return with_advice(offers, told, refused)
end
