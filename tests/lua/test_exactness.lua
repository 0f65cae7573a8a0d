-- A polynomial of degree k + 2 is its own discrete solution, on any mesh.
local wg = require "polywg"
local check = require "check"

local GRIDS = {}
for _, cells in ipairs { "quadrilateral", "triangle", "trapezoid", "quad-hexagon", "hexagon" } do
  GRIDS[cells] = wg.mesh.rectangle { n = 5, cells = cells }
end
for _, cells in ipairs { "hexahedron", "tetrahedron", "wedge" } do
  GRIDS[cells] = wg.mesh.box { n = { 2, 3, 2 }, cells = cells }
end

local function moved(mesh, scale, shift)
  return mesh:map(function(x, y, z)
    return scale * x + shift, scale * y + shift, z and scale * z + shift
  end)
end

for cells, mesh in pairs(GRIDS) do
  check.case(cells .. " at every degree", function()
    for k = 0, mesh:info().dim == 2 and 6 or 4 do
      check.below(check.exactness(mesh, k), 1e-12, "k = " .. k)
    end
  end)

  check.case(cells .. " scaled and moved", function()
    for k = 0, 3 do
      check.below(check.exactness(moved(mesh, 1e-6, 0), k), 1e-12, "small, k = " .. k)
      check.below(check.exactness(moved(mesh, 1e6, 0), k), 1e-12, "large, k = " .. k)
      check.below(check.exactness(moved(mesh, 1, 1e4), k), 1e-10, "far, k = " .. k)
    end
  end)

  check.case(cells .. " bent, and thin at an angle", function()
    local bent = mesh:map(function(x, y, z)
      return x + 0.1 * math.sin(3 * y + (z or 0)), y + 0.2 * x * x, z and z + 0.2 * x * y
    end)
    local thin = mesh:map(function(x, y, z)
      return 0.8 * x - 0.6e-3 * y, 0.6 * x + 0.8e-3 * y, z and z + 0.3 * x
    end)
    for k = 0, 3 do
      check.below(check.exactness(bent, k), 1e-12, "bent, k = " .. k)
      check.below(check.exactness(thin, k), 1e-11, "thin, k = " .. k)
    end
  end)
end

check.case("a cell that is not star-shaped, with straight vertices and a tiny edge", function()
  local mesh = wg.mesh.new {
    vertices = { { 0, 0 }, { 1.5, 0 }, { 3, 0 }, { 3, 3 }, { 2, 3 }, { 2, 1 }, { 1 + 1e-6, 1 },
      { 1, 1 }, { 1, 3 }, { 0, 3 } },
    cells = { { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 }, { 5, 6, 7, 8, 9 } },
  }
  for k = 0, 6 do
    check.below(check.exactness(mesh, k), 1e-9, "k = " .. k)
  end
end)

check.case("one cell has no free unknown", function()
  check.below(check.exactness(wg.mesh.rectangle {}, 2), 1e-13)
  check.equal(wg.solve { mesh = wg.mesh.box {}, source = 1 }:info().unknowns, 0)
end)

check.case("round-off stays small on a fine mesh", function()
  local exact = "sin(pi*x) * sin(pi*y)"
  local sol = wg.solve {
    mesh = wg.mesh.rectangle { n = 256, cells = "trapezoid" },
    degree = 3,
    source = "2*pi^2 * " .. exact,
  }
  check.below(sol:errors { exact = exact }.projected_l2, 1e-13)
  check.below(sol:balance(), 1e-12)
end)

check.done()
