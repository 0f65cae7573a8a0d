local wg = require "polywg"
local check = require "check"

check.case("prisms keep names and regions", function()
  local plane = wg.mesh.rectangle { n = 4, cells = "hexagon", to = { 2, 1 } }
    :mark_region("low", function(_, y) return y < 0.5 end)
  local mesh = plane:extrude { height = 0.3, layers = 3 }
  local info, count = mesh:info(), plane:info().cells
  check.equal(info.cells, 3 * count)
  check.near(info.measure, 0.6, 1e-14)
  check.near(info.boundary_measure, 5.8, 1e-14)
  check.equal(info.to[3], 0.3)
  check.equal(table.concat(info.boundaries, " "), "left right bottom top base lid")
  for i = 1, info.cells do
    local prism, below = mesh:cell(i), plane:cell((i - 1) % count + 1)
    check.equal(#prism.faces, #below.faces + 2)
    check.equal(prism.regions[1], below.regions[1])
    check.near(prism.centroid[1], below.centroid[1], 1e-13)
    check.near(prism.centroid[3], 0.05 + 0.1 * ((i - 1) // count), 1e-13)
  end
end)

check.case("cells along holes and slits extrude", function()
  local plate = wg.domain.rectangle() - wg.domain.disk { center = { 0.3, 0.5 }, radius = 0.15 }
    - wg.domain.rectangle { from = { 0.7, 0.3 }, to = { 0.705, 2 } }
  local area, perimeter = plate:info().measure, plate:info().boundary_measure
  for seed, cells in ipairs { 1, 3, 10, 30, 100 } do
    local info = wg.mesh.voronoi { domain = plate, cells = cells, seed = seed }:extrude():info()
    check.near(info.measure, area, 1e-13)
    check.near(info.boundary_measure, 2 * area + perimeter, 1e-13)
  end
end)

check.case("the ends take the names that are given", function()
  local plane = wg.mesh.rectangle()
  local function names(given) return table.concat(plane:extrude(given):info().boundaries, " ") end
  check.equal(names { base = "in", lid = "out" }, "left right bottom top in out")
  check.equal(names { base = "ends", lid = "ends" }, "left right bottom top ends")
  check.raises(function() names { lid = "top" } end, "already has a boundary 'top'")
end)

check.case("misuse", function()
  local plane = wg.mesh.rectangle { n = 10 }
  check.raises(function() wg.mesh.box():extrude() end, "mesh:extrude", "planar")
  check.raises(function() plane:extrude { height = -1 } end, "'height'")
  check.raises(function() plane:extrude { layers = 1.5 } end, "'layers'")
  check.raises(function() plane:extrude { layers = 1e9 } end, "1e+11 cells", "limit")
  check.raises(function() plane:extrude { base = "" } end, "empty")
end)

check.done()
