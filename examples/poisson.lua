-- Poisson's equation on a honeycomb, with u = 0 on the boundary.
local wg = require "polywg"

local sol = wg.solve {
  mesh = wg.mesh.rectangle { n = 16, cells = "hexagon" },
  degree = 2,
  source = "2*pi^2 * sin(pi*x) * sin(pi*y)",
}
local errors = sol:errors { exact = "sin(pi*x) * sin(pi*y)" }
print(errors)
sol:write "poisson.vtk"
assert(errors.l2 < 1e-7)
