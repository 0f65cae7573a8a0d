-- The heat that a square duct loses through its wall, on prisms over a Voronoi mesh.
local wg = require "polywg"

local section = wg.domain.rectangle { from = { -2, -2 }, to = { 2, 2 }, name = "outside" }
  - wg.domain.rectangle { from = { -1, -1 }, to = { 1, 1 }, name = "inside" }
local near_corners = "((abs(x) - 1)^2 + (abs(y) - 1)^2)^-0.6"
local length = 1.5

local sol = wg.solve {
  mesh = wg.mesh.voronoi { domain = section, cells = 300, density = near_corners }
    :extrude { height = length, layers = 2 },
  dirichlet = { inside = 1, outside = 0 }, -- the ends, "base" and "lid", are insulated
}

-- Conformal mapping gives this shape factor for squares whose sides are as 2 to 1.
local factor, known = sol:flux "outside" / length, 10.2340926
print(("shape factor %.4f; conformal mapping gives %.4f"):format(factor, known))
assert(math.abs(factor / known - 1) < 1e-3)

sol:write "extruded_duct.vtk"
