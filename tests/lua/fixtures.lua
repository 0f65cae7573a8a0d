-- The small mesh files in tests/fixtures, and a way to compare meshes.
local check = require "check"
local wg = require "polywg"

local fixtures = {}

function fixtures.path(name)
  return check.root .. "/tests/fixtures/" .. name
end

function fixtures.text(name)
  return check.read_file(fixtures.path(name))
end

function fixtures.read(name, options)
  return wg.mesh.read(fixtures.path(name), options)
end

-- Writes the fixture here under its name, with the first `old` replaced by `new`.
function fixtures.edited(name, old, new)
  local text = fixtures.text(name)
  local first, last = text:find(old, 1, true)
  return check.write_file(name, text:sub(1, first - 1) .. new .. text:sub(last + 1))
end

local function dump(value)
  if type(value) ~= "table" then
    return ("%q"):format(value)
  end
  local entries = {}
  for key, entry in pairs(value) do
    entries[#entries + 1] = key .. "=" .. dump(entry)
  end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

-- A text with all that Lua can see of a mesh, to the last bit.
function fixtures.describe(mesh)
  local whole = { info = mesh:info(), fields = {} }
  for cell = 1, whole.info.cells do
    whole[cell] = mesh:cell(cell)
  end
  for i, name in ipairs(mesh:fields()) do
    whole.fields[i] = { name, mesh:field(name) }
  end
  return dump(whole)
end

return fixtures
