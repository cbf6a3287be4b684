-- What the vanishing of a factor means, read from how its rigid parts are joined.
local construction = require("kiku.bracket.construction")
local text = require("kiku.base.text")
local told = require("kiku.bracket.told")
local wording = require("kiku.bracket.wording")

local meaning = {}

---@class kiku.Meaning
---@field kind string
---@field text string
---@field lines? kiku.Vertex[][] Lines that matter, each through two points.
---@field centres? (kiku.Vertex|kiku.Vertex[][])[] Points that matter: joints, or where two lines meet.

local listed = wording.listed

---@param flats kiku.Vertex[][] Lines or planes, each by its points.
---@return string
local function listed_flats(flats)
  local names = {}
  for i, flat in ipairs(flats) do
    names[i] = "(" .. text.labels(flat, " ") .. ")"
  end
  return listed(names)
end

---@param list any[]
---@return table<any, true>
local function set_of(list)
  local set = {}
  for _, item in ipairs(list) do
    set[item] = true
  end
  return set
end

---@param a kiku.Vertex[]
---@param b kiku.Vertex[]
---@return boolean
local function part_before(a, b)
  for i = 1, math.min(#a, #b) do
    if a[i] ~= b[i] then return text.before(a[i], b[i]) end
  end
  return #a < #b
end

---@class kiku.Joining
---@field parts kiku.Vertex[][]
---@field joints kiku.Vertex[]
---@field bars kiku.Vertex[][] The parts with two joints.
---@field bodies kiku.Vertex[][] The others.
---@field dim integer

---@param factor kiku.Factor
---@return kiku.Joining
local function joining_of(factor)
  local parts, joints, bars, bodies = {}, {}, {}, {}
  for i, part in ipairs(factor.parts) do
    parts[i] = text.sorted_keys(set_of(part))
  end
  table.sort(parts, part_before)
  for _, part in ipairs(parts) do
    table.insert(#part == 2 and bars or bodies, part)
    for _, joint in ipairs(part) do
      joints[joint] = true
    end
  end
  local dim = factor._source.dim - #factor.apexes
  return { parts = parts, joints = text.sorted_keys(joints), bars = bars, bodies = bodies, dim = dim }
end

---One bracket.
---@param joints kiku.Vertex[]
---@return kiku.Meaning
local function flat(joints)
  local sentence, kind = wording.dependent(joints, #joints)
  return { kind = kind, text = sentence, centres = #joints == 3 and joints or nil }
end

---@param found kiku.Construction|kiku.Vertex
---@param lines kiku.Vertex[][] Gains its lines through two labels.
---@return kiku.Vertex[][]
local function lines_in(found, lines)
  if construction.is_span(found) and #found.operands == 2 then lines[#lines + 1] = found.operands end
  for _, operand in ipairs(type(found) == "table" and found.operands or {}) do
    lines_in(operand, lines)
  end
  return lines
end

---Two bodies and three bars, as in the prism.
---@param join kiku.Joining
---@return kiku.Meaning?
local function concurrent(join)
  if join.dim ~= 2 or #join.parts ~= 5 then return nil end
  local sentence = ("the lines %s meet in one point or are parallel"):format(listed_flats(join.bars))
  return {
    kind = "concurrent",
    text = sentence,
    lines = join.bars,
    centres = { { join.bars[1], join.bars[2] } },
  }
end

---K3,3, the only merge of nine bars.
---@param join kiku.Joining
---@return kiku.Meaning?
local function conic(join)
  if join.dim ~= 2 or #join.bars ~= 9 or #join.bodies > 0 then return nil end
  return { kind = "conic", text = listed(join.joints) .. " lie on one conic" }
end

---The centre about which each of three parts turns against the next: a joint that they share, or
---the meeting point of two bars between them.
---@param join kiku.Joining
---@param trio kiku.Vertex[][]
---@return (kiku.Vertex|kiku.Vertex[][])[]? centres Nil unless this accounts for every part.
local function centres_of(join, trio)
  local centres, used, count = {}, set_of(trio), 3
  for i, part in ipairs(trio) do
    local here, there, links = set_of(part), set_of(trio[i % 3 + 1]), {}
    for _, joint in ipairs(part) do
      if there[joint] then centres[i] = joint end
    end
    for _, bar in ipairs(centres[i] and {} or join.bars) do
      local links_them = here[bar[1]] and there[bar[2]] or here[bar[2]] and there[bar[1]]
      if links_them and not used[bar] and #links < 2 then
        links[#links + 1], used[bar], count = bar, true, count + 1
      end
    end
    centres[i] = centres[i] or #links == 2 and links
    if not centres[i] then return nil end
  end
  return count == #join.parts and centres or nil
end

---@param centres (kiku.Vertex|kiku.Vertex[][])[]
---@return kiku.Meaning
local function describe_centres(centres)
  local names, lines = {}, {}
  for i, centre in ipairs(centres) do
    names[i] = centre
    if type(centre) == "table" then
      names[i] = ("the meet of %s with %s"):format(listed_flats({ centre[1] }), listed_flats({ centre[2] }))
      lines[#lines + 1], lines[#lines + 2] = centre[1], centre[2]
    end
  end
  return { kind = "centres", text = listed(names) .. " are collinear", lines = lines, centres = centres }
end

---Three parts can move against each other just where their three centres are in line.
---@param join kiku.Joining
---@return kiku.Meaning?
local function three_centres(join)
  local parts = join.parts
  if join.dim ~= 2 or #parts > 9 then return nil end
  for i = 1, #parts do
    for j = i + 1, #parts do
      for k = i + 1, #parts do
        local centres = k ~= j and centres_of(join, { parts[i], parts[j], parts[k] })
        if centres then return describe_centres(centres) end
      end
    end
  end
end

---A ring of bars, each of whose joints has one more bar to a single body.
---@param join kiku.Joining
---@return kiku.Meaning?
local function ring(join)
  if join.dim ~= 2 or #join.bodies ~= 1 then return nil end
  local on_body, spokes, loose, ring_bars = set_of(join.bodies[1]), {}, {}, {}
  for _, bar in ipairs(join.bars) do
    if on_body[bar[1]] or on_body[bar[2]] then
      spokes[#spokes + 1] = bar
    else
      ring_bars[bar[1]], ring_bars[bar[2]] = (ring_bars[bar[1]] or 0) + 1, (ring_bars[bar[2]] or 0) + 1
    end
  end
  for _, joint in ipairs(join.joints) do
    if not on_body[joint] and ring_bars[joint] ~= 2 then return nil end
    if not on_body[joint] then loose[#loose + 1] = joint end
  end
  local sentence = "the ring through %s is a funicular polygon for forces along the lines %s"
  return { kind = "ring", text = sentence:format(listed(loose), listed_flats(spokes)), lines = spokes }
end

---The octahedron, by Bennett's and Blaschke's condition on every other face.
---@param join kiku.Joining
---@return kiku.Meaning?
local function octahedron(join)
  if join.dim ~= 3 or #join.bars ~= 12 or #join.bodies > 0 then return nil end
  local near, poles, seen = {}, {}, {}
  for _, joint in ipairs(join.joints) do
    near[joint] = { [joint] = true }
  end
  for _, bar in ipairs(join.bars) do
    near[bar[1]][bar[2]], near[bar[2]][bar[1]] = true, true
  end
  for _, a in ipairs(join.joints) do
    for _, b in ipairs(join.joints) do
      if not near[a][b] and not seen[a] then
        poles[#poles + 1], seen[b] = { a, b }, true
      end
    end
  end
  local faces = {}
  for i, ends in ipairs({ { 1, 1, 1 }, { 1, 2, 2 }, { 2, 1, 2 }, { 2, 2, 1 } }) do
    faces[i] = { poles[1][ends[1]], poles[2][ends[2]], poles[3][ends[3]] }
  end
  return { kind = "planes", text = ("the planes %s meet in one point"):format(listed_flats(faces)) }
end

---Two bodies in space and six bars.
---@param join kiku.Joining
---@return kiku.Meaning?
local function line_complex(join)
  if join.dim ~= 3 or #join.bodies ~= 2 or #join.bars ~= 6 then return nil end
  local sentence = ("the lines %s belong to one linear complex"):format(listed_flats(join.bars))
  return { kind = "complex", text = sentence, lines = join.bars }
end

local PATTERNS = { concurrent, conic, three_centres, ring, octahedron, line_complex }

---@param viewpoints kiku.Vertex[]
---@param below kiku.Meaning
---@return kiku.Meaning
local function seen_from(viewpoints, below)
  if #viewpoints == 0 then return below end
  return { kind = below.kind, text = ("seen from %s, %s"):format(listed(viewpoints), below.text) }
end

---@param factor kiku.Factor
---@return kiku.Meaning
local function of_joints(factor)
  local join = joining_of(factor)
  for _, pattern in ipairs(factor._partial and {} or PATTERNS) do -- each tells of the whole joining
    local found = pattern(join)
    if found then return seen_from(factor.apexes, found) end
  end
  local found, viewpoints = told(factor)
  if found then
    local sentence = wording.construction(found, factor:rank() - #viewpoints)
    return seen_from(viewpoints, { kind = "construction", text = sentence, lines = lines_in(found, {}) })
  end
  local sentence = ("the %d rigid parts joined at %s can move against each other"):format(
    #join.parts,
    listed(join.joints)
  )
  return seen_from(factor.apexes, { kind = "general", text = sentence })
end

---For three bodies in the plane that are joined in pairs by two bars each: those pairs.
---@param parts integer[][]
---@return integer[][]?
local function pairs_of_bars(parts)
  local pairs_found = {}
  for i, part in ipairs(parts) do
    local there, shared = set_of(parts[i % 3 + 1]), {}
    for _, bar in ipairs(part) do
      if there[bar] then shared[#shared + 1] = bar end
    end
    if #shared ~= 2 then return nil end
    pairs_found[i] = shared
  end
  return pairs_found
end

---Here a line is a bar's number, and its ends are 2 * number - 1 and 2 * number.
---@param factor kiku.Factor
---@return kiku.Meaning
local function of_bars(factor)
  local dim, bars, lines = factor._source.dim, factor:labels(), {}
  local function line(bar) return { 2 * bar - 1, 2 * bar } end
  for i, bar in ipairs(bars) do
    lines[i] = line(bar)
  end
  local names = "the bars " .. listed(bars)
  if #factor.parts == 2 and dim == 1 then
    return { kind = "coincident", text = "the ends of bar " .. listed(bars) .. " are coincident" }
  elseif #factor.parts == 2 and dim == 2 then
    local sentence = "the lines of " .. names .. " meet in one point or are parallel"
    return { kind = "concurrent", text = sentence, lines = lines, centres = { { lines[1], lines[2] } } }
  elseif #factor.parts == 2 then
    return {
      kind = "complex",
      text = "the lines of " .. names .. " belong to one linear complex",
      lines = lines,
    }
  end
  local doubles = dim == 2 and #factor.parts == 3 and pairs_of_bars(factor.parts)
  local found = dim == 2 and not doubles and told(factor)
  if found then
    return {
      kind = "construction",
      text = wording.construction(found, 3, true),
      lines = lines,
    }
  elseif not doubles then
    local sentence = ("the %d rigid parts joined by %s can move against each other"):format(
      #factor.parts,
      names
    )
    return { kind = "general", text = sentence }
  end
  local centres, meets = {}, {}
  for i, double in ipairs(doubles) do
    centres[i], meets[i] = { line(double[1]), line(double[2]) }, ("%d with %d"):format(double[1], double[2])
  end
  local sentence = ("the meets of the bars %s are collinear"):format(listed(meets))
  return { kind = "centres", text = sentence, lines = lines, centres = centres }
end

---Runs as part of a job of attempt.run.
---@param factor kiku.Factor
---@return kiku.Meaning
function meaning.of(factor)
  if factor._source.bars then return of_bars(factor) end
  if factor:degree() == 1 then return flat(factor:labels()) end
  return of_joints(factor)
end

return meaning
