-- The method on Voronoi meshes: exact for polynomials, and of full order.
local wg = require "polywg"
local check = require "check"

local voronoi = wg.mesh.voronoi
local DOMAINS = { [2] = wg.domain.rectangle(), [3] = wg.domain.box() }
local EXACT = { [2] = "sin(pi*x) * sin(pi*y)", [3] = "sin(pi*x) * sin(pi*y) * sin(pi*z)" }

-- Unrelated random meshes give rates that scatter about the order.
local SCATTER = 0.15

local function check_orders(dim, k, lloyd, counts)
  local errors, rates = {}, {}
  for i, cells in ipairs(counts) do
    local mesh = voronoi { domain = DOMAINS[dim], cells = cells, lloyd = lloyd }
    errors[i] = wg.solve { mesh = mesh, degree = k, source = dim .. "*pi^2 * " .. EXACT[dim] }
      :errors { exact = EXACT[dim] }
  end
  for i, name in ipairs { "energy", "gradient", "projected_l2", "l2" } do
    local order = (i <= 2 or k == 0) and k + 2 or k + 3
    local rate = dim * math.log(errors[1][name] / errors[2][name], counts[2] / counts[1])
    check.above(rate, order - SCATTER, ("%s at k = %d, lloyd = %d"):format(name, k, lloyd))
    rates[i] = ("%s %.2f"):format(name, rate)
  end
  print(("%dD, k = %d, lloyd = %d: %s"):format(dim, k, lloyd, table.concat(rates, ", ")))
end

check.case("orders on polygons, smoothed and raw", function()
  for k = 0, 3 do
    check_orders(2, k, 10, { 100, 1600 })
    check_orders(2, k, 0, { 100, 1600 })
  end
end)

-- The lower the degree, the more cells it takes to reach the asymptotic range.
check.case("orders on polyhedra", function()
  check_orders(3, 0, 10, { 200, 1000 })
  check_orders(3, 1, 10, { 50, 300 })
  check_orders(3, 2, 10, { 30, 150 })
end)

local PLATE = wg.domain.rectangle()
  - wg.domain.disk { center = { 0.3, 0.5 }, radius = 0.15, segments = 16 }
  - wg.domain.rectangle { from = { 0.7, 0.3 }, to = { 0.705, 2 } }

check.case("polynomials are exact on polygons", function()
  for seed, cells in ipairs { 1, 5, 40, 300 } do
    for _, lloyd in ipairs { 0, 10 } do
      local mesh = voronoi { domain = PLATE, cells = cells, lloyd = lloyd, seed = seed }
      for k = 0, 3 do
        check.below(check.exactness(mesh, k), 1e-10, ("%d cells, k = %d"):format(cells, k))
      end
    end
  end
end)

check.case("polynomials are exact on polyhedra and prisms", function()
  for name, mesh in pairs {
    raw = voronoi { domain = DOMAINS[3], cells = 30, lloyd = 0 },
    smoothed = voronoi { domain = DOMAINS[3], cells = 30 },
    symmetric = voronoi { domain = DOMAINS[3], cells = 8, lloyd = 200 },
    prisms = voronoi { domain = PLATE, cells = 20 }:extrude { height = 0.5, layers = 2 },
  } do
    for k = 0, 2 do
      check.below(check.exactness(mesh, k), 1e-10, ("%s, k = %d"):format(name, k))
    end
  end
end)

check.done()
