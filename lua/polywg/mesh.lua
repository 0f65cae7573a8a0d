-- wg.mesh: the built-in grids, and meshes from tables.
local core = require "polywg.core"
local options = require "polywg.options"

local mesh = {}

---@class polywg.GridOptions
---@field n? integer|integer[] cells along each side; 1 by default
---@field cells? string
---@field from? number[]
---@field to? number[]

---@param name "rectangle"|"box"
---@param dim integer
---@param cells polywg.Kind the first choice is the default
---@return fun(given?: polywg.GridOptions): polywg.Mesh
local function grid_maker(name, dim, cells)
  local count = options.integer(1)
  local known = {
    n = options.either(count, options.list(("a list of %d of them"):format(dim), count, dim)),
    cells = cells,
    from = options.point(dim),
    to = options.point(dim),
  }
  return function(given)
    given = options.check("wg.mesh." .. name, given, known)
    local n = given.n or 1
    return core[name](type(n) == "table" and n or { n, n, n }, given.cells or cells.choices[1],
      given.from or { 0, 0, 0 }, given.to or { 1, 1, 1 })
  end
end

mesh.rectangle = grid_maker("rectangle", 2,
  options.choice("quadrilateral", "triangle", "trapezoid", "quad-hexagon", "hexagon"))

mesh.box = grid_maker("box", 3, options.choice("hexahedron", "tetrahedron", "wedge"))

---@param vertices number[][]
---@return integer dim
---@return number[] coordinates
local function flatten_vertices(vertices)
  local dim = type(vertices[1]) == "table" and #vertices[1] == 3 and 3 or 2
  local point, coordinates = options.point(dim), {}
  for v = 1, #vertices do
    if not point.accepts(vertices[v]) then
      options.check_value("wg.mesh.new", "vertex " .. v, vertices[v], point)
    end
    table.move(vertices[v], 1, dim, #coordinates + 1, coordinates)
  end
  return dim, coordinates
end

local INDEX = options.integer(-0x7fffffff, 0x7fffffff) -- the engine checks the range
local LOOP = options.list("a list of vertex numbers", INDEX)
local CELL = {
  [2] = LOOP,
  [3] = options.list("a list of faces in 3D, each a list of vertex numbers", LOOP),
}
local LIST = options.required(options.list("a list", options.kind("", function() return true end)))

---@param given {vertices: number[][], cells: integer[][]|integer[][][], glue?: boolean}
---@return polywg.Mesh
function mesh.new(given)
  given = options.check("wg.mesh.new", given,
    { vertices = LIST, cells = LIST, glue = options.of_type "boolean" })
  local dim, coordinates = flatten_vertices(given.vertices)
  local cell_start, loop_start, loop_vertices = { 0 }, { 0 }, {}
  for c, cell in ipairs(given.cells) do
    if not CELL[dim].accepts(cell) then
      options.check_value("wg.mesh.new", "cell " .. c, cell, CELL[dim])
    end
    for _, loop in ipairs(dim == 2 and { cell } or cell) do
      for _, vertex in ipairs(loop) do
        loop_vertices[#loop_vertices + 1] = vertex - 1
      end
      loop_start[#loop_start + 1] = #loop_vertices
    end
    cell_start[c + 1] = #loop_start - 1
  end
  return core.new_mesh(dim, coordinates, cell_start, loop_start, loop_vertices, given.glue)
end

local methods = core.Mesh.__index
local MESH = options.object "mesh"
local SELF = "what comes before ':'"

---@param marked? integer[] cells; all of them if nil
---@return polywg.Mesh
function methods:refine(marked)
  options.check_value("mesh:refine", SELF, self, MESH)
  if marked ~= nil then
    options.check_value("mesh:refine", "'marked'", marked,
      options.list("a list of cell numbers, or nil for all", INDEX))
  end
  return core.refine(self, marked)
end

---@param marked integer[]
---@return polywg.Mesh
---@return integer[] parents the old cell that each new one lies in
function methods:refine_graded(marked)
  options.check_value("mesh:refine_graded", SELF, self, MESH)
  options.check_value("mesh:refine_graded", "'marked'", marked,
    options.list("a list of cell numbers", INDEX))
  return core.refine_graded(self, marked)
end

---@param given {cells: integer}
---@return polywg.Mesh
function methods:agglomerate(given)
  options.check_value("mesh:agglomerate", SELF, self, MESH)
  given = options.check("mesh:agglomerate", given, { cells = options.required(options.integer(1)) })
  return core.agglomerate(self, given.cells)
end

methods.quality = require "polywg.quality"

---@param self polywg.Mesh
---@return string
function core.Mesh.__tostring(self)
  local info = self:info()
  local text = ("%dD mesh: %d cells, %d faces, %d vertices, %s %.6g, h = %.3g"):format(info.dim,
    info.cells, info.faces, info.vertices, info.dim == 2 and "area" or "volume", info.measure,
    info.h)
  for _, kind in ipairs { "boundaries", "regions" } do
    if #info[kind] > 0 then
      text = ("%s; %s: %s"):format(text, kind, table.concat(info[kind], ", "))
    end
  end
  return text
end

return mesh
