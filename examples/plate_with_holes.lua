-- Heat flows through a perforated plate, from its left edge to its right.
local wg = require "polywg"

local plate = wg.domain.rectangle { to = { 4, 2 } }
for x = 0.5, 4 do
  for y = 0.5, 2 do
    plate = plate - wg.domain.disk { center = { x, y }, radius = 0.3, name = "holes" }
  end
end
print(plate)

local sol = wg.solve {
  mesh = wg.mesh.voronoi { domain = plate, cells = 1000 },
  dirichlet = { left = 1, right = 0 }, -- the rest is insulated
}
local conductivity = sol:flux "right" * 4 / 2

-- Rayleigh's formula for a square array of holes that take a share f of the area.
local f = 1 - plate:info().measure / 8
local rayleigh = 1 - 2 * f / (1 + f - 0.305827 * f ^ 4 - 0.013362 * f ^ 8)
print(("effective conductivity %.5f; Rayleigh's formula gives %.5f"):format(conductivity, rayleigh))
assert(math.abs(conductivity - rayleigh) < 1e-4)

sol:write "plate_with_holes.vtk"
sol:plot("plate_with_holes.svg", { field = "flux", width = 480 })
