-- A block of Voronoi polyhedra that is heated throughout and cooled on all sides.
local wg = require "polywg"

local mesh = wg.mesh.voronoi { domain = wg.domain.box(), cells = 300 }
local sol = wg.solve { mesh = mesh, source = 1 }

-- The mean temperature by Fourier's series.
local series = 0
for i = 1, 199, 2 do
  for j = 1, 199, 2 do
    for k = 1, 199, 2 do
      series = series + 512 / (math.pi ^ 8 * (i * j * k) ^ 2 * (i * i + j * j + k * k))
    end
  end
end
print(("mean temperature %.7f; the series gives %.7f"):format(sol:integral(), series))
assert(math.abs(sol:integral() / series - 1) < 1e-4)

sol:write "voronoi_block.vtk"
sol:plot("voronoi_block.svg", { slice = { z = 0.5 }, width = 400 })
