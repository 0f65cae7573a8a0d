local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local function same_domain(fine, coarse, label)
  local a, b = fine:info(), coarse:info()
  check.near(a.measure, b.measure, 1e-11, label)
  check.near(a.boundary_measure, b.boundary_measure, 1e-11, label)
  check.equal(table.concat(a.boundaries, " "), table.concat(b.boundaries, " "), label)
end

local function some_cells(mesh, share)
  local marked = {}
  for cell = 1, mesh:info().cells do
    marked[#marked + 1] = math.random() < share and cell or nil
  end
  return marked
end

local function grid(cells, n)
  local planar = cells == "quadrilateral" or cells == "triangle"
  return (planar and wg.mesh.rectangle or wg.mesh.box) { n = n, cells = cells }
end

-- The least angle between two faces that share an edge, inside or outside their cell.
local function sharpest_angle(mesh)
  local least = math.pi
  for c = 1, mesh:info().cells do
    local cell, seen = mesh:cell(c), {}
    for _, loop in ipairs(cell.faces) do
      local x, y, z = 0, 0, 0
      for i, v in ipairs(loop) do
        local a, b = cell.vertices[v], cell.vertices[loop[i % #loop + 1]]
        x, y, z = x + a[2] * b[3] - a[3] * b[2], y + a[3] * b[1] - a[1] * b[3],
          z + a[1] * b[2] - a[2] * b[1]
      end
      local length = math.sqrt(x * x + y * y + z * z)
      for i, v in ipairs(loop) do
        local after = loop[i % #loop + 1]
        local other = seen[after .. " " .. v]
        seen[v .. " " .. after] = { x / length, y / length, z / length }
        local cosine = other and -(x * other[1] + y * other[2] + z * other[3]) / length or -1
        least = math.min(least, math.acos(math.max(-1, math.min(cosine, 1))))
      end
    end
  end
  return least
end

local KINDS = { "quadrilateral", "triangle", "hexahedron", "wedge", "tetrahedron" }

check.case("a refined grid is the grid of twice the steps", function()
  for _, cells in ipairs(KINDS) do
    local fine, twice = grid(cells, 2):map(shapes.turn):refine(), grid(cells, 4)
    same_domain(fine, twice, cells)
    for _, key in ipairs { "cells", "faces", "vertices", "h" } do
      check.near(fine:info()[key], twice:info()[key], 1e-12, cells .. " " .. key)
    end
  end
end)

check.case("hanging nodes are reused, and cells keep their shape", function()
  math.randomseed(1)
  for _, cells in ipairs(KINDS) do
    local coarse = grid(cells, 1):map(shapes.turn)
    local mesh, children = coarse, 1 << coarse:info().dim
    for _ = 1, 4 do
      local marked = some_cells(mesh, 0.25)
      marked[#marked + 1] = marked[1] ~= 1 and 1 or nil
      local fine = mesh:refine(marked)
      check.equal(fine:info().cells, mesh:info().cells + (children - 1) * #marked, cells)
      mesh = fine
    end
    same_domain(mesh, coarse, cells)
    check.near(mesh:quality().aspect_ratio.max, coarse:quality().aspect_ratio.max, 1e-9, cells)
    local in_turn = grid(cells, 2):refine { 1 }
    local rest = {}
    for cell = children + 1, in_turn:info().cells do
      rest[#rest + 1] = cell
    end
    check.equal(in_turn:refine(rest):info().vertices, grid(cells, 4):info().vertices, cells)
  end
  local mesh = grid("quadrilateral", { 2, 1 }):refine { 1 }
  check.equal(#mesh:cell(5).vertices, 5)
end)

check.case("polygons of any shape do not degenerate", function()
  local square = wg.domain.rectangle {}
  for name, coarse in pairs {
    hexagons = wg.mesh.rectangle { n = 3, cells = "hexagon" },
    trapezoids = wg.mesh.rectangle { n = 3, cells = "trapezoid" },
    voronoi = wg.mesh.voronoi { domain = square, cells = 12, lloyd = 0, seed = 2 },
    agglomerated = wg.mesh.voronoi { domain = square, cells = 200 }:agglomerate { cells = 6 },
    spiral = shapes.spiral(),
  } do
    local mesh = coarse
    for _ = 1, 5 do
      mesh = mesh:refine()
    end
    same_domain(mesh, coarse, name)
    local before, after = coarse:quality(), mesh:quality()
    check.equal(after.cells, before.cells * 4 ^ 5, name)
    check.below(after.aspect_ratio.max, math.max(2 * before.aspect_ratio.max, 6), name)
    check.below(after.diameter.max, before.diameter.max / 16, name)
  end
end)

check.case("polyhedra of any shape do not degenerate", function()
  local samples = {
    voronoi = wg.mesh.voronoi { domain = wg.domain.box {}, cells = 3, lloyd = 0 },
    prisms = wg.mesh.rectangle { n = { 1, 2 }, cells = "hexagon" }
      :extrude { height = 1, layers = 1 },
    warped = wg.mesh.box {}:map(function(x, y, z) return x + y * z / 5, y, z * (1 + x * y / 4) end),
    agglomerated = grid("tetrahedron", 3):agglomerate { cells = 4 },
  }
  for name, sample in pairs(shapes.polyhedra()) do
    samples[name] = sample.mesh:map(shapes.turn)
  end
  for name, coarse in pairs(samples) do
    local twice = coarse:refine():refine() -- by now each shape of child has appeared
    local mesh = twice:refine()
    same_domain(mesh, coarse, name)
    local before, after = coarse:quality(), mesh:quality()
    check.below(after.aspect_ratio.mean, 1.05 * twice:quality().aspect_ratio.mean, name)
    -- However small, a cell at an edge of the domain is as thin as the angle there makes it.
    local forced = 4 / sharpest_angle(coarse)
    check.below(after.aspect_ratio.max, math.max(2 * before.aspect_ratio.max, forced), name)
    check.below(after.diameter.max, before.diameter.max / 3, name)
  end
end)

check.case("children keep regions and boundaries", function()
  for _, cells in ipairs { "triangle", "wedge" } do
    local mesh = grid(cells, 2):mark_region("low", function(x) return x < 0.5 end)
      :refine { 1, 3, 3 }
    for cell = 1, mesh:info().cells do
      check.equal(mesh:cell(cell).regions[1], mesh:cell(cell).centroid[1] < 0.5 and "low" or nil)
    end
    local sol = wg.solve { mesh = mesh, degree = 0, dirichlet = { left = 1, right = 0 } }
    check.near(sol:flux "right", 1, 1e-12)
  end
end)

check.case("misuse", function()
  local mesh = grid("quadrilateral", 2)
  check.equal(mesh:refine {}:info().cells, 4)
  check.raises(function() mesh:refine { 5 } end, "mesh:refine", "no cell 5")
  check.raises(function() mesh:refine { 0 } end, "no cell 0")
  check.raises(function() mesh:refine(2) end, "list of cell numbers")
  check.raises(function() mesh:refine { [3] = true } end, "list of cell numbers")
  check.raises(function() mesh.refine() end, "':'")
end)

check.done()
