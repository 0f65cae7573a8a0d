-- Groundwater flows through sand, past an elliptic lens of clay. u is the head, in metres.
local wg = require "polywg"

local SAND, CLAY = 1e-4, 1e-8 -- conductivities, m/s

local aquifer = wg.mesh.rectangle { n = { 80, 40 }, cells = "hexagon", to = { 100, 50 } }
local function in_lens(x, y) return ((x - 50) / 20) ^ 2 + ((y - 25) / 8) ^ 2 < 1 end
aquifer = aquifer:mark_region("clay", in_lens)
  :mark_region("sand", function(x, y) return not in_lens(x, y) end)

local sol = wg.solve {
  mesh = aquifer,
  diffusion = { sand = SAND, clay = CLAY },
  dirichlet = { left = 12, right = 10 },
}
local share = sol:flux "right" / (SAND * 50 * 2 / 100)
print(("discharge %.4e m^2/s, %.1f%% of that with no lens"):format(sol:flux "right", 100 * share))
sol:write "darcy_lens.vtk"

-- Keller's duality: with the conductivities inverted and the flow turned by a right angle, the
-- conductance is the reciprocal.
local dual = wg.solve {
  mesh = aquifer,
  diffusion = { sand = 1 / SAND, clay = 1 / CLAY },
  dirichlet = { bottom = 2, top = 0 },
}
assert(math.abs(sol:flux "right" * dual:flux "top" / 2 ^ 2 - 1) < 0.005)
assert(math.abs(sol:flux "left" / sol:flux "right" + 1) < 1e-12 and sol:balance() < 1e-10)
