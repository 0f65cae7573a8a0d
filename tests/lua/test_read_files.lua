-- Each format gives the mesh, names and fields that its file holds.
local check = require "check"
local fixtures = require "fixtures"
local wg = require "polywg"

local function joined(list)
  return table.concat(list, ",")
end

local function check_shape(mesh, cells, faces, measure, boundary_measure)
  local info = mesh:info()
  check.equal(info.cells, cells, "cells")
  check.equal(info.faces, faces, "faces")
  check.near(info.measure, measure, 1e-14, "measure")
  check.near(info.boundary_measure, boundary_measure, 1e-14, "boundary measure")
end

-- The numbers of the square, the lower triangle and the upper one. Gmsh sorts them by type.
local function plate_cells(mesh)
  local cells = {}
  for cell = 1, 3 do
    local x = mesh:cell(cell).centroid[1]
    cells[x < 0.5 and 1 or x > 0.9 and 2 or 3] = cell
  end
  return cells
end

local GMSH = { "plate_22.msh", "plate_41.msh", "plate_22_binary.msh", "plate_41_binary.msh" }
local VTK = { "plate_42.vtk", "plate_51.vtk", "plate.vtu" }

for _, names in ipairs { GMSH, VTK, { "plate.typ2", "plate.off", "plate.obj" } } do
  for _, name in ipairs(names) do
    check.case(name, function()
      local mesh = fixtures.read(name)
      check_shape(mesh, 3, 8, 0.625, 3.5)
      check.equal(mesh:info().dim, 2)
      if names == GMSH or names == VTK then
        for place, cell in ipairs(plate_cells(mesh)) do
          check.equal(mesh:field "k"[cell], place + 0.5)
        end
      end
    end)
  end
end

for _, name in ipairs { "house.node", "house.ele", "house_fvca6.msh", "house_22.msh",
  "house_42.vtk", "house_51_binary.vtk", "house.vtu", "house_zlib.vtu" } do
  check.case(name, function()
    check_shape(fixtures.read(name), 2, 10, 7 / 6, 5 + math.sqrt(2))
  end)
end

check.case("Triangle's simplices", function()
  check_shape(fixtures.read "triangles.ele", 2, 5, 2, 6)
end)

-- plate_22.msh also has sparse node tags, and repeats elements for each of their groups.
check.case("Gmsh's groups overlap, share tags between dimensions, and may have no name", function()
  for _, name in ipairs(GMSH) do
    local mesh = fixtures.read(name)
    check.equal(joined(mesh:info().boundaries), "left wall,outer,9", name)
    check.equal(joined(mesh:cell(plate_cells(mesh)[1]).regions), "square,all", name)
    check.equal(joined(mesh:cell(plate_cells(mesh)[3]).regions), "all", name)
  end
end)

check.case("big-endian Gmsh with parametric nodes", function()
  local nodes = (">i4dddi4i4 i4dddi4i4d i4dddi4i4dd"):pack(1, 0, 0, 0, 0, 1, 2, 3, 0, 0, 1, 1, 0.5,
    3, 0, 4, 0, 2, 1, 0.5, 0.5)
  local path = check.write_file("big.msh", "$MeshFormat\n2.2 1 8\n" .. (">i4"):pack(1)
    .. "\n$EndMeshFormat\n$ParametricNodes\n3\n" .. nodes .. "\n$EndParametricNodes\n$Elements\n1\n"
    .. (">i4i4i4 i4i4 i4i4i4"):pack(2, 1, 1, 1, 5, 1, 2, 3) .. "\n$EndElements\n")
  check_shape(wg.mesh.read(path), 1, 3, 6, 12)
  check.equal(joined(wg.mesh.read(path):info().regions), "5")
end)

check.case("partitioned Gmsh entities keep their groups", function()
  local path = fixtures.edited("plate_41.msh", "$Nodes", "$PartitionedEntities\n2\n1\n8 1\n"
    .. "0 0 1 0\n2 2 2 1 1 0 0 0 1 1 0 1 77 0\n$EndPartitionedEntities\n$Nodes")
  check.equal(joined(wg.mesh.read(path):cell(2).regions), "all,77")
end)

check.case("a cell that a Gmsh view leaves out is NaN", function()
  local k = wg.mesh.read(fixtures.edited("plate_41.msh", "5 2.5", "1 2.5")):field "k"
  check.equal(k[2] ~= k[2], true)
  check.equal(k[3], 3.5)
end)

check.case("OBJ groups", function()
  local mesh = fixtures.read "plate.obj"
  check.equal(joined(mesh:info().boundaries), "corner")
  check.equal(joined(mesh:cell(1).regions), "square,all")
  check.equal(joined(mesh:cell(2).regions), "all")
end)

check.case("OFF keywords with a prefix, or with no space after them", function()
  for _, header in ipairs { "COFF\n6 3 0", "STCNOFF 6 3", "OFF6 3 0" } do
    check_shape(wg.mesh.read(fixtures.edited("plate.off", "OFF\n6 3 0", header)), 3, 8, 0.625, 3.5)
  end
end)

check.case("vertices with no z", function()
  for _, text in ipairs { "OFF 3 1 0\n0 0\n3 0\n0 4\n3 0 1 2", "v 0 0\nv 3 0\nv 0 4\nf 1 2 3" } do
    check_shape(wg.mesh.read(check.write_file("flat", text)), 1, 3, 6, 12)
  end
end)

check.case("fields", function()
  local mesh = fixtures.read "plate_42.vtk"
  check.equal(joined(mesh:fields()), "k,wind speed")
  check.equal(joined(mesh:field "wind speed"[2]), "3.0,4.0")
  check.raises(function() mesh:field "height" end, "unknown field 'height'", "'k', 'wind speed'")
  check.raises(function() mesh:field(1) end, "mesh:field", "the name must be a string")
  check.raises(function() mesh.field "k" end, "must be a mesh")
end)

check.case("the format is told from the content", function()
  for _, name in ipairs { "plate.typ2", "plate.obj", "plate_41.msh", "plate.vtu" } do
    check_shape(wg.mesh.read(check.write_file("any.off", fixtures.text(name))), 3, 8, 0.625, 3.5)
  end
end)

check.case("a hanging node that its coarse cell does not list leaves no inner wall", function()
  check_shape(fixtures.read "hanging.off", 3, 10, 2, 6)
end)

check.case("pieces with coincident points are glued on request", function()
  check_shape(fixtures.read "two_pieces.vtu", 3, 9, 0.625, 4.5)
  local glued = fixtures.read("two_pieces.vtu", { glue = true })
  check_shape(glued, 3, 8, 0.625, 3.5)
  check.equal(joined(glued:field "k"), "1.5,2.5,2.5")
  check.raises(function() fixtures.read("plate.off", { glu = true }) end, "did you mean 'glue'")
  check.raises(function() fixtures.read("plate.off", { glue = 1 }) end, "must be a boolean")
end)

check.done()
