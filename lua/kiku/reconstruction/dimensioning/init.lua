-- Whether a sheet's dimensions fix its part. This is a question of rigidity: along each axis the levels
-- of the faces are joints and the dimensions are bars. The rank of their linear forms gives the sizes
-- that are left free, and each dependent form closes a circuit.
local Part = require("kiku.reconstruction.dimensioning.part")
local Sizes = require("kiku.reconstruction.dimensioning.sizes")
local attempt = require("kiku.base.attempt")
local axes = require("kiku.habits.axes")
local forms = require("kiku.reconstruction.dimensioning.forms")
local hole_notes = require("kiku.habits.hole_notes")
local implied = require("kiku.reconstruction.dimensioning.implied")
local measures = require("kiku.habits.measures")
local proposals = require("kiku.reconstruction.dimensioning.proposals")
local stated = require("kiku.reconstruction.dimensioning.stated")
local text = require("kiku.base.text")

local need = attempt.need

-- Of the part's size. Views are snapped to their tolerance, so faces that are one differ by far less.
local FINEST = 1e-7
local SIGNS = { diameter = "Ø", radius = "R" }

---@class kiku.Audit
---@field views kiku.Views
---@field part kiku.Part
---@field outlines table<string, kiku.Outline> By the name of the view.
---@field seen table<integer, string> The first view along each axis.
---@field stated { form: kiku.Form, dimension: table }[]
---@field implied kiku.Form[]
---@field give kiku.Give
---@field claimed table<kiku.Round, boolean>
---@field unplaced table[]

---The dimensions of the views, with their angles; but not those in brackets, which only inform.
---@param views kiku.Views
---@return table[]
local function dimensions_of(views)
  local all, list = need(views:dimensions()), {}
  for _, angle in ipairs(views.annotation.dimensions) do
    if angle.kind == "angular" then
      local view, from = views:locate(angle.from)
      local other, to = views:locate(angle.to)
      from, to = from or to, (other == view or not view) and to or from
      all[#all + 1] = from
        and {
          kind = "angular",
          text = angle.text,
          view = (view or other).name,
          from = from,
          to = to,
          on_sheet = angle,
        }
    end
  end
  for _, dimension in ipairs(all) do
    local is_reference = dimension.text:find("^%s*%b()%s*$")
      or measures.plain(dimension.text):find("%f[%a]REF")
    list[#list + 1] = not is_reference and dimension or nil
  end
  return list
end

---@param audit kiku.Audit
---@param dimensions table[]
local function read_centre_lines(audit, dimensions)
  local part = audit.part
  for _, view in ipairs(audit.views.list) do
    local outline = audit.outlines[view.name]
    for i, stroke in ipairs(need(audit.views:strokes(view.name))) do
      attempt.pace(8 * i)
      local line = stroke.linetype == "centre" and implied.centre_line(stroke, part.tolerance)
      if line then implied.symmetry(part, outline, line, audit.seen, audit.give) end
      if stroke.linetype == "centre" and stroke.radius then
        implied.bolt_circle(part, outline, stroke.centre, stroke.radius, audit.give)
      end
    end
  end
  for _, dimension in ipairs(dimensions) do
    local outline, from, to = audit.outlines[dimension.view], dimension.from, dimension.to
    if dimension.kind == "diameter" and not stated.form(part, outline, dimension) then
      implied.bolt_circle(
        part,
        outline,
        { (from[1] + to[1]) / 2, (from[2] + to[2]) / 2 },
        dimension.length / 2,
        audit.give
      )
    end
  end
end

---@param audit kiku.Audit
---@param round kiku.Round
---@param words string
---@param state fun(form: kiku.Form)
local function apply_to_alike(audit, round, words, state)
  implied.callout(audit.part, round.spindle, words, audit.give)
  for _, other in ipairs(stated.alike(audit.part, round, stated.count(words), audit.claimed)) do
    state(other.form)
    implied.callout(audit.part, other.spindle, words, audit.give)
  end
end

---Counts come last, so that each takes the rounds that have no dimension of their own.
---@param audit kiku.Audit
---@param dimensions table[]
local function read_dimensions(audit, dimensions)
  local part, rounds = audit.part, {}
  for i, dimension in ipairs(dimensions) do
    attempt.pace(32 * i)
    local outline, words = audit.outlines[dimension.view], dimension.text
    local form = stated.form(part, outline, dimension)
    table.insert(
      form and audit.stated or audit.unplaced,
      form and { form = form, dimension = dimension } or dimension
    )
    rounds[i] = form and stated.round(part, form)
    if rounds[i] then
      audit.claimed[rounds[i]] = true
    elseif dimension.kind == "linear" then
      implied.repeats(part, outline, dimension, stated.count(words), audit.give)
      implied.chain(part, outline, dimension, audit.give)
      implied.chamfers(part, outline, dimension.to, words, audit.give)
    end
  end
  for i, dimension in ipairs(dimensions) do
    local function state(form) table.insert(audit.stated, { form = form, dimension = dimension }) end
    if rounds[i] then
      apply_to_alike(
        audit,
        rounds[i],
        dimension.text,
        stated.count(dimension.text) < math.huge and state or audit.give
      )
    end
  end
end

---@param audit kiku.Audit
local function read_callouts(audit)
  local views, part = audit.views, audit.part
  local function is_in_view(point) return views:locate(point) ~= nil end
  local leaders = { notes = views.annotation.notes, leaders = views.annotation.leaders, dimensions = {} }
  for i, note in ipairs(hole_notes.find(leaders, is_in_view)) do
    attempt.pace(32 * i)
    local view, at = views:locate(note.at)
    local outline = view and audit.outlines[view.name]
    local round = view
      and implied.round_named(part, outline, at, note.text, (note.reach or 0) / view.scale, audit.claimed)
    if view then implied.chamfers(part, outline, at, note.text, audit.give) end
    if round then
      audit.claimed[round] = true
      audit.give(round.form)
      apply_to_alike(audit, round, note.text, audit.give)
    end
    for k = 1, round and note.reach and 2 or 0 do -- a hole table has the coordinates too
      local axis = axes.ACROSS[round.spindle.axis][k]
      local datum = part:level_at(axis, part.low[axis], true) or part.levels[axis][1]
      audit.give(forms.minus(round.spindle.levels[k].form, datum.form))
    end
  end
end

---Notes that stand alone: a plate's thickness, and one radius for all fillets.
---@param audit kiku.Audit
local function read_notes(audit)
  local part = audit.part
  for axis = 1, audit.views.depth_by == "plate" and 3 or 0 do
    local low, high = part:level_at(axis, part.low[axis], true), part:level_at(axis, part.high[axis], true)
    audit.give(audit.seen[axis] and low and high and forms.minus(high.form, low.form))
  end
  for _, note in ipairs(audit.views.annotation.notes) do
    local words = measures.plain(note.text)
    local is_general = words:find("%f[%a]ALL%f[%A]")
      or words:find("UNSPECIFIED")
      or words:find("指示")
      or words:find("未注")
    local radius = is_general and measures.number(words:match("%f[%a]R%s*([%d.]+)"))
    for _, round in ipairs(radius and part.rounds or {}) do
      audit.give(math.abs(round.radius - radius * part.printed_unit) <= part.tolerance and round.form or nil)
    end
  end
end

---@param audit kiku.Audit
---@param echelon kiku.Echelon
---@return table[][]
local function circuits_of(audit, echelon)
  local circuits, known = {}, {}
  for i, row in ipairs(audit.stated) do
    local _, names = echelon:add(row.form, i)
    local circuit, numbers, taken = {}, {}, {}
    for _, name in ipairs(names or {}) do
      local dimension = audit.stated[name].dimension
      if not taken[dimension] then
        circuit[#circuit + 1], numbers[#numbers + 1], taken[dimension] = dimension, dimension.number, true
      end
    end
    table.sort(numbers)
    table.sort(circuit, function(a, b) return a.number < b.number end)
    local key = table.concat(numbers, " ")
    if #circuit > 1 and not known[key] then
      circuits[#circuits + 1], known[key] = circuit, true
    end
  end
  return circuits
end

---@param audit kiku.Audit
---@param proposal kiku.Proposal
---@return table dimension
local function written(audit, proposal)
  local face, kind, middle = proposal.face, proposal.kind, {}
  for i = 1, 3 do
    middle[i] = (face.low[i] + face.high[i]) / 2
  end
  local noun = Part.is_hole(face) and "hole" or face.shape == "plane" and "face" or face.shape
  return {
    kind = kind,
    text = kind == "angular" and text.number(math.deg(proposal.value), 4) .. "°"
      or (SIGNS[kind] or "") .. text.number(proposal.value / audit.part.printed_unit, 5),
    value = proposal.value,
    view = audit.seen[proposal.axis],
    from = proposal.from,
    to = proposal.to,
    direction = proposal.direction,
    gives = ("the %s of the %s at %s"):format(proposal.size, noun, text.point(middle, 5)),
  }
end

---What lies level with the datum is plain to see, and no size.
---@param audit kiku.Audit
---@param echelon kiku.Echelon
---@return table[]
local function missing_of(audit, echelon)
  local all, missing = proposals(audit.part, audit.seen), {}
  for _, proposal in ipairs(all) do
    if proposal.kind == "linear" and proposal.value <= audit.part.tolerance then
      echelon:add(proposal.form)
    end
  end
  for _, proposal in ipairs(all) do
    if echelon:add(proposal.form) then missing[#missing + 1] = written(audit, proposal) end
  end
  return missing
end

---@param result kiku.Result
---@return kiku.Sizes
return function(result)
  local views = result.views
  local size = math.max(views.size[1], views.size[2], views.size[3])
  local part = Part.of(result.solid, math.max(views.tolerance, FINEST * size), views.printed_unit)
  local audit = {
    views = views,
    part = part,
    outlines = {},
    seen = {},
    stated = {},
    implied = {},
    claimed = {},
    unplaced = {},
  }
  function audit.give(form) audit.implied[#audit.implied + 1] = form or nil end
  for _, view in ipairs(views.list) do
    local axis = axes.of(view)
    audit.outlines[view.name], audit.seen[axis] = part.outlines[axis], audit.seen[axis] or view.name
  end
  local dimensions = dimensions_of(views)
  for number, dimension in ipairs(dimensions) do
    dimension.number = number
  end
  read_centre_lines(audit, dimensions)
  read_dimensions(audit, dimensions)
  read_callouts(audit)
  read_notes(audit)
  implied.axes_in_planes(part, audit.give)
  implied.drill_points(part, audit.give)
  local echelon = forms.echelon()
  for _, form in ipairs(part.structure) do
    echelon:add(form)
  end
  local redundant = circuits_of(audit, echelon)
  for _, form in ipairs(audit.implied) do
    echelon:add(form)
  end
  local missing = missing_of(audit, echelon)
  return setmetatable({
    dof = #missing,
    missing = missing,
    redundant = redundant,
    dimensions = dimensions,
    unplaced = audit.unplaced,
    unjudged = part.unjudged,
    _views = views,
  }, Sizes)
end
