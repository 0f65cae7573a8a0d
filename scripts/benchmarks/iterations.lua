-- The table of docs/solvers.md: iterations of solver = "cg" as the mesh grows.
local wg = require "polywg"

local function grids(dim, cells, ...)
  local meshes = {}
  for i, n in ipairs { ... } do
    meshes[i] = wg.mesh[dim == 2 and "rectangle" or "box"] { n = n, cells = cells }
  end
  return meshes
end

local function voronoi(domain, ...)
  local meshes = {}
  for i, cells in ipairs { ... } do
    meshes[i] = wg.mesh.voronoi { domain = domain, cells = cells }
  end
  return meshes
end

local function random_jumps(mesh)
  local values = {}
  math.randomseed(1)
  for cell = 1, mesh:info().cells do
    values[cell] = math.random() < 0.5 and 1e6 or 1
  end
  return wg.per_cell(values)
end

-- Four blocks to an axis, so that good conductors meet at corners and along edges.
local function checkerboard(mesh)
  local z = mesh:info().dim == 3 and " + floor(4*z)" or ""
  return "(floor(4*x) + floor(4*y)" .. z .. ") % 2 == 0 and 1e6 or 1"
end

local function row(name, meshes, degree, is_grid)
  local columns = {}
  for c, diffusion in ipairs { function() end, random_jumps, is_grid and checkerboard or nil } do
    local counts = {}
    for i, mesh in ipairs(meshes) do
      counts[i] = wg.solve { mesh = mesh, degree = degree, source = 1, solver = "cg",
        diffusion = diffusion(mesh) }:info().iterations
    end
    columns[c] = table.concat(counts, ", ")
  end
  print(("| %s | %d | %s |"):format(name, degree, table.concat(columns, " | ")))
end

for _, degree in ipairs { 0, 1, 6 } do
  row("triangles, n = 16, 48, 128", grids(2, "triangle", 16, 48, 128), degree, true)
end
row("Voronoi, 300, 3,000, 30,000", voronoi(wg.domain.rectangle {}, 300, 3000, 30000), 1)
row("tetrahedra, n = 8, 16, 24", grids(3, "tetrahedron", 8, 16, 24), 1, true)
row("tetrahedra, n = 4, 8, 12", grids(3, "tetrahedron", 4, 8, 12), 3, true)
row("hexahedra, n = 8, 16, 32", grids(3, "hexahedron", 8, 16, 32), 1, true)
row("Voronoi, 100, 500, 2,500", voronoi(wg.domain.box {}, 100, 500, 2500), 1)
