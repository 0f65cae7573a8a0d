local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local function agglomerated(fine, cells, label)
  local coarse = fine:agglomerate { cells = cells }
  local a, b = coarse:info(), fine:info()
  check.near(a.measure, b.measure, 1e-12, label)
  check.near(a.boundary_measure, b.boundary_measure, 1e-12, label)
  check.equal(table.concat(a.boundaries, " "), table.concat(b.boundaries, " "), label)
  return coarse, a
end

check.case("any number of cells, from one to more than there are", function()
  for name, fine in pairs {
    triangles = wg.mesh.rectangle { n = 6, cells = "triangle" },
    squares = wg.mesh.rectangle { n = 8 }:map(shapes.turn),
    voronoi = wg.mesh.voronoi { domain = wg.domain.rectangle {}, cells = 70, lloyd = 0 },
    cubes = wg.mesh.box { n = 4 }:map(shapes.turn),
    tetrahedra = wg.mesh.box { n = 2, cells = "tetrahedron" },
    polyhedra = wg.mesh.voronoi { domain = wg.domain.box {}, cells = 24, lloyd = 0 },
  } do
    local count = fine:info().cells
    for _, cells in ipairs { 1, 2, 3, 5, 8, 13, 21, count - 1, count, count + 1, 1 << 40 } do
      local _, info = agglomerated(fine, cells, name)
      check.equal(info.cells, math.min(cells, count), name)
    end
  end
end)

check.case("faces in one plane become one", function()
  check.equal(wg.mesh.rectangle { n = 300 }:agglomerate { cells = 1 }:info().vertices, 4)
  local cube = wg.mesh.box { n = 5, cells = "tetrahedron" }:map(shapes.turn)
    :agglomerate { cells = 1 }
  check.equal(cube:info().faces, 6)
  check.equal(cube:info().vertices, 8)
end)

check.case("but not across an edge where a third cell touches them", function()
  check.equal(agglomerated(wg.mesh.box { n = 16, cells = "tetrahedron" }, 1000):info().cells, 1000)
end)

check.case("nor across a name", function()
  local function patch(x, y, z)
    return x == 0 and math.abs(y - 0.5) + math.abs((z or 0.5) - 0.5) < 0.1
  end
  for _, fine in ipairs { wg.mesh.rectangle { n = 5 }, wg.mesh.box { n = 5 } } do
    local mesh = agglomerated(fine:mark_boundary("inlet", patch), 1)
    local sol = wg.solve { mesh = mesh, degree = 0, neumann = { inlet = 1 },
      dirichlet = { right = 0 } }
    check.near(sol:flux "right", 0.2 ^ (mesh:info().dim - 1), 1e-11)
  end
end)

check.case("regions stay, and a cell never surrounds another or a hole", function()
  local function core(x, y, z)
    return math.max(math.abs(x - 0.5), math.abs(y - 0.5), math.abs((z or 0.5) - 0.5)) < 0.25
  end
  for _, fine in ipairs { wg.mesh.rectangle { n = 8 }, wg.mesh.box { n = 4 } } do
    for _, cells in ipairs { 1, 2, 9 } do
      local mesh, info = agglomerated(fine:mark_region("core", core), cells)
      local inside = 0
      for cell = 1, info.cells do
        inside = inside + (mesh:cell(cell).regions[1] and mesh:cell(cell).measure or 0)
      end
      check.near(inside, 0.5 ^ info.dim, 1e-13)
      check.above(info.cells, math.max(cells, 3) - 1)
      check.below(info.cells, math.max(cells, 3) + 2)
    end
  end
  local plate = wg.mesh.voronoi { cells = 150,
    domain = wg.domain.rectangle {} - wg.domain.disk { center = { 0.5, 0.5 }, radius = 0.2 } }
  check.above(agglomerated(plate, 1):info().cells, 1)
  check.equal(agglomerated(plate:extrude { height = 0.2, layers = 1 }, 1):info().cells, 1)
end)

check.case("a slit stays open", function()
  warn "@off"
  local slit = wg.mesh.new {
    vertices = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 }, { 1, 0 } },
    cells = { { 1, 2, 3 }, { 1, 3, 4 }, { 1, 4, 5 }, { 1, 5, 6 } },
  }
  for _, fine in ipairs { slit, slit:extrude { height = 1, layers = 1 } } do
    check.above(agglomerated(fine:refine(), 1):info().cells, 1)
  end
end)

check.case("fields are averaged, and handed down again", function()
  local mesh = wg.mesh.read(check.write_file("field.vtk", [[
# vtk DataFile Version 3.0
two rectangles
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 6 double
0 0 0  1 0 0  4 0 0  0 1 0  1 1 0  4 1 0
CELLS 2 10
4 0 1 4 3
4 1 2 5 4
CELL_TYPES 2
9 9
CELL_DATA 2
SCALARS a double
LOOKUP_TABLE default
2 6
]]))
  check.equal(table.concat(mesh:refine { 2 }:field "a", " "), "2.0 6.0 6.0 6.0 6.0")
  check.near(mesh:agglomerate { cells = 1 }:field "a" [1], 5, 1e-15)
end)

check.case("the same every time, and after a trip through a file", function()
  local fine = wg.mesh.box { n = 4, cells = "tetrahedron" }
  local mesh = agglomerated(fine, 12)
  local report = tostring(mesh:quality())
  check.equal(tostring(agglomerated(fine, 12):quality()), report)
  mesh:write "agglomerated.vtu"
  check.equal(tostring(wg.mesh.read "agglomerated.vtu"), tostring(mesh))
end)

check.case("misuse", function()
  local mesh = wg.mesh.rectangle { n = 2 }
  check.raises(function() mesh:agglomerate {} end, "'cells' is missing")
  check.raises(function() mesh:agglomerate { cells = 0 } end, "whole number from 1")
  check.raises(function() mesh:agglomerate(2) end, "table of options")
end)

check.done()
