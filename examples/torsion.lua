-- Torsion of a square bar. Prandtl's stress function solves -Laplace u = 2, with u = 0 on the
-- surface; the torsion constant is twice its integral, and the shear stress is |grad u|.
local wg = require "polywg"

local sol = wg.solve {
  mesh = wg.mesh.rectangle { n = 32, cells = "hexagon" },
  degree = 2,
  source = 2,
}
local constant, stress = 2 * sol:integral(), sol:gradient(0, 0.5)
print(("torsion constant %.10f, largest stress %.6f"):format(constant, stress))
sol:write "torsion.vtk"

assert(math.abs(constant / 4 - 0.0351442537388) < 1e-7) -- from the classical series
assert(math.abs(stress - 0.675314) < 1e-5)
