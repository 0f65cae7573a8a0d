-- The singular solution at a re-entrant corner, on cells that shrink toward the corner.
local wg = require "polywg"

local shape = wg.domain.rectangle { from = { -1, -1 }, to = { 1, 1 }, name = "outer" }
  - wg.domain.rectangle { from = { 0, -1 }, to = { 1, 0 }, name = "notch" }

local function exact(x, y)
  local angle = math.atan(y, x) % (2 * math.pi)
  return (x * x + y * y) ^ (1 / 3) * math.sin(2 * angle / 3)
end

local sol = wg.solve {
  mesh = wg.mesh.voronoi { domain = shape, cells = 1000, density = "(x^2 + y^2)^-0.8" },
  degree = 2,
  dirichlet = { outer = exact, notch = 0 },
}

-- On each side of the notch the flux is the integral of (2/3) r^(-1/3) from 0 to 1, which is 1.
local flux = sol:flux "notch"
print(("flux through the notch %.10f, exactly 2"):format(flux))
assert(math.abs(flux - 2) < 1e-7)

sol:write "l_shape.vtk"
