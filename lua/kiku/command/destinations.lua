-- The files that `kiku reconstruct` is asked to write.
local Batch = require("kiku.export.batch")
local file = require("kiku.base.file")
local formats = require("kiku.export.formats")
local report = require("kiku.export.report")

local destinations = {}

---@class kiku.Destination
---@field option string
---@field path string "-" is standard output.
---@field folder boolean
---@field suffix string Of a file in the folder.
---@field encode fun(result: table, path: string, how: { chord?: number, title: string }): string?, ...

local OUTPUTS = {
  {
    option = "output",
    encode = function(result, path, how) return formats.encode(result.solid, path, { chord = how.chord }) end,
  },
  {
    option = "report",
    suffix = ".html",
    encode = function(result, _, how) return report(result, how.title) end,
  },
  { option = "faults", suffix = ".faults.svg", encode = function(result) return result:svg() end },
  {
    option = "repaired",
    suffix = ".repaired.dxf",
    encode = function(result) return result.repaired:dxf() end,
  },
}

---@param output table
---@param path string
---@param format string
---@param many boolean
---@return kiku.Destination? destination
---@return string? complaint
local function read_destination(output, path, format, many)
  if path == "" then return nil, ("--%s needs a path"):format(output.option) end
  local stem, extension = file.split(path)
  local folder = path ~= "-" and Batch.names_folder(path)
  if many and not folder and (extension or path == "-") then
    local example = extension and stem or "out"
    return nil, ("with several drawings, --%s needs a folder, such as %s/"):format(output.option, example)
  end
  return {
    option = output.option,
    path = path,
    folder = many or folder,
    suffix = output.suffix or "." .. format,
    encode = output.encode,
  }
end

---Checks the formats of the solids, and notes in the list whether any is a mesh, or states its unit.
---@param list table
---@param format? string
---@return string? complaint
local function check_solids(list, format)
  local known, used, other = table.concat(formats.extensions, ", "), false, nil
  if format and not formats.is_known(format) then return "--format must be one of " .. known end
  for _, destination in ipairs(list) do
    if destination.option == "output" then
      local named = not destination.folder and destination.path ~= "-"
      local _, extension = file.split(named and destination.path or "solid" .. destination.suffix)
      if not formats.is_known(extension) then
        return ("%s must be a folder, or end in one of %s"):format(destination.path, known)
      end
      list.meshes = list.meshes or extension == "stl" or extension == "obj"
      list.with_units = list.with_units or extension == "step" or extension == "stp"
      used, other = used or extension == format, destination.path
    end
  end
  if format and not used then
    return other and ("--format %s contradicts %s"):format(format, other) or "--format needs --output"
  end
end

---@param options kiku.Options
---@param many boolean Whether there are several drawings.
---@return kiku.Destination[]|{ piped?: true, meshes?: boolean, with_units?: boolean }? list
---@return string? complaint
function destinations.read(options, many)
  local list = {}
  for _, output in ipairs(OUTPUTS) do
    for _, path in ipairs(options[output.option] or {}) do
      local destination, complaint = read_destination(output, path, options.format or "stl", many)
      if not destination then return nil, complaint end
      if path == "-" and (list.piped or options.json) then
        return nil, "only one file, or else --json, can go to standard output"
      end
      list[#list + 1], list.piped = destination, list.piped or path == "-" or nil
    end
  end
  local complaint = check_solids(list, options.format)
  if complaint then return nil, complaint end
  return list
end

return destinations
