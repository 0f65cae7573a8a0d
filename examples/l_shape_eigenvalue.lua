-- The lowest eigenvalue of the L-shaped membrane. Its mode is singular at the re-entrant corner, so
-- the cells there are halved again and again.
local wg = require "polywg"

local mesh = wg.mesh.new {
  vertices = { { -1, -1 }, { 0, -1 }, { -1, 0 }, { 0, 0 }, { 1, 0 },
    { -1, 1 }, { 0, 1 }, { 1, 1 } },
  cells = { { 1, 2, 4, 3 }, { 3, 4, 7, 6 }, { 4, 5, 8, 7 } },
}:refine():refine()

for level = 2, 22 do
  local near = {}
  for i = 1, mesh:info().cells do
    local x, y = table.unpack(mesh:cell(i).centroid)
    near[#near + 1] = math.max(math.abs(x), math.abs(y)) < 2 ^ (1 - level) and i or nil
  end
  mesh = mesh:refine(near)
end

local values, modes = wg.eigen { mesh = mesh, degree = 4, count = 3 }

for i, known in ipairs { 9.6397238440219, 15.197251926454, 2 * math.pi ^ 2 } do
  print(("eigenvalue %d: %.10f, known to be %.10f"):format(i, values[i], known))
  assert(math.abs(values[i] / known - 1) < 1e-9)
end

modes[1]:write "l_shape_mode.vtu"
