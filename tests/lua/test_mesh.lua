local wg = require "polywg"
local check = require "check"

local function count_by_size(mesh)
  local counts = {}
  for i = 1, mesh:info().cells do
    local size = #mesh:cell(i).faces
    counts[size] = (counts[size] or 0) + 1
  end
  return counts
end

check.case("planar grids tile their rectangle", function()
  for _, cells in ipairs { "quadrilateral", "triangle", "trapezoid", "quad-hexagon", "hexagon" } do
    for _, n in ipairs { 1, 2, 3, { 5, 2 }, { 1, 4 }, 8 } do
      local mesh = wg.mesh.rectangle { n = n, cells = cells, from = { -1, 2 }, to = { 2, 4 } }
      local info = mesh:info()
      check.near(info.measure, 6, 1e-14, cells)
      check.near(info.boundary_measure, 10, 1e-14, cells)
      check.equal(info.vertices - info.faces + info.cells, 1, "Euler's formula")
      check.equal(table.concat(info.boundaries, " "), "left right bottom top")
      check.equal(info.from[1], -1)
      check.equal(info.to[2], 4)
    end
  end
end)

check.case("grids in space tile their box", function()
  for cells, per_cube in pairs { hexahedron = 1, wedge = 2, tetrahedron = 6 } do
    local info = wg.mesh.box { n = { 2, 3, 4 }, cells = cells, to = { 1, 2, 3 } }:info()
    check.equal(info.cells, 24 * per_cube)
    check.near(info.measure, 6, 1e-14)
    check.near(info.boundary_measure, 22, 1e-14)
    check.equal(table.concat(info.boundaries, " "), "left right front back bottom top")
  end
end)

check.case("the paper's grids have their shapes", function()
  local trapezoid = wg.mesh.rectangle { n = 4, cells = "trapezoid" }:cell(1)
  check.equal(trapezoid.vertices[3][2], 0.75 / 4)
  check.equal(trapezoid.vertices[4][2], 1.25 / 4)
  local counts = count_by_size(wg.mesh.rectangle { n = 4, cells = "quad-hexagon" })
  check.equal(counts[4], 8)
  check.equal(counts[5], 6)
  check.equal(counts[6], 2)
  check.equal(count_by_size(wg.mesh.rectangle { n = 6, cells = "hexagon" })[6], 22)
end)

check.case("a non-convex cell, clockwise, with a straight vertex", function()
  local mesh = wg.mesh.new {
    vertices = { { 0, 0 }, { 0, 3 }, { 1, 3 }, { 1, 1 }, { 2, 1 }, { 2, 3 }, { 3, 3 }, { 3, 0 },
      { 1.5, 0 } },
    cells = { { 1, 2, 3, 4, 5, 6, 7, 8, 9 } },
  }
  local cell = mesh:cell(1)
  check.near(cell.measure, 7, 1e-15)
  check.near(cell.centroid[1], 1.5, 1e-15)
  check.near(cell.centroid[2], 9.5 / 7, 1e-15)
  check.near(cell.diameter, math.sqrt(18), 1e-15)
  check.equal(cell.vertex_numbers[2], 9)
  check.equal(cell.neighbours[1], 0)
end)

check.case("faces of a polyhedron may have any orientation", function()
  local cube = wg.mesh.box {}:cell(1)
  for flips = 0, 63 do
    local faces = {}
    for f, loop in ipairs(cube.faces) do
      faces[f] = flips >> (f - 1) & 1 == 1 and { loop[4], loop[3], loop[2], loop[1] } or loop
    end
    check.near(wg.mesh.new { vertices = cube.vertices, cells = { faces } }:info().measure, 1, 1e-15)
  end
end)

check.case("map keeps names, may mirror, and splits warped faces", function()
  local mesh = wg.mesh.box { n = 2 }:mark_region("low", function(_, _, z) return z < 0.5 end)
  local mirrored = mesh:map(function(x, y, z) return -2 * x, y, z end):info()
  check.near(mirrored.measure, 2, 1e-15)
  check.equal(mirrored.faces, 36)
  check.equal(mirrored.regions[1], "low")
  local warped = mesh:map(function(x, y, z) return x, y, z * (1 + x * y / 4) end):info()
  check.equal(warped.faces, 36 + 8)
  check.equal(#warped.boundaries, 6)
end)

check.case("marks make a new mesh", function()
  local mesh = wg.mesh.rectangle { n = 2 }
  local marked = mesh:mark_region("core", function(x, y) return x < 0.5 and y < 0.5 end)
    :mark_boundary("inlet", function(x, y) return x == 0 and y > 0.5 end)
  check.equal(#mesh:info().regions, 0)
  check.equal(marked:cell(1).regions[1], "core")
  check.equal(#marked:cell(2).regions, 0)
  check.equal(tostring(marked), "2D mesh: 4 cells, 12 faces, 9 vertices, area 1, h = 0.707; "
    .. "boundaries: left, right, bottom, top, inlet; regions: core")
  check.raises(function() mesh:mark_region("none", function() return false end) end, "no cell")
end)

check.case("bad meshes name the cell", function()
  local points = { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 0, 1 }, { 1, 1 }, { 0, -1 } }
  local function refuses(cells, ...)
    check.raises(function() wg.mesh.new { vertices = points, cells = cells } end, ...)
  end
  refuses({ { 1, 2, 4 }, { 1, 2, 3 } }, "test_mesh.lua:", "cell 2", "zero area")
  refuses({ { 1, 2, 7 } }, "cell 1", "vertex 7 is out of range")
  refuses({ { 1, 2, 4 }, { 1, 2, 5 } }, "cell 2", "overlaps")
  refuses({ { 1, 2, 4 }, { 1, 2, 6 }, { 1, 2, 5 } }, "cell 3", "between cells 1 and 2")
  refuses({ { 1, 2 } }, "cell 1", "3 vertices")
  refuses({ { 1, 2, "4" } }, "cell 1", "vertex numbers")
  refuses({}, "no cells")
  local cube = wg.mesh.box {}:cell(1)
  table.remove(cube.faces)
  check.raises(function() wg.mesh.new { vertices = cube.vertices, cells = { cube.faces } } end,
    "cell 1", "does not close")
end)

check.case("misuse names the option", function()
  check.raises(function() wg.mesh.rectangle { cell = "hexagon" } end, "'cell'", "mean 'cells'")
  check.raises(function() wg.mesh.rectangle { cells = "hexagons" } end, 'mean "hexagon"')
  check.raises(function() wg.mesh.rectangle { n = 0 } end, "option 'n'", "whole number")
  check.raises(function() wg.mesh.rectangle { to = { 0, 1 } } end, "x runs from 0 to 0")
  check.raises(function() wg.mesh.box { n = 100000 } end, "limit")
  check.raises(function() wg.mesh.box {}:cell(2) end, "no cell 2")
  check.raises(function() wg.mesh.box {}:map(function(x, y) return x, y end) end, "returned nil")
  check.raises(function() wg.mesh.rectangle {}:map(function(x, y) return x, y, x * y end) end,
    "z = 1 at (1, 1)", "extrude")
  check.raises(function() wg.mesh.box {}.info() end, "':'")
end)

check.done()
