-- Adds wg.mesh.read, and the methods of a mesh that concern files.
local core = require "polywg.core"
local mesh = require "polywg.mesh"
local options = require "polywg.options"

local methods = core.Mesh.__index

local TEXT = options.of_type "string"
local MESH = options.object "mesh"
local READ_OPTIONS = { glue = options.of_type "boolean" }

---Reads a mesh. The format is told from the file's content.
---@param path string
---@param given? {glue?: boolean} `glue` merges coincident points
---@return polywg.Mesh
function mesh.read(path, given)
  options.check_value("wg.mesh.read", "the path", path, TEXT)
  return core.read_mesh(path, options.check("wg.mesh.read", given, READ_OPTIONS).glue)
end

---Writes a file that wg.mesh.read restores with its names and fields.
---@param self polywg.Mesh
---@param path string ends in .vtk or .vtu
function methods.write(self, path)
  options.check_value("mesh:write", "the object before ':'", self, MESH)
  options.check_value("mesh:write", "the path", path, TEXT)
  core.write_mesh(self, path)
end

---@param self polywg.Mesh
---@param path string ends in .svg
---@param given? polywg.PlotOptions
function methods.plot(self, path, given)
  options.check_value("mesh:plot", "the object before ':'", self, MESH)
  require("polywg.plot").mesh(self, path, given)
end

---An array from the mesh's file: for each cell a number, or a list of its components.
---@param self polywg.Mesh
---@param name string
---@return number[]|number[][]
function methods.field(self, name)
  options.check_value("mesh:field", "the object before ':'", self, MESH)
  options.check_value("mesh:field", "the name", name, TEXT)
  return core.mesh_field(self, name)
end

---The names that mesh:field takes.
---@type fun(self: polywg.Mesh): string[]
methods.fields = core.mesh_fields
