-- The anisotropic tests of the FVCA5 benchmark (Herbin and Hubert), on built-in grids.
-- The argument is the degree.
local wg = require "polywg"

local k = math.tointeger(tonumber(... or 1))

local function grids(cells)
  local meshes = {}
  for i, n in ipairs { 8, 16, 32, 64 } do
    meshes[i] = wg.mesh.rectangle { n = n, cells = cells }
  end
  return meshes
end

local function show(title, problem)
  problem.degree = k
  local study = wg.convergence(problem)
  print(("\n%s\n%s"):format(title, study))
  return study[#study]
end

local mild = { { 1.5, 0.5 }, { 0.5, 1.5 } }
local first = show("Test 1.1: mild anisotropy, on trapezoids",
  { meshes = grids "trapezoid", diffusion = mild, exact = "16 * x*(1 - x) * y*(1 - y)" })
local second = show("Test 1.2: mild anisotropy, on hexagons", {
  meshes = grids "hexagon",
  diffusion = mild,
  exact = "sin((1 - x)*(1 - y)) + (1 - x)^3 * (1 - y)^2",
})

local function locking(delta)
  local rate = 2 * math.pi / math.sqrt(delta)
  local u = ("sin(2*pi*x) * exp(-%.17g*y)"):format(rate)
  local u_x = ("2*pi * exp(-%.17g*y)"):format(rate)
  local flux_y = ("%.17g * %s"):format(delta * rate, u)
  return show(("Test 2: diag(1, %g), all Neumann, on triangles"):format(delta), {
    meshes = grids "triangle",
    diffusion = { { 1, 0 }, { 0, delta } },
    exact = u,
    neumann = { left = "-" .. u_x, right = u_x, bottom = flux_y, top = "-" .. flux_y },
  })
end
local strong, stronger = locking(1e5), locking(1e6)

local mixed = "(1e-3 - 1) * x*y / (x^2 + y^2)"
local rotating = show("Test 5: rotating anisotropy, on squares", {
  meshes = grids "quadrilateral",
  diffusion = {
    { "(1e-3*x^2 + y^2) / (x^2 + y^2)", mixed },
    { mixed, "(x^2 + 1e-3*y^2) / (x^2 + y^2)" },
  },
  exact = "sin(pi*x) * sin(pi*y)",
})
print(first, second, strong, stronger, rotating)
