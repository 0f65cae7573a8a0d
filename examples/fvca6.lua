-- Two tests of the FVCA6 benchmark on anisotropic diffusion in 3D. The argument is the degree.
local wg = require "polywg"

local k = math.tointeger(tonumber(... or 1))

local function show(title, problem)
  problem.degree = k
  local study = wg.convergence(problem)
  print(("\n%s\n%s"):format(title, study))
  local last = study[#study]
  assert(last.gradient_rate > k + 2 - 0.15 and last.l2_rate > (k == 0 and 2 or k + 3) - 0.15)
end

local tetrahedra = {}
for i, n in ipairs { 3, 6, 12 } do
  tetrahedra[i] = wg.mesh.box { n = n, cells = "tetrahedron" }
end
show("Test 1: mild anisotropy, on tetrahedra", {
  meshes = tetrahedra,
  diffusion = { { 1, 0.5, 0 }, { 0.5, 1, 0.5 }, { 0, 0.5, 1 } },
  exact = "1 + sin(pi*x) * sin(pi*(y + 1/2)) * sin(pi*(z + 1/3))",
})

-- Each quarter: whether y > 1/2, whether z > 1/2, the diffusion along y and z, and the amplitude.
local QUARTERS = {
  a = { false, false, 10, 0.01, 0.1 },
  b = { true, false, 0.1, 100, 10 },
  c = { true, true, 0.01, 10, 100 },
  d = { false, true, 100, 0.1, 0.01 },
}
local cubes, diffusion, exact = {}, {}, {}
for i, n in ipairs { 4, 8, 16 } do
  cubes[i] = wg.mesh.box { n = n }
  for name, quarter in pairs(QUARTERS) do
    local back, top, along_y, along_z, amplitude = table.unpack(quarter)
    cubes[i] = cubes[i]:mark_region(name, function(_, y, z)
      return (y > 0.5) == back and (z > 0.5) == top
    end)
    diffusion[name] = { { 1, 0, 0 }, { 0, along_y, 0 }, { 0, 0, along_z } }
    exact[name] = amplitude .. " * sin(2*pi*x) * sin(2*pi*y) * sin(2*pi*z)"
  end
end
show("Test 5: discontinuous anisotropy, on cubes",
  { meshes = cubes, diffusion = diffusion, exact = exact })
