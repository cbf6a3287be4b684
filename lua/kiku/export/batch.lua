-- Where a run over many inputs puts its files, so that it never overwrites an input or its own output.
local check = require("kiku.base.check")
local core = require("kiku.core").export
local file = require("kiku.base.file")

---@class kiku.Batch
---@field private stems string[]
---@field private kept table<string, string> What each file that must stay is, by its identity.
local Batch = {}
Batch.__index = Batch

---Inputs of one name get "-2", "-3", ... Some file systems ignore case, so that is ignored here too.
---@param inputs string[]
---@return string[]
local function distinct_stems(inputs)
  local stems, first_user, last_number = {}, {}, {}
  for i, input in ipairs(inputs) do
    stems[i] = input == "-" and "stdin" or file.split(input)
    first_user[stems[i]:lower()] = first_user[stems[i]:lower()] or i
  end
  for i, stem in ipairs(stems) do
    local key = stem:lower()
    while (first_user[stems[i]:lower()] or i) ~= i do
      last_number[key] = (last_number[key] or 1) + 1
      stems[i] = ("%s-%d"):format(stem, last_number[key])
    end
  end
  return stems
end

---@param inputs string[]
---@return kiku.Batch
function Batch.new(inputs)
  local batch = setmetatable({ stems = distinct_stems(inputs), kept = {} }, Batch)
  for _, input in ipairs(inputs) do
    batch:keep(input, "an input")
  end
  return batch
end

---@param path string
---@param what string
function Batch:keep(path, what)
  local kind, identity = core.inspect(path)
  if kind == "file" then self.kept[identity] = what end
end

---@param destination string
---@return boolean
function Batch.names_folder(destination)
  local kind, _, extension = core.inspect(destination), file.split(destination)
  return destination:sub(-1) == "/" or kind == "folder" or not kind and not extension
end

---The destination itself, or a file in it for the i-th input.
---@param destination { path: string, folder: boolean, suffix: string }
---@param i integer
---@param page? integer Where the input gives several, each has its number in its name.
---@return string
function Batch:path(destination, i, page)
  local mark = page and "-page" .. page or ""
  if destination.path == "-" then return "-" end
  if not destination.folder then
    return page and (destination.path:gsub("%.?[^./]*$", mark .. "%0", 1)) or destination.path
  end
  local folder = destination.path:gsub("/*$", "/", 1)
  for ending in folder:gmatch("()/") do
    core.make_folder(folder:sub(1, ending))
  end
  return folder .. self.stems[i] .. mark .. destination.suffix
end

---@param path string
---@param write fun(path: string): true?, string?, kiku.Detail?
---@return true? written
---@return string? message
---@return kiku.Detail? detail
function Batch:write(path, write)
  if path == "-" then return write(path) end
  local _, identity = core.inspect(path)
  if self.kept[identity] then
    return check.failure("io", ("will not overwrite %s, which is %s"):format(path, self.kept[identity]))
  end
  local written, message, detail = write(path)
  if written then self:keep(path, "an earlier output of this run") end
  return written, message, detail
end

return Batch
