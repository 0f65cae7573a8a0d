-- Two tests of the FVCA6 benchmark on anisotropic diffusion in 3D. The argument is the degree.
local wg = require "polywg"

local k = math.tointeger(tonumber(... or 1))

local function show(title, problem)
  problem.degree = k
  local study = wg.convergence(problem)
  print(("\n%s\n%s"):format(title, study))
  return study[#study]
end

local function assert_full_orders(last)
  assert(last.gradient_rate > k + 2 - 0.15 and last.l2_rate > (k == 0 and 2 or k + 3) - 0.15)
end

local tetrahedra = {}
for i, n in ipairs { 3, 6, 12 } do
  tetrahedra[i] = wg.mesh.box { n = n, cells = "tetrahedron" }
end
assert_full_orders(show("Test 1: mild anisotropy, on tetrahedra", {
  meshes = tetrahedra,
  diffusion = { { 1, 0.5, 0 }, { 0.5, 1, 0.5 }, { 0, 0.5, 1 } },
  exact = "1 + sin(pi*x) * sin(pi*(y + 1/2)) * sin(pi*(z + 1/3))",
}))

-- Each quarter: whether y > 1/2, whether z > 1/2, the diffusion along y and z, and the amplitude.
local QUARTERS = {
  a = { false, false, 10, 0.01, 0.1 },
  b = { true, false, 0.1, 100, 10 },
  c = { true, true, 0.01, 10, 100 },
  d = { false, true, 100, 0.1, 0.01 },
}

-- A power below 1 softens the contrasts; the fluxes stay continuous.
local function quartered(power)
  local problem = { meshes = {}, diffusion = {}, exact = {} }
  for i, n in ipairs { 4, 8, 16 } do
    problem.meshes[i] = wg.mesh.box { n = n }
    for name, quarter in pairs(QUARTERS) do
      local back, top, along_y, along_z, amplitude = table.unpack(quarter)
      problem.meshes[i] = problem.meshes[i]:mark_region(name, function(_, y, z)
        return (y > 0.5) == back and (z > 0.5) == top
      end)
      along_y, along_z = along_y ^ power, along_z ^ power
      problem.diffusion[name] = { { 1, 0, 0 }, { 0, along_y, 0 }, { 0, 0, along_z } }
      problem.exact[name] = amplitude ^ power .. " * sin(2*pi*x) * sin(2*pi*y) * sin(2*pi*z)"
    end
  end
  return problem
end
assert_full_orders(show("Test 5 with its contrasts to the power 1/4", quartered(1 / 4)))

-- At the benchmark's anisotropy of 1000, these meshes are too coarse for the full orders.
local strong = show("Test 5: discontinuous anisotropy, on cubes", quartered(1))
assert(strong.energy_rate > k + 1)
