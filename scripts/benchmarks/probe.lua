-- A million calls of sol:value on 100,000 cells. Usage: scripts/run scripts/benchmarks/probe.lua
local wg = require "polywg"

for dim, mesh in pairs {
  [2] = wg.mesh.rectangle { n = 316, cells = "hexagon" },
  [3] = wg.mesh.box { n = 37, cells = "wedge" },
} do
  local field = wg.space(mesh, 1):project "x^3 + y"
  local start = os.clock()
  field:value(0, 0, dim == 3 and 0 or nil)
  local prepared, worst = os.clock(), 0
  for _ = 1, 1000000 do
    local x, y, z = math.random(), math.random(), dim == 3 and math.random() or nil
    worst = math.max(worst, math.abs(field:value(x, y, z) - x ^ 3 - y))
  end
  print(("%dD, %d cells: the first call %.2f s, a million more %.2f s (processor time); error %.0e")
    :format(dim, mesh:info().cells, prepared - start, os.clock() - prepared, worst))
end
