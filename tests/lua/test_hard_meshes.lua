-- The method on awkward meshes: exact for polynomials, and of full order.
local wg = require "polywg"
local check = require "check"
local shapes = require "shapes"

local function exact_up_to(degree, name, mesh)
  check.case("exactness: " .. name, function()
    for k = 0, degree do
      check.below(check.exactness(mesh, k), 1e-10, "k = " .. k)
    end
  end)
end

for name, sample in pairs(shapes.polyhedra()) do
  exact_up_to(sample.measure < 5 and 3 or 1, name, sample.mesh:map(shapes.turn))
  exact_up_to(1, name .. ", refined", sample.mesh:refine())
end

for name, sample in pairs(shapes.seams()) do
  exact_up_to(2, name, sample.mesh)
end

math.randomseed(3)
local square, cube = wg.domain.rectangle {}, wg.domain.box {}
local voronoi = wg.mesh.voronoi { domain = square, cells = 300, lloyd = 0 }
local tetrahedra = wg.mesh.box { n = 3, cells = "tetrahedron" }
exact_up_to(4, "a spiral", shapes.spiral())
exact_up_to(3, "random rectangles", shapes.boxes(shapes.random_boxes(2, 30), shapes.turn))
exact_up_to(1, "random boxes", shapes.boxes(shapes.random_boxes(3, 12), shapes.turn))
exact_up_to(3, "agglomerated polygons", voronoi:agglomerate { cells = 9 })
exact_up_to(3, "and refined", voronoi:agglomerate { cells = 9 }:refine { 2, 5 }:refine { 3, 4 })
exact_up_to(2, "agglomerated tetrahedra", tetrahedra:agglomerate { cells = 7 })
exact_up_to(1, "and refined", tetrahedra:agglomerate { cells = 7 }:refine { 2, 5 }:refine { 3, 4 })
exact_up_to(1, "agglomerated cubes", wg.mesh.box { n = 5 }:agglomerate { cells = 7 })
exact_up_to(1, "agglomerated polyhedra",
  wg.mesh.voronoi { domain = cube, cells = 20, lloyd = 0 }:agglomerate { cells = 5 })
exact_up_to(1, "tetrahedra refined in turn",
  wg.mesh.box { cells = "tetrahedron" }:refine { 1 }:refine { 1, 2 })

for name, make_fine in pairs {
  triangles = function(n) return wg.mesh.rectangle { n = 3 * n, cells = "triangle" } end,
  polygons = function(n)
    return wg.mesh.voronoi { domain = square, cells = 5 * n * n, lloyd = 2 }
  end,
} do
  local meshes = {}
  for i, n in ipairs { 6, 24 } do
    meshes[i] = make_fine(n):agglomerate { cells = n * n }
  end
  for k = 0, 3 do
    check.case(("orders on agglomerated %s, k = %d"):format(name, k), function()
      shapes.check_orders(meshes[1], meshes[2], k, 4, 0.2)
    end)
  end
end

local function agglomerated_tetrahedra(n)
  return wg.mesh.box { n = 2 * n, cells = "tetrahedron" }:agglomerate { cells = n * n * n }
end

-- The lower degree takes finer meshes to reach its asymptotic range.
for k, n in pairs { [0] = { 6, 8 }, [1] = { 4, 6 } } do
  check.case("orders on agglomerated tetrahedra, k = " .. k, function()
    local coarse, fine = agglomerated_tetrahedra(n[1]), agglomerated_tetrahedra(n[2])
    shapes.check_orders(coarse, fine, k, n[2] / n[1], 0.15)
  end)
end

check.done()
