-- Cases G and H of scripts/bench: elements and assembly on Voronoi cells.
-- Usage: elements.lua DIM CELLS
local wg = require "polywg"

local dim, cells = ...
local domain = tonumber(dim) == 2 and wg.domain.rectangle {} or wg.domain.box {}
local mesh = wg.mesh.voronoi { domain = domain, cells = tonumber(cells) }
local info = wg.solve { mesh = mesh, degree = 1, source = 1 }:info()
print("cells", info.cells)
for stage, seconds in pairs(info.seconds) do
  print(stage, seconds)
end
