-- A laser spot circles on an insulated steel plate for two seconds. Open heat.pvd in ParaView.
local wg = require "polywg"

local CAPACITY = 3.8e6 -- J / (m^3 K)
local POWER = 2e4 -- W for each metre of thickness

local spot = "exp(-((x - 0.01*cos(pi*t))^2 + (y - 0.01*sin(pi*t))^2) / 0.003^2) / (pi * 0.003^2)"

local sol = wg.evolve {
  mesh = wg.mesh.rectangle { n = 16, cells = "hexagon", from = { -0.025, -0.025 },
    to = { 0.025, 0.025 } },
  degree = 2,
  diffusion = 45,
  capacity = CAPACITY,
  source = ("t < 2 and %g * %s or 0"):format(POWER, spot),
  neumann = 0,
  initial = 20,
  time = 3,
  steps = 60,
  output = "heat.pvd",
  every = 3,
  on_step = function(state, t, step)
    if step % 10 == 0 then
      print(("t = %.1f s: %.2f degrees at (0, 0.01)"):format(t, state:value(0, 0.01)))
    end
  end,
}

local gained = CAPACITY * (sol:integral() - 20 * 0.05 ^ 2)
print(("heat gained %.3f J/m, of %g put in"):format(gained, 2 * POWER))
assert(math.abs(gained / (2 * POWER) - 1) < 1e-6)
