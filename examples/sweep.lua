-- A cooled plate, heated by waves of rising frequency. The matrix is factored once for all of them.
local wg = require "polywg"

local LOSS = 10 -- to the surrounding air
local plate = wg.mesh.rectangle { n = 24, cells = "hexagon" }
local system = wg.space(plate, 3):assemble { reaction = LOSS, neumann = 0 }

for waves = 1, 6 do
  local frequency = waves * math.pi
  local sol = system:solve { source = function(x) return math.cos(frequency * x) end }
  local amplitude = sol:value(0, 0.5)
  print(("%d half-waves: amplitude %.8f"):format(waves, amplitude))
  assert(math.abs(amplitude * (LOSS + frequency ^ 2) - 1) < 1e-5)
end
