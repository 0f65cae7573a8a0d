-- The anisotropic tests of the FVCA5 benchmark (Herbin and Hubert). Usage: fvca5.lua [K [FOLDER]]
-- With the folder of the benchmark's .typ2 files it runs on those, and otherwise on built-in grids.
local wg = require "polywg"

local degree, folder = ...
local k = tonumber(degree or 1)

local function meshes(cells, family)
  local list = {}
  for i = 1, 3 do
    list[i] = folder and family and wg.mesh.read(("%s/%s_%d.typ2"):format(folder, family, i))
      or wg.mesh.rectangle { n = 4 << i, cells = cells }
  end
  return list
end

local function show(title, order, problem)
  problem.degree = k
  local study = wg.convergence(problem)
  print(("\n%s\n%s"):format(title, study))
  local last = study[#study]
  -- A polynomial of degree k + 2 has no error to take a rate of.
  assert(last.gradient < 1e-11 or last.gradient_rate > order - 0.15
    and last.l2_rate > (k == 0 and 2 or order + 1) - 0.15)
end

local mild = { { 1.5, 0.5 }, { 0.5, 1.5 } }
local bump = "16 * x*(1 - x) * y*(1 - y)"
local wave = "sin((1 - x)*(1 - y)) + (1 - x)^3 * (1 - y)^2"
show("Test 1.1, triangles", k + 2,
  { meshes = meshes("triangle", "mesh1"), diffusion = mild, exact = bump })
show("Test 1.1, distorted quadrilaterals", k + 2,
  { meshes = meshes("trapezoid", "mesh4_1"), diffusion = mild, exact = bump })
show("Test 1.2, triangles", k + 2,
  { meshes = meshes("triangle", "mesh1"), diffusion = mild, exact = wave })
show("Test 1.2, polygons", k + 2,
  { meshes = meshes("hexagon", "mesh3"), diffusion = mild, exact = wave })

-- All Neumann. The inflows of the left and right sides follow from x = 0 and x = 1.
for _, delta in ipairs { 1e5, 1e6 } do
  local rate = 2 * math.pi / math.sqrt(delta)
  local u = ("sin(2*pi*x) * exp(-%.17g*y)"):format(rate)
  local across = ("2*pi * exp(-%.17g*y)"):format(rate)
  local along = ("%.17g * %s"):format(delta * rate, u)
  local grids = meshes("triangle", "mesh1")
  for i, grid in ipairs(grids) do
    grids[i] = grid:mark_boundary("west", function(x) return x == 0 end)
      :mark_boundary("east", function(x) return x == 1 end)
      :mark_boundary("south", function(_, y) return y == 0 end)
      :mark_boundary("north", function(_, y) return y == 1 end)
  end
  show(("Test 2, diag(1, %g)"):format(delta), k + 2, {
    meshes = grids,
    diffusion = { { 1, 0 }, { 0, delta } },
    exact = u,
    neumann = { west = "-" .. across, east = across, south = along, north = "-" .. along },
  })
end

-- The tensor has no limit at the point that it turns about. With that point at a corner, as in the
-- benchmark, the flux is too rough there for an order above 2.
for _, offset in ipairs { 0, 0.25 } do
  local function entry(numerator)
    return (("(%s) / (x^2 + y^2)"):format(numerator):gsub("[xy]", "(%0 + " .. offset .. ")"))
  end
  local mixed = entry "(1e-3 - 1) * x*y"
  show(offset == 0 and "Test 5, squares" or "Test 5, turning about (-1/4, -1/4)",
    offset == 0 and 2 or k + 2, {
    meshes = meshes "quadrilateral",
    diffusion = { { entry "1e-3*x^2 + y^2", mixed }, { mixed, entry "x^2 + 1e-3*y^2" } },
    exact = "sin(pi*x) * sin(pi*y)",
  })
end
