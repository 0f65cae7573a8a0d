-- The heat that an insulated pipe loses. The Gmsh model pipe.geo names the walls and the materials;
-- the two cuts have no condition, so no heat crosses them.
local wg = require "polywg"

local folder = arg[0]:match "^(.*/)" or ""
local mesh = wg.mesh.read(folder .. "pipe.msh")
print(mesh)

local sol = wg.solve {
  mesh = mesh,
  diffusion = { steel = 50, insulation = 0.04 },
  dirichlet = { inside = 120, outside = 20 },
}
sol:write "pipe.vtk"

-- The two layers are resistances in series.
local exact = math.pi / 2 * 100 / (math.log(1.3) / 50 + math.log(2 / 1.3) / 0.04)
local loss = sol:flux "outside"
print(("heat loss %.4f; between true circles %.4f"):format(loss, exact))
assert(math.abs(loss / exact - 1) < 0.005)
