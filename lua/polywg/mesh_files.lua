-- Adds wg.mesh.read.
local core = require "polywg.core"
local mesh = require "polywg.mesh"
local options = require "polywg.options"

local TEXT = options.of_type "string"

---Reads a mesh. The format is told from the file's content.
---@param path string
---@return polywg.Mesh
function mesh.read(path)
  options.check_value("wg.mesh.read", "the path", path, TEXT)
  return core.read_mesh(path)
end
